"""The screen under each study design, and the searches that a row or a condition starts."""

import io

import numpy as np
import pandas as pd
import pytest
from lifelines import AalenJohansenFitter

from sysurv_widget import datasets, synthetic
from sysurv_widget.estimator import study_of
from sysurv_widget.inference.wording import ratio_text
from sysurv_widget.present.curves import curves
from sysurv_widget.widget.explorer import session_of
from sysurv_widget.widget.tabs.drawer import TABS
from tests.harness.browser_model import DASHED, SOLID
from tests.widget.explorers import act, browser, cards, cohort, limits, notice, tab


def figure(row, column):
    return ratio_text([row[f"{column}{end}"] for end in ("", "_lower", "_upper")])


def figure_on(card):
    return f"{card['ratio']['value']} {card['ratio']['interval']}"


def with_design(name):
    frame = cohort()
    third = np.arange(len(frame)) % 3 == 0
    return {
        "adjusted": (frame, {"adjust_for": ["stage", "bmi"]}),
        "entry": (frame.assign(entered=third * frame["time"] / 2), {"entry": "entered"}),
        "competing": (
            frame.assign(event=frame["event"] * (1 + third)),
            {"event_value": 1, "competing": [2]},
        ),
        "trial": (frame.assign(arm=third * 1), {"treatment": "arm", "control": 0}),
    }[name]


@pytest.mark.parametrize(
    ("design", "title", "column"),
    [
        ("adjusted", "Free of the event, standardised", "adjusted_hazard_ratio"),
        ("entry", "Free of the event", "hazard_ratio"),
        ("competing", "Had each event", "hazard_ratio"),
        ("trial", "Free of the event", "interaction"),
    ],
)
def test_the_screen_has_the_models_own_curves_and_ratio(open_explorer, design, title, column):
    frame, options = with_design(design)
    explorer = open_explorer(frame, n_subgroups=0, **options)
    model, page = act(explorer, "type_rule", text="age >= 60"), browser(explorer)
    assert figure_on(cards(explorer)[0]) == figure(model.summary().iloc[0], column)
    assert browser(explorer).backdrop("survival")["title"] == title

    act(explorer, "zoom_out")
    table = curves(study_of(model), model.subgroups_[0])
    lines = table.groupby(["group", table["arm"].fillna("")], sort=False)
    drawn = page.lines("survival", SOLID) + page.lines("survival", DASHED)
    if design == "competing":  # The last two are in the competing event's panel.
        drawn = drawn[:2]
    assert sorted(y[-1] for _, y in drawn) == pytest.approx(
        sorted(lines["estimate"].last()), abs=1e-6
    )
    starts = [
        k
        for k, (_, text) in enumerate(browser(explorer).backdrop("survival")["ticks"])
        if text == "0"
    ]
    counts = [group["rows"][0][1] for group in browser(explorer)["survival"]["groups"]]
    at_risk = [int(row[k]) for k in starts for row in counts if k < len(row)]
    assert at_risk == lines["at_risk"].first().tolist()
    for share in browser(explorer)["survival"]["shares"]:
        assert share["text"].split()[0] in browser(explorer)["finding"]["sentence"]
    act(explorer, "dismiss")
    for name in TABS:
        tab(explorer, name)
        assert notice(explorer) is None


def test_the_unadjusted_and_the_competing_curves_are_kaplan_meier_and_aalen_johansen(open_explorer):
    frame, options = with_design("competing")
    explorer = open_explorer(frame, n_subgroups=0, adjust_for="marker", **options)
    act(explorer, "type_rule", text="age >= 60")
    act(explorer, "zoom_out")
    page = browser(explorer)
    _, standardised = page.lines("survival", SOLID)[-1]
    act(explorer, "show_curves", name="plain", on=True)
    old = frame[frame["age"] >= 60]
    fitter = AalenJohansenFitter(calculate_variance=False).fit(old["time"], old["event"], 2)
    x, y = page.lines("survival", SOLID)[-1]
    assert y[-1] == pytest.approx(fitter.cumulative_density_.iloc[-1, 0])
    assert y[-1] != pytest.approx(standardised[-1])
    assert x[0] == pytest.approx(page.backdrop("survival")["panels"][1][0])
    assert page.backdrop("survival")["title"].endswith("unadjusted")


def test_a_trial_has_a_panel_for_the_members_and_one_for_the_rest(open_explorer):
    frame = synthetic.make_trial(2000, 4, random_state=0).frame
    explorer = open_explorer(frame, treatment="arm", control=0, n_subgroups=0)
    row = act(explorer, "type_rule", text="x0 >= 0.5 and x1 <= 0.5").summary().iloc[0]
    page = browser(explorer)
    assert page["survival"]["titles"][0].endswith(figure(row, "hazard_ratio").split()[0])
    (_, middle), (later, _) = page.backdrop("survival")["panels"]
    for (members, _), (rest, _) in (page.lines("survival", each) for each in (SOLID, DASHED)):
        assert members.max() <= middle + 1e-6 < later - 1e-6 <= rest.min()
    assert cards(explorer)[0]["remarks"][0] == "less benefit"
    ratios, *_, modifiers = tab(explorer, "effects")["tables"]
    assert dict(ratios["rows"])["As searched, ordinary interval"] == figure(row, "interaction")
    assert {name for name, *_ in modifiers["rows"][:2]} == {"x0", "x1"}


def test_a_trial_in_which_all_respond_alike_says_so(open_explorer):
    frame, options = with_design("trial")
    explorer = open_explorer(frame.head(300), **options)
    explorer.wait().permutation_test(30, random_state=0)
    act(explorer, "pick", number=1)
    assert "respond differently" in session_of(explorer).view.finding.props["caveat"]


def test_a_later_row_has_its_ratio_given_the_earlier(open_explorer):
    explorer = open_explorer(n_subgroups=2)
    row, card = explorer.wait().summary().iloc[1], cards(explorer)[1]
    assert figure_on(card) == figure(row, "given_hazard_ratio")
    assert "standardised for Subgroup 1" in browser(explorer)["finding"]["sentence"]
    ratios = dict(tab(explorer, "effects")["tables"][0]["rows"])
    assert ratios["Unadjusted, as searched"] == figure(row, "hazard_ratio")

    assert (
        browser(explorer).backdrop("scatter")["earlier"],
        browser(explorer)["survival"]["others"],
    ) == ([], [])
    act(explorer, "seek", position=0.3)
    (earlier,) = browser(explorer).backdrop("scatter")["earlier"]
    tinted = np.array(earlier["members"]) > 0
    assert (tinted == explorer.model.subgroups_[0].members[np.argsort(cohort()["time"])]).all()
    assert [end["mark"] for end in browser(explorer)["survival"]["others"]] == ["1"]


@pytest.mark.parametrize(("feature", "known"), [("age", "age"), ("site", "site == c")])
def test_what_is_known_already_is_searched_beyond_until_lifted(open_explorer, feature, known):
    frame = cohort()
    risk = (
        np.exp((frame["age"] - 60) / 8)
        if feature == "age"
        else np.where(frame["site"] == "c", 20, 1)
    )
    times = np.random.default_rng(0).exponential(1 / (risk * np.where(frame["marker"] > 0.6, 3, 1)))
    explorer = open_explorer(frame.assign(time=times), n_subgroups=0)
    act(explorer, "type_rule", text="age >= 60 and site == c")
    act(explorer, "select", number=1, on=False)
    found = act(explorer, "search_beyond", feature=feature).subgroups_[1]
    assert found.rule.features == ("marker",)
    assert list(map(str, found.request.beyond + found.request.away_from)) == [known]
    assert limits(explorer) == [f"beyond {known.replace(' ==', ':')}"]

    act(explorer, "forget", known=known)
    act(explorer, "delete", number=2)
    assert limits(explorer) == []
    assert feature in act(explorer, "find").subgroups_[1].rule.features


def test_one_click_searches_without_a_feature(explorer):
    _, second = act(explorer, "search_without", feature="marker").subgroups_
    assert (second.request.exclude, second.away_from) == (("marker",), ())
    assert limits(explorer) == ["without marker"]


def test_a_download_goes_to_the_browser(open_explorer, monkeypatch):
    frame, sent = datasets.load("gbsg2"), []
    explorer = open_explorer(frame, n_subgroups=0)
    monkeypatch.setattr(session_of(explorer).view.screen, "send", lambda *file: sent.append(file))
    act(explorer, "type_rule", text="age <= 35")
    act(explorer, "download", kind="members")
    ((file, [content]),) = sent
    assert file == {"name": "subgroup-1-members.csv", "type": "text/csv"}
    assert len(pd.read_csv(io.BytesIO(content))) == (frame["age"] <= 35).sum()
