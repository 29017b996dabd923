"""Tables that hold numbers and print words."""

from __future__ import annotations

import re
import textwrap
from abc import ABC, abstractmethod
from collections.abc import Callable
from html import escape
from typing import Any

import numpy as np
import pandas as pd

from sysurv_widget.core.errors import RuleError
from sysurv_widget.inference import wording
from sysurv_widget.rules.readable import abridged

# Keeps MathJax from typesetting whatever lies between two dollar signs in a user's labels.
NO_MATH = "tex2jax_ignore mathjax_ignore"
_MOST_ROWS = 60
_FIGURE_CELL = re.compile(r"<td>(?=(?:[-\d]|&lt; )[^<]{0,31}</td>)")
_LONG_CELL = re.compile(r"<td>(?=[^<]{24,}</td>)")


class ResultTable(pd.DataFrame):
    """A DataFrame that prints "not reached", "not estimable" and intervals beside figures.

    Only its printing is special. Columns or rows picked with ``[]`` print the same way, and
    anything computed from it is a plain DataFrame.
    """

    def __getitem__(self, key: Any) -> Any:
        picked = super().__getitem__(key)
        if isinstance(picked, pd.DataFrame):
            return result_table(picked, self.attrs.get("caption", ""))
        return picked

    def __repr__(self) -> str:
        text = readable(self).to_string(line_width=100, max_rows=_MOST_ROWS)
        return f"{text}\n\n{textwrap.fill(self.attrs.get('caption', ''), 100)}".rstrip()

    def _repr_html_(self) -> str:
        return html(self)


class ShownAsTable(ABC):
    """A result that prints as its summary."""

    @abstractmethod
    def summary(self) -> pd.DataFrame: ...

    def __repr__(self) -> str:
        return repr(self.summary())

    def _repr_html_(self) -> str:
        return html(self.summary())


def result_table(
    frame: pd.DataFrame, caption: str, unprinted: tuple[str, ...] = ()
) -> pd.DataFrame:
    """The same frame, printing in words with a caption beneath, less the ``unprinted`` columns."""
    table = ResultTable(frame)
    table.attrs["caption"] = caption
    table.attrs["unprinted"] = unprinted
    return table


def html(frame: pd.DataFrame) -> str:
    """A table and its caption for a notebook, with all text escaped."""
    cells = html_cells(frame, max_rows=_MOST_ROWS)
    return f'<div class="{NO_MATH}">{cells}<p>{escape(frame.attrs.get("caption", ""))}</p></div>'


def html_cells(frame: pd.DataFrame, **options: Any) -> str:
    """A bare table, in which figures stay on one line and text wraps, but not word by word."""
    table = readable(frame).to_html(border=0, **options)
    table = _FIGURE_CELL.sub('<td style="white-space: nowrap">', table)
    return _LONG_CELL.sub('<td style="min-width: 11em">', table)


def readable(frame: pd.DataFrame) -> pd.DataFrame:
    """Every cell as text, with each ``x_lower`` and ``x_upper`` folded into column ``x``."""
    cells: dict[Any, list[str]] = {}
    folded: set[str] = set(frame.attrs.get("unprinted", ()))
    for name, column in frame.items():
        stem = "corrected" if name == "corrected_hazard_ratio" else name
        bounds = ["lower", "upper"] if name == "estimate" else [f"{stem}_lower", f"{stem}_upper"]
        if name in folded:
            continue
        if column.dtype.kind == "f" and all(bound in frame for bound in bounds):
            folded.update(bounds)
            estimates = zip(column, frame[bounds[0]], frame[bounds[1]], strict=True)
            shown = name == "estimate" or str(name).startswith("corrected_")
            cells[name] = list(
                map(wording.ratio_text if shown else wording.estimate_text, estimates)
            )
            if str(name).startswith("corrected_"):  # It is absent, which is not inestimable.
                cells[name] = [text.replace(wording.NOT_ESTIMABLE, "none") for text in cells[name]]
        else:
            cells[name] = list(map(_formatter(str(name), column), column))
    index = frame.index.map(_rule_cell) if frame.index.name == "condition" else frame.index
    return pd.DataFrame(cells, index=index, dtype=object)


def _rule_cell(cell: Any) -> str:
    """A report may have put a rule into a reader's words already."""
    try:
        return abridged(str(cell))
    except RuleError:
        return str(cell)


def _formatter(name: str, column: pd.Series) -> Callable[[Any], str]:
    if name == "rule":
        return _rule_cell
    if not isinstance(column.dtype, np.dtype) or column.dtype.kind not in "if":
        return str
    if column.dtype.kind == "i":
        return "{:,}".format
    if name in ("members", "rest"):  # A feature's values may be years, which take no mark.
        return lambda value: wording.number_text(value).replace(",", "")
    last_word = name.rpartition("_")[2]
    special = {"median": wording.median_text, "p": wording.p_text, "share": wording.share_text}
    if last_word == "score":
        return lambda score: "none" if np.isnan(score) else wording.number_text(score)
    return special.get(last_word, wording.number_text)
