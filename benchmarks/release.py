"""Run a benchmark's function on the last release, which is taken from this checkout's history."""

import json
import os
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

RELEASE, ROOT = "34ca05f", Path(__file__).parents[1]
_SERVE = """
import importlib, json, sys, warnings
warnings.simplefilter("ignore")
sys.path[:0] = sys.argv[1:3]
for line in sys.stdin:
    module, function, arguments = json.loads(line)
    print(json.dumps(getattr(importlib.import_module(module), function)(*arguments)), flush=True)
"""


class Worker:
    """A process of one thread that has imported the package in ``folder``.

    It stays alive, so that two versions can take turns, and both meet the machine in one state.
    """

    def __init__(self, folder: Path | str) -> None:
        self.process = subprocess.Popen(
            [sys.executable, "-c", _SERVE, str(folder), str(ROOT)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
            env=os.environ | {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"},
        )

    def call(self, module: str, function: str, *arguments: Any) -> Any:
        """The function's result. Arguments and result must be plain enough for JSON."""
        assert self.process.stdin is not None
        assert self.process.stdout is not None
        print(json.dumps([module, function, arguments]), file=self.process.stdin, flush=True)
        return json.loads(self.process.stdout.readline())


@contextmanager
def release_folder() -> Iterator[str]:
    """A folder that holds the release's package."""
    with TemporaryDirectory() as folder:
        archive = subprocess.check_output(["git", "archive", RELEASE, "sysurv_widget"], cwd=ROOT)
        subprocess.run(["tar", "-x", "-C", folder], input=archive, check=True)
        yield folder


@contextmanager
def both_versions() -> Iterator[dict[str, Worker]]:
    with release_folder() as folder:
        workers = {"release": Worker(folder), "now": Worker(ROOT)}
        with workers["release"].process, workers["now"].process:
            yield workers
