"""The rules on an outside cohort, with a count of the looks at it."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from sysurv_widget.core.arrays import Floats, Mask
from sysurv_widget.core.errors import DataError, SysurvError, one_warning, warn_of
from sysurv_widget.core.outcome import Outcome
from sysurv_widget.core.phrases import counted, listed
from sysurv_widget.core.table import Feature, Table
from sysurv_widget.inference import wording
from sysurv_widget.inference.coverage import coverage_alerts
from sysurv_widget.inference.fingerprint import cohort_digest, outcome_digest
from sysurv_widget.inference.record import OutsideCohort, follow_up
from sysurv_widget.inference.searched import check_horizon
from sysurv_widget.inference.shared_subjects import shares_subjects
from sysurv_widget.inference.study import Study
from sysurv_widget.inference.unseen import Look, standing_rules
from sysurv_widget.reading.files.frames import as_frame, column_name, name_list
from sysurv_widget.reading.options import lapsing_with, per_subject_design, usable_with_y
from sysurv_widget.reading.outside_cohort import read_cohort
from sysurv_widget.reading.values.cells import read_labels, read_numbers
from sysurv_widget.rules.rule import Rule, membership

_UNIT_FACTOR = 5  # The nearest usual units, days and weeks, differ by 7.
_OVERLAP_WARNINGS = {
    wording.NOT_UNSEEN: (
        "This cohort repeats subjects that the search saw, so its figures are optimistic too "
        "and get no p-value. Evaluate on other subjects, or fit with holdout= and reveal()."
    ),
    wording.IN_HOLDOUT: (
        "This cohort repeats subjects of the holdout, so it is no further evidence and gets no "
        "p-value. Use reveal() for those, and evaluate on other subjects."
    ),
}


@one_warning()
def look_at_cohort(
    study: Study, data: Any, y: Any, horizon: float | None, options: dict[str, Any]
) -> tuple[Outcome, pd.DataFrame]:
    """Test the rules on a cohort and record the look. Gives its usable outcomes and rows."""
    check_horizon(horizon)
    frame, whole, reading = _read(study, data, y, options)
    usable = whole.usable
    rules = [group.rule for group in study.subgroups]
    selected = membership(rules, frame, study.info)[usable]
    frame, outcome = frame[usable], whole.take(usable)
    time, event = outcome.time, outcome.event

    # This may refuse, so it comes before any warning that tells something of the outcomes.
    overlap = _overlap(study, frame, outcome)
    if overlap:
        _warn(_OVERLAP_WARNINGS[overlap])
    warn_of(list(coverage_alerts(study, rules, selected)))
    _warn_of_unusable(whole)
    if not event.any():
        _warn("This cohort has no events. If it codes them differently, pass event_value=.")
    if doubt := _unit_doubt(study, time):
        _warn(f"{doubt} Convert them, or medians and restricted means cannot be compared.")
    if not study.subgroups:  # Nothing is shown, so this is no look.
        return outcome, frame

    record, digest = study.record, cohort_digest(time)
    new = OutsideCohort(
        len(record.cohorts) + 1, digest, len(time), 0, standing_rules(study), {}, ""
    )
    before = next((each for each in record.cohorts if each.digest == digest), new)
    # What was found with the data at hand still holds without it, or with fewer columns.
    known = [each.caveat for each in before.results.values() if each.caveat in _OVERLAP_WARNINGS]
    checked = study.data is not None or any(each.checked for each in before.results.values())
    adjusted_for = tuple(name_list(frame, reading.get("adjust_for")))
    caveat = overlap or "".join(known[:1])
    table = _table(frame, [] if outcome.arm is None else study.info.features, outcome)
    look = Look(table, before.committed, wording.AFTER_LOOK, adjusted_for, caveat)
    results = look.at(study, frame, selected, before.results, horizon, checked=checked)
    cohort = OutsideCohort(
        before.number, digest, len(time), before.n_looks + 1, before.committed, results, doubt
    )
    record.cohorts = (*(each for each in record.cohorts if each is not before), cohort)
    return outcome, frame


def read_outside(study: Study, data: Any, y: Any) -> tuple[pd.DataFrame, Outcome]:
    """Any subjects and their outcome, for a figure that is no look. Sealed ones are refused."""
    frame, whole, _ = _read(study, data, y, {})
    if study.record.holdout_share and not study.n_reveals:
        _overlap(study, frame[whole.usable], whole.take(whole.usable))
    _warn_of_unusable(whole)
    return frame, whole


def _read(
    study: Study, data: Any, y: Any, options: dict[str, Any]
) -> tuple[pd.DataFrame, Outcome, dict[str, Any]]:
    """A row for each subject, their outcome, and the options with which it was read."""
    frame = named_frame(study, data)
    reading = _outcome_options(study, y, options)
    _check_design(study, frame, y, options, reading)
    frame, whole = read_cohort(frame, y, study.info, **reading)
    if "competing" in study.info.options and whole.competing is None:
        whole = replace(whole, competing=np.zeros(len(whole), dtype=bool))
    if not whole.usable.any():
        raise DataError("No row of this cohort has a usable time and event. Check those columns.")
    return frame, whole, reading


def _warn_of_unusable(outcome: Outcome) -> None:
    if n_rows := int(np.sum(~outcome.usable)):
        _warn(f"Left out {counted(n_rows, 'row')} with no usable outcome.")


@one_warning()
def new_members(study: Study, rules: Sequence[Rule], data: Any) -> Mask:
    """New rows by rules, with one warning for all that is unlike the fit."""
    selected = membership(rules, named_frame(study, data), study.info)
    if not study.info.options.keys() & {"counts", "subject", "where", "landmark"}:
        warn_of(list(coverage_alerts(study, rules, selected)))  # These rows are like the fit's.
    return selected


def named_frame(study: Study, data: Any) -> pd.DataFrame:
    """New data as a frame. An array has the fit's features, or all of its columns, in order."""
    frame = as_frame(data)
    if not _is_bare(data):
        return frame
    if frame.shape[1] == len(study.columns):
        return frame.set_axis(study.columns, axis=1)
    if frame.shape[1] == study.outline.n_columns:
        if study.data:
            return frame.set_axis(study.data.prepared.frame.columns, axis=1)
        if {*study.columns, study.info.options.get("event")} <= set(frame):  # Fitted on an array.
            return frame
    raise SysurvError(
        f"X has {frame.shape[1]} features, but Sysurv is expecting {len(study.columns)} features "
        f"as input. Give an array just the columns {listed(study.columns)}, or pass a DataFrame."
    )


def _is_bare(data: Any) -> bool:
    if isinstance(data, list | tuple):
        return len(data) > 0 and not isinstance(data[0], dict)
    return len(getattr(data, "shape", ())) == 2 and not hasattr(data, "columns")


def _table(frame: pd.DataFrame, names: list[str], outcome: Outcome) -> Table:
    """Those of the features that the cohort has. If no rule uses one, it may hold anything."""
    features, columns = [], []
    for name in filter(frame.columns.__contains__, names):
        feature, values = Feature(name), np.full(len(frame), np.nan)
        with suppress(DataError):
            values = read_numbers(frame[name])
        if not np.isfinite(values).any():
            labels = read_labels(frame[name])
            feature = Feature(name, "categorical", tuple(labels.categories))
            values = np.where(labels.isna(), np.nan, labels.codes)
        features.append(feature)
        columns.append(np.where(np.isfinite(values), values, np.nan))
    return Table(tuple(features), np.reshape(columns, (-1, len(frame))).T, outcome)


def _overlap(study: Study, frame: pd.DataFrame, outcome: Outcome) -> str:
    """Why the cohort is not unseen, if so. Without data, only whole parts are recognised."""
    stored, digest = study.fingerprint(), outcome_digest(outcome.time, outcome.event)
    held_out = study.outline.n_searched < study.info.n_rows
    searched = digest in (stored.outcomes, stored.searched_outcomes)
    sealed = held_out and digest in (stored.outcomes, stored.sealed_outcomes)
    if data := study.data:
        cohort = frame, outcome, {name for g in study.subgroups for name in g.rule.features}
        searched = searched or shares_subjects(data.table, *cohort, tolerated=2)
        if held_out and not sealed:
            sealed = shares_subjects(data.prepared.table.take(data.sealed), *cohort)
    if sealed and study.n_reveals == 0:
        raise SysurvError(
            "This cohort holds subjects of the sealed holdout, whose outcomes only reveal() may "
            "show. Call reveal() once your subgroups are final, or evaluate on other subjects."
        )
    return wording.NOT_UNSEEN if searched else wording.IN_HOLDOUT if sealed else ""


def _unit_doubt(study: Study, time: Floats) -> str:
    ours, theirs = study.outline.follow_up, follow_up(time)
    if min(ours, theirs) * _UNIT_FACTOR >= max(ours, theirs):
        return ""
    return (
        f"This cohort's times may be in another unit: 90% are within {theirs:g}, and 90% of the "
        f"searched ones within {ours:g}."
    )


def _outcome_options(study: Study, y: Any, given: dict[str, Any]) -> dict[str, Any]:
    """The caller's options, and those of ``fit`` that describe the same columns."""
    fitted = study.info.options
    replaced = {"exclude"}
    if given.keys() & {"time", "start", "end"}:
        replaced |= {"start", "end", "cutoff"} if "time" in given else {"time"}
    for key in filter(lapsing_with, given):
        if (column_name(given[key]) if key == "event" else given[key]) != fitted.get(key):
            replaced.update(lapsing_with(key))
    if y is not None and _explains_itself(study, y):
        replaced |= fitted.keys() - set(usable_with_y())
    return {name: value for name, value in fitted.items() if name not in replaced} | given


def _explains_itself(study: Study, y: Any) -> bool:
    source, name = as_frame(y), study.info.options.get("event")
    if name not in source:
        return True
    # In scikit-survival's form True is the event, even if a column had the field's name.
    structured = isinstance(y, np.ndarray) and source[name].dtype.kind == "b"
    return structured and not study.outline.outcome_apart


def _check_design(
    study: Study, frame: pd.DataFrame, y: Any, given: dict[str, Any], reading: dict[str, Any]
) -> None:
    """The cohort must answer the fit's question, and leaves out a part of it only when told to."""
    fitted = study.info.options
    for key in ("treatment", "competing"):
        if key not in fitted and given.get(key) not in (None, []):
            raise SysurvError(
                f"These subgroups were found without {key}=, so it would ask another question of "
                f"the cohort. Leave it out, or fit with {key}= and add() these rules."
            )
    if "treatment" in fitted and reading.get("treatment") is None:
        raise SysurvError("These subgroups compare arms. Name the cohort's arms with treatment=.")
    if "competing" in fitted and "competing" not in reading:
        raise SysurvError(
            "These subgroups are about cumulative incidence. Name this cohort's competing codes "
            "with competing=, or pass competing=[] if it has none."
        )
    columns = {*frame.columns, *([] if y is None else as_frame(y).columns)}
    for key in per_subject_design():
        carried = [] if key in given else name_list(frame, fitted.get(key))
        if absent := [name for name in carried if name not in columns]:
            without = "" if key == "treatment" else f", or pass {key}=None to do without"
            raise DataError(
                f"The fit had {key}={listed(absent)}, which this cohort lacks. Name its own "
                f"column with {key}={without}."
            )
    if fitted.get("adjust_for") and not name_list(frame, reading.get("adjust_for")):
        _warn("This cohort's ratios and tests are not adjusted, though the searched ones are.")


def _warn(message: str) -> None:
    warn_of([message])
