"""A virtual environment that holds the declared dependencies and nothing else.

They are links into the environment that runs the tests, so nothing is downloaded.
"""

import os
import shutil
import subprocess
import sys
import sysconfig
import venv
from importlib.metadata import distribution
from pathlib import Path

from packaging.requirements import Requirement


class Environment:
    def __init__(self, folder, requirements):
        venv.create(folder, symlinks=True)
        self.bin = folder / "bin"
        self.python = self.bin / "python"
        self.site_packages = Path(sysconfig.get_path("purelib", "venv", {"base": str(folder)}))
        # The only program from outside is git. In particular, there is no Node.
        (self.bin / "git").symlink_to(shutil.which("git"))
        self.variables = {**os.environ, "PATH": str(self.bin)}
        self.variables.pop("PYTHONPATH", None)
        ours = shutil.ignore_patterns("sysurv-widget*")  # They must come from the install.
        for name in ("etc", "share"):
            shutil.copytree(
                Path(sys.prefix, name, "jupyter"), folder / name / "jupyter", ignore=ours
            )
        for source in _top_level_paths(requirements):
            (self.site_packages / source.name).symlink_to(source)

    def install(self, target):
        """With no index to ask, this fails unless what is here meets every declared range."""
        pip = [sys.executable, "-m", "pip", "--python", self.python, "install"]
        flags = ["--no-index", "--no-build-isolation", "--no-cache-dir"]
        subprocess.run([*pip, *flags, target], env=self.variables, cwd=self.bin, check=True)


def _top_level_paths(requirements):
    paths, seen = set(), set()
    pending = [Requirement(line) for line in requirements]
    while pending:
        requirement = pending.pop()
        installed = distribution(requirement.name)
        if (key := (installed.name, frozenset(requirement.extras))) in seen:
            continue
        seen.add(key)
        names = {file.parts[0] for file in installed.files} - {"..", "__pycache__"}
        paths |= {Path(installed.locate_file(name)) for name in names}
        extras = [{"extra": extra} for extra in ("", *requirement.extras)]
        for needed in map(Requirement, installed.requires or []):
            if needed.marker is None or any(map(needed.marker.evaluate, extras)):
                pending.append(needed)
    return paths
