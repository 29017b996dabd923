"""Each subgroup's effects and evidence, computed once for all the panels that show them."""

from __future__ import annotations

from weakref import WeakKeyDictionary

from sysurv_widget.search.subgroup import Subgroup
from sysurv_widget.study import Study
from sysurv_widget.survival.effects import Effects
from sysurv_widget.validation.background import checks_due
from sysurv_widget.validation.evidence import Evidence, evidence_for
from sysurv_widget.validation.summary import searched_effects
from sysurv_widget.widget.memo import Memo


class Findings:
    def __init__(self, study: Study) -> None:
        self._study = study
        self._effects: WeakKeyDictionary[Subgroup, Effects] = WeakKeyDictionary()
        self._evidence: Memo[WeakKeyDictionary[Subgroup, Evidence]] = Memo()
        self._due: Memo[bool] = Memo()

    @property
    def version(self) -> tuple[object, ...]:
        """Differs whenever a check or a reveal may have given the subgroups new verdicts."""
        record = self._study.record
        return record.permutations, record.stability, self._study.n_reveals

    @property
    def unchecked(self) -> bool:
        """Whether the quick checks have anything left to do."""
        depends_on = *self._study.subgroups, *self.version
        return self._due.get(depends_on, lambda: checks_due(self._study))

    def effects(self, group: Subgroup) -> Effects:
        if group not in self._effects:
            self._effects[group] = searched_effects(self._study, group)
        return self._effects[group]

    def evidence(self, group: Subgroup) -> Evidence:
        known = self._evidence.get(self.version, WeakKeyDictionary)
        if group not in known:
            known[group] = evidence_for(self._study, group, self.effects(group))
        return known[group]
