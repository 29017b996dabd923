"""The waits in a new kernel, in JupyterLab, beside the last release.

python -m benchmarks.first_picture [--repeats 3] [--reading 10]
"""

import argparse
import os
from pathlib import Path
from tempfile import TemporaryDirectory

import pandas as pd

from benchmarks.common import print_table
from benchmarks.release import release_folder
from tests.harness.chromium import launch_chromium
from tests.harness.notebook import Notebook, write_notebook
from tests.harness.server import JupyterServer

OPEN = "from sysurv_widget import datasets, explore\nexplore(datasets.load('gbsg2'){})"
QUICK_START, SET_UP = OPEN.format(", time='time', event='event'"), OPEN.format("")
# The seconds from now until the curves are drawn, and until the playhead is in a round.
WATCH = """() => {
    const began = performance.now();
    let first = null;
    window.waits = new Promise((done) => {
        const look = () => {
            const paths = [...document.querySelectorAll(".sv-curves-figure path.line")];
            const curves = paths.map((path) => path.getAttribute("d")).filter(Boolean);
            const seconds = (performance.now() - began) / 1000;
            if (curves.length) first ??= seconds;
            const status = document.querySelector(".sv-status")?.textContent ?? "";
            if (first && /Epoch|Subgroup 1/.test(status)) return done([first, seconds]);
            requestAnimationFrame(look);
        };
        look();
    });
}"""


def waits(notebook: Notebook, reading: float, *, sets_up: bool) -> list[float]:
    page = notebook.page
    start = page.get_by_role("button", name="Start", exact=True)
    if sets_up:
        notebook.run_cell(0)
        start.wait_for()
    page.wait_for_timeout(1000 * reading)
    page.evaluate(WATCH)
    if sets_up:
        start.evaluate("button => button.click()")
    else:
        notebook.run_cell(0, wait=False)
    return page.evaluate("window.waits")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--reading", type=float, default=10, help="seconds before the click")
    options, rows = parser.parse_args(), []
    # A statement before the import keeps the extension from loading anything ahead.
    cases = {
        "Run, after reading": (QUICK_START, options.reading),
        "Run, with nothing loaded ahead": (f"pass\n{QUICK_START}", 0),
        "Start, after setting up": (f"pass\n{SET_UP}", options.reading),
    }
    with (
        TemporaryDirectory() as folder,
        release_folder() as release,
        JupyterServer(Path(folder, "then"), env=os.environ | {"PYTHONPATH": release}) as then,
        JupyterServer(Path(folder, "now")) as now,
        launch_chromium() as browser,
    ):
        # The first turn fills numba's cache, and is not counted.
        turns = [("", (QUICK_START, 0)), *list(cases.items()) * options.repeats]
        for case, (cell, reading) in turns:
            for version, server in {"release": then, "now": now}.items():
                notebook = Notebook(browser, server, write_notebook(server, [cell]))
                picture, moving = waits(notebook, reading, sets_up=cell.endswith(SET_UP))
                notebook.close()
                rows += [(case, "first picture", version, picture)] * bool(case)
                rows += [(case, "first moving frame", version, moving)] * bool(case)
    seconds = pd.DataFrame(rows, columns=["from", "to", "version", "seconds"])
    table = seconds.pivot_table("seconds", ["from", "to"], "version", "median")
    print_table(table.assign(ratio=table.now / table.release).reset_index(), "Median seconds")


if __name__ == "__main__":
    main()
