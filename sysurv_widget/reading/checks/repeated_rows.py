"""Subjects who appear more than once, where no id of a known name says so."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from sysurv_widget.core.arrays import Floats, Ints, Mask
from sysurv_widget.core.errors import DataError
from sysurv_widget.core.outcome import Outcome
from sysurv_widget.core.phrases import counted, quoted
from sysurv_widget.core.table import Table
from sysurv_widget.reading.checks.episodes import clock_of_episodes
from sysurv_widget.reading.checks.subjects import has_unique_ids
from sysurv_widget.reading.features.profile import blocks
from sysurv_widget.reading.files.frames import outer_columns
from sysurv_widget.reading.info import Notes, Offer
from sysurv_widget.reading.options import as_list
from sysurv_widget.reading.rows.advice import advise_on_repeats
from sysurv_widget.reading.values.cells import distinct_cells, is_number
from sysurv_widget.reading.values.dates import holds_dates

Hashes = NDArray[np.uint64]

_LEAST_REPEATS = 5
_MOST_ROWS_PER_ID = 20
_MOST_VISITS = 1000
_SAMPLE = 1000
_MOST_EPISODES = 200
_MOST_STEMS = 5000
_PART = re.compile(r"[\W_]*(?:\d+|[^\W\d_]+)")
_WHY = "One row per subject is needed: repeats make chance findings look significant."


def check_visits(
    frame: pd.DataFrame, outcome: Outcome, cleared: list[str], options: dict[str, Any], notes: Notes
) -> None:
    """Refuse a row per visit or cycle, whatever the column of subjects is called."""
    usable = outcome.usable
    time, event = outcome.time[usable], outcome.event[usable]
    if len(time) < 4 * _LEAST_REPEATS:
        return
    n_events, n_first = event.sum(), (time == time.min()).sum()
    for name, codes in _possible_ids(frame, cleared, usable, _MOST_VISITS, fewest=3):
        n_subjects, rows = codes.max() + 1, codes >= 0
        if not rows.any():
            continue
        if n_events <= 1.05 * n_subjects and _events_come_last(
            codes[rows], time[rows], event[rows]
        ):
            sign = "the event comes only on the row with the latest time"
        elif 0.5 <= n_first / n_subjects <= 1 and _count_up(codes[rows], time[rows]):
            sign = "the times count up from the same start"
        else:
            continue
        raise DataError(
            f"One row per subject is needed, but these {len(time):,} rows look like "
            f"{n_subjects:,} subjects: under each value of {quoted(name)}, {sign}. "
            f"{advise_on_repeats(frame, name, options, notes)} If each row is another subject, "
            f"name {quoted(name)} in features= or drop it."
        )
    head = time[: 20 * _MOST_VISITS]
    runs = (np.cumsum(np.append(0, way * np.diff(head) < 0)) for way in (1, -1))
    if n_first >= 3 and any(_count_up(each, head) for each in runs):
        notes.advise(
            f"The times count from row to row and start again, as with a row per cycle. {_WHY}",
            "If so, number the subjects in a column, and name it with subject= and the time column "
            "with measured_at=.",
        )


def _events_come_last(codes: Ints, time: Floats, event: Mask) -> bool:
    sizes = np.bincount(codes)[codes]
    latest = np.full(codes.max(initial=0) + 1, -np.inf)
    np.maximum.at(latest, codes, time)
    is_last = time == latest[codes]
    is_last &= np.bincount(codes, is_last)[codes] == 1
    tested = event & (sizes > 1)
    if tested.sum() < _LEAST_REPEATS or is_last[tested].mean() < 0.95:
        return False
    earlier = np.searchsorted(np.sort(time), time[tested], side="right") / len(time)
    by_chance = np.maximum(earlier ** (sizes[tested] - 1), 1e-3)
    return bool(-np.log(by_chance).sum() > 25)


def _count_up(codes: Ints, time: Floats) -> bool:
    """Whether most groups begin at the earliest time, and go on in equal steps."""
    order = np.lexsort((time, codes))
    within = np.diff(codes[order]) == 0
    steps, firsts = np.diff(time[order])[within], time[order][np.append(True, ~within)]
    if len(steps) < max(30, 2 * len(firsts)) or np.mean(firsts == time.min()) < 0.8:
        return False
    step = np.median(steps)
    return bool(step > 0 and np.isclose(steps, step, rtol=1e-6, atol=0).mean() > 0.9)


def flag_episodes(
    frame: pd.DataFrame, outcome: Outcome, cleared: list[str], options: dict[str, Any], notes: Notes
) -> str | None:
    """Flag a row per episode, and return the column that seems to identify the subjects."""
    dated = as_list(options.get("start"))[:1]
    numbers = [name for name in outer_columns(frame) if frame[name].dtype.kind in "iufM"]
    clocks = frame[[name for name in dict.fromkeys(dated + numbers) if name in frame.columns]]
    time, ids = outcome.time + options.get("landmark", 0), np.full(len(frame), -1)
    for name, codes in _possible_ids(frame, cleared, outcome.usable, _MOST_EPISODES, fewest=5):
        ids[outcome.usable] = codes
        if clock := clock_of_episodes(clocks, time, ids):
            reason = (
                f"These {len(codes):,} rows look like episodes of {len(np.unique(codes)):,} "
                f"subjects: the rows of each {quoted(name)} follow one another by {quoted(clock)}, "
                f"and never overlap. {_WHY}"
            )
            offer = Offer({"cluster": name}, name, reason, f"Cluster by {quoted(name)}")
            notes.add(offer)
            advice = f"Keep each one's first episode, or for all episodes pass {offer.code}."
            notes.advise(reason, advice, offer, first=True)
            return name
    return None


def flag_repeats(
    frame: pd.DataFrame, table: Table, outcome_columns: list[str], notes: Notes, *, joined: bool
) -> str | None:
    """Flag rows that repeat subjects, beyond what coarse data gives by chance.

    Returns the column that seems to identify them, if any. ``joined`` says that one was named.
    """
    usable = table.outcome.usable
    outcomes = (2 * pd.factorize(table.outcome.time)[0] + table.outcome.event)[usable]
    if len(outcomes) - len(np.unique(outcomes)) < _LEAST_REPEATS:
        return None
    rows = np.flatnonzero(usable)
    for name, codes in _possible_ids(frame, outcome_columns, usable, _MOST_ROWS_PER_ID, fewest=10):
        later, first = _pairs(codes)
        if not (n_same := _count_shared_outcomes(outcomes, later, first)):
            continue
        # Numbers, dates and phrases may restate the time, so they need more features to agree.
        cell = frame[name].dropna().iloc[0]
        is_code = not (holds_dates(frame[name]) or is_number(cell) or " " in str(cell))
        shared = _shared_features(table, name, rows[later], rows[first])
        if shared >= 0.5 or (is_code and shared > 0):
            reason = (
                f"{quoted(name)} looks like a subject id that repeats: in "
                f"{counted(n_same, 'row')}, it has the same value, time and event as in "
                f"an earlier row. {_WHY}"
            )
            action = f"Join the rows of each {quoted(name)}"
            notes.suggest(Offer({"subject": name}, name, reason, action), first=True)
            return name
    serials = [name for name in outer_columns(frame) if _is_serial(frame[name])]
    for name in serials:
        if frame[name].dtype.kind not in "iu" and _flag_shared_stems(
            frame[name][usable], outcomes, notes
        ):
            return None
    if not (joined or serials or has_unique_ids(frame)):
        _flag_copied_rows(_row_hashes(table.values)[usable], outcomes, notes)
    return None


def _count_shared_outcomes(outcomes: Ints, later: Ints, first: Ints) -> int:
    """How many pairs have one outcome, if nearly all do and chance cannot explain it. Else 0.

    The events must agree too: units that were installed together are censored together.
    """
    same, shares = outcomes[later] == outcomes[first], np.bincount(outcomes) / len(outcomes)
    ended = ((outcomes[later] | outcomes[first]) & 1) == 1
    if (
        len(later) < _LEAST_REPEATS
        or not ended.any()
        or min(same.mean(), same[ended].mean()) <= 0.9
    ):
        return 0
    return int(same.sum()) if same.sum() * -math.log(shares @ shares) > 15 else 0


def _is_serial(cells: pd.Series) -> bool:
    """Whether each row has a code of its own, other than its number in the table."""
    sample = cells.iloc[:: len(cells) // _SAMPLE + 1]
    if cells.dtype.kind in "fbmM" or len(distinct_cells(sample)[1]) < len(sample):
        return False
    if cells.dtype.kind in "iu":
        is_code = not cells.hasnans and int(cells.max()) > len(cells)
    else:
        is_code = all(isinstance(k, str) and " " not in k for k in sample) and not holds_dates(
            cells
        )
    return is_code and len(distinct_cells(cells)[1]) == len(cells)


def _flag_shared_stems(ids: pd.Series, outcomes: Ints, notes: Notes) -> bool:
    """Flag codes that differ only in their ending and share an outcome, as barcodes may."""
    codes = ids.astype(str).to_numpy(dtype=object)
    # Of a long table, only the codes that sort first: those of one subject are then together.
    step = len(codes) // _MOST_STEMS + 1
    rows = np.flatnonzero(codes <= np.sort(codes[::step])[: _MOST_STEMS // step][-1])
    parts = [_PART.findall(code) for code in codes[rows]]
    for length in range(1, min(max(map(len, parts)), 12)):
        stems = np.array(["".join(each[:length]) for each in parts], dtype=object)
        later, first = _pairs(pd.factorize(stems)[0])
        if n_same := _count_shared_outcomes(outcomes, rows[later], rows[first]):
            notes.advise(
                f"{quoted(ids.name)} seems to repeat subjects: {quoted(codes[rows[first[0]]])} and "
                f"{quoted(codes[rows[later[0]]])} differ only in their ending, and at least "
                f"{counted(n_same, 'such row')} have the time and event of an earlier one. {_WHY}",
                f"Keep one row of each, or put the shared part, such as {quoted(stems[first[0]])}, "
                "in a column of its own and name it with cluster=.",
                first=True,
            )
            return True
    return False


def _possible_ids(
    frame: pd.DataFrame, barred: list[str], usable: Mask, most_rows_each: float, fewest: int
) -> Iterator[tuple[str, Ints]]:
    """The columns that could be ids that repeat, with a code per usable row."""
    for name in outer_columns(frame):
        if name in barred or frame[name].dtype.kind in "bmM":
            continue
        sample = frame[name].iloc[:: len(frame) // _SAMPLE + 1]
        cells = distinct_cells(sample)[1]
        fractional = any(isinstance(cell, float) and not cell.is_integer() for cell in cells)
        least = 0.4 * min(len(frame) / most_rows_each, len(sample))  # A sample misses some.
        if fractional or len(cells) < max(fewest, least):
            continue
        codes, cells = distinct_cells(frame[name])
        if len(frame) / most_rows_each <= len(cells) < len(frame):
            yield name, codes[usable].astype(np.intp)


def _pairs(codes: Ints) -> tuple[Ints, Ints]:
    """The rows whose code has occurred before, and for each the row where it first did."""
    rows = np.flatnonzero(codes >= 0)
    first = np.full(codes.max() + 1, len(codes))
    np.minimum.at(first, codes[rows], rows)
    later = rows[first[codes[rows]] != rows]
    return later, first[codes[later]]


def _shared_features(table: Table, name: str, later: Ints, first: Ints) -> float:
    """The share of the features in which the pairs agree, of those in which strangers do not."""
    others = np.flatnonzero([feature.name != name for feature in table.features[:_SAMPLE]])
    step = len(later) // _SAMPLE + 1
    ones, twins = (table.values[np.ix_(rows[::step], others)] for rows in (later, first))

    def agreement(partners: Floats) -> Floats:
        return np.asarray(((ones == partners) | np.isnan(ones) & np.isnan(partners)).mean(axis=0))

    telling = agreement(np.random.default_rng(0).permutation(twins)) < 0.8
    return float((agreement(twins)[telling] > 0.9).mean()) if telling.any() else 0.0


def _flag_copied_rows(features: Hashes, outcomes: Ints, notes: Notes) -> None:
    """Shuffling the outcomes shows how many rows are equal only because the data is coarse."""

    def census(codes: Ints) -> tuple[int, int]:
        counts = np.unique(features + codes.astype(np.uint64), return_counts=True)[1]
        return len(codes) - len(counts), int((counts == 1).sum())

    copies, singles = census(outcomes)
    if copies < max(_LEAST_REPEATS, 0.02 * len(outcomes)):
        return
    ended = (outcomes & 1) == 1
    copied_events = pd.Series(features + outcomes.astype(np.uint64))[ended].duplicated()
    if copied_events.mean() < copies / len(outcomes) / 4:
        return  # A batch of like units is censored together, but fails one by one.
    expected, expected_singles = census(np.random.default_rng(0).permutation(outcomes))
    # Features that predict the outcome make equal rows commoner too, hence the wide margins.
    if copies < 4 * expected + _LEAST_REPEATS and expected_singles < 10 * singles + 20:
        return
    notes.advise(
        f"{counted(copies, 'row')} repeat an earlier row in time, event and every feature, where "
        f"chance would give about {expected:,}. {_WHY}",
        "If they are the same subjects, name their id with subject=.",
        first=True,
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
