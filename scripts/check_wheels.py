"""Resolve an install from wheels alone, for other platforms than this one. It asks the index.

python -m scripts.check_wheels UV      where UV is the path of the program uv
"""

from __future__ import annotations

import os
import subprocess
import sys
import tomllib
from itertools import product
from pathlib import Path

ROOT = Path(__file__).parents[1]
PLATFORMS = (
    "aarch64-apple-darwin",
    "x86_64-pc-windows-msvc",
    "x86_64-manylinux_2_28",
    "aarch64-manylinux_2_28",
)
PYTHONS = ("3.11.5", "3.12", "3.13")  # One of the pins needs 3.11.5.


def resolve(uv: str, platform: str, python: str, *flags: str) -> subprocess.CompletedProcess[str]:
    requirements = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]
    target = [f"--python-platform={platform}", f"--python-version={python}"]
    return subprocess.run(
        [uv, "pip", "compile", "-", "--quiet", "--only-binary=:all:", *target, *flags],
        input="\n".join(requirements),
        env=os.environ | {"MACOSX_DEPLOYMENT_TARGET": "14.0"},
        capture_output=True,
        text=True,
    )


def main(uv: str) -> int:
    # The pinned autograd-gamma, which lifelines needs, has no wheel, but is plain Python.
    pinned = [f"--constraint={ROOT / 'constraints.txt'}", "--no-binary=autograd-gamma"]
    routes = {"pip install": [], "make lab": pinned}
    n_failed = 0
    for platform, python, route in product(PLATFORMS, PYTHONS, routes):
        result = resolve(uv, platform, python, *routes[route])
        n_failed += result.returncode != 0
        has = "with" if "scikit-survival==" in result.stdout else "without"
        outcome = result.stderr if result.returncode else f"resolves {has} scikit-survival"
        print(f"{platform:24} {python:7} {route:12} {outcome}", flush=True)
    return int(n_failed > 0)


if __name__ == "__main__":
    raise SystemExit(main(*sys.argv[1:]))
