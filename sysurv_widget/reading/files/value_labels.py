"""The labels of Stata, SPSS and R: of columns, of categories, or of some values of a number."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Mapping
from typing import Any

import pandas as pd

from sysurv_widget.core.phrases import listed, quoted, some
from sysurv_widget.reading.values.cells import cell_label, is_unknown, parse_number

_NO_ANSWER = re.compile(
    r"\b(?:missing|unknown|refus\w+|declined|inapplicable|non-?response|dk|niu|skip(?:ped)?"
    r"|(?:don.?t|do not|does not|doesn.?t) know|no (?:answer|response|data|information)"
    r"|not (?:applicable|available|known|done|asked|answered|ascertained|assessed|measured"
    r"|recorded|reported|stated|in universe))\b",
    re.I,
)


def readable_names(labels: Mapping[str, str | None]) -> dict[str, str]:
    """The variable labels that say more than the name, and that tell the columns apart."""
    tidy = {name: " ".join((label or "").split()) for name, label in labels.items()}
    uses = Counter(tidy.values())
    return {name: text for name, text in tidy.items() if text not in ("", name) and uses[text] == 1}


def apply_labels(
    column: pd.Series, labels: Mapping[Any, str], notes: list[str], *, ordered: bool | None = None
) -> pd.Series:
    """Categories if most of a column's values have a name, and otherwise its numbers.

    Where the file does not say whether they are ``ordered``, they are if somebody chose an order:
    programs that number categories by themselves go by the alphabet.
    """
    values = column.dropna().unique().tolist()
    # "3" on 3 names nothing.
    named = {v: labels[v] for v in values if v in labels and parse_number(labels[v])[0] != v}
    absent = [value for value, label in named.items() if _means_missing(label)]
    if len(named) - len(absent) > len(values) - len(named):
        texts = {value: labels.get(value) or str(cell_label(value)) for value in sorted(values)}
        levels = list(dict.fromkeys(texts.values()))
        if ordered is None:
            alphabetical = levels in (sorted(levels), sorted(levels, key=str.casefold))
            ordered = len(levels) > 2 and not alphabetical
            if ordered:
                notes.append(order_note(column.name, levels))
        return column.map(texts).astype(pd.CategoricalDtype(levels, ordered))
    if named:
        readings = (
            f"{cell_label(value)} ({quoted(label)}) as "
            + ("missing" if value in absent else "that number")
            for value, label in sorted(named.items())
        )
        notes.append(f"Read {quoted(column.name)} as numbers, with {some(readings)}.")
    return column.mask(column.isin(absent))


def order_note(name: object, levels: Iterable[str]) -> str:
    return (
        f"Kept the order of the codes of {quoted(name)} ({listed(levels)}), so a condition takes "
        "neighbours. If it has no order, use .cat.as_unordered()."
    )


def _means_missing(label: str) -> bool:
    return cell_label(label) is None or is_unknown(label) or bool(_NO_ANSWER.search(label))
