"""Recognising data that a model has seen, without keeping it."""

from __future__ import annotations

import hashlib
import json
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from sysurv_widget.core.arrays import Floats, Mask
from sysurv_widget.core.table import Table


@dataclass(frozen=True)
class Fingerprint:
    """SHA-256 digests of a table, and of all, the searched and the sealed outcomes in any order."""

    table: str
    outcomes: str
    searched_outcomes: str
    sealed_outcomes: str


@dataclass(frozen=True, eq=False)
class Exposure:
    """Which subjects a fit has seen. ``keys`` is ways to recognise a subject, by subjects."""

    keys: np.ndarray
    searched: Mask
    revealed: Mask


def fingerprint(table: Table, searched: Mask) -> Fingerprint:
    """Digest the values as read, so that file type, dtypes and index do not matter."""
    names = [(each.name, each.kind, each.levels) for each in table.features]
    digest = hashlib.sha256(json.dumps(names).encode())
    for column in (table.outcome.time, table.outcome.event & table.outcome.usable, *table.values.T):
        digest.update(canonical(column).tobytes())
    # A plain outcome adds nothing here, so that its digest stays what saved files hold.
    for name, part in table.outcome.take(table.outcome.usable).parts().items():
        if name not in ("time", "event"):
            digest.update(name.encode() + canonical(part).tobytes())
    parts = (table.outcome.usable, searched, table.outcome.usable & ~searched)
    outcomes = (
        outcome_digest(table.outcome.time[rows], table.outcome.event[rows]) for rows in parts
    )
    return Fingerprint(digest.hexdigest(), *outcomes)


def outcome_digest(time: Floats, event: Mask) -> str:
    """The same for the same outcomes in any order."""
    order = np.lexsort((event, time))
    return hashlib.sha256(canonical(np.append(time[order], event[order])).tobytes()).hexdigest()


def cohort_digest(time: Floats) -> str:
    """The same for a cohort in any order and unit, whatever its columns or its event's coding."""
    scaled = (np.sort(time) - time.min()) / (np.ptp(time) or 1)
    return hashlib.sha256(scaled.astype("<f4").tobytes()).hexdigest()


def canonical(column: ArrayLike) -> Floats:
    """One pattern of bits for each value, NaN and zero included, on any machine."""
    numbers = np.asarray(column, dtype=float) + 0.0
    return np.where(np.isnan(numbers), np.inf, numbers).astype("<f8")
