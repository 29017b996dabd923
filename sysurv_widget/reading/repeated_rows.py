"""Subjects who appear more than once, where no id of a known name says so."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from sysurv_widget.core.arrays import Floats, Ints, Mask
from sysurv_widget.core.phrases import counted, quoted
from sysurv_widget.core.table import Table
from sysurv_widget.reading.cells import distinct_cells
from sysurv_widget.reading.profile import blocks

Hashes = NDArray[np.uint64]

_LEAST_REPEATS = 5
_MOST_ROWS_PER_ID = 20
_SAMPLE = 1000
_EDGE = 50  # ids stand at either end of a wide table
_WHY = "One row per subject is needed: repeats make chance findings look significant."


class RepeatedRows(NamedTuple):
    """What to tell the user, and the column that seems to identify the subjects, if any."""

    note: str
    column: str | None = None


def find_repeats(
    frame: pd.DataFrame, table: Table, outcome_columns: list[str]
) -> RepeatedRows | None:
    """Evidence that rows repeat subjects, beyond what coarse data gives by chance."""
    usable = table.outcome.usable
    outcomes = (2 * pd.factorize(table.outcome.time)[0] + table.outcome.event)[usable]
    shares = np.bincount(outcomes) / len(outcomes)
    if len(outcomes) - np.count_nonzero(shares) < _LEAST_REPEATS:
        return None
    rows = np.flatnonzero(usable)
    for name, codes in _many_valued(frame, outcome_columns, usable):
        later, first = _pairs(codes)
        if len(later) < _LEAST_REPEATS:
            continue
        same = outcomes[later] == outcomes[first]
        beyond_chance = same.sum() * -math.log(shares @ shares) > 15
        if same.mean() > 0.9 and beyond_chance and _alike(table, name, rows[later], rows[first]):
            return RepeatedRows(
                f"{quoted(name)} looks like a subject id that repeats: in "
                f"{counted(int(same.sum()), 'row')}, it has the same value, time and event as in "
                f"an earlier row. {_WHY} If so, keep one with df.drop_duplicates({name!r}).",
                name,
            )
    return _copied_rows(_row_hashes(table.values)[usable], outcomes)


def _many_valued(
    frame: pd.DataFrame, outcome_columns: list[str], usable: Mask
) -> Iterator[tuple[str, Ints]]:
    """The columns that could be ids, with a code per usable row."""
    every = frame.columns.tolist()
    for name in dict.fromkeys(every[:_EDGE] + every[-_EDGE:]):
        if name in outcome_columns or frame[name].dtype.kind in "bmM":
            continue
        sample = frame[name].iloc[:: len(frame) // _SAMPLE + 1]
        cells = distinct_cells(sample)[1]
        fractional = any(isinstance(cell, float) and not cell.is_integer() for cell in cells)
        if fractional or len(cells) < max(10, len(sample) / _MOST_ROWS_PER_ID):
            continue
        codes, cells = distinct_cells(frame[name])
        if len(frame) / _MOST_ROWS_PER_ID <= len(cells) < len(frame):
            yield name, codes[usable].astype(np.intp)


def _pairs(codes: Ints) -> tuple[Ints, Ints]:
    """The rows whose code has occurred before, and for each the row where it first did."""
    rows = np.flatnonzero(codes >= 0)
    first = np.full(codes.max() + 1, len(codes))
    np.minimum.at(first, codes[rows], rows)
    later = rows[first[codes[rows]] != rows]
    return later, first[codes[later]]


def _alike(table: Table, name: str, later: Ints, first: Ints) -> bool:
    """Whether the pairs share features too, which those of a mere copy of the time do not."""
    others = np.flatnonzero([feature.name != name for feature in table.features[:_SAMPLE]])
    step = len(later) // _SAMPLE + 1
    ones, twins = (table.values[np.ix_(rows[::step], others)] for rows in (later, first))

    def agreement(partners: Floats) -> Floats:
        return np.asarray(((ones == partners) | np.isnan(ones) & np.isnan(partners)).mean(axis=0))

    telling = agreement(np.random.default_rng(0).permutation(twins)) < 0.8
    return bool(telling.any() and (agreement(twins)[telling] > 0.9).mean() >= 0.5)


def _copied_rows(features: Hashes, outcomes: Ints) -> RepeatedRows | None:
    """Shuffling the outcomes shows how many rows are equal only because the data is coarse."""

    def census(codes: Ints) -> tuple[int, int]:
        counts = np.unique(features + codes.astype(np.uint64), return_counts=True)[1]
        return len(codes) - len(counts), int((counts == 1).sum())

    copies, singles = census(outcomes)
    if copies < max(_LEAST_REPEATS, 0.02 * len(outcomes)):
        return None
    expected, expected_singles = census(np.random.default_rng(0).permutation(outcomes))
    # Features that predict the outcome make equal rows commoner too, hence the wide margins.
    if copies < 4 * expected + _LEAST_REPEATS and expected_singles < 10 * singles + 20:
        return None
    return RepeatedRows(
        f"{counted(copies, 'row')} repeat an earlier row in time, event and every feature, where "
        f"chance would give about {expected:,}. {_WHY} If they are the same subjects, keep one "
        "row of each with df.drop_duplicates()."
    )


def _row_hashes(values: Floats) -> Hashes:
    odd = np.frombuffer(np.random.default_rng(0).bytes(8 * values.shape[1]), dtype=np.uint64) | 1
    hashes = np.zeros(len(values), dtype=np.uint64)
    for block in blocks(*values.shape):
        bits = values[:, block].view(np.uint64)
        # Whole numbers differ only in their high bits, which a product alone would push out.
        mixed = (bits ^ (bits >> 32)) * odd[block]
        hashes += (mixed ^ (mixed >> 29)).sum(axis=1, dtype=np.uint64)
    return hashes
