"""What is known of each subgroup, computed once for all the panels that show it."""

from __future__ import annotations

from collections.abc import Hashable
from weakref import WeakKeyDictionary

from sysurv_widget.alternatives import Alternative, other_sizes, rivals
from sysurv_widget.core.progress import Work
from sysurv_widget.inference.assess import evidence_for
from sysurv_widget.inference.background import checks_due
from sysurv_widget.inference.evidence import Evidence
from sysurv_widget.inference.remaining import Remaining, remaining
from sysurv_widget.inference.searched import searched_effects
from sysurv_widget.inference.study import Study
from sysurv_widget.present.explain import Explanation, explain
from sysurv_widget.rules.rule import Rule
from sysurv_widget.search.subgroup import Subgroup
from sysurv_widget.survival.effects import Effects
from sysurv_widget.widget.memo import Memo
from sysurv_widget.widget.together import Together


class Findings:
    """Sizes and the test for more to find are slow: they are None until they have been sought."""

    def __init__(self, study: Study) -> None:
        self._study = study
        self.together = Together(study)
        self._effects: WeakKeyDictionary[Subgroup, Effects] = WeakKeyDictionary()
        self._evidence: Memo[WeakKeyDictionary[Subgroup, Evidence]] = Memo()
        self._sizes: WeakKeyDictionary[Subgroup, list[Alternative]] = WeakKeyDictionary()
        self._remaining: dict[frozenset[Rule], Remaining] = {}
        self._rivals: Memo[list[Alternative]] = Memo()
        self._explanation: Memo[Explanation] = Memo()
        self._due: dict[bool, Memo[bool]] = {False: Memo(), True: Memo()}

    @property
    def version(self) -> tuple[Hashable, ...]:
        """Differs whenever a check or a reveal may have given the subgroups new verdicts."""
        return self._study.record.version, self._study.n_reveals

    def unchecked(self, *, quick: bool = False) -> bool:
        """Whether the checks have anything left to do. The ``quick`` ones repeat no search."""
        depends_on = *self._study.subgroups, *self.version
        return self._due[quick].get(depends_on, lambda: checks_due(self._study, quick=quick))

    def effects(self, group: Subgroup) -> Effects:
        if group not in self._effects:
            self._effects[group] = searched_effects(self._study, group)
        return self._effects[group]

    def evidence(self, group: Subgroup) -> Evidence:
        # Evidence names other subgroups, so it is worded again when one of them changes.
        known = self._evidence.get((*self.version, *self._study.subgroups), WeakKeyDictionary)
        if group not in known:
            known[group] = evidence_for(self._study, group, self.effects(group))
        return known[group]

    def explanation(self, group: Subgroup) -> Explanation:
        return self._explanation.get((group,), lambda: explain(self._study, group))

    def rivals(self, group: Subgroup) -> list[Alternative]:
        """The other rules that resamples find most often, once they have all been made."""
        stability = self._study.record.stability
        refits = stability.of(group) if stability else None
        if refits is None or self.evidence(group).fragility.tone == "open":
            return []
        rules = refits.rules
        return self._rivals.get((group, rules), lambda: rivals(self._study, group, rules))

    def sizes(self, group: Subgroup) -> list[Alternative] | None:
        """The narrower and broader rules of a subgroup's round."""
        request = group.repeatable
        return [] if request is None or request.settings.is_custom else self._sizes.get(group)

    def seek_sizes(self, group: Subgroup) -> Work[None]:
        self._sizes[group] = yield from other_sizes(self._study, group)

    def remaining(self, ticked: tuple[Subgroup, ...]) -> Remaining | None:
        return self._remaining.get(frozenset(group.rule for group in ticked))

    def test_remaining(self, ticked: tuple[Subgroup, ...]) -> None:
        rules = frozenset(group.rule for group in ticked)
        self._remaining[rules] = remaining(self._study, list(ticked))
