"""The explorer's frame rate, edit latency and traffic, measured in JupyterLab in Chromium.

A frame counts when a new state of training has been painted; the pauses at pruning steps do not.
An edit counts from the key or pointer event until the new curves have been painted. CPU time is
that of the browser, the server and the kernel together. Run it on an otherwise idle machine.
"""

import argparse
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd
import psutil

from benchmarks.common import print_table
from sysurv_widget.scene.playback import ROUND_SECONDS
from tests.browser.explorer_page import ExplorerPage
from tests.harness.chromium import launch_chromium
from tests.harness.notebook import Notebook, write_notebook
from tests.harness.server import JupyterServer

SIZES = [(700, 10), (10_000, 10), (10_000, 150), (100_000, 10)]
N_EDITS = 20
CELLS = [
    "from sysurv_widget import datasets, explore",
    "explorer = explore(df, time='time', event='event', checks=False, random_state=0)\nexplorer",
]
LISTEN = """root => {
    const log = window.log = {frames: [], curves: [], inputs: [], bytes: 0, messages: 0};
    const painted = note => requestAnimationFrame(() => setTimeout(note));
    const status = root.querySelector(".sv-status");
    const once = (times, entry) => {
        if (!(performance.now() - times.at(-1)?.[0] < 8)) times.push([performance.now(), entry]);
    };
    new MutationObserver(() => {
        const training = status.textContent.startsWith("Epoch");
        painted(() => once(log.frames, training));
    }).observe(status, {subtree: true, characterData: true});
    new MutationObserver(() => painted(() => once(log.curves, true)))
        .observe(root.querySelector(".sv-curves-figure"), {subtree: true, attributeFilter: ["d"]});
    for (const kind of ["keydown", "pointermove"]) {
        root.addEventListener(kind, event => log.inputs.push(event.timeStamp), true);
    }
    const kernel = window.jupyterapp.shell.currentWidget.sessionContext.session.kernel;
    kernel.iopubMessage.connect((_, {header, content, buffers = []}) => {
        log.messages += header.msg_type === "comm_msg";
        log.bytes += JSON.stringify(content).length;
        for (const buffer of buffers) log.bytes += buffer.byteLength;
    });
}"""
CLEAR = "() => Object.assign(log, {frames: [], curves: [], inputs: [], bytes: 0, messages: 0})"


def cpu_seconds() -> float:
    return sum(sum(child.cpu_times()[:2]) for child in psutil.Process().children(recursive=True))


def play(screen: ExplorerPage, speed: int) -> dict[str, float]:
    page = screen.page
    screen.root.get_by_label("Speed").select_option(str(speed))
    screen.click("Go to the start")
    page.wait_for_timeout(1000)
    page.evaluate(CLEAR)
    before = cpu_seconds()
    screen.click("Play")
    page.wait_for_timeout(1000 * ROUND_SECONDS / speed)
    screen.status.filter(has_text="Subgroup 1").wait_for()
    spent, log = cpu_seconds() - before, page.evaluate("log")
    times, training = np.array(log["frames"]).T
    return {
        "frames/s": 1000 / np.diff(times)[training[:-1] > 0].mean(),
        "messages/frame": log["messages"] / len(times),
        "kB/frame": log["bytes"] / len(times) / 1000,
        "CPU ms/frame": 1000 * spent / len(times),
    }


def edit(screen: ExplorerPage) -> dict[str, float]:
    """Move a bound back and forth: by dragging, and by key with a pause after each press."""
    page, handle = screen.page, screen.bars.get_by_role("slider").first
    track = handle.locator("..").bounding_box()

    def latencies(move: Callable[[int], None], pause: int = 300) -> list[float]:
        found = []
        for turn in range(N_EDITS):
            page.evaluate(CLEAR)
            move(turn)
            page.wait_for_timeout(pause)  # Asking the page sooner would slow down what is measured.
            page.wait_for_function("log.curves.length", polling=200)
            found.append(page.evaluate("log.curves[0][0] - log.inputs[0]"))
        return found

    def slide(turn: int) -> None:
        page.mouse.move(start + (0.1 + 0.05 * (turn % 2)) * track["width"], track["y"] + 8)

    start = handle.bounding_box()["x"]
    handle.hover()
    page.mouse.down()
    drags = latencies(slide)
    page.evaluate(CLEAR)
    for offset in 0.02 + 0.3 * np.abs(np.linspace(-1, 1, 120)):
        page.mouse.move(start + offset * track["width"], track["y"] + 8)
        page.wait_for_timeout(10)
    sweep = page.evaluate("log")
    page.mouse.up()
    page.wait_for_timeout(1000)
    # The pause is long enough for each press to be an edit of its own, which is then kept.
    keys = latencies(
        lambda turn: page.keyboard.press(f"Arrow{'Left' if turn % 2 else 'Right'}"), 900
    )
    return {
        "curves/s dragging": 1000 / np.diff([time for time, _ in sweep["curves"]]).mean(),
        "drag median (ms)": np.median(drags),
        "drag 90% (ms)": np.quantile(drags, 0.9),
        "key median (ms)": np.median(keys),
        "key 90% (ms)": np.quantile(keys, 0.9),
    }


def measure(notebook: Notebook, n_subjects: int, n_features: int) -> dict[str, object]:
    notebook.run_cell(0)
    making = f"datasets.make_survival_data({n_subjects}, {n_features}, random_state=0)"
    notebook.execute(f"df = {making}.frame")
    notebook.run_cell(1)
    screen = ExplorerPage(notebook).finish_round(1)
    screen.root.evaluate("root => root.scrollIntoView()")
    screen.root.evaluate(LISTEN)
    points = notebook.value("len(explorer._session.view.scatter.props['membership'])")
    size = {"subjects": f"{n_subjects:,}", "features": n_features, "points sent": f"{points:,}"}
    # At the default pace, a round may have fewer states to show than the screen could.
    hurried = {"frames/s at 2x": play(screen, 2)["frames/s"]}
    return size | play(screen, 1) | hurried | edit(screen)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--size", type=int, nargs=2, metavar=("SUBJECTS", "FEATURES"))
    size, rows = parser.parse_args().size, []
    with (
        TemporaryDirectory() as folder,
        JupyterServer(Path(folder)) as server,
        launch_chromium() as browser,
    ):
        for n_subjects, n_features in [size] if size else SIZES:
            notebook = Notebook(browser, server, write_notebook(server, CELLS))
            rows.append(measure(notebook, n_subjects, n_features))
            notebook.close()
    print_table(pd.DataFrame(rows), "Targets at 10,000 subjects: 30 frames/s, edits within 50 ms")


if __name__ == "__main__":
    main()
