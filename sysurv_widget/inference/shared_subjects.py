"""Whether a cohort repeats subjects of a known table, though some of its columns have changed."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import numpy as np
import pandas as pd

from sysurv_widget.core.arrays import Floats, Ints
from sysurv_widget.core.errors import DataError
from sysurv_widget.core.outcome import Outcome
from sysurv_widget.core.table import Feature, Table
from sysurv_widget.inference.fingerprint import canonical
from sysurv_widget.reading.values.cells import read_labels, read_numbers

_FEATURES_COMPARED = 30
# Up to nine comparisons are made, and a false alarm costs an honest cohort its p.
_LEVEL, _LEVEL_Z, _DEALS = 2e-4, -3.6, 20_000
_CLOCK_STEPS = 9973  # A prime, so that times on a grid seldom fall halfway between two steps.
_MOST_KINDS_DEALT = 400  # With more, the normal approximation is good, and dealing is slow.

Columns = Sequence[Floats]  # Each holds the known subjects' values, then the cohort's.


def shares_subjects(
    known: Table,
    frame: pd.DataFrame,
    outcome: Outcome,
    in_rules: Iterable[str],
    *,
    tolerated: int = 0,
) -> bool:
    """Whether the cohort is more like the known subjects than strangers would be.

    Rows are compared on all features, on those that seem not to have been recoded, and on the
    rules' own; each with the outcome and without. ``tolerated`` sure repeats raise no alarm.
    """
    n, in_rules = len(known), set(in_rules)
    shared = [each for each in known.features if each.name in frame]
    shared.sort(key=lambda each: each.name not in in_rules)
    stacked = {each.name: _stacked(known, frame, each) for each in shared[:_FEATURES_COMPARED]}
    columns = {name: column for name, column in stacked.items() if column is not None}
    times, events = (
        _single(np.append(known.outcome.time, outcome.time)),
        _single(np.append(known.outcome.event, outcome.event)),
    )
    if columns and _sure_repeats([times, events], list(columns.values()), n) > tolerated:
        return True

    unchanged = (name for name, each in columns.items() if np.isin(each[n:], each[:n]).mean() > 0.5)
    choices = {tuple(columns), tuple(unchanged), tuple(filter(in_rules.__contains__, columns))}
    for names in filter(None, choices):
        features = [columns[name] for name in names]
        if _same_people(_kinds(features), times, n):
            return True
        if any(_too_alike(_kinds([each, events, *features]), n) for each in _clocks(times, n)):
            return True
    return False


def _stacked(known: Table, frame: pd.DataFrame, feature: Feature) -> Floats | None:
    if feature.kind == "numeric":
        try:
            theirs = read_numbers(frame[feature.name])
        except DataError:  # No rule needs this column, so it may hold anything.
            return None
    else:
        labels = read_labels(frame[feature.name])
        theirs = np.where(labels.isna(), np.nan, labels.set_categories(list(feature.levels)).codes)
    return _single(np.append(known.values[:, known.positions[feature.name]], theirs))


def _single(column: Floats) -> Floats:
    """Single precision lets a row match itself after a trip through a text file."""
    with np.errstate(over="ignore"):
        return np.nan_to_num(canonical(column).astype(np.float32)).astype(float)


def _kinds(columns: Columns) -> Ints:
    """A number per row, the same for equal rows."""
    hashes = pd.util.hash_pandas_object(pd.DataFrame(dict(enumerate(columns))), index=False)
    return pd.factorize(hashes)[0]


def _counts(kinds: Ints, n: int) -> tuple[Ints, Ints]:
    """The rows of each kind among the known subjects, and in the cohort."""
    size = int(kinds.max()) + 1
    return np.bincount(kinds[:n], minlength=size), np.bincount(kinds[n:], minlength=size)


def _clocks(times: Floats, n: int) -> list[Floats]:
    """The times, and their places between each side's first and last: free of unit and origin."""
    ours, theirs = (
        np.round((side - side.min()) / (np.ptp(side) or 1) * _CLOCK_STEPS)
        for side in (times[:n], times[n:])
    )
    for end in (0, _CLOCK_STEPS):
        if np.sum(theirs == end) == 1:  # It would match by construction.
            theirs[theirs == end] += 0.5
    return [times, np.append(ours, theirs)]


def _sure_repeats(outcome: Columns, features: Columns, n: int) -> int:
    """The rows that both sides have, if rows are too detailed for even one to match by chance."""
    ours, theirs = _counts(_kinds([*outcome, *features]), n)
    by_chance = float(n * theirs.sum())
    for part in (outcome, features):
        counts = _counts(_kinds(part), n)[0]
        by_chance *= (int(counts @ (counts - 1)) + 2) / max(n * (n - 1), 1)
    return int(ours @ (theirs > 0)) if by_chance < 0.005 and ours.max() == 1 else 0


def _same_people(kinds: Ints, times: Floats, n: int) -> bool:
    """Whether the features alone pair subjects off, and the pairs' times go together.

    Strata, matching and factorial designs also repeat features, but with outcomes of their own.
    """
    ours, theirs = _counts(kinds, n)
    if np.sum(ours == 1) < n / 2 or not _too_alike(kinds, n):
        return False
    our_time = np.full(len(ours), np.nan)
    our_time[kinds[:n]] = times[:n]
    pairs = pd.DataFrame({"ours": our_time[kinds[n:]], "theirs": times[n:]})
    paired = pairs[((ours == 1) & (theirs > 0))[kinds[n:]]]
    return bool(paired.corr("spearman").abs().to_numpy()[0, 1] > 0.5)


def _too_alike(kinds: Ints, n: int) -> bool:
    """Whether equal rows fall on opposite sides more often than if all rows were dealt anew.

    This is the lower tail of a chi-square test of homogeneity. Strangers from another population
    only move it upwards, and a cohort that is nearly a part of the known rows moves it down.
    """
    ours, theirs = _counts(kinds, n)
    repeated = ours + theirs > 1
    totals, odds = (ours + theirs)[repeated], n / (len(kinds) - n)
    if not repeated.any():
        return False

    def z(known: Ints) -> Floats:
        other = totals - known
        pairs = known * (known - 1) / odds + other * (other - 1) * odds - 2 * known * other
        return np.sum(pairs / totals, axis=-1) / np.sqrt(np.sum(2 - 2 / totals))

    observed = float(z(ours[repeated]))
    if not -4.5 < observed < -1.5 or len(totals) > _MOST_KINDS_DEALT:
        return observed < _LEVEL_Z
    piles, rng = np.append(totals, len(kinds) - totals.sum()), np.random.default_rng(0)
    as_low = 0
    for _ in range(_DEALS // 1000):
        dealt = rng.multivariate_hypergeometric(piles, n, size=1000)[:, :-1]
        as_low += int(np.sum(z(dealt) <= observed + 1e-9))
        if as_low >= _LEVEL * _DEALS:
            return False
    return True
