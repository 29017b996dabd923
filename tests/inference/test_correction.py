import math

import numpy as np
import pandas as pd
import pytest

from sysurv_widget import Sysurv, SysurvError
from sysurv_widget.estimator import study_of
from sysurv_widget.inference.assess import evidence_for
from sysurv_widget.inference.contrast import Contrast
from sysurv_widget.inference.correction import corrected_ratio, excludes_one
from sysurv_widget.present.corrected_table import corrected_effects
from sysurv_widget.search import replicates
from tests.inference.models import quick_fit


def corrected(model, n_resamples, **options):
    return corrected_effects(study_of(model), n_resamples, **options)


def test_the_interval_holds_the_figure_and_excludes_1_exactly_if_the_test_passes():
    rng = np.random.default_rng(0)
    for events in [(), (3, 200), (150, 40)] * 100:
        contrast, z = Contrast(rng.normal(), rng.uniform(0.05, 0.6), events), rng.uniform(2, 6)
        passed = bool(contrast.chi_square > z**2 and rng.random() < 0.8)
        ratio = corrected_ratio(contrast, rng.uniform(3, 25), z, passed=passed)
        assert excludes_one(ratio) == passed
        assert ratio.lower <= ratio.value <= ratio.upper


@pytest.mark.parametrize("sign", [1, -1])
def test_the_figure_and_interval_by_hand(sign):
    ratio = corrected_ratio(Contrast(sign, 0.1), 19, 6.0, passed=True)
    assert sorted(sign * np.log(ratio)) == pytest.approx([0.4, 0.9, 1.196], abs=1e-3)


@pytest.mark.parametrize("sign", [1, -1])
def test_a_finding_that_could_be_chance_keeps_its_ordinary_bound_away_from_1(sign):
    ratio = corrected_ratio(Contrast(sign * 0.4, 0.15), 10, 3.5, passed=False)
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


def test_it_repeats_no_search_and_is_saved(frame, monkeypatch, tmp_path):
    model = quick_fit(frame.head(200), 1)
    monkeypatch.delattr(replicates, "resample_searches")
    table, path = corrected(model, 4), model.save(tmp_path / "model.json")
    for study in map(study_of, (model, Sysurv.load(path))):
        evidence = evidence_for(study, study.subgroups[0])
        assert evidence.basis == "corrected"
        assert evidence.ratio.value == table.loc[1, "corrected_hazard_ratio"]
        assert evidence.searched.value == table.loc[1, "hazard_ratio"]
    pd.testing.assert_frame_equal(corrected(Sysurv.load(path, frame.head(200)), 6), table)


def test_a_planned_rule_gets_none_and_the_reason(frame):
    model = quick_fit(frame, 0)
    with pytest.raises(SysurvError, match="needs a subgroup"):
        corrected(model, 2)
    model.add("x1 > 0.55")
    row = corrected(model, 2).iloc[0]
    assert row["hazard_ratio"] > 1
    assert np.isnan(row["corrected_hazard_ratio"])
    assert "planned" in row["note"]
    with pytest.raises(SysurvError, match="n_resamples"):
        corrected(model, 0)
