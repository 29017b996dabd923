"""One history holds all that is decided. Offers stand, and no holdout is spoilt unasked."""

from dataclasses import replace
from time import sleep

import numpy as np
import pytest

from sysurv_widget import Rule, datasets, explore, playground
from sysurv_widget.core.progress import Progress
from sysurv_widget.estimator import study_of
from sysurv_widget.rules.readable import rule_text
from sysurv_widget.widget import recovery
from sysurv_widget.widget.explorer import session_of
from sysurv_widget.widget.intents import rounds
from sysurv_widget.widget.typed_rules import read_rule
from tests.widget.explorers import (
    QUICK,
    HeldRound,
    act,
    cards,
    cohort,
    limits,
    notice,
    offers,
    press,
    rules,
    until,
)
from tests.widget.test_finding import with_a_later_event
from tests.widget.test_setup import form


def toolbar(explorer):
    return session_of(explorer).view.toolbar.props


def choices(explorer):
    """What a user sees of their decisions."""
    rows = [(row["rule"], row["name"], row["selected"]) for row in cards(explorer)]
    return rows, limits(explorer), toolbar(explorer)["direction"]["value"]


def steer(explorer):
    """Takes a step of each kind. Returns how things stood before each, and after the last."""
    seen = [choices(explorer)]
    for intent, details, name in [
        ("type_rule", {"text": "stage >= 3"}, "add Subgroup 2"),
        ("select", {"number": 1, "on": False}, "untick Subgroup 1"),
        ("toggle_ban", {"feature": "bmi"}, "change “without”"),
        ("change_setting", {"name": "direction", "value": "better"}, "set Direction"),
    ]:
        act(explorer, intent, **details)
        assert toolbar(explorer)["undo"] == name
        seen.append(choices(explorer))
    return seen


def walk_back(explorer, seen):
    for expected in seen[-2::-1]:
        act(explorer, "undo")
        assert choices(explorer) == expected


def weighted_cohort():
    return cohort().assign(sampling_weight=np.random.default_rng(0).lognormal(8, 0.5, 600))


def test_undo_takes_back_ticks_chips_and_settings_in_turn(explorer):
    seen = steer(explorer)
    walk_back(explorer, seen)
    for expected in seen[1:]:
        act(explorer, "redo")
        assert choices(explorer) == expected


def test_a_click_and_the_round_that_it_starts_are_one_step(explorer):
    before = choices(explorer)
    assert len(act(explorer, "search_without", feature="marker").subgroups_) == 2
    act(explorer, "undo")
    assert choices(explorer) == before


def test_undoing_a_click_stops_its_round(explorer):
    before, held = choices(explorer), HeldRound(explorer.model)
    session_of(explorer).do("search_inside", number=1)
    until(held.started.is_set)
    session_of(explorer).do("undo")
    held.released.set()
    explorer.wait()
    assert choices(explorer) == before


def test_restore_brings_back_the_ticks_chips_settings_and_undo(open_explorer, monkeypatch):
    runs = iter(range(2))
    monkeypatch.setattr(recovery, "current_origin", lambda: recovery.Origin("cell", next(runs)))
    old = open_explorer()
    old.wait()
    seen, new = steer(old), open_explorer(n_subgroups=0)
    session_of(new).widget.children[0]._receive({"intent": "restore", "choice": "0"})
    new.wait()
    assert choices(new) == seen[-1]
    walk_back(new, seen)
    assert choices(old) == seen[-1]


def test_the_playground_is_restored_with_its_controls_and_undoes_them(monkeypatch):
    runs = iter(range(2))
    monkeypatch.setattr(recovery, "current_origin", lambda: recovery.Origin("toy", next(runs)))
    old = playground()
    old.wait()
    session_of(old)._steer({"intent": "vary", "name": "n_subjects", "value": 200})
    old.wait()
    new = playground()
    session_of(new).widget.children[0]._receive({"intent": "restore", "choice": "0"})
    assert rules(new.wait()) == rules(old.model)
    assert session_of(new)._scenario.n_subjects == 200
    assert act(new, "undo").data_.n_rows == session_of(new)._scenario.n_subjects == 1000
    old.close()
    new.close()


def test_a_stopped_rounds_offer_names_its_rule_and_stands_until_taken(explorer, monkeypatch):
    best = replace(explorer.model.add("site == c"), number=0, name="")
    explorer.model.remove(2)

    def endless_round(*args, **kwargs):
        while True:
            sleep(0.005)
            yield Progress("training", 0.5, keep=lambda: best)

    monkeypatch.setattr(rounds, "next_round", endless_round)
    session_of(explorer).do("find")
    until(lambda: session_of(explorer).state.searching.keep)
    act(explorer, "stop")
    act(explorer, "pick", number=1)
    act(explorer, "type_rule", text="stage >= 3")
    (offer,) = offers(explorer)
    assert "site: c" in offer
    assert rules(press(explorer, "Keep the best so far"))[-1] == "site == c"
    assert offers(explorer) == []
    act(explorer, "undo")
    assert offers(explorer) == [offer]
    act(explorer, "dismiss_offer", key=session_of(explorer).view.cards.props["offers"][0]["key"])
    assert offers(explorer) == []


def test_go_back_stands_through_later_steps_and_can_itself_be_undone(open_explorer):
    explorer = open_explorer(weighted_cohort())
    first = explorer.wait()
    seen = steer(explorer)
    weighted = press(explorer, "Weight by")
    assert choices(explorer)[1:] == seen[-1][1:]
    act(explorer, "pick", number=1)
    act(explorer, "type_rule", text="stage >= 2")
    later = choices(explorer)
    assert press(explorer, "Go back") is first
    assert choices(explorer) == seen[-1]
    assert act(explorer, "undo") is weighted
    assert choices(explorer) == later


def test_a_landmark_asks_before_it_spoils_the_holdout(open_explorer):
    explorer = open_explorer(with_a_later_event(), features=["age", "grafted"], holdout=0.3)
    before = explorer.wait()
    landmark = cards(explorer)[0]["cautions"][0]["actions"]
    assert press(explorer, "Landmark", landmark) is before
    act(explorer, "pick", number=1)
    assert "spoils the holdout" in notice(explorer)
    assert press(explorer, "Cancel") is before
    assert (notice(explorer), study_of(before).record.holdout_caveat) == (None, "")
    press(explorer, "Landmark", landmark)
    assert study_of(press(explorer, "Go on anyway")).record.holdout_caveat
    assert study_of(act(explorer, "undo")).record.holdout_caveat


def test_a_test_on_the_holdout_outlasts_a_trip_to_another_set_up(open_explorer):
    explorer = open_explorer(with_a_later_event(), features=["age", "grafted"], holdout=0.3)
    explorer.wait()
    act(explorer, "reveal")
    (revealed,) = cards(explorer)
    press(explorer, "Landmark", revealed["cautions"][0]["actions"])
    press(explorer, "Go on anyway")
    press(explorer, "Go back")
    assert cards(explorer)[0]["verdict"] == revealed["verdict"]
    assert cards(explorer)[0]["ratio"]["basis"] == "held out"


def test_the_set_up_panel_and_its_call_follow_the_explorer():
    frame = with_a_later_event().drop(columns=["bmi"])
    setup = explore(frame, features=["age", "marker", "site", "grafted"], checks=False, **QUICK)
    setup._do("start")
    explorer = setup._explorer
    explorer.wait()
    press(explorer, "Landmark", cards(explorer)[0]["cautions"][0]["actions"])
    act(explorer, "answer", feature="grafted", known=False)
    model = act(explorer, "change_setting", name="direction", value="worse")
    setup._do("edit")
    call = form(setup)["call"]
    assert float(form(setup)["design"]["landmark"]) == model.data_.options["landmark"]
    setup._do("start")
    assert setup.model is model

    scope = {"your_data": frame}
    exec(call, scope)
    again = scope["explorer"].wait()
    assert (again.data_.n_rows, again.direction) == (model.data_.n_rows, "worse")
    assert again.data_.features == ["age", "marker", "site"]
    scope["explorer"].close()

    while setup.model is model:
        act(explorer, "undo")
    setup._do("edit")
    assert "landmark" not in form(setup)["call"]
    assert "direction" not in form(setup)["call"]
    setup.close()


def test_pruning_a_row_that_others_build_on_makes_a_new_row(explorer):
    before = list(act(explorer, "find").subgroups_)
    act(explorer, "pick", number=1)
    act(explorer, "reprune", threshold=0.3, done=False)
    *kept, shorter = act(explorer, "reprune", threshold=0.2, done=True).subgroups_
    assert (kept, len(shorter.rule)) == (before, 1)
    assert explorer.selected == [before[1], shorter]
    assert act(explorer, "undo").subgroups_ == explorer.selected == before


@pytest.mark.parametrize(
    "text",
    [
        "pnodes >= 7",
        "tgrade in {II, III} and 20 < tsize <= 40 and horTh == yes",
        "(progrec <= 24 or missing) and (tgrade in {I, II} or missing) and age is not missing",
        "menostat == Pre and 30 <= age <= 50",
    ],
)
def test_the_rule_box_reads_a_rule_as_the_rows_show_it(open_explorer, text):
    info, rule = open_explorer(datasets.load("gbsg2"), n_subgroups=0).model.data_, Rule.parse(text)
    assert rule_text(info, rule) != text
    assert read_rule(info, rule_text(info, rule)) == read_rule(info, text) == rule
