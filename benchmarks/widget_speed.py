"""The explorer's frame rate, edit latency and traffic, measured in JupyterLab in Chromium.

A frame counts when the browser has painted a changed playhead, or in a drag changed curves. The
pauses at pruning steps do not count. An edit counts from the key or pointer event until the new
curves have been painted. Run it on an otherwise idle machine.
"""

import argparse
import json
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd
from ipywidgets.widgets.widget import _remove_buffers

from benchmarks.common import print_table
from sysurv_widget import Sysurv, datasets, explore
from sysurv_widget.scene.playback import ROUND_SECONDS
from sysurv_widget.widget.explorer import session_of
from tests.browser.explorer_page import ExplorerPage
from tests.harness.chromium import launch_chromium
from tests.harness.notebook import Notebook, write_notebook
from tests.harness.server import JupyterServer

SIZES = [(700, 10), (10_000, 10), (10_000, 150), (100_000, 10)]
LONGEST = 1_000_000, 40
N_EDITS = 20
CELLS = [
    "from sysurv_widget import datasets, explore",
    "explorer = explore(df, time='time', event='event', checks=False, random_state=0)\nexplorer",
]
LISTEN = """root => {
    const log = window.log = {frames: [], curves: [], inputs: [], messages: 0};
    const painted = note => requestAnimationFrame(() => setTimeout(note));
    const status = root.querySelector(".sv-status");
    const once = (times, entry) => {
        if (!(performance.now() - times.at(-1)?.[0] < 8)) times.push([performance.now(), entry]);
    };
    new MutationObserver(() => {
        const training = status.textContent.startsWith("Epoch");
        painted(() => once(log.frames, training));
    }).observe(root.querySelector(".sv-ahead"), {attributeFilter: ["style"]});
    new MutationObserver(() => painted(() => once(log.curves, true)))
        .observe(root.querySelector(".sv-curves-figure"), {subtree: true, attributeFilter: ["d"]});
    for (const kind of ["keydown", "pointermove"]) {
        root.addEventListener(kind, event => log.inputs.push(event.timeStamp), true);
    }
    const kernel = window.jupyterapp.shell.currentWidget.sessionContext.session.kernel;
    kernel.anyMessage.connect((_, {msg}) => {
        log.messages += msg.header.msg_type === "comm_msg";
    });
}"""
CLEAR = "() => Object.assign(log, {frames: [], curves: [], inputs: [], messages: 0})"
# Playwright's own pointer moves too seldom to fill every frame, so the page makes the moves.
# Like a real pointer's, they come between frames. They stop short of the opposite bound.
SWEEP = """([start, width, y]) => new Promise(done => {
    let frame = 0;
    const between = new MessageChannel();
    const next = () => requestAnimationFrame(() => between.port2.postMessage(null));
    between.port1.onmessage = () => {
        const clientX = start + width * (0.02 + 0.35 * Math.abs(frame % 80 / 40 - 1));
        dispatchEvent(new PointerEvent("pointermove", {clientX, clientY: y, buttons: 1}));
        if (++frame < 160) next();
        else done();
    };
    next();
})"""


def play(screen: ExplorerPage) -> dict[str, float]:
    page = screen.page
    screen.click("Go to the start")
    page.wait_for_timeout(1000)
    page.evaluate(CLEAR)
    screen.click("Play")
    page.wait_for_timeout(1000 * ROUND_SECONDS)
    screen.status.filter(has_text="Subgroup 1").wait_for()
    log = page.evaluate("log")
    times, training = np.array(log["frames"]).T
    return {
        "replay frames/s": 1000 / np.diff(times)[training[:-1] > 0].mean(),
        "replay messages": log["messages"],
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
    page.evaluate(SWEEP, [start, track["width"], track["y"] + 8])
    sweep = page.evaluate("log")
    page.mouse.up()
    page.wait_for_timeout(1000)
    # The pause is long enough for each press to be an edit of its own, which is then kept.
    keys = latencies(
        lambda turn: page.keyboard.press(f"Arrow{'Left' if turn % 2 else 'Right'}"), 900
    )
    return {
        "drag frames/s": 1000 / np.diff([time for time, _ in sweep["curves"]]).mean(),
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
    return {"subjects": f"{n_subjects:,}", "features": n_features} | play(screen) | edit(screen)


def megabytes_sent(n_subjects: int, n_features: int) -> float:
    """All that the browser holds of an explorer with a rule on show."""
    frame = datasets.make_survival_data(n_subjects, n_features, random_state=0).frame
    model = Sysurv(0, n_trees=1, random_state=0).fit(frame, time="time", event="event")
    model.add("x0 >= 0.5")
    model.evidence()
    explorer = explore(model, checks=False)
    state, _, buffers = _remove_buffers(session_of(explorer).view.screen.get_state())
    explorer.close()
    return (len(json.dumps(state)) + sum(map(len, buffers))) / 1e6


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
    targets = "Targets: 55 frames/s and edits in 20 ms at 10,000 subjects, 30 frames/s at 100,000"
    print_table(pd.DataFrame(rows), targets)
    if not size:
        print(f"A million subjects send {megabytes_sent(*LONGEST):.1f} MB. The target is 5.")


if __name__ == "__main__":
    main()
