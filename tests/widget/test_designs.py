"""The screen under each study design, and the searches that a row or a condition starts."""

import io

import numpy as np
import pandas as pd
import pytest

from sysurv_widget import datasets, synthetic
from sysurv_widget.estimator import study_of
from sysurv_widget.results.wording import estimate_text, number_text
from sysurv_widget.validation.sources import curves
from sysurv_widget.widget.explorer import session_of
from sysurv_widget.widget.tabs.drawer import TABS
from tests.widget.explorers import act, cards, cohort, limits, notice, tab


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
        ("adjusted", "Survival", "adjusted_hazard_ratio"),
        ("entry", "Survival", "hazard_ratio"),
        ("competing", "Cumulative incidence", "hazard_ratio"),
        ("trial", "Survival", "hazard_ratio"),
    ],
)
def test_the_screen_has_the_models_own_curves_and_ratio(open_explorer, design, title, column):
    frame, options = with_design(design)
    explorer = open_explorer(frame, n_subgroups=0, **options)
    model, view = act(explorer, "type_rule", text="age >= 60"), session_of(explorer).view
    assert cards(explorer)[0]["ratio"]["value"] == number_text(model.summary()[column].iloc[0])
    assert view.survival.backdrop["title"] == title

    act(explorer, "zoom_out")
    table = curves(study_of(model), model.subgroups_[0])
    lines = table.groupby(["group", table["arm"].fillna("")], sort=False)
    drawn = [*view.survival.solid.y[-2:], *view.survival.dashed.y]
    assert sorted(y[-1] for y in drawn) == pytest.approx(sorted(lines["estimate"].last()), abs=1e-6)
    at_risk = [int(group["rows"][0][1][0]) for group in view.survival.props["groups"]]
    assert at_risk == lines["at_risk"].first().tolist()
    act(explorer, "dismiss")
    for name in TABS:
        tab(explorer, name)
        assert notice(explorer) is None


def test_a_trial_shows_the_treatments_ratio_against_the_overall_one(open_explorer):
    frame = synthetic.make_trial(2000, 4, random_state=0).frame
    explorer = open_explorer(frame, treatment="arm", control=0, n_subgroups=0)
    row = act(explorer, "type_rule", text="x0 >= 0.5 and x1 <= 0.5").summary().iloc[0]
    axis = session_of(explorer).view.cards.backdrop["axis"]
    (left, low), *_, (right, high) = axis["ticks"]
    overall = np.interp(
        np.log(row["overall_hazard_ratio"]), np.log([float(low), float(high)]), [left, right]
    )
    assert axis["overall"] == pytest.approx(overall, abs=0.001)
    assert cards(explorer)[0]["remarks"][0] == "less benefit"
    figures = dict(tab(explorer, "effects")["tables"][1]["rows"])
    ends = [row[f"interaction{end}"] for end in ("", "_lower", "_upper")]
    assert figures["Interaction"] == estimate_text(ends)
    modifiers = tab(explorer, "explain")["tables"][0]["rows"]
    assert {modifiers[0][0], modifiers[1][0]} == {"x0", "x1"}


def test_a_later_row_has_its_ratio_given_the_earlier(open_explorer):
    explorer = open_explorer(n_subgroups=2)
    row, card = explorer.wait().summary().iloc[1], cards(explorer)[1]
    assert card["ratio"]["value"] == number_text(row["given_hazard_ratio"])
    assert card["ratio"]["basis"] == "as searched, given 1"
    assert f"plain ratio {number_text(row['hazard_ratio'])}" in card["remarks"]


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


def test_a_doubtful_feature_is_flagged_on_its_row_and_one_click_searches_without(open_explorer):
    explorer = open_explorer(n_subgroups=0)
    study_of(explorer.model).info.doubts["marker"] = "'marker' may give the outcome away."
    act(explorer, "find")
    doubt = cards(explorer)[0]["doubt"]
    assert doubt == {"feature": "marker", "text": "'marker' may give the outcome away."}
    _, second = act(explorer, "search_without", number=1, feature="marker").subgroups_
    assert (second.request.exclude, second.away_from) == (("marker",), ())
    assert (cards(explorer)[1]["doubt"], limits(explorer)) == (None, ["without marker"])


def test_a_download_goes_to_the_browser(open_explorer, monkeypatch):
    frame, sent = datasets.load("gbsg2"), []
    explorer = open_explorer(frame, n_subgroups=0)
    monkeypatch.setattr(session_of(explorer).view.screen, "send", lambda *file: sent.append(file))
    act(explorer, "type_rule", text="age <= 35")
    act(explorer, "download", kind="members")
    ((file, [content]),) = sent
    assert file == {"name": "subgroup-1-members.csv", "type": "text/csv"}
    assert len(pd.read_csv(io.BytesIO(content))) == (frame["age"] <= 35).sum()
