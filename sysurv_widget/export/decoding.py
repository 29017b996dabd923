"""A saved model's plain values, turned back into its objects."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import fields
from typing import TYPE_CHECKING, Any

import numpy as np

from sysurv_widget.export.envelope import PER_SUBJECT
from sysurv_widget.learner.request import Request, Settings
from sysurv_widget.learner.rule import Rule
from sysurv_widget.learner.subgroup import Candidate, Snapshot, Subgroup
from sysurv_widget.stats.effects import Effects, Estimate
from sysurv_widget.stats.fingerprint import Fingerprint
from sysurv_widget.stats.outline import Outline
from sysurv_widget.stats.permutation_result import PermutationResult, Tested
from sysurv_widget.stats.record import Cohort, Record
from sysurv_widget.stats.stability_result import Refits, StabilityResult
from sysurv_widget.stats.unseen import Unseen

if TYPE_CHECKING:
    from sysurv_widget.data.prepare import Prepared

Decoder = Callable[[Any], Any]

_NEVER_SAVED = {name.lstrip("_") for name in PER_SUBJECT}


def subgroup(saved: dict[str, Any], prepared: Prepared | None) -> Subgroup:
    """A subgroup with its history. It has members only if there is data."""
    members = np.zeros(0, dtype=bool)
    if prepared is not None:
        members = Rule.parse(saved["rule"]).covers(prepared.table)
    members.setflags(write=False)
    return _subgroup({**saved, "members": members})


def record(saved: dict[str, Any], prepared: Prepared | None) -> Record:
    """All that the model remembered of its validation."""
    stability = saved["stability"] and {**saved["stability"], "prepared": prepared}
    return _record({**saved, "stability": stability})


def _object(kind: Any, **decoders: Decoder) -> Decoder:
    """Build a dataclass, decoding the named fields. Null stays None.

    Keys and fields must agree, or a renamed field would quietly take its default.
    """
    names = {field.name.lstrip("_"): field.name for field in fields(kind)}

    def decode(saved: dict[str, Any]) -> Any:
        if odd := (names.keys() ^ saved.keys()) - _NEVER_SAVED:
            raise KeyError(f"{kind.__name__}: {', '.join(sorted(odd))}")
        values = {
            names[key]: value if value is None or key not in decoders else decoders[key](value)
            for key, value in saved.items()
        }
        return kind(**values)

    return decode


def _each(decode: Decoder) -> Decoder:
    return lambda items: tuple(None if item is None else decode(item) for item in items)


def _by_rule(decode: Decoder) -> Decoder:
    return lambda entries: {Rule.parse(text): decode(item) for text, item in entries.items()}


_subgroup = _object(
    Subgroup,
    rule=Rule.parse,
    history=_each(_object(Snapshot, rule=Rule.parse)),
    away_from=tuple,
    candidates=_each(_object(Candidate)),
    request=_object(
        Request,
        settings=_object(Settings),
        away_from=_each(Rule.parse),
        within=Rule.parse,
        exclude=tuple,
        start=Rule.parse,
    ),
)
_effects = _object(Effects, hazard_ratio=Estimate._make, rmst_difference=Estimate._make)
_unseen = _by_rule(_object(Unseen, searched=_effects, effects=_effects, within=Rule.parse))
_refits = _object(Refits, rule=Rule.parse, rules=_each(Rule.parse), overlaps=tuple)
_record = _object(
    Record,
    permutations=_object(
        PermutationResult, null_scores=np.array, tested=_each(_object(Tested, rule=Rule.parse))
    ),
    stability=_object(StabilityResult, refits=_each(_refits), feature_names=tuple),
    holdout=_unseen,
    cohorts=_each(_object(Cohort, committed=_each(Rule.parse), results=_unseen)),
    committed=_each(Rule.parse),
    stored_effects=_by_rule(_effects),
    stored_worse=_by_rule(bool),
    stored_outline=_object(Outline),
    fingerprint=_object(Fingerprint),
)
