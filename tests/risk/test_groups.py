"""Points, cuts, the table of groups, and predictions."""

from itertools import combinations

import numpy as np
import pandas as pd
import pytest
from lifelines import AalenJohansenFitter, CoxPHFitter, KaplanMeierFitter
from sklearn.model_selection import cross_val_score
from sksurv.linear_model import CoxPHSurvivalAnalysis
from sksurv.metrics import as_concordance_index_ipcw_scorer, concordance_index_censored
from sksurv.util import Surv

from sysurv_widget import DataWarning, Sysurv, SysurvError
from sysurv_widget.core.outcome import Outcome
from sysurv_widget.risk.cuts import best_cuts
from sysurv_widget.risk.points import RIDGE
from tests.risk.cohorts import QUICK, RULES, cohort, fitted, log_hazard, typed_model


def as_points(log_ratios):
    return np.rint(10 * log_ratios / np.abs(log_ratios).max())


def proportional(points, expected):
    return (points * (10 / points.abs().max())).tolist() == list(expected)


def test_points_are_the_rounded_coefficients_of_a_ridge_cox_model():
    frame = cohort(150)
    model = typed_model(frame)
    members, y = model.transform(frame).astype(float), Surv.from_dataframe("event", "time", frame)
    ridge, plain = (CoxPHSurvivalAnalysis(a).fit(members, y).coef_ for a in (RIDGE, 1e-9))
    assert proportional(model.risk_groups().points, as_points(ridge))
    largest = model.predict(pd.DataFrame({"age": [70], "grade": "I", "marker": 0.9}))[0]
    assert largest == pytest.approx(ridge[0], abs=1e-3)
    assert largest < 0.9 * plain[0]


def test_the_printed_card_is_enough_to_sort_a_subject(model):
    groups, frame = model.risk_groups(), cohort(300, seed=1)
    totals, predicted = model.transform(frame) @ groups.points.to_numpy(), groups.predict(frame)
    table, card = groups.table, repr(groups)
    assert sorted(set(predicted)) == table.index.tolist() == [0, 1, 2, 3]
    for group, row in table.iterrows():
        assert (
            (predicted == group) == pd.Series(totals).between(row.min_points, row.max_points)
        ).all()
        assert row.points in card
    assert table.points[0] == f"{table.max_points[0]} or fewer"
    assert table.points[3] == f"{table.min_points[3]} or more"
    assert all(text in card for text in ("age ≥ 65", "Add the points", "optimistic"))
    assert pd.Series(log_hazard(frame)).groupby(predicted).mean().is_monotonic_increasing


@pytest.mark.parametrize("seed", range(12))
def test_the_cuts_are_the_best_of_all_that_are_allowed(seed):
    rng = np.random.default_rng(seed)
    totals = rng.choice(9, 300, p=rng.dirichlet(np.ones(9)))
    outcome = Outcome(rng.exponential(np.exp(-0.1 * totals)), np.ones(300, bool))
    order = outcome.time.argsort().argsort()
    expected = np.cumsum(1 / np.arange(300, 0, -1))[order]
    right = 1 / (1 + np.exp(-0.2 * np.abs(totals[:, None] - totals)))

    def worth(cuts):
        group = np.searchsorted(cuts, totals, side="right")
        sizes = np.bincount(group)
        if sizes.min() < 15 or (np.diff(sizes / np.bincount(group, expected)) <= 0).any():
            return 0, 0
        return len(cuts), np.where(group[:, None] == group, 0.5, right).sum()

    every = [c for k in range(4) for c in combinations(np.unique(totals)[1:].tolist(), k)]
    assert best_cuts(totals, 0.2, outcome, 4).at == max(every, key=worth)


def test_fewer_groups_than_asked_come_with_the_reason(model):
    assert model.risk_groups().reason is None
    two = model.risk_groups(groups=1)
    assert (len(two.table), two.points.tolist()) == (2, [1])
    assert "2 risk groups, not 4: the subjects have only 2 different totals" in two.reason
    assert two.reason in two.table.attrs["caption"]
    rare = model.risk_groups(groups=model.add("age >= 89"))
    assert "is 1 risk group, not 4: each needs 5%" in rare.reason
    assert (rare.predict(cohort(20)) == 0).all()
    assert "would not rise" in typed_model(cohort(strength=0)).risk_groups(8).reason


def with_design(name):
    frame, rng = cohort(), np.random.default_rng(2)
    frame["w"] = np.where(frame["event"] & (frame["grade"] == "III"), 4.0, 1.0)
    frame["entered"] = rng.uniform(0, 600, len(frame)) * (rng.random(len(frame)) < 0.7)
    other = rng.exponential(np.where(frame["age"] >= 65, 600, 6000))
    cause = np.where(other < frame["time"], 2, frame["event"])
    return {
        "plain": (frame, {}),
        "weights": (frame, {"weights": "w"}),
        "entry": (frame[frame["entered"] < frame["time"]], {"entry": "entered"}),
        "competing": (
            frame.assign(time=np.minimum(other, frame["time"]), event=cause),
            {"event_value": 1, "competing": 2},
        ),
    }[name]


@pytest.mark.filterwarnings("ignore::lifelines.exceptions.StatisticalWarning")
@pytest.mark.parametrize("name", ["plain", "weights", "entry", "competing"])
def test_the_table_and_predictions_equal_those_of_lifelines(name):
    frame, reading = with_design(name)
    groups = typed_model(frame, features=["age", "grade", "marker"], **reading).risk_groups(3)
    predicted, table, at = groups.predict(frame), groups.table, groups.horizon
    survival = groups.predict_survival(frame, [0, 400, at])
    for group, own in frame.groupby(predicted):
        row = table.loc[group]
        assert (row["size"], row.events) == (len(own), (own.event == 1).sum())
        if name == "competing":
            curve = AalenJohansenFitter(calculate_variance=False).fit(own.time, own.event, 1)
            expected = 1 - curve.predict([0, 400, at]).to_numpy()
            assert row.incidence == pytest.approx(1 - expected[-1])
        else:
            more = {key: own[column] for key, column in reading.items()}
            curve = KaplanMeierFitter().fit(own.time, own.event, **more)
            expected = curve.predict([0, 400, at]).to_numpy()
            assert row.survival == pytest.approx(expected[-1])
        if name in ("plain", "entry"):
            band = curve.confidence_interval_.asof(at).tolist()
            assert [row.survival_lower, row.survival_upper] == pytest.approx(band)
        assert survival[predicted == group] == pytest.approx(np.tile(expected, (len(own), 1)))


@pytest.mark.parametrize("name", ["weights", "entry"])
def test_the_points_follow_the_design(name):
    frame, reading = with_design(name)
    model = typed_model(frame, features=["age", "grade", "marker"], **reading)
    columns = frame[["time", "event", *reading.values()]].reset_index(drop=True)
    columns = columns.join(pd.DataFrame(model.transform(frame), columns=list("abc")))
    named = {f"{key}_col": column for key, column in reading.items()}
    cox = CoxPHFitter().fit(columns, "time", "event", **named)
    points = model.risk_groups().points
    assert (10 * points / points.max()).tolist() == pytest.approx(as_points(cox.params_), abs=1)


def test_a_rule_whose_members_die_of_something_else_first_loses_points():
    frame, reading = with_design("competing")
    points = typed_model(frame, features=["age", "grade", "marker"], **reading).risk_groups().points
    assert points[1] < points[2]  # By its own hazard, the first is the stronger.


def test_counts_stand_for_subjects_and_clusters_widen_the_intervals():
    frame = cohort(400)
    thrice = frame.loc[frame.index.repeat(3)].rename_axis("family").reset_index()
    features = ["age", "grade", "marker"]
    spelt_out = typed_model(thrice, features=features).risk_groups().table
    counted = typed_model(frame.assign(n=3), counts="n").risk_groups().table
    pd.testing.assert_frame_equal(counted, spelt_out)
    clustered = typed_model(thrice, features=features, cluster="family").risk_groups().table
    widths = [t.survival_upper - t.survival_lower for t in (clustered, spelt_out)]
    assert (widths[0] / widths[1]).tolist() == pytest.approx([3**0.5] * 4, rel=0.1)


def test_the_horizon_is_round_and_nothing_in_the_table_is_extrapolated(model):
    groups = model.risk_groups()
    assert groups.horizon % 365.25 == 0
    assert f"Survival at {groups.horizon / 365.25:g} years" in repr(groups)
    late = model.risk_groups(horizon=5000).table
    assert late.survival[:2].isna().all()
    assert "was followed up to the horizon" in late.attrs["caption"]


def test_a_group_without_events_so_far_gets_the_exact_interval(model):
    row = model.risk_groups(horizon=1e-3).table.loc[0]
    assert (row.survival, row.survival_lower) == (1, pytest.approx(0.025 ** (1 / row["size"])))


def test_new_rows_are_read_as_transform_reads_them(model):
    rows = pd.DataFrame({"age": [None, 70], "grade": ["III", "IV"], "marker": [None, 0.9]})
    groups, points = model.risk_groups(), model.risk_groups().points
    with pytest.warns(DataWarning, match="never saw: 'IV'"):
        found = groups.predict(rows)
    totals = [points[2] + points[3], points[1]]
    assert found.tolist() == np.searchsorted(groups.table.max_points, totals).tolist()
    with pytest.warns(DataWarning, match="never saw: 'IV'"):
        scores = model.predict(rows)
    assert scores[0] / scores[1] == pytest.approx(totals[0] / totals[1])
    with pytest.warns(DataWarning, match="Subgroup 1 covers 100%"):
        groups.predict(cohort(200).eval("age = age * 12"))
    with pytest.raises(SysurvError, match="grade"):
        groups.predict(rows[["age", "marker"]])


@pytest.mark.parametrize("option", ["treatment", "adjust_for"])
def test_designs_that_cannot_predict_are_refused_by_name(option):
    frame = cohort(300).assign(arm=["control", "treated"] * 150)
    model = typed_model(frame, **{option: "arm"})
    for call in (model.risk_groups, lambda: model.predict(frame), lambda: model.score(frame)):
        with pytest.raises(SysurvError, match=f"Fit without {option}="):
            call()


def test_bad_arguments_name_the_fix(model):
    for arguments, message in [
        *(({"n_groups": each}, "whole number from 2") for each in (1, 2.5, True, "4")),
        ({"horizon": -1}, "positive time"),
        ({"groups": []}, "at least one subgroup"),
        ({"groups": [9]}, "no subgroup 9"),
    ]:
        with pytest.raises(SysurvError, match=message):
            model.risk_groups(**arguments)
    for times in (-1, 1e6, "soon", [[1, 2]], None):
        with pytest.raises(SysurvError, match="where follow-up ends"):
            model.risk_groups().predict_survival(cohort(5), times)


def test_score_is_the_c_index_of_scikit_survival(model):
    new = cohort(500, seed=1)
    expected = concordance_index_censored(new.event, new.time, model.predict(new))[0]
    y = Surv.from_dataframe("event", "time", new)
    assert model.score(new) == model.score(new[["age", "grade", "marker"]], y)
    assert model.score(new) == pytest.approx(expected)
    assert fitted(cohort()).score(new) == 0.5
    with pytest.raises(SysurvError, match="no C-index"):
        model.score(new.assign(event=False))


def test_score_does_not_open_the_holdout():
    model = typed_model(holdout=0.3)
    with pytest.raises(SysurvError, match="sealed holdout"):
        model.score(cohort())
    assert model.score(cohort(seed=1)) > 0.6


def test_cross_val_score_and_the_scorers_of_scikit_survival_work():
    frame = cohort(600)
    X, y = frame[["age", "grade", "marker"]], Surv.from_dataframe("event", "time", frame)
    model = Sysurv(len(RULES), **QUICK)
    best = concordance_index_censored(frame.event, frame.time, log_hazard(frame))[0]
    for each in (model, as_concordance_index_ipcw_scorer(model, tau=1500)):
        assert cross_val_score(each, X, y, cv=2).mean() == pytest.approx(best, abs=0.04)
