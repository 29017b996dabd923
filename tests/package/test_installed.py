"""The package as a user gets it: installed outside the checkout, with no Node."""

import json
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path
from zipfile import ZipFile

import pytest
from playwright.sync_api import expect

from sysurv_widget import __version__, datasets
from tests.harness.chromium import launch_chromium
from tests.harness.notebook import Notebook, write_notebook
from tests.harness.server import JupyterServer
from tests.package.environment import Environment

ROOT = Path(__file__).parents[2]
PYPROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())
REQUIREMENTS = [
    *PYPROJECT["project"]["dependencies"],
    *PYPROJECT["project"]["optional-dependencies"]["notebook"],
    "voila",
    *PYPROJECT["build-system"]["requires"],
]


def git(folder, *arguments):
    identity = ["-c", "user.name=test", "-c", "user.email=", "-c", "commit.gpgsign=false"]
    return subprocess.check_output(["git", *identity, *arguments], cwd=folder, text=True)


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    """A repository of the checkout as it is now, uncommitted changes included."""
    folder = tmp_path_factory.mktemp("repository")
    for name in git(ROOT, "ls-files", "-z", "-co", "--exclude-standard").split("\0"):
        if (ROOT / name).is_file():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, folder / name)
    git(folder, "init")
    git(folder, "add", ".")
    git(folder, "commit", "-m", "Snapshot")
    return folder


@pytest.fixture(scope="module")
def wheel(repository, tmp_path_factory):
    """Built by way of the source distribution, which is thereby tested too."""
    folder = tmp_path_factory.mktemp("dist")
    build = [sys.executable, "-m", "build", "--no-isolation", "--outdir", folder, repository]
    subprocess.run(build, check=True)
    return next(folder.glob("*.whl"))


@pytest.fixture(scope="module")
def installed(wheel, tmp_path_factory):
    """Without scikit-survival, as on the platforms that have no wheel of it."""
    environment = Environment(tmp_path_factory.mktemp("venv"), REQUIREMENTS)
    environment.install(wheel)
    (environment.site_packages / "sksurv").unlink()
    return environment


@pytest.fixture(scope="module")
def browser():
    with launch_chromium() as browser:
        yield browser


def assert_finds_a_subgroup(notebook, installed):
    notebook.run_all()
    notebook.wait_until("len(explorer.model.subgroups_)")
    size = notebook.value("explorer.model.subgroups_[0].size")
    expect(notebook.output().locator(".sv-card").first).to_contain_text(str(size))
    expect(notebook.output().locator(".bqplot svg").first).to_be_visible()

    notebook.execute("import importlib.util, shutil, sysurv_widget")
    assert Path(notebook.value("sysurv_widget.__file__")).is_relative_to(installed.site_packages)
    assert notebook.value("shutil.which('node')") is None
    assert notebook.value("importlib.util.find_spec('pytest')") is None
    assert notebook.value("importlib.util.find_spec('sksurv')") is None
    assert notebook.take_problems() == []


def rows_at_rest(area, count):
    """Each row's rule, size, ratio and verdict, once it has one."""
    rows = area.locator(".sv-card[data-number]")
    expect(rows.locator(".sv-verdict", has_text="chance")).to_have_count(count)
    expect(rows.filter(has_text="uncorrected")).to_have_count(0)
    parts = rows.locator(".sv-card-rule, .sv-size, .sv-ratio, .sv-verdict")
    return [text.partition(", ")[0] for text in parts.all_inner_texts()]


def right_click(page, file):
    page.locator(".jp-DirListing-item", has_text=file).click(button="right")
    page.get_by_role("menuitem", name="Find survival subgroups").click()


def test_the_wheel_holds_types_bundles_and_notebooks(wheel):
    with ZipFile(wheel) as archive:
        shipped = {name for name in archive.namelist() if ".dist-info/" not in name}
    bundles = [path.name for path in (ROOT / "js").iterdir() if path.suffix in {".js", ".css"}]
    assert shipped >= {
        "sysurv_widget/py.typed",
        "sysurv_widget/notebooks/01_quick_start.ipynb",
        *(f"sysurv_widget/notebooks/{path.name}" for path in ROOT.glob("notebooks/*.ipynb")),
        *(f"sysurv_widget/widget/static/{name}" for name in bundles),
    }
    data = f"sysurv_widget-{__version__}.data"
    assert {name.partition("/")[0] for name in shipped} == {"sysurv_widget", data}
    manifest = json.loads((ROOT / "js/labextension/prebuilt/package.json").read_text())
    assert manifest["version"] == __version__
    entry = manifest["jupyterlab"]["_build"]["load"]
    assert f"{data}/data/share/jupyter/labextensions/sysurv-widget/{entry}" in shipped


@pytest.fixture(scope="module")
def lab(installed, browser, tmp_path_factory):
    command = [installed.bin / "sysurv", "--ip", "127.0.0.1", "cohort.csv", "--tim", "time"]
    folder = tmp_path_factory.mktemp("lab")
    server = JupyterServer(folder, [*command, "--event", "event"], installed.variables)
    datasets.load("gbsg2").to_csv(server.root / "cohort.csv", index=False)
    with server:
        notebook = Notebook(browser, server, "cohort.ipynb", app="default")
        yield notebook
        notebook.close()


def test_the_command_opens_a_file_in_jupyterlab(lab, installed):
    assert_finds_a_subgroup(lab, installed)


def test_clicks_on_a_file_are_kept_through_a_restart_and_in_voila(lab, browser):
    right_click(lab.page, "cohort.csv")
    lab.follow("cohort-2.ipynb")
    area = lab.output(0)
    area.get_by_role("button", name="Start", exact=True).click()
    rows_at_rest(area, 1)
    area.get_by_role("button", name="Find next subgroup").click()
    rows_at_rest(area, 2)
    rule = area.get_by_role("textbox", name="Rule", exact=True)
    rule.fill("tsize >= 40")
    rule.press("Enter")
    found = rows_at_rest(area, 3)
    assert "tsize ≥ 40" in "".join(found)
    area.locator(".sv-not-in-notebook").click()
    (code,) = lab.sources()

    lab.restart()
    lab.command("notebook:clear-all-cell-outputs")
    lab.run_all()
    assert rows_at_rest(area, 3) == found
    expect(area.locator(".sv-not-in-notebook")).to_have_count(0)
    lab.command("docmanager:save")

    area.get_by_role("button", name="Find next subgroup").click()
    rows_at_rest(area, 4)
    area.locator(".sv-not-in-notebook").click()
    (longer,) = lab.sources()
    assert longer.count("model.discover(") == code.count("model.discover(") + 1
    assert "model.fit('cohort.csv'" in longer
    assert lab.take_problems() == []

    page = browser.new_page()
    page.goto(f"{lab.server.url}/voila/render/{lab.name}?token={lab.server.token}", timeout=0)
    assert rows_at_rest(page, 3) == found
    page.close()


def test_the_magic_and_the_context_menu_work_in_notebook_7(installed, browser, tmp_path):
    cells = [
        "%load_ext sysurv_widget",
        "from sysurv_widget import datasets\ndf = datasets.load('gbsg2')",
        "explorer = %sysurv df --time time --event event\nexplorer",
    ]
    command = [installed.python, "-m", "notebook"]
    with JupyterServer(tmp_path, command, installed.variables) as server:
        notebook = Notebook(browser, server, write_notebook(server, cells), app="notebook")
        assert_finds_a_subgroup(notebook, installed)
        datasets.load("gbsg2").to_csv(server.root / "cohort.csv", index=False)
        notebook.page.goto(f"{server.url}/tree")
        with notebook.page.context.expect_page() as opened:
            right_click(notebook.page, "cohort.csv")
        expect(opened.value.locator(".sv-setup")).to_contain_text("686 subjects: 299 events")
        notebook.close()


def test_an_install_from_git_has_the_extension_and_the_quick_start(repository, tmp_path):
    installed = Environment(tmp_path / "venv", REQUIREMENTS)
    installed.install(f"git+{repository.as_uri()}")
    assert (tmp_path / "venv/share/jupyter/labextensions/sysurv-widget/package.json").is_file()
    with JupyterServer(tmp_path, [installed.bin / "sysurv"], installed.variables) as server:
        notebook = server.api("contents/sysurv-notebooks/01_quick_start.ipynb")
    assert any("explore(" in cell["source"] for cell in notebook["content"]["cells"])
