"""The sentence, the dots and cells, and the rules that can stand in for the one on show."""

import numpy as np
import pandas as pd
import pytest
from lifelines import KaplanMeierFitter

from sysurv_widget import Rule, Sysurv, datasets
from sysurv_widget.estimator import study_of
from sysurv_widget.widget.explorer import session_of
from tests.cautions.cohorts import cohort as grafted_cohort
from tests.widget.explorers import act, browser, cards, cohort, offers, press, rules, tab


def survival_at(frame, time):
    return KaplanMeierFitter().fit(frame["time"], frame["event"]).predict(time)


def test_the_sentence_quotes_the_curves_and_follows_a_drag(open_explorer):
    frame = datasets.load("gbsg2")
    explorer = open_explorer(frame, n_subgroups=0)
    view = session_of(explorer).view
    act(explorer, "type_rule", text="age >= 30")
    act(explorer, "drag_bound", feature="age", side="lower", position=0.5, done=False)
    members = Rule.parse(browser(explorer)["bars"]["text"]).covers(frame)
    own, rest = (survival_at(frame[rows], 3 * 365.25) for rows in (members, ~members))
    assert browser(explorer)["finding"]["sentence"] == (
        f"After 3 years, {own:.0%} of these {members.sum()} were free of recurrence or death, "
        f"against {rest:.0%} of the rest."
    )
    assert "299 events (recurrence or death)" in view.toolbar.props["summary"]
    assert len(cards(explorer)) == 1


def test_each_cell_of_a_grid_has_its_count_and_its_share_without_the_event(open_explorer):
    frame = cohort()[["site", "stage", "time", "event"]].copy()
    frame.loc[frame.index[:40], "stage"] = np.nan
    explorer = open_explorer(frame, n_subgroups=0)
    act(explorer, "type_rule", text="site == c and stage >= 2")
    act(explorer, "set_axis", axis="x", feature="site")
    scatter = browser(explorer).backdrop("scatter")
    time = float(scatter["title"].split()[-1])
    cells = [cell for _, cell in frame.groupby(["site", "stage"], dropna=False)]
    assert [cell["count"] for cell in scatter["cells"]] == [f"of {len(cell)}" for cell in cells]
    for drawn, cell in zip(scatter["cells"], cells, strict=True):
        if drawn["rate"] != "?":
            expected = 100 * survival_at(cell, time)
            assert float(drawn["rate"].rstrip("%")) == pytest.approx(expected, abs=0.51)
    assert sum(cell["rate"] == "?" for cell in scatter["cells"]) < 5


def test_dots_are_shaded_by_event_time_or_exceptionality(explorer):
    rank = cohort()["time"].to_numpy().argsort().argsort()

    def shades(by):
        act(explorer, "colour_dots", by=by)
        return np.array(browser(explorer).backdrop("scatter")["shades"]["bytes"])[rank]

    frame = cohort().assign(shade=shades("events"))
    assert ((frame["shade"] > 0) == frame["event"]).all()
    assert frame[frame["event"]].sort_values("time")["shade"].is_monotonic_decreasing
    by_area = shades("exceptionality")[study_of(explorer.model).curves().from_population.argsort()]
    assert pd.Series(by_area).is_monotonic_increasing
    assert by_area[0] < by_area[-1]


def test_pruning_is_shown_as_trials_beside_the_best_so_far(explorer):
    (group,) = explorer.model.subgroups_
    bands = browser(explorer).backdrop("timeline")["bands"]
    assert [band["text"][:3] for band in bands if band["won"]] == [f"✓ {len(group.rule)}"]
    assert not group.trials[-1].best
    act(explorer, "seek", position=bands[-1]["span"][1])
    assert browser(explorer)["bars"]["text"] == str(group.trials[-1].rule)
    assert browser(explorer)["scatter"]["best"] not in (None, browser(explorer)["scatter"]["box"])
    assert browser(explorer)["timeline"]["status"].startswith("A trial of 1 condition")


def test_other_sizes_and_rivals_are_previewed_and_then_kept(open_explorer):
    explorer = open_explorer(datasets.load("gbsg2"))
    model = explorer.wait()
    assert browser(explorer)["scatter"]["canSeekSizes"]
    act(explorer, "seek_sizes")
    others = model.alternatives(1)
    sizes = sorted([model.subgroups_[0].size, *others.dropna(subset="gamma")["size"]])
    assert browser(explorer)["scatter"]["ladder"]["sizes"] == list(map(str, sizes))

    page = browser(explorer)
    page.act("preview_size", step=0, done=False)
    assert (page.at_risk()[0], page.sent) == (str(sizes[0]), [])
    page.act("preview_size", step=len(sizes) - 1, done=True)
    assert page["timeline"]["status"].startswith(f"The result: {sizes[-1]} members")
    assert page["timeline"]["count"] > 1
    assert browser(explorer)["survival"]["groups"][0]["rows"][0][1][0] == str(sizes[-1])
    assert len(model.subgroups_) == 1
    first, broader = press(explorer, "Keep", cards(explorer)[0]["actions"]).subgroups_
    assert (broader.size, explorer.selected) == (sizes[-1], [broader])
    assert broader.repeatable

    act(explorer, "pick", number=first.number)
    rivals = others.query("kind == 'rival'")["rule"].tolist()
    assert len(tab(explorer, "evidence")["resamples"]["rivals"]) == len(rivals) > 0
    act(explorer, "preview_rival", place=0)
    assert browser(explorer)["bars"]["text"] == rivals[0]
    assert rules(act(explorer, "keep_preview"))[2] == rivals[0]
    assert len(act(explorer, "undo").subgroups_) == 2


def with_a_later_event():
    """Only those who live long enough can get the graft, which does nothing."""
    frame = cohort()
    waiting = 1 + np.random.default_rng(0).exponential(1, len(frame))
    return frame.assign(grafted=(waiting < frame["time"]).astype(int))


def test_a_caution_asks_on_its_row_and_either_answer_can_be_undone(open_explorer):
    explorer = open_explorer(with_a_later_event(), features=["age", "marker", "grafted"])
    model = explorer.wait()
    (caution,) = cards(explorer)[0]["cautions"]
    assert caution["question"] == "Was grafted known when follow-up began?"
    press(explorer, "Yes", caution["actions"])
    assert cards(explorer)[0]["cautions"] == []
    act(explorer, "undo")
    assert (cards(explorer)[0]["cautions"], study_of(model).answers) == ([caution], {})
    (again,) = press(explorer, "No", caution["actions"]).subgroups_
    assert set(again.rule.features) == {"age", "marker"}
    assert study_of(model).answers == {"grafted": False}


def test_the_landmark_button_keeps_asking_about_a_feature_that_may_still_leak(
    open_explorer, tmp_path
):
    frame = grafted_cohort(ratio=2)  # "x" says who ever had a graft, also after the landmark.
    explorer = open_explorer(frame)
    explorer.wait()
    model = press(explorer, "Landmark at", cards(explorer)[0]["cautions"][0]["actions"])
    assert model.data_.n_rows == (frame["time"] > model.data_.options["landmark"]).sum() < 600
    assert browser(explorer).backdrop("survival")["timeLabel"] == "time since the landmark"
    act(explorer, "type_rule", text="x == False and age >= 50")
    typed = explorer.wait().subgroups_[-1]
    (caution,) = cards(explorer)[-1]["cautions"]
    assert caution["question"] == "Was x known by the landmark?"
    assert "showed immortal time" in caution["reason"]
    model.save(tmp_path / "model.json")
    assert Sysurv.load(tmp_path / "model.json", data=frame).add(typed.rule).cautions["x"]
    assert "showed immortal time" in repr(model.summary())
    press(explorer, "Yes", caution["actions"])
    assert "showed immortal time" not in repr(model.summary())


def test_a_notices_button_reads_the_table_again_and_there_is_a_way_back(open_explorer):
    frame = cohort().assign(sampling_weight=np.random.default_rng(0).lognormal(8, 0.5, 600))
    explorer = open_explorer(frame)
    before = explorer.wait()
    assert "weights=" not in offers(explorer)[0]
    weighted = press(explorer, "Weight by")
    assert weighted is explorer.model
    assert (weighted.data_.options["weights"], len(weighted.subgroups_)) == ("sampling_weight", 1)
    effective = frame["sampling_weight"].sum() ** 2 / (frame["sampling_weight"] ** 2).sum()
    assert f"effective size {effective:.0f}" in session_of(explorer).view.toolbar.props["summary"]
    assert press(explorer, "Go back") is before


def test_a_row_names_features_by_their_labels_and_says_what_it_is_adjusted_for(open_explorer):
    explorer = open_explorer(datasets.load("gbsg2"))
    explorer.wait().discover(beyond="tsize", exclude="estrec")
    session_of(explorer)._after_cell(None)
    explorer.wait()
    assert cards(explorer)[1]["remarks"][1:3] == [
        "against the rest, adjusted for 1 and Tumour size (mm)",
        "without Oestrogen receptor (fmol)",
    ]


def test_a_trial_row_says_that_it_is_adjusted_for_prognosis(open_explorer):
    explorer = open_explorer(datasets.load("gbsg2"), treatment="horTh", control="no")
    row = explorer.wait().evidence(19, 4).iloc[0]
    act(explorer, "pick", number=1)
    assert "adjusted for prognosis" in row["sentence"]
    assert "adjusted for prognosis" in cards(explorer)[0]["remarks"]


def test_corrected_ratios_say_what_they_are_beside_curves_as_searched(open_explorer):
    explorer = open_explorer(datasets.load("gbsg2"), treatment="horTh", control="no")
    assert explorer.wait().evidence(99).loc[1, "estimate"] == 1
    act(explorer, "pick", number=1)
    assert "corrected to 1, as luck gives as much" in cards(explorer)[0]["remarks"]
    assert "Members: corrected HR 0.7" in str(browser(explorer)["survival"])


def test_the_curves_say_so_only_where_the_search_overstates_their_gap(open_explorer):
    def note(frame):
        explorer = open_explorer(frame)
        explorer.wait().evidence(19, 10)
        act(explorer, "pick", number=1)
        return browser(explorer)["survival"]["note"]

    noise = cohort(200).drop(columns=["age", "marker", "site"])
    assert "The search overstates this gap" in note(noise)
    assert "overstates" not in note(cohort(3000))


def test_the_grid_says_when_it_is_not_adjusted_as_the_curves_are(open_explorer):
    def caption(**design):
        explorer = open_explorer(features=["site", "stage"], n_subgroups=0, **design)
        act(explorer, "type_rule", text="site == c and stage >= 2")
        return browser(explorer)["scatter"]["caption"]

    assert caption() == "Darker: more events."
    assert caption(adjust_for="age") == "Unadjusted. Darker: more events."


def test_the_advice_after_a_failed_round_works_when_followed(open_explorer):
    explorer = open_explorer(datasets.load("gbsg2"), n_subgroups=3, n_trees=100, blocking=True)
    assert explorer.wait().evidence(39, 2)["verdict"].iloc[2] == "could be chance"
    act(explorer, "pick", number=3)
    left = session_of(explorer).view.finding.props["remaining"]
    assert left["advice"] == "Row 3 could be chance: untick it, then steer."
    act(explorer, "select", number=3, on=False)
    act(explorer, "change_setting", name="direction", value="worse")
    assert act(explorer, "find").subgroups_[3].away_from == (1, 2)


def test_with_too_few_events_for_the_global_test_there_is_no_advice(open_explorer):
    frame = cohort(60).assign(event=np.arange(60) < 6)
    explorer = open_explorer(frame, n_subgroups=0, blocking=True)
    act(explorer, "type_rule", text="age >= 60")
    assert explorer.model.remaining().more is None
    assert session_of(explorer).view.finding.props["remaining"]["advice"] == ""
