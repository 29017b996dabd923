"""The sheet that shows the ticked subgroups together."""

import pytest

from sysurv_widget import explore
from sysurv_widget.estimator import study_of
from sysurv_widget.risk.score import forest_c_index
from sysurv_widget.widget.explorer import session_of
from tests.risk.cohorts import cohort, typed_model
from tests.widget.explorers import act


@pytest.fixture
def opened():
    explorers = []

    def open_sheet(model):
        explorers.append(explore(model, blocking=True))
        act(explorers[-1], "show_risk_groups")
        return explorers[-1]

    yield open_sheet
    for explorer in explorers:
        explorer.close()


def sheet(explorer):
    return session_of(explorer).view.drawer.backdrop


def column(rows, key):
    return [row[key] for row in rows]


def test_it_shows_the_models_figures_and_is_no_tab(opened):
    explorer = opened(typed_model())
    shown, twin = sheet(explorer), typed_model()
    groups, c_index = twin.risk_groups(), twin.score(cohort())
    assert list(map(int, column(shown["points"], "points"))) == groups.points.tolist()
    assert column(shown["groups"], "points") == groups.table.points.tolist()
    assert shown["points"][-1]["cIndex"] == f"{c_index:.3f}"
    assert shown["forest"]["cIndex"] == f"{forest_c_index(study_of(twin)):.3f}"
    for line, survival in zip(shown["plot"]["lines"], groups.table.survival, strict=True):
        assert dict(line)[shown["plot"]["horizon"]] == pytest.approx(survival, abs=1e-4)
    assert len(session_of(explorer).view.tabs.props["tabs"]) == 5


def test_it_follows_ticks_undo_and_the_number_of_groups_and_exports_follow_it(opened):
    explorer = opened(typed_model())
    first = sheet(explorer)
    act(explorer, "select", number=1, on=False)
    shown = sheet(explorer)
    assert column(shown["points"], "mark") == ["2", "3"]
    c_index, forest = float(shown["points"][-1]["cIndex"]), float(shown["forest"]["cIndex"])
    share = int(shown["headline"].split("capture ")[1].split("%")[0])
    assert share == pytest.approx(100 * (c_index - 0.5) / (forest - 0.5), abs=1.5)
    assert "groups=[group_2, group_3]" in explorer.model.to_code()
    act(explorer, "undo")
    assert sheet(explorer) == first
    act(explorer, "show_risk_groups", n_groups=2)
    assert len(sheet(explorer)["groups"]) == 2
    assert "n_groups=2" in explorer.model.to_code()
    act(explorer, "find")
    assert len(sheet(explorer)["points"]) == len(explorer.model.subgroups_) == 4
    for number in (1, 2, 3, 4):
        act(explorer, "select", number=number, on=False)
    assert "Tick one or more" in sheet(explorer)["remarks"][0]["text"]


def test_it_validates_and_offers_the_holdout_only_once_that_is_revealed(opened):
    explorer = opened(typed_model(holdout=0.3))
    assert column(sheet(explorer)["actions"], "label") == ["Cross-validate"]
    act(explorer, "cross_validate_risk")
    act(explorer, "reveal")
    act(explorer, "show_risk_groups")
    assert column(sheet(explorer)["actions"], "intent") == ["hold_out_risk"]
    act(explorer, "hold_out_risk")
    groups = explorer.model.risk_groups()
    expected = [f"{groups.evaluate(**way).c_index:.3f}" for way in ({"cv": 5}, {"holdout": True})]
    assert [each["figure"][:5] for each in sheet(explorer)["validations"]] == expected
    act(explorer, "select", number=3, on=False)
    assert sheet(explorer)["validations"] == []


def test_a_trial_is_refused_in_words(opened):
    frame = cohort(300).assign(arm=["control", "treated"] * 150)
    shown = sheet(opened(typed_model(frame, treatment="arm")))
    assert "who benefits" in shown["remarks"][0]["text"]
