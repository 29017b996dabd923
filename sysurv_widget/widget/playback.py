"""A place in a subgroup's history, and the clock that moves it."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Sequence
from itertools import accumulate, pairwise

from sysurv_widget.rules.rule import Rule
from sysurv_widget.search.subgroup import Snapshot, Subgroup, Trial

ROUND_SECONDS = 5.0
_STEP_SECONDS = 0.55
_STEPS_SHARE = 0.45
_LINGERING = 0.2
# The room, as a share of all epochs, for each step that follows the last one, and for them all.
_STEP_ROOM, _STEPS_ROOM = 0.04, 0.3


class Playback:
    """Starts at the end, unless it is ``playing``. With no group, it shows everyone.

    ``so_far`` is the path of a round that has not ended. ``places`` put each state on the axis of
    epochs. ``trials`` are the lengths of rule that pruning has tried.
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
        self._starts = [0.0, *accumulate(_durations(self.history[:-1]))]
        self.playing = playing and len(self.history) > 1
        self._elapsed = 0.0 if self.playing else self._length

    @property
    def index(self) -> int:
        return bisect_right(self._starts, self._elapsed) - 1

    @property
    def snapshot(self) -> Snapshot:
        return self.history[self.index]

    @property
    def at_end(self) -> bool:
        return self._elapsed >= self._length

    @property
    def best_so_far(self) -> Trial | None:
        """The best of the trials that have ended before the state on show."""
        here = self.places[self.index]
        ended = [each for each in self.trials if each.epoch <= here and each.score is not None]
        return max(ended, key=lambda each: each.score or 0.0, default=None)

    def play(self) -> None:
        if self.at_end:
            self._elapsed = 0.0
        self.playing = not self.at_end

    def play_from(self, place: float) -> None:
        self._elapsed = self._starts[self._nearest(place)]
        self.playing = not self.at_end

    def advance(self, seconds: float) -> None:
        if self.playing:
            self._elapsed = min(self._elapsed + seconds, self._length)
            self.playing = not self.at_end

    def seek(self, position: float) -> None:
        """Go to the state nearest a position on the axis, from 0 to 1."""
        self.playing = False
        self._elapsed = self._starts[self._nearest(position * self.places[-1])]

    def step(self, steps: int) -> None:
        self.playing = False
        self._elapsed = self._starts[min(max(self.index + steps, 0), len(self.history) - 1)]

    def _nearest(self, place: float) -> int:
        return min(range(len(self.places)), key=lambda index: abs(self.places[index] - place))

    @property
    def _length(self) -> float:
        return self._starts[-1]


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
