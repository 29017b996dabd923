"""Run tests on other versions of the dependencies than those of constraints.txt.

    python -m scripts.other_versions lowest            the floors of pyproject.toml
    python -m scripts.other_versions pandas3           the newest pandas that it allows
    python -m scripts.other_versions lowest tests/x    other tests than the usual choice

Each gets an environment under build/ with only those packages, and sees the rest in this one.
"""

from __future__ import annotations

import os
import subprocess
import sys
import sysconfig
import tomllib
import venv
from pathlib import Path

from packaging.requirements import Requirement

ROOT = Path(__file__).parents[1]
# PyPI's older builds for Linux need several GB of CUDA libraries.
KEPT = {"torch"}
_READING = [
    "tests/reading",
    "--ignore=tests/reading/test_public_data.py",
    "tests/test_datasets.py",
    "tests/promises/test_version_1.py",
    "tests/widget/test_setup_design.py",
]
# Each library is used by some of these. All the tests would double the time that CI takes.
TESTS = {
    "lowest": [
        "tests/browser/test_starting.py::test_an_example_starts_in_two_clicks",
        "tests/inference/test_replication.py::test_dask_gives_equal_results",
        "tests/test_scikit_learn.py",
        "tests/export/test_figure.py",
        "tests/survival/test_reference_values.py",
        "tests/package/test_magic.py",
        "tests/package/test_command.py",
        "--ignore=tests/reading/test_properties.py",
        *_READING,
    ],
    "pandas3": [
        "tests/export/test_members.py",
        "tests/inference/test_summary.py",
        "tests/inference/test_outside_cohort.py",
        "tests/rules",
        *_READING,
    ],
}


def declared() -> list[Requirement]:
    """What users install: the dependencies, and every extra but the development tools."""
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    extras = [lines for name, lines in project["optional-dependencies"].items() if name != "dev"]
    return [Requirement(line) for lines in (project["dependencies"], *extras) for line in lines]


def floor_of(requirement: Requirement) -> str:
    """The requirement, pinned to its lower bound."""
    floors = [each.version for each in requirement.specifier if each.operator == ">="]
    if len(floors) != 1:
        raise SystemExit(f"Give {requirement} one lower bound in pyproject.toml.")
    extras = "".join(f"[{extra}]" for extra in requirement.extras)
    return f"{requirement.name}{extras}=={floors[0]}"


def wanted(choice: str) -> list[str]:
    if choice == "lowest":
        return [floor_of(each) for each in declared() if each.name not in KEPT]
    return [f"{each},>=3" for each in declared() if each.name == "pandas"]


def environment(folder: Path, requirements: list[str]) -> Path:
    """The interpreter of an environment with these, which is brought up to date if they changed."""
    python, record = folder / "bin" / "python", folder / "installed.txt"
    recipe = "\n".join([*requirements, (ROOT / "constraints.txt").read_text()])
    if record.exists() and record.read_text() == recipe:
        return python
    venv.create(folder, symlinks=True)
    packages = Path(sysconfig.get_path("purelib", "venv", {"base": str(folder)}))
    (packages / "behind.pth").write_text(f"{ROOT}\n{sysconfig.get_path('purelib')}\n")
    (folder / "package.json").write_text('{"type": "commonjs"}')  # as the Makefile explains
    flags = ["--quiet", "--no-compile", "--no-warn-conflicts", "--only-binary=:all:"]
    subprocess.run([python, "-m", "pip", "install", *flags, *requirements], check=True)
    record.write_text(recipe)
    return python


def main(choice: str, *arguments: str) -> int:
    folder, requirements = ROOT / "build" / choice, wanted(choice)
    print("Testing on", *requirements, flush=True)
    python = environment(folder, requirements)
    variables = os.environ | {
        "PATH": f"{python.parent}{os.pathsep}{os.environ['PATH']}",
        "NUMBA_CACHE_DIR": str(folder / "numba"),
        "JUPYTER_PATH": os.pathsep.join(f"{each}/share/jupyter" for each in (folder, sys.prefix)),
        "JUPYTER_CONFIG_PATH": f"{sys.prefix}/etc/jupyter",
    }
    # Old libraries call what their own newer dependencies have deprecated.
    quiet = ["-W", "ignore::DeprecationWarning"] if choice == "lowest" else []
    named = any((ROOT / each.partition("::")[0]).exists() for each in arguments)
    command = [python, "-m", "pytest", *quiet, *arguments, *([] if named else TESTS[choice])]
    return subprocess.run(command, cwd=ROOT, env=variables).returncode


if __name__ == "__main__":
    if sys.argv[1:2] not in [[choice] for choice in TESTS]:
        raise SystemExit(__doc__)
    raise SystemExit(main(*sys.argv[1:]))
