from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from sysurv_widget import Rule, Sysurv
from sysurv_widget.estimator import study_of
from sysurv_widget.search import replicates
from sysurv_widget.validation import background
from sysurv_widget.validation.background import checks_due, run_checks
from sysurv_widget.validation.evidence import evidence_for
from tests.validation.models import quick_fit


@pytest.fixture
def drawn(monkeypatch):
    """Counts the shuffles, whose scores are uniform from 0 to 1. No resamples are made."""
    sizes = []

    def uniform(table, streams, *_):
        sizes.append(len(streams))
        return np.array([stream.random() for stream in streams])

    monkeypatch.setattr(replicates, "null_scores", uniform)
    monkeypatch.setattr(replicates, "batch_size", lambda *_: 25)
    monkeypatch.setattr(background, "N_RESAMPLES", 0)
    return sizes


def scoring(model, *scores):
    """The model's study, with as many subgroups as scores, each with a null of its own."""
    study = study_of(model)
    first = study.subgroups[0]
    study.subgroups = [
        replace(first, number=k, score=score, request=replace(first.request, exclude=(f"x{k}",)))
        for k, score in enumerate(scores, 1)
    ]
    return study


def finish(study):
    assert list(run_checks(study))[-1] == 1
    assert not checks_due(study)
    return study.record.permutations


def words(study):
    return [evidence_for(study, group).chance.short for group in study.subgroups]


def test_chance_stops_at_once_and_a_finding_runs_to_the_end(model, drawn):
    study = scoring(model, 2.0, 0.01)
    test = finish(study)
    assert test.runs.tolist() == [199, 10]
    assert (sum(drawn), max(drawn)) == (209, 10)
    assert test.adjusted_p_values.tolist() == [0.01, 1]
    assert words(study) == ["unlikely by chance", "could be chance"]
    assert "smallest p" in test.verdicts[0]
    assert "10 of 10 permutations" in test.verdicts[1]
    assert "stopping once 5" in repr(test)


def test_stopping_early_keeps_the_p_value_valid_at_every_level(model, drawn):
    study, p_values = study_of(model), []
    for seed, score in enumerate(np.linspace(0, 1, 600)):
        study.engine, study.record.permutations = replace(study.engine, seed=seed), None
        p_values.append(finish(scoring(model, score)).p_values[0])
    for level in (0.02, 0.05, 0.1, 0.3, 0.6):
        assert np.mean(np.array(p_values) <= level) <= level + 0.015
    assert np.mean(np.array(p_values) <= 0.05) > 0.035
    assert sum(drawn) / 600 < 30


def test_no_p_is_read_off_a_test_on_its_way(model, drawn):
    study = scoring(model, 2.0)
    for done in run_checks(study):
        assert np.isnan(study.record.permutations.p_values[0]) == (done < 1)
        assert words(study) == ["not settled" if done < 1 else "unlikely by chance"]


def test_a_later_round_raises_the_bar_and_reuses_the_runs(model, drawn):
    study = scoring(model, 2.0)
    before = finish(study).null_of(0)
    scoring(model, 2.0, 0.01)
    assert words(study) == ["unlikely by chance", "not tested"]
    next(run_checks(study))
    assert words(study) == ["unlikely by chance", "could be chance"]
    assert study.record.permutations.adjusted_p_values[0] == 0.02
    assert_array_equal(finish(study).null_of(0)[:99], before)
    assert sum(drawn) == 209

    model.remove(2)
    assert finish(study).adjusted_p_values.tolist() == [1 / 200]
    assert sum(drawn) == 209


def test_equal_searches_share_their_shuffles(model, drawn):
    study = scoring(model, 2.0)
    study.subgroups.append(replace(study.subgroups[0], number=2))
    assert finish(study).runs.tolist() == [199, 199]
    assert sum(drawn) == 199


def test_dropping_saving_and_resuming_changes_nothing(model, frame, drawn, tmp_path):
    whole = finish(scoring(model, 2.0, 0.9))
    study_of(model).record.permutations = None
    for _ in range(3):
        next(run_checks(study_of(model)))
    resumed = study_of(Sysurv.load(model.save(tmp_path / "model.json"), frame))
    assert words(resumed)[0] == "not settled"
    assert_array_equal(finish(resumed).null_scores, whole.null_scores)


def test_a_test_that_was_asked_for_is_kept_or_built_on(model, drawn):
    study = scoring(model, 2.0)
    paused = run_checks(study)
    next(paused)
    asked = model.permutation_test(150)
    assert list(paused) == []
    assert study.record.permutations is asked
    drawn.clear()
    assert finish(scoring(model, 2.0, 0.01)).runs.tolist() == [199, 10]
    assert sum(drawn) == 59
    assert model.permutation_test(50) is study.record.permutations


def test_real_checks_fill_in_and_never_describe_a_changed_subgroup(frame, monkeypatch):
    monkeypatch.setattr(background, "N_RESAMPLES", 20)
    model = quick_fit(frame.head(300), 1)
    study, group = study_of(model), model.subgroups_[0]
    assert evidence_for(study, group).fragility.tone == "open"
    finish(study)
    evidence = evidence_for(study, group)
    assert evidence.chance.tone == "good"
    assert evidence.fragility.tone in ("good", "bad")
    assert {spread.feature for spread in evidence.spreads} == set(group.rule.features)
    assert model.stability(20) is study.record.stability

    changed = model.subgroups_[0] = replace(group, rule=Rule.parse("x0 <= 0.5"))
    evidence = evidence_for(study, changed)
    assert (evidence.chance.tone, evidence.fragility.tone, evidence.spreads) == ("open", "open", ())
    assert evidence.basis == "as searched"
    assert checks_due(study)

    model.remove(1)
    typed = evidence_for(study, model.add(group.rule))
    assert (typed.chance.tone, typed.fragility.tone) == ("none", "none")
    assert not checks_due(study)
