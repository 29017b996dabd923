"""The C-index against scikit-survival, and against a count of every pair."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.special import logit
from sksurv.metrics import concordance_index_censored

from sysurv_widget.core.outcome import Outcome
from sysurv_widget.survival.concordance import concordance
from sysurv_widget.survival.sampling import Z_95


def subjects(design=(), n=150, seed=0):
    """Times and risks with many ties."""
    rng = np.random.default_rng(seed)
    risk = rng.integers(0, 11, n)
    time, kind = np.ceil(rng.exponential(20 / (1 + risk / 3))), rng.choice(3, n, p=[0.3, 0.5, 0.2])
    parts = {
        "entry": np.floor(time * rng.random(n)),
        "competing": kind == 2,
        "weight": rng.uniform(0.2, 3, n),
        "cluster": rng.integers(0, 40, n),
    }
    return Outcome(time, kind == 1, **{name: parts[name] for name in design}), risk


def by_pairs(outcome, risk, weights, apart=None):
    first, other = outcome.time[:, None], outcome.time
    later = (other > first) | ((other == first) & ~outcome.event)
    if outcome.competing is not None:
        later |= outcome.competing
    if outcome.entry is not None:
        later &= outcome.entry < first
    if apart is not None:
        later &= apart[:, None] == apart
    pairs = later * outcome.event[:, None] * np.outer(weights, weights)
    return (pairs * (1 + np.sign(risk[:, None] - risk)) / 2).sum() / pairs.sum()


@pytest.mark.parametrize("noise", [0, 1])
def test_it_equals_that_of_scikit_survival(noise):
    outcome, risk = subjects(n=700)
    risk = risk + noise * np.random.default_rng(1).normal(size=len(risk))
    expected = concordance_index_censored(outcome.event, outcome.time, risk)[0]
    assert concordance(outcome, risk).value == pytest.approx(expected, abs=1e-12)


@pytest.mark.parametrize(
    "design",
    [(), ["entry"], ["competing"], ["weight"], ["cluster"], ["entry", "competing", "weight"]],
    ids=str,
)
@pytest.mark.parametrize("n_folds", [1, 3])
def test_value_and_interval_follow_from_the_pairs(design, n_folds):
    outcome, risk = subjects(design, n=90)
    weights = np.ones(90) if outcome.weight is None else outcome.weight
    apart, units = np.arange(90) % n_folds, np.arange(90)
    units = units if outcome.cluster is None else outcome.cluster
    value = by_pairs(outcome, risk, weights, apart)
    nudged = [weights * (1 + 1e-6 * (units == unit)) for unit in np.unique(units)]
    error = np.linalg.norm([by_pairs(outcome, risk, each, apart) - value for each in nudged]) / 1e-6
    found = concordance(outcome, risk, apart)
    assert found.value == pytest.approx(value)
    margin = Z_95 * error / (value * (1 - value))
    assert logit([found.lower, found.upper]) - logit(value) == pytest.approx(
        [-margin, margin], rel=1e-4
    )


def test_one_risk_for_all_is_chance_and_no_events_are_no_figure():
    outcome, risk = subjects()
    assert concordance(outcome, 0 * risk) == pytest.approx((0.5, 0.5, 0.5))
    assert np.isnan(concordance(replace(outcome, event=np.zeros(150, bool)), risk)).all()
