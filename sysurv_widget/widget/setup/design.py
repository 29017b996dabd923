"""The set-up panel's choices beyond time and event: the study's design, and which rows count."""

from __future__ import annotations

from contextlib import suppress
from typing import Any

import pandas as pd

from sysurv_widget.reading.files.frames import name_list
from sysurv_widget.reading.options import OPTIONS, names_in
from sysurv_widget.reading.outcome.arms import likely_control
from sysurv_widget.reading.values.cells import label_counts, read_labels
from sysurv_widget.reading.values.events import (
    competing_labels,
    event_labels,
    known_codes,
    spellings_of,
)

DESIGN_OPTIONS = (*names_in("design", "rows"), "cutoff", "time_unit")


class DesignChoices:
    """``options`` are those of `explore` that are set. Columns and values stand in lists."""

    def __init__(self, frame: pd.DataFrame) -> None:
        self._frame = frame
        self.options: dict[str, Any] = {}
        self.arms: dict[str, int] = {}

    def update(self, **changes: Any) -> None:
        """An empty value takes an option away. A new treatment column proposes its arms."""
        for option in DESIGN_OPTIONS:
            if option not in changes:
                continue
            value = changes[option]
            if value is None or (isinstance(value, str | list | dict) and not value):
                self.options.pop(option, None)
            else:
                self.options[option] = self._spelt(option, value)
            if option == "treatment":
                self._propose_arms()
            elif option in ("control", "treated"):
                self._settle_other_arm(option)

    @property
    def open_arm(self) -> str:
        """Which of "control" and "treated" is still to be chosen, if one is."""
        if "treatment" not in self.options or len(self.arms) < 2:
            return ""
        return next((arm for arm in ("control", "treated") if arm not in self.options), "")

    @property
    def settled(self) -> dict[str, Any]:
        """The options that can be read already. Until both arms are chosen, there is no trial."""
        waiting = ("treatment", "control", "treated") if self.open_arm else ()
        return {name: value for name, value in self.options.items() if name not in waiting}

    def _spelt(self, option: str, value: Any) -> Any:
        if OPTIONS[option].takes == "columns":
            return name_list(self._frame, value)
        if OPTIONS[option].takes == "number" and isinstance(value, str):
            with suppress(ValueError):  # Other text stays, to be refused by name.
                return int(number) if (number := float(value)).is_integer() else number
        if option == "competing":
            return competing_labels(value)
        if option in ("control", "treated"):
            return as_in_column(event_labels(value, option), self.arms)
        return value

    def _propose_arms(self) -> None:
        name = self.options.get("treatment")
        cells = self._frame[name] if name in self._frame.columns else pd.Series([], dtype=object)
        self.arms = known_codes(label_counts(read_labels(cells)))
        self.options.pop("treated", None)
        self.update(control=likely_control(self.arms))

    def _settle_other_arm(self, option: str) -> None:
        """Of two arms, one settles the other. No arm is on both sides."""
        other, taken = "treated" if option == "control" else "control", self.options.get(option, [])
        left = [label for label in self.arms if label not in taken]
        if taken and len(left) == 1:
            self.options[other] = left
        elif set(self.options.get(other, [])) & set(taken):
            del self.options[other]


def as_in_column(values: list[str], counts: dict[str, int]) -> list[str]:
    """Values as the column spells them. One that it lacks stays, to be refused by name."""
    return [label for value in values for label in spellings_of(value, counts) or [value]]
