"""The rules on an outside cohort, with a count of the looks at it."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from sysurv_widget.arrays import Floats, Mask
from sysurv_widget.data.alerts import one_warning, warn_of
from sysurv_widget.data.frames import as_frame, column_name
from sysurv_widget.data.phrases import counted
from sysurv_widget.data.prepare import read_outcome
from sysurv_widget.errors import DataError, SysurvError
from sysurv_widget.stats import wording
from sysurv_widget.stats.fingerprint import cohort_digest, fingerprint, outcome_digest
from sysurv_widget.stats.outline import follow_up, outline
from sysurv_widget.stats.recognition import repeats
from sysurv_widget.stats.record import Cohort, Record
from sysurv_widget.stats.summary import check_horizon
from sysurv_widget.stats.unseen import Look, side_by_side, standing_rules

if TYPE_CHECKING:
    from sysurv_widget.learner.estimator import Sysurv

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
def evaluate(
    model: Sysurv, data: Any, y: Any, horizon: float | None, outcome: dict[str, Any]
) -> pd.DataFrame:
    """See ``Sysurv.evaluate``."""
    check_horizon(horizon)
    frame = as_frame(data)
    time, event = read_outcome(frame, y, model.data_, **_outcome_options(model, y, outcome))
    usable = ~np.isnan(time)
    if not usable.any():
        raise DataError("No row of this cohort has a usable time and event. Check those columns.")
    bare = isinstance(data, np.ndarray) and data.ndim == 2
    selected = np.asarray(model.transform(data if bare else frame), bool)[usable]
    if bare and frame.shape[1] == len(model.feature_names_in_):
        frame = frame.set_axis(model.feature_names_in_, axis=1)
    frame, time, event = frame[usable], time[usable], event[usable]

    # This may refuse, so it comes before any warning that tells something of the outcomes.
    overlap = _overlap(model, frame, time, event)
    if overlap:
        _warn(_OVERLAP_WARNINGS[overlap])
    if not usable.all():
        _warn(f"Left out {counted(int(np.sum(~usable)), 'row')} with no usable outcome.")
    if not event.any():
        _warn("This cohort has no events. If it codes them differently, pass event_value=.")
    if doubt := _unit_doubt(model, time):
        _warn(f"{doubt} Convert them, or medians and restricted means cannot be compared.")
    if not model.subgroups_:  # Nothing is shown, so this is no look.
        return side_by_side(model, {})

    record, digest = model._record, cohort_digest(time)
    new = Cohort(len(record.cohorts) + 1, digest, len(time), 0, standing_rules(model), {}, "")
    before = next((each for each in record.cohorts if each.digest == digest), new)
    # What was found with the data at hand still holds without it, or with fewer columns.
    known = [each.caveat for each in before.results.values() if each.caveat in _OVERLAP_WARNINGS]
    checked = model._prepared is not None or any(each.checked for each in before.results.values())
    look = Look(time, event, before.committed, wording.AFTER_LOOK, overlap or "".join(known[:1]))
    results = look.at(model, frame, selected, before.results, horizon, checked=checked)
    cohort = Cohort(
        before.number, digest, len(time), before.n_looks + 1, before.committed, results, doubt
    )
    record.cohorts = (*(each for each in record.cohorts if each is not before), cohort)
    return side_by_side(model, results, looks_so_far(record))


def looks_so_far(record: Record) -> str:
    """How many cohorts and looks there were, and which the figures are from."""
    last, n_looks = record.cohorts[-1], sum(each.n_looks for each in record.cohorts)
    return (
        f"{counted(len(record.cohorts), 'outside cohort')} evaluated, in "
        f"{counted(n_looks, 'look')}. Shown is the last: look {last.n_looks} at cohort "
        f"{last.number}, of {counted(last.size, 'subject')}. {last.doubt}"
    ).rstrip()


def _overlap(model: Sysurv, frame: pd.DataFrame, time: Floats, event: Mask) -> str:
    """Why the cohort is not unseen, if so. Without data, only whole parts are recognised."""
    prepared, digest = model._prepared, outcome_digest(time, event)
    held_out = outline(model).n_searched < model.data_.n_rows
    if prepared is None:
        stored = model._record.fingerprint
        assert stored is not None
    else:
        stored = fingerprint(prepared.table, model._searched_rows)
    searched = digest in (stored.outcomes, stored.searched_outcomes)
    sealed = held_out and digest in (stored.outcomes, stored.sealed_outcomes)
    if prepared is not None:
        cohort = frame, time, event, {name for g in model.subgroups_ for name in g.rule.features}
        searched = searched or repeats(model._searched, *cohort, tolerated=2)
        sealed = sealed or (held_out and repeats(prepared.table.take(model._sealed_rows), *cohort))
    if sealed and model.n_reveals_ == 0:
        raise SysurvError(
            "This cohort holds subjects of the sealed holdout, whose outcomes only reveal() may "
            "show. Call reveal() once your subgroups are final, or evaluate on other subjects."
        )
    return wording.NOT_UNSEEN if searched else wording.IN_HOLDOUT if sealed else ""


def _unit_doubt(model: Sysurv, time: Floats) -> str:
    ours, theirs = outline(model).follow_up, follow_up(time)
    if min(ours, theirs) * _UNIT_FACTOR >= max(ours, theirs):
        return ""
    return (
        f"This cohort's times may be in another unit: 90% are within {theirs:g}, and 90% of the "
        f"searched ones within {ours:g}."
    )


def _outcome_options(model: Sysurv, y: Any, given: dict[str, Any]) -> dict[str, Any]:
    """The caller's options, and those of ``fit`` that describe the same columns."""
    fitted = model.data_.options
    if y is not None:
        source, name = as_frame(y), fitted.get("event")
        if name not in source:
            return given
        # In scikit-survival's form True is the event, even if a column had the field's name.
        structured = isinstance(y, np.ndarray) and source[name].dtype.kind == "b"
        if structured and not outline(model).outcome_apart:
            return given
    replaced = {"exclude"}
    if given.keys() & {"time", "start", "end"}:
        replaced |= {"start", "end"} if "time" in given else {"time"}
    if any(given[key] != fitted.get(key) for key in given.keys() & {"start", "end"}):
        replaced.add("dayfirst")
    if "event" in given and column_name(given["event"]) != fitted.get("event"):
        replaced.add("event_value")
    return {name: value for name, value in fitted.items() if name not in replaced} | given


def _warn(message: str) -> None:
    warn_of([message])
