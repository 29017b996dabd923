from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.stats import norm

from sysurv_widget import Rule, Sysurv, SysurvError
from sysurv_widget.estimator import study_of
from sysurv_widget.inference import permutation_result as permutation_result
from sysurv_widget.inference.permutation import first_test, run_permutations
from sysurv_widget.search import replicates
from tests.inference.models import OUTCOME, quick_fit
from tests.promises.test_version_1 import DATA, SAVED


def result(null_scores, scores):
    tested = [permutation_result.Tested(j, Rule(), s, True) for j, s in enumerate(scores, 1)]
    return permutation_result.PermutationResult(np.array(null_scores), 4, tuple(tested))


@pytest.fixture
def searches(monkeypatch):
    """The table and seed of every forest that is grown for a shuffle."""
    calls, grow = [], replicates.individual_curves

    def recording(table, engine, **options):
        calls.append((table, engine.seed))
        return grow(table, engine, **options)

    monkeypatch.setattr(replicates, "individual_curves", recording)
    return calls


def test_p_values_by_hand():
    null = np.array([1.0, 2, 3, 4])
    test = result(np.c_[null, null, null * np.nan], [5.0, 3.0, None])
    assert_allclose(test.p_values, [1 / 5, 3 / 5, np.nan])
    assert_allclose(test.adjusted_p_values, [2 / 5, 1, np.nan])
    assert_allclose(test.z_p_values, norm.sf([5, 3, np.nan], 2.5, null.std()))
    assert_allclose(test.adjusted_z_p_values, 2 * test.z_p_values)
    assert "at least 39" in test.verdicts[0]


def test_planted_subgroups_beat_chance_and_the_second_is_tested_beyond_the_first(model, searches):
    test, (first, _) = model.permutation_test(19), model.subgroups_
    assert test.null_scores.shape == (19, 2)
    assert_allclose(test.adjusted_p_values, 0.05)
    assert all(verdict.startswith("Unlikely to be chance: ") for verdict in test.verdicts)
    assert model.summary()["permutation_p"].tolist() == test.p_values.tolist()
    own = np.sort(study_of(model).table.outcome.time[first.members])
    kept = [np.array_equal(np.sort(t.outcome.time[first.members]), own) for t, _ in searches]
    assert (len(kept), sum(kept)) == (38, 19)


def test_the_papers_rounds_share_one_null_of_scores_and_bonferronis_correction(frame, searches):
    model = Sysurv.paper(n_subgroups=2, epochs=60, learning_rate=0.1, n_trees=10, random_state=0)
    test = model.fit(frame.head(300), **OUTCOME).permutation_test(39)
    assert (test.null_scores.shape, len(searches)) == ((39, 2), 39)
    assert test.scores.tolist() == [group.score for group in model.subgroups_]
    assert test.adjusted_p_values[0] == 2 * test.p_values[0] == 0.05
    row = model.evidence(n_resamples=1).iloc[0]
    assert (row["p"] <= 0.05) == (row["lower"] > 1 or row["upper"] < 1)
    assert row["sentence"].endswith(test.verdicts[0])
    assert "Algorithm 4" in row["method"]


def test_a_subgroup_of_version_1_can_be_tested_again():
    model = Sysurv.load(SAVED, pd.read_csv(DATA))
    model.subgroups_ = model.subgroups_[:1]
    test = model.permutation_test(3)
    assert test.p_values[0] == model.summary().iloc[0]["permutation_p"] == 0.25


def test_a_null_statistic_is_what_a_fit_to_those_outcomes_would_have(frame, searches):
    test = quick_fit(frame, 1).permutation_test(4)
    tables, seeds = zip(*searches, strict=True)
    assert len(set(seeds)) == 4
    assert test.null_scores.any()
    for table, seed, statistic in zip(tables, seeds, test.null_scores[:, 0], strict=True):
        shuffled = frame.assign(time=table.outcome.time, event=table.outcome.event)
        pairs = [sorted(zip(*map(data.get, OUTCOME), strict=True)) for data in (frame, shuffled)]
        assert pairs[0] == pairs[1]
        assert not shuffled.equals(frame)
        refit = study_of(quick_fit(shuffled, 1, random_state=seed))
        own = [first_test(refit, each).statistic for each in refit.record.searches if each.rule]
        assert sum(own) == pytest.approx(statistic, rel=1e-6)


def test_a_nested_search_shuffles_only_its_scope(frame, searches):
    model = quick_fit(frame, 0)
    model.discover(within="site in {north, south}", exclude=["x4"], direction="worse")
    model.permutation_test(1)
    tables = [table for table, _ in searches]
    scope = frame["site"].isin(["north", "south"])
    assert_array_equal(tables[0].outcome.time[~scope], frame["time"][~scope])
    assert np.mean(tables[0].outcome.time[scope] == frame["time"][scope]) < 0.1


def test_rules_that_a_person_chose_get_no_p_value(frame):
    model = quick_fit(frame, 1)
    model.add("x0 <= 0.5")
    assert model.discover([], start="x1 <= 0.5", diversity="paper") is None
    assert "finds Subgroup 1 again" in model.stop_reason_
    assert model.discover([1], start="x3 <= 0.5").edited
    test = model.permutation_test(2)
    assert np.isnan(test.p_values).tolist() == np.isnan(test.z_p_values).tolist() == [0, 1, 1]
    assert "No p-value" in test.verdicts[1]
    # Until there are permutations enough for a verdict, a plain finding keeps its union bound.
    assert test.adjusted_p_values[0] == model.evidence()["p"].iloc[0] < test.p_values[0]
    test = model.permutation_test(19)
    assert test.adjusted_p_values[0] == test.p_values[0]
    model.remove(1)
    with pytest.raises(SysurvError, match="edited or typed"):
        model.permutation_test(2)


def test_finding_nothing_is_lowest_and_finite(model, monkeypatch):
    nothing = SimpleNamespace(rule=None, score=0.0)
    monkeypatch.setattr(
        replicates, "null_searches", lambda _, streams, *__: [nothing] * len(streams)
    )
    test = model.permutation_test(4)
    assert not test.null_scores.any()
    assert np.isfinite(test.z_p_values).all()


def test_a_cancelled_run_keeps_and_counts_its_permutations(model, searches):
    run = run_permutations(study_of(model), 1000)
    first = next(run)
    run.close()
    assert len(searches) == 2 * first.n_permutations
    assert study_of(model).record.searches[0].test.n_counted == first.n_permutations
    assert f"Stopped after {first.n_permutations} permutations of 1,000" in repr(first)
    whole = model.permutation_test(first.n_permutations + 2)
    assert_array_equal(whole.null_scores[:-2], first.null_scores)


def test_results_follow_a_renamed_subgroup_but_not_a_changed_one(model, frame):
    model.permutation_test(2)
    renamed = model.rename(1, "mine")
    assert model.summary().loc[1, "permutation_p"] == 1 / 3
    model.subgroups_ = [replace(renamed, rule=Rule.parse("x0 <= 0.5")), model.subgroups_[1]]
    assert model.summary()["permutation_p"].isna().tolist() == [True, False]
    assert "permutation_p" not in model.fit(frame, **OUTCOME).summary()


def test_seeds_and_progress(model, capsys):
    scores = [model.permutation_test(4, random_state=seed).null_scores for seed in (None, 0, 1)]
    assert_array_equal(scores[0], scores[1])
    assert not np.array_equal(scores[0], scores[2])
    model.set_params(verbose=True).permutation_test(2)
    assert "2/2" in capsys.readouterr().err


@pytest.mark.parametrize(
    "bad",
    [{"n_permutations": 0}, {"n_permutations": 9.5}, {"n_jobs": 0}, {"random_state": -1}],
)
def test_bad_arguments_are_named(model, bad):
    with pytest.raises(SysurvError, match=next(iter(bad))):
        model.permutation_test(**bad)


def test_a_shorter_run_of_the_same_test_does_not_replace_a_longer_one(frame, tmp_path):
    def kept():
        return study_of(model).record.searches[0].test.null

    model = quick_fit(frame, 1)
    longer = model.permutation_test(25)
    model = Sysurv.load(model.save(tmp_path / "model.json"), frame)
    assert model.permutation_test(3).n_permutations == 3
    cancelled = run_permutations(study_of(model), 1000)
    assert next(cancelled).n_permutations < 25
    cancelled.close()
    assert_array_equal(kept(), longer.null_scores[:, 0])
    for options in ({"n_permutations": 26}, {"n_permutations": 3, "random_state": 1}):
        assert_array_equal(model.permutation_test(**options).null_scores[:, 0], kept())
