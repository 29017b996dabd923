"""The set-up panel, the playground and recovery, by mouse and keyboard."""

import pytest
from playwright.sync_api import expect

MARKUP = "<img src=x onerror=alert(1)>"
CHOOSING, NAMED, PLAYGROUND, CROWDED = 1, 2, 3, 4


@pytest.fixture(scope="module")
def notebook(open_shared_notebook):
    notebook = open_shared_notebook(
        f"""
        import pandas as pd
        from sysurv_widget import datasets, explore, playground
        quick = dict(n_trees=30)
        df = datasets.load("gbsg2")
        export = df.rename(columns={{"age": "{MARKUP}", "event": "status"}})
        export.assign(status=export.status + 1).to_csv("export.csv", index=False)
        rows = datasets.load("breast_cancer_genes").assign(
            USUBJID=range(198), ARM=["Placebo", "Drug"] * 99, PARAMCD="OS"
        )
        earlier = rows.assign(PARAMCD="PFS", time=rows.time // 2, event=rows.age > 45)
        endpoints = pd.concat([rows, earlier])
        """,
        "setup = explore(**quick)\nsetup",
        "explorer = explore(df, time='time', event='event', **quick)\nexplorer",
        "toy = playground()\ntoy",
        "setup = explore(endpoints, n_subgroups=0)\nsetup",
        run=False,
    )
    notebook.run_cell(0)
    return notebook


def opened(notebook, cell):
    notebook.run_cell(cell)
    return notebook.output(cell).locator(".sv-explorer").first


def test_a_file_is_set_up_and_started_from_the_keyboard(notebook):
    panel, keyboard = opened(notebook, CHOOSING), notebook.page.keyboard
    panel.get_by_label("Open a file").fill("exprt.csv")
    keyboard.press("Enter")
    expect(panel.get_by_role("alert")).to_contain_text("The nearest names are 'export.csv'")
    panel.get_by_label("Open a file").fill("export.csv")
    keyboard.press("Enter")
    expect(panel).to_contain_text("686 subjects: 299 events")
    expect(panel).to_contain_text("Check the tick")

    curve = panel.locator("polyline")
    before = curve.get_attribute("points")
    panel.get_by_role("checkbox", name="1", exact=True).press("Space")
    expect(panel).to_contain_text("686 events")
    panel.get_by_role("checkbox", name="2", exact=True).press("Space")
    expect(panel).to_contain_text("387 events")
    assert curve.get_attribute("points") != before

    panel.get_by_role("checkbox", name=MARKUP).press("Space")
    expect(panel).to_contain_text("Features: 7 of 8")
    expect(panel.locator("img")).to_have_count(0)
    panel.get_by_role("button", name="Copy as call").press("Enter")
    expect(panel).to_contain_text("Copied")
    call = notebook.page.evaluate("navigator.clipboard.readText()")

    panel.get_by_role("button", name="Start", exact=True).press("Enter")
    expect(panel.get_by_role("button", name="Change set-up")).to_be_focused()
    expect(panel).to_contain_text(notebook.value("setup.wait().subgroups_[0].rule"))
    notebook.execute(call)
    expected = {"time": "time", "event": "status", "event_value": 1, "exclude": [MARKUP]}
    assert notebook.value("setup.model.data_.options") == expected
    assert notebook.value("explorer.model.data_.options") == expected
    notebook.execute("explorer.close(); setup.close()")


def test_an_example_starts_in_two_clicks(notebook):
    panel = opened(notebook, CHOOSING)
    panel.get_by_role("button", name="veterans").click()
    panel.get_by_role("button", name="Start", exact=True).click()
    expect(panel).to_contain_text("137 subjects · 128 events")
    panel.get_by_role("button", name="Change set-up").click()
    expect(panel.get_by_label("Subject id")).to_have_count(0)
    expect(panel.get_by_label("Event column")).to_have_value("event")
    expect(panel.get_by_role("button", name="Settings")).to_be_hidden()
    notebook.execute("setup.close()")


def test_a_design_is_chosen_by_mouse_and_still_fits_the_screen(notebook):
    panel = opened(notebook, CROWDED)
    panel.get_by_role("button", name="OS (198 rows)").click()
    panel.get_by_role("button", name="Use as arm").click()
    expect(panel.locator("polyline")).to_have_count(2)
    expect(panel.get_by_label("Control arm", exact=True)).to_have_value("Placebo")
    for name in ("age", "size"):
        panel.get_by_label("Adjust for").select_option(name)
        expect(panel.get_by_role("button", name=f"Remove {name}")).to_be_visible()
    panel.get_by_role("button", name="Remove age").click()
    panel.get_by_label("Unit of time").select_option("weeks")
    panel.get_by_label("Hold out").select_option("0.3")
    expect(panel).to_contain_text("holdout=0.3")
    assert panel.locator(".sv-setup").evaluate("form => form.scrollHeight") <= 680

    panel.get_by_role("button", name="Start", exact=True).click()
    expect(panel.get_by_role("button", name="Change set-up")).to_be_visible()
    assert notebook.value("setup.model.data_.options") == {
        **{"time": "time", "event": "event", "time_unit": "weeks", "adjust_for": ["size"]},
        **{"treatment": "ARM", "control": "Placebo", "treated": "Drug"},
        "where": {"PARAMCD": "OS"},
    }
    notebook.execute("setup.close()")


def test_running_the_cell_again_offers_the_work_back(notebook):
    panel = opened(notebook, NAMED)
    notebook.execute("explorer.wait().add('age <= 35', name='Young')")
    rules = notebook.value("[group.rule for group in explorer.model.subgroups_]")
    expect(panel.get_by_role("group", name="Earlier work")).to_have_count(0)

    notebook.run_cell(NAMED)
    expect(panel.get_by_role("group", name="Earlier work")).to_contain_text("2 subgroups")
    panel.get_by_role("button", name="Restore").click()
    expect(panel).to_contain_text("Young")
    assert notebook.value("[group.rule for group in explorer.model.subgroups_]") == rules
    panel.get_by_role("button", name="Dismiss earlier work").click()
    expect(panel.get_by_role("group", name="Earlier work")).to_be_hidden()
    notebook.execute("explorer.close()")


def test_the_playground_from_a_planted_box_to_a_false_discovery(notebook):
    panel = opened(notebook, PLAYGROUND)
    expect(panel.locator(".sv-planted")).to_have_count(1)
    f1 = notebook.value("toy._session._planted.f1(toy.wait().subgroups_[0].members)")
    expect(panel).to_contain_text(f"F1 {f1:.2f}")

    panel.get_by_label("Colour the dots by").select_option("soft")
    panel.get_by_role("slider", name="Sample size").press("Home")
    notebook.page.keyboard.press("ArrowRight")
    expect(panel).to_contain_text("200 subjects")
    assert notebook.value("toy.model.data_.n_rows") == 200

    panel.get_by_role("checkbox", name="Shuffle outcomes").check()
    expect(panel.locator(".sv-planted")).to_have_count(0)
    expect(panel.locator(".sv-truth")).to_contain_text("True ratio 1.0")
    expect(panel).to_contain_text("could be chance")
    assert notebook.value("toy.wait().evidence()['p'].iloc[0]") > 0.05
    panel.get_by_role("button", name="Repeat 20 times").click()
    expect(panel.locator(".sv-repeats")).to_contain_text("In 20 new samples: 0 findings")
    panel.get_by_role("button", name="Reset").click()
    expect(panel).to_contain_text("1,000 subjects")
    expect(panel.locator(".sv-repeats")).to_have_count(0)
    notebook.execute("toy.close()")
