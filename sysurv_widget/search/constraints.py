"""What an expert asks of a rule: features that it must have, their sides, and round thresholds."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from numbers import Real
from typing import Any

import numpy as np

from sysurv_widget.core.errors import SysurvError
from sysurv_widget.core.phrases import counted, joined, listed, quoted
from sysurv_widget.core.table import MOST_ONE_HOT, Table
from sysurv_widget.learner.settings import Settings
from sysurv_widget.rules.conditions import number_text
from sysurv_widget.rules.multiples import MONTHS_IN, Step, multiple_below
from sysurv_widget.rules.rule import feature_position

CONSTRAINT_NAMES = ("require", "monotonic", "round_to")


@dataclass(frozen=True)
class Constraints:
    """``signs`` are 1 where a higher value is worse, and -1 where it is better."""

    required: tuple[str, ...]
    signs: Mapping[str, int]
    steps: Mapping[str, Step]

    @classmethod
    def of(cls, settings: Settings, waived: Iterable[str] = ()) -> Constraints:
        """The ``waived`` features are no longer required."""
        gone = set(waived)
        required = tuple(name for name in settings.require if name not in gone)
        return cls(required, dict(settings.monotonic), dict(settings.round_to))

    def __bool__(self) -> bool:
        return bool(self.required or self.signs or self.steps)

    def clauses(self, labels: Mapping[str, str], words: Mapping[str, str]) -> list[str]:
        """Each as a clause. ``words`` say what "worse" and "better" are in this study."""

        def named(feature: str) -> str:
            return labels.get(feature, feature)

        clauses = [f"{joined([*map(named, self.required)])} had to be in the rule"]
        clauses = clauses * bool(self.required)
        for name, sign in self.signs.items():
            meaning = words["worse" if sign > 0 else "better"]
            clauses.append(f"higher {named(name)} could only mean {meaning}")
        for name, step in self.steps.items():
            kind = f"the first days of {step}s" if isinstance(step, str) else ""
            kind = kind or f"multiples of {number_text(float(step))}"
            clauses.append(f"thresholds on {named(name)} were {kind}")
        return clauses

    def check(self, table: Table, settings: Settings, unusable: Iterable[str]) -> None:
        """Refuse what no rule on these subjects could meet, without the ``unusable`` features."""
        for name in (*self.required, *self.signs, *self.steps):
            feature_position(table, name)
        faults = (
            *self._required_faults(table, settings, set(unusable)),
            *self._sign_faults(table, settings),
            *self._step_faults(table),
        )
        if faults:
            raise SysurvError(" ".join(faults))

    def _required_faults(
        self, table: Table, settings: Settings, unusable: set[str]
    ) -> Iterator[str]:
        if len(self.required) > (settings.max_conditions or math.inf):
            yield (
                f"require names {counted(len(self.required), 'feature')}, but max_conditions is "
                f"{settings.max_conditions}. Raise max_conditions, or require fewer."
            )
        if both := [name for name in self.required if name in unusable]:
            yield f"A round cannot both require {listed(both)} and leave it out. Choose one."
        for name in self.required:
            j = table.positions[name]
            feature = table.features[j]
            if len(np.unique(table.values[:, j])) < 2:
                yield (
                    f"{quoted(name)} is the same for all who are searched, so no condition on it "
                    "can select anybody. Take it out of require."
                )
            elif (
                feature.has_many_levels
                and len(feature.levels) > MOST_ONE_HOT
                and not settings.by_evidence
            ):
                yield (
                    f"{quoted(name)} has too many levels for this objective. Take it out of "
                    "require, or use objective='evidence'."
                )

    def _sign_faults(self, table: Table, settings: Settings) -> Iterator[str]:
        if self.signs and settings.direction == "any" and not settings.by_evidence:
            yield (
                "monotonic needs a direction, and with this objective direction='any' mixes short "
                "and long survivors. Pass direction='auto', 'worse' or 'better'."
            )
        for name in self.signs:
            if table.features[table.positions[name]].kind == "categorical":
                yield (
                    f"{quoted(name)} cannot be monotonic: its categories have no order. Make it "
                    "an ordered category, or take it out of monotonic."
                )

    def _step_faults(self, table: Table) -> Iterator[str]:
        for name, step in self.steps.items():
            j = table.positions[name]
            feature, values = table.features[j], table.values[:, j]
            known = np.unique(values[~np.isnan(values)])
            if feature.kind != "numeric":
                yield f"{quoted(name)} has labels, and no thresholds. Take it out of round_to."
            elif feature.dates != isinstance(step, str):
                wanted = "'month', 'quarter' or 'year'" if feature.dates else "a number"
                yield f"round_to for {quoted(name)} must be {wanted}, not {step!r}."
            elif len(known) > 1 and not np.ptp(multiple_below(known[[0, -1]], step)):
                yield (
                    f"With round_to at {step!r}, no threshold on {quoted(name)} would fall among "
                    "the searched subjects' values. Choose a smaller step."
                )


def are_names(value: Any) -> bool:
    """Whether a value will do for ``require``."""
    if value is None or isinstance(value, str):
        return True
    return isinstance(value, list | tuple) and all(isinstance(each, str) for each in value)


def are_signs(value: Any) -> bool:
    return _is_by_name(value) and all(_is_real(v) and v in (1, -1) for _, v in as_pairs(value))


def are_steps(value: Any) -> bool:
    return _is_by_name(value) and all(
        step in MONTHS_IN if isinstance(step, str) else _is_real(step) and 0 < step < math.inf
        for _, step in as_pairs(value)
    )


def as_names(value: Any) -> tuple[str, ...]:
    """``require`` as `Settings` hold it."""
    return (value,) if isinstance(value, str) else tuple(dict.fromkeys(map(str, value or ())))


def as_pairs(value: Any) -> tuple[tuple[str, Any], ...]:
    """``monotonic`` or ``round_to`` as `Settings` hold it: plain values that can be hashed."""
    by_name = dict(value or {})
    return tuple(
        (str(name), each.item() if isinstance(each, np.generic) else each)
        for name, each in sorted(by_name.items())
    )


def _is_by_name(value: Any) -> bool:
    if value is None or isinstance(value, dict):
        return all(isinstance(name, str) for name in value or ())
    return isinstance(value, tuple) and all(
        isinstance(pair, tuple) and len(pair) == 2 and isinstance(pair[0], str) for pair in value
    )


def _is_real(value: Any) -> bool:
    return isinstance(value, Real) and not isinstance(value, bool)
