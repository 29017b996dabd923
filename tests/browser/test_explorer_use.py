"""Watching, steering, checking and keeping, by mouse and keyboard."""

import json
import re

import pytest
from playwright.sync_api import expect

from tests.browser.explorer_page import OPEN, SET_UP, reopen


@pytest.fixture(scope="module")
def notebook(open_shared_notebook):
    notebook = open_shared_notebook(SET_UP, OPEN, run=False)
    notebook.run_cell(0)
    return notebook


def test_the_first_round_plays_by_itself_and_the_ticked_card_steers_the_next(notebook):
    screen = reopen(notebook, 'datasets.load("gbsg2")')
    expect(screen.cards).to_have_count(1)
    screen.shows_the_model()

    box, timeline = (
        screen.scatter.locator(".sv-box").first,
        screen.root.get_by_label("Timeline").first,
    )
    screen.click("Go to the start")
    expect(screen.status).to_contain_text("Epoch 0")
    whole, curves = box.bounding_box(), screen.curves()
    screen.click("Play")
    screen.wait_for_curves_other_than(curves)
    expect(screen.status).to_contain_text("Subgroup 1")
    shrunk = box.bounding_box()
    assert shrunk["width"] * shrunk["height"] < 0.7 * whole["width"] * whole["height"]

    screen.sweep(timeline, (0.9, 0.5), (0, 0.5))
    expect(screen.status).to_contain_text("Epoch 0")
    timeline.press("ArrowRight")
    epoch = notebook.value("explorer.model.subgroups_[0].history[1].epoch")
    expect(screen.status).to_contain_text(f"Epoch {epoch},")
    screen.click("Skip to the end")

    tick = screen.card(1).get_by_role("checkbox")
    tick.click()
    notebook.wait_until("explorer.selected == []")
    screen.click("Find next subgroup")
    expect(screen.notice).to_contain_text("finds Subgroup 1 again")
    screen.card(1).locator(".sv-card-rule").click()
    expect(screen.notice).to_have_count(0)
    expect(tick).not_to_be_checked()
    tick.click()
    screen.find(2)
    assert screen.groups("g.away_from") == [[], [1]]
    headless = notebook.value("rules(Sysurv(2, **QUICK).fit(df, **OUTCOME))")
    assert screen.groups("str(g.rule)") == headless


def test_dragging_the_bars_and_the_box_makes_an_edited_card(notebook):
    screen = reopen(notebook).finish_round(1)
    (found,), curves = screen.groups("str(g.rule)"), screen.curves()
    screen.drag(screen.bars.get_by_label("stage, lower bound"), to=0.5, release=False)
    expect(screen.rule).to_have_value(f"{found} and stage >= 3")
    screen.wait_for_curves_other_than(curves)
    assert screen.groups("g.number") == [1]
    screen.page.mouse.up()
    expect(screen.card(2)).to_contain_text("edited from 1")

    screen.root.get_by_label("Vertical feature").select_option("bmi")
    screen.drag(screen.scatter.get_by_label("bmi, upper bound"), to=0.5)
    expect(screen.card(2)).to_contain_text("bmi ≤")
    middle = notebook.value("(df.bmi.min() + df.bmi.max()) / 2")
    (upper,) = screen.groups("[c.upper for c in g.rule if c.feature == 'bmi']")[1]
    assert upper == pytest.approx(middle, abs=0.5)
    expect(screen.scatter.locator(".sv-tick-y.sv-limit")).to_have_text(f"{upper:g}")

    screen.click("site: b")
    screen.click("bmi: missing")
    screen.click("Drop the condition on stage")
    expect(screen.card(2)).not_to_contain_text("stage")
    assert screen.groups("g.members[df.site == 'b'].any()") == [True, False]
    assert screen.groups("g.members[df.bmi.isna()].any()") == [True, True]
    assert screen.groups("g.edited") == [False, True]
    screen.shows_the_model()


def test_brushing_moving_pointing_and_zooming(notebook):
    screen = reopen(notebook, "cohort().drop(columns='bmi')", n_subgroups=0)
    ground = screen.scatter.locator(".sv-ground")
    screen.sweep(ground, (0.25, 0.2), (0.5, 0.6))
    expect(screen.cards).to_have_count(1)
    ends = "[end for c in g.rule for end in (c.lower, c.upper)]"
    assert screen.groups(ends) == [pytest.approx([45, 59, 0.2, 0.6], rel=0.04)]
    screen.sweep(ground, (0.4, 0.3), (0.65, 0.31))
    notebook.wait_until("min(explorer.model.members(1).age) > 55")
    assert screen.groups(ends) == [pytest.approx([60, 74, 0.2, 0.6], rel=0.04)]

    screen.show_curves("Individual curves")
    ground.press("ArrowRight")
    ring = screen.scatter.locator(".sv-ring").bounding_box()
    ground.blur()
    screen.page.mouse.move(ring["x"] + ring["width"] / 2, ring["y"] + ring["height"] / 2)
    first = notebook.value("df.time.idxmin()")
    expect(screen.scatter.locator(".sv-tip")).to_contain_text(f"Row {first}")
    expect(screen.root.locator(".sv-plot-note")).to_contain_text("Exceptionality")

    plot = screen.root.locator(".sv-part-survival .sv-over-figure")
    screen.click("Show")
    screen.click("Whole time axis")
    screen.sweep(plot, (0.1, 0.5), (0.3, 0.5))
    screen.point(plot, 0.5, 0.5)
    time = float(plot.locator(".sv-tip b").inner_text().removeprefix("At "))
    end = notebook.value("df.time.max()")
    assert time / end == pytest.approx(0.2, abs=0.01)
    expect(plot.locator(".sv-tip")).to_contain_text("Members")
    plot.dblclick()
    expect(screen.root.locator(".sv-risk-times [role=columnheader]").first).to_have_text("0")
    screen.click("At risk")
    expect(screen.root.get_by_role("rowheader", name="Rest, censored")).to_be_visible()
    screen.root.get_by_label("Explain: Free of the event").click()
    expect(screen.root.get_by_text("A Kaplan-Meier curve estimates")).to_be_visible()


def test_a_whole_edit_by_keyboard(notebook):
    screen, keys = reopen(notebook, n_subgroups=0), notebook.page.keyboard
    screen.rule.focus()
    keys.type("age >= seventy\n")
    expect(screen.root.get_by_role("alert")).to_contain_text("Cannot read the rule")
    expect(screen.rule).to_have_value("age >= seventy")
    keys.press("Control+Backspace")
    keys.type("70\n")
    expect(screen.cards).to_have_count(1)

    screen.bars.get_by_label("age, lower bound", exact=True).focus()
    for key in ("ArrowLeft", "ArrowLeft", "Tab", "PageDown"):
        keys.press(key)
    expect(screen.rule).to_have_value("68 <= age <= 84")
    screen.button("site: a").focus()
    keys.press("Space")
    expect(screen.button("site: a")).to_have_attribute("aria-pressed", "false")

    expect(screen.card(1).get_by_label("was planned")).to_be_visible()  # The edit has been kept.
    screen.card(1).get_by_label("Steer away from").focus()
    for key in ("Space", *["Tab"] * 9, "Enter"):
        keys.press(key)
    expect(screen.root.get_by_label("New name")).to_be_focused()
    keys.type("Old and odd\n")
    notebook.wait_until("explorer.model.subgroups_[0].name == 'Old and odd'")
    assert notebook.value("explorer.selected") == []
    screen.button("Delete Old and odd").press("Enter")
    expect(screen.cards).to_have_count(0)
    screen.button("Undo").press("Enter")
    expect(screen.cards).to_have_count(1)
    assert screen.groups("str(g.rule)") == ["68 <= age <= 84 and site in {b, c, d}"]
    screen.button("Redo").press("Enter")
    notebook.wait_until("explorer.model.subgroups_ == []")
    # None of those keys reached the notebook as a command.
    expect(notebook.page.locator(".jp-CodeCell")).to_have_count(2)


def test_steering_the_search(notebook):
    screen = reopen(notebook).finish_round(1)
    screen.click("List the steps")
    screen.root.get_by_label("Pruning threshold").press("Home")
    notebook.wait_until("len(explorer.model.subgroups_[0].rule) == 1")
    screen.shows_the_model()
    screen.open_tab("Training")
    screen.root.locator(".sv-step.sv-prune").last.click()
    expect(screen.status).to_contain_text("Pruning")
    screen.click("Delete Subgroup 1")

    screen.type_rule("age >= 55")
    expect(screen.card(2)).to_be_visible()
    screen.find(2, "Search from here")
    expect(screen.card(3)).to_contain_text("trained on from 2")
    screen.click("Delete Subgroup 3")
    expect(screen.cards).to_have_count(1)

    screen.root.get_by_label("Direction").select_option("better")
    screen.click("Ban marker from the next rounds")
    screen.click("Settings")
    screen.root.get_by_label("Size", exact=True).select_option(label="medium (0.2)")
    screen.root.get_by_role("textbox", name="Most conditions").fill("1")
    notebook.page.keyboard.press("Enter")
    notebook.wait_until("explorer._session.state.setting('max_conditions') == 1")
    notebook.page.keyboard.press("Escape")
    screen.find(2, "Search inside")
    request = "g.request and [g.request.exclude, *vars(g.request.settings).values()]"
    assert screen.groups(request)[1][:3] == [["marker"], 0.2, "better"]
    assert screen.groups("(g.parent, len(g.rule))") == [[None, 1], [2, 2]]

    screen.open_tab("Members")
    sizes = screen.groups("g.size")
    expect(screen.root.locator(".sv-overlap")).to_contain_text(f"{sizes[1] / sizes[0]:.2f}")
    screen.open_tab("Effects")
    expect(screen.root.get_by_role("rowheader", name="age ≥ 55")).to_be_visible()
    screen.click("without")
    screen.click("Search without age")
    expect(screen.button("Lift: without age")).to_be_visible()


def test_evidence_comes_unasked_and_the_holdout_on_request(notebook):
    notebook.execute("import sysurv_widget.inference.background as quick; quick.N_RESAMPLES = 20")
    screen = reopen(notebook, "cohort(400)", holdout=0.3, checks="auto").finish_round(1)
    expect(screen.card(1)).to_contain_text(
        re.compile("unlikely to be chance.* corrected ratio", re.S)
    )
    expect(screen.scatter.locator(".sv-spread").first).to_be_visible()
    screen.card(1).get_by_text("unlikely to be chance").click()
    screen.click("Longer test")
    screen.click("Run 5,000 shuffles")
    expect(screen.root.locator(".sv-answer").first).to_contain_text(re.compile("of 5,000.*left"))
    expect(screen.root.locator(".sv-histogram .sv-observed").first).to_be_visible()
    screen.click("Cancel")
    notebook.wait_until("explorer._session.state.job is None")

    screen.click("Reveal…")
    expect(screen.root.get_by_role("alertdialog")).to_contain_text("cannot be undone")
    screen.click("Not yet")
    assert notebook.value("explorer.model.n_reveals_") == 0
    screen.click("Reveal…")
    screen.click("Reveal 120 subjects")
    expect(screen.root.get_by_role("tabpanel")).to_contain_text("Confirmed.")
    expect(screen.card(1)).to_contain_text("held-out")
    expect(screen.root.get_by_label("Whose curves")).to_have_value("held out")
    assert notebook.value("explorer.model.n_reveals_") == 1


def test_the_size_control_moves_the_box_and_the_curves(notebook):
    screen = reopen(notebook, 'datasets.load("gbsg2")').finish_round(1)
    screen.click("Find narrower and broader rules")
    curves = screen.curves()
    screen.root.get_by_label("Size of the subgroup").press("End")
    screen.wait_for_curves_other_than(curves)
    screen.click("Keep")
    expect(screen.cards).to_have_count(2)
    found, broader = screen.groups("g.size")
    assert broader > found
    expect(screen.root.locator(".sv-sentence")).to_contain_text(f"these {broader}")


def test_keeping_code_and_files(notebook):
    screen, folder = reopen(notebook).finish_round(1), notebook.server.root
    screen.click("site: a")
    expect(screen.cards).to_have_count(2)
    screen.open_code()
    screen.click("Copy as code")
    expect(screen.root.get_by_text("Copied.")).to_be_visible()
    notebook.execute(screen.page.evaluate("navigator.clipboard.readText()"))
    assert notebook.value("rules(model)") == screen.groups("str(g.rule)")

    (folder / "subgroups.json").write_text("{}")
    screen.click("Save model")
    expect(screen.root.get_by_text("subgroups.json already exists.")).to_be_visible()
    assert json.loads((folder / "subgroups.json").read_text()) == {}
    screen.click("Replace it")
    screen.root.get_by_label("File for: Export members").fill("who.csv")
    screen.click("Export members")
    screen.click("Write report")
    expect(screen.root.get_by_text("Wrote ")).to_have_count(3)
    assert notebook.value("rules(Sysurv.load('subgroups.json'))") == screen.groups("str(g.rule)")
    assert len((folder / "who.csv").read_text(encoding="utf-8").splitlines()) == 601
    assert "Subgroup 2" in (folder / "subgroups.html").read_text(encoding="utf-8")


def test_the_export_menu_downloads_through_the_browser(notebook):
    screen = reopen(notebook).finish_round(1)

    def download(name):
        screen.click("Export")
        with screen.page.expect_download() as saving:
            screen.click(name)
        return saving.value.suggested_filename, saving.value.path()

    name, path = download("Curves PNG")
    assert (name, path.read_bytes()[:4]) == ("subgroup-1.png", b"\x89PNG")
    _, path = download("Model JSON")
    assert notebook.value(f"rules(Sysurv.load({str(path)!r}))") == screen.groups("str(g.rule)")


def test_the_page_says_what_it_holds_before_it_is_saved(notebook):
    screen = reopen(notebook, n_subgroups=0)
    screen.type_rule("age >= 60")
    expect(screen.cards).to_have_count(1)
    screen.click("Export")
    screen.click("Explorer as a page HTML")
    expect(screen.root.get_by_role("alert")).to_contain_text("holds each subject's outcome")
    with screen.page.expect_download() as saving:
        screen.click("Save it with the data")
    assert "This file contains data" in saving.value.path().read_text(encoding="utf-8")


def test_a_replay_and_a_drag_with_its_meter_go_on_while_the_kernel_is_busy(notebook):
    screen = reopen(notebook).finish_round(1)
    notebook.execute("explorer.model.permutation_test(99)")
    notebook.execute("import threading; busy, free = threading.Event(), threading.Event()")
    # Whatever holds the explorer's lock keeps every command waiting, as a running cell does.
    notebook.execute("""
        occupy = lambda state: busy.set() or free.wait(120)
        threading.Thread(target=explorer._session.change, args=[occupy]).start()
        busy.wait()
    """)
    screen.click("Play")
    expect(screen.root.locator(".sv-lead")).to_contain_text("Epoch")
    screen.click("Skip to the end")
    curves, meter = screen.curves(), screen.root.get_by_role("meter")
    screen.drag(screen.bars.get_by_label("marker, lower bound"), to=0.6, release=False)
    screen.wait_for_curves_other_than(curves)
    expect(meter).to_contain_text("Beats luck")
    screen.point(screen.bars.get_by_label("marker, lower bound").locator(".."), 0.995, 0.5)
    expect(meter).to_contain_text("Luck could do this")
    notebook.execute("free.set()")
    screen.point(screen.bars.get_by_label("marker, lower bound").locator(".."), 0.7, 0.5)
    screen.page.mouse.up()
    expect(screen.card(2)).to_contain_text("unlikely to be chance")


def test_a_long_rule_is_whole_on_its_card(notebook):
    prefix = "as_recorded_at_the_first_visit_to_the_clinic_"
    data = f"cohort().rename(columns=lambda name: name if name in OUTCOME else '{prefix}' + name)"
    screen = reopen(notebook, data).finish_round(1)
    conditions = "age >= 40", "marker >= 0.1", "bmi >= 19", "stage <= 3", "site in {a, b}"
    screen.type_rule(" and ".join(prefix + condition for condition in conditions))
    expect(screen.cards).to_have_count(2)
    whole = """parts => parts.map(part =>
        part.scrollHeight < part.clientHeight + 3 && part.scrollWidth < part.clientWidth + 2)"""
    assert screen.card(2).locator(".sv-card-rule > span").evaluate_all(whole) == [True]
    assert screen.bars.locator(".sv-used .sv-feature").evaluate_all(whole) == [True] * 5


def test_a_loaded_model_resumes_with_its_curves_together_and_its_family(notebook):
    screen = reopen(notebook, n_subgroups=2).finish_round(2)
    notebook.execute("""
        explorer.model.add("age >= 70 and marker >= 0.5", parent=1)
        saved = explorer.model.save("resumed.json")
        explorer.close()
        real, explore = explore, lambda *_, **__: real(Sysurv.load(saved, data=df))
    """)
    notebook.run_cell(1)
    notebook.execute("explore = real")
    screen.finish_round(3).shows_the_model()
    screen.open_tab("Members")
    screen.show_curves("The other ticked subgroups")
    labels = screen.root.locator(".sv-curve-end")
    expect(labels).to_have_text(["1", "2"])
    screen.card(1).get_by_role("checkbox").click()
    expect(labels).to_have_text(["2"])
    family = screen.root.locator(".sv-family li")
    expect(family).to_contain_text(["Subgroup 1", "edited from 1", "Subgroup 2"])
    assert screen.groups("g.parent") == [None, None, 1]
