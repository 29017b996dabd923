"""One HTML file that tells a whole analysis, and needs no network or script."""

from __future__ import annotations

import datetime
import platform
from collections.abc import Iterator
from contextlib import suppress
from importlib import metadata, resources
from os import PathLike
from pathlib import Path

import pandas as pd

from sysurv_widget.core import __version__
from sysurv_widget.core.phrases import UNNAMED_DATA, some
from sysurv_widget.export.code import to_code
from sysurv_widget.export.figure import small_plot
from sysurv_widget.export.markup import block, bullets, element, folded, image, table
from sysurv_widget.export.methods import methods_paragraphs
from sysurv_widget.export.null_plot import plot_nulls
from sysurv_widget.export.report_group import group_details
from sysurv_widget.export.report_risk import risk_section
from sysurv_widget.export.report_summary import first_page
from sysurv_widget.export.report_table import figure_tables
from sysurv_widget.export.static_view import headline
from sysurv_widget.export.target import check_target, write_text
from sysurv_widget.inference import remaining
from sysurv_widget.inference.study import Study
from sysurv_widget.present.finding import Finding, finding_of
from sysurv_widget.present.names import group_title
from sysurv_widget.present.references import references_in
from sysurv_widget.present.summary import overlap_matrix
from sysurv_widget.present.unseen_table import looks_so_far

_LIBRARIES = ("numpy", "pandas", "scipy", "scikit-learn", "scikit-survival", "numba", "torch")


def write_report(study: Study, path: str | PathLike[str], title: str) -> Path:
    """See ``Sysurv.report``."""
    check_target(study, path, ".html")
    return write_text(path, report_html(study, title))


def report_html(study: Study, title: str, source: str = UNNAMED_DATA) -> str:
    """The whole page. ``source`` names the data in its code."""
    style = resources.files(__package__).joinpath("report.css").read_text(encoding="utf-8")
    findings = [finding_of(study, group) for group in study.subgroups]
    methods, remaining_method = methods_paragraphs(study), [remaining.METHOD] * bool(study.data)
    references = references_in([*methods, *remaining_method])
    body = [
        element("h1", str(title)),
        element("p", headline(study)),
        *first_page(study, findings),
        *_curves(study, findings),
        element("h2", "All figures" if findings else ""),
        *figure_tables(study, findings),
        *risk_section(study),
        element("h2", "Methods"),
        *(element("p", text, "methods") for text in methods),
        *(element("p", text, "methods") for text in remaining_method),
        element("p", f"References: {' '.join(references)}", "caption"),
        element("h2", "Data"),
        *_data(study),
        element("h2", "Code and versions"),
        *_reproduction(study, source),
        element("h2", "Further details", "unprinted"),
        element("p", "Parts that are open are printed too.", "caption unprinted"),
        *(folded(group_title(study.info, f.group), group_details(study, f)) for f in findings),
        folded("Checks", _checks(study, findings)),
        folded("All settings", [element("pre", _settings(study))]),
    ]
    head = [
        '<meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        element("title", str(title)),
        f"<style>\n{style}</style>",
    ]
    page = ['<!doctype html>\n<html lang="en">\n<head>', *head, "</head>\n<body><main>", *body]
    return "\n".join([*page, "</main></body>\n</html>\n"])


def _curves(study: Study, findings: list[Finding]) -> Iterator[str]:
    """For each subgroup, the curves that its figure is about."""
    if study.data is None:
        yield element("p", "This model was loaded without its data, so no curves are drawn.")
    elif findings:
        pictures = [
            image(
                small_plot(study, each.group, holdout=each.is_held_out),
                f"Curves of {each.group.name} and of the rest",
            )
            for each in findings
        ]
        yield element("h2", "Curves")
        yield block("div", pictures, "curves wide" if study.info.arms else "curves")
        weighted = " Curves are weighted; numbers at risk are not." * (
            "weights" in study.info.options
        )
        yield element("p", f"Shading: pointwise 95% intervals.{weighted}", "caption")


def _checks(study: Study, findings: list[Finding]) -> Iterator[str]:
    record = study.record
    if permuted := [each for each in findings if len(each.evidence.null)]:
        yield element("h3", "Permutation tests")
        yield image(plot_nulls(permuted), "The subgroups' statistics against those of chance")
    yield element("h3", "Unseen subjects")
    checks = {"The holdout": record.holdout, "An outside cohort": record.cohort}
    done = [
        f"{name} was evaluated: its figures stand beside each subgroup's above."
        for name, results in checks.items()
        if any(group.rule in results for group in study.subgroups)
    ]
    yield element("p", " ".join(done) or "These rules have not been tried on any.")
    if record.cohorts:
        yield element("p", looks_so_far(record))
    yield element("h3", "Stability")
    if record.stability is None:
        yield element("p", "Not run.")
    else:
        refitted = {(each.number, each.rule) for each in record.stability.refits}
        current = {g.number for g in study.subgroups if (g.number, g.rule) in refitted}
        yield table(_marked(study, record.stability.summary(), current))
        if len(thresholds := record.stability.thresholds):
            yield table(_marked(study, thresholds, current))
    if study.data is not None and len(study.subgroups) > 1:
        overlap = overlap_matrix(study).rename_axis("overlap with")
        overlap.attrs["caption"] = "Jaccard similarity of the members: 0 apart, 1 the same."
        yield element("h3", "Overlap")
        yield table(overlap)


def _marked(study: Study, results: pd.DataFrame, current: set[int]) -> pd.DataFrame:
    """The rows of a check, with a note on those whose subgroup no longer stands as it was."""
    numbers = {group.number for group in study.subgroups}
    notes = [
        "" if number in current else "changed since" if number in numbers else "deleted since"
        for number in results.index
    ]
    if any(notes):
        results.insert(0, "note", notes)
    return results


def _data(study: Study) -> Iterator[str]:
    counts, *remarks = repr(study.info).split("\n- ")
    yield element("p", f"{counts}: {some(study.info.features, 60)}.")
    yield bullets(remarks) if remarks else element("p", "Nothing was left out or set aside.")


def _settings(study: Study) -> str:
    return ", ".join(f"{name}={value!r}" for name, value in study.fitted_parameters().items())


def _reproduction(study: Study, source: str) -> Iterator[str]:
    yield element("p", "This code finds the subgroups again, with each round's own choices:")
    yield element("pre", to_code(study, source))
    versions = {"sysurv-widget": __version__, "Python": platform.python_version()}
    for library in _LIBRARIES:
        with suppress(metadata.PackageNotFoundError):
            versions[library] = metadata.version(library)
    listed = ", ".join(f"{name} {version}" for name, version in versions.items())
    yield element("p", f"Written on {datetime.date.today()} with {listed}.", "caption")
