"""Checks that are made a batch at a time."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from sysurv_widget import Rule, Sysurv
from sysurv_widget.estimator import study_of
from sysurv_widget.inference import background, permutation
from sysurv_widget.inference.assess import evidence_for
from sysurv_widget.inference.background import checks_due, run_checks
from sysurv_widget.search import replicates
from sysurv_widget.search.scan import Scan
from tests.inference.models import OUTCOME, quick_fit


@pytest.fixture
def study(frame):
    """Its one rule is no plain case."""
    model = quick_fit(frame.head(150), 0)
    model.add("x1 > 0.55", planned=False)
    return study_of(model)


def finish(study, quick=True):
    list(run_checks(study, quick))
    assert not checks_due(study, quick)
    return [evidence_for(study, group) for group in study.subgroups]


def test_no_p_is_read_off_a_test_on_its_way(study):
    shares = []
    for done in run_checks(study):
        shares.append(done)
        assert np.isnan(evidence_for(study, study.subgroups[0]).p) == (done < 1)
    assert len(shares) > 5
    assert len(evidence_for(study, study.subgroups[0]).null) == 999


def test_once_the_null_is_there_an_edit_needs_no_check(frame, monkeypatch):
    model = quick_fit(frame, 2)
    finish(study_of(model))
    monkeypatch.delattr(Scan, "best_scores")
    edit = model.add(model.subgroups_[1].rule & Rule.parse("x0 <= 0.2"), parent=2)
    assert not checks_due(study_of(model), quick=True)
    assert evidence_for(study_of(model), edit).basis == "corrected"


def test_batches_saving_and_resuming_change_nothing(frame, monkeypatch, tmp_path):
    model = quick_fit(frame.head(150), 0)
    model.add("x1 > 0.55", planned=False)
    for _ in range(4):
        next(run_checks(study_of(model)))
    resumed = study_of(Sysurv.load(model.save(tmp_path / "model.json"), frame.head(150)))
    assert 0 < len(resumed.record.nulls[0].scores) < 999
    whole = model.evidence()
    monkeypatch.setattr(permutation, "_LARGEST_SCAN_BATCH", 70)
    (again,) = finish(resumed)
    assert_array_equal(again.null, study_of(model).record.nulls[0].scores)
    assert (again.p, again.lower) == tuple(whole.loc[1, ["p", "lower"]])


def test_a_test_that_was_asked_for_is_kept(study):
    paused = run_checks(study)
    next(paused), next(paused)
    asked = permutation.permutation_test(study, 39, None, None)
    assert list(paused) == []
    evidence = evidence_for(study, study.subgroups[0])
    assert (evidence.p, len(evidence.null)) == (asked.adjusted_p_values[0], 39)


def test_the_papers_test_stops_early_on_noise_and_is_not_quick(frame, monkeypatch):
    monkeypatch.setattr(background, "N_RESAMPLES", 0)
    noise = frame.head(100).assign(time=np.random.default_rng(1).exponential(size=100))
    model = Sysurv.paper(n_subgroups=1, epochs=20, learning_rate=0.3, n_trees=5, random_state=0)
    study = study_of(model.fit(noise, **OUTCOME))
    with monkeypatch.context() as patch:
        patch.delattr(replicates, "null_searches")
        assert finish(study)[0].verdict.tone == "open"
    (evidence,) = finish(study, quick=False)
    assert evidence.verdict.short == "could be chance"
    assert len(evidence.null) in (10, 20, 30, 40)
    assert "Besag and Clifford" in evidence.method


def test_real_checks_fill_in_and_never_describe_a_changed_subgroup(frame, monkeypatch):
    monkeypatch.setattr(background, "N_RESAMPLES", 20)
    model = quick_fit(frame.head(300), 1)
    study, group = study_of(model), model.subgroups_[0]
    assert evidence_for(study, group).fragility.tone == "open"
    (evidence,) = finish(study, quick=False)
    assert (evidence.verdict.tone, evidence.basis) == ("good", "corrected")
    assert evidence.fragility.tone in ("good", "bad")
    assert {spread.feature for spread in evidence.spreads} == set(group.rule.features)
    assert model.stability(20) is study.record.stability

    changed = replace(group, rule=Rule.parse("x0 <= 0.5"))
    model.subgroups_ = [changed]
    evidence = evidence_for(study, changed)
    assert (evidence.chance.tone, evidence.fragility.tone, evidence.spreads) == ("bad", "open", ())
    assert checks_due(study)
