"""What kind of feature one column makes, or why it makes none."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from sysurv_widget.core.arrays import Floats, Mask
from sysurv_widget.core.errors import DataError
from sysurv_widget.core.phrases import listed, quoted
from sysurv_widget.core.table import Feature, Kind
from sysurv_widget.reading.features.new_data import spelling_oddities
from sysurv_widget.reading.features.profile import Profile
from sysurv_widget.reading.info import Notes
from sysurv_widget.reading.limits import MAX_LEVELS, MOST_CODES
from sysurv_widget.reading.values import names
from sysurv_widget.reading.values.cells import (
    distinct_cells,
    is_number,
    is_unknown,
    label_counts,
    raw_numbers,
    read_labels,
    unboxed,
)
from sysurv_widget.reading.values.dates import holds_dates, read_whole_days
from sysurv_widget.reading.values.spelling import Spellings

IDENTIFIER = "an identifier"
_SAMPLE = 1000
_ROWS_PER_LEVEL = 10


@dataclass
class Column:
    """A column under review.

    ``reason`` says why it is set aside, and ``fix`` is given when not even ``features=`` can
    bring it back. ``flag`` is a doubt that is too weak to set it aside. ``as_saved`` marks a
    feature of a saved model, of which nothing may be guessed that was not guessed then.
    """

    name: str
    kind: Kind = "numeric"
    levels: tuple[str, ...] = ()
    dates: bool = False
    reason: str = ""
    fix: str = ""
    flag: str = ""
    uninformative: bool = False
    many_labels: bool = False
    is_number: bool = False
    is_copy: bool = False
    as_saved: bool = False
    may_be_flag: bool = True
    notes: list[str] = field(default_factory=list)
    oddities: set[str] = field(default_factory=set)

    @property
    def usable(self) -> bool:
        """Whether ``features=`` can make a feature of it."""
        return not (self.fix or self.uninformative)

    @property
    def feature(self) -> Feature:
        """The feature that it makes."""
        return Feature(self.name, self.kind, self.levels, self.dates)


def read_cells(column: Column, cells: pd.Series) -> Floats | float:
    """Settle the kind of a column whose dtype leaves it open, and return its values.

    Most dates in a table tell what happened after time 0, so they are read only on request.
    """
    cells = unboxed(cells)
    if cells.dtype.kind in "iufm":
        return raw_numbers(cells)
    if holds_dates(cells):
        column.dates, column.reason = True, "dates"
        return np.nan
    distinct = distinct_cells(cells)[1]
    if (
        len(distinct) > _SAMPLE
        and _are_too_many(len(distinct), int(cells.count()))
        and not _mostly_numbers(distinct[:: len(distinct) // _SAMPLE])
    ):
        return _too_many(column, distinct, int(cells.count()))

    labels = read_labels(cells)
    counts = label_counts(labels)
    spellings = Spellings(counts)
    if set(counts) == {"False", "True"}:
        column.kind, column.levels = "boolean", ("False", "True")
        return raw_numbers(cells)
    declared = _declared_categories(cells, counts) and not column.is_number
    if (spellings.is_numeric or column.is_number) and not declared:
        if conflict := spellings.conflict():
            return _refuse(column, conflict, "Write all its numbers in one way")
        column.may_be_flag = set(counts) <= {"0", "1"}
        column.notes += filter(None, [spellings.note(column.name)])
        column.oddities = spelling_oddities(spellings.unusual())
        return raw_numbers(cells)
    present = sum(counts.values())
    if _are_too_many(len(counts), present):
        return _too_many(column, list(counts), present)
    if spellings.many_numbers and spellings.words() and not labels.ordered:
        column.notes.append(
            f"Read {quoted(column.name)} as {len(counts)} categories, not as numbers, because of "
            f"{spellings.words()}."
        )
    if not labels.ordered:
        column.reason = _unlike_categories(column.name, list(counts), present)
    return use_labels(column, labels)


def read_missing(cells: pd.Series) -> Mask:
    """The cells that a fit would take for missing.

    This needs the whole column: "Unknown" is missing among numbers, and a category among words.
    """
    column = Column(str(cells.name))
    values = read_cells(column, cells)
    if column.fix or column.dates:
        return np.asarray(read_labels(cells).codes < 0)
    if column.levels and all(map(is_unknown, column.levels)):
        return np.ones(len(cells), dtype=bool)
    return np.asarray(~np.isfinite(values))


def use_labels(column: Column, labels: pd.Categorical) -> Floats:
    """Make a column one of categories, and return its values."""
    column.kind = "ordered" if labels.ordered else "categorical"
    column.levels = tuple(labels.categories)
    alike = defaultdict(list)
    for level in column.levels:
        alike["".join(level.casefold().split()).rstrip(".")].append(level)
    if twins := [level for levels in alike.values() if len(levels) > 1 for level in levels]:
        column.notes.append(
            f"In {quoted(column.name)}, {listed(twins)} look alike but count as "
            "different categories."
        )
    return np.where(labels.codes < 0, np.nan, labels.codes)


def read_dates(column: Column, cells: pd.Series, dayfirst: bool | None) -> Floats:
    """The days in a column of dates that ``features=`` names."""
    column.reason, notes = "", Notes()
    try:
        days = read_whole_days(cells, dayfirst, notes)
    except DataError as error:
        raise DataError(f"{quoted(column.name)} cannot be a feature. {error}") from None
    column.notes += notes.alerts
    return days


def read_codes(column: Column, cells: pd.Series, values: Floats) -> Floats:
    """Ids that ``features=`` names are categories if they repeat, as those of sites do."""
    labels = read_labels(cells.where(~np.isnan(values)))
    if len(labels.categories) > min(MAX_LEVELS, np.count_nonzero(labels.codes >= 0) / 2):
        return values
    column.reason = ""
    column.notes.append(f"Read {quoted(column.name)} as {len(labels.categories):,} categories.")
    return use_labels(column, labels)


def is_numeric_id(name: str, profile: Profile, j: int) -> bool:
    """Whether a column of whole numbers only numbers the rows, by its name or by its values."""
    present, distinct = profile.present[j], profile.distinct[j]
    spoken = names.words(name)
    if any(
        each.search(spoken) for each in (names.SUBJECT_ID, names.ANY_ID, names.ENROLMENT_NUMBER)
    ):
        return bool(distinct > min(present / 2, MOST_CODES))
    if distinct < present:
        return False
    if names.SERIAL.search(spoken) or names.SUBJECT_NOUN.search(spoken):
        return True
    # So densely packed, any measurement would have ties.
    return bool(present >= 30 and profile.high[j] < profile.low[j] + 1.25 * present)


def _declared_categories(cells: pd.Series, counts: dict[str, int]) -> bool:
    """Whether numbers are codes: the category dtype is how a user says so."""
    if not isinstance(cells.dtype, pd.CategoricalDtype):
        return False
    if set(counts) == {"0", "1"} or _are_too_many(len(counts), sum(counts.values())):
        return False
    whole = all(label.lstrip("-").isdigit() or is_unknown(label) for label in counts)
    return bool(cells.dtype.ordered) or whole


def _mostly_numbers(cells: list[object]) -> bool:
    return 2 * sum(map(is_number, cells)) > len(cells)


def _unlike_categories(name: str, distinct: list[object], present: int) -> str:
    if len(distinct) <= max(present / 2, 5):
        thin = len(distinct) * _ROWS_PER_LEVEL > present
        may_be_subjects = thin or names.SUBJECT_ID.search(names.words(name))
        if not (may_be_subjects and MOST_CODES < len(distinct) <= MAX_LEVELS):
            return ""
    spaces = np.mean([str(cell).count(" ") for cell in distinct[:_SAMPLE]])
    if spaces >= 1.5 and not names.ANY_ID.search(names.words(name)):
        return "free text"
    if len(distinct) >= 0.95 * present:
        return IDENTIFIER
    return f"{len(distinct):,} different values in {present:,} rows, like an identifier"


def _are_too_many(n_levels: int, present: int) -> bool:
    return n_levels > min(MAX_LEVELS, max(MOST_CODES, present / 2))


def _too_many(column: Column, distinct: list[object], present: int) -> float:
    reason = _unlike_categories(column.name, distinct, present) or (
        f"{len(distinct):,} categories, over the limit of {MAX_LEVELS:,}"
    )
    column.many_labels = True
    most = min(MAX_LEVELS, max(MOST_CODES, present // 2))
    return _refuse(column, reason, f"Group its values into at most {most:,} categories")


def _refuse(column: Column, reason: str, fix: str) -> float:
    column.reason, column.fix = reason, fix
    return np.nan
