import numpy as np
import pytest

from sysurv_widget import Sysurv, playground
from sysurv_widget.core.outcome import Outcome
from sysurv_widget.estimator import study_of
from sysurv_widget.survival.ratios import hazard_ratio
from sysurv_widget.widget.explorer import session_of
from sysurv_widget.widget.scenario import SLIDERS, Scenario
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
    overlaps = browser(toy)["truth"], shown(toy)["othersBest"], False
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
    model = vary(toy, n_subgroups=2, n_subjects=2000, kind="treatment")
    (row,) = model.summary().itertuples()
    assert row.hazard_ratio > 1.5 > 1 > row.rest_hazard_ratio
    assert shown(toy)["f1"] > 0.8
    assert [slider["name"] for slider in shown(toy)["sliders"] if slider["off"]] == ["censoring"]


def test_in_a_trial_the_other_side_of_the_box_is_the_same_answer(toy):
    vary(toy, kind="treatment", share=0.4)
    act(toy, "type_rule", text="x0 <= 0.367")
    planted = session_of(toy).state.viewing.planted[0].covers(study_of(toy.model).table)
    rest = ~session_of(toy).state.shown.members
    assert not planted[~rest].any()
    assert shown(toy)["f1"] == pytest.approx(2 * planted.sum() / (planted.sum() + rest.sum()))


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
    assert (shown(toy)["testable"], shown(toy)["verdict"]) == (True, "")
    session_of(toy)._steer({"intent": "test"})
    assert toy.wait().evidence()["p"].iloc[0] > 0.05
    assert shown(toy)["verdict"] == "could be chance"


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
