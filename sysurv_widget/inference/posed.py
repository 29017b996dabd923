"""One comparison on the searched subjects, with all that its tests need. Each part is made once."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING

from sysurv_widget.core.table import Table
from sysurv_widget.inference.attempts import Claim, Measurement
from sysurv_widget.inference.compared import ComparedSubjects
from sysurv_widget.rules.rule import Rule
from sysurv_widget.search.comparison import Comparison
from sysurv_widget.search.questions import Question, ask

if TYPE_CHECKING:
    from sysurv_widget.inference.rule_counts import RuleCounts
    from sysurv_widget.search.scan import Scan
    from sysurv_widget.search.scores import Tallies


class PosedComparison:
    """Rules select from the ``table``. Scans and risk scores do without its ``barred`` features."""

    def __init__(self, table: Table, comparison: Comparison, barred: tuple[str, ...] = ()) -> None:
        self._table, self._comparison, self._barred = table, comparison, barred
        self.scope = comparison.scope(table)
        self._given = [rule.covers(table) for rule in comparison.given]

    @cached_property
    def question(self) -> Question:
        """What is asked of the subjects in ``scope``."""
        compared = self._table.take(self.scope).without(self._barred)
        return ask(compared, [members[self.scope] for members in self._given])

    @cached_property
    def subjects(self) -> ComparedSubjects:
        return ComparedSubjects.among(self._table.without(self._barred), self.scope, self._given)

    @cached_property
    def tallies(self) -> Tallies:
        from sysurv_widget.search.scores import Tallies

        return Tallies.of(self.question)

    @cached_property
    def costs(self) -> RuleCounts:
        from sysurv_widget.inference.rule_counts import RuleCounts

        return RuleCounts(self.question.table, self._comparison.within)

    @cached_property
    def scan(self) -> Scan:
        from sysurv_widget.search.scan import Scan

        return Scan(self.question)

    @property
    def is_empty(self) -> bool:
        """Whether no rule at all could stand out in it."""
        table = self.question.table
        return len(table) < 2 or not (table.features and table.outcome.event.any())

    def does_worse(self, rule: Rule) -> bool:
        return self.question.does_worse(rule.covers(self._table)[self.scope])

    def measure(self, claim: Claim) -> Measurement:
        rule, members, kind = (
            claim.rule,
            claim.rule.covers(self._table),
            {"crossing": claim.crosses},
        )
        return Measurement(
            claim,
            self.subjects.described(members, **kind),
            self.tallies.chi_square(members[self.scope], **kind),
            self.costs.cost(rule, **kind),
            self.costs.penalty(rule, **kind),
            self.costs.log_count(rule) if self.subjects.is_large(members, **kind) else None,
        )
