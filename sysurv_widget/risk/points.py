"""Whole points for each rule, from a ridge Cox model (Sullivan, Massaro and D'Agostino 2004)."""

from __future__ import annotations

import math

import numpy as np

from sysurv_widget.core.table import Table
from sysurv_widget.rules.rule import Rule
from sysurv_widget.rules.scorecard import Scorecard, members_in
from sysurv_widget.survival.cox import Cox
from sysurv_widget.survival.risk_sets import RiskSets
from sysurv_widget.survival.sampling import effective_size

MOST_POINTS = 10
# The penalty on each squared log hazard ratio. It shrinks small subgroups most, and those are the
# ones whose ratios a search inflates most.
RIDGE = 10.0
_NO_EFFECT = 1e-6


def points_for(rules: tuple[Rule, ...], table: Table) -> Scorecard:
    """A card without cuts. The model is Fine and Gray's where events compete."""
    members, outcome = members_in(rules, table), table.outcome
    if not rules or not outcome.event.any():
        return Scorecard(rules, (0,) * len(rules), 0.0)
    # Cox penalises standardised columns, and uneven weights overstate what the subjects tell.
    spread = np.where(members.var(axis=0) > 0, members.var(axis=0), 1)
    ridge = RIDGE / spread * len(outcome) / effective_size(outcome)
    log_ratios = Cox(RiskSets(outcome), list(members.T), ridge=ridge).coefficients
    if (largest := np.abs(log_ratios).max()) < _NO_EFFECT:
        return Scorecard(rules, (0,) * len(rules), 0.0)
    points = np.rint(MOST_POINTS * log_ratios / largest).astype(int).tolist()
    common = math.gcd(*points)
    per_point = float(f"{common * largest / MOST_POINTS:.6g}")  # The same on every machine.
    return Scorecard(rules, tuple(each // common for each in points), per_point)
