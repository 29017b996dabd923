"""The whole loop is in view at once, in a window of 1280 x 800 with the file browser open."""

import pytest
from playwright.sync_api import expect

from sysurv_widget.widget.tabs.drawer import TABS
from tests.browser.explorer_page import OPEN, SET_UP, reopen

LOOP = [
    ".sv-toolbar",
    ".sv-sentence",
    ".sv-box",
    ".sv-curves-figure svg.svg-figure",
    ".sv-risk",
    ".sv-used",
    ".sv-loss-figure svg.svg-figure",
]
COLLIDING = """root => {
    const labels = [...root.querySelectorAll(`.sv-tick, .sv-value, .sv-share b, .sv-last,
        .sv-cards-head > [title]:not(.sv-forest), .sv-size, .sv-ratio > *, .sv-verdict`)]
        .filter(label => !label.closest(".sv-card:not(.sv-shown)"));
    const touch = (a, b) => Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1
        && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 1;
    return labels.filter(one => labels.some(other => other !== one
        && touch(one.getBoundingClientRect(), other.getBoundingClientRect())))
        .map(label => label.innerText);
}"""
CLIPPED = "box => box.scrollHeight > box.clientHeight + 2 || box.scrollWidth > box.clientWidth + 1"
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
    before, plots = size(screen), screen.survival.bounding_box()["height"]

    def holds_still():
        assert size(screen) == before
        assert screen.survival.bounding_box()["height"] == plots
        assert screen.root.evaluate("root => root.scrollHeight <= root.clientHeight")

    for tab in reversed(TABS.values()):
        screen.open_tab(tab.label)
        holds_still()
    for name in (
        "Settings",
        "Export",
        "At risk",
        "At risk",
        "Ban Age (years) from the next rounds",
    ):
        screen.click(name)
        holds_still()
    screen.notebook.execute("for age in range(40, 46): explorer.model.add(f'age <= {age}')")
    screen.type_rule("age >= seventy")
    expect(screen.notice).to_be_visible()
    expect(screen.card(10)).to_be_in_viewport(ratio=0.97)
    screen.root.get_by_role("button", name="more above").click()
    expect(screen.root.get_by_role("button", name="more below")).to_be_visible()
    holds_still()


def test_labels_keep_apart_when_two_bounds_are_close(screen):
    screen.type_rule("50 <= age <= 51 and 20 <= tsize <= 21")
    expect(screen.scatter.locator(".sv-limit")).to_have_count(4)
    assert screen.root.evaluate(COLLIDING) == []


def test_an_axis_shows_no_number_twice(screen):
    screen.type_rule("2 <= pnodes <= 2 and progrec <= 0")
    expect(screen.scatter.locator(".sv-limit")).to_have_count(2)
    for axis in "xy":
        texts = screen.scatter.locator(f".sv-tick-{axis}").all_inner_texts()
        assert len(set(texts)) == len(texts)


def test_a_tab_can_take_the_plots_room(screen):
    screen.open_tab("Members")
    screen.click("Expand")
    assert screen.root.get_by_role("tabpanel").bounding_box()["height"] > 350
    screen.click("Collapse")
    screen.open_tab("Training")
    expect(screen.scatter).to_be_visible()


def test_at_800_pixels_each_row_keeps_its_figures_and_nothing_overprints(screen):
    screen.notebook.resize(800, 800)
    row = screen.root.locator(".sv-card.sv-shown")
    for figure in (".sv-size", ".sv-range-text", ".sv-verdict"):
        expect(row.locator(figure)).to_be_visible()
    screen.page.wait_for_function(
        f"root => !({COLLIDING})(root).length", arg=screen.root.element_handle()
    )
    screen.notebook.resize(1280, 800)


def test_a_larger_window_goes_to_the_plots(screen):
    before = screen.survival.bounding_box()
    screen.notebook.resize(1920, 1080)
    screen.page.wait_for_function(
        """([plot, before]) => {
            const after = plot.getBoundingClientRect();
            return after.width > 1.5 * before.width && after.height > 1.3 * before.height;
        }""",
        arg=[screen.survival.element_handle(), before],
    )


@pytest.mark.parametrize("width", [1280, 1100, 800])
def test_a_long_sentence_is_shown_to_the_end_of_its_caveat(screen, width):
    screen.notebook.resize(width, 800)
    options = {"treatment": "horTh", "control": "no", "checks": True}
    trial = reopen(screen.notebook, 'datasets.load("gbsg2")', **options)
    caveat = trial.finish_round(1).root.locator(".sv-caveat")
    expect(caveat).to_contain_text("respond differently", timeout=60_000)
    plot = trial.root.locator(".sv-part-survival .sv-over-figure").bounding_box()
    for label in trial.root.locator(".sv-share b").all():
        box = label.bounding_box()
        assert plot["x"] - 1 <= box["x"] <= plot["x"] + plot["width"] - box["width"] + 1
    words, room = caveat.bounding_box(), trial.root.locator(".sv-part-finding").bounding_box()
    assert words["y"] + words["height"] <= room["y"] + room["height"] + 1


def test_no_word_of_a_long_design_is_cut_off(screen):
    screen.notebook.resize(1280, 800)
    data = (
        'datasets.load("gbsg2").assign(w=lambda rows: rows.age, home=lambda rows: rows.index % 90)'
    )
    design = {"weights": "w", "cluster": "home", "adjust_for": ["tsize", "estrec"], "holdout": 0.2}
    survey = reopen(screen.notebook, data, **design).finish_round(1)
    survey.find(2)
    expect(survey.root.locator(".sv-sizes")).to_contain_text("held out")
    for words in survey.root.locator(".sv-sizes > span, .sv-card-details").all():
        assert not words.evaluate(CLIPPED)
    assert size(survey)[1] <= 680
