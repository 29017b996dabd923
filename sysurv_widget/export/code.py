"""Python that finds a model's subgroups again, round by round, without the widget."""

from __future__ import annotations

import math
import re
import sys
from collections.abc import Iterator, Mapping, Sequence
from inspect import signature
from typing import Any

import numpy as np

from sysurv_widget.core.phrases import counted, format_call
from sysurv_widget.export.code_reading import guard, reading_lines
from sysurv_widget.inference.attempts import Attempt
from sysurv_widget.inference.chance import Judge
from sysurv_widget.inference.risk_record import Grouping
from sysurv_widget.inference.study import Study
from sysurv_widget.present.summary import chosen_after_reveal
from sysurv_widget.risk.grouping import standing
from sysurv_widget.risk.validation import validations_of
from sysurv_widget.rules.rule import Rule
from sysurv_widget.search.comparison import Comparison
from sysurv_widget.search.request import (
    DEFAULTS,
    PAPER,
    SEARCH_VERSION,
    Request,
    as_parameters,
    round_settings,
)
from sysurv_widget.search.subgroup import Subgroup

_OUR_READERS = r"^(?:table = )?(datasets|synthetic|read_table)[.(]"


def to_code(study: Study, data_expression: str = "df") -> str:
    """See ``Sysurv.to_code``. The code leaves its result in ``model``."""
    script = _Script(study)
    body = [*script.fitting(data_expression), *script.rounds(), *script.answers()]
    body += script.risk_groups()
    body[:0] = script.wanted_objectives()
    imports = [
        f"from {module} import {', '.join(sorted(names))}"
        for module, names in sorted(script.imports.items())
    ]
    return "\n".join([*imports, "", *body]) + "\n"


class _Script:
    def __init__(self, study: Study) -> None:
        self.study, self.parameters = study, study.fitted_parameters()
        self.imports = {"sysurv_widget": {"Sysurv"}}
        self.earlier: list[Subgroup] = []
        self.n_made = 0
        self.objectives: list[Any] = []
        self.answered: dict[str, bool] = {}
        self.unwritten = _attempts_that_count(study)

    def fitting(self, data_expression: str) -> Iterator[str]:
        wanted = {k: v for k, v in self.parameters.items() if k not in ("n_subgroups", "verbose")}
        custom = wanted.pop("population_model")
        makers = {"Sysurv": DEFAULTS, "Sysurv.paper": DEFAULTS | PAPER}
        changed = {name: _changed(wanted, usual) for name, usual in makers.items()}
        maker = min(changed, key=lambda name: len(changed[name]))
        arguments = ["n_subgroups=0", *self._keywords(changed[maker])]
        if custom is not None:
            try:
                yield f"population_model = {self._source(custom)}"
            except _UnwritableError:
                yield f"# First set population_model to your {description(custom)}."
            arguments.append("population_model=population_model")
        yield format_call(f"model = {maker}", *arguments)

        reading = list(reading_lines(self.study, data_expression))
        for source in (data_expression, *reading):
            self.imports["sysurv_widget"].update(re.findall(_OUR_READERS, source))
        if any("= to_numeric(" in line for line in reading):
            self.imports["pandas"] = {"to_numeric"}
        yield from reading

    def rounds(self) -> Iterator[str]:
        reveal_due, cohorts = self.study.n_reveals > 0, self.study.record.cohorts
        groups, added = self.study.subgroups, []
        for group in sorted(groups, key=lambda group: chosen_after_reveal(self.study, group)):
            if reveal_due and chosen_after_reveal(self.study, group):
                yield from self._reveal()
                reveal_due = False
            yield from self._discarded(before=Attempt.of(group))
            variable = _variable(group)
            self.n_made += 1
            yield ""
            if any(group.rule not in cohort.committed for cohort in cohorts):
                yield "# Chosen after a look at an outside cohort, which cannot test it."
            outdated = group.request and group.request.search_version < SEARCH_VERSION
            if outdated:
                yield "# An earlier version's search found this rule, and today's may find another."
                yield "# So it is added as it stands, and is tested like any rule."
            if group.request is None or outdated or self._repeats_earlier(group):
                added.append(group)
                parent = next((each for each in self.earlier if each.number == group.parent), None)
                adding = self._adding(Attempt.of(group), parent)
                yield format_call(f"{variable} = model.add", *adding)
            else:
                yield from self._barring(group.request)
                yield f"# {group.rule}"
                yield format_call(f"{variable} = model.discover", *self._search(group.request))
            if group.name != f"Subgroup {self.n_made}":
                yield format_call(f"{variable} = model.rename", variable, repr(group.name))
            self.earlier.append(group)
        yield from self._discarded()
        if reveal_due:
            yield from self._reveal()
        if self.earlier != groups:
            yield f"model.subgroups_ = [{', '.join(map(_variable, groups))}]"
        if self.study.info.read_by_earlier_release and added:
            sizes = ", ".join(f"{_variable(group)}.size" for group in added)
            yield from guard(f"[{sizes}]", [group.size for group in added])
        if cohorts:
            most = counted(max(len(cohort.committed) for cohort in cohorts), "rule")
            yield ""
            yield f"# Outside cohorts were tried on up to {most}. This code forgets those looks."

    def answers(self) -> Iterator[str]:
        """Those that no round has needed so far."""
        undone = dict.fromkeys(self.answered, True)
        if lines := list(self._answering(undone | self.study.answers)):
            yield from ("", *lines)

    def risk_groups(self) -> Iterator[str]:
        """The latest, with the validations that need no other data."""
        if (grouping := standing(self.study)) is None:
            return
        yield from ("", self._grouping(grouping))
        for each in validations_of(self.study, grouping):
            if each.basis == "held out":
                yield "held_out = risk_groups.evaluate(holdout=True)"
            elif each.basis == "cross-validated":
                yield f"cross_validated = risk_groups.evaluate(cv={each.number})"

    def _grouping(self, grouping: Grouping) -> str:
        groups = ", ".join(_variable(self.study.resolve(number)) for number in grouping.numbers)
        arguments = f"n_groups={grouping.n_asked}", f"groups=[{groups}]"
        return format_call("risk_groups = model.risk_groups", *arguments, horizon=grouping.horizon)

    def _barring(self, request: Request) -> Iterator[str]:
        """The answers that stood at a round, since its forest was grown without what they bar."""
        stood = dict.fromkeys(self.answered, True) | dict.fromkeys(request.barred, False)
        if lines := list(self._answering(stood)):
            yield from (*lines, "")

    def _answering(self, answers: Mapping[str, bool]) -> Iterator[str]:
        for feature, known in answers.items():
            if self.answered.get(feature) != known:
                self.answered[feature] = known
                yield "# Was this feature known when follow-up began?"
                yield format_call("model.answer", repr(feature), known=known)

    def wanted_objectives(self) -> Iterator[str]:
        """A function cannot be written out, so the code asks for each that the rounds used."""
        for function in self.objectives:
            named = f" {function.__name__}" if hasattr(function, "__name__") else ""
            yield f"# First set {self._objective(function)} to your function{named}."

    def _discarded(self, before: Attempt | None = None) -> Iterator[str]:
        """What was tried earlier, and is gone or found nothing. The verdicts allow for it."""
        every = self.study.record.attempts
        end = next(
            (j for j, each in enumerate(every) if before and each.repeats(before)), len(every)
        )
        due = [each for each in self.unwritten if each in every[:end]]
        self.unwritten = [each for each in self.unwritten if each not in every[: end + 1]]
        for attempt in due:
            self.n_made += attempt.rule is not None
            yield ""
            request = attempt.request
            if request is None or (attempt.rule and request.search_version < SEARCH_VERSION):
                yield "# This rule was tried and not kept. The verdicts allow for it."
                yield format_call("tried = model.add", *self._adding(attempt))
                yield "model.remove(tried)"
                continue
            # If its answer was undone, giving it again would withdraw a subgroup that stands.
            if all(self.study.answers.get(name) is False for name in request.barred):
                yield from self._barring(request)
            yield "# This round was tried and not kept. The verdicts allow for it."
            yield format_call("tried = model.discover", *self._search(request))
            yield "if tried is not None:"
            yield "    model.remove(tried)"

    def _adding(self, attempt: Attempt, parent: Subgroup | None = None) -> Iterator[str]:
        """The arguments of ``add`` that put a rule into its comparison."""
        comparison = attempt.comparison
        yield repr(str(attempt.rule))
        if parent:
            yield f"parent={_variable(parent)}"
        elif not attempt.planned:
            yield "planned=False"
        if comparison != (parent.comparison if parent else Comparison()):
            away_from = comparison.earlier + comparison.apart
            yield from self._steering(away_from, comparison.within, comparison.beyond)
            if comparison.apart:
                yield "diversity='distinct'"
        if attempt.crosses != bool(parent and parent.crosses):
            yield f"crossing={attempt.crosses}"

    def _reveal(self) -> Iterator[str]:
        """The first reveal, with all the rules that stood at it, so that it adjusts for as many."""
        record, present = self.study.record, {group.rule for group in self.earlier}
        if record.holdout_caveat:
            yield ""
            yield f"# The holdout is not revealed here, as {record.holdout_caveat}."
            return
        first = {each.rule: each for each in reversed(record.attempts)}
        absent = [
            first.get(rule) or Attempt(Comparison(), rule, planned=True)
            for rule in record.committed
            if rule not in present
        ]
        for attempt in (each for each in absent if each in record.attempts):
            yield from self._discarded(before=attempt)
        self.n_made += len(absent)
        grouping, made = standing(self.study), {group.number for group in self.earlier}
        if (
            grouping
            and grouping.card == self.study.record.risk.committed
            and made >= {*grouping.numbers}
        ):
            yield from ("", self._grouping(grouping))
        yield ""
        yield "# The holdout was revealed here. It cannot test a rule that was chosen afterwards."
        if absent:
            yield "also_tested = ["
            yield from (f"    model.add({', '.join(self._adding(each))})," for each in absent)
            yield "]"
        yield "model.reveal()"
        if absent:
            yield "for group in also_tested:"
            yield "    model.remove(group)"

    def _steering(
        self, away_from: Sequence[Rule], within: Rule, beyond: Sequence[str]
    ) -> Iterator[str]:
        yield f"away_from=[{', '.join(map(self._reference, away_from))}]"
        if within:
            yield f"within={self._reference(within)}"
        if beyond:
            yield f"beyond={list(beyond)!r}"

    def _search(self, request: Request) -> Iterator[str]:
        yield from self._steering(request.away_from, request.within, request.beyond)
        if request.start is not None:
            yield f"start={self._reference(request.start)}"
        if request.exclude:
            yield f"exclude={list(map(str, request.exclude))!r}"
        usual = round_settings(self.parameters, {})
        yield from self._keywords(_changed(as_parameters(request.settings), as_parameters(usual)))

    def _repeats_earlier(self, group: Subgroup) -> bool:
        """Re-pruning can leave two subgroups with the same members, which no search would."""
        if group.request is None or group.request.settings.diversity == "paper":
            return False
        if self.study.data is None:
            return any(each.rule == group.rule for each in self.earlier)
        rows = self.study.require_data().searched
        return any((each.members == group.members)[rows].all() for each in self.earlier)

    def _reference(self, rule: Rule) -> str:
        """The subgroup with this rule or, if it has since been deleted or changed, the rule."""
        for group in self.earlier:
            if group.rule == rule:
                return _variable(group)
        self.imports["sysurv_widget"].add("Rule")
        return repr(rule)

    def _keywords(self, values: Mapping[str, Any]) -> list[str]:
        return [
            f"{name}={self._objective(value) if name == 'objective' else self._source(value)}"
            for name, value in values.items()
        ]

    def _objective(self, value: Any) -> str:
        """A built-in one's name in quotes, or the variable that is to hold a user's own."""
        if not callable(value):
            return repr(value)
        if value not in self.objectives:
            self.objectives.append(value)
        number = self.objectives.index(value) + 1
        return "objective" if number == 1 else f"objective_{number}"

    def _source(self, value: Any) -> str:
        """An expression for a plain value, or for an estimator that a library provides."""
        if isinstance(value, np.generic | np.ndarray):
            value = value.tolist()
        if isinstance(value, float) and not math.isfinite(value):
            return f"float('{value}')"
        if value is None or isinstance(value, str | int | float):
            return repr(value)
        if isinstance(value, list | tuple):
            items = ", ".join(map(self._source, value))
            return (
                f"[{items}]" if isinstance(value, list) else f"({items}{',' * (len(value) == 1)})"
            )
        if isinstance(value, dict):
            pairs = (f"{self._source(key)}: {self._source(item)}" for key, item in value.items())
            return f"{{{', '.join(pairs)}}}"
        kind = type(value)
        module = kind.__module__.partition("._")[0]
        importable = module != "__main__" and sys.modules.get(module)
        if not hasattr(value, "get_params") or getattr(importable, kind.__name__, None) is not kind:
            raise _UnwritableError
        defaults = {name: each.default for name, each in signature(kind).parameters.items()}
        arguments = self._keywords(_changed(value.get_params(deep=False), defaults))
        self.imports.setdefault(module, set()).add(kind.__name__)
        return f"{kind.__name__}({', '.join(arguments)})"


def _attempts_that_count(study: Study) -> list[Attempt]:
    """Those that a verdict depends on. Retries in a comparison cost nothing, and are left out."""
    judge = Judge(study)
    firsts = {each.comparison: each for each in reversed(judge.attempts) if each.is_scanned}
    gates = [gate for each in firsts.values() for gate in judge.gates(each)]
    counting = {*firsts.values(), *gates}
    return [each for each in judge.attempts if each in counting or not each.is_scanned]


def description(estimator: Any) -> str:
    """An estimator and its parameters, on one line."""
    return " ".join(repr(estimator).split())


class _UnwritableError(Exception):
    pass


def _changed(values: Mapping[str, Any], usual: Mapping[str, Any]) -> dict[str, Any]:
    # Compared as text, since 1 is neither True nor 1.0 to a parameter.
    return {name: value for name, value in values.items() if repr(value) != repr(usual.get(name))}


def _variable(group: Subgroup) -> str:
    return f"group_{group.number}"
