"""A subgroup's history as a replay: its states, where each stands, and how long it lasts."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

from sysurv_widget.rules.rule import Rule
from sysurv_widget.search.subgroup import Snapshot, Subgroup, Trial

ROUND_SECONDS = 5.0
_STEP_SECONDS = 0.55
_STEPS_SHARE = 0.45
_LINGERING = 0.2
# The room, as a share of all epochs, for each step that follows the last one, and for them all.
_STEP_ROOM, _STEPS_ROOM = 0.04, 0.3


class Playback:
    """With no group, it shows everyone. ``so_far`` is the path of a round that has not ended.

    ``places`` put each state on the axis of epochs. ``trials`` are the lengths of rule that pruning
    has tried. The browser keeps the time: it plays from the state ``start``, or else shows the
    last one, and does so afresh whenever ``cue`` changes.
    """

    def __init__(
        self,
        group: Subgroup | None = None,
        *,
        playing: bool = False,
        so_far: tuple[Snapshot, ...] = (),
        trials: tuple[Trial, ...] = (),
    ) -> None:
        self.group, self.trials = group, group.trials if group else trials
        rule = Rule() if group is None else group.rule
        self.history = (
            so_far or (_with_rejected_trials(group) if group else ()) or (Snapshot("final", rule),)
        )
        self.places = _places(self.history)
        self.start = 0 if playing and len(self.history) > 1 else None
        self.cue = 0

    @property
    def rule(self) -> Rule:
        """That of the last state."""
        return self.history[-1].rule

    @property
    def seconds(self) -> list[float]:
        """How long each state stays on show."""
        return [*_durations(self.history[:-1]), 0.0]

    def best_before(self, index: int) -> Trial | None:
        """The best of the trials that have ended before a state."""
        here = self.places[index]
        ended = [each for each in self.trials if each.epoch <= here and each.score is not None]
        return max(ended, key=lambda each: each.score or 0.0, default=None)

    def play_from(self, place: float) -> None:
        nearest = min(range(len(self.places)), key=lambda index: abs(self.places[index] - place))
        self.start = nearest if nearest < len(self.places) - 1 else None

    def skip(self) -> None:
        """Send the playhead to the end, wherever the browser has it."""
        self.start, self.cue = None, self.cue + 1


def _with_rejected_trials(group: Subgroup) -> tuple[Snapshot, ...]:
    """A history is the path to the winner. The shorter rules that lost came after its training."""
    history = group.history
    trained = [index for index, step in enumerate(history) if step.stage == "training"]
    if not trained:
        return history
    after, end = trained[-1] + 1, history[trained[-1]].epoch or 0
    lost = [
        Snapshot("prune", trial.rule, epoch=trial.epoch, score=trial.score)
        for trial in group.trials
        if trial.epoch > end
    ]
    return (*history[:after], *lost, *history[after:])


def _places(history: Sequence[Snapshot]) -> list[float]:
    """A state stands at its epoch. Other steps fall between epochs, or after the last."""
    trained = [index for index, step in enumerate(history) if step.epoch is not None]
    last = trained[-1] if trained else 0
    n_epochs = max(history[last].epoch or 0, 1)
    room = n_epochs * min(_STEP_ROOM, _STEPS_ROOM / max(len(history) - 1 - last, 1))
    places: list[float] = []
    for index, step in enumerate(history):
        least = places[-1] + (room if index > last else 1e-3) if places else 0.0
        places.append(max(least, step.epoch or 0))
    return places


def _durations(snapshots: Sequence[Snapshot]) -> list[float]:
    """Epochs flow past, slower while the loss falls. Each other step stays to be seen."""
    losses = [snapshot.loss or 0.0 for snapshot in snapshots if snapshot.stage == "training"]
    n_steps = len(snapshots) - len(losses)
    step = min(_STEP_SECONDS, _STEPS_SHARE * ROUND_SECONDS / max(n_steps, 1))
    falls = [max(before - after, 0.0) for before, after in pairwise(losses + losses[-1:])]
    total = sum(falls) or 1.0
    shares = [1 / len(losses) + _LINGERING * fall / total for fall in falls]
    seconds = (ROUND_SECONDS - n_steps * step) / (sum(shares) or 1.0)
    epochs = (seconds * share for share in shares)
    return [next(epochs) if snapshot.stage == "training" else step for snapshot in snapshots]
