"""Looks follow the subjects: a holdout is not unseen again because the model was fitted again."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import pandas as pd

from sysurv_widget.core.arrays import Mask
from sysurv_widget.inference import wording
from sysurv_widget.inference.fingerprint import Exposure
from sysurv_widget.inference.study import Study

_COLUMNS_HASHED = 30
# Two tables hold the same subjects if this share of the shorter one's rows are in the other.
_SAME_SUBJECTS = 0.9


def carry_looks(before: Study | None, after: Study) -> None:
    """Tell a new fit what the earlier fits of the same model or explorer have seen of its subjects.

    The same holdout keeps its reveals, and tests only the rules that stood at the first. Another
    holdout tests nothing if an earlier fit has searched or revealed any of its subjects.
    """
    if before is None:
        return
    data, record = after.require_data(), after.record
    keys, then, now = _keys(after), before.fingerprint(), after.fingerprint()
    after.exposures, same = before.exposures, then.outcomes == now.outcomes
    if before.data is not None:
        latest = _exposure(before)
        same = _matches(latest, keys) is not None
        after.exposures = _merged(before.exposures, latest)
    if same:
        record.answers = {**before.answers, **record.answers}
        record.cohorts = tuple(replace(each, results={}) for each in before.record.cohorts)
    if not data.sealed.any():
        return
    searched, revealed = np.zeros((2, len(data.sealed)), dtype=bool)
    for exposure in after.exposures:
        if (rows := _matches(exposure, keys)) is not None:
            searched |= (rows >= 0) & exposure.searched[rows]
            revealed |= (rows >= 0) & exposure.revealed[rows]
    same_holdout = then.sealed_outcomes == now.sealed_outcomes
    if before.data is None and same:  # Its file knows only whether the holdout is the same one.
        searched |= not same_holdout
        revealed |= same_holdout and before.n_reveals > 0
    if (revealed & data.sealed).any():
        after.n_reveals = max(before.n_reveals, 1)
        record.committed = before.record.committed if same_holdout else ()
        if not record.committed:
            record.holdout_caveat = wording.REVEALED_EARLIER
    if (searched & data.sealed).any():
        record.holdout_caveat = wording.SEARCHED_EARLIER
    elif same_holdout and before.record.holdout_caveat:
        record.holdout_caveat = before.record.holdout_caveat


def _exposure(study: Study) -> Exposure:
    data = study.require_data()
    looked = bool(study.subgroups or study.record.attempts)
    return Exposure(_keys(study), data.searched & looked, data.sealed & (study.n_reveals > 0))


def _merged(earlier: tuple[Exposure, ...], latest: Exposure) -> tuple[Exposure, ...]:
    """One for each table, however often it is fitted."""
    others = []
    for each in earlier:
        if np.array_equal(each.keys, latest.keys):
            seen: tuple[Mask, Mask] = (
                latest.searched | each.searched,
                latest.revealed | each.revealed,
            )
            latest = Exposure(latest.keys, *seen)
        else:
            others.append(each)
    return *others, latest


def _keys(study: Study) -> np.ndarray:
    """By a row's values, which outlast sorting, and by label and time, which outlast recoding."""
    prepared = study.require_data().prepared
    frame = prepared.frame.iloc[:, :_COLUMNS_HASHED]
    plain = frame.loc[:, [dtype.kind in "biufM" for dtype in frame.dtypes]]
    times = pd.Series(prepared.table.outcome.time, frame.index)
    by_values = pd.util.hash_pandas_object(plain if plain.shape[1] else times, index=False)
    return np.array([_numbered(by_values), _numbered(pd.util.hash_pandas_object(times))])


def _numbered(hashes: pd.Series) -> np.ndarray:
    """Equal rows are told apart by their turn."""
    values = hashes.to_numpy()
    return values + pd.Series(values).groupby(values).cumcount().to_numpy(np.uint64)


def _matches(exposure: Exposure, keys: np.ndarray) -> np.ndarray | None:
    """Each subject's row in the exposure, or -1. None if the tables hold other subjects."""
    for theirs, ours in zip(exposure.keys, keys, strict=True):
        rows = pd.Index(theirs).get_indexer(pd.Index(ours))
        if np.sum(rows >= 0) >= _SAME_SUBJECTS * min(len(theirs), len(ours)):
            return rows
    return None
