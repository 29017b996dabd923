"""The one way from a user's data to a validated table."""

from __future__ import annotations

from copy import copy
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd

from sysurv_widget.core.arrays import Ints, Mask
from sysurv_widget.core.errors import DataError, warn_of
from sysurv_widget.core.phrases import quoted, some
from sysurv_widget.core.table import Table
from sysurv_widget.reading.checked_outcome import (
    beside_y,
    blanks_were_censored,
    odd_time_alerts,
    outcome_or_advice,
)
from sysurv_widget.reading.design_offers import check_table
from sysurv_widget.reading.feature_matrix import (
    Review,
    candidates,
    doubts,
    flag_adjusted_leaks,
    is_leak,
    remember,
)
from sysurv_widget.reading.files.frames import as_frame, name_list, require_names
from sysurv_widget.reading.files.header import repeated_names_note
from sysurv_widget.reading.files.read_table import FILE_NOTES, as_read_before
from sysurv_widget.reading.info import OVERRIDE_ADVICE, DataInfo, Familiar, Notes, Offer, Remark
from sysurv_widget.reading.options import OPTIONS, changed, check_options
from sysurv_widget.reading.outcome.captions import given_labels, take_labels
from sysurv_widget.reading.outcome.read_outcome import (
    check_enough,
    find_outcome,
)
from sysurv_widget.reading.rows.counts import Expansion
from sysurv_widget.reading.values.cells import first_padded, raw_numbers, zero_padded
from sysurv_widget.reading.values.dates import has_time_zone, in_utc
from sysurv_widget.reading.values.events import BLANK, meaning
from sysurv_widget.survival.sampling import count_clusters, effective_size

_MOST_BUTTONS = 3


@dataclass(frozen=True, eq=False)
class Prepared:
    """The validated table, a copy of the frame that it came from, and how it was read.

    ``frame`` has one row per subject, made of the rows that were ``given``, with ``y`` if any.
    ``alerts`` are the sentences of the warning: all of ``info`` but its routine notes.
    ``notices`` are the same for a screen, with buttons in place of advice on arguments.
    """

    table: Table
    frame: pd.DataFrame
    info: DataInfo
    given: pd.DataFrame
    y: Any = None
    alerts: list[str] = field(default_factory=list)
    notices: list[Remark] = field(default_factory=list)
    expansion: Expansion | None = None

    @property
    def n_given_rows(self) -> int:
        return len(self.given)

    def rows_of(self, subjects: Mask) -> tuple[pd.DataFrame, Ints]:
        """A copy of these subjects' rows, and the position of one subject for each.

        A row with a count comes once, with the count of these subjects alone.
        """
        if self.expansion:
            return self.expansion.rows_of(subjects)
        places = np.flatnonzero(subjects)
        return self.frame.iloc[places].copy(), places


def prepare(data: Any, y: Any = None, *, warn: bool = True, **options: Any) -> Prepared:
    """Read and check a user's data, with the options that ``reading.options`` declares.

    With ``warn``, give one ``DataWarning`` if anything was inferred, left out or set aside.
    """
    check_options(options)
    prepared = _prepare(data, y, options)
    if warn:
        warn_of(prepared.alerts, "Check how the data was read (see data_)")
    return prepared


def reread(prepared: Prepared, changes: dict[str, Any]) -> Prepared:
    """The same data under other options, with no warning. A change to None takes one away."""
    info = prepared.info
    again = prepare(prepared.given, prepared.y, warn=False, **changed(info.options, changes))
    return replace(again, info=replace(again.info, labels=info.labels | again.info.labels))


def prepare_again(data: Any, y: Any, saved: DataInfo) -> Prepared:
    """A saved model's data, read as it was then: later columns and later guesses do not matter."""
    data = as_read_before(as_frame(data), saved.notes)
    if saved.read_by_earlier_release:  # Those read every time with a zone in UTC.
        data = _dates_in_utc(data, saved.options)
    options = saved.options | {"settled": True, "blank_censors": blanks_were_censored(saved)}
    data = _without_new_zeros(data, saved)
    prepared = _prepare(data, y, options, saved)
    if prepared.info.features != saved.features:
        prepared = _prepare(data, y, options | {"features": saved.features, "exclude": None}, saved)
    prepared = _with_saved_leaks(prepared, saved, options)
    # A table's attrs are lost on the way through a file.
    info = replace(
        prepared.info,
        labels=saved.labels,
        confounding=saved.confounding,
        time_unit=saved.time_unit,
        read_by_earlier_release=saved.read_by_earlier_release,
    )
    return replace(prepared, info=info)


def _dates_in_utc(frame: pd.DataFrame, options: dict[str, Any]) -> pd.DataFrame:
    named = (
        name for key in ("start", "end", "entry") for name in name_list(frame, options.get(key))
    )
    frame = frame.copy(deep=False)
    for name in named:
        if name in frame.columns and has_time_zone(frame[name]):
            frame[name] = in_utc(frame[name])
    return frame


def _without_new_zeros(frame: pd.DataFrame, saved: DataInfo) -> pd.DataFrame:
    """Earlier releases dropped a file's leading zeros, so their labels have none."""
    levels = saved.familiar.levels if saved.familiar else {}
    unpadded = (k for k, v in levels.items() if all(map(str.isdigit, v)) and not first_padded(v))
    numbers = {
        name: raw_numbers(frame[name])
        for name in unpadded
        if name in frame.columns and frame[name].dtype != "category" and zero_padded(frame[name])
    }
    return frame.assign(**numbers) if numbers else frame


def _with_saved_leaks(prepared: Prepared, saved: DataInfo, options: dict[str, Any]) -> Prepared:
    """A typed rule may use what was a leak then, whatever is made of that column today."""
    wanted = [k for k, why in saved.set_aside.items() if is_leak(why) and k in prepared.frame]
    present = prepared.table.including(wanted).positions
    if all(name in present for name in wanted):
        return prepared
    outcome = find_outcome(prepared.given, prepared.y, options, Notes(), strict=True)
    leaks = Review(outcome, wanted, saved).apart(wanted)[1]
    set_aside = prepared.info.set_aside | {name: saved.set_aside[name] for name in wanted}
    return replace(
        prepared,
        table=replace(prepared.table, leaks=leaks),
        info=replace(prepared.info, set_aside=set_aside),
    )


def _prepare(data: Any, y: Any, options: dict[str, Any], saved: DataInfo | None = None) -> Prepared:
    frame, carried = take_labels(as_frame(data))
    labels = given_labels(frame, options.get("labels"))
    notes = Notes(alerts=list(frame.attrs.get(FILE_NOTES, ())))
    if isinstance(data, pd.DataFrame) and data.columns.has_duplicates:
        notes.alerts.append(repeated_names_note(frame.columns[data.columns.duplicated()]))
    outcome = outcome_or_advice(frame, y, options, notes, strict=True)
    check_enough(outcome)
    given = frame.copy()
    frame = given if outcome.frame is frame else outcome.frame
    notes.alerts += odd_time_alerts(outcome)

    flag_adjusted_leaks(outcome, notes)
    chosen = {
        key: require_names(frame, options[key])
        for key in ("features", "exclude")
        if options.get(key) is not None
    }
    review = Review(outcome, candidates(outcome, **chosen), saved, named="features" in chosen)
    typable = {each.name for each in review.columns if is_leak(each.reason) or each.is_copy}
    leak_columns, leaks = review.apart(() if "features" in chosen else typable)
    used, values = review.select(notes, insist="features" in chosen)
    features = [column.name for column in used]
    if not used:
        reasons = some(f"{quoted(each.name)} ({each.reason})" for each in review.columns)
        raise DataError(
            f"No usable feature is left after setting aside {reasons}. At least one column that "
            "varies between subjects is needed; features= brings back ids and suspected leaks."
        )
    table = Table(tuple(column.feature for column in used), values, outcome.outcome, leaks)
    check_table(outcome, table, review.columns, notes, chosen.get("features", ()))
    set_aside = {c.name: c.reason for c in review.columns if c.name not in table.positions}
    codes = sorted({k if k == BLANK else meaning(k) for k in outcome.censored})
    familiar = remember(used, values, codes)
    if leaks is not None:
        more = remember(leak_columns, leaks.values, codes)
        familiar = Familiar(familiar.levels | more.levels, familiar.oddities | more.oddities, codes)
    subjects = table.outcome.take(table.outcome.usable)

    info = DataInfo(
        n_rows=int(table.outcome.usable.sum()),
        n_events=int(outcome.event.sum()),
        features=features,
        set_aside=set_aside,
        left_out=outcome.left_out,
        notes=notes.routine + notes.alerts,
        options=outcome.options | chosen | ({"labels": labels} if labels else {}),
        time_label=outcome.time_label,
        cause_specific=outcome.cause_specific,
        familiar=familiar,
        time_unit=outcome.time_unit,
        labels=carried | labels,
        arms=outcome.arms,
        doubts=doubts(used),
        confounding=notes.confounding,
        effective_size=None if subjects.weight is None else effective_size(subjects),
        n_clusters=None if subjects.cluster is None else count_clusters(subjects),
    )
    alerts = info.losses() + notes.alerts
    notices = [notes.remarks.get(each) or _remark(each, table, set_aside) for each in alerts]
    if y is not None:
        alerts = [beside_y(each) for each in alerts]
        notices = [_with_offers_for_y(each) for each in notices]
    return Prepared(table, frame, info, given, copy(y), alerts, notices, outcome.expansion)


def _with_offers_for_y(remark: Remark) -> Remark:
    possible = (each for each in remark.offers if all(OPTIONS[key].with_y for key in each.options))
    return replace(remark, offers=tuple(possible))


def _remark(alert: str, table: Table, set_aside: dict[str, str]) -> Remark:
    """An alert that came with no offers. The one on columns set aside gets them here."""
    if not alert.endswith(OVERRIDE_ADVICE):
        return Remark(alert)
    text = alert.removesuffix(OVERRIDE_ADVICE).rstrip()
    apart = table.leaks.positions if table.leaks else {}
    offers = (
        Offer({"features": [*table.positions, name]}, name, text, f"Search {quoted(name)} anyway")
        for name in [name for name in apart if is_leak(set_aside[name])][:_MOST_BUTTONS]
    )
    return Remark(text, tuple(offers))
