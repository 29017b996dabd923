"""The whole loop is in view at once, in a window of 1280 x 800 with the file browser open."""

import pytest
from playwright.sync_api import expect

from sysurv_widget.widget.tabs.drawer import TABS
from tests.browser.explorer_page import OPEN, SET_UP, reopen

LOOP = [
    ".sv-toolbar",
    ".sv-box",
    ".sv-curves-figure svg.svg-figure",
    ".sv-risk",
    ".sv-used",
    ".sv-loss-figure svg.svg-figure",
]
RED = """(part, property) => {
    const pen = new OffscreenCanvas(1, 1).getContext("2d");
    pen.fillStyle = getComputedStyle(part)[property];
    pen.fillRect(0, 0, 1, 1);
    return pen.getImageData(0, 0, 1, 1).data[0];
}"""


@pytest.fixture(scope="module")
def screen(open_shared_notebook):
    notebook = open_shared_notebook(SET_UP, OPEN, run=False, sidebar=True)
    notebook.run_cell(0)
    screen = reopen(notebook, 'datasets.load("gbsg2")').finish_round(1)
    notebook.execute("""
        for rule in ("age <= 31", "progrec >= 100 and horTh == yes", "tsize >= 40"):
            explorer.model.add(rule)
    """)
    expect(screen.cards).to_have_count(4)
    screen.card(1).locator(".sv-card-rule").click()
    return screen


def size(screen):
    box = screen.root.bounding_box()
    return box["width"], box["height"]


@pytest.mark.parametrize("theme", ["dark", "light"])
def test_four_subgroups_and_every_panel_fit_in_850_by_680(screen, theme):
    screen.notebook.set_theme(theme)
    screen.root.evaluate("root => root.scrollIntoView()")
    width, height = size(screen)
    assert width <= 850
    assert height <= 680
    for part in [*screen.cards.all(), *(screen.root.locator(name).first for name in LOOP)]:
        expect(part).to_be_in_viewport(ratio=0.97)
    plot = screen.root.locator(".sv-part-survival .sv-over-figure").bounding_box()
    assert plot["height"] > 0.6 * screen.survival.bounding_box()["height"]

    texts = screen.card(1).locator(".sv-card-rule"), screen.status, screen.rule
    tick = screen.survival.locator(".tick text", has_text="100%")
    reds = [text.evaluate(RED, "color") for text in texts] + [tick.evaluate(RED, "fill")]
    assert [red > 128 for red in reds] == [theme == "dark"] * 4


def test_nothing_makes_it_grow(screen):
    before = size(screen)

    def holds_still():
        assert size(screen) == before
        assert screen.root.evaluate("root => root.scrollHeight <= root.clientHeight")

    for tab in reversed(TABS.values()):
        screen.open_tab(tab.label)
        holds_still()
    for name in ("Settings", "Export", "At risk", "At risk", "Ban age from the next rounds"):
        screen.click(name)
        holds_still()
    screen.notebook.execute("for age in range(40, 46): explorer.model.add(f'age <= {age}')")
    screen.type_rule("age >= seventy")
    expect(screen.notice).to_be_visible()
    expect(screen.card(10)).to_be_in_viewport(ratio=0.97)
    holds_still()


def test_a_larger_window_goes_to_the_plots(screen):
    before = screen.survival.bounding_box()
    screen.notebook.resize(1800, 1050)
    expect(screen.root).not_to_have_css("height", "676px")
    after = screen.survival.bounding_box()
    assert after["width"] > 1.5 * before["width"]
    assert after["height"] > 1.3 * before["height"]
