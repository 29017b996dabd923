"""Very wide tables: the scan chooses features and offers a start, and training decides."""

import numpy as np
import pandas as pd
import pytest

from sysurv_widget import DataWarning, Sysurv
from sysurv_widget.core.table import Table
from sysurv_widget.estimator import study_of
from sysurv_widget.forest.bins import bin_table
from sysurv_widget.rules.similarity import jaccard
from sysurv_widget.search.questions import ask
from sysurv_widget.search.twins import near_twins
from tests.search.samples import OUTCOME, mixed_features, quick_fit, table_of, with_outcome


def genes(n=400, n_genes=600, seed=0):
    values = np.random.default_rng(seed).normal(size=(n, n_genes)).round(3)
    features = pd.DataFrame(values).add_prefix("g")
    return features, ((features.g123 > 0.13) & (features.g487 < -0.13)).to_numpy()


@pytest.fixture(scope="module")
def planted():
    features, truth = genes()
    return with_outcome(features, 1 + 5 * truth, seed=1), truth


def test_a_pair_is_found_although_the_forest_is_too_small_to_show_it(planted):
    frame, truth = planted
    (group,) = quick_fit(frame, n_trees=1).subgroups_
    assert set(group.rule.features) >= {"g123", "g487"}
    assert jaccard(group.members, truth) > 0.75
    assert {each.start for each in group.candidates} == {"open", "scan"}


def test_the_scan_offers_a_start_and_training_moves_it(planted):
    frame, truth = planted
    untrained = quick_fit(frame, epochs=1, refine=False, direction="worse").subgroups_[0]
    assert "the scan's best box" in untrained.why
    assert jaccard(untrained.history[0].rule.covers(frame), truth) > 0.7
    trained = quick_fit(frame, refine=False, direction="worse").subgroups_[0]
    assert trained.rule != untrained.rule


def test_the_scan_keeps_to_the_round(planted):
    model = quick_fit(planted[0], 0)
    assert "g123" not in model.discover(exclude="g123").rule.features
    inside = model.discover(within="g123 >= 0.13", exclude="g0", away_from=[], direction="worse")
    assert "g487" in inside.rule.features
    model.remove(inside)
    apart = model.discover(diversity="distinct", away_from=["g5 >= 1"], exclude="g0")
    assert {"g123", "g487"} <= set(apart.rule.features)


def test_a_wide_trial():
    features, truth = genes(600, 510)
    arm = np.arange(600) % 2
    frame = with_outcome(features, np.where(truth & (arm == 1), 0.03, 1), 1).assign(arm=arm)
    model = Sysurv(1, n_trees=5, random_state=0).fit(frame, **OUTCOME, treatment="arm")
    assert jaccard(model.subgroups_[0].members, truth) > 0.7


def test_screened_trees_see_the_signal_but_not_a_subjects_own_outcome(planted):
    def agreement(frame):
        study = study_of(quick_fit(frame, 0, n_trees=100))
        risk = 1 - study.curves().survival.mean(axis=1)
        return np.corrcoef(risk, ask(study.table).residuals)[0, 1], study.curves().trees.importance

    assert set(np.argsort(-agreement(planted[0])[1])[:2]) == {123, 487}
    assert agreement(with_outcome(genes()[0], np.ones(400), 2))[0] < 0.1


@pytest.mark.parametrize("most_bins", [16, 64])
def test_a_wide_table_gets_the_same_bins_as_its_parts(most_bins):
    features = genes(100)[0].join(mixed_features(100))
    table = table_of(with_outcome(features.assign(g1=features.g1.round()), np.ones(100)))
    whole = bin_table(table, most_bins)
    for part in (slice(20), slice(-20, None)):
        own = bin_table(
            Table(table.features[part], table.values[:, part], table.outcome), most_bins
        )
        np.testing.assert_array_equal(whole.codes[:, part], own.codes)
        np.testing.assert_array_equal(whole.counts[part], own.counts)


def test_near_twins_are_named():
    features, _ = genes()
    features = features.iloc[:, :4].assign(
        twin=-np.exp(features.g0 + 0.4 * features.g9), cousin=features.g0 + features.g8
    )
    frame = with_outcome(features, 1 + 5 * (features.g0 > 0.5), 1)
    spearman = features.corr("spearman").g0.twin
    assert near_twins(table_of(frame), "g0") == {"twin": pytest.approx(spearman)}
    assert f"'g0' is a near twin of 'twin' ({spearman:.2f})" in quick_fit(frame).subgroups_[0].why


@pytest.mark.filterwarnings("error::sysurv_widget.DataWarning")
def test_a_cohort_from_another_platform_is_warned_of():
    def cohort(seed, shift=0.0):
        features = genes(300, seed=seed)[0][["g0", "g1"]]
        return with_outcome(features + shift, np.ones(300), seed)

    model = quick_fit(cohort(0), 0)
    model.add("g0 >= 0.55")
    for use in (model.transform, model.evaluate):
        use(cohort(1))
        with pytest.warns(DataWarning, match=r"covers 7\d% of these subjects, but [23]\d% of the"):
            use(cohort(2, shift=1.2))
    model.transform(cohort(2, shift=1.2).head(10))
