"""Whether a rule selects new subjects at about the rate at which it selected the searched ones."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

from sysurv_widget.core.arrays import Mask
from sysurv_widget.inference.study import Study
from sysurv_widget.rules.rule import Rule

_FEWEST_SUBJECTS = 30
_ODDS_RATIO, _Z = 3.0, 3.29  # The difference must be large, and beyond chance at 0.1%.


def coverage_alerts(study: Study, rules: Sequence[Rule], selected: Mask) -> Iterator[str]:
    """``selected`` is new subjects by ``rules``, of which those of the study's subgroups count."""
    n_new, n_searched = len(selected), study.outline.n_searched
    if n_new < _FEWEST_SUBJECTS:
        return
    sizes = dict(zip(rules, selected.sum(axis=0).tolist(), strict=True))
    for group in (group for group in study.subgroups if group.rule in sizes):
        inside = sizes[group.rule]
        own, new = group.size / n_searched, inside / n_new
        pooled = (group.size + inside) / (n_searched + n_new)
        error = math.sqrt(pooled * (1 - pooled) * (1 / n_searched + 1 / n_new))
        low, high = sorted((own, new))
        if high - low > _Z * error and high * (1 - low) > _ODDS_RATIO * low * (1 - high):
            yield (
                f"{group.name} covers {new:.0%} of these subjects, but {own:.0%} of the searched "
                "ones. Unless they are another kind of subject, its features were measured or "
                "scaled differently, and its thresholds do not carry over."
            )
