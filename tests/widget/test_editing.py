import pytest

from sysurv_widget import Rule, Sysurv
from sysurv_widget.widget.explorer import session_of
from tests.widget.explorers import OUTCOME, QUICK, act, browser, cards, cohort, notice, rules, tab


@pytest.fixture
def blank(open_explorer):
    return open_explorer(n_subgroups=0)


def test_dragging_previews_and_releasing_makes_one_edited_card(explorer):
    (found,) = explorer.model.subgroups_
    drag = {"feature": "stage", "side": "lower"}
    act(explorer, "drag_bound", **drag, position=0.5, done=False)
    preview = browser(explorer)["cards"]["unkept"]
    assert explorer.model.subgroups_ == [found]
    assert preview["rule"] == f"{found.rule} and stage >= 3"

    edited = act(explorer, "drag_bound", **drag, position=0.5, done=True).subgroups_[1]
    assert explorer.model.subgroups_[0] is found
    assert (edited.edited, edited.parent, str(edited.rule)) == (True, 1, preview["rule"])
    assert (edited.members == (found.members & (cohort()["stage"] >= 3))).all()
    assert cards(explorer)[1]["ratio"]["interval"] == preview["ratio"]["interval"]
    assert "edited from 1" in cards(explorer)[1]["remarks"]


def test_further_edits_revise_the_card_until_something_builds_on_it(blank):
    act(blank, "type_rule", text="age >= 70")
    act(blank, "rename", number=1, name="Old")
    (revised,) = act(blank, "nudge_bound", feature="age", side="lower", steps=-1).subgroups_
    assert (revised.number, revised.name, str(revised.rule)) == (1, "Old", "age >= 69")
    assert act(blank, "find").subgroups_[1].away_from == (1,)
    act(blank, "pick", number=1)
    model = act(blank, "nudge_bound", feature="age", side="lower", steps=-1)
    assert rules(model)[::2] == ["age >= 69", "age >= 68"]


def test_a_fresh_typed_rule_does_not_replace_the_last(blank):
    act(blank, "type_rule", text="age >= 70")
    model = act(blank, "type_rule", text="site == a and age <= 50")
    assert [group.parent for group in model.subgroups_] == [None, None]


@pytest.mark.parametrize(
    ("start", "intent", "details", "expected"),
    [
        ("age >= 50", "toggle_level", {"feature": "site", "label": "b"}, "site in {a, c, d}"),
        ("site == a", "toggle_level", {"feature": "site", "label": "c"}, "site in {a, c}"),
        ("site in {a, b, c}", "toggle_level", {"feature": "site", "label": "d"}, "everyone"),
        ("bmi >= 25", "toggle_missing", {"feature": "bmi"}, "bmi >= 25 or missing"),
        ("age >= 50", "toggle_missing", {"feature": "bmi"}, "bmi is not missing"),
        ("bmi is not missing", "toggle_missing", {"feature": "bmi"}, "everyone"),
        ("site == a", "drop_condition", {"feature": "site"}, "everyone"),
        (
            "stage >= 3",
            "nudge_bound",
            {"feature": "stage", "side": "lower", "steps": -9},
            "everyone",
        ),
        (
            "stage >= 3",
            "nudge_bound",
            {"feature": "stage", "side": "upper", "steps": -9},
            "3 <= stage <= 3",
        ),
        (
            "stage == 3",
            "nudge_bound",
            {"feature": "stage", "side": "upper", "steps": 1},
            "stage >= 3",
        ),
        (
            "stage > 2",
            "nudge_bound",
            {"feature": "stage", "side": "lower", "steps": 1},
            "stage >= 4",
        ),
    ],
)
def test_each_edit_changes_its_own_condition(blank, start, intent, details, expected):
    act(blank, "type_rule", text=f"age >= 50 and {start}")
    (group,) = act(blank, intent, **details).subgroups_
    assert group.rule == Rule.parse("age >= 50") & Rule.parse(expected)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("age >=", "Cannot read the rule"),
        ("agee >= 50", "'age'"),
        ("site >= 3", "holds categories"),
        ("age >= 500", "selects nobody"),
        ("everyone", "selects everyone"),
        ("bmi is missing and bmi >= 3", "selects nobody"),
    ],
)
def test_a_useless_rule_gets_a_message_and_no_card(blank, text, message):
    act(blank, "type_rule", text="age >= 70")
    assert rules(act(blank, "type_rule", text=text)) == ["age >= 70"]
    assert message in notice(blank)
    act(blank, "discard_draft")
    assert (notice(blank), browser(blank)["bars"]["text"]) == (None, "age >= 70")


def test_undo_and_redo_walk_through_every_change(explorer):
    versions = [[], list(explorer.model.subgroups_)]
    for intent, details in [
        ("type_rule", {"text": "stage >= 3"}),
        ("rename", {"number": 1, "name": "Frail"}),
        ("nudge_bound", {"feature": "stage", "side": "upper", "steps": -1}),
        ("delete", {"number": 1}),
    ]:
        versions.append(list(act(explorer, intent, **details).subgroups_))
    for version in reversed(versions[:-1]):
        assert act(explorer, "undo").subgroups_ == version
        assert [card["name"] for card in cards(explorer)] == [group.name for group in version]
    assert session_of(explorer).view.toolbar.props["undo"] is None
    for version in versions[1:]:
        assert act(explorer, "redo").subgroups_ == version
    assert session_of(explorer).view.toolbar.props["redo"] is None


def test_a_taken_name_is_refused(explorer):
    act(explorer, "type_rule", text="stage >= 3")
    act(explorer, "rename", number=2, name="Subgroup 1")
    assert "Another subgroup" in notice(explorer)


def test_the_pruning_slider_equals_a_rerun_and_undoes_in_one_step(explorer):
    (found,) = explorer.model.subgroups_
    for threshold, done in [(0.8, False), (0.5, False), (0.2, True)]:
        act(explorer, "reprune", threshold=threshold, done=done)
    assert rules(explorer.model) == rules(Sysurv(1, prune=0.2, **QUICK).fit(cohort(), **OUTCOME))
    (pruned,) = explorer.model.subgroups_
    assert len(pruned.rule) < len(found.rule)

    history = session_of(explorer).state.playback.history
    back, step = next(each for each in enumerate(history[::-1]) if each[1].dropped)
    act(explorer, "step", steps=-back)
    rows = zip(
        browser(explorer).backdrop("bars")["features"],
        browser(explorer)["bars"]["rows"],
        strict=True,
    )
    struck = {feature["name"] for feature, row in rows if row and row["dropped"]}
    assert struck == set(Rule.parse(step.dropped).features)
    status = browser(explorer)["timeline"]["status"]
    assert Rule.parse(step.dropped).features[0] in status
    assert act(explorer, "undo").subgroups_ == [found]


def test_the_copied_code_reproduces_the_cards(explorer):
    act(explorer, "toggle_level", feature="site", label="a")
    act(explorer, "rename", number=2, name='The "odd" ones')
    act(explorer, "select", number=2, on=False)
    act(explorer, "toggle_ban", feature="bmi")
    act(explorer, "change_setting", name="direction", value="better")
    act(explorer, "find")
    act(explorer, "pick", number=1)
    act(explorer, "reprune", threshold=0.2, done=True)
    assert len(cards(explorer)) == 4
    scope = {"your_data": cohort()}
    exec(tab(explorer, "keep")["code"], scope)
    reproduced = [(group.name, str(group.rule)) for group in scope["model"].subgroups_]
    assert reproduced == [(card["name"], card["rule"]) for card in cards(explorer)]


@pytest.mark.parametrize("kind", ["save", "report", "export_members"])
def test_a_file_is_replaced_only_with_consent(explorer, tmp_path, kind):
    def row():
        return next(file for file in tab(explorer, "keep")["files"] if file["kind"] == kind)

    path = tmp_path / "precious"
    path.write_text("mine")
    act(explorer, "write_file", kind=kind, path=str(path))
    assert (path.read_text(), row()["clash"]) == ("mine", True)
    act(explorer, "write_file", kind=kind, path=str(path), replace=True)
    assert "Subgroup 1" in path.read_text(encoding="utf-8")
    assert row()["status"] == f"Wrote {path}"
    act(explorer, "write_file", kind=kind, path=str(tmp_path))
    assert "is a folder" in row()["status"]
    act(explorer, "write_file", kind=kind, path=str(path / "below a file"))
    assert row()["status"].startswith("Not written")


def test_moving_the_box_keeps_the_other_conditions(blank):
    act(blank, "type_rule", text="0.2 <= marker <= 0.4 and age >= 60 and site == a")
    (group,) = act(blank, "move_box", spans=[["marker", 0.5, 0.7]], done=True).subgroups_
    assert group.rule == Rule.parse("0.5 <= marker <= 0.7 and age >= 60 and site == a")


def test_brushing_makes_a_new_rule_that_owes_nothing_to_the_card(blank):
    act(blank, "type_rule", text="age >= 60")
    spans = [["marker", 0.5, 1], ["site", 0.3, 0.7]]
    assert len(act(blank, "brush_box", spans=spans, done=False).subgroups_) == 1
    assert browser(blank)["cards"]["unkept"]["number"] is None
    first, drawn = act(blank, "brush_box", spans=spans, done=True).subgroups_
    assert (str(first.rule), drawn.parent) == ("age >= 60", None)
    assert drawn.rule == Rule.parse("marker >= 0.5 and site in {b, c}")
