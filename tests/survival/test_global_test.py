import tracemalloc

import numpy as np
import pytest

from sysurv_widget.core.outcome import Outcome
from sysurv_widget.core.table import Feature, Table
from sysurv_widget.survival.global_test import Residuals, global_p


def peak_bytes(n_pairs, as_feature):
    rng, pair = np.random.default_rng(0), np.arange(2 * n_pairs) // 2
    outcome, x = Outcome(rng.random(len(pair)), pair >= 0), rng.normal(size=(3, len(pair)))
    table = Table((Feature("x"),), x[:1].T, outcome)
    if as_feature:
        levels = tuple(map(str, range(n_pairs)))
        table = Table((Feature("pair", "categorical", levels),), pair[:, None] * 1.0, outcome)
    residuals = Residuals(x[1], np.ones(len(pair)), pair * (not as_feature), x[2:])
    tracemalloc.start()
    try:
        global_p(table, residuals, rng)
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("as_feature", [False, True])
def test_memory_grows_with_the_rows_however_many_strata_or_levels(as_feature):
    assert peak_bytes(4000, as_feature) < 4.5 * peak_bytes(1000, as_feature)
