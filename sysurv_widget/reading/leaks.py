"""Columns that give the outcome away, and would make a subgroup that is true but useless.

The data alone convicts a column only when it all but restates the outcome, which no real
predictor does. A suspicious name lowers the evidence needed.
"""

from __future__ import annotations

import math

import numpy as np
import pandas as pd

from sysurv_widget.core.arrays import Floats, Ints, Mask
from sysurv_widget.core.outcome import Outcome
from sysurv_widget.core.phrases import quoted
from sysurv_widget.reading import names
from sysurv_widget.reading.columns import Column
from sysurv_widget.reading.profile import blocks

_SAMPLE_PER_SIDE = 5000
_FEW_VALUES = 20
_LEAK = "gives the outcome away"


def mark_leaks(columns: list[Column], values: Floats, time: Floats, event: Mask) -> None:
    """Set a ``reason`` on the columns that leak, and a ``flag`` on those that may."""
    rows = _sample(time, event)
    time, event = time[rows], event[rows]
    for block in blocks(len(rows), len(columns)):
        sample = values[rows, block]
        suspect = _screen(sample, time, event)
        for j, column in enumerate(columns[block]):
            suspicion = _suspicion(column.name)
            if not column.reason and (suspect[j] or suspicion or len(column.levels) > 2):
                _judge(column, suspicion, sample[:, j], time, event, len(columns))


def mark_arm_copies(columns: list[Column], values: Floats, outcome: Outcome) -> None:
    """Set a ``reason`` on the columns that only say again who was treated."""
    assert outcome.arm is not None
    rows = _sample(outcome.time, outcome.arm)
    arm = outcome.arm[rows]
    for block in blocks(len(rows), len(columns)):
        sample = values[rows, block]
        suspect = _tells_apart(sample, arm)
        for j, column in enumerate(columns[block]):
            if not column.reason and (suspect[j] or len(column.levels) > 2):
                explained, evidence = _event_link(_groups(sample[:, j], column), arm)
                if explained >= 0.95 and evidence > 5 + math.log(len(columns)):
                    column.reason = "it repeats the arm"


def _tells_apart(values: Floats, marked: Mask) -> Mask:
    """The columns in which one side has a usual value that the other seldom has."""
    suspect = np.zeros(values.shape[1], dtype=bool)
    if marked.any() and not marked.all():
        filled = np.where(np.isnan(values), np.inf, values)
        for side in (marked, ~marked):
            own = filled[side]
            usual = np.partition(own, len(own) // 2, axis=0)[len(own) // 2]
            suspect |= (own == usual).mean(axis=0) - (filled[~side] == usual).mean(axis=0) > 0.7
    return suspect


def _sample(time: Floats, event: Mask) -> Ints:
    """Usable rows in order of time, evenly thinned, so that rare events all stay in."""
    order = np.argsort(time, kind="stable")[: np.count_nonzero(~np.isnan(time))]
    keep = np.zeros(len(order), dtype=bool)
    for side in (np.flatnonzero(event[order]), np.flatnonzero(~event[order])):
        keep[side[:: len(side) // _SAMPLE_PER_SIDE + 1]] = True
    return order[keep]


def _suspicion(name: str) -> int:
    """From 0, an ordinary name, to 3, the name of an outcome."""
    spoken = names.words(name)
    for level, pattern in enumerate(
        (names.CERTAIN_OUTCOME, names.LIKELY_OUTCOME, names.POSSIBLE_OUTCOME)
    ):
        if pattern.search(spoken):
            return 0 if names.BASELINE.search(spoken) else 3 - level
    return 0


def _screen(values: Floats, time: Floats, event: Mask) -> Mask:
    """Cheaply, the columns that deserve a closer look."""
    half = len(time) // 2
    early, late = values[:half], values[half : 2 * half]
    rises, falls = (late > early).sum(axis=0), (late < early).sum(axis=0)
    suspect = np.abs(rises - falls) > 0.7 * (rises + falls)
    suspect |= (values == time[:, None]).mean(axis=0) > 0.2
    suspect |= _tells_apart(values, event)
    # Columns that hold one value in all the earliest events, and seldom elsewhere.
    first = values[event][: max(10, event.sum() // 20)]
    return suspect | ((first == first[0]).all(axis=0) & ((late == first[0]).mean(axis=0) < 0.3))


def _judge(
    column: Column, suspicion: int, x: Floats, time: Floats, event: Mask, n_columns: int
) -> None:
    groups = _groups(x, column)
    explained, evidence = _event_link(groups, event)
    # The more columns there are, the likelier that one matches by chance.
    beyond_chance = evidence > 5 + math.log(n_columns)
    ranked = column.kind != "categorical"
    overall = _rank_link(x, time) if ranked else 0.0
    in_step = min(overall, _rank_link(x[event], time[event])) if overall > 0.95 else 0.0
    early = _early_group(groups, time, event)
    label = column.levels[early - 1] if early and column.levels else ""

    if explained >= 0.95 and beyond_chance:
        column.reason = f"{_LEAK}: its values or gaps tell who had the event"
    elif in_step >= 0.99:
        column.reason = f"{_LEAK}: it moves in step with the follow-up time"
    elif column.kind == "numeric" and _repeats_time(x, time):
        column.reason = f"{_LEAK}: in many rows it equals the follow-up time"
    elif early is not None and (suspicion or _suspicion(label) > 1):
        marker = quoted(label) if label else "one value"
        column.reason = f"{_LEAK}: {marker} marks exactly the earliest events"
    elif suspicion == 3:
        column.reason = f"{_LEAK}: it is named like an outcome"
    elif (suspicion == 2 and (evidence > 5 or overall > 0.5)) or (
        suspicion == 1 and ((explained > 0.7 and beyond_chance) or overall > 0.9)
    ):
        column.reason = f"{_LEAK}: it is named like an outcome, and follows this one"
    elif suspicion == 2:
        column.flag = "is named like an outcome"
    elif early is not None:
        column.flag = "has a value that marks exactly the earliest events"
    elif (explained >= 0.85 and beyond_chance) or in_step >= 0.97:
        column.flag = "follows the outcome very closely"


def _groups(x: Floats, column: Column) -> Ints:
    """Each row's group, 0 being missing. Many numbers are split into the commonest and others."""
    known = ~np.isnan(x)
    groups = np.zeros(len(x), dtype=np.intp)
    if column.levels:
        groups[known] = x[known] + 1
    else:
        _, codes, counts = np.unique(x[known], return_inverse=True, return_counts=True)
        groups[known] = 1 + (codes if len(counts) <= _FEW_VALUES else codes == counts.argmax())
    return groups


def _event_link(groups: Ints, event: Mask) -> tuple[float, float]:
    """The share of wrong guesses at the event that the groups prevent, and the evidence for it.

    The evidence is the gain in log-likelihood, less one for each group.
    """
    table = np.stack([np.bincount(groups, side) for side in (event, ~event)])
    table = table[:, table.sum(axis=0) > 0]
    rarer = table.sum(axis=1).min()
    if rarer == 0:
        return 0.0, 0.0
    expected = np.outer(table.sum(axis=1), table.sum(axis=0)) / len(event)
    gain = (table * np.log(np.maximum(table, 1) / expected)).sum()
    return float(1 - table.min(axis=0).sum() / rarer), float(gain - table.shape[1])


def _rank_link(x: Floats, time: Floats) -> float:
    """The size of Spearman's correlation, or 0 on too few rows to tell."""
    known = ~np.isnan(x)
    x, time = x[known], time[known]
    if len(x) < 10 or x.min() == x.max() or time.min() == time.max():
        return 0.0
    return float(abs(np.corrcoef(pd.Series(x).rank(), pd.Series(time).rank())[0, 1]))


def _repeats_time(x: Floats, time: Floats) -> bool:
    """Another endpoint ends on the same day for everyone who had neither event."""
    same = x == time
    by_chance = np.mean(x == np.roll(time, len(time) // 2))
    return bool(same.mean() > 0.3 + 2 * by_chance and len(np.unique(x[same])) >= 8)


def _early_group(groups: Ints, time: Floats, event: Mask) -> int | None:
    """A group that amounts to "had the event before some day", if there is one."""
    sizes = np.bincount(groups)
    for group in np.flatnonzero((sizes >= 20) & (np.bincount(groups, event) == sizes)):
        inside = groups == group
        before = time <= time[inside].max()
        if (before & event & ~inside).sum() <= 0.05 * sizes[group] and (~before).sum() >= 20:
            return int(group)
    return None
