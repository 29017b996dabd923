"""Picture the set-up panel in real JupyterLab, as docs/images/setup.png."""

from pathlib import Path
from tempfile import TemporaryDirectory

from tests.harness.chromium import launch_chromium
from tests.harness.notebook import Notebook, write_notebook
from tests.harness.server import JupyterServer

PICTURE = Path(__file__).parents[1] / "docs" / "images" / "setup.png"
CELL = """
from sysurv_widget import datasets, explore

df = datasets.load("flchain")
explore(df)
"""


def main() -> None:
    with (
        TemporaryDirectory() as folder,
        JupyterServer(Path(folder)) as server,
        launch_chromium() as browser,
    ):
        notebook = Notebook(browser, server, write_notebook(server, [CELL]), sidebar=True)
        notebook.run_all()
        notebook.output().locator(".sv-setup").screenshot(path=PICTURE)


if __name__ == "__main__":
    main()
