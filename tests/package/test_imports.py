"""What loads when, and whether pyproject.toml declares it."""

import ast
import subprocess
import sys
import tomllib
from importlib.metadata import packages_distributions
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

import sysurv_widget

ROOT = Path(__file__).parents[2]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
WIDGET_LIBRARIES = {"anywidget", "bqplot", "ipywidgets"}
HEAVY_LIBRARIES = {"dask", "lifelines", "matplotlib", "numba", "sksurv", "torch"}


def loaded_by(code):
    script = f"{code}\nimport sys; print(*sys.modules)"
    output = subprocess.check_output([sys.executable, "-c", script], text=True)
    return {name.partition(".")[0] for name in output.split()}


def imported_by(path):
    names = set()
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            names |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom) and node.level == 0:
            names.add(node.module)
    return {name.partition(".")[0] for name in names} - {*sys.stdlib_module_names, "sysurv_widget"}


def names_in(requirements):
    return {canonicalize_name(Requirement(line).name) for line in requirements}


def test_importing_the_package_loads_no_other_library():
    added = loaded_by("import sysurv_widget") - loaded_by("pass")
    assert added - sys.stdlib_module_names == {"sysurv_widget"}


def test_the_public_names_load_no_heavy_library():
    assert not loaded_by("from sysurv_widget import *") & HEAVY_LIBRARIES


def test_fitting_loads_no_widget_library():
    loaded = loaded_by(
        "from sysurv_widget import Sysurv, datasets\n"
        "model = Sysurv(1, epochs=50, n_trees=10, random_state=0)\n"
        "model.fit(datasets.load('gbsg2'), time='time', event='event').summary()"
    )
    assert "torch" in loaded
    assert not loaded & WIDGET_LIBRARIES


def test_only_the_widget_folder_imports_widget_libraries():
    package = ROOT / "sysurv_widget"
    outside = set(package.rglob("*.py")) - set(package.glob("widget/**/*.py"))
    assert [path for path in outside if imported_by(path) & WIDGET_LIBRARIES] == []


def test_every_import_is_a_declared_dependency():
    declared = names_in(PROJECT["dependencies"] + PROJECT["optional-dependencies"]["dask"])
    declared.add("distributed")  # which dask[distributed] brings
    providers = packages_distributions()
    imported = set().union(*map(imported_by, ROOT.glob("sysurv_widget/**/*.py")))
    assert {name for name in imported if not names_in(providers[name]) & declared} == set()


def test_every_dependency_is_pinned_within_its_range():
    lines = (ROOT / "constraints.txt").read_text().splitlines()
    pins = [line.split("==") for line in lines if not line.startswith("#")]
    versions = {canonicalize_name(name): version for name, version in pins}
    extras = [line for extra in PROJECT["optional-dependencies"].values() for line in extra]
    for requirement in map(Requirement, PROJECT["dependencies"] + extras):
        if requirement.name != PROJECT["name"]:
            assert versions[canonicalize_name(requirement.name)] in requirement.specifier


@pytest.mark.parametrize(
    ("machine", "python", "wanted"),
    [
        ("x86_64", "3.11", True),
        ("AMD64", "3.12", True),
        ("x86_64", "3.13", False),
        ("arm64", "3.11", False),
        ("aarch64", "3.12", False),
    ],
)
def test_scikit_survival_is_required_only_where_it_has_wheels(machine, python, wanted):
    requirements = map(Requirement, PROJECT["dependencies"])
    marker = next(each.marker for each in requirements if each.name == "scikit-survival")
    assert marker.evaluate({"platform_machine": machine, "python_version": python}) == wanted


def test_the_public_surface_is_what_dir_shows():
    assert dir(sysurv_widget) == sorted(sysurv_widget.__all__)
    assert all(getattr(sysurv_widget, name).__doc__ for name in sysurv_widget.__all__)
