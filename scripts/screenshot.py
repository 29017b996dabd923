"""Run cells in real JupyterLab and picture the result in each theme and at each width.

    python -m scripts.screenshot shots/explorer --until "explorer.model.subgroups_" \\
        "from sysurv_widget import datasets, explore" \\
        "explorer = explore(datasets.load('gbsg2'), time='time', event='event'); explorer"

writes shots/explorer-light-1280.png and three more.
"""

import argparse
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from tests.harness.chromium import launch_chromium
from tests.harness.notebook import Notebook, write_notebook
from tests.harness.server import JupyterServer

_REFLOW_MILLISECONDS = 1000


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("prefix", type=Path, help="where the pictures go")
    parser.add_argument("cells", nargs="+", help="the code of each cell")
    parser.add_argument("--until", help="a Python expression to wait for")
    parser.add_argument("--click", action="append", default=[], help="a Playwright selector")
    parser.add_argument("--wait", type=float, default=2, help="seconds to wait after that")
    parser.add_argument("--themes", default="light,dark")
    parser.add_argument("--widths", default="1280,800")
    parser.add_argument("--height", type=int, default=800)
    parser.add_argument("--sidebar", action="store_true", help="leave the file browser open")
    return parser.parse_intermixed_args()


def take_pictures(notebook: Notebook, arguments: argparse.Namespace) -> None:
    arguments.prefix.parent.mkdir(parents=True, exist_ok=True)
    for theme in arguments.themes.split(","):
        notebook.set_theme(theme)
        for width in arguments.widths.split(","):
            notebook.resize(int(width), arguments.height)
            notebook.page.wait_for_timeout(_REFLOW_MILLISECONDS)
            path = f"{arguments.prefix}-{theme}-{width}.png"
            notebook.screenshot(path)
            print(path)


def main() -> None:
    arguments = parse_arguments()
    with (
        TemporaryDirectory() as folder,
        JupyterServer(Path(folder)) as server,
        launch_chromium() as browser,
    ):
        name = write_notebook(server, arguments.cells)
        notebook = Notebook(
            browser, server, name, height=arguments.height, sidebar=arguments.sidebar
        )
        notebook.run_all()
        if arguments.until:
            notebook.wait_until(f"bool({arguments.until})")
        for selector in arguments.click:
            notebook.page.locator(selector).first.click()
        notebook.page.wait_for_timeout(arguments.wait * 1000)
        take_pictures(notebook, arguments)
        if problems := notebook.take_problems():
            sys.exit("\n".join(problems))


if __name__ == "__main__":
    main()
