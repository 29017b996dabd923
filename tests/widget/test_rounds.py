from dataclasses import replace
from time import sleep

import numpy as np
import pytest

from sysurv_widget import Rule, Sysurv, SysurvError, explore
from sysurv_widget.core.progress import Progress
from sysurv_widget.estimator import study_of
from sysurv_widget.rules.similarity import jaccard
from sysurv_widget.scene.playback import ROUND_SECONDS
from sysurv_widget.widget import runner
from sysurv_widget.widget.explorer import session_of
from sysurv_widget.widget.intents import rounds
from tests.harness.browser_model import LOSS
from tests.widget.explorers import (
    OUTCOME,
    PATIENCE_SECONDS,
    QUICK,
    HeldRound,
    act,
    browser,
    cards,
    cohort,
    limits,
    notice,
    our_threads,
    press,
    remarks,
    rules,
    tab,
    until,
)


def headless(n_subgroups, **params):
    return Sysurv(n_subgroups, **QUICK | params).fit(cohort(), **OUTCOME)


def test_clicking_on_equals_a_headless_fit(explorer):
    model = act(explorer, "find")
    assert rules(model) == rules(headless(2)) == [card["rule"] for card in cards(explorer)]
    assert jaccard(*(group.members for group in model.subgroups_)) < 0.5
    assert cards(explorer)[1]["remarks"][1].endswith(" 1")


@pytest.mark.parametrize("blocking", [False, True])
def test_as_many_rounds_as_asked_start_by_themselves(open_explorer, blocking):
    explorer = open_explorer(n_subgroups=2, blocking=blocking)
    assert rules(explorer.model if blocking else explorer.wait()) == rules(headless(2))


def test_blocking_mode_uses_no_thread_and_the_browser_plays_the_round(open_explorer, monkeypatch):
    monkeypatch.setattr("sysurv_widget.search.rounds._LIVE_AFTER_SECONDS", PATIENCE_SECONDS)
    until(lambda: not our_threads())
    explorer = open_explorer(blocking=True)
    session_of(explorer).do("find")
    page = browser(explorer)
    page.advance(ROUND_SECONDS - 0.1)
    assert page["timeline"]["playing"]
    assert (len(explorer.model.subgroups_), page.sent, our_threads()) == (1, [], [])
    page.advance(0.2)
    assert len(explorer.model.subgroups_) == 2


def test_a_round_that_nobody_watches_is_kept_but_a_paused_one_waits(open_explorer, monkeypatch):
    monkeypatch.setattr(runner, "_LONGEST_REPLAY", 0.01)
    explorer = open_explorer(n_subgroups=2)
    until(lambda: len(explorer.model.subgroups_) == 2)

    monkeypatch.setattr(runner, "_LONGEST_REPLAY", PATIENCE_SECONDS)
    act(explorer, "delete", number=2)
    session_of(explorer).do("find")
    until(lambda: "sysurv-replay" in [thread.name for thread in our_threads()])
    act(explorer, "pause")
    until(lambda: not our_threads())
    assert len(explorer.model.subgroups_) == 1
    assert len(act(explorer, "skip").subgroups_) == 2


def test_only_ticked_cards_steer_the_next_round(explorer):
    act(explorer, "type_rule", text="site == a")
    act(explorer, "select", number=1, on=False)
    act(explorer, "toggle_ban", feature="marker")
    _, typed, again = act(explorer, "find").subgroups_
    assert again.away_from == (typed.number,)


def test_a_repeat_is_refused_in_words_until_its_card_is_ticked(explorer):
    act(explorer, "select", number=1, on=False)
    assert len(act(explorer, "find").subgroups_) == 1
    assert notice(explorer) == explorer.model.stop_reason_
    assert "Subgroup 1 again" in notice(explorer)
    act(explorer, "pick", number=1)
    assert explorer.selected == []
    act(explorer, "select", number=1, on=True)
    assert act(explorer, "find").subgroups_[1].away_from == (1,)


def test_nothing_new_is_left(open_explorer):
    explorer = open_explorer(diversity="distinct")
    explorer.wait()
    for _ in range(8):
        before = len(explorer.model.subgroups_)
        if len(act(explorer, "find").subgroups_) == before:
            break
    assert notice(explorer).startswith("Nothing new is left")
    press(explorer, "Untick")
    assert explorer.selected == explorer.model.subgroups_[:-1]


def test_a_search_inside_that_finds_nothing_is_not_offered_again(open_explorer):
    explorer = open_explorer(features=["site"], n_subgroups=0)
    act(explorer, "type_rule", text="site == a")
    act(explorer, "search_inside", number=1)
    press(explorer, "Stop searching inside Subgroup 1")
    assert session_of(explorer).state.next_round.within is None


def test_direction_size_and_bans_reach_the_round(explorer):
    act(explorer, "change_setting", name="direction", value="worse")
    act(explorer, "change_setting", name="gamma", value="0.3")
    act(explorer, "change_setting", name="max_conditions", value="1")
    act(explorer, "toggle_ban", feature="age")
    act(explorer, "delete", number=1)
    choices = {"exclude": ["age"], "direction": "worse", "gamma": 0.3, "max_conditions": 1}
    expected = headless(0).discover(**choices)
    assert rules(act(explorer, "find")) == [str(expected.rule)]
    assert "without age" in cards(explorer)[0]["remarks"]


@pytest.mark.parametrize(("name", "value"), [("epochs", "many"), ("prune", "7"), ("min_size", "")])
def test_a_bad_setting_is_refused_and_the_old_one_stays(open_explorer, name, value):
    explorer = open_explorer(n_subgroups=0)
    before = session_of(explorer).view.toolbar.props["settings"]
    act(explorer, "change_setting", name=name, value=value)
    assert notice(explorer).startswith(f"{name} must be")
    assert session_of(explorer).view.toolbar.props["settings"] == before


def test_searching_inside_a_card(open_explorer):
    explorer = open_explorer(n_subgroups=0)
    act(explorer, "type_rule", text="age >= 60")
    outer, inner = act(explorer, "search_inside", number=1).subgroups_
    assert inner.parent == 1
    assert inner.size < outer.size
    assert not (inner.members & ~outer.members).any()
    assert limits(explorer) == ["inside Subgroup 1"]
    assert [member["depth"] for member in tab(explorer, "members")["family"]] == [0, 1]
    act(explorer, "delete", number=1)
    assert limits(explorer) == []
    assert cards(explorer)[0]["comparison"] == "inside [age ≥ 60]"


def test_training_on_from_an_edit_improves_it_and_can_be_tested(open_explorer):
    explorer = open_explorer(n_subgroups=0)
    act(explorer, "type_rule", text="age >= 50 and marker >= 0.3")
    typed, trained = act(explorer, "train_from_shown").subgroups_
    assert (trained.parent, trained.edited, trained.away_from) == (1, True, ())
    frail = Rule.parse("age >= 60 and marker >= 0.5").covers(cohort())
    assert jaccard(trained.members, frail) > 0.8 > jaccard(typed.members, frail)
    act(explorer, "validate", runs=20)
    assert cards(explorer)[1]["verdict"]["tone"] == "good"


def test_a_round_joins_the_model_when_it_has_played(open_explorer):
    explorer = open_explorer(n_subgroups=0, blocking=True)
    session_of(explorer).do("find")
    act(explorer, "pause")
    assert explorer.model.subgroups_ == []
    assert [card["number"] for card in cards(explorer)] == [None]
    act(explorer, "skip")
    assert [card["rule"] for card in cards(explorer)] == rules(explorer.model) == rules(headless(1))


def test_stop_drops_a_playing_round_but_any_other_action_keeps_it(open_explorer):
    explorer = open_explorer(blocking=True)
    session_of(explorer).do("find")
    session_of(explorer).do("stop")
    assert len(explorer.model.subgroups_) == len(cards(explorer)) == 1
    session_of(explorer).do("find")
    session_of(explorer).do("pick", number=1)
    assert rules(explorer.model) == rules(headless(2))


def test_stop_offers_to_keep_the_best_so_far(explorer, monkeypatch):
    best = headless(0).discover(max_conditions=1)

    def endless_round(*args, **kwargs):
        while True:
            sleep(0.005)
            yield Progress("training", 0.5, keep=lambda: replace(best, number=0, name=""))

    monkeypatch.setattr(rounds, "next_round", endless_round)
    session_of(explorer).do("find")
    until(lambda: session_of(explorer).state.searching.keep)
    assert len(act(explorer, "stop").subgroups_) == 1
    assert rules(press(explorer, "Keep the best so far"))[1:] == [str(best.rule)]
    assert len(act(explorer, "undo").subgroups_) == 1


def test_with_no_seed_every_run_is_the_same(open_explorer):
    first, second = (open_explorer(random_state=None).wait() for _ in range(2))
    assert (study_of(first).curves().survival == study_of(second).curves().survival).all()


def test_a_slow_search_shows_progress_refuses_edits_and_stops(explorer):
    held = HeldRound(explorer.model, "compiling")
    session_of(explorer).do("find")
    until(lambda: cards(explorer)[-1]["reading"][0].startswith("Compiling"))
    assert session_of(explorer).view.toolbar.props["busy"]
    session_of(explorer).do("type_rule", text="age >= 70")
    until(lambda: notice(explorer))
    assert "A search is running" in notice(explorer)
    act(explorer, "stop")
    assert held.ended.wait(PATIENCE_SECONDS)
    assert rules(explorer.model) == rules(headless(1))
    held.released.set()
    assert rules(act(explorer, "find")) == rules(headless(2))


def test_a_slow_round_is_shown_while_it_trains_and_not_played_again(explorer, monkeypatch):
    (found,), page, paths = explorer.model.subgroups_, browser(explorer), []
    training = [step for step in found.history if step.stage == "training"]

    def slow_round(*args, **kwargs):
        while not paths or paths[-1]:
            sleep(0.005)
            yield Progress("training", 0.5, paths[-1] if paths else ())
        return replace(found, number=0, name="")

    monkeypatch.setattr(rounds, "next_round", slow_round)
    act(explorer, "delete", number=1)
    session_of(explorer).do("find")
    for length in (3, 20):
        paths.append(tuple(training[:length]))
        last = training[length - 1]
        until(lambda last=last: f"epoch {last.epoch}," in page["timeline"]["status"])
        assert cards(explorer)[0]["rule"] == str(last.rule)
        assert page.lines("timeline", LOSS)[0][1][-1] == pytest.approx(last.loss, rel=1e-5)
        assert (
            browser(explorer)["survival"]["groups"][0]["rows"][0][1][0]
            == cards(explorer)[0]["size"]
        )
        assert cards(explorer)[0]["size"] == str(last.rule.covers(cohort()).sum())
    paths.append(())
    until(lambda: browser(explorer)["timeline"]["playing"])
    assert browser(explorer)["timeline"]["index"] == found.history.index(last)

    act(explorer, "stop")
    paths.append(tuple(training[:5]))
    session_of(explorer).do("find")
    until(lambda: browser(explorer)["timeline"]["live"])
    assert act(explorer, "stop").subgroups_ == cards(explorer) == []
    assert not browser(explorer)["timeline"]["live"]


def test_an_error_is_shown_and_loses_nothing(explorer, monkeypatch):
    def failing(*args, **kwargs):
        yield from ()
        raise MemoryError("out of memory")

    with monkeypatch.context() as patch:
        patch.setattr(study_of(explorer.model), "growing_curves", failing)
        with pytest.raises(MemoryError):
            act(explorer, "find")
    assert explorer.wait() is explorer.model
    assert notice(explorer).startswith("MemoryError: out of memory")
    assert rules(act(explorer, "find")) == rules(headless(2))
    assert notice(explorer) is None


def test_the_path_tab_tells_the_real_contest(explorer):
    group, path = explorer.model.subgroups_[0], tab(explorer, "path")
    starts, steps = (table["rows"] for table in path["tables"])
    assert remarks(path) == [group.why]
    assert [bool(row[-1]) for row in starts] == [start.won for start in group.candidates]
    assert [row[1] for row in steps if row[0] != "training"] == [
        step.note for step in group.history if step.stage != "training"
    ]
    assert steps[-1][2] == str(group.size)


def test_a_saved_model_resumes(explorer, tmp_path):
    path = explorer.model.save(tmp_path / "model.json")
    resumed = explore(Sysurv.load(path, data=cohort()), checks=False)
    try:
        assert cards(resumed) == cards(explorer)
        act(resumed, "seek", position=0.3)
        act(resumed, "colour_dots", by="soft")
        assert notice(resumed) is None
        act(resumed, "type_rule", text="stage >= 3")
        act(resumed, "delete", number=2)
        assert rules(act(resumed, "find")) == rules(headless(2))
    finally:
        resumed.close()
    with pytest.raises(SysurvError, match="without its data"):
        explore(Sysurv.load(path))


def test_a_path_and_arrays_are_data_too(open_explorer, tmp_path):
    frame = cohort()
    frame.to_csv(tmp_path / "cohort.csv", index=False)
    from_file = open_explorer(tmp_path / "cohort.csv", n_subgroups=0)
    assert repr(str(tmp_path / "cohort.csv")) in tab(from_file, "keep")["code"]
    y = np.rec.fromarrays([frame["event"], frame["time"]], names="event,time")
    from_arrays = open_explorer(frame[["age", "marker"]].to_numpy(), y=y, time=None, event=None)
    assert set(from_arrays.wait().subgroups_[0].rule.features) == {"x0", "x1"}


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: explore(Sysurv()), "not fitted"),
        (lambda: explore(headless(0), gamma=0.1), "Leave out gamma"),
        (lambda: explore(cohort(), time="tiem", event="event"), "'time'"),
        (lambda: explore(cohort(), **OUTCOME, epochs=0), "epochs must be"),
        (lambda: explore(cohort(), **OUTCOME, epocs=10), "epochs"),
    ],
)
def test_bad_calls_fail_in_the_cell(call, message):
    with pytest.raises(SysurvError, match=message):
        call()


def test_a_round_that_is_held_back_by_its_limits_offers_to_lower_them(open_explorer, tmp_path):
    explorer = open_explorer(n_subgroups=0)
    act(explorer, "change_setting", name="min_events", value="400")
    model = act(explorer, "find")
    assert "min_size" in model.stop_reason_
    assert "min_size" not in notice(explorer)
    assert Sysurv.load(model.save(tmp_path / "model.json")).stop_reason_ == model.stop_reason_
    assert len(press(explorer, "Allow smaller").subgroups_) == 1
