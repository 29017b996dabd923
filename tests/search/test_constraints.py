"""require=, monotonic= and round_to= hold all through training, and wherever a model goes."""

import math

import numpy as np
import pandas as pd
import pytest
from sklearn.base import clone

from sysurv_widget import Rule, Sysurv, SysurvError, datasets
from sysurv_widget.estimator import study_of
from sysurv_widget.rules.conditions import Interval
from sysurv_widget.rules.rounder import rounder
from sysurv_widget.rules.similarity import jaccard
from tests.search.samples import OUTCOME, mixed_features, quick_fit, table_of, with_outcome
from tests.search.test_dates import fit as fit_fleet
from tests.search.test_dates import fleet

GBSG2 = datasets.load("gbsg2")
ALL = {"require": ["age"], "monotonic": {"progrec": -1}, "round_to": {"age": 5, "progrec": 20}}
PAPER = {"objective": "exceptionality", "epochs": 200, "learning_rate": 0.03, "gamma": 0.2}
each_recipe = pytest.mark.parametrize("recipe", [{}, PAPER], ids=["default", "paper"])


def intervals(group, name):
    """In every state from the first epoch to the finished rule."""
    rules = [state.rule for state in group.history]
    return [c for rule in rules for c in rule if c.feature == name and isinstance(c, Interval)]


@each_recipe
@pytest.mark.parametrize("names", [["estrec"], ["horTh", "tgrade"]])
def test_a_required_feature_is_in_every_state_and_shuts_subjects_out(recipe, names):
    free = quick_fit(GBSG2, **recipe).subgroups_[0]
    assert not set(names) <= set(free.rule.features)
    (group,) = quick_fit(GBSG2, require=names, max_conditions=3, **recipe).subgroups_
    assert all(set(names) <= set(state.rule.features) for state in group.history)
    assert len(group.rule) <= 3
    for condition in group.rule:
        assert condition.feature not in names or Rule([condition]).covers(GBSG2).mean() < 0.95


def test_the_rest_of_the_rule_is_trained_around_a_required_feature():
    """The strongest group gains nothing from a condition on smoking, and a weaker one does."""
    features = mixed_features(3000)
    weaker = Rule.parse("smoker == True and marker >= 1.5").covers(features)
    frame = with_outcome(features, np.where(features.age >= 80, 4.5, 1) * np.where(weaker, 3.5, 1))
    settings = {"direction": "worse", "max_conditions": 2}
    assert "smoker" not in quick_fit(frame, **settings).subgroups_[0].rule.features
    assert (
        jaccard(quick_fit(frame, require="smoker", **settings).subgroups_[0].members, weaker) > 0.8
    )


@each_recipe
@pytest.mark.parametrize(("direction", "open_side"), [("worse", "upper"), ("better", "lower")])
def test_a_monotonic_feature_is_bounded_from_one_side(recipe, direction, open_side):
    features = mixed_features(1200)[["marker", "smoker"]]
    band = features.marker.between(*{"worse": (1, 4), "better": (0.25, 1)}[direction])
    frame = with_outcome(features, np.where(band == (direction == "worse"), 5, 1))
    free, held = (
        quick_fit(frame, direction=direction, monotonic=each, **recipe).subgroups_[0]
        for each in (None, {"marker": 1})
    )
    assert math.isfinite(getattr(intervals(free, "marker")[-1], open_side))
    assert "marker" in held.rule.features
    assert all(math.isinf(getattr(each, open_side)) for each in intervals(held, "marker"))


@each_recipe
def test_thresholds_are_multiples_in_every_state(recipe):
    features = mixed_features(2000)
    box = features.age.between(51, 71) & (features.marker > 0.62)
    steps = {"age": 10, "marker": 0.3}
    model = quick_fit(
        with_outcome(features, 1 + 6 * box), round_to=steps, direction="worse", **recipe
    )
    (group,) = model.subgroups_
    for name, step in steps.items():
        ends = {end for c in intervals(group, name) for end in (c.lower, c.upper)}
        assert all(math.isinf(end) or end == round(round(end / step) * step, 1) for end in ends)
    assert set(group.rule.features) >= set(steps)
    assert recipe or group.rule == Rule.parse("50 <= age < 70 and marker >= 0.6")


@pytest.mark.filterwarnings("ignore::sysurv_widget.DataWarning")
def test_dates_are_rounded_to_months():
    (group,) = fit_fleet(fleet(4), round_to={"installed": "month"}).subgroups_
    assert str(group.rule) == "2021-03-01 <= installed < 2021-07-01"


@pytest.mark.parametrize(
    ("settings", "says"),
    [
        ({"require": ["agee"]}, "not one of the model's features.*'age'"),
        ({"monotonic": {"agee": 1}}, "not one of the model's features"),
        ({"require": ["age", "marker"], "max_conditions": 1}, "Raise max_conditions"),
        ({"require": "age", "exclude": "age"}, "both require 'age' and leave it out"),
        ({"require": "age", "beyond": "age"}, "both require 'age' and leave it out"),
        ({"require": "north", "within": "site == a"}, "same for all who are searched"),
        ({"monotonic": {"site": 1}}, "no order"),
        ({"monotonic": {"age": 1}, "direction": "any", **PAPER}, "needs a direction"),
        ({"monotonic": {"age": 2}}, "1 or -1"),
        ({"monotonic": ["age"]}, "must be None or a dict"),
        ({"round_to": {"age": 0}}, "over 0"),
        ({"round_to": {"age": 100}}, "Choose a smaller step"),
        ({"round_to": {"age": "month"}}, "must be a number"),
        ({"round_to": {"grade": 1}}, "has labels"),
    ],
)
def test_an_impossible_constraint_is_named_and_is_no_try(settings, says):
    features = mixed_features(200)
    model = quick_fit(with_outcome(features.assign(north=features.site < "c"), np.ones(200)), 0)
    with pytest.raises(SysurvError, match=says):
        model.discover(**settings)
    assert not study_of(model).record.attempts


def test_a_constraint_that_the_data_goes_against_is_named():
    features = mixed_features(600)[["marker"]]
    frame = with_outcome(features, features.marker**0.5)
    model = quick_fit(frame, require="marker", monotonic={"marker": -1})
    assert not model.subgroups_
    assert "higher marker could only mean longer survival" in model.stop_reason_


def test_constraints_reach_files_code_and_methods(tmp_path):
    model = clone(Sysurv(1, n_trees=20, random_state=0, **ALL)).fit(GBSG2, **OUTCOME)
    model.discover(require=None, round_to={"pnodes": np.int64(2)})
    rules = [group.rule for group in model.subgroups_]
    loaded = Sysurv.load(model.save(tmp_path / "model.json"), GBSG2)
    assert loaded.get_params() == model.get_params()
    assert [g.request for g in loaded.subgroups_] == [g.request for g in model.subgroups_]
    assert "require=None" in loaded.to_code()
    exec(loaded.to_code(), scope := {"df": GBSG2})
    assert [group.rule for group in scope["model"].subgroups_] == rules
    first = model.methods().partition("Subgroup 1 was trained under constraints: ")[2]
    for clause in ("had to be in the rule", "could only mean longer survival", "multiples of 20"):
        assert clause in first.partition("Subgroup 2")[0]


def test_a_required_feature_that_was_not_known_at_the_start_is_waived():
    model = quick_fit(GBSG2, 0, require="age")
    model.answer("age", known=False)
    assert "age" not in model.discover().rule.features


@pytest.mark.parametrize(
    ("found", "round_one"),
    [
        ("x >= 61.3 and y <= 0.238", "x >= 60 and y <= 0.25"),
        ("x >= 96.3", "x >= 96"),
        ("x >= 50 and y <= 0.5", "x >= 50 and y <= 0.5"),
    ],
)
def test_thresholds_become_as_round_as_keeps_most_members(found, round_one):
    features = pd.DataFrame(np.random.default_rng(0).random((5000, 2)) * [100, 1], columns=[*"xy"])
    table = table_of(with_outcome(features, np.ones(5000)))
    assert rounder(Rule.parse(found), table) == Rule.parse(round_one)


def test_a_threshold_stays_near_even_where_few_subjects_lie():
    values = np.append(np.arange(1000) % 50, np.arange(50, 2000, 5))
    table = table_of(with_outcome(pd.DataFrame({"x": values}), np.ones(len(values))))
    assert rounder(Rule.parse("x <= 79"), table) == Rule.parse("x <= 80")


def test_the_rounder_rule_is_an_alternative_and_never_counts_as_planned():
    planted = datasets.make_survival_data(600, 3, random_state=0)
    model = quick_fit(planted.frame, epochs=30, n_trees=5)
    (row,) = model.alternatives(1).query("kind == 'rounder'").itertuples()
    assert len(row.rule) < len(str(model.subgroups_[0].rule))
    assert 0.85 <= row.overlap < 1
    kept = model.add(row.rule)
    assert (kept.parent, kept.planned) == (1, False)
