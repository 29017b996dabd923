"""The loss as a timeline: the play controls, the steps on it, and a line on the state on show."""

from __future__ import annotations

from itertools import count, groupby, pairwise

from sysurv_widget.core.phrases import counted, some
from sysurv_widget.inference.wording import number_text
from sysurv_widget.rules.readable import feature_name, rule_text
from sysurv_widget.rules.rule import Rule
from sysurv_widget.search.subgroup import Snapshot, Trial
from sysurv_widget.widget import help
from sysurv_widget.widget.memo import Memo
from sysurv_widget.widget.panels.base import Part, Props
from sysurv_widget.widget.panels.loss import MARGIN, TERMS, Loss
from sysurv_widget.widget.playback import Playback
from sysurv_widget.widget.settings import setting_text
from sysurv_widget.widget.state import ExplorerState

# More than this, and the temperature falls by degrees, with no drop worth marking.
_MOST_DROPS = 3


class Timeline(Part):
    def __init__(self) -> None:
        super().__init__(help.TIMELINE)
        self.loss = Loss()
        self._backdrop: Memo[Props] = Memo()
        self._ticks = count()

    def draw(self, state: ExplorerState) -> None:
        self.loss.draw(state)
        playback, editing = state.playback, state.draft is not None
        self.backdrop = self._backdrop.get((playback,), lambda: self._marks(playback))
        note = ""
        if editing or len(playback.history) == 1:
            by_hand = state.shown.mark and not state.live
            note = "A rule made by hand has no training." if by_hand else "No training yet."
        self.props = {
            "colour": state.shown.colour,
            "status": _status(state),
            "note": note,
            "index": playback.index,
            "count": len(playback.history),
            "position": round(playback.places[playback.index] / self.loss.last, 4),
            "speed": setting_text(state.viewing.speed),
            "playing": playback.playing,
            "live": state.live is not None,
            "tick": next(self._ticks) if state.blocking and playback.playing else None,
        }

    def _marks(self, playback: Playback) -> Props:
        path = list(zip(playback.places, playback.history, strict=True))
        steps = [
            (at, s.stage, s.note) for at, s in path if s.stage in ("prune", "refine") and s.note
        ]
        training = [(at, step.temperature) for at, step in path if step.stage == "training"]
        drops = [(at, new) for (_, old), (at, new) in pairwise(training) if new != old]
        if len(drops) <= _MOST_DROPS:
            steps += [(at, "refine", f"The temperature becomes {new:.2g}.") for at, new in drops]
        terms = TERMS.items() if self.loss.two_terms else ()
        return {
            "steps": [
                {"position": at / self.loss.last, "stage": stage, "text": text}
                for at, stage, text in steps
            ],
            "trials": self._trials(playback),
            "legend": [{"text": text, "colour": ink} for text, ink in terms],
            "margin": MARGIN,
        }

    def _trials(self, playback: Playback) -> list[Props]:
        """A band for each length of rule. Only the first has room for a word."""
        alike = [list(run) for _, run in groupby(playback.trials, lambda trial: len(trial.rule))]
        trials = [next((each for each in run if each.best), run[-1]) for run in alike]
        ends = pairwise([0.0, *(min(run[-1].epoch / self.loss.last, 1.0) for run in alike)])
        return [
            {
                "from": start,
                "to": end,
                "text": "✓ " * trial.best
                + (str(len(trial.rule)) if start else counted(len(trial.rule), "condition")),
                "hint": f"{_trial_text(trial)}: {trial.rule}",
                "won": trial.best,
            }
            for trial, (start, end) in zip(trials, ends, strict=True)
        ]


def _trial_text(trial: Trial | Snapshot) -> str:
    score = "breaks a limit" if trial.score is None else f"scores {number_text(trial.score)}"
    return f"{counted(len(trial.rule), 'condition')} {score}"


def _dropped_text(state: ExplorerState, step: Snapshot) -> str:
    """The condition that a step of pruning takes away, or the features if there are several."""
    rule, info = Rule.parse(step.dropped or "everyone"), state.study.info
    names = [feature_name(info, name) for name in rule.features]
    return rule_text(info, rule) if len(names) == 1 else some(names, 3)


def _status(state: ExplorerState) -> str:
    snapshot, group = state.shown.snapshot, state.playback.group
    members = counted(int(state.shown.members.sum()), "member")
    if snapshot is None:
        return f"Editing: {members}."
    best, trials = state.playback.best_so_far, state.playback.trials
    if state.live and best:
        tried = counted(len(trials[-1].rule), "condition")
        return f"Live, the best so far: {members}. Tried {tried}."
    if snapshot.stage == "prune" and snapshot.dropped is None and best:
        return f"A trial of {_trial_text(snapshot)}; the best has {number_text(best.score or 0)}."
    if snapshot.stage == "training":
        epoch = f"{'Live, epoch' if state.live else 'Epoch'} {snapshot.epoch}"
        if cards := some((str(each.number) for each in state.steering), 4):
            return f"{epoch}, steered away from {cards}: {members}."
        return f"{epoch}, temperature {snapshot.temperature:.2g}: {members}."
    if snapshot.stage == "prune":
        verb = "tries without" if trials else "drops"
        return f"Pruning {verb} {_dropped_text(state, snapshot)}: {members}."
    if snapshot.stage == "refine":
        return f"{members}. {snapshot.note}"
    if group is None:
        return ""
    starts = len(group.candidates)
    contest = f" The best of {starts} starts." if starts > 1 else ""
    if len({len(trial.rule) for trial in trials}) > 1:
        won = max(trials, key=lambda trial: trial.best)
        contest = f" {counted(len(won.rule), 'condition')} (✓) did best."
    return f"{group.name or 'The result'}: {members}.{contest}"
