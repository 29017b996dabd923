"""Figures on unseen subjects are right, and those that are not unseen say so."""

import numpy as np
import pandas as pd
import pytest
from lifelines import CoxPHFitter
from sksurv.metrics import brier_score, concordance_index_censored
from sksurv.nonparametric import kaplan_meier_estimator
from sksurv.util import Surv

from sysurv_widget import DataWarning, SysurvError
from sysurv_widget.core.outcome import Outcome
from sysurv_widget.estimator import study_of
from sysurv_widget.risk import cross_validation
from sysurv_widget.risk.score import forest_c_index
from tests.risk.cohorts import cohort, fitted, log_hazard, typed_model


def check_against_scikit_survival(model, groups, result, frame):
    predicted = groups.predict(frame)
    for found, risk in [(result.c_index, predicted), (result.points_c_index, model.predict(frame))]:
        assert found == pytest.approx(concordance_index_censored(frame.event, frame.time, risk)[0])
    assert result.c_index_interval[0] < result.c_index < result.c_index_interval[1]
    assert result.table.predicted.tolist() == groups.table.survival.tolist()
    for group, own in frame.groupby(predicted):
        times, share, band = kaplan_meier_estimator(own.event, own.time, conf_type="log-log")
        last = np.searchsorted(times, groups.horizon, side="right") - 1
        found = result.table.loc[group, ["survival", "survival_lower", "survival_upper"]]
        assert found.tolist() == pytest.approx([share[last], *band[:, last]])


def test_an_outside_cohort(model):
    groups, new = model.risk_groups(horizon=730), cohort(700, seed=1)
    result = groups.evaluate(new)
    check_against_scikit_survival(model, groups, result, new)
    assert result.caveats == []
    assert "outside cohort of 700" in repr(result)
    assert "optimistic" not in repr(result)
    top = new[["time", "event"]].assign(top=groups.predict(new) - 2).query("top >= 0")
    ratio = CoxPHFitter().fit(top, "time", "event").hazard_ratios_["top"]
    assert result.table.hazard_ratio[3] == pytest.approx(ratio, rel=1e-4)

    y, survival = Surv.from_dataframe("event", "time", new), groups.predict_survival(new, [730])
    true = np.exp(-730 / 1500 * np.exp(log_hazard(new)))[:, None]
    assert brier_score(y, y, survival, [730])[1] < brier_score(y, y, true, [730])[1] + 0.005
    assert groups.evaluate(new[["age", "grade", "marker"]], y).c_index == result.c_index


def test_the_plot_shows_a_cohort_that_fares_worse_than_predicted(model):
    frail = cohort(900, seed=1).eval("time = time / 2")
    result = model.risk_groups(horizon=730).evaluate(frail)
    assert (result.table.survival_upper < result.table.predicted).all()
    axes = result.plot().axes[0]
    drawn = [bar.lines[0].get_xydata()[0].astype(float) for bar in axes.containers]
    np.testing.assert_allclose(drawn, result.table[["predicted", "survival"]])
    legend = result.plot_curves().axes[0].get_legend()
    sizes = zip(result.table["size"], legend.get_texts(), strict=True)
    assert all(f"(n = {size})" in text.get_text() for size, text in sizes)


def test_a_cohort_with_an_empty_group(model):
    with pytest.warns(DataWarning, match="covers 0% of these"):
        result = model.risk_groups().evaluate(cohort(400, seed=1).query("age < 65"))
    assert (result.table["size"][3], np.isnan(result.table.survival[3])) == (0, True)
    assert "Nobody is in risk group 3" in result.table.attrs["caption"]
    assert len(result.plot().axes[0].containers) == len(result.plot_curves().axes[0].collections)


def test_the_searched_subjects_are_no_outside_cohort(model):
    groups = model.risk_groups()
    assert "optimistic" in groups.plot().get_supxlabel()
    with pytest.warns(DataWarning, match="repeats subjects"):
        result = groups.evaluate(cohort()[:500])
    assert "no independent test, as this cohort overlaps the searched" in result.caveats[0]
    assert "no independent test" in result.plot().get_supxlabel().replace("\n", " ")


def test_a_second_grouping_on_the_same_cohort_says_so(model):
    new, first = cohort(500, seed=1), model.risk_groups()
    first.evaluate(new)
    assert "1 other grouping" in model.risk_groups(3).evaluate(new).caveats[0]
    assert "after a look" in model.risk_groups(groups=[1, 2]).evaluate(new).caveats[0]
    assert first.evaluate(new).caveats == []
    model.add("age >= 80")
    assert "after a look" in model.risk_groups().evaluate(new).caveats[0]
    assert model.risk_groups().evaluate(cohort(500, seed=2)).caveats == []


def test_the_holdout_stays_sealed_and_tests_only_what_stood_at_the_reveal():
    model = typed_model(holdout=0.4)
    sealed, groups = study_of(model).data.sealed, model.risk_groups()
    last = model.risk_groups(groups=[1, 2])
    assert groups.table["size"].sum() == (~sealed).sum()
    with pytest.raises(SysurvError, match="sealed"):
        groups.evaluate(holdout=True)
    model.reveal()
    result = groups.evaluate(holdout=True)
    check_against_scikit_survival(model, groups, result, cohort()[sealed])
    assert result.caveats == []
    assert "after a reveal" not in repr(last.evaluate(holdout=True).caveats)
    assert "after a reveal" in model.risk_groups(groups=[1, 3]).evaluate(holdout=True).caveats[0]


def test_what_cannot_be_validated_is_refused(model):
    groups = model.risk_groups()
    for arguments, message in [
        ({}, "one way"),
        ({"cv": 3, "holdout": True}, "one way"),
        ({"holdout": True}, "No subjects were held out"),
        ({"cv": 1}, "from 2"),
        ({"cv": "5"}, "from 2"),
        ({"cv": 5000}, "fewer folds"),
        ({"cv": 3, "time": "t"}, "time= is for reading an outside cohort"),
    ]:
        with pytest.raises(SysurvError, match=message):
            groups.evaluate(**arguments)
    model.remove(2)
    with pytest.raises(SysurvError, match="changed or removed"):
        groups.evaluate(cv=3)
    assert len(groups.predict(cohort(5))) == 5


def test_cross_validation_sees_through_a_search_of_noise():
    rng = np.random.default_rng(0)
    frame = cohort(300, strength=0).join(pd.DataFrame(rng.random((300, 12))).add_prefix("x"))
    model = fitted(frame, 4)
    result = model.risk_groups().evaluate(cv=3)
    assert result.c_index_interval[0] < 0.5 < result.c_index_interval[1] < model.score(frame)
    assert (result.caveats, result.table["size"].sum()) == ([], 300)
    assert len(model.subgroups_) == 4


def test_no_fold_sees_its_own_subjects_or_the_rules_of_the_whole(monkeypatch):
    model, rounds = fitted(cohort(600), 2), []
    model.discover(within=1, round_to={"age": 5})

    def watched(part, away_from, **steering):
        own = [group.rule for group in part.subgroups]
        rounds.append((len(part.table), away_from, steering["within"], own))
        return next_round(part, away_from, **steering)

    next_round = cross_validation.next_round
    monkeypatch.setattr(cross_validation, "next_round", watched)
    result = model.risk_groups(3).evaluate(cv=2)
    assert [size for size, *_ in rounds] == [300] * 6
    for _, away_from, _, own in rounds[1::3]:
        assert away_from == own != []
    for _, _, within, own in rounds[2::3]:
        assert within == own[0]
    assert result.c_index > 0.6


def test_typed_rules_are_cross_validated_as_a_loop_of_fits_would(model):
    frame, groups = cohort(), model.risk_groups(horizon=730)
    result = groups.evaluate(cv=2)
    fold = cross_validation.folds(study_of(model).table.outcome, 2, 0)
    rows, right, pairs = [], 0, 0
    for k in range(2):
        own, unseen = typed_model(frame[fold != k]).risk_groups(), frame[fold == k]
        group = own.predict(unseen)
        c_index, *counts, _ = concordance_index_censored(unseen.event, unseen.time, group)
        right, pairs = right + c_index * sum(counts), pairs + sum(counts)
        rows.append(pd.DataFrame({"group": group, "p": own.predict_survival(unseen, 730)[:, 0]}))
    assert result.c_index == pytest.approx(right / pairs)
    np.testing.assert_allclose(result.table.predicted, pd.concat(rows).groupby("group").p.mean())
    assert result.caveats == []
    model.add("age >= 80", planned=False)
    assert "Subgroup 4 rested on a person's" in model.risk_groups().evaluate(cv=2).caveats[0]
    assert "which subgroups to leave out" in repr(
        model.risk_groups(2, [1, 3]).evaluate(cv=2).caveats
    )


def test_folds_keep_clusters_whole_and_share_out_the_events():
    rng = np.random.default_rng(0)
    outcome = Outcome(rng.random(200), rng.random(200) < 0.1)
    assert np.ptp(np.bincount(cross_validation.folds(outcome, 5, 0), outcome.event)) <= 1
    clustered = Outcome(outcome.time, outcome.event, cluster=np.arange(200) // 4)
    assert np.ptp(cross_validation.folds(clustered, 5, 0).reshape(-1, 4), axis=1).max() == 0


def test_the_forests_c_index_is_out_of_bag(model):
    assert forest_c_index(study_of(model)) == pytest.approx(model.score(cohort()), abs=0.03)
    assert forest_c_index(study_of(typed_model(cohort(strength=0)))) < 0.53
