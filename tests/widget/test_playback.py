"""How long a round's states last, and the browser's clock that plays them."""

import numpy as np
import pytest

from sysurv_widget import Rule
from sysurv_widget.scene.playback import Playback
from sysurv_widget.search.subgroup import Snapshot
from sysurv_widget.widget.explorer import session_of
from tests.widget.explorers import act, browser, cohort, rules


@pytest.mark.parametrize(("n_epochs", "n_steps"), [(101, 2), (2, 0), (101, 150)])
def test_a_round_lasts_five_seconds_and_shows_each_stage(n_epochs, n_steps):
    stages = ["training"] * n_epochs + ["refine"] * n_steps + ["prune", "final"]
    seconds = Playback(so_far=tuple(Snapshot(stage, Rule()) for stage in stages)).seconds
    assert sum(seconds) == pytest.approx(5)
    assert min(seconds[:-1]) > 0.01


def test_pruning_between_stretches_of_training_lingers_and_stands_at_its_epoch():
    epochs = [*range(50), None, *range(50, 100)]
    history = [Snapshot("prune" if e is None else "training", Rule(), epoch=e) for e in epochs]
    playback = Playback(so_far=(*history, Snapshot("final", Rule())))
    assert playback.seconds[50] > 0.5
    assert 49 < playback.places[50] < 50


def test_a_replay_glides_between_states_pauses_on_a_real_one_and_sends_nothing(explorer):
    page, history = browser(explorer), session_of(explorer).state.playback.history
    page.act("play")
    boxes, indices = set(), set()
    for _ in range(40):
        page.advance(0.011)
        boxes.add(str(page["scatter"]["box"]))
        indices.add(page["timeline"]["index"])
    assert len(boxes) > 2 * len(indices) > 4
    page.act("pause")
    state = history[page["timeline"]["index"]]
    assert page.at_risk()[0] == str(state.rule.covers(cohort()).sum())
    assert page["finding"]["lead"] == f"Epoch {state.epoch}"
    page.act("play")
    page.advance(5)
    assert (page["timeline"]["playing"], page["finding"]["lead"], page.sent) == (False, "", [])


def test_steps_stop_at_the_ends_and_speed_scales_the_time(explorer):
    page = browser(explorer)
    last = page["timeline"]["count"] - 1
    for steps, index in [(1, last), (-1, last - 1), (-1000, 0)]:
        page.act("step", steps=steps)
        assert page["timeline"]["index"] == index
    page.act("set_speed", speed=4)
    page.act("play")
    page.advance(1.2)
    assert page["timeline"]["playing"]
    page.advance(0.1)
    assert page["timeline"]["index"] == last


def test_a_search_from_here_starts_from_the_epoch_on_show(explorer):
    page = browser(explorer)
    page.act("seek", position=0.1)
    shown = Rule.parse(page["bars"]["text"])
    page.busy = True
    page.act("train_from_shown")
    assert Rule.parse(page.sent[-1]["rule"]) == shown != explorer.model.subgroups_[0].rule


def test_edits_made_while_the_kernel_is_busy_are_shown_at_once_and_kept_later(open_explorer):
    explorer, frame = open_explorer(n_subgroups=0), cohort()
    act(explorer, "type_rule", text="age >= 60")
    page = browser(explorer)
    page.busy = True
    page.act("toggle_level", feature="site", label="a")
    page.act("drag_bound", feature="stage", side="lower", position=0.5, done=True)
    size = np.sum((frame["age"] >= 60) & (frame["site"] != "a") & (frame["stage"] >= 3))
    assert f"these {size} " in page["finding"]["sentence"]
    assert "waiting for the kernel" in page["cards"]["unkept"]["remarks"]
    assert rules(explorer.model) == ["age >= 60"]
    page.busy = False
    assert page["cards"]["unkept"] is None
    assert rules(explorer.wait()) == ["age >= 60 and site in {b, c, d} and stage >= 3"]


def test_with_no_subgroup_there_is_nothing_to_play(open_explorer):
    page = browser(open_explorer(n_subgroups=0))
    page.act("play")
    assert (page["timeline"]["playing"], page["timeline"]["note"]) == (False, "No training yet.")
