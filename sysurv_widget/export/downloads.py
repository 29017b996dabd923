"""Each export as bytes, for a browser to save on the user's own machine."""

from __future__ import annotations

import tempfile
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from sysurv_widget.core.errors import SysurvError
from sysurv_widget.core.phrases import UNNAMED_DATA, listed
from sysurv_widget.export.code import to_code
from sysurv_widget.export.members import members_file
from sysurv_widget.export.page import page_html
from sysurv_widget.export.saved.model_file import save
from sysurv_widget.export.sheets import csv_bytes
from sysurv_widget.inference.assess import evidence_for
from sysurv_widget.inference.study import Study
from sysurv_widget.present.summary import summary
from sysurv_widget.search.subgroup import Subgroup

# The file's name, and its MIME type.
KINDS = {
    "svg": ("{}.svg", "image/svg+xml"),
    "png": ("{}.png", "image/png"),
    "pdf": ("{}.pdf", "application/pdf"),
    "forest": ("subgroups-forest.svg", "image/svg+xml"),
    "forest_png": ("subgroups-forest.png", "image/png"),
    "forest_pdf": ("subgroups-forest.pdf", "application/pdf"),
    "table": ("subgroups.csv", "text/csv"),
    "members": ("{}-members.csv", "text/csv"),
    "members_xlsx": (
        "{}-members.xlsx",
        "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    ),
    "report": ("subgroups.html", "text/html"),
    "page": ("subgroups-explorer.html", "text/html"),
    "model": ("subgroups.json", "application/json"),
    "code": ("subgroups.py", "text/x-python"),
}


class Download(NamedTuple):
    name: str
    mime_type: str
    content: bytes


def download(
    study: Study,
    kind: str,
    group: Subgroup | None = None,
    source: str = UNNAMED_DATA,
    *,
    time_unit: str | None = "auto",
    holdout: bool = False,
    adjusted: bool = True,
) -> Download:
    """One file. Figures and members are of ``group``, or of all. ``source`` names the data."""
    if kind not in KINDS:
        raise SysurvError(f"There is no export {kind!r}. Choose from {listed(KINDS, len(KINDS))}.")
    if KINDS[kind][0].endswith((".svg", ".png", ".pdf")):
        content = _picture(
            study, kind, group, time_unit=time_unit, holdout=holdout, adjusted=adjusted
        )
    elif kind == "model":
        with tempfile.TemporaryDirectory() as folder:
            content = save(study, Path(folder, "subgroups.json")).read_bytes()
    elif kind == "table":
        content = csv_bytes(_table(study))
    elif kind in ("members", "members_xlsx"):
        content = members_file(study, group, as_workbook=kind == "members_xlsx")
    else:
        content = _text(study, kind, source).encode(errors="backslashreplace")
    name, mime_type = KINDS[kind]
    stem = "subgroups" if group is None else f"subgroup-{group.number}"
    return Download(name.format(stem), mime_type, content)


def _picture(study: Study, kind: str, group: Subgroup | None, **curves: Any) -> bytes:
    from sysurv_widget.export.canvas import image_bytes
    from sysurv_widget.export.figure import plot
    from sysurv_widget.export.forest_plot import plot_forest

    figure = plot_forest(study) if kind.startswith("forest") else plot(study, group, **curves)
    return image_bytes(figure, KINDS[kind][0].rpartition(".")[2])


def _table(study: Study) -> pd.DataFrame:
    """The summary, led by what the explorer's rows show."""
    evidence = [evidence_for(study, group) for group in study.subgroups]
    frame = pd.DataFrame(summary(study))
    names = ("contrast", "basis", "estimate", "lower", "upper", "p")
    leading = {name: [getattr(each, name) for each in evidence] for name in names}
    leading["verdict"] = [each.verdict.short for each in evidence]
    leading["fragility"] = [each.fragility.short for each in evidence]
    leading["cautions"] = [
        " ".join(dict.fromkeys(group.cautions.values())) for group in study.subgroups
    ]
    # The summary's note is on its own figures, which are always those of the searched subjects.
    frame = frame.rename(columns={"note": "note_on_searched_figures"})
    leading["note"] = [each.basis_note for each in evidence]
    frame = frame.assign(**leading, time_unit=study.info.time_unit)
    return frame[list(dict.fromkeys(["name", "rule", *leading, *frame]))]


def _text(study: Study, kind: str, source: str) -> str:
    if kind == "report":
        from sysurv_widget.export.report import report_html

        return report_html(study, "Survival subgroups", source)
    return page_html(study) if kind == "page" else to_code(study, source)
