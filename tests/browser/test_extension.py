"""The launcher, the palette and the context menu, and the notebooks that they have written."""

import ast
from concurrent.futures import ThreadPoolExecutor
from urllib.error import HTTPError

import pytest
from playwright.sync_api import expect

from sysurv_widget import datasets, starters

ODD = "it's \"a\" #1 {é}'); print('.csv"


@pytest.fixture(scope="module")
def lab(open_shared_notebook):
    return open_shared_notebook("import this", run=False, sidebar=True)


def make(server, **wanted):
    return server.request("sysurv-widget/notebooks", "POST", wanted)


def test_a_data_file_gets_a_notebook_beside_it_that_runs_to_the_set_up(lab, server):
    folder, page = server.root / "my data", lab.page
    folder.mkdir()
    datasets.load("gbsg2").to_csv(folder / ODD, index=False)
    taken = folder / ODD.replace(".csv", ".ipynb")
    taken.write_text("mine")
    lab.command("filebrowser:go-to-path", path="my data")
    item = page.get_by_role("menuitem", name="Find survival subgroups")
    listed = page.locator(".jp-DirListing-item")

    listed.filter(has_text=".ipynb").click(button="right")
    expect(page.get_by_role("menuitem", name="Rename")).to_be_visible()
    expect(item).to_be_hidden()
    page.keyboard.press("Escape")
    listed.filter(has_text=".csv").click(button="right")
    item.click()

    lab.follow(f"my data/{taken.stem}-2.ipynb")
    expect(lab.output()).to_contain_text("686 subjects: 299 events")
    tree = ast.parse(lab.sources()[0])
    assert [node.value for node in ast.walk(tree) if isinstance(node, ast.Constant)] == [ODD]
    assert taken.read_text() == "mine"


def test_the_launcher_opens_the_lessons_and_their_kernel_gets_ready(lab, server):
    lab.command("launcher:create", cwd="")
    cards = lab.page.locator(".jp-Launcher-section", has_text="Survival subgroups")
    expect(cards.locator(".jp-LauncherCard")).to_have_text(
        ["New analysis", "Playground", "Lessons"]
    )
    folder = server.root / starters.LESSONS_FOLDER
    folder.mkdir()
    (folder / "torch.py").write_text("open('ran', 'w')")
    cards.get_by_text("Lessons").click()
    lab.follow(f"{folder.name}/{starters.QUICK_START}")
    assert len(list(folder.glob("*.ipynb"))) == len(starters.lessons())

    lab.wait_until("'numba' in __import__('sys').modules")
    assert not (folder / "ran").exists()
    assert lab.value("[name for name in dir() if name in ('sys', 'path', 'explore')]") == []
    assert "" in lab.value("__import__('sys').path")


def test_the_palette_starts_an_analysis(lab):
    lab.command("filebrowser:go-to-path", path="/")
    lab.command("apputils:activate-command-palette")
    lab.page.keyboard.type("survival subgroup")
    for label in ("Playground", "Lessons"):
        expect(lab.page.locator(".lm-CommandPalette-item", has_text=label)).to_be_visible()
    lab.page.locator(".lm-CommandPalette-item", has_text="New Survival Subgroup").click()
    lab.follow("subgroups.ipynb")
    expect(lab.output().get_by_label("Open a file")).to_be_visible()


def test_nothing_is_overwritten_by_requests_at_once_or_by_a_second_copy(server):
    (server.root / "class").mkdir()
    with ThreadPoolExecutor(3) as pool:
        made = list(pool.map(lambda _: make(server, kind="playground", folder="class"), range(3)))
    assert len({each["path"] for each in made}) == 3
    assert made[0]["run"].endswith("playground()")

    lesson = server.root / make(server, kind="lessons", folder="class")["path"]
    lesson.write_text("mine")
    again = make(server, kind="lessons", folder=f"class/{starters.LESSONS_FOLDER}")
    assert (server.root / again["path"], lesson.read_text()) == (lesson, "mine")


@pytest.mark.parametrize(
    "wanted",
    [{"kind": "other"}, {"kind": "analysis", "file": 1}, {"kind": "lessons", "folder": "no"}],
)
def test_a_bad_request_is_refused(server, wanted):
    with pytest.raises(HTTPError, match=r"40[04]") as refusal:
        make(server, **wanted)
    refusal.value.close()
