"""Facts about many numeric columns at once, and the flags that they raise."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from sysurv_widget.core.arrays import Floats, Ints, Mask
from sysurv_widget.core.phrases import quoted, some

_BLOCK_CELLS = 1_000_000
CODES = (99, 888, 998, 999, 999.9, 8888, 9998, 9999, 99999, 999999, 9999999)


class Profile(NamedTuple):
    """One entry per column. ``code`` and ``outlier`` are NaN where there is none."""

    present: Ints
    distinct: Ints
    low: Floats
    high: Floats
    whole: Mask
    code: Floats
    outlier: Floats


def blocks(n_rows: int, n_columns: int) -> Iterator[slice]:
    """Runs of columns that are few enough to copy and many enough to vectorise."""
    step = max(1, _BLOCK_CELLS // max(n_rows, 1))
    return (slice(start, start + step) for start in range(0, n_columns, step))


def profile_columns(values: Floats, rows: Mask) -> Profile:
    """Profile every column over the given rows, of which there is at least one."""
    parts = [_profile(values[:, block].T.compress(rows, axis=1)) for block in blocks(*values.shape)]
    return Profile(*map(np.concatenate, zip(*parts, strict=True)))


def ranks(values: Floats) -> Floats:
    """Each column's ranks, between 0 and 1 with a mean of a half. NaN stays."""
    present = np.maximum(np.count_nonzero(~np.isnan(values), axis=0), 1)
    return np.asarray((pd.DataFrame(values).rank().to_numpy() - 0.5) / present)


def odd_value_notes(names: Sequence[str], profile: Profile, wanted: Mask) -> list[str]:
    """Flags for the wanted columns' likely missing-value codes and extreme values."""
    notes = []
    for found, what, fix in (
        (profile.code, "Possible codes for a missing value", "If they are codes, empty the cells"),
        (profile.outlier, "Extreme values", "Check that they are right"),
    ):
        columns = np.flatnonzero(wanted & ~np.isnan(found)).tolist()
        if columns:
            cases = some((f"{found[j]:g} in {quoted(names[j])}" for j in columns), 20)
            notes.append(f"{what} were kept as numbers: {cases}. {fix}.")
    return notes


def _profile(columns: Floats) -> Profile:
    """``columns`` is a copy with one column per row, and gets sorted."""
    columns.sort(axis=1)
    known = ~np.isnan(columns)
    present = known.sum(axis=1)
    last = np.maximum(present - 1, 0)

    def at(positions: Ints) -> Floats:
        return columns[np.arange(len(columns)), np.clip(positions, 0, last)]

    low, high = columns[:, 0].copy(), at(last)
    distinct = (columns[:, 1:] > columns[:, :-1]).sum(axis=1) + (present > 0)
    whole = ((columns == np.floor(columns)) == known).all(axis=1)
    n_low, n_high = (columns == low[:, None]).sum(axis=1), (columns == high[:, None]).sum(axis=1)
    above_low, below_high = at(n_low), at(last - n_high)

    # A code stands apart from the real values. The more often it occurs, the less apart it need be.
    high_code = np.isin(high, CODES) & (below_high < high * np.where(n_high >= 3, 0.8, 0.5))
    low_code = (np.isin(-low, CODES) & (above_low > low / 2)) | ((low == -9) & (above_low >= 0))
    code = np.where(high_code, high, np.where(low_code, low, np.nan))

    with np.errstate(over="ignore", invalid="ignore"):
        bottom, top = at((last + 19) // 20), at(last - (last + 19) // 20)
        spread = np.where(top > bottom, top - bottom, np.maximum(below_high - above_low, 0))
        spread = np.where(spread > 0, spread, np.inf)
        far_up = (high - below_high > 10 * spread) | (high - top > 100 * spread) | (high > 1e30)
        far_down = (above_low - low > 10 * spread) | (bottom - low > 100 * spread) | (low < -1e30)
    outlier = np.where(far_up & ~high_code, high, np.where(far_down & ~low_code, low, np.nan))
    return Profile(present, distinct, low, high, whole, code, outlier)
