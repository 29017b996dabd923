"""Review a frame's columns, and gather those that rules may use into one matrix."""

from __future__ import annotations

from collections.abc import Container
from dataclasses import replace

import numpy as np
import pandas as pd

from sysurv_widget.core.arrays import Floats, Mask
from sysurv_widget.core.errors import DataError
from sysurv_widget.core.phrases import counted, listed, quoted, some
from sysurv_widget.core.table import Table
from sysurv_widget.reading.checks.leaks import LEAK, LIKE_ENTRY, mark_arm_copies, mark_leaks
from sysurv_widget.reading.features.column_kinds import (
    IDENTIFIER,
    Column,
    is_numeric_id,
    read_cells,
    read_codes,
    read_dates,
    use_labels,
)
from sysurv_widget.reading.features.copies import mark_copies
from sysurv_widget.reading.features.months_and_codes import (
    CODES,
    MONTHS,
    order_months,
    settle_padded,
)
from sysurv_widget.reading.features.new_data import (
    INFINITY,
    SIGNED_CODES,
    code_oddity,
    in_reach,
    split_codes,
)
from sysurv_widget.reading.features.profile import Profile, blocks, odd_value_notes, profile_columns
from sysurv_widget.reading.files.frames import name_list
from sysurv_widget.reading.info import DataInfo, Familiar, Notes, Offer
from sysurv_widget.reading.outcome.read_outcome import OutcomeReading
from sysurv_widget.reading.rows.merging import conflict_alert
from sysurv_widget.reading.values import names
from sysurv_widget.reading.values.cells import (
    distinct_cells,
    first_present,
    holds_numbers,
    read_labels,
)
from sysurv_widget.reading.values.dates import holds_dates, rough_days


class Review:
    """The given columns as numbers, each with a verdict. At least one row has an outcome.

    The features of a ``saved`` model are read as they were then. Dates, and ids that may be
    categories, are read only if the user has ``named`` the columns.
    """

    def __init__(
        self,
        outcome: OutcomeReading,
        wanted: list[str],
        saved: DataInfo | None = None,
        *,
        named: bool = False,
    ) -> None:
        frame, self._outcome = outcome.frame, outcome
        self.columns = [Column(name) for name in wanted]
        if saved:
            _recall(self.columns, saved)
        self._values = np.empty((len(frame), len(wanted)), order="F")
        self._infinite = np.zeros(len(wanted), dtype=int)
        self._read(frame)
        for j, column in enumerate(self.columns):
            if named and column.dates:
                dayfirst = outcome.options.get("dayfirst")
                self._values[:, j] = read_dates(column, frame[column.name], dayfirst)
        self._profile = profile_columns(self._values, ~np.isnan(outcome.time))
        for j, column in enumerate(self.columns):
            if self._infinite[j]:
                column.oddities.add(INFINITY)
            if not column.fix and (named or not column.dates):
                self._settle(column, j, self._profile, frame)
            if named and column.reason == IDENTIFIER and _may_be_codes(column):
                self._values[:, j] = read_codes(column, frame[column.name], self._values[:, j])
            if outcome.expansion and _numbers_the_rows(outcome.expansion.given[column.name]):
                column.reason = IDENTIFIER
            if count := outcome.conflicts.get(column.name):
                column.reason = f"it differs between the rows of {counted(count, 'subject')}"
                column.notes.append(conflict_alert(column.name, count))
        if outcome.arms:
            mark_arm_copies(self.columns, self._values, outcome.outcome)
        # Other columns count from the start of follow-up, so they are judged on that clock.
        whole, landmark = outcome.outcome, outcome.options.get("landmark", 0)
        entry = None if whole.entry is None else whole.entry + landmark
        unshifted = replace(whole, time=whole.time + landmark, entry=entry)
        mark_leaks(self.columns, self._values, unshifted)
        mark_copies(self.columns, self._values)
        if named:
            self._flag_late_dates()

    def apart(self, wanted: Container[str]) -> tuple[list[Column], Table | None]:
        """Some columns as a table of their own. Call this before ``select``."""
        places = [j for j, each in enumerate(self.columns) if each.name in wanted and each.usable]
        columns = [self.columns[j] for j in places]
        features = tuple(column.feature for column in columns)
        table = Table(features, self._values[:, places], self._outcome.outcome)
        return columns, table if places else None

    def select(self, notes: Notes, *, insist: bool) -> tuple[list[Column], Floats]:
        """The columns to use and their values. ``insist`` keeps all that can be kept.

        The values are packed in place, so this can be called only once.
        """
        for column in self.columns:
            if insist and column.fix:
                raise DataError(
                    f"{quoted(column.name)} cannot be a feature ({column.reason}). {column.fix}, "
                    "or take it out of features=."
                )
        used = np.array([c.usable if insist else not c.reason for c in self.columns])
        self._report(used, notes)
        positions = np.flatnonzero(used)
        for target, source in enumerate(positions):
            if target != source:
                self._values[:, target] = self._values[:, source]
        return [self.columns[j] for j in positions], self._values[:, : len(positions)]

    def _read(self, frame: pd.DataFrame) -> None:
        positions = frame.columns.get_indexer(pd.Index([column.name for column in self.columns]))
        dtypes = frame.dtypes.to_numpy()[positions]
        plain = np.array([isinstance(dtype, np.dtype) and holds_numbers(dtype) for dtype in dtypes])
        self._plain = plain
        for j, column in enumerate(self.columns):
            if dtypes[j].kind == "b":
                column.kind, column.levels = "boolean", ("False", "True")
            if not plain[j]:
                self._values[:, j] = read_cells(column, frame[column.name])
        for block in blocks(*self._values.shape):
            values = self._values[:, block]
            if plain[block].any():
                numbers = frame.iloc[:, positions[block][plain[block]]]
                values[:, plain[block]] = numbers.to_numpy(dtype=float)
            self._infinite[block] = np.isinf(values).sum(axis=0)
            values[~np.isfinite(values)] = np.nan  # which also quiets R's signalling NaN

    def _settle(self, column: Column, j: int, profile: Profile, frame: pd.DataFrame) -> None:
        if profile.distinct[j] < 2:
            column.reason = "constant" if profile.distinct[j] else "empty"
            column.uninformative = True
        elif column.kind == "numeric" and profile.whole[j] and not column.dates:
            if profile.low[j] == 0 and profile.high[j] == 1:
                self._settle_flag(column, j)
            elif is_numeric_id(column.name, profile, j):
                column.reason = IDENTIFIER
            elif names.ANY_ID.search(names.words(column.name)):
                self._values[:, j] = use_labels(column, read_labels(frame[column.name]))
                column.notes.append(f"Read {quoted(column.name)} as categories, by its name.")
            elif not column.as_saved and not self._plain[j]:
                self._values[:, j] = settle_padded(column, frame[column.name], self._values[:, j])
        elif column.kind == "categorical" and not column.as_saved:
            self._values[:, j] = order_months(column, self._values[:, j])

    def _settle_flag(self, column: Column, j: int) -> None:
        """0 and 1 act like False and True, unless some cell must be read as a number."""
        values = self._values[:, j]  # the rows that are left out need a level too
        only_flags = ((values == 0) | (values == 1) | np.isnan(values)).all()
        if only_flags and column.may_be_flag and not self._infinite[j]:
            column.kind, column.levels = "boolean", ("0", "1")

    def _flag_late_dates(self) -> None:
        """Where follow-up has a date of its own, a later one was not known at time 0."""
        frame, options = self._outcome.frame, self._outcome.options
        dated = [j for j, column in enumerate(self.columns) if column.dates and not column.reason]
        if not dated or not (starts := name_list(frame, options.get("start"))):
            return
        days = (rough_days(frame[name], options.get("dayfirst")) for name in starts)
        time_0 = first_present(days) + options.get("landmark", 0)
        for j in dated:
            if late := np.count_nonzero(self._values[:, j] > np.ceil(time_0)):
                self.columns[j].flag = f"lies after time 0 for {counted(int(late), 'subject')}"

    def _report(self, used: Mask, notes: Notes) -> None:
        kept = [column for column, keep in zip(self.columns, used, strict=True) if keep]
        every = [column.name for column in self.columns]
        for column in kept:
            notes.alerts += column.notes
            if column.reason:
                notes.alerts.append(f"Kept {quoted(column.name)} as asked ({column.reason}).")
            elif column.flag:
                name, finding = column.name, f"{quoted(column.name)} {column.flag}."
                notes.advise(
                    finding,
                    "If it was not known at time 0, leave it out with exclude=.",
                    Offer({"exclude": [name]}, name, finding, f"Leave {quoted(name)} out"),
                )
        if len(infinite := np.flatnonzero(used & (self._infinite > 0))):
            cases = some((f"{self._infinite[j]:,} in {quoted(every[j])}" for j in infinite), 20)
            notes.alerts.append(f"Read infinite values as missing: {cases}.")
        numeric = np.array([each.kind == "numeric" and not each.dates for each in self.columns])
        notes.alerts += odd_value_notes(every, self._profile, used & numeric)
        gaps = np.flatnonzero(used & np.isnan(self._values.min(axis=0)))
        if len(gaps):
            notes.routine.append(
                f"Values are missing in {listed(every[j] for j in gaps)}. Those rows are kept, "
                "and each condition says whether it includes them."
            )


def _may_be_codes(column: Column) -> bool:
    return column.usable and not (column.levels or column.is_number)


def _recall(columns: list[Column], saved: DataInfo) -> None:
    """What a fit read as numbers stays numbers, whatever words stand among them."""
    familiar, features = saved.familiar or Familiar({}, {}, []), set(saved.features)
    for column in columns:
        name = column.name
        guessed = not {MONTHS, CODES}.isdisjoint(familiar.oddities.get(name, ()))
        was_leak = is_leak(saved.set_aside.get(name, ""))
        column.as_saved = (name in features or was_leak) and not guessed
        column.is_number = bool(saved.familiar) and name in features and name not in familiar.levels


def is_leak(reason: str) -> bool:
    """Whether a column was set aside for what it tells of the outcome."""
    return reason.startswith((LEAK, LIKE_ENTRY.partition(";")[0]))


def _numbers_the_rows(cells: pd.Series) -> bool:
    """An id of rows with counts, which no longer looks like one once they are repeated."""
    spoken = names.words(cells.name)
    named = names.ANY_ID.search(spoken) or names.SERIAL.search(spoken)
    return bool(named) and len(distinct_cells(cells)[1]) == len(cells)


def flag_adjusted_leaks(outcome: OutcomeReading, notes: Notes) -> None:
    """Alert to the columns of ``adjust_for`` that would be set aside as leaks."""
    adjusted = outcome.options.get("adjust_for", [])
    wanted = [name for name in adjusted if name not in outcome.columns]
    for each in Review(outcome, wanted).columns if wanted else ():
        if each.reason.startswith(LEAK):
            name, others = each.name, [name for name in adjusted if name != each.name]
            finding = f"{quoted(name)} {each.reason}. Adjusting for it hides real differences."
            action = f"Do not adjust for {quoted(name)}"
            notes.advise(
                finding,
                "Take it out of adjust_for= unless it was known at time 0.",
                Offer({"adjust_for": others or None}, name, finding, action),
            )


def doubts(columns: list[Column]) -> dict[str, str]:
    """A sentence on each of these features that may give the outcome away."""
    found = {}
    for each in columns:
        if each.reason.startswith(LEAK):
            found[each.name] = f"{quoted(each.name)} was kept as asked, but {each.reason}."
        elif each.flag:
            found[each.name] = f"{quoted(each.name)} {each.flag}, and may not be known at time 0."
    return found


def remember(columns: list[Column], values: Floats, event_codes: list[str]) -> Familiar:
    """Of every row, since those without an outcome come back in ``transform`` too."""
    lows, highs = np.fmin.reduce(values).tolist(), np.fmax.reduce(values).tolist()
    ends_in_code = np.isin(lows, SIGNED_CODES) | np.isin(highs, SIGNED_CODES)
    levels, oddities = {}, {}
    for j, column in enumerate(columns):
        if column.levels:
            levels[column.name] = list(column.levels)
            if guessed := column.oddities & {MONTHS, CODES}:
                oddities[column.name] = sorted(guessed)
            continue
        counts, low, high = (
            split_codes(values[:, j]) if ends_in_code[j] else ({}, lows[j], highs[j])
        )
        codes = [code for code in SIGNED_CODES if code in counts or in_reach(code, low, high)]
        if found := [*map(code_oddity, codes), *sorted(column.oddities)]:
            oddities[column.name] = found
    return Familiar(levels, oddities, event_codes)


def candidates(
    outcome: OutcomeReading,
    features: list[str] | None = None,
    exclude: list[str] | None = None,
) -> list[str]:
    """The columns to consider as features."""
    # The date on which follow-up began is known at time 0, and may mark a batch.
    starts = () if features is None else name_list(outcome.frame, outcome.options.get("start"))
    reserved = set(outcome.columns) - {name for name in starts if holds_dates(outcome.frame[name])}
    if clash := [name for name in features or () if name in reserved]:
        nouns = {"treatment": "arm", "subject": "id", "cluster": "cluster", "weights": "weight"}
        nouns |= {"counts": "count", "measured_at": "time of measurement"}
        what = next((nouns[k] for k in nouns if outcome.options.get(k) == clash[0]), "outcome")
        raise DataError(f"The {what} cannot be a feature. Take {listed(clash)} out of features=.")
    barred = {*reserved, *(exclude or ())}
    if features is None:
        barred.update(outcome.options.get("adjust_for", ()))
        where = outcome.options.get("where", {})
        barred.update(name for name, value in where.items() if not isinstance(value, list))
    wanted = outcome.frame.columns.tolist() if features is None else features
    if left := [name for name in wanted if name not in barred]:
        return left
    raise DataError(
        "There is no usable feature. At least one column besides the outcome is needed; "
        "check features= and exclude= too."
    )
