"""How far subgroups share their members."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from sysurv_widget.learner.pruning import jaccard

if TYPE_CHECKING:
    from sysurv_widget.learner.estimator import Sysurv


def overlap_matrix(model: Sysurv) -> pd.DataFrame:
    """Each pair's Jaccard similarity among the searched subjects, labelled by number."""
    model._require_data()
    members = [group.members[model._searched_rows] for group in model.subgroups_]
    numbers = pd.Index([group.number for group in model.subgroups_], name="number", dtype=int)
    similarities = np.array([jaccard(first, second) for first in members for second in members])
    return pd.DataFrame(similarities.reshape(len(members), len(members)), numbers, numbers)
