"""The sentences of a methods section on how the subgroups were tested and corrected."""

from __future__ import annotations

import math
from collections import defaultdict

from sysurv_widget.core.phrases import numbered
from sysurv_widget.inference import citations
from sysurv_widget.inference.assess import evidence_for
from sysurv_widget.inference.attempts import Attempt
from sysurv_widget.inference.chance import Judge, Level
from sysurv_widget.inference.study import Study


def describe_methods(study: Study) -> list[str]:
    """Each subgroup's ``Evidence.method``, with what several of them share said once."""
    applies: dict[str, list[int]] = defaultdict(list)
    for group in study.subgroups:
        for sentence in evidence_for(study, group).methods:
            applies[sentence].append(group.number)
    sentences, last = [], [group.number for group in study.subgroups]
    # Sentences on the same subgroups stand together, and those on all of them come last.
    kinds = sorted(dict.fromkeys(map(tuple, applies.values())), key=lambda kind: list(kind) == last)
    for kind in kinds:
        first, *others = (text for text, numbers in applies.items() if tuple(numbers) == kind)
        if len(kinds) > 1 or list(kind) != last:
            first = f"For {numbered('subgroup', kind)}, {first[0].lower()}{first[1:]}"
        sentences += [first, *others]
    return [*sentences, *_error_rate(study)]


def _error_rate(study: Study) -> list[str]:
    """Of the verdicts that the scan gave, and only if it gave one."""
    judge = Judge(study)
    own = (Attempt.of(group) for group in study.subgroups if not study.saved_evidence(group))
    tests = [judge.test(each) for each in own if each.is_scanned and judge.can_test(each)]
    if not any(test and not math.isnan(test.p) for test in tests):
        return []
    uses_reserve = judge.level(judge.comparisons[-1]) != Level()
    sentences = [citations.error_rate(len(judge.comparisons), uses_reserve=uses_reserve)]
    if judge.n_planned or judge.n_papers:
        sentences.append("That rate does not cover the rules that were tested otherwise.")
    return sentences
