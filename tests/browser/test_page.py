"""The standalone page, opened from a file in a browser that has no network."""

import warnings
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect

from sysurv_widget import DataWarning, Rule, Sysurv, datasets
from tests.browser.test_explorer_rough_use import MARKUP, STICKING_OUT
from tests.harness.notebook import PATIENCE_SECONDS
from tests.widget.explorers import OUTCOME, QUICK, cohort


@contextmanager
def opened(browser, model, path, **device):
    with warnings.catch_warnings(action="ignore", category=DataWarning):
        model.export_page(path, title=f"</title>{MARKUP}")
    page, problems = browser.new_page(offline=True, **device), []
    page.set_default_timeout(PATIENCE_SECONDS * 1000)
    page.on("pageerror", problems.append)
    page.on("console", lambda message: message.type == "error" and problems.append(message.text))
    page.on("request", lambda request: request.url == path.as_uri() or problems.append(request.url))
    page.goto(path.as_uri())
    yield page
    page.close()
    assert problems == []


@pytest.fixture(scope="module")
def model():
    model = Sysurv(2, **QUICK).fit(datasets.load("gbsg2"), **OUTCOME)
    model.permutation_test(99, random_state=0)
    return model


def test_a_reader_picks_replays_slides_and_drags_on_a_tablet(browser, model, tmp_path):
    tablet = {"viewport": {"width": 820, "height": 1100}, "has_touch": True, "is_mobile": True}
    with opened(browser, model, tmp_path / "gbsg2.html", **tablet) as page:
        assert (tmp_path / "gbsg2.html").stat().st_size < 1e6
        sentence, (first, second) = page.locator(".sv-sentence"), model.subgroups_
        expect(sentence).to_contain_text(f"these {first.size} ")
        expect(page.get_by_role("note")).to_contain_text("data: 686 subjects")
        assert page.locator(".sv-explorer").evaluate(STICKING_OUT) == []
        for name in ("Search inside", "Delete Subgroup 1", "Export", "Ban Age (years) from"):
            expect(page.get_by_role("button", name=name)).to_have_count(0)
        expect(page.get_by_role("checkbox")).to_have_count(0)

        page.get_by_role("button", name="Show Subgroup 2").tap()
        expect(sentence).to_contain_text(f"these {second.size} ")
        expect(sentence).to_contain_text("standardised for Subgroup 1")
        page.get_by_role("button", name="Play").tap()
        expect(sentence).to_contain_text("Epoch")
        page.get_by_role("button", name="Show Subgroup 1").tap()
        page.get_by_label("Size of the subgroup").press("End")
        broadest = model.alternatives(1).query("kind == 'broader'")["size"].max()
        expect(sentence).to_contain_text(f"these {broadest} ")
        page.get_by_role("button", name="Back", exact=True).tap()

        curve = page.locator(".sv-curves-figure path").last
        before = curve.get_attribute("d")
        page.locator(".sv-scatter .sv-bound-x:not(.sv-open)").first.hover()
        page.mouse.down()
        page.mouse.move(300, 400, steps=3)
        page.mouse.up()
        rule = Rule.parse(page.get_by_role("textbox", name="Rule").input_value())
        assert rule != first.rule
        expect(sentence).to_contain_text(f"these {rule.covers(datasets.load('gbsg2')).sum()} ")
        expect(curve).not_to_have_attribute("d", before)
        expect(page.get_by_role("meter")).to_contain_text("luck")


def test_users_text_stays_text(browser, tmp_path):
    name = f"</script>{MARKUP}"
    frame = cohort(200).replace({"c": name}).rename(columns={"age": name})
    model = Sysurv(0, **QUICK).fit(frame, **OUTCOME)
    model.rename(model.add(f'site == "{name}" and "{name}" >= 40'), name)
    with opened(browser, model, tmp_path / "odd.html") as page:
        expect(page.locator(".sv-card-name")).to_have_text(name)
        expect(page.get_by_role("heading", level=1)).to_contain_text(MARKUP)
        expect(page.locator("img")).to_have_count(0)
