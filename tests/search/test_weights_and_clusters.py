"""The search when a row is not one independent subject."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from lifelines import KaplanMeierFitter

from sysurv_widget import Sysurv, datasets
from sysurv_widget.core.progress import drain
from sysurv_widget.forest.engine import Engine
from sysurv_widget.forest.random_forest import forest_curves
from sysurv_widget.reading.prepare import prepare
from tests.search.samples import OUTCOME, mixed_features, with_outcome, z_score

pytestmark = pytest.mark.filterwarnings("ignore::sysurv_widget.DataWarning")
ENGINE = Engine(n_trees=50, out_of_bag=True, population_model=None, device="cpu", seed=0)


def table_with(frame, **design):
    return prepare(frame, **OUTCOME, **design, warn=False).table


def case_cohort(frame, seed=0):
    """Everyone with the event, and one in five of the others."""
    kept = frame.event | (np.random.default_rng(seed).random(len(frame)) < 0.2)
    return frame.assign(w=np.where(frame.event, 1, 5))[kept]


def near_copies(frame, copies):
    repeated = frame.assign(home=range(len(frame))).loc[frame.index.repeat(copies)]
    noise = np.random.default_rng(0).lognormal(0, 0.01, len(repeated))
    return repeated.assign(time=repeated.time * noise).reset_index(drop=True)


def spread_of_z(table, groups):
    """Over groups that have nothing to do with the outcome."""
    return np.std([z_score(table, members) for members in groups])


def test_z_is_standard_under_weights_that_depend_on_the_outcome():
    frame = case_cohort(with_outcome(mixed_features(3000)[["marker"]], np.full(3000, 0.15)))
    groups = np.random.default_rng(1).random((150, len(frame))) < 0.3
    assert spread_of_z(table_with(frame, weights="w"), groups) == pytest.approx(1, abs=0.2)


def test_z_is_standard_for_groups_of_whole_clusters_and_for_groups_across_them():
    frame = near_copies(with_outcome(mixed_features(200)[["marker"]], np.ones(200)), 5)
    table, rng = table_with(frame, cluster="home"), np.random.default_rng(1)
    whole, across = (rng.random((100, 200)) < 0.3)[:, frame.home], rng.random((100, 1000)) < 0.3
    assert spread_of_z(table, whole) == pytest.approx(1, abs=0.2)
    assert spread_of_z(table, across) == pytest.approx(1, abs=0.2)
    assert spread_of_z(replace(table, outcome=replace(table.outcome, cluster=None)), whole) > 1.8


def test_oversampled_events_are_no_subgroup_once_weighted():
    rng = np.random.default_rng(0)
    x = pd.DataFrame(rng.random((8000, 3))).add_prefix("x")
    frame = with_outcome(x, 0.15 * (1 + 0.7 * (x.x1 > 0.6)), 1)
    thinned = ~frame.event & (frame.x0 > 0.6)
    frame = frame.assign(w=np.where(thinned, 6, 1))[~thinned | (rng.random(8000) < 1 / 6)]
    plain, weighted = (
        Sysurv(1, n_trees=30, random_state=0).fit(frame, **OUTCOME, features=list(x), **design)
        for design in ({}, {"weights": "w"})
    )
    assert "x0" in plain.subgroups_[0].rule.features
    assert weighted.subgroups_[0].rule.features == ("x1",)
    scaled = Sysurv(1, n_trees=30, random_state=0).fit(
        frame.assign(w=frame.w * 1000), **OUTCOME, weights="w"
    )
    assert scaled.subgroups_[0].rule == weighted.subgroups_[0].rule


@pytest.mark.parametrize("design", [{"weights": "w"}, {"cluster": "home"}])
def test_the_planted_box_is_found_among_3000(design):
    planted = datasets.make_survival_data(3000 if "weights" in design else 1000, random_state=0)
    frame = planted.frame.assign(w=np.random.default_rng(0).lognormal(0, 0.7, len(planted.frame)))
    frame = frame if "weights" in design else near_copies(planted.frame, 3)
    (group,) = Sysurv(1, random_state=0).fit(frame, **OUTCOME, **design).subgroups_
    assert planted.f1(group.rule.covers(planted.frame)) > 0.9


def test_a_single_cluster_is_no_subgroup():
    features = mixed_features(600)[["site", "marker"]].assign(home=lambda x: x.site)
    frame = with_outcome(features, 1 + 5 * (features.site == "a"))
    for group in (
        Sysurv(2, min_size=5, min_events=5).fit(frame, **OUTCOME, cluster="home").subgroups_
    ):
        assert min(frame.home[side].nunique() for side in (group.members, ~group.members)) > 1
    assert z_score(table_with(frame, cluster="home"), frame.site == "a") < 1e-4


def test_leaves_hold_weighted_kaplan_meier_curves():
    features = mixed_features(4000)[["smoker"]]
    frame = case_cohort(with_outcome(features, 0.2 + 0.3 * features.smoker).round({"time": 1}))
    curves = drain(forest_curves(table_with(frame, weights="w"), replace(ENGINE, out_of_bag=False)))
    early = curves.times <= 4
    for rows in (frame.smoker.to_numpy(), ~frame.smoker.to_numpy()):
        fitter = KaplanMeierFitter().fit(frame.time[rows], frame.event[rows], weights=frame.w[rows])
        expected = fitter.predict(curves.times[early])
        np.testing.assert_allclose(curves.survival[rows][0, early], expected, atol=0.015)
    np.testing.assert_allclose(curves.mean(), np.average(curves.survival, 0, frame.w), rtol=1e-6)


def test_a_near_copy_does_not_carry_the_outcome_into_an_out_of_bag_curve():
    frame = near_copies(with_outcome(mixed_features(300), np.ones(300)), 4)

    def leak(table):
        lifetime = drain(forest_curves(table, ENGINE)).survival.mean(axis=1)
        return np.corrcoef(lifetime, table.outcome.time)[0, 1]

    assert leak(table_with(frame.drop(columns="home"))) > 0.4
    assert abs(leak(table_with(frame, cluster="home"))) < 0.2
