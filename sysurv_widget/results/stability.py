"""How often features and subjects were selected over refits, and how thresholds spread."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from dataclasses import dataclass

import numpy as np
import pandas as pd

from sysurv_widget.core.errors import SysurvError
from sysurv_widget.core.phrases import counted
from sysurv_widget.reading.prepare import Prepared
from sysurv_widget.results.display import ShownAsTable, result_table
from sysurv_widget.rules.conditions import Interval
from sysurv_widget.rules.rule import Rule

_FEATURES_NAMED = 5


@dataclass(frozen=True)
class Refits:
    """A subgroup, and per resample the rule found (or None) and its overlap with the subgroup."""

    number: int
    rule: Rule
    rules: tuple[Rule | None, ...]
    overlaps: tuple[float, ...]

    @property
    def found(self) -> list[Rule]:
        return [rule for rule in self.rules if rule is not None]

    def feature_shares(self) -> dict[str, float]:
        """The share of resamples whose rule used each feature, the commonest first."""
        counts = Counter(name for rule in self.found for name in rule.features)
        return {name: count / len(self.rules) for name, count in counts.most_common()}


@dataclass(frozen=True, eq=False, repr=False)
class StabilityResult(ShownAsTable):
    """What each subgroup's search found on bootstrap resamples.

    Subgroups are labelled by number. Edited and typed rules have no search, and are left out.
    """

    refits: tuple[Refits, ...]
    feature_names: tuple[str, ...]
    prepared: Prepared | None = None

    @property
    def n_resamples(self) -> int:
        """The refits of each subgroup."""
        return len(self.refits[0].rules)

    @property
    def features(self) -> pd.DataFrame:
        """Features by subgroups: the share of resamples whose rule used the feature."""
        shares = {each.number: each.feature_shares() for each in self.refits}
        index = pd.Index(self.feature_names, name="feature")
        return pd.DataFrame(shares, index, self._numbers, dtype=float).fillna(0.0)

    @property
    def subjects(self) -> pd.DataFrame:
        """The rows given to ``fit`` by subgroups: the share of resamples that selected the row."""
        if self.prepared is None:
            raise SysurvError("A saved model holds no subjects. Load it with its data.")
        table = self.prepared.table
        counts = np.zeros((len(table), len(self.refits)))
        for j, each in enumerate(self.refits):
            for rule in each.found:
                counts[:, j] += rule.covers(table)
        return pd.DataFrame(counts / self.n_resamples, self.prepared.frame.index, self._numbers)

    @property
    def thresholds(self) -> pd.DataFrame:
        """One row per bound of each rule: its value, and its percentiles where refits have it."""
        rows = []
        for each in self.refits:
            drawn = defaultdict(list)
            for rule in each.found:
                for key, value in _bounds(rule).items():
                    drawn[key].append(value)
            for key, value in _bounds(each.rule).items():
                spread = np.quantile(drawn[key] or [math.nan], [0.5, 0.025, 0.975])
                rows.append((each.number, *key, value, len(drawn[key]) / len(each.rules), *spread))
        columns = ["number", "feature", "side", "threshold", "refit_share"]
        frame = pd.DataFrame(rows, columns=[*columns, "refits", "refits_lower", "refits_upper"])
        caption = "Refits: the median threshold, with its 2.5th and 97.5th percentiles."
        return result_table(frame.set_index("number"), caption)

    def summary(self) -> pd.DataFrame:
        """Per subgroup: how often a rule was found, how alike its members were, what it used."""
        rows = [
            (
                str(each.rule),
                len(each.found) / len(each.rules),
                *np.quantile(each.overlaps, [0.5, 0.025, 0.975]),
                ", ".join(
                    f"{name} {share:.0%}"
                    for name, share in list(each.feature_shares().items())[:_FEATURES_NAMED]
                ),
            )
            for each in self.refits
        ]
        columns = ["rule", "found_share", "overlap", "overlap_lower", "overlap_upper", "features"]
        caption = (
            f"{counted(self.n_resamples, 'resample')}. Overlap: the median Jaccard similarity of "
            "a refit's members to the subgroup's, with its 2.5th and 97.5th percentiles."
        )
        return result_table(pd.DataFrame(rows, self._numbers, columns), caption)

    @property
    def _numbers(self) -> pd.Index:
        return pd.Index([each.number for each in self.refits], name="number")


def _bounds(rule: Rule) -> dict[tuple[str, str], float]:
    return {
        (condition.feature, side): value
        for condition in rule
        if isinstance(condition, Interval)
        for side, value in (("lower", condition.lower), ("upper", condition.upper))
        if math.isfinite(value)
    }
