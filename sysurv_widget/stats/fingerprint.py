"""Recognising data that a model has seen, without keeping it."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from sysurv_widget.arrays import Floats, Mask
from sysurv_widget.data.cells import read_labels, read_numbers
from sysurv_widget.errors import DataError

if TYPE_CHECKING:
    from sysurv_widget.data.table import Table
    from sysurv_widget.learner.estimator import Sysurv

_FEATURES_COMPARED = 30


@dataclass(frozen=True)
class Fingerprint:
    """SHA-256 digests of a whole table, and of all and the searched outcomes in any order."""

    table: str
    outcomes: str
    searched_outcomes: str


def fingerprint(table: Table, searched: Mask) -> Fingerprint:
    """Digest the values as read, so that file type, dtypes and index do not matter."""
    names = [(each.name, each.kind, each.levels) for each in table.features]
    digest = hashlib.sha256(json.dumps(names).encode())
    for column in (table.time, table.event & table.usable, *table.values.T):
        digest.update(_canonical(column).tobytes())
    outcomes = (_outcome_digest(table.time[k], table.event[k]) for k in (table.usable, searched))
    return Fingerprint(digest.hexdigest(), *outcomes)


def repeats_known_subjects(model: Sysurv, frame: pd.DataFrame, time: Floats, event: Mask) -> bool:
    """Whether more of a cohort's rows equal searched rows than strangers' would.

    A model loaded without its data recognises only the whole of that data.
    """
    if model._prepared is None:
        stored = model._record.fingerprint
        assert stored is not None
        return _outcome_digest(time, event) in (stored.outcomes, stored.searched_outcomes)
    table = model._searched
    ours, theirs = [table.time, table.event], [time, event]
    for feature in [each for each in table.features if each.name in frame][:_FEATURES_COMPARED]:
        ours.append(table.values[:, table.positions[feature.name]])
        if feature.kind == "numeric":
            try:
                theirs.append(read_numbers(frame[feature.name]))
            except DataError:  # No rule needs this column, so it may hold anything.
                ours.pop()
        else:
            codes = read_labels(frame[feature.name]).set_categories(list(feature.levels)).codes
            theirs.append(np.where(codes < 0, np.nan, codes))
    searched, cohort = _row_hashes(ours), _row_hashes(theirs)
    # Coarse data repeats by chance. A stranger matches about as often as a searched subject
    # matches another (Good-Turing), give or take the sampling error of both rates.
    chance = float(searched.duplicated(keep=False).mean())
    error = np.sqrt(2 * chance * (1 - chance) * (1 / len(cohort) + 1 / len(searched)))
    if cohort.isin(searched).mean() > chance + 4 * error + 2 / len(cohort):
        return True
    spare = cohort.value_counts().sub(searched.value_counts(), fill_value=0)
    return bool((spare >= 0).all() and len(cohort) <= len(model._prepared.table))


def _row_hashes(columns: Sequence[ArrayLike]) -> pd.Series:
    # Single precision lets a row match itself after a trip through a text file.
    with np.errstate(over="ignore"):
        rows = np.column_stack([_canonical(column) for column in columns]).astype(np.float32)
    return pd.util.hash_pandas_object(pd.DataFrame(rows), index=False)


def _outcome_digest(time: Floats, event: Mask) -> str:
    order = np.lexsort((event, time))
    return hashlib.sha256(_canonical(np.append(time[order], event[order])).tobytes()).hexdigest()


def _canonical(column: ArrayLike) -> Floats:
    """One pattern of bits for each value, NaN and zero included, on any machine."""
    numbers = np.asarray(column, dtype=float) + 0.0
    return np.where(np.isnan(numbers), np.inf, numbers).astype("<f8")
