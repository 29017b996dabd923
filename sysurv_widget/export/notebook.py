"""A fitted model as static HTML, which a saved notebook shows without a kernel."""

from __future__ import annotations

from html import escape
from typing import TYPE_CHECKING

from sysurv_widget.data.phrases import counted
from sysurv_widget.stats.display import NO_MATH, html
from sysurv_widget.stats.outline import outline
from sysurv_widget.stats.summary import summary

if TYPE_CHECKING:
    from sysurv_widget.learner.estimator import Sysurv


def model_html(model: Sysurv) -> str:
    """A headline, the main columns of the summary, and why the search stopped if it did."""
    parts = [f"<p><b>Sysurv</b>: {escape(headline(model))}</p>"]
    if model.subgroups_:
        minor = ["rest_median", "exceptionality", "permutation_p", "adjusted_p"]
        parts.append(html(summary(model).drop(columns=minor, errors="ignore")))
    elif model.stop_reason_:  # The table's caption holds it otherwise.
        parts.append(f"<p>{escape(model.stop_reason_)}</p>")
    return f'<div class="{NO_MATH}">{"".join(parts)}</div>'


def headline(model: Sysurv) -> str:
    """The size of the data and the state of the holdout, in a sentence or two."""
    info, sizes = model.data_, outline(model)
    text = (
        f"{counted(len(model.subgroups_), 'subgroup')} among "
        f"{counted(sizes.n_searched, 'subject')} with {counted(sizes.n_events, 'event')} and "
        f"{counted(len(info.features), 'feature')}."
    )
    if held_out := info.n_rows - sizes.n_searched:
        state = f"revealed {counted(model.n_reveals_, 'time')}" if model.n_reveals_ else "sealed"
        text += f" Held out: {counted(held_out, 'more subject')}, {state}."
    return text
