"""The table that shows whether the arms are alike, with and without the weights."""

from __future__ import annotations

import pandas as pd

from sysurv_widget.core.errors import SysurvError
from sysurv_widget.inference.display import result_table
from sysurv_widget.inference.study import Study
from sysurv_widget.survival.balance import BALANCED, Difference, differences

_CAPTION = (
    "Each arm's mean of a number, or share of a level, among the searched subjects and with any "
    "weights applied. Differences are treated minus control, in pooled standard deviations "
    f"(standardised mean differences). Up to {BALANCED} either way is commonly taken as balanced. "
    "Balance in these features says nothing of what was not measured."
)


def balance(study: Study) -> pd.DataFrame:
    """See ``Sysurv.balance``."""
    if study.table.outcome.arm is None:
        raise SysurvError("balance() compares the arms of a treatment. Fit with treatment= first.")
    rows = sorted(differences(study.usable), key=lambda each: -abs(each.difference))
    frame = pd.DataFrame(rows, columns=list(Difference._fields))
    return result_table(frame.drop(columns="error"), _CAPTION)
