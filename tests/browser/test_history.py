"""An edit's verdict, undo from the keyboard, the keyboard's place, and a reopened page."""

import re

from playwright.sync_api import expect

from tests.browser.explorer_page import OPEN, SET_UP, ExplorerPage

VERDICT = re.compile("be chance")


def test_keys_undo_and_no_step_is_lost_from_sight(open_notebook):
    notebook = open_notebook(SET_UP, OPEN)
    screen, keyboard = ExplorerPage(notebook).finish_round(1), notebook.page.keyboard
    screen.type_rule("stage >= 3 and age >= 50")
    expect(screen.cards).to_have_count(2)
    typed = screen.rule.input_value()
    screen.bars.get_by_role("slider", name="age").first.press("ArrowRight")
    notebook.wait_until(f"rules(explorer.model)[1] != {typed!r}")
    keyboard.press("Control+z")
    expect(screen.rule).to_have_value(typed)
    keyboard.press("Control+Shift+z")
    expect(screen.rule).not_to_have_value(typed)

    # A round that starts from a menu is the one on show, and Stop leaves the focus in the list.
    notebook.execute("held = HeldRound(explorer.model)")
    screen.click("without")
    screen.click("Search without age")
    notebook.wait_until("held.started.is_set()")
    assert notebook.value("explorer._session.state.following")
    screen.button("Stop").press("Enter")
    expect(screen.button("Stop")).to_have_count(0)
    expect(screen.root.get_by_role("list", name="Subgroups")).to_be_focused()

    expect(screen.root).not_to_contain_text("opened again")
    notebook.reload()
    expect(screen.root).to_contain_text("opened again")


def test_a_bound_dragged_on_a_second_subgroup_gets_an_adjusted_figure_and_a_verdict(open_notebook):
    start = "explorer = explore(datasets.load('gbsg2'), **OUTCOME, n_subgroups=2); explorer"
    notebook = open_notebook(SET_UP, start, sidebar=True)
    screen = ExplorerPage(notebook).finish_round(2)
    expect(screen.card(2).locator(".sv-verdict")).to_have_text(VERDICT, timeout=200_000)
    screen.drag(screen.bars.get_by_label("Positive nodes, upper bound"), to=0.45)
    row = screen.card(3)
    expect(row.locator(".sv-verdict")).to_have_text(VERDICT)
    expect(row.locator(".sv-remarks")).to_contain_text(
        re.compile(r"adjusted for 1\s+· edited from 2\s+· corrected ratio")
    )
    notebook.execute("from sysurv_widget.inference.wording import ratio_text")
    notebook.execute("row = explorer.model.evidence(n_resamples=2).loc[3]")
    figure = notebook.value("ratio_text(tuple(row[['estimate', 'lower', 'upper']]))")
    expect(row.locator(".sv-ratio")).to_have_text(figure)
    expect(row.locator(".sv-verdict")).to_have_text(notebook.value("row['verdict']"))
