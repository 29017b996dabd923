"""Weights, clusters and Fine-Gray against R's survival and cmprsk. See reference.R."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose

from sysurv_widget.core.outcome import Outcome
from sysurv_widget.survival.curves import curve_of
from sysurv_widget.survival.logrank import contrast_z
from sysurv_widget.survival.product_limit import ProductLimit
from sysurv_widget.survival.ratios import hazard_ratio, interaction
from sysurv_widget.survival.standardised import shown_curves
from tests.survival.designs import log_and_error

LINES = Path(__file__).with_name("reference.csv").read_text().splitlines()
R = {line.split(",")[0]: np.array(line.split(",")[1:], dtype=float) for line in LINES}
ROW, TIMES = np.arange(1, 301), [2, 5, 10, 15]


def uniform(prime, at=ROW):
    return at * at * np.sqrt(prime) % 1


CLUSTER, X, ARM = np.sqrt(ROW * 12).astype(int), uniform(2), uniform(3) < 0.5
MEMBERS = uniform(5) + 0.5 * X < 0.6
LIFE = -np.log(uniform(7)) * 20 / np.exp(X + 0.7 * MEMBERS + uniform(11, CLUSTER))
EXACT = np.minimum(LIFE, 30 * uniform(13))
CAUSE = (LIFE == EXACT) * (1 + (uniform(17) < 0.3))
PARTS = {
    "weight": 0.3 + 2 * uniform(29) + (CAUSE == 0),
    "cluster": CLUSTER,
    "entry": np.floor(EXACT * uniform(19) * (uniform(23) < 0.5)),
}
SAMPLINGS = ["weight", "cluster", "weight+cluster"]


def outcome_with(design):
    parts = {part: PARTS[part] for part in design.split("+") if part}
    return Outcome(np.ceil(EXACT), CAUSE == 1, **parts)


@pytest.mark.parametrize("design", [*SAMPLINGS, *(f"{each}+entry" for each in SAMPLINGS)])
def test_ratios_tests_and_curves(design):
    outcome = outcome_with(design)
    ours = {
        "ratio": log_and_error(hazard_ratio(outcome, MEMBERS)),
        "log-rank": contrast_z(outcome, MEMBERS) ** 2,
        "stratified": log_and_error(
            hazard_ratio(replace(outcome, stratum=ROW % 3), MEMBERS, [X > 0.5])
        ),
        "interaction": log_and_error(interaction(replace(outcome, arm=ARM), MEMBERS)),
        "survival": np.ravel(curve_of(outcome).at(TIMES)),
    }
    for name, values in ours.items():
        assert_allclose(values, R[f"{design}:{name}"], rtol=1e-5, err_msg=name)


@pytest.mark.parametrize("design", SAMPLINGS)
def test_incidence(design):
    fit = ProductLimit(replace(outcome_with(design), competing=CAUSE == 2))
    steps = np.searchsorted(fit.times, TIMES, side="right") - 1
    ours = np.r_[fit.incidence[steps], np.sqrt(fit.variance()[steps])]
    assert_allclose(ours, R[f"{design}:incidence"], rtol=1e-6)


def test_fine_and_grays_ratios_equal_crr_with_censoring_by_group():
    """crr's variance also has a term for the censoring weights, which is slight."""
    outcome = Outcome(EXACT, CAUSE == 1, competing=CAUSE == 2)
    ours = {
        "Fine-Gray": hazard_ratio(outcome, MEMBERS),
        "Fine-Gray interaction": interaction(replace(outcome, arm=ARM), MEMBERS),
    }
    for name, estimate in ours.items():
        log_ratio, error = log_and_error(estimate)
        assert log_ratio == pytest.approx(R[name][0], abs=1e-6)
        assert error == pytest.approx(R[name][1], rel=0.01)
    weighted = hazard_ratio(replace(outcome, weight=np.ceil(PARTS["weight"])), MEMBERS)
    assert np.log(weighted.value) == pytest.approx(R["Fine-Gray repeated"][0], abs=1e-6)


@pytest.mark.parametrize("design", ["", "weight"])
def test_standardised_curves(design):
    shown = shown_curves(replace(outcome_with(design), stratum=ROW % 3), MEMBERS, [X > 0.5])
    ours = np.ravel([each.curve.at(TIMES)[0] for each in shown])
    assert_allclose(ours, R[f"standardised {design}".strip()], atol=1e-5)
