"""What all figures share: a figure whose text stays text, and lines that fit a width."""

from __future__ import annotations

import io
import re
import textwrap
import warnings
from collections.abc import Iterable
from typing import Any

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.textpath import text_to_path

from sysurv_widget.core.errors import SysurvError
from sysurv_widget.rules.readable import unbroken

PLAIN_TEXT: dict[str, Any] = {"parse_math": False, "usetex": False}
WIDTH = 7.0  # inches: both columns of a journal's page
GREY = "0.35"
_INTERVAL = re.compile(r"\S+ \(95% CI [^)]*\)")
_FOOTNOTE_SIZE = 7.5
_NO_BREAK = "\N{NO-BREAK SPACE}"


class PrintFigure(Figure):
    """It saves text as text, and shows in a notebook without pyplot, which would keep it alive."""

    def savefig(self, fname: Any, **options: Any) -> None:  # type: ignore[override]
        settings: Any = {"svg.fonttype": "none", "ps.fonttype": 42, "pdf.fonttype": 42}
        # PdfPages embeds its fonts on closing, as the settings then say: ours would not match.
        with matplotlib.rc_context({} if isinstance(fname, PdfPages) else settings):
            super().savefig(fname, **options)

    def _repr_png_(self) -> tuple[bytes, dict[str, int]]:
        return image_bytes(self, "png", 200), {"width": round(100 * self.get_figwidth())}


def image_bytes(figure: Figure, kind: str, dpi: int = 300) -> bytes:
    """A figure as an "svg", "png" or "pdf" file."""
    image = io.BytesIO()
    with warnings.catch_warnings():
        if kind == "svg":  # Its reader sets the text, so glyphs that our font lacks do not matter.
            warnings.filterwarnings("ignore", "Glyph .* missing from|Matplotlib currently does not")
        metadata = {"Date": None} if kind == "svg" else None
        figure.savefig(image, format=kind, dpi=dpi, metadata=metadata)
    return image.getvalue()


def new_figure(width: float, height: float, footnotes: Iterable[str]) -> PrintFigure:
    """A figure with ``height`` inches to draw in, above its footnotes."""
    note = wrapped(" ".join(filter(None, footnotes)), width - 0.2, _FOOTNOTE_SIZE, most=12)
    height += inches(n_lines(note) + 0.5, _FOOTNOTE_SIZE)
    figure = PrintFigure((width, height), layout=ConstrainedLayoutEngine(hspace=0.05))
    figure.supxlabel(note, x=0.01, ha="left", fontsize=_FOOTNOTE_SIZE, color=GREY, **PLAIN_TEXT)
    return figure


def given_axes(ax: Any) -> list[Axes]:
    """The user's axes as a list, from one, a list or the array that ``subplots`` returns."""
    every = list(np.ravel(np.array(ax, dtype=object)))
    if not every or not all(isinstance(each, Axes) for each in every):
        raise SysurvError(f"ax must be matplotlib axes, as from plt.subplots(), not {ax!r}.")
    return every


def figure_of(axes: Axes) -> Figure:
    """The whole figure, also for axes in a subfigure."""
    figure = axes.figure.figure
    assert isinstance(figure, Figure)
    return figure


def size_of(axes: Axes) -> tuple[float, float]:
    """Width and height in inches, as laid out so far."""
    dpi = figure_of(axes).dpi
    return axes.bbox.width / dpi, axes.bbox.height / dpi


def wrapped(text: str, width: float, size: float, most: int = 4, whole: Iterable[str] = ()) -> str:
    """Text for ``width`` inches, cut short after ``most`` lines. ``whole`` parts stay on a line."""
    if (length := text_width(text, size)) <= width:
        return text
    characters = max(int(0.96 * len(text) * width / length), 12)
    for part in (*whole, *_INTERVAL.findall(text)):
        if len(part) < characters - 1:
            text = text.replace(part, part.replace(" ", _NO_BREAK))
    lines = textwrap.fill(
        unbroken(text), characters, max_lines=most, placeholder=" …", break_on_hyphens=False
    )
    return lines.replace(_NO_BREAK, " ")


def text_width(text: str, size: float) -> float:
    """In inches."""
    with warnings.catch_warnings(action="ignore"):  # Drawing tells of any missing glyph.
        font = FontProperties(size=size)
        return text_to_path.get_text_width_height_descent(text, font, ismath=False)[0] / 72


def n_lines(text: str) -> int:
    return text.count("\n") + 1 if text else 0


def inches(lines: float, size: float) -> float:
    """The height of some lines of text."""
    return lines * size * 1.25 / 72
