"""Risk groups as SQL, with a warning where a database would not read the cells as the fit did."""

from __future__ import annotations

import pandas as pd

from sysurv_widget.core.errors import warn_of
from sysurv_widget.core.phrases import listed
from sysurv_widget.inference.study import Study
from sysurv_widget.reading.values.cells import cell_label, distinct_cells, holds_numbers, unboxed
from sysurv_widget.rules.conditions import Condition, Interval
from sysurv_widget.rules.scorecard import Scorecard


def case_expression(study: Study, card: Scorecard) -> str:
    """See ``RiskGroups.to_sql``."""
    if study.data is not None:
        frame = study.data.prepared.frame
        conditions = (condition for rule in card.rules for condition in rule)
        if odd := {c.feature: None for c in conditions if _was_cleaned(frame[c.feature], c)}:
            alert = (
                f"The fit cleaned cells of {listed(odd)}, such as numbers or dates written as "
                "text, stray spaces, or 'NA' for a missing value. SQL takes cells as they are, so "
                "the database must hold clean ones."
            )
            warn_of([alert], "Check the columns in your database")
    return card.to_sql()


def _was_cleaned(column: pd.Series, condition: Condition) -> bool:
    column = unboxed(column)
    if holds_numbers(column.dtype):
        return bool(column.isin([float("inf"), -float("inf")]).any())
    texts = [cell for cell in distinct_cells(column)[1] if isinstance(cell, str)]
    if isinstance(condition, Interval):
        return bool(texts) or column.dtype.kind == "m"
    return any(text != cell_label(text) and text.lower() not in ("true", "false") for text in texts)
