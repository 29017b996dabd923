"""The batched trainer against the paper's formulas under plain autograd."""

import threading
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
import torch

from benchmarks import paper_recipe
from sysurv_widget import Rule, Sysurv
from sysurv_widget.estimator import study_of
from sysurv_widget.learner.runtime import repeatable_torch
from sysurv_widget.learner.settings import Restart
from sysurv_widget.reading.prepare import prepare
from sysurv_widget.search import training
from sysurv_widget.search.problem import Problem
from sysurv_widget.search.request import DEFAULTS, Request, round_settings
from sysurv_widget.search.training import Training
from tests.search.samples import OUTCOME, mixed_features, quick_fit, table_of, with_outcome

PAPER = round_settings(Sysurv.paper().get_params(), {})


@pytest.fixture
def double_precision(monkeypatch):
    monkeypatch.setattr(training, "_FLOAT32_EXPONENT", 0)


def problem(seed, draw="normal", gammas=(0.1,)):
    """Standardised columns, each subject's credit, and the same as a problem for our trainer."""
    rng = np.random.default_rng(seed)
    x = rng.normal(size=(300, 4)) if draw == "normal" else rng.uniform(-1.7, 1.7, (300, 4))
    table = table_of(with_outcome(pd.DataFrame(x).add_prefix("x"), np.ones(300)))
    posed = Problem(table, Request(PAPER)).posed(None)
    x = posed.encoding.positions[:4].T
    credit = 0.2 + ((x[:, 0] > 0) & (np.abs(x[:, 1]) < 1)) + 0.3 * rng.random(300)
    credit /= credit.mean()  # As the trainer does, which matters to Adam's epsilon.
    posed.training_statistics = replace(posed.statistics)
    posed.training_statistics.blocks.areas[0] = credit
    posed.restarts = [Restart("any", gamma) for gamma in gammas]
    return x, credit, posed


@pytest.mark.usefixtures("double_precision")
@pytest.mark.filterwarnings("ignore::sysurv_widget.DataWarning")
@pytest.mark.parametrize(
    "design", [{}, {"treatment": "smoker", "control": False}, {"cluster": "home"}]
)
def test_the_default_score_passes_gradcheck(design):
    features = mixed_features(200).assign(home=np.arange(200) // 2)
    frame = with_outcome(features, 1 + 9 * (features.home % 2))
    table = prepare(frame, **OUTCOME, **design, warn=False).table
    request = Request(round_settings(DEFAULTS, {}), away_from=(Rule.parse("marker >= 2"),))
    score = Training([Problem(table, request).posed(None)], "cpu").objective
    shape, generator = (1, len(score.restarts), 200), torch.Generator().manual_seed(0)
    membership = torch.rand(shape, dtype=torch.float64, generator=generator).requires_grad_()
    assert torch.autograd.gradcheck(score.soft, (membership,), fast_mode=True)


@pytest.mark.usefixtures("double_precision")  # A thousand steps magnify the rounding of single.
@pytest.mark.parametrize("draw", ["normal", "uniform"])
def test_a_whole_run_matches_the_papers_formulas_under_torch_optim(draw):
    x, credit, posed = problem(1, draw, gammas=[0.4, 0.1])
    run = list(Training([posed], "cpu").run(every=10))
    expected, _ = paper_recipe.learn_rule(x, credit, gamma=0.1)
    assert np.abs(expected[:2] - [x.min(axis=0), x.max(axis=0)]).max() > 1
    bounds, weights = run[-1].bounds[0, 1], run[-1].weights[0, 1]
    np.testing.assert_allclose(bounds, np.append(expected[0], -expected[1]), atol=1e-6)
    np.testing.assert_allclose(weights, np.maximum(expected[2], 0), atol=1e-6)
    tau = {checkpoint.epoch: checkpoint.temperature for checkpoint in run}
    assert [tau[e] for e in (0, 500, 510, 750, 760, 1000)] == [0.2, 0.2, 0.1, 0.1, 0.05, 0.05]


def test_training_never_reads_a_tensor_back_from_its_device(monkeypatch):
    """The meta device holds no values, so any copy to the processor would raise."""
    monkeypatch.setattr(training, "check_device", lambda *_: None)
    table = table_of(with_outcome(mixed_features(100), np.ones(100)))
    posed = Problem(table, Request(round_settings(DEFAULTS, {"epochs": 16}))).posed(None)
    *_, last = Training([posed], "meta").run(every=16)
    assert (last.epoch, last.bounds.device.type) == (16, "meta")


@pytest.mark.parametrize("mode", [torch.no_grad, torch.inference_mode])
def test_it_trains_where_the_caller_has_switched_autograd_off(mode):
    features = mixed_features(300)
    with mode():
        model = quick_fit(with_outcome(features, 1 + 5 * features.smoker), epochs=30)
    assert model.subgroups_[0].rule.features == ("smoker",)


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
