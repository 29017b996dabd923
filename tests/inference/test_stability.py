import numpy as np
import pandas as pd
import pytest

from sysurv_widget import Rule
from sysurv_widget.estimator import study_of
from sysurv_widget.inference.refits import Refits, StabilityResult
from sysurv_widget.synthetic import make_survival_data
from tests.inference.models import quick_fit


def test_shares_and_thresholds_by_hand(frame):
    rules = (*map(Rule.parse, ["x0 >= 0.2", "x0 >= 0.4 and site == west", "x0 <= 0.9"]), None)
    refits = Refits(7, Rule.parse("x0 >= 0.3 and x1 <= 0.5"), rules, (0.8, 0.2, 0.4, 0.0))
    result = StabilityResult(
        (refits,), ("x0", "x1", "site"), study_of(quick_fit(frame, 0)).data.prepared
    )
    assert result.features[7].to_dict() == {"x0": 0.75, "x1": 0, "site": 0.25}
    selected = sum(rule.covers(frame) for rule in rules[:3]) / 4
    pd.testing.assert_series_equal(result.subjects[7], pd.Series(selected, frame.index, name=7))
    used, unused = (row for _, row in result.thresholds.iterrows())
    assert used.tolist() == pytest.approx(["x0", "lower", 0.3, 0.5, 0.3, 0.205, 0.395])
    assert (unused["refit_share"], np.isnan(unused["refits"])) == (0, True)
    assert result.summary().loc[7, ["found_share", "overlap"]].tolist() == pytest.approx(
        [0.75, 0.3]
    )


@pytest.mark.parametrize(
    ("share", "n", "word"), [(0.1, 20, "stable"), (0.7, 20, "fragile"), (0.1, 19, "not settled")]
)
def test_a_large_group_needs_more_overlap_to_be_stable(share, n, word):
    assert Refits(1, Rule(), (None,) * n, (0.6,) * n, share=share).verdict.short == word


def test_a_planted_subgroup_is_stable_and_noise_is_not():
    planted = make_survival_data(800, 6, random_state=1)
    model = quick_fit(planted.frame, 1)
    model.add("x0 <= 0.5")
    result = model.stability(20)
    true_features = list(planted.rules[0].features)
    assert result.n_resamples == 20
    assert result.features.columns.tolist() == [1]
    assert result.features.loc[true_features, 1].min() >= 0.9
    assert result.features[1].drop(true_features).mean() < 0.4
    assert result.subjects[1][planted.members[0]].mean() > 0.8
    assert result.subjects[1][~planted.members[0]].mean() < 0.1

    noise = planted.frame.assign(time=np.random.default_rng(0).exponential(size=800))
    by_chance = quick_fit(noise, 1).stability(20)
    assert by_chance.summary().loc[1, "overlap"] < 0.5 < result.summary().loc[1, "overlap"]
