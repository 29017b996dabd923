"""The columns of ``adjust_for``: categories make strata, and numbers make covariates."""

from __future__ import annotations

import numpy as np
import pandas as pd

from sysurv_widget.core.arrays import Floats, Ints, Mask
from sysurv_widget.core.errors import DataError
from sysurv_widget.core.phrases import counted, listed, quoted
from sysurv_widget.reading.features.column_kinds import Column, read_cells
from sysurv_widget.reading.features.profile import odd_value_notes, profile_columns
from sysurv_widget.reading.info import Notes
from sysurv_widget.reading.values import names
from sysurv_widget.reading.values.cells import read_labels

_THIN = 10


def read_adjustment(
    frame: pd.DataFrame, wanted: list[str], usable: Mask, notes: Notes, *, strict: bool
) -> tuple[Ints | None, Floats | None]:
    """Each row's stratum and covariates. A missing category is a level of its own."""
    categories, numbers = {}, {}
    for name in wanted:
        values, is_category = _read(frame[name], notes)
        if len(pd.unique(values[usable])) < 2:
            notes.alerts.append(f"Adjusting for {quoted(name)} changes nothing: it does not vary.")
        elif is_category:
            categories[name] = values
        else:
            numbers[name] = values
    stratum = covariates = None
    if categories:
        stratum = np.zeros(len(frame), dtype=np.intp)
        for values in categories.values():
            levels = pd.factorize(values, sort=True, use_na_sentinel=False)[0]
            stratum = pd.factorize(stratum * (levels.max() + 1) + levels, sort=True)[0]
        _check_strata(list(categories), stratum[usable], notes, strict)
    if numbers:
        covariates = np.column_stack(list(numbers.values()))
        profile = profile_columns(covariates, usable)
        notes.alerts += odd_value_notes(list(numbers), profile, np.ones(len(numbers), dtype=bool))
        notes.routine.append(f"Adjusted for {listed(numbers)} as numbers.")
    return stratum, covariates


def _read(cells: pd.Series, notes: Notes) -> tuple[Floats, bool]:
    column = Column(str(cells.name))
    values = read_cells(column, cells)
    if column.dates:
        column.fix = "Turn them into numbers, such as a year or an age"
    if column.fix and not column.many_labels:
        raise DataError(
            f"{quoted(column.name)} cannot be adjusted for ({column.reason}). {column.fix}."
        )
    notes.alerts += column.notes
    if column.many_labels:
        return read_labels(cells).codes.astype(float), True
    values = np.where(np.isfinite(values), values, np.nan)
    known, spoken = values[~np.isnan(values)], names.words(column.name)
    codes = (names.ANY_ID.search(spoken) or names.GROUP.fullmatch(spoken)) and (
        known % 1 == 0
    ).all()
    return values, bool(column.levels or codes or len(pd.unique(known)) <= 2)


def _check_strata(columns: list[str], stratum: Ints, notes: Notes, strict: bool) -> None:
    """Subjects are compared only within a stratum, so a small one says next to nothing."""
    counts = np.bincount(stratum)
    sizes = counts[stratum]
    made = f"Adjusting for {listed(columns)} makes {np.count_nonzero(counts):,} strata"
    fix = "Adjust for fewer columns, or join rare categories."
    if strict and np.mean(sizes == 1) > 0.5:
        raise DataError(f"{made}, and most subjects have nobody to be compared with. {fix}")
    if np.mean(sizes < _THIN) > 0.2:
        thin = counted(int((sizes < _THIN).sum()), "subject")
        notes.alerts.append(
            f"{made}. Those of fewer than {_THIN} hold {thin}, who add little evidence. {fix}"
        )
    else:
        notes.routine.append(f"{made}.")
