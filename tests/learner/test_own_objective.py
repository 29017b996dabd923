"""Sysurv(objective=f)."""

import pytest

from sysurv_widget import Sysurv, SysurvError, datasets
from sysurv_widget.estimator import study_of
from sysurv_widget.learner import paper_objective
from sysurv_widget.rules.similarity import jaccard
from sysurv_widget.steering import repruned
from tests.search.samples import OUTCOME, quick_fit

GBSG2 = datasets.load("gbsg2")


def broad(membership, exceptionality):
    return paper_objective(membership, exceptionality, gamma=0.3)


def test_the_papers_objective_as_a_function_gives_the_papers_rule():
    built_in, own = (
        Sysurv.paper(n_subgroups=1, epochs=300, n_trees=20, random_state=0, **given)
        .fit(GBSG2, **OUTCOME)
        .subgroups_[0]
        for given in ({}, {"objective": paper_objective})
    )
    assert own.rule == built_in.rule
    assert own.history[5].loss == pytest.approx(built_in.history[5].loss, rel=1e-4)


def test_the_function_decides_the_rule_and_is_the_score():
    def unremarkable(membership, exceptionality):
        return (membership * (exceptionality.mean(-1, keepdim=True) - exceptionality)).sum(-1) - 1e6

    model = quick_fit(GBSG2, objective=unremarkable, direction="any")
    (group,), exceptionality = model.subgroups_, study_of(model).curves().from_population
    assert group.exceptionality < 0.85 * exceptionality.mean()
    gain = group.size * (exceptionality.mean() - group.exceptionality)
    assert group.score + 1e6 == pytest.approx(gain, rel=1e-3)


def test_rounds_are_steered_and_pruned():
    model = quick_fit(GBSG2, 2, objective=broad)
    first, second = model.subgroups_
    assert jaccard(first.members, second.members) <= 0.5
    assert second.uses_diversity_term
    shorter = repruned(study_of(model), first, 0.2)
    assert len(shorter.rule) < len(first.rule)
    assert any(state.stage == "prune" for state in shorter.history)
    assert model.permutation_test(2).null_scores.shape == (2, 2)


@pytest.mark.parametrize(
    ("objective", "says"),
    [
        (lambda m, e: (m * e).sum(), r"returned the shape \(\).*dim=-1"),
        (lambda m, e: m @ e, "objective failed"),
        (lambda m: m.sum(-1), "objective failed"),
        (lambda m, e: ((m > 0.5) * e).sum(-1), "no gradient"),
        (lambda m, e: (m - 2).sqrt().sum(-1), "not finite"),
    ],
)
def test_a_function_that_cannot_work_is_told_why(objective, says):
    with pytest.raises(SysurvError, match=says):
        quick_fit(GBSG2, objective=objective)


def test_gamma_is_refused_by_name():
    with pytest.raises(SysurvError, match="cannot take gamma"):
        quick_fit(GBSG2, objective=broad, gamma=0.3)
