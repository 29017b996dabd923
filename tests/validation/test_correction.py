import math

import numpy as np
import pandas as pd
import pytest

from sysurv_widget import Sysurv, SysurvError
from sysurv_widget.core.outcome import Outcome
from sysurv_widget.estimator import study_of
from sysurv_widget.results.correction import Correction
from sysurv_widget.search import replicates
from sysurv_widget.survival.effects import Estimate
from sysurv_widget.validation.correction import corrected_effects
from sysurv_widget.validation.evidence import evidence_for
from sysurv_widget.validation.stability import resampled_rows
from tests.validation.models import quick_fit


def ratio(log_ratio, error):
    return Estimate(*np.exp(log_ratio + 1.959964 * error * np.array([0, -1, 1])))


def corrected(model, n_resamples, **options):
    return corrected_effects(study_of(model), n_resamples, **options)


@pytest.mark.parametrize("sign", [1, -1])
def test_what_held_up_is_kept_and_what_did_not_is_removed(sign):
    searched = ratio(sign, 0.2)

    def log_corrected(*left_out):
        return sign * math.log(Correction(searched, searched, left_out).corrected(searched).value)

    assert log_corrected(1.2, 1.0) == pytest.approx(1)
    assert log_corrected(-0.3, 0.1) == pytest.approx(0, abs=1e-9)
    assert 0.5 < log_corrected(0.5, 0.5, math.nan) < log_corrected(0.8) < 1
    assert log_corrected(0.05) < 0.05
    assert math.isnan(log_corrected(0.5, math.nan))


def test_the_interval_widens_to_hold_the_figure_on_those_left_out():
    searched = ratio(1, 0.05)
    assert Correction(searched, searched, (1.0,)).corrected(searched) == pytest.approx(searched)
    assert Correction(searched, searched, (0.5,)).corrected(searched).lower < math.exp(0.5)


def test_a_treatment_effect_that_was_luck_falls_back_to_the_overall_one():
    """A quarter has a log ratio of 0.5 and the rest -0.5, so that overall it is -0.25."""
    inside, interaction = ratio(0.5, math.sqrt(3) / 10), ratio(1, 2 / 10)
    correction = Correction(inside, interaction, (0.0,))
    assert math.log(correction.corrected(inside).value) == pytest.approx(-0.25)
    assert correction.corrected(interaction).value == pytest.approx(1)


def test_noise_loses_its_effect_and_a_planted_subgroup_keeps_it(frame):
    def share_kept(data):
        row = corrected(quick_fit(data, 1), 20).iloc[0]
        assert row["corrected_lower"] < row["corrected_hazard_ratio"] < row["corrected_upper"]
        return math.log(row["corrected_hazard_ratio"]) / math.log(row["hazard_ratio"])

    noise = frame.head(200).assign(time=np.random.default_rng(0).exponential(size=200))
    assert share_kept(noise) < 0.6
    assert 0.8 < share_kept(frame) <= 1


def test_it_shares_resamples_with_stability_and_is_saved(frame, monkeypatch, tmp_path):
    model, made, search_each = quick_fit(frame.head(200), 1), [], replicates.search_each
    monkeypatch.setattr(
        replicates, "search_each", lambda ts, *rest: made.extend(ts) or search_each(ts, *rest)
    )
    model.stability(4)
    few, more = corrected(model, 4), corrected(model, 6)
    assert (model.stability(5).n_resamples, len(made)) == (5, 6)
    pd.testing.assert_frame_equal(corrected(model, 4), few)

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


def test_held_out_figures_lead_unless_the_holdout_had_been_seen(frame):
    model = quick_fit(frame, 0, holdout=0.3)
    before, study = model.add("x1 > 0.55"), study_of(model)
    assert evidence_for(study, before).basis == "as searched"
    unseen = model.reveal()["unseen_hazard_ratio"].iloc[0]
    after = model.add("x2 > 0.55")
    model.reveal()
    assert evidence_for(study, before).ratio.value == unseen
    assert [evidence_for(study, g).basis for g in (before, after)] == ["held out", "as searched"]


def test_a_resample_keeps_each_arm_and_its_events():
    rng = np.random.default_rng(0)
    outcome = Outcome(rng.random(200), rng.random(200) < 0.3, arm=rng.random(200) < 0.3)
    rows = resampled_rows(outcome, rng)
    drawn = outcome.take(rows)
    assert len(set(rows)) < 150
    assert pd.crosstab(drawn.arm, drawn.event).equals(pd.crosstab(outcome.arm, outcome.event))
