"""Where the widget cannot run, or has no kernel, the reader still gets the result."""

import json
import os
import re
import socket
import subprocess
import sys
import time
from contextlib import suppress

import nbformat
import pytest
from nbclient import NotebookClient
from nbconvert import HTMLExporter
from playwright.sync_api import Error, expect

from tests.browser.explorer_page import OPEN, SET_UP, ExplorerPage
from tests.harness.notebook import PATIENCE_SECONDS, write_notebook

TYPED = "model = Sysurv(0, n_trees=5).fit(df, **OUTCOME); model.add('site == c'); explore(model)"


@pytest.fixture
def page(browser):
    """A page that reaches nothing but this machine."""
    page = browser.new_page(viewport={"width": 1280, "height": 800})
    page.set_default_timeout(PATIENCE_SECONDS * 1000)
    page.route(re.compile(r"^https?://(?!127\.0\.0\.1:)"), lambda route: route.abort())
    yield page
    page.close()


def shows_the_result(area, *texts):
    picture = area.get_by_role("img", name="Each subgroup's curve")
    expect(picture).to_be_visible()
    assert picture.evaluate("image => image.decode().then(() => image.naturalWidth)") > 0
    for text in texts:
        expect(area).to_contain_text(text, use_inner_text=True)
    assert "Error" not in area.inner_text()


def test_a_reopened_or_exported_notebook_shows_the_last_rules(open_notebook, server, page):
    notebook = open_notebook(SET_UP, OPEN)
    explorer = ExplorerPage(notebook)
    explorer.root.locator(".sv-card[data-number]").wait_for()
    explorer.type_rule("site == c and stage >= 2")
    expect(notebook.output(1).locator(".sv-still")).to_contain_text("site: c and stage ≥ 2")
    expect(notebook.output(1).locator(".sv-still")).to_be_hidden()
    assert notebook.take_problems() == []

    for session in server.api("sessions"):
        if session["path"] == notebook.name:
            server.api(f"sessions/{session['id']}", "DELETE")
    notebook.reload()
    expect(notebook.output(1)).to_contain_text("model not found")
    shows_the_result(notebook.output(1), "Subgroup 1", "stage ≥ 2", "run the cell")
    notebook.take_problems()  # The browser logs that it found no widget.

    page.set_content(HTMLExporter().from_filename(server.root / notebook.name)[0])
    shows_the_result(page.locator(".jp-Cell-outputArea"), "stage ≥ 2")


def test_a_notebook_that_is_run_unattended_waits_for_its_rules_and_stores_no_subject(server):
    later = "explorer.model.add('site == c')"
    cells = [SET_UP, "explore(df, **OUTCOME | QUICK)", OPEN, later]
    notebook = nbformat.read(server.root / write_notebook(server, cells), 4)
    NotebookClient(notebook).execute()
    (widgets,) = notebook.metadata.widgets.values()
    assert len(widgets["state"]) > 20
    assert not [
        each
        for each in widgets["state"].values()
        if any(b["data"] for b in each.get("buffers", []))
    ]
    assert "p17" not in json.dumps(widgets)
    first, second = (cell.outputs[-1].data["text/plain"] for cell in notebook.cells[1:3])
    assert first.startswith("Subgroup 1: ")
    assert second == f"{first}\nSubgroup 2: site == c"


def test_without_bqplot_s_extension_the_picture_says_what_to_do(open_notebook, server):
    config = server.folder / "config" / "labconfig" / "page_config.json"
    config.parent.mkdir(exist_ok=True)
    config.write_text(json.dumps({"disabledExtensions": {"bqplot": True}}))
    try:
        notebook = open_notebook(SET_UP, f"params['checks'] = False; {OPEN}")
    finally:
        config.unlink()
    notebook.execute("explorer.wait()")
    expect(notebook.output(1).locator(".jupyter-widgets-error-widget").first).to_be_attached()
    shows_the_result(notebook.output(1), "Subgroup 1", "where the Jupyter server runs")
    assert any("module bqplot" in problem for problem in notebook.take_problems())


def test_voila_runs_the_explorer_and_downloads(server, page):
    name = write_notebook(server, [SET_UP, TYPED])
    page.goto(f"{server.url}/voila/render/{name}?token={server.token}")
    expect(page.locator(".sv-card[data-number]")).to_be_visible()
    expect(page.locator(".sv-still")).to_be_hidden()
    page.get_by_text("Export", exact=True).click()
    with page.expect_download() as download:
        page.get_by_role("button", name=re.compile("Curves.*SVG")).click()
    assert "site: c" in download.value.path().read_text(encoding="utf-8")


def test_marimo_shows_the_result_and_says_what_to_do(page, tmp_path):
    body = "\n".join(f"    {line}" for line in [*SET_UP.splitlines(), *OPEN.split("; ")])
    app = tmp_path / "app.py"
    app.write_text(f"import marimo\n\napp = marimo.App()\n\n\n@app.cell\ndef _():\n{body}\n")
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    command = [sys.executable, "-m", "marimo", "run", app, "--headless", "--no-token"]
    own = dict.fromkeys(("XDG_CONFIG_HOME", "XDG_STATE_HOME", "XDG_CACHE_HOME"), str(tmp_path))
    environment = os.environ | own | {"MARIMO_SKIP_UPDATE_CHECK": "1"}
    address = ["--host", "127.0.0.1", "--port", str(port)]
    process = subprocess.Popen([*command, *address], env=environment, stdin=subprocess.DEVNULL)
    try:
        deadline = time.monotonic() + PATIENCE_SECONDS
        while process.poll() is None and time.monotonic() < deadline:
            with suppress(Error):
                page.goto(f"http://127.0.0.1:{port}")
                break
            time.sleep(0.3)
        shows_the_result(page.locator("body"), "Subgroup 1", "marimo cannot run the explorer")
    finally:
        process.kill()
        process.wait()
