"""A place in a subgroup's history, and the clock that moves it."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Sequence
from itertools import accumulate, groupby, pairwise

from sysurv_widget.rules.rule import Rule
from sysurv_widget.search.subgroup import Snapshot, Subgroup

ROUND_SECONDS = 5.0
_STEP_SECONDS = 0.55
_STEPS_SHARE = 0.45
_LINGERING = 0.5


class Playback:
    """Starts at the end, unless it is ``playing``. With no group, it shows everyone."""

    def __init__(self, group: Subgroup | None = None, *, playing: bool = False) -> None:
        self.group = group
        rule = Rule() if group is None else group.rule
        self.history = group.history if group and group.history else (Snapshot("final", rule),)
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
    def position(self) -> float:
        """From 0 to 1."""
        return self._elapsed / self._length if self._length else 1.0

    @property
    def at_end(self) -> bool:
        return self._elapsed >= self._length

    def stages(self) -> list[tuple[str, float, float]]:
        """Each stage's name, with the positions at which it starts and ends."""
        spans = []
        for stage, steps in groupby(range(len(self.history) - 1), lambda i: self.history[i].stage):
            indices = list(steps)
            start, end = self._starts[indices[0]], self._starts[indices[-1] + 1]
            spans.append((str(stage), start / self._length, end / self._length))
        return spans

    def play(self) -> None:
        if self.at_end:
            self._elapsed = 0.0
        self.playing = not self.at_end

    def advance(self, seconds: float) -> None:
        if self.playing:
            self._elapsed = min(self._elapsed + seconds, self._length)
            self.playing = not self.at_end

    def seek(self, position: float) -> None:
        self.playing = False
        self._elapsed = min(max(position, 0.0), 1.0) * self._length

    def step(self, steps: int) -> None:
        self.playing = False
        self._elapsed = self._starts[min(max(self.index + steps, 0), len(self.history) - 1)]

    @property
    def _length(self) -> float:
        return self._starts[-1]


def _durations(snapshots: Sequence[Snapshot]) -> list[float]:
    """Epochs flow past, slower while the loss falls. Each later step stays to be seen."""
    losses = [snapshot.loss or 0.0 for snapshot in snapshots if snapshot.stage == "training"]
    n_steps = len(snapshots) - len(losses)
    step = min(_STEP_SECONDS, _STEPS_SHARE * ROUND_SECONDS / max(n_steps, 1))
    changes = [abs(after - before) for before, after in pairwise(losses + losses[-1:])]
    total = sum(changes) or 1.0
    shares = [1 / len(losses) + _LINGERING * change / total for change in changes]
    seconds = (ROUND_SECONDS - n_steps * step) / (sum(shares) or 1.0)
    return [seconds * share for share in shares] + [step] * n_steps
