import numpy as np
import pytest

from sysurv_widget import Rule
from sysurv_widget.search.subgroup import Snapshot, Subgroup
from sysurv_widget.widget.playback import Playback


def playback(n_epochs, n_steps, **options):
    stages = ["training"] * n_epochs + ["refine"] * n_steps + ["prune", "final"]
    history = tuple(Snapshot(stage, Rule()) for stage in stages)
    group = Subgroup(1, "", Rule(), 0, "any", 0.0, np.zeros(0, dtype=bool), history=history)
    return Playback(group, **options)


@pytest.mark.parametrize(("n_epochs", "n_steps"), [(101, 2), (2, 0), (101, 150)])
def test_a_round_plays_for_five_seconds_and_shows_each_stage(n_epochs, n_steps):
    clock, seen = playback(n_epochs, n_steps, playing=True), []
    while clock.playing:
        seen.append(clock.index)
        clock.advance(0.01)
    assert len(seen) == pytest.approx(500, abs=1)
    assert sorted(set(seen)) == list(range(len(clock.history) - 1))
    assert clock.snapshot.stage == "final"


def test_pruning_between_stretches_of_training_lingers_and_stands_at_its_epoch():
    epochs = [*range(50), None, *range(50, 100)]
    history = [Snapshot("prune" if e is None else "training", Rule(), epoch=e) for e in epochs]
    clock, seen = Playback(so_far=(*history, Snapshot("final", Rule())), playing=True), []
    while clock.playing:
        seen.append(clock.snapshot.stage)
        clock.advance(0.01)
    assert seen.count("prune") > 50
    assert 49 < clock.places[50] < 50
    clock.seek(75 / clock.places[-1])
    assert clock.snapshot.epoch == 75


def test_steps_stop_at_the_ends_and_play_starts_over():
    clock = playback(10, 2)
    clock.step(1)
    assert clock.snapshot.stage == "final"
    clock.step(-1)
    assert clock.snapshot.stage == "prune"
    clock.seek(7)
    clock.play()
    assert (clock.index, clock.playing) == (0, True)
    clock.step(-5)
    clock.advance(1)
    assert (clock.index, clock.playing) == (0, False)


def test_with_no_subgroup_there_is_nothing_to_play():
    clock = Playback()
    clock.play()
    assert (clock.playing, clock.snapshot.rule) == (False, Rule())
