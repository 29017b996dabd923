"""The sentences of a methods section on how the subgroups were tested and corrected."""

from __future__ import annotations

import re
from collections import defaultdict

from sysurv_widget.core.phrases import counted, numbered
from sysurv_widget.inference.assess import evidence_for
from sysurv_widget.inference.study import Study


def describe_methods(study: Study) -> list[str]:
    """Each subgroup's ``Evidence.method``, with what several of them share said once."""
    applies: dict[str, list[int]] = defaultdict(list)
    for group in study.subgroups:
        for sentence in re.split(r"(?<=\.) (?=[A-Z])", evidence_for(study, group).method):
            applies[sentence].append(group.number)
    sentences, last = [], [group.number for group in study.subgroups]
    # Sentences on the same subgroups stand together, and those on all of them come last.
    kinds = sorted(dict.fromkeys(map(tuple, applies.values())), key=lambda kind: list(kind) == last)
    for kind in kinds:
        first, *others = (text for text, numbers in applies.items() if tuple(numbers) == kind)
        if len(study.subgroups) > 1:
            first = f"For {numbered('subgroup', kind)}, {first[0].lower()}{first[1:]}"
        sentences += [first, *others]
    tried = len(study.record.searches)
    if tried > sum(group.repeatable is not None for group in study.subgroups):
        sentences.append(f"In all, {counted(tried, 'round')} of search had been tried.")
    return sentences
