"""Which subjects were treated, and whether the features can tell."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from sysurv_widget.core.arrays import Floats, Mask
from sysurv_widget.core.errors import DataError
from sysurv_widget.core.outcome import Outcome
from sysurv_widget.core.phrases import counted, listed, quoted, tallied
from sysurv_widget.core.table import Table
from sysurv_widget.reading.features.profile import blocks, ranks
from sysurv_widget.reading.info import Notes
from sysurv_widget.reading.values import names
from sysurv_widget.reading.values.cells import label_counts, read_labels, rows_with
from sysurv_widget.reading.values.events import event_labels, known_codes, meaning, spellings_of

_FEWEST_PER_ARM = 5
_SAMPLE = 5000
_SHUFFLES = 199  # Either of two statistics must beat them all, so 1% of trials get a false alarm.


class ArmColumn(NamedTuple):
    """The labels of either arm. Per row: treated, in either arm, and with any arm recorded."""

    control: list[str]
    treated: list[str]
    is_treated: Mask
    compared: Mask
    known: Mask

    @property
    def titles(self) -> tuple[str, str]:
        return " or ".join(self.control), " or ".join(self.treated)


def read_arms(column: pd.Series, control: Any, treated: Any, *, strict: bool) -> ArmColumn:
    """Unless ``strict``, one of the arms that were asked for may be absent."""
    name, labels = quoted(column.name), read_labels(column)
    asked = {
        "control": event_labels(control, "control"),
        "treated": event_labels(treated, "treated"),
    }
    counts = known_codes(label_counts(labels), asked["control"] + asked["treated"])
    holds = f"{name} holds {tallied(counts) or 'nothing'}"
    found = {
        option: [label for value in values for label in spellings_of(value, counts)]
        for option, values in asked.items()
    }
    for option, values in asked.items():
        absent = [value for value in values if not spellings_of(value, counts)]
        if absent and (strict or (len(counts) > 1 and not found[option])):
            raise DataError(f"No rows match {option}={listed(absent)}: {holds}. Pass one of these.")
    if both := [label for label in found["control"] if label in found["treated"]]:
        raise DataError(f"{listed(both)} is named in both control= and treated=. Name two arms.")
    if strict and len(counts) < 2:
        raise DataError(f"treatment= needs two arms, but {holds}.")
    if not (asked["control"] or asked["treated"]):
        found["control"] = likely_control(counts)
        if not found["control"]:
            raise DataError(f"Say which arm is the control with control=: {holds}.")
    for option, other in (("control", "treated"), ("treated", "control")):
        if not asked[option] and not found[option]:
            found[option] = [label for label in counts if label not in found[other]]
            if len(set(map(meaning, found[option]))) > 1:
                raise DataError(
                    f"Two arms are compared, but {holds}. Name the other one with {option}=, which "
                    "also takes a list of arms to pool."
                )
    is_treated, is_control = (rows_with(labels, found[key]) for key in ("treated", "control"))
    known = rows_with(labels, counts)
    return ArmColumn(found["control"], found["treated"], is_treated, is_treated | is_control, known)


def likely_control(counts: dict[str, int]) -> list[str]:
    """The labels that say "no treatment", if the others leave no doubt."""
    found = [k for k in counts if meaning(k) == "0" or names.CONTROL.fullmatch(names.words(k))]
    return found if len(set(map(meaning, found))) == 1 and len(found) < len(counts) else []


def arms_note(name: str, titles: tuple[str, str], outcome: Outcome) -> str:
    """The arms with their sizes. It is an error if one is too small to compare."""
    assert outcome.arm is not None
    parts = []
    for role, title, rows in zip(
        ("control", "treated"), titles, (~outcome.arm, outcome.arm), strict=True
    ):
        size, events = int((rows & outcome.usable).sum()), int(outcome.event[rows].sum())
        held = f"{counted(size, 'subject')}, {counted(events, 'event')}"
        if size < _FEWEST_PER_ARM or not events:
            raise DataError(
                f"The arm {quoted(title)} of {quoted(name)} is too small to compare ({held}). Each "
                f"needs {_FEWEST_PER_ARM} subjects and an event. Check control= and treated=."
            )
        parts.append(f"{role}: {quoted(title)} ({held})")
    assumed = "were randomised" if outcome.weight is None else "are comparable once weighted"
    return (
        f"In {quoted(name)}, {'; '.join(parts)}. The comparison assumes that the arms {assumed}, "
        "and what it finds is exploratory."
    )


def flag_confounding(name: str, table: Table, notes: Notes) -> None:
    """Alert if the features predict the arm: one strongly, or many a little."""
    assert table.outcome.arm is not None
    rng, rows = np.random.default_rng(0), np.flatnonzero(table.outcome.usable)
    if (cluster := table.outcome.cluster) is not None:
        # Arms may be given to whole clusters, so only one subject of each is independent.
        rows = rng.permutation(rows)
        rows = np.sort(rows[np.unique(cluster[rows], return_index=True)[1]])
    if len(rows) > _SAMPLE:
        rows = np.sort(rng.choice(rows, _SAMPLE, replace=False))
    arms = np.tile(table.outcome.arm[rows].astype(np.float32), (_SHUFFLES + 1, 1))
    arms[1:] = rng.permuted(arms[1:], axis=1)
    largest, total = np.zeros((2, len(arms)))
    by_feature = np.zeros(len(table.features))
    for block in blocks(len(rows), len(table.features)):
        for places, contrasts in _contrasts(table, rows, block):
            contrasts = contrasts - contrasts.mean(axis=0)
            contrasts /= np.maximum(np.linalg.norm(contrasts, axis=0), 1e-9)
            imbalance = (arms @ contrasts.astype(np.float32)) ** 2
            largest = np.maximum(largest, imbalance.max(axis=1, initial=0))
            total += imbalance.sum(axis=1)
            np.maximum.at(by_feature, places, imbalance[0])
    if not any(each[0] > 1.0001 * each[1:].max() for each in (largest, total)):
        return
    leading = [j for j in np.argsort(-by_feature)[:3] if by_feature[j] >= by_feature.max() / 2]
    notes.advise(
        f"The features predict the arm in {quoted(name)}, above all "
        f"{listed(table.features[j].name for j in leading)}. If the arms were not randomised, the "
        "comparison is confounded, and no hazard ratio here is the treatment's effect.",
        "Give propensity weights with weights=. If they were randomised, leave out what was "
        "measured afterwards with exclude=.",
        first=True,
    )
    notes.confounding = notes.alerts[:1]


def _contrasts(table: Table, rows: np.ndarray, block: slice) -> Iterator[tuple[np.ndarray, Floats]]:
    """Columns that the arm might follow, with the feature of each: trend, bend, gaps, levels."""
    values, places = table.values[rows, block], np.arange(len(table.features))[block]
    ranked = np.array([each.kind != "categorical" for each in table.features[block]])
    numeric = np.array([each.kind == "numeric" for each in table.features[block]])
    centred, gaps = np.nan_to_num(ranks(values) - 0.5), np.isnan(values)
    yield places[ranked], centred[:, ranked]
    yield places[numeric], centred[:, numeric] ** 2
    yield places[gaps.any(axis=0)], gaps[:, gaps.any(axis=0)].astype(float)
    for j in np.flatnonzero(~ranked):
        levels = np.arange(len(table.features[places[j]].levels))
        yield np.full(len(levels), places[j]), (values[:, [j]] == levels).astype(float)
