"""Keep in notebook, the explorer's own panel, and filling the window."""

import json

import nbformat
import pytest
from nbclient import NotebookClient
from playwright.sync_api import expect

from tests.browser.explorer_page import OPEN, SET_UP, ExplorerPage


@pytest.fixture(scope="module")
def notebook(open_shared_notebook):
    return open_shared_notebook(SET_UP, OPEN, sidebar=True)


@pytest.fixture(scope="module")
def explorer(notebook):
    return ExplorerPage(notebook).finish_round(1)


def keep_button(root):
    return root.locator("button", has_text="Keep in notebook")


def expect_unkept(root, count):
    expect(root.locator(".sv-not-in-notebook")).to_have_count(count)


def add_rule(explorer, rule):
    n_cards = explorer.cards.count()
    explorer.pick(1)
    explorer.type_rule(rule)
    expect(explorer.cards).to_have_count(n_cards + 1)
    expect_unkept(explorer.root, 1)


def keep(explorer, message):
    keep_button(explorer.root).click()
    expect(explorer.root.locator(".sv-kept")).to_contain_text(message)
    expect_unkept(explorer.root, 0)
    return explorer.notebook.sources()


def edit_last_cell(notebook, change):
    notebook.page.evaluate(
        f"""() => {{
            const shared = window.jupyterapp.shell.currentWidget.model.sharedModel;
            const last = shared.cells.length - 1;
            {change};
        }}"""
    )


def test_one_cell_is_updated_until_the_user_edits_it(notebook, explorer):
    own = notebook.sources()
    expect_unkept(explorer.root, 0)
    add_rule(explorer, "site == c")
    *before, first = keep(explorer, "A new cell below")
    assert (before, "site == c" in first) == (own, True)

    add_rule(explorer, "site == b")
    *before, second = keep(explorer, "The cell now holds")
    assert (before, "site == b" in second) == (own, True)

    edit_last_cell(notebook, "shared.cells[last].source += '  # mine'")
    add_rule(explorer, "site == a")
    *before, third = keep(explorer, "You edited the earlier cell")
    assert (before, "site == a" in third) == ([*own, f"{second}  # mine"], True)

    edit_last_cell(notebook, "shared.deleteCell(last)")
    expect_unkept(explorer.root, 1)


def test_the_panel_takes_the_explorer_as_it_is_and_gives_it_back(notebook, explorer):
    page, n_cards = notebook.page, explorer.cards.count()
    explorer.click("Show in a panel of its own")
    panel = page.locator(".sv-own-panel")
    expect(panel.locator(".sv-card[data-number]")).to_have_count(n_cards)
    expect(explorer.root).to_have_count(0)
    expect(notebook.output(1).locator(".sv-still")).to_be_hidden()
    assert panel.bounding_box()["width"] > 660
    notebook.resize(2000, 1300)
    room, screen = panel.bounding_box(), panel.locator(".sv-screen")
    page.wait_for_function("el => el.offsetHeight > 1150", arg=screen.element_handle())
    assert screen.bounding_box()["height"] < room["height"] + 1
    keep_button(panel).click()
    expect(panel.locator(".sv-kept")).to_be_visible()
    expect_unkept(panel, 0)

    page.get_by_role("button", name="Bring it back").click()
    expect(panel).to_have_count(0)
    expect(explorer.cards).to_have_count(n_cards)
    notebook.resize(1280)


def test_it_fills_the_window_until_escape(notebook, explorer):
    inline = explorer.root.bounding_box()["width"]
    curves = explorer.survival.bounding_box()
    explorer.click("Fill the window")
    assert explorer.root.bounding_box() == {"x": 0, "y": 0, "width": 1280, "height": 800}
    larger = explorer.survival.bounding_box()
    assert min(larger[side] / curves[side] for side in ("width", "height")) > 1.15
    explorer.click("Export")
    notebook.page.keyboard.press("Escape")
    assert explorer.root.bounding_box()["width"] == 1280
    notebook.page.keyboard.press("Escape")
    expect(explorer.button("Fill the window")).to_have_attribute("aria-pressed", "false")
    assert explorer.root.bounding_box()["width"] == inline


def test_presentation_mode_enlarges_the_words(notebook, explorer):
    number = explorer.root.locator(".sv-sentence b").first
    height = number.bounding_box()["height"]
    notebook.command("application:toggle-presentation-mode")
    assert number.bounding_box()["height"] > 1.15 * height
    notebook.command("application:toggle-presentation-mode")


def test_running_the_cell_again_closes_the_panel(notebook, explorer):
    explorer.click("Show in a panel of its own")
    expect(notebook.page.locator(".sv-own-panel")).to_be_visible()
    notebook.page.locator(".jp-CodeCell .cm-content").nth(1).click()
    notebook.run_cell(1)
    expect(notebook.page.locator(".sv-own-panel")).to_have_count(0)
    explorer.finish_round(1)


def test_without_the_extension_the_code_is_copied_and_gives_nbconvert_the_same(
    open_notebook, server
):
    config = server.folder / "config" / "labconfig" / "page_config.json"
    config.parent.mkdir(exist_ok=True)
    config.write_text(json.dumps({"disabledExtensions": {"sysurv-widget": True}}))
    try:
        notebook = open_notebook(SET_UP, f"params['checks'] = True; {OPEN}")
    finally:
        config.unlink()
    explorer = ExplorerPage(notebook).finish_round(1)
    expect(explorer.button("Show in a panel of its own")).to_have_count(0)
    add_rule(explorer, "site == c")
    assert len(keep(explorer, "The code is copied")) == 2
    code = notebook.page.evaluate("navigator.clipboard.readText()")
    notebook.wait_until("not explorer._session.state.findings.unchecked()", pause=2)
    live = notebook.output(1).locator(".sv-still table")
    expect(live).to_contain_text("chance")

    cells = [nbformat.v4.new_code_cell(source) for source in (SET_UP, code)]
    unattended = nbformat.v4.new_notebook(cells=cells)
    NotebookClient(unattended, store_widget_state=False).execute()
    page = notebook.page.context.browser.new_page()
    page.set_content(unattended.cells[1].outputs[-1].data["text/html"])
    expect(live).to_have_text(page.locator("table").text_content())
    page.close()
