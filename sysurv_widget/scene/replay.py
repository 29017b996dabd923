"""A round's history for the browser: each state with its words, the loss, and the marks on it."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import groupby, pairwise

import numpy as np

from sysurv_widget.core.phrases import counted, some
from sysurv_widget.inference.study import Study
from sysurv_widget.inference.wording import number_text
from sysurv_widget.rules.readable import feature_name, rule_text
from sysurv_widget.rules.rule import Rule
from sysurv_widget.scene.packing import packed, rule_data
from sysurv_widget.scene.playback import Playback
from sysurv_widget.scene.scales import round_ticks
from sysurv_widget.scene.schema import BandData, LossData, ReplayData, StateData, StepData
from sysurv_widget.search.subgroup import Snapshot, Subgroup, Trial

# More than this, and the temperature falls by degrees, with no drop worth marking.
_MOST_DROPS = 3


def replay_data(
    study: Study, playback: Playback, steering: Sequence[Subgroup] = (), *, live: bool = False
) -> ReplayData:
    """``steering`` are the subgroups that the round is steered away from."""
    last = max(playback.places[-1], 1.0)
    if live:  # The axis grows in leaps, with room for what is to come.
        last = 50 * 2.0 ** max(math.ceil(math.log2(last / 50)), 0)
    away_from = some((str(group.number) for group in steering), 4)
    seconds, states = playback.seconds, []
    for index, snapshot in list(enumerate(playback.history))[-1 if live else 0 :]:
        other = _other_trial(playback, index, live)
        state: StateData = {
            "rule": rule_data(snapshot.rule, study.table),
            "position": round(playback.places[index] / last, 5),
            "seconds": seconds[index],
            "epoch": snapshot.epoch if snapshot.stage == "training" else None,
            "name": _name(snapshot),
            "weights": {name: round(max(w, 0), 2) for name, w in snapshot.weights.items()},
            "dropped": list(Rule.parse(snapshot.dropped).features) if snapshot.dropped else [],
            "other": None if other is None else playback.trials.index(other),
            "status": _status(study, playback, index, away_from, live),
        }
        states.append(state)
    return {
        "states": states,
        "trials": [rule_data(trial.rule, study.table) for trial in playback.trials],
        "loss": _loss(playback, last, live),
        "steps": _steps(playback, last),
        "bands": _bands(playback, last),
        "note": "" if len(playback.history) > 1 else _why_no_training(playback, live),
    }


def _why_no_training(playback: Playback, live: bool) -> str:
    if live or not playback.rule:
        return "No training yet."
    if playback.group and playback.group.from_search:
        return "This rule comes from a search whose training was not kept."
    return "A rule that was typed or edited has no training."


def _name(snapshot: Snapshot) -> str:
    if snapshot.stage == "training":
        return f"Epoch {snapshot.epoch}"
    return "Pruning" if snapshot.stage == "prune" else "Refining"


def _other_trial(playback: Playback, index: int, live: bool) -> Trial | None:
    """Beside a trial, the best rule so far. A live round shows the best, beside its last trial."""
    snapshot = playback.history[index]
    if not playback.trials or not (live or snapshot.stage in ("training", "prune")):
        return None
    trial = playback.trials[-1] if live else playback.best_before(index)
    return trial if trial and trial.rule != snapshot.rule else None


def _loss(playback: Playback, last: float, live: bool) -> LossData | None:
    """The axes fit the whole run, so that they hold still while it plays."""
    rows = [
        # The terms have the sign that makes them add up to the loss.
        (place, step.loss or 0, -(step.fit_term or 0), -(step.diversity_term or 0))
        for place, step in zip(playback.places, playback.history, strict=True)
        if step.stage == "training"
    ]
    if not rows:
        return None
    epochs, loss, *terms = np.array(rows, dtype=float).T
    terms = terms if terms[1].any() else []
    low, high = float(np.min([loss, *terms])), float(np.max([loss, *terms]))
    room = 0.06 * (high - low) or 0.06 * abs(low) or 1.0
    low, high = low - room, high + room * (5 if terms else 1)  # Two terms have a legend.
    if live:
        unit = 2.0 ** math.ceil(math.log2(high - low) - 1)
        low, high = unit * math.floor(low / unit), unit * math.ceil(high / unit)
    return {
        "epochs": packed(epochs, "f4"),
        "loss": packed(loss, "f4"),
        "terms": [packed(term, "f4") for term in terms],
        "x": (0.0, last),
        "y": (low, high),
        "xTicks": np.unique(np.floor(round_ticks(0, last))).tolist(),
        "yTicks": round_ticks(low, high, 4).tolist(),
    }


def _steps(playback: Playback, last: float) -> list[StepData]:
    path = list(zip(playback.places, playback.history, strict=True))
    steps = [(at, s.stage, s.note) for at, s in path if s.stage in ("prune", "refine") and s.note]
    training = [(at, step.temperature) for at, step in path if step.stage == "training"]
    drops = [(at, new) for (_, old), (at, new) in pairwise(training) if new != old]
    if len(drops) <= _MOST_DROPS:
        steps += [(at, "refine", f"The temperature becomes {new:.2g}.") for at, new in drops]
    return [
        {"position": round(at / last, 5), "stage": stage, "text": text} for at, stage, text in steps
    ]


def _bands(playback: Playback, last: float) -> list[BandData]:
    """A band for each length of rule. Only the first has room for a word."""
    alike = [list(run) for _, run in groupby(playback.trials, lambda trial: len(trial.rule))]
    trials = [next((each for each in run if each.best), run[-1]) for run in alike]
    ends = pairwise([0.0, *(min(run[-1].epoch / last, 1.0) for run in alike)])
    return [
        {
            "span": (start, end),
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


def _dropped_text(study: Study, step: Snapshot) -> str:
    """The condition that a step of pruning takes away, or the features if there are several."""
    rule = Rule.parse(step.dropped or "everyone")
    names = [feature_name(study.info, name) for name in rule.features]
    return rule_text(study.info, rule) if len(names) == 1 else some(names, 3)


def _status(
    study: Study, playback: Playback, index: int, away_from: str, live: bool
) -> tuple[str, str]:
    """The words before the count of members, and those after it."""
    snapshot, group = playback.history[index], playback.group
    best, trials = playback.best_before(index), playback.trials
    if live and best:
        return "Live, the best so far: ", f". Tried {counted(len(trials[-1].rule), 'condition')}."
    if snapshot.stage == "prune" and snapshot.dropped is None and best:
        scores = f"{_trial_text(snapshot)}; the best has {number_text(best.score or 0)}"
        return f"A trial of {scores}: ", "."
    if snapshot.stage == "training":
        epoch = f"{'Live, epoch' if live else 'Epoch'} {snapshot.epoch}"
        if away_from:
            return f"{epoch}, steered away from {away_from}: ", "."
        return f"{epoch}, temperature {snapshot.temperature:.2g}: ", "."
    if snapshot.stage == "prune":
        verb = "tries without" if trials else "drops"
        return f"Pruning {verb} {_dropped_text(study, snapshot)}: ", "."
    if snapshot.stage == "refine":
        return "", f". {snapshot.note}"
    if group is None:
        return "Editing: ", "."
    starts = len(group.candidates)
    contest = f" The best of {starts} starts." if starts > 1 else ""
    if len({len(trial.rule) for trial in trials}) > 1:
        won = max(trials, key=lambda trial: trial.best)
        contest = f" {counted(len(won.rule), 'condition')} (✓) did best."
    return f"{group.name or 'The result'}: ", f".{contest}"
