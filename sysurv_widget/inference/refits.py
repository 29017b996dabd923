"""How often features and subjects were selected over refits, and how thresholds spread."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from sysurv_widget.core.arrays import Floats
from sysurv_widget.core.errors import SysurvError
from sysurv_widget.core.phrases import counted
from sysurv_widget.inference import wording
from sysurv_widget.inference.display import ShownAsTable, result_table
from sysurv_widget.inference.wording import Verdict
from sysurv_widget.reading.prepare import Prepared
from sysurv_widget.reading.values.dates import in_years
from sysurv_widget.rules.conditions import Interval
from sysurv_widget.rules.rule import Rule
from sysurv_widget.search.subgroup import Subgroup

_FEATURES_NAMED = 5
_FEWEST_TO_JUDGE = 20


class Spread(NamedTuple):
    """A bound, and its 2.5th, 97.5th and 50th percentiles in the share of refits that have it."""

    feature: str
    side: str
    value: float
    lower: float
    upper: float
    share: float
    median: float
    dates: bool = False

    @property
    def figures(self) -> Floats:
        """The bound, and the median and ends of the refits'. Dates are in years."""
        figures = np.array([self.value, self.median, self.lower, self.upper])
        return in_years(figures) if self.dates else figures


@dataclass(frozen=True)
class Refits:
    """A subgroup, and per resample the rule found (or None) and its overlap with the subgroup.

    ``planned`` is the fewest resamples that any check has asked for, and ``share`` the part of
    the subjects who are members. Those of an earlier version's search cannot grow. ``correction``
    and ``out_of_bag`` only carry what older files hold.
    """

    number: int
    rule: Rule
    rules: tuple[Rule | None, ...]
    overlaps: tuple[float, ...]
    planned: int = 0
    share: float = 0.0
    correction: Any = None
    out_of_bag: tuple[float, ...] = ()
    can_grow: bool = True

    def describes(self, group: Subgroup) -> bool:
        return bool(group.repeatable) and (self.number, self.rule) == (group.number, group.rule)

    def first(self, n: int) -> Refits:
        return replace(self, rules=self.rules[:n], overlaps=self.overlaps[:n])

    @property
    def overlap_needed(self) -> float:
        """Large groups overlap anyway. Stable is halfway from unrelated groups to equal ones."""
        return (1 + self.share / (2 - self.share)) / 2

    @property
    def verdict(self) -> Verdict:
        if len(self.rules) < max(self.planned, _FEWEST_TO_JUDGE):
            return wording.too_few_resamples(len(self.rules))
        overlap = float(np.median(self.overlaps))
        return wording.fragility(overlap, self.overlap_needed, len(self.rules))

    def spreads(self) -> tuple[Spread, ...]:
        drawn, spreads = defaultdict(list), []
        for rule in self.found:
            for key, value in _bounds(rule).items():
                drawn[key].append(value)
        dated = {each.feature for each in self.rule if isinstance(each, Interval) and each.dates}
        for key, value in _bounds(self.rule).items():
            lower, upper, median = np.quantile(drawn[key] or [math.nan], [0.025, 0.975, 0.5])
            share = len(drawn[key]) / len(self.rules)
            spreads.append(Spread(*key, value, lower, upper, share, median, key[0] in dated))
        return tuple(spreads)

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
    seed: int | None = None

    @property
    def n_resamples(self) -> int:
        """The refits of each subgroup: of the one with most, if a check was interrupted."""
        return max(len(each.rules) for each in self.refits)

    def of(self, group: Subgroup) -> Refits | None:
        """A subgroup's refits, unless it is new or has changed since."""
        return next((each for each in self.refits if each.describes(group)), None)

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
        shares = counts / [len(each.rules) for each in self.refits]
        return pd.DataFrame(shares, self.prepared.frame.index, self._numbers)

    @property
    def thresholds(self) -> pd.DataFrame:
        """One row per bound of each rule: its value, and its percentiles where refits have it."""
        rows = [
            (each.number, b.feature, b.side, b.figures[0], b.share, *b.figures[1:])
            for each in self.refits
            for b in each.spreads()
        ]
        columns = ["number", "feature", "side", "threshold", "refit_share"]
        frame = pd.DataFrame(rows, columns=[*columns, "refits", "refits_lower", "refits_upper"])
        caption = "Refits: the median threshold, with its 2.5th and 97.5th percentiles."
        return result_table(frame.set_index("number"), caption)

    def summary(self) -> pd.DataFrame:
        """Per subgroup: how often a rule was found, how alike its members were, what it used.

        Returns
        -------
        DataFrame
            ``rule``, ``found_share``, ``overlap`` with its percentiles, and ``features``.

        Examples
        --------
        >>> from sysurv_widget import Sysurv, datasets
        >>> df = datasets.load("gbsg2")
        >>> model = Sysurv(1, random_state=0).fit(df, time="time", event="event")
        >>> model.stability(3).summary()["found_share"].tolist()
        [1.0]
        """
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
        fewest, runs = min(len(e.rules) for e in self.refits), counted(self.n_resamples, "resample")
        runs = runs if fewest == self.n_resamples else f"From {fewest:,} to {runs}"
        caption = (
            f"{runs}. Overlap: the median Jaccard similarity of "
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
