"""Whether a column of text holds numbers, and what must be said about reading it so."""

from __future__ import annotations

import re
from collections import defaultdict

from sysurv_widget.core.phrases import listed, quoted, tallied
from sysurv_widget.reading.values.cells import Spelling, parse_number, split_unit

# With no more different numbers than this, "0, 1+, 2+" or "None, 1, 2" are categories.
_FEW_NUMBERS = 5
_MOST_CODES = 30
_CODE = re.compile(r"[A-Z]|(?=.*\d)[^\W_][\w.+/-]{1,7}")
EITHER_WAY = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_NUMBERS: tuple[Spelling, ...] = ("plain", "comma", "marked", "unit")


class Spellings:
    """A column's labels with their counts, grouped by how each spells a number."""

    def __init__(self, counts: dict[str, int]) -> None:
        self._groups: dict[Spelling, dict[str, int]] = defaultdict(dict)
        for label, count in counts.items():
            self._groups[parse_number(label)[1]][label] = count

    @property
    def many_numbers(self) -> bool:
        """Whether there are too many different numbers for them to be codes."""
        return self._distinct(*_NUMBERS) > _FEW_NUMBERS

    @property
    def mostly_words(self) -> bool:
        """Whether more cells hold words than numbers."""
        return self._cells("text") > self._cells(*_NUMBERS, "bound")

    @property
    def is_numeric(self) -> bool:
        """Whether the column is best read as numbers."""
        if not self._distinct("bound", "unit", "text"):
            return self._distinct(*_NUMBERS) > 0
        few_words = self._distinct("text") <= 3 or 4 * self._cells("text") <= self._cells(*_NUMBERS)
        return self.many_numbers and few_words and not self._are_codes()

    def conflict(self) -> str | None:
        """Why the numbers cannot be read on one scale, if they cannot."""
        measured = (*self._groups["unit"], *self._groups["bound"])
        units = {split_unit(label)[1].lower().removesuffix("s"): label for label in measured}
        units.pop("", None)
        if len(units) > 1:
            return f"mixes units, as in {listed(units.values(), 3)}"
        if comma := next(iter(self._groups["comma"]), None):
            for label in (*self._groups["marked"], *self._groups["plain"]):
                if EITHER_WAY.fullmatch(label):
                    return f"has {quoted(comma)}, so {quoted(label)} could be read in two ways"
        return None

    def note(self, name: str) -> str | None:
        """Which cells were not ordinary numbers, and how each was read."""
        parts = []
        for spelling in ("bound", "comma", "marked", "unit"):
            if group := self._groups[spelling]:
                shown = dict(list(group.items())[: 6 if spelling == "bound" else 1])
                parts += [
                    f"{tallied({label: count})} as {parse_number(label)[0]:.12g}"
                    for label, count in shown.items()
                ]
                if len(group) > len(shown):
                    parts[-1] += f" and {len(group) - len(shown):,} more like it"
        if unread := self._groups["unknown"] | self._groups["text"]:
            parts.append(f"{tallied(unread)} as missing")
        return f"Read {quoted(name)} as numbers, with {'; '.join(parts)}." if parts else None

    def unusual(self) -> list[str]:
        """The labels that are no plain numbers."""
        return [label for kind, group in self._groups.items() if kind != "plain" for label in group]

    def words(self) -> str:
        """The cells that are no numbers, with their counts."""
        return tallied(self._groups["text"] | self._groups["bound"] | self._groups["unknown"], 4)

    def _are_codes(self) -> bool:
        """Beside 4A+ or X, a few whole numbers are codes too. So are any, beside V45, E880, ..."""
        codes = [label for label in self._groups["text"] if _CODE.fullmatch(label)]
        plain = self._groups["plain"]
        few = len(plain) == self._distinct(*_NUMBERS) <= _MOST_CODES and all(
            map(str.isdigit, plain)
        )
        return bool(codes and few) or sum(code[0].isalpha() for code in codes) > 3

    def _distinct(self, *spellings: Spelling) -> int:
        return sum(len(self._groups[spelling]) for spelling in spellings)

    def _cells(self, *spellings: Spelling) -> int:
        return sum(sum(self._groups[spelling].values()) for spelling in spellings)
