from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from lifelines import CoxPHFitter
from lifelines.statistics import logrank_test
from sksurv.util import Surv

from sysurv_widget import DataWarning, Sysurv, SysurvError
from sysurv_widget.estimator import study_of
from tests.inference.models import cohorts, quick_fit


def lifelines_p(rule, cohort):
    members = rule.covers(cohort)
    inside, rest = cohort[members], cohort[~members]
    return logrank_test(inside["time"], rest["time"], inside["event"], rest["event"]).p_value


def test_outside_cohort_stands_beside_the_searched_figures(frame):
    model, cohort = quick_fit(frame, diversity="distinct"), cohorts()[1]
    table = model.evaluate(cohort)
    assert table["searched_hazard_ratio"].equals(model.summary()["hazard_ratio"])
    first, second = model.transform(cohort).T  # The second is compared outside the first.
    assert table["unseen_size"].tolist() == [first.sum(), (second & ~first).sum()]
    compared = zip(model.subgroups_, (cohort, cohort[~first]), strict=True)
    expected = [lifelines_p(group.rule, subjects) for group, subjects in compared]
    np.testing.assert_allclose(table["unseen_p"], expected, rtol=1e-6)
    np.testing.assert_allclose(table["unseen_adjusted_p"], 2 * table["unseen_p"])
    assert table["verdict"].str.startswith("Confirmed").all()
    assert table["note"].str.contains("searched: optimistic").all()


def test_a_later_subgroup_is_measured_and_tested_beyond_the_earlier(model, frame, tmp_path):
    first, second = model.subgroups_
    table = model.summary()
    assert table["given"].tolist() == ["", "1"]
    columns = frame[["time", "event"]].assign(second=second.members, first=first.members)
    theirs = CoxPHFitter().fit(columns, "time", "event").hazard_ratios_["second"]
    expected = [table.loc[1, "hazard_ratio"], theirs]
    np.testing.assert_allclose(table["given_hazard_ratio"], expected, rtol=1e-3)
    assert "given_hazard_ratio_alone" in model.explain(2).conditions

    # Only the first subgroup matters here, and the second's members are mostly in it.
    cohort = cohorts()[1]
    inside = model.transform(cohort)
    cohort = cohort[inside[:, 0] | ~inside[:, 1] | (np.arange(500) % 8 == 0)]
    scale = np.where(first.rule.covers(cohort), 0.2, 4)
    cohort = cohort.assign(time=np.random.default_rng(0).exponential(scale))
    model.remove(first)
    for each in (model, Sysurv.load(model.save(tmp_path / "model.json"))):
        with pytest.warns(DataWarning, match="Subgroup 2 covers 6% of these subjects"):
            row = each.evaluate(cohort).loc[2]
        assert row["verdict"].startswith("Not confirmed")
        assert f"beyond [{first.rule}]: Cox score" in row["verdict"]
        assert lifelines_p(second.rule, cohort) < 0.01


def test_a_known_feature_goes_by_its_name(frame):
    model = quick_fit(frame, 0, holdout=0.3)
    model.discover(beyond=["x1"])
    assert model.summary().loc[1, "given"] == "x1"
    assert ", beyond x1: " in model.reveal().loc[1, "verdict"]


def test_outcome_may_be_renamed_or_given_apart(model):
    cohort = cohorts()[1]
    expected = model.evaluate(cohort)
    renamed = cohort.rename(columns={"time": "days"})
    assert model.evaluate(renamed, time="days").equals(expected)
    y = Surv.from_arrays(cohort["event"], cohort["time"], "dead", "days")
    assert model.evaluate(cohort.drop(columns=["time", "event"]), y).equals(expected)


def test_an_effect_the_other_way_is_no_confirmation(model):
    cohort = cohorts()[1]
    table = model.evaluate(cohort.assign(time=cohort["time"].max() - cohort["time"], event=True))
    assert table["verdict"].str.startswith("Reversed").all()


def test_cohorts_with_little_to_tell(model):
    cohort = cohorts()[1]
    with pytest.warns(DataWarning, match="covers 0% of these subjects"):
        nobody = model.evaluate(cohort[~model.transform(cohort)[:, 0]])
    assert nobody.loc[1, "unseen_size"] == 0
    assert "Too few unseen" in nobody.loc[1, "verdict"]
    assert "not estimable" in repr(nobody)
    with pytest.warns(DataWarning, match="no events"):
        assert model.evaluate(cohort.assign(event=False))["unseen_p"].isna().all()
    with pytest.warns(DataWarning, match="Left out 125 rows"):
        model.evaluate(cohort.assign(time=cohort["time"].mask(cohort["site"] == "west")))
    with pytest.raises(SysurvError, match=r"x[0-4]"):
        model.evaluate(cohort[["time", "event"]])


def test_nothing_depends_on_sealed_outcomes_before_the_reveal(frame, tmp_path):
    def everything(data):
        model = quick_fit(data, holdout=0.3)
        shown = [
            model.permutation_test(3).null_scores.tolist(),
            repr(model.stability(2)),
            repr(model.summary()),
            repr(model.explain(1)),
            model.members(1).to_csv(),
            model.export_members(tmp_path / "rows.csv").read_bytes(),
            [line.get_xydata().tolist() for line in model.plot().axes[0].lines],
        ]
        assert model.n_reveals_ == 0
        return model, shown

    model, shown = everything(frame)
    other, shown_again = everything(
        frame.assign(time=frame["time"] * (1 + study_of(model).data.sealed))
    )
    assert shown == shown_again
    assert not model.reveal().equals(other.reveal())


def test_reveals_are_counted_and_later_subgroups_flagged(frame, tmp_path):
    model = quick_fit(frame, holdout=0.3)
    first = model.reveal()
    sealed = frame[study_of(model).data.sealed]
    assert first.loc[1, "unseen_p"] == pytest.approx(lifelines_p(model.subgroups_[0].rule, sealed))
    assert len(model.members(1)) == first.loc[1, ["searched_size", "unseen_size"]].sum()

    model.remove(2)
    late = model.add("x0 <= 0.5")
    model = Sysurv.load(model.save(tmp_path / "model.json"), frame)
    second = model.reveal()
    assert model.n_reveals_ == 2
    assert "2 reveals" in repr(second)
    assert second.loc[1, "unseen_adjusted_p"] == first.loc[1, "unseen_adjusted_p"]
    assert np.isnan(second.loc[late.number, "unseen_p"])
    for table in (second, model.summary()):
        assert table["note"].str.contains("after a reveal").tolist() == [False, True]


def test_a_reveal_that_cannot_happen_is_not_counted(model, frame):
    with pytest.raises(SysurvError, match="holdout="):
        model.reveal()
    sealed = quick_fit(frame, 0, holdout=0.3)
    with pytest.raises(SysurvError, match="stays sealed"):
        sealed.reveal()
    sealed.add("x0 <= 0.5")
    with pytest.raises(SysurvError, match="horizon"):
        sealed.reveal(horizon=-1)
    assert sealed.n_reveals_ == 0


@pytest.mark.parametrize(
    ("members", "others", "events", "tested"),
    [
        (3, 197, 150, False),
        (9, 191, 150, False),
        (191, 9, 150, False),
        (10, 190, 39, False),
        (10, 190, 40, True),
    ],
)
def test_tiny_unseen_groups_get_no_p(frame, members, others, events, tested):
    model = quick_fit(frame, 0)
    model.add("x0 <= 0.5")
    cohort = cohorts()[1].head(200)
    cohort = cohort.assign(x0=[0.1] * members + [0.9] * others, event=np.arange(200) < events)
    with pytest.warns(DataWarning, match="of the searched ones"):
        row = model.evaluate(cohort).loc[1]
    assert np.isfinite(row["unseen_p"]) == tested
    assert row["verdict"].startswith("Too few") != tested


def nested_cohort(seed, inner_factor):
    """Survival is far shorter for a > 0.5; there, b > 0.5 multiplies it by ``inner_factor``."""
    rng = np.random.default_rng(seed)
    frame = pd.DataFrame(rng.random((800, 2)), columns=["a", "b"])
    scale = np.where(frame["a"] > 0.5, np.where(frame["b"] > 0.5, inner_factor, 1), 100)
    return frame.assign(time=rng.exponential(scale), event=True)


@pytest.mark.parametrize("direction", ["better", "any"])
@pytest.mark.parametrize("saved", [False, True])
def test_a_nested_subgroup_is_tested_within_its_parent(direction, saved, tmp_path):
    model = quick_fit(nested_cohort(0, 4), 0)
    group = model.discover(within="a > 0.5", direction="better")
    assert model.summary().loc[1, "hazard_ratio"] == pytest.approx(1 / 4, rel=0.2)
    if direction == "any":  # As the paper's search has it. Otherwise it means crossing hazards.
        settings = replace(group.request.settings, objective="exceptionality")
        group = replace(group, direction="any", request=replace(group.request, settings=settings))
    model.subgroups_ = [group]
    if saved:
        model = Sysurv.load(model.save(tmp_path / "model.json"))
    for seed, (factor, finding) in enumerate([(4, "Confirmed"), (1, "Not"), (0.25, "Reversed")], 1):
        cohort = nested_cohort(seed, factor)
        row = model.evaluate(cohort).loc[1]
        assert row["unseen_p"] == pytest.approx(lifelines_p(group.rule, cohort[cohort["a"] > 0.5]))
        assert row["verdict"].startswith(finding)
        assert "against the others with a > 0.5" in row["verdict"]


def test_retyping_a_nested_rule_buys_no_second_test_on_the_holdout():
    model = quick_fit(nested_cohort(0, 4), 0, holdout=0.4)
    group = model.discover(within="a > 0.5", direction="better")
    verdict = model.reveal().loc[1, "verdict"]
    assert verdict.startswith("Confirmed on unseen subjects, against the others with a > 0.5")
    model.remove(group)
    model.add(group.rule)
    assert model.reveal().loc[2, "verdict"] == verdict
