"""A fitted model as static HTML, which a saved notebook shows without a kernel."""

from __future__ import annotations

from html import escape

from sysurv_widget.core.phrases import counted
from sysurv_widget.results.display import NO_MATH, html
from sysurv_widget.study import Study
from sysurv_widget.validation.summary import summary


def model_html(study: Study) -> str:
    """A headline, the main columns of the summary, and why the search stopped if it did."""
    parts = [f"<p><b>Sysurv</b>: {escape(headline(study))}</p>"]
    if study.subgroups:
        minor = ["rest_median", "exceptionality", "permutation_p", "adjusted_p"]
        parts.append(html(summary(study).drop(columns=minor, errors="ignore")))
    elif study.stop_reason:  # The table's caption holds it otherwise.
        parts.append(f"<p>{escape(study.stop_reason)}</p>")
    return f'<div class="{NO_MATH}">{"".join(parts)}</div>'


def headline(study: Study) -> str:
    """The size of the data and the state of the holdout, in a sentence or two."""
    info, sizes = study.info, study.outline
    text = (
        f"{counted(len(study.subgroups), 'subgroup')} among "
        f"{counted(sizes.n_searched, 'subject')} with {counted(sizes.n_events, 'event')} and "
        f"{counted(len(info.features), 'feature')}."
    )
    if held_out := info.n_rows - sizes.n_searched:
        state = f"revealed {counted(study.n_reveals, 'time')}" if study.n_reveals else "sealed"
        text += f" Held out: {counted(held_out, 'more subject')}, {state}."
    return text
