from dataclasses import replace

import numba
import numpy as np
import pytest
from lifelines import KaplanMeierFitter

from benchmarks import paper_recipe
from sysurv_widget import datasets
from sysurv_widget.core.outcome import Outcome
from sysurv_widget.core.progress import drain
from sysurv_widget.forest import jit
from sysurv_widget.forest.engine import Engine
from sysurv_widget.forest.individual_curves import Curves, time_grid
from sysurv_widget.forest.random_forest import forest_curves
from sysurv_widget.reading.prepare import prepare
from sysurv_widget.survival.curves import curve_of
from tests.search.samples import OUTCOME, mixed_features, table_of, with_outcome

IN_BAG = Engine(n_trees=100, out_of_bag=False, population_model=None, device="cpu", seed=0)
OUT_OF_BAG = replace(IN_BAG, out_of_bag=True)


@pytest.mark.parametrize("name", ["gbsg2", "whas500"])
def test_exceptionality_agrees_with_scikit_survival(name):
    frame = datasets.load(name)
    table = table_of(frame)
    frame = frame[[*table.positions, "time", "event"]]
    times, theirs = paper_recipe.forest_curves(frame)
    expected = paper_recipe.exceptionality(times, theirs, theirs.mean(axis=0))
    ours = drain(forest_curves(table, IN_BAG)).from_population
    assert np.corrcoef(ours, expected)[0, 1] > 0.9
    assert ours.mean() == pytest.approx(expected.mean(), rel=0.15)


def test_pure_leaves_give_each_group_its_kaplan_meier_curve():
    features = mixed_features(1500)[["smoker"]]
    frame = with_outcome(features, 1 + 2 * features.smoker).round({"time": 1})
    curves = drain(forest_curves(table_of(frame), IN_BAG))
    for _, group in frame.groupby("smoker"):
        expected = KaplanMeierFitter().fit(group.time, group.event).predict(curves.times)
        np.testing.assert_allclose(curves.survival[group.index[0]], expected, atol=0.01)


def test_out_of_bag_curves_do_not_know_their_own_outcome():
    features = mixed_features(600)
    table = table_of(with_outcome(features, np.ones(600)))

    def leak(engine):
        lifetime = drain(forest_curves(table, engine)).survival.mean(axis=1)
        return np.corrcoef(lifetime, table.outcome.time)[0, 1]

    assert leak(IN_BAG) > 0.3
    assert abs(leak(OUT_OF_BAG)) < 0.15


def test_missingness_is_used():
    features = mixed_features(800)
    table = table_of(with_outcome(features, 1 + 5 * features.age.isna()))
    curves = drain(forest_curves(table, OUT_OF_BAG))
    worse = curves.areas(curves.mean())[0]
    assert worse[features.age.isna()].mean() > 4 * worse[features.age.notna()].mean()


def test_threads_change_nothing():
    table = table_of(datasets.make_survival_data(5000, 4, random_state=0).frame)
    one, three = (drain(forest_curves(table, OUT_OF_BAG, n)) for n in (1, 3))
    np.testing.assert_array_equal(one.survival, three.survival)


def test_one_tree_still_gives_everyone_a_curve():
    table = table_of(datasets.make_survival_data(200, 4, random_state=0).frame)
    assert drain(forest_curves(table, replace(OUT_OF_BAG, n_trees=1))).survival[:, 0].min() > 0.5


def test_areas_by_hand():
    curves = Curves(np.array([1.0, 3.0, 4.0]), np.array([[0.9, 0.3, 0.1]]))
    reference = np.array([0.7, 0.5, 0.1])
    assert 4 * curves.areas(reference)[:, 0] == pytest.approx([0.3, 0.2])


def test_time_grid_is_bounded_and_runs_to_the_last_follow_up():
    time = np.random.default_rng(0).lognormal(size=5000)
    grid = time_grid(Outcome(time, time < 3))
    assert len(grid) <= 128
    assert (grid[0], grid[-1]) == (time.min(), time.max())


@pytest.mark.parametrize("design", [{"entry": "entry"}, {"event_value": 1, "competing": 2}])
def test_pure_leaves_give_each_group_its_curve_under_the_design(design):
    features, rng = mixed_features(4000)[["smoker"]], np.random.default_rng(0)
    frame = with_outcome(features, 1 + 2 * features.smoker).round({"time": 1})
    frame["event"] *= 1 if "entry" in design else rng.integers(1, 3, len(frame))
    if "entry" in design:
        frame = frame.assign(entry=rng.choice([0, 0.15, 0.45], len(frame))).query("entry < time")
    table = prepare(frame, **OUTCOME, **design, warn=False).table
    curves = drain(forest_curves(table, IN_BAG))
    for rows in (frame.smoker.to_numpy(), ~frame.smoker.to_numpy()):
        expected = curve_of(table.outcome.take(rows)).at(curves.times)[0]
        expected = expected if "entry" in design else 1 - expected
        np.testing.assert_allclose(curves.survival[rows][0], expected, atol=0.015)


def test_kernels_compile_where_no_cache_can_be_written():
    namespace = {}
    exec("def double(x):\n    return 2 * x", namespace)  # No file, so nowhere to cache.
    with pytest.raises(RuntimeError):
        numba.njit(cache=True)(namespace["double"])
    assert jit.kernel(namespace["double"])(2) == 4
