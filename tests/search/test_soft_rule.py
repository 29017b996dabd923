"""The batched trainer against the paper's formulas under plain autograd."""

import threading

import numpy as np
import pandas as pd
import pytest
import torch

from benchmarks import paper_recipe
from sysurv_widget import Sysurv
from sysurv_widget.core.progress import drain
from sysurv_widget.estimator import study_of
from sysurv_widget.reading.prepare import prepare
from sysurv_widget.search import soft_rule
from sysurv_widget.search.forest import forest_curves
from sysurv_widget.search.problem import Problem
from sysurv_widget.search.request import DEFAULTS, Engine, Request, round_settings
from sysurv_widget.search.score import BELOW, Lane
from sysurv_widget.search.soft_rule import SoftRules, repeatable_torch
from sysurv_widget.search.training import batch_score, train
from tests.search.samples import OUTCOME, mixed_features, table_of, with_outcome

PAPER = round_settings(Sysurv.paper().get_params(), {})


def problem(seed, draw="normal", gammas=(0.1,)):
    """Standardised columns, each subject's credit, and the same as a problem for our trainer."""
    rng = np.random.default_rng(seed)
    x = rng.normal(size=(300, 4)) if draw == "normal" else rng.uniform(-1.7, 1.7, (300, 4))
    table = table_of(with_outcome(pd.DataFrame(x).add_prefix("x"), np.ones(300)))
    posed = Problem(table, Request(PAPER)).posed(None)
    x = posed.design.columns[:4].T
    credit = 0.2 + ((x[:, 0] > 0) & (np.abs(x[:, 1]) < 1)) + 0.3 * rng.random(300)
    credit /= credit.mean()  # As the trainer does, which matters to Adam's epsilon.
    posed.parts[BELOW], posed.lanes = credit, [Lane("any", gamma) for gamma in gammas]
    return x, credit, posed


@pytest.mark.parametrize("gamma", [0.0, 0.1, 0.7])
def test_gradients_match_autograd(gamma):
    x, credit, posed = problem(0, gammas=[gamma])
    point = np.array([[-1, -0.5, -2, 0.1], [1.5, 0.4, 2, 1.1], [1, 1, 0, 1]])
    bounds = np.append(point[0], -point[1])[None, None]
    rules = SoftRules([posed.design], posed.parts[None], bounds, 0.2, 0.01, "cpu")
    rules.keep(point[None, None, 2] > 0)
    point[:2] = rules.bounds.reshape(2, 4) * [[1], [-1]]
    leaves = torch.tensor(point, requires_grad=True)
    paper_recipe.loss(torch.tensor(x), torch.tensor(credit), *leaves, 0.2, gamma).backward()
    ours = rules.backward(batch_score([posed]).slopes(rules.forward())).reshape(3, 4).numpy()
    np.testing.assert_allclose(ours * [[1], [-1], [1]], leaves.grad, 1e-8, 1e-12)


@pytest.mark.parametrize("design", [{}, {"treatment": "smoker", "control": False}])
def test_the_default_gradient_is_that_of_the_score(design):
    features = mixed_features(400)
    frame = with_outcome(features, 1 + 3 * (features.marker > 1))
    table = prepare(frame, **OUTCOME, **design, warn=False).table
    curves = drain(forest_curves(table, Engine(20, True, None, "cpu", 0)))
    posed = Problem(table, Request(round_settings(DEFAULTS, {}))).posed(curves)
    score, rng = batch_score([posed]), np.random.default_rng(0)
    start = posed.design.open_bounds + rng.random((1, len(posed.lanes), len(posed.design.layout)))
    move = 1e-5 * rng.normal(size=start.shape)
    here, there = (
        SoftRules([posed.design], posed.parts[None], bounds, 0.3, 0.01, "cpu")
        for bounds in (start, start + move)
    )
    gradient = here.backward(score.slopes(here.forward())).numpy()[..., : start.shape[2]]
    gain = score.soft(there.forward()) - score.soft(here.forward())
    np.testing.assert_allclose(-(gradient * move).sum(axis=2), gain, rtol=0.01, atol=1e-9)


@pytest.mark.parametrize("draw", ["normal", "uniform"])
def test_whole_run_matches_autograd(draw, monkeypatch):
    """In double precision, as a thousand steps magnify the rounding of single."""
    monkeypatch.setattr(soft_rule, "_FLOAT32_EXPONENT", 0)
    x, credit, posed = problem(1, draw, gammas=[0.4, 0.1])
    *_, last = train([posed], "cpu", record=False)
    expected, _ = paper_recipe.learn_rule(x, credit, gamma=0.1)
    assert np.abs(expected[:2] - [x.min(axis=0), x.max(axis=0)]).max() > 1
    np.testing.assert_allclose(last.bounds[0, 1], np.append(expected[0], -expected[1]), atol=1e-6)
    np.testing.assert_allclose(last.weights[0, 1], np.maximum(expected[2], 0), atol=1e-6)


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
    run = train([problem(3)[2]], "cpu", record=True)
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
