import base64
import re

import numpy as np
import pytest

from sysurv_widget import Sysurv, SysurvError, playground
from sysurv_widget.core.outcome import Outcome
from sysurv_widget.estimator import study_of
from sysurv_widget.survival.curves import curve_of
from sysurv_widget.survival.ratios import hazard_ratio
from sysurv_widget.widget import truth
from sysurv_widget.widget.explorer import session_of
from sysurv_widget.widget.scenario import SLIDERS, Scenario
from sysurv_widget.widget.truth import repeats, true_curves
from tests.harness.browser_model import in_browser
from tests.widget.explorers import act, browser


@pytest.fixture
def toy():
    toy = playground()
    yield toy
    toy.close()


def vary(toy, **changes):
    for name, value in changes.items():
        session_of(toy)._steer({"intent": "vary", "name": name, "value": value})
    return toy.wait()


def shown(toy):
    return session_of(toy)._controls.props


def moving_f1(toy):
    overlaps = browser(toy)["truth"], shown(toy)["othersBest"]
    return in_browser("../views/props/truth", "matchOf", overlaps)[0]


def test_f1_follows_the_rule_on_show(toy):
    found = toy.wait().subgroups_[0].members
    planted = session_of(toy).state.viewing.planted[0].covers(study_of(toy.model).table)
    assert shown(toy)["f1"] == pytest.approx(
        2 * (found & planted).sum() / (found.sum() + planted.sum())
    )
    assert shown(toy)["f1"] > 0.9
    act(toy, "seek", position=0)
    assert moving_f1(toy) < 0.5
    act(toy, "drag_bound", feature="x0", side="lower", position=0.5, done=False)
    while_dragged = moving_f1(toy)
    act(toy, "keep_draft")
    assert while_dragged == pytest.approx(shown(toy)["f1"])


def test_f1_outlasts_a_further_round_and_follows_an_edit(toy):
    toy.wait()
    first = shown(toy)["f1"]
    session_of(toy).do("find")
    assert len(toy.wait().subgroups_) == 2
    assert shown(toy)["f1"] >= first > 0.9
    act(toy, "type_rule", text="x0 <= 0.01")
    assert shown(toy)["f1"] < 0.2


def test_a_trial_finds_whom_the_treatment_harms(toy):
    model = vary(toy, n_subjects=2000, kind="treatment")
    (row,) = model.summary().itertuples()
    assert row.hazard_ratio > 1.5 > 1 > row.rest_hazard_ratio
    assert shown(toy)["f1"] > 0.8
    assert [slider["name"] for slider in shown(toy)["sliders"] if slider["off"]] == []


def test_in_a_trial_a_rule_that_shares_nobody_with_the_box_scores_nothing(toy):
    vary(toy, kind="treatment", share=0.4)
    act(toy, "type_rule", text="x0 <= 0.367")
    assert shown(toy)["f1"] == 0


@pytest.mark.parametrize("kind", ["proportional", "crossing", "treatment"])
def test_censoring_leaves_the_curves_at_the_true_ones(kind):
    scenario = Scenario(kind=kind, n_subjects=40_000, censoring=0.6, share=0.4)
    frame, (inside,) = scenario.draw().frame, scenario.draw().members
    assert frame["event"].mean() == pytest.approx(0.4, abs=0.01)
    arms = [frame["arm"] == arm for arm in (0, 1)] if kind == "treatment" else [True]
    groups = [frame[side & arm] for side in (inside, ~inside) for arm in arms]
    for own, drawn in zip(groups, true_curves(scenario, frame["time"]), strict=True):
        curve = curve_of(Outcome(own["time"].to_numpy(), own["event"].to_numpy()))
        assert curve.at(drawn["times"][:160])[0] == pytest.approx(
            drawn["survival"][:160], abs=0.025
        )


def test_the_box_stays_put_and_a_larger_sample_holds_the_smaller():
    small, large = Scenario(n_subjects=100).draw(), Scenario(n_subjects=500).draw()
    assert small.rules == large.rules == Scenario(seed=5).draw().rules
    assert small.frame.filter(like="x").equals(large.frame.filter(like="x").head(100))


def test_it_starts_where_it_is_told_and_resets_to_there():
    toy = playground(n_subjects=300, effect=2.5, random_state=7, large_text=True)
    size, *_ = shown(toy)["sliders"]
    assert (size["stops"][size["at"]]["text"], shown(toy)["seed"]) == ("300", 7)
    first = toy.wait().subgroups_[0].rule
    assert vary(toy, n_subjects=100, seed=3).data_.n_rows == 100
    assert vary(toy, seed="three").data_.n_rows == 100
    assert "seed" in session_of(toy).state.notice.text
    session_of(toy)._steer({"intent": "reset"})
    assert (toy.wait().subgroups_[0].rule, shown(toy)["atStart"]) == (first, True)
    toy.close()
    for bad in ({"share": 2}, {"kind": "trial"}, {"n_subjects": 1.5}):
        with pytest.raises(SysurvError, match=next(iter(bad))):
            playground(**bad)


def test_the_true_ratio_is_that_of_the_rule_on_show(toy):
    toy.wait()
    act(toy, "type_rule", text=str(Scenario().population.boxes[0]))
    assert shown(toy)["ratios"].startswith(("True ratio 4.0", "True ratio 3.9", "True ratio 4.1"))
    act(toy, "type_rule", text="x5 <= 0.5")
    assert shown(toy)["ratios"].startswith(("True ratio 1.0", "True ratio 0.99", "True ratio 0.98"))


def test_repeats_show_the_winners_curse_and_its_cure(toy, monkeypatch):
    monkeypatch.setattr(truth, "N_REPEATS", 8)
    *_, found = repeats(Scenario(n_subjects=200, effect=1.5))
    searched, corrected, true = np.log([each[:3] for each in found]).mean(axis=0)
    assert abs(corrected - true) < (searched - true) / 2

    monkeypatch.setattr(truth, "N_REPEATS", 2)
    vary(toy, n_subjects=500, effect=10)
    session_of(toy)._steer({"intent": "repeat", "on": True})
    toy.wait()
    assert shown(toy)["repeated"]["text"].startswith("In 2 new samples: 2 findings, 0 false alarms")
    vary(toy, seed=9)
    assert shown(toy)["repeated"]
    vary(toy, effect=2)
    assert shown(toy)["repeated"] is None


@pytest.mark.parametrize("censoring", [0, 0.7])
@pytest.mark.parametrize("effect", [1, 4])
def test_the_effect_is_the_hazard_ratio(effect, censoring):
    planted = Scenario(n_subjects=10_000, effect=effect, censoring=censoring).draw()
    outcome = Outcome(planted.frame["time"].to_numpy(), planted.frame["event"].to_numpy())
    assert hazard_ratio(outcome, planted.members[0]).value == pytest.approx(effect, rel=0.1)


def test_each_slider_changes_the_data(toy):
    table = study_of(vary(toy, n_subjects=2000, censoring=0.5, share=0.4, effect=10)).table
    inside = session_of(toy).state.viewing.planted[0].covers(table)
    assert len(table) == 2000
    assert table.outcome.event.mean() == pytest.approx(0.5, abs=0.04)
    assert inside.mean() == pytest.approx(0.4, abs=0.04)
    assert hazard_ratio(table.outcome, inside).value == pytest.approx(10, rel=0.15)
    texts = [slider["stops"][slider["at"]]["text"] for slider in shown(toy)["sliders"]]
    assert texts == ["2,000", "50%", "10\N{MULTIPLICATION SIGN}", "40%"]


@pytest.mark.parametrize("name", SLIDERS)
def test_every_stop_gives_data(name):
    for stop in SLIDERS[name].stops:
        assert Scenario(n_subgroups=3, **{name: stop}).draw().frame.time.gt(0).all()


def test_crossing_curves_cross(toy):
    table = study_of(vary(toy, kind="crossing", censoring=0)).table
    inside = session_of(toy).state.viewing.planted[0].covers(table)
    early, late = np.quantile(table.outcome.time[inside], [0.2, 0.8]) - np.quantile(
        table.outcome.time[~inside], [0.2, 0.8]
    )
    assert early < 0 < late


def test_each_planted_subgroup_gets_a_round(toy):
    model = vary(toy, n_subjects=2000, share=0.1, n_subgroups=3)
    assert len(session_of(toy).state.viewing.planted) == 3
    features = {frozenset(group.rule.features) for group in model.subgroups_}
    assert all(
        any({*rule.features} <= used for used in features)
        for rule in session_of(toy).state.viewing.planted
    )


def test_the_permutation_test_catches_a_false_discovery(toy):
    assert len(vary(toy, n_subjects=200, shuffled=True).subgroups_) == 1
    assert session_of(toy).state.viewing.planted == ()
    assert toy.wait().evidence()["p"].iloc[0] > 0.05
    assert shown(toy)["ratios"].startswith("True ratio 1.0")


def test_a_new_sample_keeps_the_way_of_looking(toy):
    before = study_of(toy.wait()).table.outcome.time
    act(toy, "colour_dots", by="soft")
    session_of(toy)._steer({"intent": "resample"})
    assert not np.array_equal(study_of(toy.wait()).table.outcome.time, before)
    assert session_of(toy).state.viewing.dots == "soft"


@pytest.mark.parametrize("kind", ["proportional", "treatment"])
@pytest.mark.parametrize("shuffled", [False, True])
def test_the_copied_code_makes_the_same_data(shuffled, kind):
    scenario, made = Scenario(seed=3, kind=kind, n_subjects=100, shuffled=shuffled), {}
    frame = scenario.draw().frame
    exec(Sysurv(0).fit(frame, **scenario.reading).to_code(scenario.expression()), made)
    assert study_of(made["model"]).data.prepared.frame.equals(frame)


def test_the_saved_picture_tells_the_truth_and_draws_steps(toy):
    toy.wait()
    html = toy._repr_mimebundle_()["text/html"]
    assert all(fact in html for fact in ("Planted: ", "F1 0.9", "True ratio"))
    svg = base64.b64decode(re.search(r"base64,([^\"]+)", html)[1]).decode()
    corners = np.array([each.split(",") for each in re.search(r'points="(.+?)"', svg)[1].split()])
    assert (corners[1:] == corners[:-1]).any(axis=1).all()
