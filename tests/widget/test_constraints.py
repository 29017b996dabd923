"""The constraints beside each feature, and the offer of rounder thresholds."""

from sysurv_widget import datasets
from sysurv_widget.rules.rule import condition_on
from sysurv_widget.widget.explorer import session_of
from tests.widget.explorers import act, browser, cards, limits, notice, press, rules


def shown(explorer, feature):
    rows = browser(explorer)["bars"]["constraints"]["rows"]
    return next(
        (each["required"], each["sign"], each["step"])
        for each in rows
        if each["feature"] == feature
    )


def test_constraints_are_set_searched_with_lifted_and_undone(open_explorer):
    explorer = open_explorer(datasets.load("gbsg2"))
    explorer.wait()
    act(explorer, "toggle_ban", feature="age")
    act(explorer, "require_feature", feature="age", on=True)
    act(explorer, "set_monotonic", feature="age", sign=-1)
    act(explorer, "set_step", feature="age", step="5")
    assert shown(explorer, "age") == (True, -1, "5")
    assert limits(explorer) == [
        "with Age (years)",
        "with higher Age (years) better",
        "Age (years) by 5s",
    ]

    model = act(explorer, "find")
    group = model.subgroups_[-1]
    age = condition_on(group.rule, "age")
    assert (age.upper if group.direction == "worse" else age.lower) % 5 == 0
    assert "round_to={'age': 5}" in model.to_code()

    press(explorer, "Age (years) by", session_of(explorer).view.cards.props["limits"])
    assert shown(explorer, "age") == (True, -1, "")
    act(explorer, "undo")
    assert shown(explorer, "age") == (True, -1, "5")


def test_an_impossible_one_is_refused_at_once_and_the_models_own_can_be_lifted(open_explorer):
    explorer = open_explorer(datasets.load("gbsg2"), require="tsize")
    explorer.wait()
    act(explorer, "set_step", feature="age", step="500")
    assert "Choose a smaller step" in notice(explorer)
    assert (shown(explorer, "age"), limits(explorer)) == ((False, 0, ""), ["with Tumour size (mm)"])
    act(explorer, "require_feature", feature="tsize", on=False)
    assert not act(explorer, "find").subgroups_[-1].request.constraints


def test_rounder_thresholds_are_offered_with_their_cost(open_explorer):
    frame = datasets.load("gbsg2")
    explorer = open_explorer(frame)
    explorer.wait()
    act(explorer, "type_rule", text="age >= 49.3 and tsize <= 31")
    act(explorer, "preview_rounder")
    old, new = (frame.eval(f"age >= {a} and tsize <= {b}") for a, b in ((49.3, 31), (50, 30)))
    assert f"lets in 0 subjects and shuts out {(old & ~new).sum()}. The ratio" in notice(explorer)
    model = press(explorer, "Keep", cards(explorer)[-1]["actions"])
    assert rules(model)[-1] == "age >= 50 and tsize <= 30"
    act(explorer, "preview_rounder")
    assert "too many of the members" in notice(explorer)
