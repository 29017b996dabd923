import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.stats import norm

from sysurv_widget import Rule, Sysurv, SysurvError
from sysurv_widget.estimator import study_of
from sysurv_widget.inference.permutation import run_permutations
from sysurv_widget.inference.permutation_result import PermutationResult
from sysurv_widget.inference.permutation_result import Tested as Row
from sysurv_widget.inference.wording import UNTESTED
from sysurv_widget.search import replicates
from sysurv_widget.search.scan import Scan
from tests.inference.models import OUTCOME, quick_fit
from tests.promises.test_version_1 import DATA, SAVED


def paper_fit(frame, n_subgroups=1):
    settings = {"epochs": 60, "learning_rate": 0.1, "n_trees": 10, "random_state": 0}
    return Sysurv.paper(n_subgroups=n_subgroups, **settings).fit(frame, **OUTCOME)


@pytest.fixture
def scanned(monkeypatch):
    """The scan and the rows of every permutation."""
    calls, best_scores = [], Scan.best_scores

    def recording(scan, permutations):
        permutations = list(permutations)
        calls.extend((scan, rows) for rows in permutations if rows is not None)
        return best_scores(scan, permutations)

    monkeypatch.setattr(Scan, "best_scores", recording)
    return calls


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
    tested = [Row(1, Rule(), score, np.nan, UNTESTED) for score in (5.0, 3.0, np.nan)]
    test = PermutationResult(np.c_[null, null, null * np.nan], 4, tuple(tested))
    assert_allclose(test.p_values, [1 / 5, 3 / 5, np.nan])
    assert_allclose(test.z_p_values, norm.sf([5, 3, np.nan], 2.5, null.std()))
    assert_allclose(test.adjusted_z_p_values, 2 * test.z_p_values)


def test_planted_subgroups_beat_chance_and_the_second_is_tested_beyond_the_first(model, scanned):
    test, (first, _) = model.permutation_test(19), model.subgroups_
    assert test.null_scores.shape == (19, 2)
    assert_allclose(test.p_values, 0.05)
    assert (test.adjusted_p_values < 0.001).all()
    assert all(verdict.startswith("Unlikely to be chance: ") for verdict in test.verdicts)
    assert model.summary()["permutation_p"].tolist() == test.p_values.tolist()
    kept = [np.array_equal(first.members[rows], first.members) for _, rows in scanned]
    assert (len(kept), sum(kept)) == (38, 19)


def test_too_few_permutations_give_no_verdict(frame):
    model = quick_fit(frame, 0)
    model.add("x0 > 0.5", planned=False)
    assert "at least 19" in model.permutation_test(4).verdicts[0]


def test_the_papers_rounds_share_one_null_of_scores_and_bonferronis_correction(frame, searches):
    model = paper_fit(frame.head(300), 2)
    test = model.permutation_test(39)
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


def test_a_score_of_the_papers_null_is_what_a_fit_to_those_outcomes_would_have(frame, searches):
    frame = frame.head(200)
    test = paper_fit(frame).permutation_test(3)
    tables, seeds = zip(*searches, strict=True)
    assert len(set(seeds)) == 3
    for table, seed, score in zip(tables, seeds, test.null_scores[:, 0], strict=True):
        shuffled = frame.assign(time=table.outcome.time, event=table.outcome.event)
        pairs = [sorted(zip(*map(data.get, OUTCOME), strict=True)) for data in (frame, shuffled)]
        assert pairs[0] == pairs[1]
        assert not shuffled.equals(frame)
        refit = paper_fit(shuffled, 0).set_params(n_subgroups=1, random_state=seed)
        assert refit.fit(shuffled, **OUTCOME).subgroups_[0].score == pytest.approx(score, rel=1e-4)


def test_a_nested_search_shuffles_only_its_scope(frame, scanned):
    model = quick_fit(frame, 0)
    model.discover(within="site in {north, south}", exclude=["x4"], direction="worse")
    model.permutation_test(1)
    ((_, rows),) = scanned
    assert len(rows) == frame["site"].isin(["north", "south"]).sum()


def test_other_directions_sizes_features_and_starts_share_one_null(frame, scanned):
    model = quick_fit(frame, 1)
    model.add("x0 <= 0.5")
    model.discover([], direction="better"), model.discover([], exclude=["x1", "x3"], gamma=0.5)
    assert model.discover([], start="x0 <= 0.5", exclude=["x1", "x4"], direction="worse").edited
    test = model.permutation_test(19)
    assert len(scanned) == 19
    assert np.isnan(test.p_values).tolist() == np.isnan(test.z_p_values).tolist() == [0, 1, 0, 0, 0]
    assert "planned" in test.verdicts[1]


def test_a_comparison_with_no_events_has_a_finite_null(frame):
    model = quick_fit(frame.assign(event=frame["event"] & (frame["x0"] < 0.8)), 0)
    model.add("x0 >= 0.8 and x1 > 0.5", within="x0 >= 0.8", planned=False)
    test = model.permutation_test(19)
    assert not test.null_scores.any()
    assert test.adjusted_p_values.tolist() == test.z_p_values.tolist() == [1]


def test_a_cancelled_run_keeps_its_permutations_and_none_is_made_twice(model, scanned):
    run = run_permutations(study_of(model), 1000)
    first = next(run)
    run.close()
    assert len(scanned) == 2 * first.n_permutations
    assert study_of(model).record.nulls[0].n_counted == first.n_permutations
    assert f"Stopped after {first.n_permutations} permutations of 1,000" in repr(first)
    whole = model.permutation_test(first.n_permutations + 2)
    assert_array_equal(whole.null_scores[:-2], first.null_scores)
    assert len(scanned) == 2 * whole.n_permutations


def test_results_follow_a_renamed_subgroup_but_not_a_new_fit(model, frame):
    model.permutation_test(2)
    model.rename(1, "mine")
    assert model.summary().loc[1, "permutation_p"] == 1 / 3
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
        return study_of(model).record.nulls[0].counted

    model = quick_fit(frame, 1)
    longer = model.permutation_test(25)
    model = Sysurv.load(model.save(tmp_path / "model.json"), frame)
    assert model.permutation_test(3).n_permutations == 3
    assert_array_equal(kept(), longer.null_scores[:, 0])
    for options in ({"n_permutations": 26}, {"n_permutations": 3, "random_state": 1}):
        assert_array_equal(model.permutation_test(**options).null_scores[:, 0], kept())
