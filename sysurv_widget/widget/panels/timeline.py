"""Transport buttons, the scrubber, and a line on what is happening."""

from __future__ import annotations

from sysurv_widget.core.phrases import counted
from sysurv_widget.widget import help
from sysurv_widget.widget.panels.base import Panel, Receiver, bundle
from sysurv_widget.widget.settings import DIRECTIONS, setting_text
from sysurv_widget.widget.state import ExplorerState

# The words for each stage of the work, and the stretch of the progress bar that it fills.
_WORK = {
    "loading": ("Loading the learner…", 0.0, 0.05),
    "compiling": (
        "Compiling. That may take a minute the first time, and is then cached…",
        0.05,
        0.05,
    ),
    "forest": ("Estimating each subject's survival curve…", 0.05, 0.4),
    "training": ("Training rules…", 0.4, 0.8),
    "refine": ("Refining and pruning…", 0.8, 1.0),
}


class Timeline(Panel):
    _esm = bundle("timeline.js")

    def __init__(self, receive: Receiver, *, ticks: bool) -> None:
        super().__init__(receive, help.TIMELINE)
        self._ticks = ticks

    def draw(self, state: ExplorerState, frame: int) -> None:
        playback, status, progress = state.playback, _status(state), None
        if search := state.searching:
            status, start, end = _WORK[search.stage]
            progress = start + (end - start) * float(search.fraction)
        stages = playback.stages()
        self.put(
            {
                "frame": frame,
                "colour": state.shown.colour,
                "status": status,
                "progress": progress,
                "stages": [{"name": name, "start": a, "end": b} for name, a, b in stages],
                "index": playback.index,
                "count": len(playback.history),
                "position": playback.position,
                "speed": setting_text(state.viewing.speed),
                "playing": playback.playing,
                "canStop": bool(search or state.pending or playback.playing),
                "ticks": self._ticks,
            }
        )


def _status(state: ExplorerState) -> str:
    snapshot, group = state.shown.snapshot, state.playback.group
    members = counted(int(state.shown.members.sum()), "member")
    if snapshot is None:
        return f"Editing: {members}."
    if group is None:
        return "No subgroup yet. Find one, drag a bound, or type a rule."
    if snapshot.stage == "training":
        return f"Epoch {snapshot.epoch:,}, temperature {snapshot.temperature:.3g}: {members}."
    if snapshot.stage == "prune":
        return f"Pruning drops {snapshot.dropped} (Jaccard {snapshot.jaccard:.2f}): {members}."
    if snapshot.stage == "refine":
        return f"{snapshot.note} {members}."
    winner = next((start for start in group.candidates if start.won), None)
    if winner is None or len(group.candidates) == 1:
        return f"{group.name}: {members}. {'' if winner else snapshot.note}".rstrip()
    size = "refined afresh" if winner.gamma is None else f"size setting {winner.gamma:g}"
    contest = f"Best of {len(group.candidates)} starts: {DIRECTIONS[winner.direction]}, {size}."
    return f"{group.name}: {members}. {contest}"
