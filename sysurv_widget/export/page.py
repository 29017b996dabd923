"""The explorer as one HTML file, which needs neither a kernel nor a network."""

from __future__ import annotations

import base64
import json
from html import escape
from os import PathLike
from pathlib import Path

from sysurv_widget.core.errors import warn_of
from sysurv_widget.core.phrases import counted, some
from sysurv_widget.export.page_scenes import page_data, page_subjects
from sysurv_widget.export.target import check_target, write_text
from sysurv_widget.inference.assess import evidence_for
from sysurv_widget.inference.study import Study
from sysurv_widget.rules.readable import feature_name, rule_text

TITLE = "Survival subgroups"
PRIVACY = (
    "It holds each subject's outcome and feature values, so share it only with those who may see "
    "the data. It holds no ids, no column that was set aside and no held-out subject. The report "
    "is the way to share no rows."
)
_STATIC = Path(__file__).parents[1] / "widget" / "static"
_INVITATION = (
    "Click a subgroup, play its training, or drag the box: the curves follow. The figures and "
    "verdicts are those of the subgroups as listed, and do not hold for a rule that you make here."
)
_POLICY = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'"
_PAGE = """<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="{policy}">
<title>{title}</title>
<style>{style}</style>
</head>
<body class="sv">
<h1>{title}</h1>
<p>{invitation}</p>
<div class="sv sv-explorer"><div class="sv-screen"></div></div>
<p class="sv-notice" role="note">{contents}</p>
<ul>{findings}</ul>
<script type="application/json" id="sv-page-data">{data}</script>
<script type="module">{script}</script>
</body>
</html>
"""


def write_page(study: Study, path: str | PathLike[str], title: str = TITLE) -> Path:
    """See ``Sysurv.export_page``."""
    check_target(study, path, ".html")
    study.require_data()
    warn_of([PRIVACY], "The page that is being written contains data")
    return write_text(path, page_html(study, title))


def page_html(study: Study, title: str = TITLE) -> str:
    plotted, sent = page_subjects(study)
    data, names = page_data(study, plotted, sent)
    labels = some(feature_name(study.info, name) for name in names if name)
    who = f"{'a sample of ' * sent.is_sample}{counted(len(sent.rows), 'subject')}"
    contents = f"This file contains data: {who}, with {labels}. {PRIVACY}"
    findings = (
        f"<li><b>{escape(group.name)}: {escape(rule_text(study.info, group.rule))}.</b> "
        f"{escape(evidence_for(study, group).sentence)}</li>"
        for group in study.subgroups
    )
    text = json.dumps(data, allow_nan=False, separators=(",", ":"), default=_base64)
    return _PAGE.format(
        policy=_POLICY,
        title=escape(str(title)),
        style=(_STATIC / "page.css").read_text(encoding="utf-8"),
        invitation=_INVITATION,
        contents=escape(contents),
        findings="".join(findings),
        data=text.replace("<", "\\u003c"),  # No name or label can then end the script.
        script=(_STATIC / "page.js").read_text(encoding="utf-8"),
    )


def _base64(content: bytes) -> str:
    return base64.b64encode(content).decode()
