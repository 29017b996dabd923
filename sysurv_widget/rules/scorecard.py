"""Whole points for each of some rules, and the totals at which risk groups begin."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from sysurv_widget.core.arrays import Ints, Mask
from sysurv_widget.core.table import Table
from sysurv_widget.rules.rule import Rule
from sysurv_widget.rules.sql import sql_text


@dataclass(frozen=True)
class Scorecard:
    """A subject gets the ``points`` of each rule that they meet.

    Risk group 0 has the totals below the first of ``cuts``, and group k those from the k-th on.
    One point stands for a log hazard ratio of ``per_point``.
    """

    rules: tuple[Rule, ...]
    points: tuple[int, ...]
    per_point: float
    cuts: tuple[int, ...] = ()

    @property
    def n_groups(self) -> int:
        return len(self.cuts) + 1

    def totals(self, members: Mask) -> Ints:
        """Each subject's points, from subjects by rules."""
        return members @ np.array(self.points, dtype=int)

    def groups(self, members: Mask) -> Ints:
        """Each subject's risk group, from subjects by rules."""
        return np.searchsorted(self.cuts, self.totals(members), side="right")

    def to_sql(self) -> str:
        """A CASE expression that gives the risk group."""
        terms = [
            f"CASE WHEN {sql_text(rule)} THEN {points} ELSE 0 END"
            for rule, points in zip(self.rules, self.points, strict=True)
            if points
        ]
        total = "\n    + ".join(terms)
        steps = [f"  WHEN {total}\n    < {cut} THEN {group}" for group, cut in enumerate(self.cuts)]
        return "\n".join(["CASE", *steps, f"  ELSE {len(steps)}", "END"]) if steps else "0"


def members_in(rules: tuple[Rule, ...], table: Table) -> Mask:
    """The table's subjects by the rules."""
    return np.array([rule.covers(table) for rule in rules], dtype=bool).reshape(-1, len(table)).T
