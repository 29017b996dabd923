"""Python that finds a model's subgroups again, round by round, without the widget."""

from __future__ import annotations

import math
import re
import sys
from collections.abc import Iterator, Mapping
from inspect import signature
from typing import Any

import numpy as np

from sysurv_widget.core.phrases import counted, format_call
from sysurv_widget.rules.rule import Rule
from sysurv_widget.search.request import DEFAULTS, PAPER, SEARCH_VERSION, round_settings
from sysurv_widget.search.subgroup import Subgroup
from sysurv_widget.study import Study
from sysurv_widget.validation.summary import chosen_after_reveal

_OUR_READERS = r"^(datasets|synthetic|read_table)[.(]"


def to_code(study: Study, data_expression: str = "df") -> str:
    """See ``Sysurv.to_code``. The code leaves its result in ``model``."""
    script = _Script(study)
    body = [*script.fitting(data_expression), *script.rounds()]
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

        self.imports["sysurv_widget"].update(re.findall(_OUR_READERS, data_expression))
        data = self.study.outline
        shape = f"{counted(data.n_rows, 'row')} and {counted(data.n_columns, 'column')}"
        yield f"# The table must be the one that was explored, with {shape}."
        outcome = ["y"] if data.outcome_apart else []
        yield format_call("model.fit", data_expression, *outcome, **self.study.info.options)

    def rounds(self) -> Iterator[str]:
        reveal_due, cohorts = self.study.n_reveals > 0, self.study.record.cohorts
        groups = self.study.subgroups
        for group in sorted(groups, key=lambda group: chosen_after_reveal(self.study, group)):
            if reveal_due and chosen_after_reveal(self.study, group):
                yield from self._reveal()
                reveal_due = False
            variable = _variable(group)
            self.n_made += 1
            yield ""
            if any(group.rule not in cohort.committed for cohort in cohorts):
                yield "# Chosen after a look at an outside cohort, which cannot test it."
            outdated = group.request and group.request.search_version < SEARCH_VERSION
            if outdated:
                yield "# An earlier version's search found this rule, and today's may find another."
                yield "# So it is added as it stands, and counts as chosen by hand."
            if group.request is None or outdated or self._repeats_earlier(group):
                parents = [each for each in self.earlier if each.number == group.parent]
                arguments = [repr(str(group.rule)), *(f"parent={_variable(p)}" for p in parents)]
                yield format_call(f"{variable} = model.add", *arguments)
            else:
                yield f"# {group.rule}"
                yield format_call(f"{variable} = model.discover", *self._search(group))
            if group.name != f"Subgroup {self.n_made}":
                yield format_call(f"{variable} = model.rename", variable, repr(group.name))
            self.earlier.append(group)
        if reveal_due:
            yield from self._reveal()
        if self.earlier != groups:
            yield f"model.subgroups_ = [{', '.join(map(_variable, groups))}]"
        if cohorts:
            most = counted(max(len(cohort.committed) for cohort in cohorts), "rule")
            yield ""
            yield f"# Outside cohorts were tried on up to {most}. This code forgets those looks."

    def _reveal(self) -> Iterator[str]:
        """The first reveal, with all the rules that stood at it, so that it adjusts for as many."""
        present = {group.rule for group in self.earlier}
        absent = [str(rule) for rule in self.study.record.committed if rule not in present]
        self.n_made += len(absent)
        yield ""
        yield "# The holdout was revealed here. It cannot test a rule that was chosen afterwards."
        if absent:
            yield "also_tested = ["
            yield from (f"    model.add({text!r})," for text in absent)
            yield "]"
        yield "model.reveal()"
        if absent:
            yield "for group in also_tested:"
            yield "    model.remove(group)"

    def _search(self, group: Subgroup) -> Iterator[str]:
        request = group.request
        assert request is not None
        yield f"away_from=[{', '.join(map(self._reference, request.away_from))}]"
        if request.within:
            yield f"within={self._reference(request.within)}"
        if request.start is not None:
            yield f"start={self._reference(request.start)}"
        if request.exclude:
            yield f"exclude={list(map(str, request.exclude))!r}"
        if request.beyond:
            yield f"beyond={list(request.beyond)!r}"
        usual = round_settings(self.parameters, {})
        yield from self._keywords(_changed(vars(request.settings), vars(usual)))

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
        return [f"{name}={self._source(value)}" for name, value in values.items()]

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
