"""The row and the tabs describe one rule in one comparison, and label each figure."""

from sysurv_widget import datasets
from sysurv_widget.inference.background import run_checks
from sysurv_widget.widget.explorer import session_of
from tests.widget.explorers import act, cards, cohort, notice, tab
from tests.widget.test_designs import figure_on, with_design


def effects(explorer):
    ratios, sides, *_ = tab(explorer, "effects")["tables"]
    return dict(ratios["rows"]), {name: values for name, *values in sides["rows"]}


def test_a_footnote_has_the_present_name_of_the_row_that_it_builds_on(explorer):
    act(explorer, "find")
    assert "Subgroup 1" in tab(explorer, "effects")["footnotes"][0]
    act(explorer, "rename", number=1, name="Frail")
    act(explorer, "pick", number=2)
    assert "Frail" in tab(explorer, "effects")["footnotes"][0]
    act(explorer, "delete", number=1)
    assert "Frail" not in tab(explorer, "effects")["footnotes"][0]


def test_the_tabs_describe_the_rule_in_preview(open_explorer):
    explorer = open_explorer(datasets.load("gbsg2"))
    (own,) = explorer.wait().subgroups_
    act(explorer, "seek_sizes")
    state = session_of(explorer).state
    act(explorer, "preview_size", step=len(state.findings.sizes(own)))
    other = state.preview.group
    (row,) = cards(explorer)
    assert (row["rule"], row["remarks"][0]) == (str(other.rule), "preview of a broader rule for 1")
    assert figure_on(row) in effects(explorer)[0].values()
    assert effects(explorer)[1]["Subjects"][0] == str(other.size) != str(own.size)
    assert tab(explorer, "members")["tables"][1]["caption"].startswith(f"{other.size} members")
    assert tab(explorer, "path")["tables"][1]["rows"][-1][2] == str(other.size)


def test_the_rows_figure_stands_in_the_effects_tab_under_a_label_of_its_own(open_explorer):
    frame, options = with_design("trial")
    explorer = open_explorer(frame, **options)
    explorer.wait()
    for _ in run_checks(session_of(explorer).state.study):
        act(explorer, "pick", number=1)
        assert figure_on(cards(explorer)[0]) in effects(explorer)[0].values()


def test_a_median_is_called_unadjusted_beside_adjusted_curves(explorer):
    assert "Median" in effects(explorer)[1]
    act(explorer, "find")
    assert "Median, unadjusted" in effects(explorer)[1]


def test_no_ratio_is_listed_twice(open_explorer):
    frame, options = with_design("competing")
    explorer = open_explorer(frame, **options)
    explorer.wait().evidence(19, 2)
    figures = list(effects(explorer)[0].values())
    assert len(set(figures)) == len(figures)


def test_a_held_out_figure_stands_beside_the_held_out_count(open_explorer):
    explorer = open_explorer(holdout=0.3)
    (group,) = explorer.wait().subgroups_
    act(explorer, "reveal")
    assert cards(explorer)[0]["size"] == str(group.members.sum() - group.size)


def checked(explorer):
    list(run_checks(session_of(explorer).state.study, quick=True))
    session_of(explorer)._after_cell(None)
    explorer.wait()
    return cards(explorer)


def test_an_edit_has_its_comparisons_figure_and_verdict_at_once(explorer):
    act(explorer, "find")
    checked(explorer)
    for text in ("site == c and age >= 35", "site == c and age >= 40"):
        *_, edit = act(explorer, "edit_rule", text=text).subgroups_
        row = cards(explorer)[-1]
        assert (row["comparison"], row["ratio"]["basis"]) == ("adjusted for 1", "corrected")
        assert (row["verdict"]["tone"], row["planned"], edit.parent) == ("good", None, 2)
        act(explorer, "delete", number=2)  # A further edit needs no parent for its comparison.
        act(explorer, "pick", number=3)


def test_a_typed_rule_is_not_planned_until_it_is_marked_so(explorer):
    *_, typed = act(explorer, "type_rule", text="site == c").subgroups_
    assert (typed.planned, checked(explorer)[1]["ratio"]["basis"]) == (False, "corrected")
    *_, planned = act(explorer, "mark_planned", number=2, on=True).subgroups_
    assert (planned.planned, cards(explorer)[1]["verdict"]["short"]) == (True, "clear, if planned")
    *_, kept, edit = act(explorer, "edit_rule", text="site in {a, c}").subgroups_
    assert (kept, edit.planned) == (planned, False)


def test_a_rule_that_a_search_proposed_cannot_be_marked_as_planned(explorer):
    (found,) = explorer.model.subgroups_
    act(explorer, "delete", number=1)
    act(explorer, "type_rule", text=str(found.rule))
    (typed,) = act(explorer, "mark_planned", number=2, on=True).subgroups_
    assert not typed.planned
    assert "cannot be planned" in notice(explorer)


def test_a_failure_in_an_outside_cohort_reaches_the_row(explorer):
    assert checked(explorer)[0]["verdict"]["tone"] == "good"
    other = cohort(500)
    explorer.model.evaluate(
        other.assign(time=other["time"].to_numpy()[::-1]).rename(index=str.upper)
    )
    session_of(explorer)._after_cell(None)
    explorer.wait()
    assert cards(explorer)[0]["verdict"]["short"] == "reversed outside"
    assert "do not confirm" in session_of(explorer).view.finding.props["caveat"]


def test_dragging_a_previewed_rule_edits_that_rule(open_explorer):
    explorer = open_explorer(datasets.load("gbsg2"))
    (own,) = explorer.wait().subgroups_
    act(explorer, "seek_sizes")
    state = session_of(explorer).state
    act(explorer, "preview_size", step=len(state.findings.sizes(own)))
    other = state.preview.group.rule
    *_, edit = act(explorer, "nudge_bound", feature="age", side="upper", steps=-3).subgroups_
    assert set(edit.rule) > set(other)
