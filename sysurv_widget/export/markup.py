"""The pieces of a report. Each escapes the text that it is given."""

from __future__ import annotations

import base64
from collections.abc import Iterable
from html import escape

import pandas as pd
from matplotlib.figure import Figure

from sysurv_widget.core.phrases import capitalised
from sysurv_widget.export.canvas import image_bytes
from sysurv_widget.inference.display import html_cells, readable


def element(tag: str, text: str, style: str = "") -> str:
    """One element around some text, or nothing if there is none."""
    opening = f'{tag} class="{style}"' if style else tag
    return f"<{opening}>{escape(text)}</{tag}>" if text else ""


def block(tag: str, markup: Iterable[str], style: str = "", edge: str = "") -> str:
    """One element around pieces that are markup already. ``edge`` is its border's colour."""
    opening = tag + (style and f' class="{style}"') + (edge and f' style="border-color: {edge}"')
    return "\n".join([f"<{opening}>", *filter(None, markup), f"</{tag}>"])


def folded(heading: str, markup: Iterable[str]) -> str:
    """A part that opens on a click. It is printed only if it is open."""
    return block("details", [element("summary", heading), *markup])


def bullets(items: Iterable[str]) -> str:
    """A list of sentences."""
    return f"<ul>{''.join(element('li', item) for item in items)}</ul>"


def table(frame: pd.DataFrame, *, named_columns: bool = False) -> str:
    """A frame in words, index first, with its caption. ``named_columns`` keep their spelling."""
    cells = readable(frame)
    cells = cells.rename_axis(index=_heading) if named_columns else cells
    cells = cells.reset_index(allow_duplicates=True)
    body = html_cells(cells if named_columns else cells.rename(columns=_heading), index=False)
    caption = element("p", frame.attrs.get("caption", ""), "caption")
    return f'<div class="scroll">{body}</div>{caption}'


def image(figure: Figure, description: str) -> str:
    """A figure as an SVG image that is part of the page."""
    source = f"data:image/svg+xml;base64,{base64.b64encode(image_bytes(figure, 'svg')).decode()}"
    return f'<img alt="{escape(description)}" src="{source}">'


def _heading(column: object) -> str:
    words = str(column).replace("_", " ").replace("rmst", "RMST").replace("z p", "Z-test p")
    words = words.replace(" in sd", " in SD")
    return words if words == "p" else capitalised(words)
