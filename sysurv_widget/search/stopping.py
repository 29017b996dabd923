"""Why a round found nothing, in words for a reader and as a cause for a program."""

from __future__ import annotations

from typing import Literal, Self

Cause = Literal["nothing new", "too small", "constrained"]


class StopReason(str):
    """The whole message. ``finding`` is its first part, without the advice on arguments."""

    cause: Cause
    finding: str

    @classmethod
    def of(cls, cause: Cause, finding: str, advice: str = "") -> Self:
        reason = cls(f"{finding} {advice}".strip())
        reason.cause, reason.finding = cause, finding
        return reason
