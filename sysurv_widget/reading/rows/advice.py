"""What an id's repeated rows seem to be, and the options that would read them."""

from __future__ import annotations

from contextlib import suppress
from typing import Any

import numpy as np
import pandas as pd

from sysurv_widget.core.arrays import Floats, Ints, Mask
from sysurv_widget.core.errors import DataError
from sysurv_widget.core.phrases import counted, quoted, tallied
from sysurv_widget.reading.files.frames import name_list
from sysurv_widget.reading.info import Notes, Offer
from sysurv_widget.reading.options import per_subject
from sysurv_widget.reading.rows.merging import first_value, number_subjects, read_ids
from sysurv_widget.reading.rows.visits import (
    exit_times,
    landmark_after_first_visits,
    measurement_times,
)
from sysurv_widget.reading.values import names
from sysurv_widget.reading.values.cells import (
    distinct_cells,
    label_counts,
    read_labels,
    read_numbers,
)
from sysurv_widget.reading.values.events import as_typed, read_events

_MOST_KINDS = 30
_NEARLY_ALL = 0.9


def advise_on_repeats(frame: pd.DataFrame, name: str, options: dict[str, Any], notes: Notes) -> str:
    """Sentences on how to read the rows that share a value of ``name``, each also an offer."""
    subjects = number_subjects(read_ids(frame, name))[0]
    differing = [
        column
        for column in subject_columns(frame, options)
        if first_value(frame[column], subjects)[1].any()
    ]
    pieces = _are_pieces(frame, subjects, options)
    apart = differing and not pieces and _telling_column(frame, subjects, differing[0], options)
    visits = None if apart else visits_offer(frame, name, subjects, options, pieces=pieces)
    sentences = []
    if visits:
        notes.add(visits)
        sentences.append(f"{visits.reason} If so, pass {visits.code}.")
    if not differing:
        reason = f"{quoted(name)} repeats, and each subject needs one row."
        notes.offer(name, reason, f"Join the rows of each {quoted(name)}", subject=name)
        verb = "If not, pass" if visits else "Pass"
        sentences.append(f"{verb} subject={name!r} to join each subject's rows.")
    if apart:
        sentences.append(_offer_endpoints(frame, apart, subjects, options, notes))
    if differing and not pieces and options.get("cluster") is None:
        chosen = options.get("subject") is not None
        reason = (
            f"The rows that share {quoted(name)} may be related subjects with an outcome each, "
            "such as a pair of eyes or a matched set."
        )
        changes = ({"subject": None} if chosen else {}) | {"cluster": name}
        notes.offer(name, reason, f"Treat {quoted(name)} as a cluster", **changes)
        sentences.append(
            f"{reason} If so, pass cluster={name!r}{' in place of subject=' * chosen}."
        )
    if differing and not pieces:
        sentences.append("If the rows should agree, correct them, and subject= will join them.")
    return " ".join(sentences)


def subject_columns(frame: pd.DataFrame, options: dict[str, Any]) -> list[str]:
    """The named columns in which a subject's rows must agree."""
    named = (name for role in per_subject() for name in name_list(frame, options.get(role)))
    return [name for name in named if name in frame.columns]


def visits_offer(
    frame: pd.DataFrame, name: str, subjects: Ints, options: dict[str, Any], *, pieces: bool
) -> Offer | None:
    """The options for a row per visit, if a column says when each was.

    If the rows are ``pieces`` of follow-up, the time column itself may.
    """
    if options.get("time") is None and None in (options.get("start"), options.get("end")):
        return None
    try:
        exits = exit_times(frame, subjects, options)
    except DataError:
        return None
    own = name_list(frame, options.get("time")) + name_list(frame, options.get("end"))
    timely = (names.START, names.DATE, names.TIME)
    others = [c for sign in timely for c in frame.columns if sign.search(names.words(c))]
    for column in [c for c in dict.fromkeys(others) if c not in (name, *own)] + own[:1] * pieces:
        with suppress(DataError):
            moments = measurement_times(frame, subjects, options | {"measured_at": column})
            if _dates_the_rows(moments, exits, subjects):
                changes: dict[str, Any] = {"subject": name, "measured_at": column}
                if (landmark := landmark_after_first_visits(moments, subjects)) > 0:
                    changes["landmark"] = max(landmark, options.get("landmark") or 0)
                reason = (
                    f"The rows of each {quoted(name)} may be visits or start-stop intervals, "
                    f"measured at {quoted(column)}."
                )
                return Offer(changes, column, reason, f"Read as visits at {quoted(column)}")
    return None


def _dates_the_rows(moments: Floats, exits: Floats, subjects: Ints) -> bool:
    """Whether a subject's rows each have a time of their own, within follow-up."""
    rows = pd.DataFrame({"subject": subjects, "moment": moments}).dropna()
    n_later = rows["subject"].duplicated().sum()
    distinct = n_later > 0 and rows.duplicated().sum() <= 0.1 * n_later
    return bool(distinct and len(rows) > 0.8 * len(moments) and np.mean(moments > exits) < 0.05)


def _offer_endpoints(
    frame: pd.DataFrame, apart: str, subjects: Ints, options: dict[str, Any], notes: Notes
) -> str:
    counts = label_counts(read_labels(frame[apart]))
    kinds = _kinds_of_everyone(frame[apart], subjects)
    reason = f"The outcome differs between a subject's rows, and {quoted(apart)} tells them apart."
    choices = [{**(options.get("where") or {}), apart: as_typed([each])} for each in kinds]
    for where, label in zip(choices, kinds, strict=True):
        title = f"{label} ({counted(counts[label], 'row')})"
        notes.offer(title, reason, f"Use only {quoted(label)}", where=where)
    return (
        f"{quoted(apart)} tells the rows apart: {tallied(counts)}. To use one kind, such as one "
        f"endpoint, pass where={choices[0]!r}."
    )


def _kinds_of_everyone(cells: pd.Series, subjects: Ints) -> list[str]:
    """The labels that nearly every subject has. Keeping another would select some subjects."""
    labels = read_labels(cells)
    reach = (
        pd.Series(subjects).groupby(np.asarray(labels.codes)).nunique().drop(-1, errors="ignore")
    )
    return labels.categories[reach.index[reach >= _NEARLY_ALL * (subjects.max() + 1)]].tolist()


def _tells_the_event(frame: pd.DataFrame, codes: Ints, options: dict[str, Any]) -> bool:
    events = [name for name in name_list(frame, options.get("event")) if name in frame.columns]
    return any(not first_value(frame[name], pd.factorize(codes)[0])[1].any() for name in events)


def _are_pieces(frame: pd.DataFrame, subjects: Ints, options: dict[str, Any]) -> bool:
    """Visits have no event before each subject's last, where endpoints have one each."""
    times, event = (name_list(frame, options.get(key)) for key in ("time", "event"))
    if not (times and event and {times[0], event[0]} <= set(frame.columns)):
        return False
    time = pd.Series(read_numbers(frame[times[0]]))
    earlier: Mask = (time < time.groupby(subjects).transform("max")).to_numpy()
    try:
        events = read_events(frame[event[0]], options, earlier, Notes(), strict=False)
    except DataError:
        return False
    n_extra = len(frame) - subjects.max() - 1
    return bool((earlier & ~events.happened).sum() > 0.9 * n_extra)


def _telling_column(
    frame: pd.DataFrame, subjects: Ints, conflicting: str, options: dict[str, Any]
) -> str | None:
    """A column under each label of which the outcome agrees, and which does not select by it.

    Words come before numbers, which may only count the rows. Then the fewest and shortest win.
    """
    outcome, found = subject_columns(frame, options), {}
    for name in frame.columns:
        if name in outcome or frame[name].dtype.kind in "mM":
            continue
        codes, cells = distinct_cells(frame[name])
        if 2 <= len(cells) <= _MOST_KINDS and np.mean(codes < 0) < 0.5:
            pairs = pd.factorize(subjects * (len(cells) + 1) + codes + 1)[0]
            if first_value(frame[conflicting], pairs)[1].any():
                continue
            if _kinds_of_everyone(frame[name], subjects) and not _tells_the_event(
                frame, codes, options
            ):
                worded = all(isinstance(cell, str) for cell in cells)
                found[name] = not worded, len(cells), sum(len(str(cell)) for cell in cells)
    return min(found, key=found.__getitem__, default=None)
