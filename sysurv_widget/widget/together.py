"""What is known of subgroups taken together, kept so that a tick computes only what is new."""

from __future__ import annotations

import math
from functools import lru_cache, partial

from sysurv_widget.inference.risk_record import Grouping
from sysurv_widget.inference.study import Study
from sysurv_widget.risk.grouping import risk_groups
from sysurv_widget.risk.score import forest_c_index, searched_c_index
from sysurv_widget.search.subgroup import Subgroup
from sysurv_widget.widget.memo import Memo


class Together:
    def __init__(self, study: Study) -> None:
        self._study = study
        self._grouping: Memo[Grouping] = Memo()
        self._forest: Memo[float] = Memo()
        self.c_index = lru_cache(maxsize=256)(partial(searched_c_index, study))

    def grouping(self, groups: tuple[Subgroup, ...], n_groups: int) -> Grouping:
        """When they are new, they become the model's latest risk groups, which exports carry."""
        return self._grouping.get(
            (groups, n_groups), lambda: risk_groups(self._study, groups, n_groups)
        )

    def forest_c_index(self) -> float:
        """NaN until the forest has grown."""
        if (curves := self._study.grown_curves) is None:
            return math.nan
        return self._forest.get((curves,), lambda: forest_c_index(self._study))
