"""What an expert asks of a rule: features that it must have, their sides, and round thresholds."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

from sysurv_widget.rules.multiples import Step


@dataclass(frozen=True)
class Constraints:
    """``signs`` are 1 where a higher value is worse, and -1 where it is better."""

    required: tuple[str, ...] = ()
    signs: Mapping[str, int] = field(default_factory=dict)
    steps: Mapping[str, Step] = field(default_factory=dict)
