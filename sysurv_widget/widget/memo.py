"""Keeps a frame from computing again what the last one did."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, Generic, TypeVar

Value = TypeVar("Value")


class Memo(Generic[Value]):
    """The last value computed, kept for as long as what it depends on stays equal."""

    def __init__(self) -> None:
        self._kept: tuple[tuple[Any, ...], Value] | None = None

    def get(self, depends_on: tuple[Any, ...], compute: Callable[[], Value]) -> Value:
        if self._kept is None or self._kept[0] != depends_on:
            self._kept = depends_on, compute()
        return self._kept[1]
