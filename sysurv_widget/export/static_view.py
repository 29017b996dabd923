"""A fitted model as static HTML, which a saved notebook shows without a kernel."""

from __future__ import annotations

import base64
from html import escape

from sysurv_widget.core.phrases import counted
from sysurv_widget.export.finding import Finding, allowance, cautions
from sysurv_widget.export.names import ratio_name, rule_text
from sysurv_widget.export.palette import colour
from sysurv_widget.export.sketch import FEWEST_DRAWN
from sysurv_widget.results.display import NO_MATH, html
from sysurv_widget.results.wording import estimate_text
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


def findings_html(study: Study, findings: list[Finding], svg: str) -> str:
    """Rules, ratios and sketched curves. A median is left out, as it is some subject's time."""
    parts = [f"<p><b>Sysurv</b>: {escape(headline(study))} {escape(study.stop_reason or '')}</p>"]
    if not findings:
        return parts[0]
    heads = ["", "Rule", "Subjects", "Events", f"{ratio_name(study.info)} (95% CI)", "Evidence"]
    rows = [_row("th", heads), *(_finding_row(study, finding) for finding in findings)]
    arms = "Solid: treated. Dashed: control. Exploratory. " if study.info.arms else ""
    source = f"data:image/svg+xml;base64,{base64.b64encode(svg.encode()).decode()}"
    parts += [
        f'<table style="margin: 0">{"".join(rows)}</table>',
        f'<img alt="Each subgroup\'s curve" src="{source}" style="max-width: 100%">',
        f"<p>Grey: everyone. {arms}Curves are of the searched subjects, read off at round times, "
        f"for groups of at least {FEWEST_DRAWN}.</p>",
    ]
    return "".join(parts)


def _finding_row(study: Study, finding: Finding) -> str:
    group, effects = finding.group, finding.searched
    ratio = [estimate_text(finding.evidence.ratio), allowance(study, group), finding.basis]
    verdicts = ", ".join(verdict.short for verdict in finding.verdicts)
    cells = [group.name, rule_text(study.info, group.rule), f"{effects.size:,}"]
    cells += [f"{effects.events:,}", ", ".join(filter(None, ratio))]
    cells.append(". ".join([verdicts, *cautions(study, group, effects)]))
    return _row("td", cells, f'<span style="color: {colour(group.number)}">■</span>&nbsp;')


def _row(tag: str, cells: list[str], mark: str = "") -> str:
    texts = [mark + escape(cells[0]), *map(escape, cells[1:])]
    inner = (f'<{tag} style="text-align: left; padding: 3px 8px">{text}</{tag}>' for text in texts)
    return f"<tr>{''.join(inner)}</tr>"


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
