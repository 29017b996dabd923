"""The searched subjects as the panels need them. Held-out rows never get here."""

from __future__ import annotations

from collections import Counter

import numpy as np

from sysurv_widget.data.table import Table
from sysurv_widget.learner.rule import feature_position
from sysurv_widget.learner.subgroup import Subgroup
from sysurv_widget.widget.scales import LevelScale, NumberScale, scale_for

MOST_POINTS = 4000


class Cohort:
    """The table, the bounded sample of it that goes to the browser, and each feature's scale."""

    def __init__(self, table: Table) -> None:
        self.table = table
        self.names = list(table.positions)
        stream = np.random.default_rng(0)
        self.rows = np.sort(stream.choice(len(table), min(len(table), MOST_POINTS), replace=False))
        self.sample = table.take(self.rows) if len(table) > MOST_POINTS else table
        self.noise = stream.uniform(-1, 1, (2, len(self.rows)))
        self._scales: dict[str, NumberScale | LevelScale] = {}

    def scale(self, name: str) -> NumberScale | LevelScale:
        if name not in self._scales:
            j = feature_position(self.table, name)
            self._scales[name] = scale_for(self.table.features[j], self.table.values[:, j])
        return self._scales[name]

    def ranked(self, group: Subgroup | None) -> list[str]:
        """Feature names: the rule's, then those that mattered on the way to it, then the rest."""
        if group is None:
            return self.names
        presence: Counter[str] = Counter()
        for snapshot in group.history:
            weights = snapshot.weights
            presence.update({name: weights.get(name, 1.0) for name in snapshot.rule.features})
        ruled = sorted(group.rule.features, key=lambda name: -presence[name])
        passing = [name for name, _ in presence.most_common()]
        return list(dict.fromkeys([*ruled, *passing, *self.names]))

    def is_numeric(self, name: str) -> bool:
        return self.table.features[self.table.positions[name]].kind == "numeric"
