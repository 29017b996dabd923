"""SoftRule as a torch module in a user's own code."""

import copy
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
import torch
from torch.func import functional_call

from benchmarks import paper_recipe
from sysurv_widget import Rule, SysurvError, datasets
from sysurv_widget.learner import SoftRule, measure_exceptionality, paper_objective, prune_rule
from sysurv_widget.learner.adam import Adam
from sysurv_widget.learner.prepared import PreparedSubjects
from tests.search.samples import quick_fit


def subjects(n=40):
    x = torch.randn(n, 3, dtype=torch.float64, generator=torch.Generator().manual_seed(0))
    return x * torch.tensor([1, 1e4, 1e-3]) + torch.tensor([0, 5e4, 1])


def narrowed(x):
    rule = SoftRule(x, temperature=0.3)
    rule.bounds.data += torch.tensor([1.5, 0.2, 1.0, 0.5, 1.2, 0.1])
    rule.weights.data[:] = torch.tensor([0.7, 1.3, -0.2])
    return rule


def prepared(rule, x):
    return PreparedSubjects(((x[:, rule.feature] - rule.centre) / rule.scale).T)


def test_it_starts_as_a_box_around_everybody():
    rule = SoftRule(x := subjects(500))
    assert rule(x).min() > 0.5
    assert rule.to_rule() == Rule()


def test_membership_is_the_papers_equation_with_or_without_preparing():
    rule = narrowed(x := subjects())
    z = (x - x.mean(0)) / x.std(0, correction=0)
    expected = paper_recipe.membership(z, rule.bounds[:3], -rule.bounds[3:], rule.weights, 0.3)
    assert expected.min() < 0.1 < 0.9 < expected.max()
    torch.testing.assert_close(rule(x), expected)
    torch.testing.assert_close(rule(prepared(rule, x)), expected)


@pytest.mark.parametrize("prepare", [False, True])
def test_gradcheck(prepare):
    x = subjects()
    x[3, 0] = torch.nan
    rule = narrowed(x)
    given = prepared(rule, x) if prepare else x

    def membership(bounds, weights):
        return functional_call(rule, {"bounds": bounds, "weights": weights}, (given,))

    assert torch.autograd.gradcheck(membership, (rule.bounds, rule.weights))


def test_gradients_reach_the_features():
    x = torch.randn(8, 3, dtype=torch.float64, generator=torch.Generator().manual_seed(1))
    assert torch.autograd.gradcheck(narrowed(x), (x.requires_grad_(),))


def test_torch_optim_finds_a_planted_box_in_the_datas_own_units():
    rng = np.random.default_rng(0)
    frame = pd.DataFrame(rng.random((1000, 3)) * [60, 9000, 0.01], columns=["age", "cost", "dose"])
    truth = Rule.parse("20 <= age <= 45 and cost >= 4000").covers(frame)
    rule, reward = SoftRule(frame), torch.tensor(truth - 0.4)
    adam, x = torch.optim.Adam(rule.parameters(), lr=0.02), torch.tensor(frame.values)
    for epoch in range(300):
        rule.temperature = 0.2 if epoch < 200 else 0.05
        adam.zero_grad()
        (-rule(x) @ reward).backward()
        adam.step()
    found = rule.to_rule()
    assert found.features == ("age", "cost")
    assert (found.covers(frame) == truth).mean() > 0.98
    assert (
        found.covers(frame) == (rule(frame[["dose", "cost", "age"]]) > 0.5).numpy()
    ).mean() > 0.99


def test_state_dict_and_to_carry_the_whole_rule():
    rule = narrowed(x := subjects())
    rule.temperature = 0.07
    other = SoftRule(torch.rand(5, 3, dtype=torch.float64))
    other.load_state_dict(copy.deepcopy(rule.state_dict()))
    assert (other.temperature, other.to_rule()) == (0.07, rule.to_rule())
    torch.testing.assert_close(other(x), rule(x))
    torch.testing.assert_close(other.to(torch.float32)(x), rule(x).float(), atol=1e-3, rtol=0)
    assert other.to("meta")(x.to("meta")).device.type == "meta"


def people():
    rng = np.random.default_rng(0)
    return pd.DataFrame({"age": rng.uniform(20, 80, 50), "dose": rng.uniform(0, 1, 50)})


def older(x):
    rule = SoftRule(x)
    rule.bounds.data[0] += 2.5
    rule.weights.data[1] = 0.5
    return rule


def test_a_state_is_matched_to_the_features_by_name():
    saved, swapped = older(people()), people()[["dose", "age"]]
    state, loaded = torch.nn.Sequential(saved).state_dict(), SoftRule(swapped * 2)
    before = copy.deepcopy(state)
    torch.nn.Sequential(loaded).load_state_dict(state)
    assert loaded.to_rule() == saved.to_rule()
    assert saved.to_rule().features == ("age",)
    torch.testing.assert_close(loaded(swapped.to_numpy()), saved(people()))
    torch.testing.assert_close(state, before)


def test_a_state_of_other_features_is_refused_and_changes_nothing():
    other = SoftRule(people().rename(columns={"age": "weight"}))
    with pytest.raises(SysurvError, match="rule on 'age', 'dose', not on 'weight', 'dose'"):
        other.load_state_dict(older(people()).state_dict())
    assert other.to_rule() == Rule()


def test_a_rule_without_names_takes_those_of_the_state():
    saved, loaded = older(people()), SoftRule(torch.rand(5, 2, dtype=torch.float64))
    loaded.load_state_dict(saved.state_dict())
    assert loaded.to_rule() == saved.to_rule()


def test_a_state_with_only_a_temperature_still_loads():
    saved, loaded = older(people()), SoftRule(people())
    loaded.load_state_dict(saved.state_dict() | {"_extra_state": torch.tensor(0.2).double()})
    assert loaded.to_rule() == saved.to_rule()


def test_renamed_columns_are_refused_and_unnamed_ones_go_by_position():
    rule = older(people())
    with pytest.raises(SysurvError, match="no column 'age'"):
        rule(people().rename(columns={"age": "Age"}))
    torch.testing.assert_close(rule(pd.DataFrame(people().to_numpy())), rule(people()))
    torch.testing.assert_close(older(people().to_numpy())(people()), rule(people()))


def test_a_rule_takes_the_precision_of_its_table():
    assert SoftRule(people().astype("float32").assign(flag=True)).bounds.dtype == torch.float32
    assert SoftRule(people()).bounds.dtype == torch.float64


@pytest.mark.parametrize("dtype", [torch.float16, torch.bfloat16])
def test_half_precision_and_autocast_keep_the_gradients(dtype):
    x = torch.tensor(people().to_numpy("float32"))
    full, half, cast = older(x), older(x).to(dtype), older(x)
    for rule in (full, half, cast):
        rule.temperature = 0.05
        with torch.autocast("cpu", dtype, enabled=rule is cast):
            rule(x).sum().backward()
    torch.testing.assert_close(cast.bounds.grad, full.bounds.grad, atol=0.1, rtol=0.02)
    torch.testing.assert_close(half.bounds.grad.float(), full.bounds.grad, atol=0.1, rtol=0.2)


def test_a_cold_rule_with_outliers_gaps_and_a_constant_stays_finite():
    x = subjects().float()
    x[0, 0], x[1, 1], x[:, 2] = 1e6, torch.nan, 0.1
    rule = narrowed(x)
    rule.temperature, rule.bounds.data[1] = 0.001, 0.0
    rule(x).sum().backward()
    assert all(each.grad.isfinite().all() for each in rule.parameters())
    assert "or missing" in str(rule.to_rule())


@pytest.mark.parametrize(
    ("make", "says"),
    [
        (lambda: SoftRule(torch.rand(5)), "subjects by features"),
        (lambda: SoftRule(torch.rand(5, 2), ["a"]), "one name for each column"),
        (lambda: SoftRule(pd.DataFrame({"site": ["a", "b"]})), "get_dummies"),
        (lambda: SoftRule(np.array([[1.0], [np.inf]])), "'x0' has infinite"),
        (lambda: SoftRule(torch.rand(5, 2), temperature=0), "temperature"),
        (lambda: SoftRule(torch.rand(5, 2))(torch.rand(5, 3)), "2 features"),
        (lambda: prune_rule(Rule(), pd.DataFrame({"a": [1]}), 2), "threshold"),
    ],
)
def test_bad_input_is_named(make, says):
    with pytest.raises(SysurvError, match=says):
        make()


def test_our_adam_takes_the_steps_of_torchs():
    ours, theirs = narrowed(x := subjects()), narrowed(x)
    groups = [{"params": [theirs.bounds]}, {"params": [theirs.weights], "lr": 0.01}]
    adam, reference = Adam(ours, (0.8, 0.95), 0.2), torch.optim.Adam(groups, 0.05, (0.8, 0.95))
    for _ in range(20):
        adam.minimise(-paper_objective(ours(x), x[:, 0].abs()), 0.05)
        reference.zero_grad()
        (-paper_objective(theirs(x), x[:, 0].abs())).backward()
        reference.step()
    torch.testing.assert_close(ours.state_dict(), theirs.state_dict())


def test_fit_trains_this_module(monkeypatch):
    forward, epochs = SoftRule.forward, []

    def counted(rule, x):
        membership = forward(rule, x)
        epochs.append(membership.requires_grad)
        return membership

    monkeypatch.setattr(SoftRule, "forward", counted)
    quick_fit(datasets.load("gbsg2"), epochs=30)
    assert sum(epochs) == 30


@pytest.mark.parametrize("convert", [np.asarray, torch.tensor])
def test_exceptionality_is_algorithm_2(convert):
    rng = np.random.default_rng(0)
    curves, times = rng.random((6, 9)), np.sort(rng.random(9))
    ours = measure_exceptionality(convert(curves), convert(times), convert(curves[0]))
    np.testing.assert_allclose(ours, paper_recipe.exceptionality(times, curves, curves[0]))


def test_importing_it_loads_no_widget_library():
    script = "from sysurv_widget.learner import SoftRule; import sys; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert not {"anywidget", "bqplot", "ipywidgets", "numba"} & set(loaded)
