"""An explorer on a page, found by the roles and names that a screen reader would use."""

from pathlib import Path

from playwright.sync_api import expect

SET_UP = f"""
import sys
sys.path.insert(0, {str(Path(__file__).parents[2])!r})
from sysurv_widget import Rule, Sysurv, datasets, explore
from tests.widget.explorers import OUTCOME, QUICK, HeldRound, cohort, our_threads, rules
df, params = cohort(), {{}}
QUICK_AND_QUIET = QUICK | {{"checks": False}}
"""
OPEN = "explorer = explore(df, **OUTCOME | QUICK_AND_QUIET | params); explorer"


def reopen(notebook, data="cohort()", **params):
    """Close the explorer of the notebook's second cell, and run that cell again."""
    notebook.execute(f"if 'explorer' in dir(): explorer.close()\ndf, params = {data}, {params!r}")
    expect(notebook.output(1).locator(".sv-explorer")).to_have_count(0)
    notebook.run_cell(1)
    return ExplorerPage(notebook)


class ExplorerPage:
    def __init__(self, notebook, cell=1, variable="explorer"):
        self.notebook, self.page, self._variable = notebook, notebook.page, variable
        self.root = notebook.output(cell).locator(".sv-explorer")
        self.cards = self.root.locator(".sv-card[data-number]")
        self.status = self.root.locator(".sv-status")
        self.notice = self.root.locator(".sv-notice")
        self.rule = self.root.get_by_role("textbox", name="Rule", exact=True)
        self.scatter = self.root.locator(".sv-scatter")
        self.bars = self.root.locator(".sv-bars")
        self.survival = self.root.locator(".sv-curves-figure")

    def button(self, name):
        return self.root.get_by_role("button", name=name, exact=True)

    def click(self, name):
        self.button(name).click()

    def open_tab(self, name):
        tab = self.root.get_by_role("tab", name=name, exact=True)
        tab.click()
        expect(tab).to_have_attribute("aria-selected", "true")

    def open_code(self):
        self.click("Export")
        self.click("Copy code or write files…")

    def show_curves(self, label):
        """Tick or untick a box in the curves' Show menu."""
        self.click("Show")
        self.root.get_by_label(label).click()
        self.page.keyboard.press("Escape")

    def pick(self, number):
        self.card(number).locator(".sv-card-rule").click()
        expect(self.card(number).locator(".sv-card-details")).to_be_visible()

    def card(self, number):
        return self.root.locator(f'.sv-card[data-number="{number}"]')

    def finish_round(self, n_cards):
        """Wait for the kernel, skipping the animation."""
        self.notebook.execute(f"{self._variable}.wait()")
        expect(self.cards).to_have_count(n_cards)
        return self

    def find(self, n_cards, button="Find next subgroup"):
        self.click(button)
        self.notebook.wait_until(
            f"bool((state := {self._variable}._session.state).pending or state.notice)"
            f" or len(state.deck.groups) == {n_cards}"
        )
        self.finish_round(n_cards)

    def type_rule(self, text):
        self.rule.fill(text)
        self.rule.press("Enter")

    def groups(self, expression):
        """An expression of each subgroup `g` of the model in the kernel."""
        return self.notebook.value(f"[{expression} for g in {self._variable}.model.subgroups_]")

    def shows_the_model(self):
        rules = self.groups("str(g.rule)")
        expect(self.cards).to_have_count(len(rules))
        for place, rule in enumerate(rules):
            expect(self.cards.nth(place).locator(".sv-card-rule")).to_have_attribute("title", rule)

    def curves(self):
        """The survival figure's paths, to compare before and after."""
        return self.survival.locator("path.line").evaluate_all(
            "paths => paths.map(path => path.getAttribute('d')).join()"
        )

    def wait_for_curves_other_than(self, before):
        self.page.wait_for_function(
            """([figure, before]) => before !== [...figure.querySelectorAll('path.line')]
                .map(path => path.getAttribute('d')).join()""",
            arg=[self.survival.element_handle(), before],
        )

    def point(self, area, x, y, steps=1):
        """Move the pointer to a place on an area, from 0 to 1 and from the bottom left."""
        area.scroll_into_view_if_needed()
        box = area.bounding_box()
        left, top = box["x"] + x * box["width"], box["y"] + (1 - y) * box["height"]
        self.page.mouse.move(left, top, steps=steps)

    def sweep(self, area, start, end):
        self.point(area, *start)
        self.page.mouse.down()
        self.point(area, *end, steps=4)
        self.page.mouse.up()

    def drag(self, handle, to, release=True):
        """Drag a handle to a place, from 0 to 1, along its track."""
        handle.hover()
        upright = handle.get_attribute("aria-orientation") == "vertical"
        box = handle.evaluate("grip => grip.closest('.sv-track').getBoundingClientRect().toJSON()")
        self.page.mouse.down()
        x, y = (0.5, to) if upright else (to, 0.5)
        self.page.mouse.move(
            box["x"] + x * box["width"], box["bottom"] - y * box["height"], steps=4
        )
        if release:
            self.page.mouse.up()
