"""Whatever a subgroup came from, it has one comparison, and all that describes it reads that."""

import numpy as np
import pandas as pd
import pytest
from lifelines import CoxPHFitter, KaplanMeierFitter

from benchmarks.designs import DESIGNS
from sysurv_widget import Rule, Sysurv, SysurvError, datasets
from sysurv_widget.estimator import study_of
from sysurv_widget.inference.assess import evidence_for
from sysurv_widget.steering import next_round
from sysurv_widget.synthetic import make_survival_data, make_trial
from tests.inference.models import OUTCOME, quick_fit

pytestmark = pytest.mark.filterwarnings("ignore::sysurv_widget.DataWarning")


def noise(n, seed=0):
    rng = np.random.default_rng(seed)
    frame = pd.DataFrame(rng.normal(size=(n, 2)).round(2), columns=["a", "b"])
    return frame.assign(time=rng.exponential(1, n), event=rng.random(n) < 0.8)


def rerun(model, frame):
    scope = {"df": frame}
    exec(model.to_code(), scope)
    return scope["model"]


def figures(model):
    return model.evidence(199)[["rule", "basis", "estimate", "lower", "upper", "p", "verdict"]]


def test_curves_tables_and_the_report_are_within_the_group_searched(tmp_path):
    frame = datasets.load("gbsg2")
    model = quick_fit(frame, 1)
    outer, group = model.subgroups_[0], model.discover(within=1, direction="better")
    at = model.curves(group).query("time <= 1095").groupby("group").estimate.last()
    rest = frame[outer.members & ~group.members]
    assert at["rest"] == pytest.approx(KaplanMeierFitter().fit(rest.time, rest.event).predict(1095))
    assert at["members"] > at["rest"]
    row = model.summary().loc[2]
    assert row["hazard_ratio"] == pytest.approx(model.evidence(5).loc[2, "estimate"], rel=1e-6)
    assert row["comparison"] == "unadjusted, against the rest of Subgroup 1"
    assert "of the rest of Subgroup 1" in model.report(tmp_path / "a.html").read_text()
    for groups in (2, None):
        legend = model.plot(groups).axes[0].get_legend()
        texts = " ".join(text.get_text() for text in legend.get_texts()).replace("\n", " ")
        assert f"The rest of Subgroup 1 (n = {len(rest)})" in texts


def test_an_edit_keeps_the_adjustment_and_gets_a_verdict(frame):
    model = quick_fit(frame, 2)
    first, second = model.subgroups_
    edit = model.add(second.rule & Rule.parse("x0 <= 0.8"), parent=second)
    model.remove(second)
    again = model.add(second.rule & Rule.parse("x0 <= 0.7"), parent=edit)
    row = model.evidence().loc[again.number]
    assert row["contrast"] == "hazard ratio, against the rest, adjusted for Subgroup 1"
    assert (row["basis"], row["verdict"]) == ("corrected", "unlikely to be chance")
    columns = frame[["time", "event"]].assign(m=again.members, first=first.members)
    ratio = CoxPHFitter().fit(columns, "time", "event").hazard_ratios_["m"]
    assert evidence_for(study_of(model), again).searched.value == pytest.approx(ratio, rel=1e-3)
    assert "adjusted for Early" in (model.rename(1, "Early") and model.evidence()).iloc[1, 2]


def test_rivals_sizes_and_a_stopped_round_inherit_the_comparison(frame):
    model = quick_fit(frame.head(150), 2)
    study, second = study_of(model), model.subgroups_[1]
    offered = model.alternatives(second)
    assert {"rival"} < set(offered["kind"])
    kept = [model.add(rule) for rule in offered["rule"]]
    stop = [step.keep for step in next_round(study, [1], direction="better") if step.keep][-1]
    for group in (*kept, study.keep(stop())):
        assert (group.comparison, group.planned) == (second.comparison, False)
    assert model.evidence(19)["p"].notna().all()


def test_the_holdout_is_compared_as_the_search_was(frame):
    model = quick_fit(frame, 1, holdout=0.4)
    first, apart = model.subgroups_[0], model.discover([1], diversity="distinct")
    edit = model.add(apart.rule & Rule.parse("x0 <= 0.9"), parent=apart)
    held = study_of(model).data.sealed & ~first.members
    columns = frame[["time", "event"]].assign(m=edit.members)[held]
    ratio = CoxPHFitter().fit(columns, "time", "event").hazard_ratios_["m"]
    assert model.reveal().loc[3, "unseen_hazard_ratio"] == pytest.approx(ratio, rel=1e-3)
    assert model.evidence().loc[3, "estimate"] == pytest.approx(ratio, rel=1e-3)
    assert "outside Subgroup 1" in model.evidence().loc[3, "contrast"]
    at_risk = model.curves(edit, holdout=True).groupby("group")["at_risk"].max()
    assert at_risk.sum() == held.sum()


@pytest.mark.parametrize("design", DESIGNS)
def test_a_hand_made_rule_is_judged_in_every_design(design):
    hazard = lambda frame: 5.0 ** ((frame["age"] > 60) & (frame["count"] > 0.8))  # noqa: E731
    frame, options = DESIGNS[design](700, hazard, np.random.default_rng(3))
    frame.loc[::11, "age"] = np.nan
    model = Sysurv(0, n_trees=5, random_state=0).fit(frame, **OUTCOME, **options)
    for rule in ("count > 0.8 and (age > 60 or missing)", "site in {a, c} and marker == True"):
        model.add(rule, planned=False)
    table = model.evidence(99)
    assert table["verdict"].tolist() == ["unlikely to be chance", "could be chance"]
    assert (table["lower"] > 1).tolist() == [True, False]
    assert table["estimate"].between(table["lower"], table["upper"]).all()


def test_an_edit_of_crossing_hazards_is_tested_early_against_late():
    frame = make_survival_data(1200, 3, crossing=True, random_state=0).frame
    model = quick_fit(frame, 1)
    edit = model.add(model.subgroups_[0].rule & Rule.parse("x2 <= 0.95"), parent=1)
    model.remove(1)
    row = model.evidence(99).loc[edit.number]
    assert row["contrast"].startswith("early over late")
    assert row["verdict"] == "unlikely to be chance"
    assert "early over late" in model.methods()
    assert figures(rerun(model, frame)).to_numpy().tolist() == figures(model).to_numpy().tolist()


def test_a_barred_feature_is_as_if_excluded():
    frame = make_trial(400, 4, ratio_inside=0.3, random_state=0).frame
    frame["later"] = np.log(frame["time"]) + np.random.default_rng(0).normal(0, 1.2, 400)
    options = {**OUTCOME, "treatment": "arm", "control": 0}
    barred = Sysurv(0, random_state=0).fit(frame, **options)
    barred.add("x0 > 0.5", planned=False)
    assert "later" in barred.evidence().loc[1, "method"]
    barred.answer("later", known=False)
    excluded = Sysurv(0, random_state=0).fit(frame, **options, exclude="later")
    excluded.add("x0 > 0.5", planned=False)
    for model in (barred, excluded):
        model.discover([])
    pd.testing.assert_frame_equal(barred.evidence(), excluded.evidence())
    assert barred.remaining() == excluded.remaining()
    assert "later" not in [*barred.explain(1).modifiers.index, *barred.balance()["feature"]]
    barred.add("later > 0", planned=False)
    assert barred.evidence().loc[3, "verdict"] == "needs new subjects"


def test_a_rule_that_a_search_proposed_is_never_planned(frame):
    model = quick_fit(frame, 1)
    found = model.subgroups_[0]
    model.remove(1)
    for text in (str(found.rule), f"{found.rule} and x0 <= 2"):
        assert not model.add(text).planned
        with pytest.raises(SysurvError, match="A search has proposed"):
            model.add(text, planned=True)
    with pytest.raises(SysurvError, match="An edit of another"):
        model.add("x0 > 0.5", parent=2, planned=True)
    assert model.add("x0 > 0.5").planned
    assert [g.planned for g in rerun(model, frame).subgroups_] == [False, False, True]


def test_planned_rules_share_their_level_even_if_deleted():
    frame = noise(300)
    model = quick_fit(frame.assign(time=frame["time"] * np.where(frame["a"] > 0, 0.6, 1)), 0)
    model.add("a > 0")
    alone = model.evidence().loc[1]
    model.remove(model.add("b > 0"))
    model.add("b > 1")
    shared = model.evidence().loc[1]
    assert shared["p"] == pytest.approx(3 * alone["p"])
    assert shared["lower"] < alone["lower"] < shared["estimate"] == pytest.approx(alone["estimate"])
    assert "3 planned rules" in shared["sentence"]


def test_copied_code_gives_the_same_verdicts_after_steering_and_deleting(frame):
    frame = frame.head(130)
    model = quick_fit(frame, 2)
    model.remove(model.add("x0 > 0.5"))
    model.remove(model.add("x0 > 0.4", planned=False, beyond="x1", away_from=[1, 2]))
    model.add(model.subgroups_[1].rule & Rule.parse("x0 <= 0.9"), parent=2)
    model.add("x1 > 0.55 and x2 > 0.5", planned=False, within="x1 > 0.55")
    model.add("x3 < 0.45", planned=False, away_from=1, diversity="distinct")
    model.add("x4 < 0.45")
    model.remove(1), model.remove(2)
    again = rerun(model, frame)
    assert [g.comparison for g in again.subgroups_] == [g.comparison for g in model.subgroups_]
    assert figures(again).to_numpy().tolist() == figures(model).to_numpy().tolist()


def test_a_failed_validation_is_in_the_verdict_and_the_forest_plot():
    frame = noise(600)
    model = quick_fit(frame.assign(time=frame["time"] * np.where(frame["a"] > 0.5, 0.3, 1)), 1)
    assert model.evidence(19).loc[1, "verdict"] == "unlikely to be chance"
    model.evaluate(noise(600, 1))
    other = noise(600, 2)
    model.evaluate(other.assign(time=other["time"] * np.where(other["a"] > 0.5, 0.3, 1)))
    row = model.evidence().loc[1]
    assert row["verdict"] == "not confirmed outside"
    assert "Not confirmed in outside cohort 1" in row["sentence"]
    assert "Confirmed in outside cohort 2" in row["sentence"]
    assert any("not confirmed" in each.get_text() for each in model.plot_forest().axes[0].texts)


def test_each_table_says_which_ratio_it_has(model):
    summary, corrected = model.summary().loc[2], model.corrected_effects().loc[2]
    assert summary["hazard_ratio"] != corrected["hazard_ratio"]
    assert corrected["hazard_ratio"] == pytest.approx(summary["given_hazard_ratio"])
    assert summary["comparison"] == "unadjusted, against the rest"
    assert corrected["comparison"].endswith("adjusted for Subgroup 1")


def test_twin_rules_keep_their_own_figures_in_a_file(model, tmp_path):
    model.add(model.subgroups_[1].rule)
    loaded = Sysurv.load(model.save(tmp_path / "model.json"))
    pd.testing.assert_frame_equal(loaded.summary(), model.summary())
    assert loaded.summary()["given_hazard_ratio"].nunique() == 3


def test_an_edit_that_leaves_nobody_to_compare_is_refused(frame):
    model = quick_fit(frame, 0)
    nested = model.add("x0 > 0.5 and x1 > 0.5", within="x0 > 0.5", planned=False)
    with pytest.raises(SysurvError, match="all of the subjects of its comparison"):
        model.add("x0 > 0.4", parent=nested)
    model.add("x1 > 0.5", parent=nested)
    assert f"{nested.size} of its" in model.summary().loc[2, "note"]
