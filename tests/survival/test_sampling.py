"""Weights and clusters, by what must follow from their meaning."""

import math
from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

from sysurv_widget.core.outcome import Outcome
from sysurv_widget.core.table import Feature, Table
from sysurv_widget.survival import sampling
from sysurv_widget.survival.balance import balance_alerts, differences
from sysurv_widget.survival.cox import expected_events
from sysurv_widget.survival.curves import curve_of
from sysurv_widget.survival.effects import describe
from sysurv_widget.survival.logrank import contrast_z
from sysurv_widget.survival.product_limit import ProductLimit
from sysurv_widget.survival.ratios import hazard_ratio
from tests.survival.designs import drawn, lifelines_cox

DESIGNS = [(), ("entry", "stratum"), ("competing",), ("competing", "entry"), ("arm", "competing")]


def figures(outcome, members):
    effects = describe(outcome, members, horizon=15)
    curve = np.ravel(curve_of(outcome).at([3, 12]))
    return [*effects.contrast, *effects.rmst_difference, *curve, contrast_z(outcome, members)]


@pytest.mark.parametrize("parts", [("weight",), ("cluster",), ("weight", "cluster")])
def test_robust_ratios_equal_lifelines(parts):
    outcome, members, _ = drawn(*parts, size=150, tied=False)
    assert_allclose(hazard_ratio(outcome, members), lifelines_cox(outcome, m=members), rtol=1e-4)


@pytest.mark.parametrize("parts", DESIGNS, ids="+".join)
def test_the_scale_of_the_weights_changes_nothing(parts):
    outcome, members, _ = drawn("weight", *parts)
    scaled = replace(outcome, weight=outcome.weight * 1e4)
    assert_allclose(figures(scaled, members), figures(outcome, members), rtol=1e-7)


@pytest.mark.parametrize("parts", DESIGNS[:3], ids="+".join)
def test_whole_weights_give_the_expected_events_of_repeated_rows(parts):
    outcome, _, x = drawn(*parts)
    counts = 1 + np.arange(400) % 3 + ~outcome.event
    rows = np.repeat(np.arange(400), counts)
    weighted = expected_events(replace(outcome, weight=counts / counts.mean()), x, split=6)
    repeated = expected_events(outcome.take(rows), x[rows], split=6)
    assert_allclose(np.array(weighted[:2])[:, rows], repeated[:2], atol=1e-3)


@pytest.mark.parametrize("parts", DESIGNS, ids="+".join)
def test_copies_in_a_cluster_add_no_precision(parts):
    outcome, members, _ = drawn(*parts, tied=False)
    alone, thrice = replace(outcome, cluster=np.arange(400)), np.tile(np.arange(400), 3)
    ours = figures(alone.take(thrice), members[thrice])
    assert_allclose(ours, figures(alone, members), rtol=0.02)  # The copies are tied.


@pytest.mark.parametrize("parts", [(), ("entry", "competing")])
def test_a_subjects_influence_is_the_derivative_by_their_weight(parts):
    outcome = drawn("weight", *parts, size=60)[0]
    fit, nudged = ProductLimit(outcome), 1 + 1e-6 * np.eye(60)
    moved = [ProductLimit(replace(outcome, weight=outcome.weight * each)) for each in nudged]
    means = [each.restricted_mean(14) - fit.restricted_mean(14) for each in moved]
    assert_allclose(fit.restricted_mean_influence(14), 1e6 * np.array(means), atol=1e-5)
    slopes = 1e6 * np.array([each.incidence - fit.incidence for each in moved])
    assert_allclose(fit.variance(), np.sum(slopes**2, axis=0), atol=1e-7)


def test_pairs_that_straddle_a_rule_sharpen_its_difference_in_restricted_means():
    rng = np.random.default_rng(0)
    pairs = rng.exponential(4, (100, 1)) + rng.random((100, 2))
    outcome = Outcome(pairs.ravel(), np.ones(200, bool), cluster=np.arange(200) // 2)
    gaps = np.minimum(pairs, 6) @ [1, -1]
    expected = gaps.mean() + np.r_[0, -1, 1] * sampling.Z_95 * gaps.std() / 10
    assert_allclose(describe(outcome, np.arange(200) % 2 == 0, 6).rmst_difference, expected)


def test_members_in_very_few_clusters_get_a_wide_interval_or_none():
    outcome = replace(drawn()[0], cluster=np.arange(400) // 20)
    one = describe(outcome, outcome.cluster == 0)
    assert math.isnan(one.hazard_ratio.value)
    assert math.isnan(one.rmst_difference.value)
    assert (one.clusters, one.rest_clusters) == (1, 19)
    pairs = [hazard_ratio(outcome, outcome.cluster // 2 == pair) for pair in range(10)]
    assert sum(each.lower < 1 < each.upper for each in pairs) >= 9


def test_a_small_group_with_no_event_is_no_surprise_under_weights():
    outcome = drawn("weight")[0]
    spared = ~outcome.event & (outcome.time <= 5)
    members = spared & (np.cumsum(spared) <= 20)
    plain = contrast_z(replace(outcome, weight=None), members)
    assert contrast_z(outcome, members) == pytest.approx(plain, rel=0.25)


def test_extreme_weights_and_few_clusters_are_named():
    outcome = drawn("weight", "cluster")[0]
    assert sampling.weight_alerts("w", outcome) == sampling.cluster_alerts("c", outcome) == []
    extreme = replace(outcome, weight=np.r_[101, np.ones(399)])
    assert sampling.effective_size(extreme) == pytest.approx(500**2 / (101**2 + 399))
    assert "81 times the mean" in sampling.weight_alerts("w", extreme)[0]
    few = replace(outcome, cluster=np.arange(400) % 8)
    assert "only 8 clusters" in sampling.cluster_alerts("c", few)[0]
    lopsided = replace(outcome, weight=None, cluster=np.arange(400).clip(199))
    assert "50% of the subjects in one" in sampling.cluster_alerts("c", lopsided)[0]


def test_true_propensity_weights_balance_the_arms_and_others_do_not():
    rng = np.random.default_rng(0)
    values = np.c_[rng.normal(size=3000), rng.integers(0, 3, 3000)]
    chance = 1 / (1 + np.exp(-values[:, 0]))
    arm = rng.random(3000) < chance
    features = Feature("age"), Feature("site", "categorical", ("a", "b", "c"))

    def table(weight):
        return Table(features, values, replace(drawn(size=3000)[0], arm=arm, weight=weight))

    right = table(1 / np.where(arm, chance, 1 - chance))
    age, *sites = differences(right)
    assert [each.level for each in sites] == ["a", "b", "c"]
    assert abs(age.difference) < 0.1 < 0.8 < age.unweighted_difference
    assert age.treated == pytest.approx(np.average(values[arm, 0], weights=1 / chance[arm]))
    assert balance_alerts("arm", right) == []
    assert "above all in 'age' (" in balance_alerts("arm", table(rng.uniform(1, 2, 3000)))[0]
