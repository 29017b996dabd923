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


@pytest.fixture(scope="module", params=["wheel", "git"])
def installed(request, wheel, repository, tmp_path_factory):
    environment = Environment(tmp_path_factory.mktemp("venv"), REQUIREMENTS)
    environment.install(wheel if request.param == "wheel" else f"git+{repository.as_uri()}")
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
    assert notebook.take_problems() == []
    notebook.close()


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


def test_the_command_opens_a_file_in_jupyterlab(installed, browser, tmp_path):
    command = [installed.bin / "sysurv", "cohort.csv", "--time", "time", "--event", "event"]
    server = JupyterServer(tmp_path, command, installed.variables)
    datasets.load("gbsg2").to_csv(server.root / "cohort.csv", index=False)
    with server:
        assert_finds_a_subgroup(Notebook(browser, server, "cohort.ipynb", app="default"), installed)


def test_the_magic_runs_in_notebook_7(installed, browser, tmp_path):
    cells = [
        "%load_ext sysurv_widget",
        "from sysurv_widget import datasets\ndf = datasets.load('gbsg2')",
        "explorer = %sysurv df --time time --event event\nexplorer",
    ]
    command = [installed.python, "-m", "notebook"]
    with JupyterServer(tmp_path, command, installed.variables) as server:
        notebook = Notebook(browser, server, write_notebook(server, cells), app="notebook")
        assert_finds_a_subgroup(notebook, installed)


def test_the_command_opens_the_shipped_quick_start(installed, tmp_path):
    with JupyterServer(tmp_path, [installed.bin / "sysurv"], installed.variables) as server:
        notebook = server.api("contents/sysurv-notebooks/01_quick_start.ipynb")
    assert any("explore(" in cell["source"] for cell in notebook["content"]["cells"])
