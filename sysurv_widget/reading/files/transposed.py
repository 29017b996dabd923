"""Recognise a table that has its subjects in columns, as matrices of gene expression do."""

from __future__ import annotations

import re
from collections import Counter

import numpy as np
import pandas as pd

from sysurv_widget.core.phrases import listed
from sysurv_widget.reading.limits import MIN_ROWS
from sysurv_widget.reading.values.cells import cell_label, is_number

_SAMPLE = 40


def sideways_hint(frame: pd.DataFrame) -> str:
    """What to add to an error about a missing outcome, or "" if the rows seem to be subjects."""
    if frame.shape[1] < MIN_ROWS or len(frame) < 2:
        return ""
    indexed = not is_number(frame.index[0])
    titles = pd.Series(frame.index if indexed else frame.iloc[:, 0]).head(_SAMPLE)
    if titles.dtype.kind == "f" or titles.isna().any() or 2 * titles.nunique() <= len(titles):
        return ""
    # Columns that describe each gene may stand between the first and the subjects.
    subjects = frame.iloc[:_SAMPLE, (frame.shape[1] + 4) // 5 :].iloc[:, -_SAMPLE:]
    has_outcome = _types_go_by_row(subjects)
    if not has_outcome and not (_named_alike(subjects) and len(frame) > frame.shape[1]):
        return ""
    turned = "df.T" if indexed else f"df.set_index({frame.columns[0]!r}).T"
    join = "" if has_outcome else f", and add each one's outcome: {turned}.join(outcomes)"
    return (
        f"The subjects seem to be in the columns ({listed(subjects.columns[-2:])}, ...), and one "
        f"row per subject is needed. Turn the table with {turned}{join}."
    )


def _types_go_by_row(cells: pd.DataFrame) -> bool:
    """Whether some rows hold only numbers and others only words."""
    kinds = [
        {is_number(cell) for cell in row if cell_label(cell) is not None}
        for row in cells.to_numpy(dtype=object)
    ]
    pure = kinds.count({True}), kinds.count({False})
    return min(pure) > 0 and sum(pure) >= 0.8 * len(kinds)


def _named_alike(cells: pd.DataFrame) -> bool:
    """Whether the names are all of one pattern, such as GSM1001, over measurements alone."""
    patterns = Counter(re.sub(r"(?<=[-.])\w+|\d+", "#", str(name)) for name in cells.columns)
    numeric = all(getattr(dtype, "kind", "") in "iuf" for dtype in cells.dtypes)
    return numeric and len(patterns) == 1 and bool(np.all(cells.nunique() > 2))
