"""The order of tests, early stopping and the searches tried, with made-up permutations."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from sysurv_widget import Rule, Sysurv
from sysurv_widget.estimator import study_of
from sysurv_widget.inference import background, permutation
from sysurv_widget.inference.assess import evidence_for
from sysurv_widget.inference.background import checks_due, run_checks
from sysurv_widget.inference.contrast import Contrast
from sysurv_widget.inference.searches import ChanceTest, divisor_of
from sysurv_widget.search import replicates
from tests.inference.models import quick_fit

PASSED, FAILED, OPEN = "unlikely to be chance", "could be chance", "not tested yet"
PENALTY = 16


def with_statistic(statistic):
    return ChanceTest(Contrast(np.sqrt(PENALTY + statistic) / 10, 0.1), PENALTY, PENALTY, None)


@pytest.fixture
def drawn(monkeypatch):
    """Counts the permutations, which score from 0 to 1. A subgroup's statistic is its score."""
    sizes = []

    def uniform(replication, request, runs):
        sizes.append(len(runs))
        return np.array([stream.random() for stream in replication.draws(runs)[0]])

    monkeypatch.setattr(permutation, "_permuted", uniform)
    monkeypatch.setattr(permutation, "first_test", lambda _, each: with_statistic(each.score))
    monkeypatch.setattr(replicates, "batch_size", lambda *_: 25)
    monkeypatch.setattr(background, "N_RESAMPLES", 0)
    return sizes


@pytest.fixture
def find(frame, drawn):
    """Adds a subgroup with this statistic to ``find.model``, as if found after some others."""
    first = quick_fit(frame, 1).subgroups_[0]

    def find(statistic, *earlier):
        request = replace(first.request, away_from=tuple(group.rule for group in earlier))
        rule = Rule.parse(f"x0 <= {0.3 + find.study.next_number / 100:.2f}")
        return find.study.keep(replace(first, name="", rule=rule, score=statistic, request=request))

    find.model = quick_fit(frame, 0)
    find.study = study_of(find.model)
    return find


def finish(study):
    list(run_checks(study))
    assert not checks_due(study)
    return [evidence_for(study, group) for group in study.subgroups]


def words(study):
    return [evidence_for(study, group).verdict.short for group in study.subgroups]


def test_chance_stops_at_once_and_a_finding_runs_to_the_end(find, drawn):
    find(0.01, find(2.0))
    first, second = finish(find.study)
    assert (len(first.null), len(second.null), sum(drawn), max(drawn)) == (99, 10, 109, 10)
    assert (first.p, second.p, words(find.study)) == (0.01, 1, [PASSED, FAILED])
    assert "10 of 10 permutations" in second.sentence


def test_stopping_early_keeps_p_valid_at_every_level_and_the_interval_in_step():
    rng, p_values, runs = np.random.default_rng(0), [], []
    for statistic in np.linspace(0, 1, 600):
        test = with_statistic(statistic).continued(rng.random(99), 1)
        assert (test.p(1) <= 0.05) == (test.contrast.chi_square > test.critical_z(1) ** 2)
        p_values.append(test.p(1))
        runs.append(test.n_counted)
    for level in (0.02, 0.05, 0.1, 0.3, 0.6):
        assert np.mean(np.array(p_values) <= level) <= level + 0.015
    assert np.mean(np.array(p_values) <= 0.05) > 0.035
    assert np.mean(runs) < 30


def test_no_p_is_read_off_a_test_on_its_way(find):
    group = find(2.0)
    for done in run_checks(find.study):
        evidence = evidence_for(find.study, group)
        assert np.isnan(evidence.p) == (done < 1)
        assert evidence.verdict.short == (OPEN if done < 1 else PASSED)


def test_one_more_round_takes_nothing_from_the_earlier_ones(find, drawn):
    groups, before = [], []
    for statistic in (2.0, 2.0, 0.01, 2.0):
        groups.append(find(statistic, *groups))
        now = [(each.p, each.ratio) for each in finish(find.study)]
        assert now[:-1] == before
        before = now
    assert words(find.study) == [PASSED, PASSED, FAILED, FAILED]
    assert sum(drawn) == 3 * 99 + 10


def test_a_round_after_a_failed_one_keeps_a_figure_whose_interval_holds_1(find):
    find(50.0, find(0.01))
    late = finish(find.study)[1]
    assert late.lower <= 1 < late.estimate < late.upper
    assert "builds on Subgroup 1, which could be chance" in late.sentence


def test_a_branch_halves_the_level_and_deleting_it_earns_nothing(find, drawn):
    first = find(2.0)
    find(2.0, first)
    begun = finish(find.study)[1].null
    find.model.remove(find(0.01, first))
    assert [each.p for each in finish(find.study)] == [0.01, 2 / 200]
    second = finish(find.study)[1]
    assert_array_equal(second.null[:99], begun)
    assert "adjusted for 2 searches" in second.sentence
    assert sum(drawn) == 99 + 199
    assert "3 rounds of search had been tried" in find.model.methods()


def test_deleting_a_failed_round_does_not_free_the_one_built_on_it(find):
    failed = find(0.01)
    find(2.0, failed)
    find.model.remove(failed)
    assert finish(find.study)[0].verdict.short == FAILED


def test_searches_are_counted_once_each_and_saved(frame, tmp_path):
    model = quick_fit(frame, 1)
    model.remove(1)
    model.discover()
    model.add("x0 <= 0.5")
    assert len(study_of(model).record.searches) == 1
    model.remove(model.discover([], direction="better"))
    searches = study_of(Sysurv.load(model.save(tmp_path / "model.json"))).record.searches
    assert [divisor_of(searches, j) for j in range(len(searches))] == [2, 2]


def test_a_search_that_finds_nothing_counts(frame):
    model = quick_fit(frame, 1)
    assert model.discover([], min_size=400) is None
    assert divisor_of(study_of(model).record.searches, 0) == 2


def test_equal_searches_share_their_permutations(find, drawn):
    find(2.0), find(3.0)
    assert [len(each.null) for each in finish(find.study)] == [199, 199]
    assert sum(drawn) == 199


def test_batches_saving_and_resuming_change_nothing(find, frame, monkeypatch, tmp_path):
    find(0.9, find(2.0))
    for _ in range(4):
        next(run_checks(find.study))
    resumed = Sysurv.load(find.model.save(tmp_path / "model.json"), frame)
    assert words(study_of(resumed)) == [OPEN, OPEN]
    whole = finish(find.study)
    monkeypatch.setattr(replicates, "batch_size", lambda *_: 7)
    for ours, theirs in zip(whole, finish(study_of(resumed)), strict=True):
        assert_array_equal(ours.null, theirs.null)


def test_a_test_that_was_asked_for_is_kept(find):
    group = find(2.0)
    paused = run_checks(find.study)
    next(paused), next(paused)
    asked = find.model.permutation_test(39)
    assert list(paused) == []
    assert evidence_for(find.study, group).p == asked.adjusted_p_values[0] == 1 / 40


def test_real_checks_fill_in_and_never_describe_a_changed_subgroup(frame, monkeypatch):
    monkeypatch.setattr(background, "N_RESAMPLES", 20)
    model = quick_fit(frame.head(300), 1)
    study, group = study_of(model), model.subgroups_[0]
    assert evidence_for(study, group).fragility.tone == "open"
    (evidence,) = finish(study)
    assert (evidence.verdict.tone, evidence.basis) == ("good", "corrected")
    assert evidence.fragility.tone in ("good", "bad")
    assert {spread.feature for spread in evidence.spreads} == set(group.rule.features)
    assert model.stability(20) is study.record.stability

    changed = replace(group, rule=Rule.parse("x0 <= 0.5"))
    model.subgroups_ = [changed]
    evidence = evidence_for(study, changed)
    assert (evidence.chance.tone, evidence.fragility.tone, evidence.spreads) == ("open", "open", ())
    assert evidence.basis == "as searched"
    assert checks_due(study)

    model.remove(1)
    typed = evidence_for(study, model.add(group.rule))
    assert (typed.chance.tone, typed.fragility.tone) == ("none", "none")
    assert not checks_due(study)
