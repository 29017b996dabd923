"""The report's section on risk groups: the card, the curves, and each validation."""

from __future__ import annotations

from collections.abc import Iterator

from sysurv_widget.export.markup import block, element, folded, image, table
from sysurv_widget.export.risk_figure import plot_calibration, plot_groups
from sysurv_widget.inference.study import Study
from sysurv_widget.risk import words
from sysurv_widget.risk.grouping import searched_subjects, standing
from sysurv_widget.risk.tables import groups_table, points_table
from sysurv_widget.risk.validation import validations_of


def risk_section(study: Study) -> Iterator[str]:
    """Nothing, unless risk groups were made and their subgroups still stand."""
    if (grouping := standing(study)) is None:
        return
    yield element("h2", "Risk groups")
    yield table(points_table(study, grouping))
    yield table(groups_table(study, grouping.searched, grouping.shortfall))
    if study.data is not None:
        subjects = searched_subjects(study, grouping.card)
        curves = plot_groups(study, grouping.searched, subjects, time_unit="auto")
        yield block("div", [image(curves, "The curves of the risk groups")], "curves wide")
    for each in validations_of(study, grouping):
        yield element("h3", f"The risk groups {words.whose(each)}")
        yield table(groups_table(study, each))
        picture = image(plot_calibration(study, each), "Observed against predicted, by risk group")
        yield block("div", [picture], "curves")
    yield folded("The risk groups in SQL", [element("pre", grouping.card.to_sql())])
