"""Short lists and counts for messages, and calls for copied code."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

_LONGEST = 60
_LINE_WIDTH = 88

# For copied code. A guess such as "df" could run, on another table than the one explored.
UNNAMED_DATA = "your_data"


def quoted(text: object) -> str:
    """Someone's text in quotes, cut short if it is long."""
    whole = str(text)
    return repr(whole if len(whole) <= _LONGEST else whole[: _LONGEST - 3] + "...")


def some(items: Iterable[str], limit: int = 6, separator: str = ", ") -> str:
    """The first few items, and how many more there are."""
    every = list(items)
    more = f" and {len(every) - limit:,} more" if len(every) > limit else ""
    return separator.join(every[:limit]) + more


def listed(names: Iterable[object], limit: int = 6) -> str:
    """The first few names, in quotes."""
    return some(map(quoted, names), limit)


def tallied(counts: Mapping[str, int], limit: int = 8) -> str:
    """Labels with their counts, as in "'Dead' (12), 'Alive' (30)"."""
    return some((f"{quoted(label)} ({count:,})" for label, count in counts.items()), limit)


def counted(count: int, noun: str) -> str:
    """A count with its noun, as in "1 row" and "2 rows"."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def format_call(function: str, *expressions: str, **keywords: Any) -> str:
    """A call as source code, on one line if it fits. ``expressions`` are code already."""
    parts = [*expressions, *(f"{name}={value!r}" for name, value in keywords.items())]
    line = f"{function}({', '.join(parts)})"
    if len(line) <= _LINE_WIDTH:
        return line
    return "\n".join([f"{function}(", *(f"    {part}," for part in parts), ")"])


def joined(items: Sequence[str], word: str = "and") -> str:
    """As in "a, b and c"."""
    return f"{', '.join(items[:-1])} {word} {items[-1]}" if len(items) > 1 else "".join(items)


def numbered(noun: str, numbers: Sequence[object]) -> str:
    """As in "subgroup 1" and "subgroups 1, 2 and 3"."""
    return f"{noun}{'s' * (len(numbers) > 1)} {joined([str(number) for number in numbers])}"


def capitalised(text: str) -> str:
    """With a capital first letter, and the others as they are."""
    return text[:1].upper() + text[1:]
