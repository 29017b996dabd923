import math

import numpy as np
import pandas as pd
import pytest

from sysurv_widget import Sysurv, SysurvError
from sysurv_widget.estimator import study_of
from sysurv_widget.inference.assess import evidence_for
from sysurv_widget.inference.contrast import Contrast
from sysurv_widget.inference.correction import (
    bootstrap_optimism,
    excludes_one,
    interval_after_search,
)
from sysurv_widget.present.corrected_table import corrected_effects
from sysurv_widget.search import replicates
from tests.inference.models import quick_fit


def corrected(model, n_resamples, **options):
    return corrected_effects(study_of(model), n_resamples, **options)


@pytest.mark.parametrize("sign", [1, -1])
def test_the_632_rules_by_hand(sign):
    def optimism(*out_of_bag, passed=False):
        return bootstrap_optimism(Contrast(sign, 0.2), out_of_bag, 2, passed=passed)

    assert optimism(-0.3, 0.1) == pytest.approx(1)
    assert optimism(0.4, 0.6, math.nan) == pytest.approx(0.5 * 0.632 / (1 - 0.368 * 0.5))
    assert optimism(0.4, 0.6, passed=True) == pytest.approx(0.5 * 0.632)
    assert optimism(1.2, 1.0) == pytest.approx(2 / 25)
    assert optimism(0.5, math.nan) is None


def test_the_interval_holds_the_figure_and_excludes_1_exactly_if_the_test_passes():
    rng = np.random.default_rng(0)
    for events in [(), (3, 200), (150, 40)] * 100:
        contrast, z = Contrast(rng.normal(), rng.uniform(0.05, 0.6), events), rng.uniform(2, 6)
        passed = bool(contrast.chi_square > z**2 and rng.random() < 0.8)
        optimism = rng.random() * abs(contrast.log_ratio)
        ratio = interval_after_search(contrast, optimism, z, passed=passed)
        assert excludes_one(ratio) == passed
        assert ratio.lower <= ratio.value <= ratio.upper


def test_a_strong_finding_does_not_pay_the_full_price_of_the_search():
    ratio = interval_after_search(Contrast(1.0, 0.1), 0.05, 6.0, passed=True)
    assert np.log(ratio) == pytest.approx([0.95, 0.95 - 0.2114, 0.95 + 0.2023], abs=1e-3)


@pytest.mark.parametrize("sign", [1, -1])
def test_a_finding_that_could_be_chance_keeps_its_ordinary_bound_away_from_1(sign):
    ratio = interval_after_search(Contrast(sign * 0.4, 0.15), 0.4, 3.5, passed=False)
    assert ratio.value == pytest.approx(1)
    assert max(sign * np.log(ratio)) == pytest.approx(0.4 + 1.96 * 0.15, abs=1e-3)


def test_noise_loses_its_effect_and_a_planted_subgroup_keeps_it(frame):
    def share_kept(data):
        row = corrected(quick_fit(data, 1), 10).iloc[0]
        assert row["corrected_lower"] < row["corrected_hazard_ratio"] < row["corrected_upper"]
        return math.log(row["corrected_hazard_ratio"]) / math.log(row["hazard_ratio"])

    noise = frame.head(200).assign(time=np.random.default_rng(0).exponential(size=200))
    assert share_kept(noise) < 0.6
    assert 0.8 < share_kept(frame) <= 1


def test_it_shares_resamples_with_stability_and_is_saved(frame, monkeypatch, tmp_path):
    model, made, search = quick_fit(frame.head(200), 1), [], replicates.resample_searches
    monkeypatch.setattr(
        replicates, "resample_searches", lambda *given: made.extend(given[1]) or search(*given)
    )
    model.stability(4)
    few, more = corrected(model, 4), corrected(model, 6)
    assert (model.stability(5).n_resamples, len(made)) == (5, 6)
    pd.testing.assert_frame_equal(corrected(model, 4), more)  # There is one figure at a time.
    assert not few.equals(more)

    path = model.save(tmp_path / "model.json")
    for study in map(study_of, (model, Sysurv.load(path))):
        evidence = evidence_for(study, study.subgroups[0])
        assert evidence.basis == "corrected"
        assert evidence.ratio.value == more.loc[1, "corrected_hazard_ratio"]
        assert evidence.searched.value == more.loc[1, "hazard_ratio"]
    pd.testing.assert_frame_equal(corrected(Sysurv.load(path, frame.head(200)), 6), more)
    assert len(made) == 6
    corrected(model, 2, random_state=1)
    assert len(made) == 8


def test_a_rule_that_a_person_chose_gets_none_and_the_reason(frame):
    model = quick_fit(frame, 0)
    with pytest.raises(SysurvError, match="needs a subgroup"):
        corrected(model, 2)
    model.add("x1 > 0.55")
    row = corrected(model, 2).iloc[0]
    assert row["hazard_ratio"] > 1
    assert np.isnan(row["corrected_hazard_ratio"])
    assert "a person chose" in row["note"]
    with pytest.raises(SysurvError, match="n_resamples"):
        corrected(model, 0)
