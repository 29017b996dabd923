"""The batched trainer against the paper's formulas under plain autograd."""

import threading

import numpy as np
import pytest
import torch

from benchmarks import paper_recipe
from sysurv_widget import Sysurv
from sysurv_widget.estimator import study_of
from sysurv_widget.search.request import round_settings
from sysurv_widget.search.soft_rule import SoftRules, repeatable_torch, train
from tests.search.samples import OUTCOME, mixed_features, with_outcome

PAPER = round_settings(Sysurv.paper().get_params(), {})


def problem(seed, draw="normal"):
    rng = np.random.default_rng(seed)
    x = rng.normal(size=(300, 4)) if draw == "normal" else rng.uniform(-1.7, 1.7, (300, 4))
    return x, 0.2 + ((x[:, 0] > 0) & (np.abs(x[:, 1]) < 1)) + 0.3 * rng.random(300)


def full_box(x):
    return np.array([x.min(axis=0), x.max(axis=0), np.ones(x.shape[1])])


@pytest.mark.parametrize("gamma", [0.0, 0.1, 0.7])
def test_gradients_match_autograd(gamma):
    x, credit = problem(0)
    point = np.array([[-1, -0.5, -2, 0.1], [1.5, 0.4, 2, 1.1], [1, 0.3, -0.2, 2]])
    rules = SoftRules(
        x.T[None], credit[None, None], np.array([gamma]), point[None, None], 0.2, "cpu"
    )
    leaves = torch.tensor(point, requires_grad=True)
    paper_recipe.loss(torch.tensor(x), torch.tensor(credit), *leaves, 0.2, gamma).backward()
    ours = (rules.backward() * rules.signs)[0, 0]
    np.testing.assert_allclose(ours, leaves.grad, rtol=1e-8, atol=1e-12)


@pytest.mark.parametrize(("draw", "tolerance"), [("normal", 1e-6), ("uniform", 1e-3)])
def test_whole_run_matches_autograd(draw, tolerance):
    """Narrow features train in float32, and the others in float64."""
    x, credit = problem(1, draw)
    gammas, start = np.array([0.4, 0.1]), np.array([[full_box(x)] * 2])
    *_, last = train(x.T[None], np.array([[credit] * 2]), gammas, start, PAPER, "cpu")
    expected, _ = paper_recipe.learn_rule(x, credit, gamma=0.1)
    assert last.parameters.dtype == (np.float64 if draw == "normal" else np.float32)
    assert np.abs(expected - full_box(x)).max() > 1
    np.testing.assert_allclose(last.parameters[0, 1], expected, atol=tolerance)


def test_paper_rounds_match_the_recipe_with_its_diversity_term():
    rng = np.random.default_rng(2)
    features = mixed_features(400)[["site"]].assign(a=rng.normal(size=400), b=rng.normal(size=400))
    frame = with_outcome(features[["a", "b", "site"]], 1 + 4 * (features.a > 0.3))
    model = Sysurv.paper(n_subgroups=2, epochs=400, random_state=0).fit(frame, **OUTCOME)
    curves, x = study_of(model).curves(), paper_recipe.standardised(frame)
    first, second = model.subgroups_
    survival = curves.survival.astype(float)
    credit = sum(
        paper_recipe.exceptionality(curves.times, survival, reference.mean(axis=0))
        for reference in (survival, survival[first.members])
    )
    rule, member = paper_recipe.learn_rule(x, credit, epochs=400)
    last = [state for state in second.history if state.stage == "training"][-1]
    np.testing.assert_allclose(last.membership(study_of(model).table), member, atol=1e-3)
    loss = paper_recipe.loss(*map(torch.tensor, (x, credit, *rule)), 0.05, 0.1)
    assert last.loss == pytest.approx(float(loss), rel=1e-3)
    assert last.diversity_term > 0


def test_temperature_halves_at_a_half_and_three_quarters():
    x, credit = problem(3)
    run = train(
        x.T[None], credit[None, None], np.array([0.1]), full_box(x)[None, None], PAPER, "cpu"
    )
    tau = {checkpoint.epoch: checkpoint.temperature for checkpoint in run}
    assert [tau[e] for e in (0, 500, 510, 750, 760, 1000)] == [0.2, 0.2, 0.1, 0.1, 0.05, 0.05]


@pytest.mark.parametrize("make", [Sysurv, Sysurv.paper])
@pytest.mark.parametrize("temperature", [0.05, 0.2])
def test_outliers_do_not_overflow(make, temperature):
    features = mixed_features(400)
    features.loc[0, "marker"], features.loc[1, "age"] = 1e300, -1e12
    frame = with_outcome(features, 1 + 4 * features.smoker)
    model = make(n_subgroups=0, temperature=temperature, epochs=200, random_state=0)
    with pytest.warns(UserWarning, match="marker"):
        model.fit(frame, **OUTCOME)
    losses = [s.loss for s in model.discover().history if s.stage == "training"]
    assert np.isfinite(losses).all()
    assert losses[-1] < losses[0]


def test_torch_threads_are_restored_after_overlapping_runs():
    before, seen = torch.get_num_threads(), []
    torch.set_num_threads(3)

    def overlap():
        with repeatable_torch():
            seen.append(torch.get_num_threads())
        seen.append(torch.get_num_threads())

    try:
        with repeatable_torch():
            thread = threading.Thread(target=overlap)
            thread.start()
            thread.join()
        assert [*seen, torch.get_num_threads()] == [1, 3, 3]
    finally:
        torch.set_num_threads(before)
