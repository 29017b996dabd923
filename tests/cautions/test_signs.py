from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from lifelines import CoxPHFitter

from sysurv_widget import Rule, datasets
from sysurv_widget.cautions import explanation, find_cautions, heading, suggested_landmark
from sysurv_widget.cautions.exits import EVENT, Exits
from sysurv_widget.cautions.hazard_models import ratio_bounds
from tests.cautions.cohorts import cohort
from tests.reading.cohort import read


def cautions(frame, rule, answers=None, outcome=None, **options):
    """From the signs alone: the column is a feature, and reading's doubts are taken away."""
    rule = Rule.parse(rule) if isinstance(rule, str) else rule
    prepared = read(frame, features=list(rule.features), **options)
    table = replace(prepared.table, outcome=replace(prepared.table.outcome, **outcome or {}))
    table = table.take(table.outcome.usable)
    return find_cautions(table, rule, replace(prepared.info, doubts={}), answers or {})


def headings(*given, **options):
    return {name: heading(reason) for name, reason in cautions(*given, **options).items()}


@pytest.mark.parametrize("rule", ["x == True", "x == False", "age >= 50 and x == False"])
def test_immortal_time_is_laid_on_its_feature_from_either_side(rule):
    assert headings(cohort(), rule) == {"x": "Immortal time"}


def test_the_figures_of_a_caution_are_those_of_the_data():
    frame = cohort()
    reason = cautions(frame, "x == True")["x"]
    until = float(reason.split("up to time ")[1].split(",")[0])
    assert f"but {frame.x[frame.time <= until].mean():.0%} of those who left" in reason
    assert 60 <= suggested_landmark(reason) <= 300  # The wait is 120 on average.
    assert explanation(reason).startswith("Up to time")
    assert "landmark=" in reason
    assert "landmark=" not in explanation(reason)


@pytest.mark.parametrize("rule", ["x == True", "x == False"])
def test_a_caution_names_the_immortal_side_by_its_label_and_the_time_with_its_unit(rule):
    reason = cautions(cohort(), rule, labels={"x": "Graft"}, time_unit="days")["x"]
    assert " days, subjects with “Graft: True” were " in reason


def test_the_bounds_of_a_ratio_agree_with_lifelines():
    frame = cohort(ratio=3)
    outcome = read(frame).table.outcome
    bounds = ratio_bounds(Exits(outcome, outcome.time).tally(frame.ill.to_numpy()), EVENT)
    cox = CoxPHFitter().fit(frame[["ill", "time", "event"]], "time", "event")
    np.testing.assert_allclose(bounds, np.exp(cox.confidence_intervals_.iloc[0]), rtol=0.1)


def test_an_effect_too_strong_to_believe():
    assert headings(cohort(ratio=60), "ill == True") == {"ill": "Too strong to believe"}


@pytest.mark.parametrize("until", [250, np.inf])
def test_a_flag_that_only_the_dead_can_have(until):
    frame = cohort()
    frame["x"] = (frame.event == 1) & (frame.time < until) & (frame.noise > 0)
    assert "are censored" in cautions(frame, "x == True")["x"]


@pytest.mark.parametrize("censored", [True, False])
def test_follow_up_in_disguise(censored):
    frame = cohort()
    frame = frame.assign(x=frame.time * np.exp(frame.noise / 4), event=frame.event | (not censored))
    assert headings(frame, "x <= 100") == {"x": "Follow-up in disguise"}


def test_a_status_at_the_last_visit_is_told_from_a_predictor_with_the_same_odds():
    frame = cohort(1000, ratio=7)
    frame["x"] = np.random.default_rng(1).random(1000) < np.where(frame.event, 0.7, 0.15)
    assert "status at the last visit" in cautions(frame, "x == True")["x"]
    slow = frame.assign(time=frame.time * np.where(frame.x & frame.event, 0.5, 1))
    assert cautions(slow, "x == True") == {}

    rng, n = np.random.default_rng(1), 1000
    ill, seen = rng.random(n) < 0.4, rng.uniform(0, 3, n)
    life = rng.exponential(4, n) / np.where(ill, 7, 1)
    honest = frame.assign(time=np.minimum(life, seen), event=life <= seen, ill=ill)
    assert honest.groupby("event")["ill"].mean().diff().iloc[1] > 0.45
    assert cautions(honest, "ill == True") == {}


def test_a_sign_of_the_whole_rule_is_laid_on_the_conditions_that_it_needs():
    frame = cohort(3000, ratio=1)
    both = (frame.noise > 1) & frame.ill
    frame.loc[both, "time"] = np.ceil(frame.time[both] / 60)
    found = cautions(frame, "noise > 1 and ill == True and age >= 41")
    assert set(found) == {"noise", "ill"}


@pytest.mark.parametrize("ratio", [0.1, 1, 3, 10])
@pytest.mark.parametrize("n", [100, 3000])
def test_honest_predictors_get_none(n, ratio):
    for seed in range(5):
        assert cautions(cohort(n, seed, ratio), "ill == True and age >= 50") == {}


def test_the_conditions_of_a_planted_box_get_none_though_each_alone_fades():
    for seed in range(10):
        planted = datasets.make_survival_data(500, censoring=0, random_state=seed)
        assert cautions(planted.frame, planted.rules[0]) == {}


def test_an_acute_risk_that_fades_gets_none():
    frame, rng = cohort(20_000), np.random.default_rng(1)
    crisis = np.where(frame.ill & (frame.noise > 0.3), np.ceil(rng.exponential(90, 20_000)), np.inf)
    frame = frame.assign(
        time=frame.time.clip(upper=crisis), event=frame.event | (crisis < frame.time)
    )
    assert cautions(frame, "ill == True") == {}


def test_a_risk_that_builds_up_slowly_gets_none_as_early_censoring_goes_on():
    rng = np.random.default_rng(0)
    slow = rng.random(3000) < 0.4
    life, watch = rng.weibull(np.where(slow, 3, 1)), rng.exponential(5, 3000)
    frame = pd.DataFrame({"x": slow, "time": np.minimum(life, watch), "event": life < watch})
    assert cautions(frame, "x == True") == {}


def test_the_date_of_entry_foretells_censoring_and_gets_none():
    rng = np.random.default_rng(0)
    year, life = rng.uniform(0, 10, 2000), rng.exponential(8, 2000)
    frame = pd.DataFrame(
        {"x": year, "time": np.minimum(life, 10.1 - year), "event": life < 10.1 - year}
    )
    assert cautions(frame, "x <= 4") == {}


def test_under_delayed_entry_the_time_since_entry_counts_too():
    frame = cohort()
    frame = frame.assign(entry=365 * frame.age, time=365 * frame.age + frame.time)
    assert "after entry" in cautions(frame, "x == True", entry="entry")["x"]
    assert cautions(frame, "age >= 60", entry="entry") == {}


@pytest.mark.parametrize(
    "design", [{"competing": 2}, {"treatment": "arm"}, {"adjust_for": ["age", "ill"]}]
)
def test_other_designs(design):
    frame = cohort().assign(arm=np.arange(600) % 2)
    if "competing" in design:
        frame["event"] *= 1 + frame.ill
    assert headings(frame, "x == True", **design) == {"x": "Immortal time"}
    assert cautions(frame, "noise >= 0", **design) == {}


def test_weights_undo_a_sample_that_depends_on_the_outcome():
    frame = cohort(6000)
    chance = np.where(frame.ill & (frame.time < 200), 0.04, 1)
    drawn = np.random.default_rng(0).random(6000) < chance
    frame, weight = frame[drawn], 1 / chance[drawn]
    assert headings(frame, "ill == True") == {"ill": "Immortal time"}
    assert cautions(frame, "ill == True", outcome={"weight": weight}) == {}
    found = [cautions(frame, "x == True", outcome={"weight": k * weight}) for k in (1, 64)]
    assert found[0] == found[1] != {}


def test_copies_in_a_cluster_add_no_evidence():
    alone, clustered, cluster = 0, 0, np.arange(60).repeat(30)
    for seed in range(10):
        frame = cohort(60, seed).iloc[cluster]
        alone += len(cautions(frame, "ill == True"))
        clustered += len(cautions(frame, "ill == True", outcome={"cluster": cluster}))
    assert (alone >= 3, clustered) == (True, 0)
    pairs = np.arange(600).repeat(2)
    assert "x" in cautions(cohort().iloc[pairs], "x == True", outcome={"cluster": pairs})


@pytest.mark.parametrize("rule", ["age >= 0", "age >= 200", "age >= 200 and x == True"])
def test_a_rule_of_everyone_or_nobody_is_no_trouble(rule):
    assert "age" not in cautions(cohort(), rule)


def test_reading_has_its_say_too():
    frame = cohort()
    prepared = read(frame.assign(relapse=frame.ill, later=frame.time * (frame.age % 3 > 0)))
    rule = Rule.parse("relapse == True and later >= 0 and age >= 50")
    found = find_cautions(prepared.table, rule, prepared.info, {})
    assert "named like an outcome" in found["relapse"]
    assert "was set aside" in found["later"]
    assert "age" not in found


def test_an_answer_settles_a_caution():
    assert cautions(cohort(), "x == True", {"x": True}) == {}
    assert headings(cohort(), "age >= 60", {"age": False}) == {"age": "Target leakage"}


def followed(x, life, watch):
    return pd.DataFrame({"x": x, "time": np.ceil(np.minimum(life, watch)), "event": life <= watch})


def test_a_kind_of_the_event_that_some_of_the_censored_have_too():
    rng, n = np.random.default_rng(5), 3000
    life = rng.exponential(np.where(rng.random(n) < 0.5, 400, 20_000))
    watch = np.where(rng.random(n) < 0.3, rng.exponential(250, n), rng.uniform(730, 1190, n))
    frame = followed((life < 1000) & (rng.random(n) < 0.25), life, watch)
    assert "described the event itself" in cautions(frame, "x == True")["x"]
    sooner = followed(frame.x, life / np.where(frame.x, 2, 1), watch)
    assert cautions(sooner, "x == True") == {}


def test_the_steps_of_a_response_count_together():
    rng = np.random.default_rng(0)
    age = rng.integers(40, 85, 150)
    life, watch = rng.exponential(400 * np.exp((60 - age) / 40)), rng.uniform(200, 1200, 150)
    seen = np.minimum(life, watch) * rng.lognormal(0, 0.8, (2, 150))[1]
    frame = followed(np.select([seen < 40, seen < 150], ["PD", "SD"], "PR"), life, watch)
    assert headings(frame, "x in {PD, SD}") == {"x": "Immortal time"}
    assert cautions(frame.assign(x=frame.x == "PR"), "x == False") == {}


def test_a_grade_with_a_strong_effect_gets_none():
    rng, grade = np.random.default_rng(0), np.arange(48) % 3 + 1
    months = np.ceil(np.array([0, 30, 18, 7])[grade] * rng.lognormal(0, 0.25, 48))
    frame = pd.DataFrame({"x": grade, "time": months, "event": rng.random(48) < 0.8})
    assert cautions(frame, "x >= 3") == {}


@pytest.mark.parametrize(("ratio", "age"), [(0.4, 1900), (40, 500)])
def test_a_model_of_drive_gets_none_though_its_units_are_censored_together(ratio, age):
    rng, n = np.random.default_rng(0), 20_000
    model = rng.integers(0, 8, n)
    watch = np.append(age, np.linspace(200, 1500, 7))[model] + rng.uniform(0, 200, n)
    life = rng.exponential(30_000 / np.where(model == 0, ratio, 1))
    assert cautions(followed([f"M{k}" for k in model], life, watch), "x == M0") == {}


def test_deaths_on_the_first_day_are_no_immortal_time_for_the_others():
    rng = np.random.default_rng(0)
    ill = rng.random(1000) < 0.05
    life = rng.weibull(0.7, 1000) * np.where(ill, 200, 400)
    life[ill & (rng.random(1000) < 0.3)] = 1
    assert cautions(followed(ill, life, 3000), "x == True") == {}


def test_a_rise_at_another_step_alone_says_nothing_of_a_condition():
    frame = cohort()
    frame["x"] = (frame.age % 4).mask(frame.time.rank(method="first") <= 12, 9)
    assert "x" in cautions(frame, "x <= 3")
    assert cautions(frame, "x >= 2") == {}
