import numpy as np
import pytest

from sysurv_widget import DataWarning, Sysurv, __version__
from sysurv_widget.estimator import study_of
from sysurv_widget.export.finding import allowance
from tests.export.designs import DESIGNS, designed
from tests.validation.models import cohorts, quick_fit

CLAIMS = ("gradient", "permutations", "bootstrap", "corrected", "examined once", "outside cohort")


def test_each_step_is_claimed_only_once_it_has_been_run(frame):
    model = quick_fit(frame, 0, holdout=0.25)
    steps = [
        model.discover,
        lambda: model.permutation_test(7),
        lambda: model.stability(20),
        lambda: None,  # The same resamples correct the ratio.
        model.reveal,
        lambda: model.evaluate(cohorts()[1]),
    ]
    for step, claim in zip(steps, CLAIMS, strict=True):
        assert claim == "corrected" or claim not in model.methods()
        step()
        assert claim in model.methods()
    text = model.methods()
    facts = ["500 subjects", "125 subjects were held out", "7 permutations", "20 bootstrap"]
    assert all(fact in text for fact in [*facts, "2602.22179", __version__, "seed 0"])


def test_checks_of_a_rule_that_is_gone_are_not_claimed_and_the_rule_is_counted(frame):
    model = quick_fit(frame, 1)
    model.permutation_test(5)
    model.stability(3)
    model.add("x0 <= 0.5", parent=1)
    model.remove(1)
    model.discover()
    text = model.methods()
    assert "permutations" not in text
    assert "bootstrap" not in text
    facts = ["Subgroup 2 was written or edited by hand", "Subgroup 3 was not tested"]
    assert all(fact in text for fact in [*facts, "3 rules", "deleted or replaced 1"])


def test_known_features_are_named_and_not_their_steps(frame):
    model = quick_fit(frame, 1)
    model.discover(beyond="x0")
    assert "Subgroup 2 was sought beyond the effect of x0" in model.methods()
    assert allowance(study_of(model), model.subgroups_[1]) == "given Subgroup 1 and x0"


def test_exclusions_are_told_and_a_saved_model_tells_the_same(frame, explored, tmp_path):
    frame.iloc[:3, frame.columns.get_loc("time")] = np.nan
    with pytest.warns(DataWarning):
        text = quick_fit(frame.assign(same=1), 0).methods()
    assert all(fact in text for fact in ("497 subjects", "left out 3 rows", "set aside same"))
    loaded = Sysurv.load(explored.save(tmp_path / "model.json"))
    assert loaded.methods() == explored.methods()
    assert "Subgroup 4 was not tested there (chosen after a reveal)" in loaded.methods()


@pytest.mark.parametrize("design", DESIGNS)
def test_only_the_design_s_own_methods_are_named(design):
    model, _ = designed(design)
    model.discover()
    text = model.methods()
    assert ("forest" in text) == study_of(model).question.reads_curves
    named = {"adjust_for": "adjusted", "entry": "truncation", "competing": "Fine-Gray"}
    for option, word in (named | {"treatment": "drug against placebo"}).items():
        assert (word in text) == (option in DESIGNS[design])
    assert ("Kaplan-Meier" in text) != ("Aalen-Johansen" in text)
