"""Signs that a finding rests on something recorded after follow-up began (target leakage)."""

from sysurv_widget.cautions.judge import after_answers, find_cautions
from sysurv_widget.cautions.wording import (
    doubt_after_landmark,
    explanation,
    heading,
    question,
    suggested_landmark,
)

__all__ = [
    "after_answers",
    "doubt_after_landmark",
    "explanation",
    "find_cautions",
    "heading",
    "question",
    "suggested_landmark",
]
