"""A fitted model as static HTML, which a saved notebook shows without a kernel."""

from __future__ import annotations

import base64
from html import escape

from sysurv_widget.core.phrases import capitalised, counted
from sysurv_widget.export.sketch import FEWEST_DRAWN
from sysurv_widget.inference.display import NO_MATH
from sysurv_widget.inference.study import Study
from sysurv_widget.inference.wording import ratio_text
from sysurv_widget.present.finding import (
    Finding,
    basis_notes,
    finding_of,
    qualifier,
    short_cautions,
)
from sysurv_widget.present.names import UNNAMED_EVENT, adjusted_for, event_name
from sysurv_widget.present.palette import colour
from sysurv_widget.rules.readable import rule_text


def model_html(study: Study) -> str:
    """A headline, each subgroup's figure and verdict, and why the search stopped if it did."""
    findings = [finding_of(study, group) for group in study.subgroups]
    parts = [_opening(study)]
    if findings:
        notes = basis_notes([each.evidence for each in findings])
        if any(each.evidence.verdict.tone == "open" for each in findings):
            notes.append("Call evidence() for verdicts and corrected figures.")
        parts += [_table(study, findings), f"<p>{escape(' '.join(notes))}</p>"]
    return f'<div class="{NO_MATH}">{"".join(parts)}</div>'


def findings_html(study: Study, findings: list[Finding], svg: str) -> str:
    """Rules, ratios and sketched curves. A median is left out, as it is some subject's time."""
    parts = [_opening(study)]
    if not findings:
        return parts[0]
    arms = "Solid: treated. Dashed: control. Exploratory. " if study.info.arms else ""
    source = f"data:image/svg+xml;base64,{base64.b64encode(svg.encode()).decode()}"
    parts += [
        _table(study, findings),
        f'<img alt="Each subgroup\'s curve" src="{source}" style="max-width: 100%">',
        f"<p>Grey: everyone. {arms}Curves are of the searched subjects, unadjusted, read off at "
        f"round times, for groups of at least {FEWEST_DRAWN}.</p>",
    ]
    return "".join(parts)


def _opening(study: Study) -> str:
    return f"<p><b>Sysurv</b>: {escape(headline(study))} {escape(study.stop_reason or '')}</p>"


def _table(study: Study, findings: list[Finding]) -> str:
    contrasts = {each.evidence.contrast for each in findings}
    shared = contrasts.pop() if len(contrasts) == 1 else ""
    heads = [
        "",
        "Rule",
        "Subjects",
        "Events",
        f"{capitalised(shared or 'ratio')} (95% CI)",
        "Verdict",
    ]
    rows = [_row("th", heads), *(_finding_row(study, each, not shared) for each in findings)]
    return f'<table style="margin: 0">{"".join(rows)}</table>'


def _finding_row(study: Study, finding: Finding, name_contrast: bool) -> str:
    group, effects, evidence = finding.group, finding.searched, finding.evidence
    ratio = [ratio_text(evidence.ratio), evidence.contrast * name_contrast]
    ratio += [qualifier(evidence), evidence.basis]
    verdicts = ", ".join(verdict.short for verdict in finding.verdicts)
    cells = [group.name, rule_text(study.info, group.rule), f"{effects.size:,}"]
    cells += [f"{effects.events:,}", ", ".join(filter(None, ratio))]
    cells.append(". ".join([verdicts, *short_cautions(study, group, effects)]))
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
    if (event := event_name(info)) != UNNAMED_EVENT:
        text += f" The event: {event}."
    if known := adjusted_for(info):
        text += f" Adjusted for {known}."
    if info.effective_size is not None:
        text += f" Weighted, with an effective sample size of {info.effective_size:,.0f}."
    if info.n_clusters is not None:
        text += f" Subjects fall into {counted(info.n_clusters, 'cluster')}."
    if held_out := info.n_rows - sizes.n_searched:
        state = f"revealed {counted(study.n_reveals, 'time')}" if study.n_reveals else "sealed"
        if caveat := study.record.holdout_caveat:
            state = f"not unseen, as {caveat}"
        text += f" Held out: {counted(held_out, 'more subject')}, {state}."
    return text
