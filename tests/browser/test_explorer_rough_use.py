"""Haste, interruptions, odd names and small windows."""

from functools import partial

import pytest
from playwright.sync_api import expect

from sysurv_widget.widget.checker import QUIET_SECONDS
from tests.browser.explorer_page import OPEN, SET_UP, ExplorerPage, reopen

MARKUP = "<img src=x onerror=window.injected=1> $x$ &amp;"

UNNAMED_CONTROLS = """root => [...root.querySelectorAll(
    'button, input, select, summary, [role=slider], [role=img], progress')]
    .filter(control => control.checkVisibility({visibilityProperty: true}))
    .filter(control => !(control.ariaLabel || control.innerText || control.labels?.[0]?.innerText))
    .map(control => control.outerHTML)"""
STICKING_OUT = """root => [...root.querySelectorAll(
    '.sv-part > *, .sv-toolbar > *, .sv-heading > *, .sv-card > *, .sv-figure')]
    .filter(part => part.checkVisibility())
    .filter(part => part.getBoundingClientRect().right > root.getBoundingClientRect().right + 1)
    .map(part => part.className)"""
TABLE_UNDER_ITS_GRID_LINES = """root => {
    const middles = parts => [...parts].map(part => part.getBoundingClientRect())
        .map(box => box.x + box.width / 2);
    const lines = middles(root.querySelector('.sv-figure .axis').querySelectorAll('.tick line'));
    const times = middles(root.querySelectorAll('.sv-risk-times .sv-risk-cells span'));
    return times.length > 2 && times.every((x, tick) => Math.abs(x - lines[tick]) < 2);
}"""


@pytest.fixture(scope="module")
def notebook(open_shared_notebook):
    second = "other = explore(cohort(300), **OUTCOME, **QUICK, blocking=True); other"
    notebook = open_shared_notebook(SET_UP, OPEN, second, "explorer.wait()", run=False)
    notebook.run_cell(0)
    return notebook


def test_rapid_clicks_during_training_leave_screen_and_model_agreeing(notebook):
    screen = reopen(notebook)
    names = ["Find next subgroup", "Pause", "Step forward", "Play", "Find a subgroup", "Stop"]
    names += ["Find next subgroup", "Skip to the end", "Undo", "Redo", "site: a", "Step back"]
    expect(screen.status).to_contain_text("member")
    clicked, notices = screen.root.evaluate(
        """async (root, names) => {
            const [clicked, notices] = [new Set(), new Set()];
            for (let click = 0; click < 150; click++) {
                const name = names[(click * 7) % names.length];
                const named = button => (button.ariaLabel ?? button.innerText) === name;
                const button = [...root.querySelectorAll("button")].find(named);
                if (button) clicked.add(name);
                button?.click();
                await new Promise(done => setTimeout(done, 15));
                notices.add(root.querySelector(".sv-error")?.innerText ?? "");
            }
            return [[...clicked], [...notices]];
        }""",
        names,
    )
    assert set(clicked) >= {"Stop", "Step forward", "Skip to the end", "Undo", "Redo", "site: a"}
    assert [text for text in notices if "Error" in text] == []
    screen.open_tab("Data")
    notebook.wait_until("explorer._session.state.viewing.tab == 'data'")
    notebook.execute("explorer.wait()")
    screen.shows_the_model()
    assert "Error" not in str(notebook.value("explorer._session.state.notice"))
    notebook.execute("exec(explorer.model.to_code())")
    assert notebook.value("rules(model)") == screen.groups("str(g.rule)")
    notebook.wait_until("not our_threads()", pause=3 * QUIET_SECONDS)


def test_markup_in_names_and_labels_stays_text(notebook):
    data = f"cohort().replace({{'c': {MARKUP!r}}}).rename(columns={{'age': {MARKUP!r}}})"
    screen = reopen(notebook, data, n_subgroups=2).finish_round(2)
    screen.pick(1)
    screen.click("Rename Subgroup 1")
    screen.page.keyboard.type(f"{MARKUP}\n")
    expect(screen.card(1).locator(".sv-card-name")).to_have_text(MARKUP)
    screen.click(f"Ban {MARKUP} from the next rounds")
    openers = {name: partial(screen.open_tab, name) for name in ("Effects", "Members")}
    openers = {
        "Steps": partial(screen.click, "List the steps"),
        **openers,
        "Code": screen.open_code,
    }
    for name, open_it in openers.items():
        open_it()
        expect(screen.root.get_by_role("tabpanel", name=name)).to_contain_text(MARKUP)
        assert screen.root.evaluate(UNNAMED_CONTROLS) == []
    screen.shows_the_model()
    expect(screen.root.locator("img, mjx-container")).to_have_count(0)
    assert screen.page.evaluate("window.injected") is None


def test_it_reflows_with_the_table_aligned_under_the_curves(notebook):
    screen = reopen(notebook).finish_round(1)
    for width in (800, 560, 1280):
        notebook.resize(width)
        screen.survival.scroll_into_view_if_needed()
        screen.page.wait_for_function(TABLE_UNDER_ITS_GRID_LINES, arg=screen.root.element_handle())
        assert screen.root.evaluate(STICKING_OUT) == []


def test_two_explorers_keep_apart_and_the_blocking_one_plays_too(notebook):
    first = reopen(notebook).finish_round(1)
    notebook.run_cell(2)
    second = ExplorerPage(notebook, cell=2, variable="other")
    second.root.get_by_label("Speed").select_option("2")
    second.click("Find next subgroup")
    expect(second.cards).to_have_count(2)
    first.click("Delete Subgroup 1")
    expect(first.cards).to_have_count(0)
    assert (first.groups("g.number"), second.groups("g.number")) == ([], [1, 2])

    notebook.execute("other.close()")
    expect(second.root).to_have_count(0)
    first.click("Undo")
    expect(first.cards).to_have_count(1)
    expect(first.root.locator(".sv-screen")).to_have_css("display", "grid")


def test_a_kernel_interrupt_loses_nothing(notebook):
    screen = reopen(notebook).finish_round(1)
    notebook.execute("held = HeldRound(explorer.model)")
    screen.click("Find next subgroup")
    expect(screen.root.locator(".sv-unkept")).to_contain_text("Estimating")
    notebook.execute("real = explorer.wait\nexplorer.wait = lambda: print('waiting') or real()")
    notebook.run_cell(3, wait=False)
    expect(notebook.output(3)).to_contain_text("waiting")
    notebook.interrupt()
    expect(notebook.output(3)).to_contain_text("KeyboardInterrupt")
    notebook.execute("held.released.set()")
    screen.finish_round(2).shows_the_model()


def test_a_page_reload_in_the_middle_of_a_round(notebook):
    # JupyterLab logs an error for each saved output whose widget has been closed.
    notebook.command("notebook:clear-all-cell-outputs")
    screen = reopen(notebook).finish_round(1)
    screen.root.get_by_label("Speed").select_option("0.25")
    # On a slow machine the round would be shown live, and leave nothing to replay.
    notebook.execute("sys.modules['sysurv_widget.search.rounds']._LIVE_AFTER_SECONDS = 1e9")
    screen.click("Find next subgroup")
    expect(screen.status).to_contain_text("Epoch")
    notebook.reload()
    expect(screen.card(1)).to_be_visible()
    screen.root.get_by_label("Speed").select_option("4")
    expect(screen.cards).to_have_count(2)
    screen.shows_the_model()
    expect(screen.rule).to_have_value(screen.groups("str(g.rule)")[1])
    screen.page.wait_for_function(TABLE_UNDER_ITS_GRID_LINES, arg=screen.root.element_handle())
    screen.click("Delete Subgroup 2")
    notebook.wait_until("len(explorer.model.subgroups_) == 1")
