import json

import numpy as np
import pandas as pd
import pytest
from ipywidgets.widgets.widget import _remove_buffers
from lifelines import KaplanMeierFitter

from sysurv_widget import datasets
from sysurv_widget.estimator import study_of
from sysurv_widget.inference.wording import number_text, ratio_text
from sysurv_widget.scene.subjects import MOST_BARS, MOST_DOTS
from sysurv_widget.widget.explorer import session_of
from sysurv_widget.widget.tabs.drawer import SHEETS, TABS
from sysurv_widget.widget.view import _widgets_in
from tests.harness.browser_model import AREA, LOSS, OTHERS, SOLID, TERMS
from tests.widget.explorers import act, browser, cards, cohort, notice, offers, remarks, tab

MOST_STEPS = 120


def by_row(dots, frame):
    """The browser has the subjects in order of time."""
    return np.array(dots)[frame["time"].to_numpy().argsort(kind="stable").argsort()]


def membership(explorer):
    return by_row(browser(explorer)["scatter"]["membership"], cohort())


def points(explorer):
    return np.reshape(browser(explorer).backdrop("scatter")["positions"], (-1, 2))


def dot_of(row, frame):
    return int(by_row(range(len(frame)), frame)[row])


def synced_bytes(explorer):
    """The size of all that the browser holds, which must be valid JSON."""
    size = 0
    for widget in set(_widgets_in(session_of(explorer).widget)):
        state, _, buffers = _remove_buffers(widget.get_state())
        size += len(json.dumps(state, allow_nan=False)) + sum(memoryview(b).nbytes for b in buffers)
    return size


def test_every_frame_is_a_real_state_of_the_run(explorer):
    frame, page = cohort(), browser(explorer)
    group, history = explorer.model.subgroups_[0], session_of(explorer).state.playback.history
    tried = [trial.rule for trial in group.trials]
    assert [step for step in history if step in group.history] == list(group.history)
    assert all(step in group.history or step.rule in tried for step in history)
    last = session_of(explorer).state.playback.places[-1]
    act(explorer, "seek", position=0)
    for index, snapshot in enumerate(history):
        members = snapshot.rule.covers(frame)
        assert browser(explorer)["timeline"]["index"] == index
        assert ((membership(explorer) == 255) == members).all()
        assert browser(explorer)["survival"]["groups"][0]["rows"][0][1][0] == str(members.sum())
        if snapshot.stage == "training":
            ((epochs, loss),) = page.lines("timeline", LOSS)
            at_playhead = np.abs(epochs - page["timeline"]["position"] * last).argmin()
            assert loss[at_playhead] == pytest.approx(snapshot.loss, rel=1e-5)
        bars = (
            browser(explorer).backdrop("bars")["features"],
            browser(explorer)["bars"]["rows"],
            browser(explorer)["bars"]["weights"],
        )
        for feature, row, weight in zip(*bars, strict=True):
            assert bool(row and row["used"]) == (feature["name"] in snapshot.rule.features)
            own = snapshot.weights.get(feature["name"])
            assert weight == (own and pytest.approx(max(own, 0), abs=0.006))
        act(explorer, "step", steps=1)


def test_the_loss_is_the_sum_of_the_two_drawn_terms(explorer):
    act(explorer, "find")
    (_, fit), (_, diversity) = browser(explorer).lines("timeline", TERMS)
    ((_, loss),) = browser(explorer).lines("timeline", LOSS)
    assert diversity.any()
    assert fit + diversity == pytest.approx(loss, rel=1e-4, abs=1e-4)


@pytest.mark.parametrize("n", [300, 3000])
def test_the_drawn_curve_is_the_kaplan_meier_estimate(open_explorer, n):
    frame = cohort(n)
    explorer = open_explorer(frame, n_subgroups=0)
    act(explorer, "type_rule", text="age >= 45")
    act(explorer, "zoom_out")
    members = frame[frame["age"] >= 45]
    x, y = browser(explorer).lines("survival", SOLID)[-1]
    expected = KaplanMeierFitter().fit(members["time"], members["event"]).survival_function_
    times = expected.index.to_numpy() / frame["time"].max()
    heights = y[np.searchsorted(x, times, side="right") - 1]
    assert heights == pytest.approx(expected.to_numpy().ravel(), abs=1 / (MOST_STEPS - 2))
    assert len(x) <= MOST_STEPS + 6
    outline, band = browser(explorer).areas("survival", SOLID)[1]
    turn = np.argmax(outline) + 1
    steps = np.searchsorted(outline[: turn - 1], x, side="right") - 1
    assert (band[steps] >= y).all()
    assert (band[2 * turn - 2 - steps] <= y).all()


def test_zooming_and_pointing_read_the_curves_at_the_right_time(open_explorer):
    frame = cohort()
    explorer = open_explorer(frame, n_subgroups=0, time_unit="months")
    act(explorer, "type_rule", text="age >= 45")
    act(explorer, "set_unit", unit="months")
    page, end = browser(explorer), frame["time"].max()
    assert page.backdrop("survival")["zoomed"]  # The long tail of site c is out of view at first.
    act(explorer, "zoom_out")
    act(explorer, "zoom", start=0, end=24 / end)
    act(explorer, "zoom", start=0.25, end=0.75)
    act(explorer, "point_at_time", position=0.5)
    members = frame[frame["age"] >= 45]
    expected = KaplanMeierFitter().fit(members["time"], members["event"]).predict([6, 12, 18])
    assert page["survival"]["estimates"]["title"] == "At 12.0 months"
    assert page["survival"]["estimates"]["lines"][0][1].startswith(f"{expected[12]:.0%} (")
    assert page.lines("survival", SOLID)[-1][1][[0, -1]] == pytest.approx(
        expected[[6, 18]].to_numpy(), abs=1e-6
    )
    assert page.backdrop("survival")["ticks"][0] == [0, "6"]
    assert page["survival"]["groups"][0]["rows"][0][1][0] == str((members["time"] >= 6).sum())
    act(explorer, "set_unit", unit="years")
    assert page["survival"]["estimates"]["title"] == "At 1.00 years"
    act(explorer, "zoom_out")
    assert page.backdrop("survival")["ticks"][0] == [0, "0"]


def test_a_dot_and_the_members_tab_give_the_subjects_own_values(open_explorer):
    frame = cohort().assign(year=2000 + np.arange(600) % 20)
    explorer = open_explorer(frame, n_subgroups=0, labels={"year": "Year of surgery"})
    act(explorer, "type_rule", text="year >= 2012 and site == a")
    act(explorer, "hover", point=dot_of(13, frame))
    told = browser(explorer)["scatter"]["hovered"]
    assert told["title"].startswith("Row p13")
    assert told["lines"][:2] == [["Year of surgery", "2013"], ["site", frame["site"]["p13"]]]
    _, table = tab(explorer, "members")["tables"]
    members = frame.query("year >= 2012 and site == 'a'")
    assert table["head"][:5] == ["row", "Year of surgery", "site", "time", "event"]
    assert [row[:2] for row in table["rows"]] == [[i, str(y)] for i, y in members["year"].items()]
    assert cards(explorer)[0]["reading"] == ["Year of surgery ≥ 2012", "and site: a"]
    assert "2,0" not in str(tab(explorer, "members")["tables"][0])


@pytest.mark.parametrize(
    "text",
    [
        "45.5 <= age <= 70.5 and marker >= 0.4",
        "site in {a, c} and (bmi <= 25 or missing)",
        "stage > 2 and bmi is missing",
        "stage in {1, 3} and bmi is not missing",
    ],
)
def test_the_box_holds_exactly_the_members(open_explorer, text):
    explorer = open_explorer(n_subgroups=0)
    (group,) = act(explorer, "type_rule", text=text).subgroups_
    inside = np.ones(600, dtype=bool)
    for side, places in zip("xy", points(explorer).T, strict=True):
        spans = browser(explorer)["scatter"]["box"][side]
        inside &= np.any([(low <= places) & (places <= high) for low, high in spans], axis=0)
    assert (by_row(inside, cohort()) == group.members).all()


def test_the_axes_can_be_chosen_and_hold_still_during_edits(explorer):
    def axes():
        return [browser(explorer).backdrop("scatter")[side]["name"] for side in "xy"]

    x, y = axes()
    act(explorer, "set_axis", axis="x", feature=y)
    assert axes() == [y, x]
    act(explorer, "set_axis", axis="y", feature="stage")
    act(explorer, "toggle_level", feature="site", label="a")
    assert axes() == [y, "stage"]


def test_two_features_keep_their_sides_on_returning_to_a_row(open_explorer):
    explorer, seen = open_explorer(n_subgroups=0), set()
    for intent, details in [
        ("type_rule", {"text": "age >= 60 and marker >= 0.5"}),
        ("type_rule", {"text": "marker <= 0.2 and age <= 50"}),
        ("type_rule", {"text": "site == a"}),
        ("pick", {"number": 1}),
    ]:
        act(explorer, intent, **details)
        seen.add(tuple(browser(explorer).backdrop("scatter")[side]["name"] for side in "xy"))
    assert ("age", "marker") in seen
    assert ("marker", "age") not in seen


def test_soft_membership_is_the_trained_one(explorer):
    act(explorer, "seek", position=0.3)
    assert set(membership(explorer)) <= {0, 255}
    act(explorer, "colour_dots", by="soft")
    snapshot = explorer.model.subgroups_[0].history[browser(explorer)["timeline"]["index"]]
    soft = snapshot.membership(study_of(explorer.model).table)
    assert membership(explorer) / 255 == pytest.approx(soft, abs=0.002)
    assert len(set(membership(explorer))) > 20


def test_the_shaded_area_is_the_subjects_exceptionality(open_explorer):
    explorer = open_explorer(n_subgroups=0)
    act(explorer, "show_curves", name="individual", on=True)
    act(explorer, "zoom_out")
    act(explorer, "hover", point=dot_of(7, cohort()))
    ((outline, heights),) = browser(explorer).areas("survival", AREA)
    (x, _), (own, average) = np.split(outline, 2), np.split(heights, 2)
    size = np.trapezoid(np.abs(own - average[::-1]), x * cohort()["time"].max())
    assert size == pytest.approx(study_of(explorer.model).curves().from_population[7], rel=1e-3)
    note = browser(explorer)["survival"]["note"]
    assert note.startswith(f"Exceptionality {number_text(size)}: ")
    act(explorer, "show_curves", name="individual", on=False)
    assert not browser(explorer).areas("survival", AREA)


def test_ticked_cards_are_drawn_together_with_their_overlap(explorer):
    act(explorer, "type_rule", text="stage >= 3")
    act(explorer, "type_rule", text="site == b")
    page = browser(explorer)
    assert not page.lines("survival", OTHERS)
    act(explorer, "show_curves", name="ticked", on=True)
    assert sorted(end["mark"] for end in page["survival"]["others"]) == ["1", "2"]
    act(explorer, "select", number=1, on=False)
    assert [end["mark"] for end in page["survival"]["others"]] == ["2"]
    late, site = cohort()["stage"] >= 3, cohort()["site"] == "b"
    overlap = tab(explorer, "members")["matrix"][1]["overlaps"][2]
    assert overlap == pytest.approx((late & site).sum() / (late | site).sum())


def test_cards_show_the_summarys_figures_and_say_what_they_are(explorer):
    (card,), row = cards(explorer), explorer.model.summary().iloc[0]
    figure = ratio_text([row[f"hazard_ratio{end}"] for end in ("", "_lower", "_upper")])
    assert card["size"] == str(row["size"])
    assert f"{card['ratio']['value']} {card['ratio']['interval']}" == figure
    assert card["ratio"]["basis"] == "as searched"
    figures = [text for _, text in tab(explorer, "effects")["tables"][0]["rows"]]
    assert figures[1].startswith(f"{number_text(row['rmst_difference'])} (")


def test_a_group_with_no_events_is_not_estimable(open_explorer):
    frame = cohort()
    explorer = open_explorer(
        frame.assign(event=frame["event"] & (frame["site"] != "c")), n_subgroups=0
    )
    act(explorer, "type_rule", text="site == c")
    assert cards(explorer)[0]["ratio"]["interval"] == "not estimable"
    assert tab(explorer, "effects")["tables"][1]["rows"][-1][:2] == ["Median", "not reached"]


def test_what_was_left_out_is_said_up_front(open_explorer):
    frame = cohort().assign(id=range(600))
    frame.loc["p3", "time"] = np.nan
    explorer = open_explorer(frame, n_subgroups=0)
    assert "Left out 1 row" in offers(explorer)[0]
    assert "'id'" in offers(explorer)[0]
    assert "features=" not in offers(explorer)[0]
    assert "Left out 1 row" in " ".join(remarks(tab(explorer, "data")))


def test_what_is_sent_does_not_grow_with_the_table(open_explorer):
    sizes = []
    for n_subjects, n_features in [(12_000, 60), (60_000, 60), (12_000, 300)]:
        frame = datasets.make_survival_data(n_subjects, n_features, random_state=0).frame
        explorer = open_explorer(frame, n_subgroups=0)
        sizes.append(synced_bytes(explorer))
    assert max(sizes) < min(1.05 * sizes[0], 5e6)
    assert len(points(explorer)) == MOST_DOTS
    assert len(browser(explorer)["bars"]["rows"]) == MOST_BARS
    act(explorer, "filter_features", text="X299")
    assert [each["name"] for each in browser(explorer).backdrop("bars")["features"]] == ["x299"]


AWKWARD = {
    "one feature": lambda frame: frame[["age", "time", "event"]],
    "only categories": lambda frame: frame[["site", "time", "event"]].assign(old=frame["age"] > 60),
    "huge and tiny": lambda frame: frame.assign(
        marker=frame["marker"] * 1e-200, age=frame["age"] * 1e200, time=frame["time"] * 1e12
    ),
    "outliers": lambda frame: frame.assign(marker=np.tan(np.pi * (frame["marker"] - 0.5)) ** 3),
    "two event times": lambda frame: frame.assign(time=1.0 + (frame["time"] > 2)),
    "ordered": lambda frame: frame.assign(site=pd.Categorical(frame["site"], ordered=True)),
    "few subjects": lambda frame: frame.head(40),
}


@pytest.mark.parametrize("name", AWKWARD)
def test_awkward_tables_draw_in_every_panel(open_explorer, name):
    explorer = open_explorer(AWKWARD[name](cohort(300)))
    assert explorer.wait().subgroups_
    looks = [
        *(("colour_dots", {"by": by}) for by in ("events", "exceptionality", "rates", "soft")),
        ("show_curves", {"name": "individual", "on": True}),
        ("hover", {"point": 1}),
        ("zoom", {"start": 0.9, "end": 1}),
        ("point_at_time", {"position": 0.5}),
    ]
    looks += [("seek", {"position": position}) for position in (0, 0.4, 0.9, 1)]
    looks += [("set_axis", {"axis": "x", "feature": f}) for f in explorer.model.data_.features]
    looks += [("open_tab", {"tab": each}) for each in TABS | SHEETS]
    act(explorer, "dismiss")
    for intent, details in looks:
        act(explorer, intent, **details)
        assert notice(explorer) is None
        assert np.isfinite(points(explorer)).all()
        assert synced_bytes(explorer)


def test_a_nested_cards_direction_says_what_it_compares_with(explorer):
    model = explorer.model
    model.discover([], within="age >= 60 and marker >= 0.4", direction="better")
    session_of(explorer)._after_cell(None)
    explorer.wait()
    assert [card["remarks"][:2] for card in cards(explorer)] == [
        ["shorter survival", "against the rest"],
        ["longer survival", "against the rest, inside [age ≥ 60 and marker ≥ 0.4]"],
    ]
    summary = model.summary()
    assert summary.loc[2, "comparison"].startswith("unadjusted, against the rest of")
    assert summary.loc[2, "hazard_ratio"] < 1
