"""Record the real explorer on GBSG2, in JupyterLab, into docs/images: demo.gif and widget.png."""

import base64
import io
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import groupby, islice
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from PIL import Image
from playwright.sync_api import FloatRect, Locator, Page

from tests.harness.chromium import launch_chromium
from tests.harness.notebook import Notebook, write_notebook
from tests.harness.server import JupyterServer

GIF = Path(__file__).parents[1] / "docs" / "images" / "demo.gif"
MOST_BYTES = 2_000_000
FRAME_SECONDS = 0.1
LONGEST_PAUSE_SECONDS = 1.0
COLOURS = 255

CELL = """
from sysurv_widget import datasets, explore
explore(datasets.load("gbsg2"), time="time", event="event", n_subgroups=0)
"""
# Loads torch and compiles the kernels off camera.
WARM_UP = """
from sysurv_widget import Sysurv, datasets, explore
Sysurv(1).fit(datasets.load("gbsg2"), time="time", event="event")
"""
# A headless browser draws no pointer.
SHOW_POINTER = """() => {
    const dot = document.body.appendChild(document.createElement("div"));
    dot.style = `position: fixed; z-index: 9999; width: 16px; height: 16px; margin: -8px;
        left: -20px; border-radius: 50%; background: #0006; pointer-events: none`;
    addEventListener("pointermove", ({clientX, clientY}) => {
        Object.assign(dot.style, {left: `${clientX}px`, top: `${clientY}px`});
    }, true);
}"""

Film = list[tuple[float, str]]


@contextmanager
def filming(page: Page) -> Iterator[Film]:
    """Collects each picture that the browser paints, with its time."""
    film: Film = []
    devtools = page.context.new_cdp_session(page)

    def keep(frame: dict[str, Any]) -> None:
        film.append((frame["metadata"]["timestamp"], frame["data"]))
        devtools.send("Page.screencastFrameAck", {"sessionId": frame["sessionId"]})

    devtools.on("Page.screencastFrame", keep)
    devtools.send("Page.startScreencast", {"format": "png"})
    yield film
    devtools.send("Page.stopScreencast")
    film.append((time.time(), film[-1][1]))


def place(target: Locator) -> FloatRect:
    target.wait_for()
    box = target.bounding_box()
    assert box is not None
    return box


def glide(page: Page, start: tuple[float, float], end: tuple[float, float], steps: int) -> None:
    for step in range(1, steps + 1):
        page.mouse.move(*(a + (b - a) * step / steps for a, b in zip(start, end, strict=True)))
        page.wait_for_timeout(50)


def centre(target: Locator) -> tuple[float, float]:
    box = place(target)
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def perform(page: Page) -> float:
    """Find two subgroups, try other sizes, drag a bound until luck could do as well, and back.

    Returns when to take a still.
    """
    find = centre(page.locator(".sv-toolbar .sv-primary"))
    glide(page, (find[0] + 260, find[1] + 100), find, 8)
    for number in (1, 2):
        page.mouse.click(*find)
        row = page.locator(f'.sv-card[data-number="{number}"]')
        row.filter(has_text="· corrected ratio").wait_for(timeout=600_000)
        page.wait_for_timeout(1200)
    first = centre(page.locator(".sv-card-rule").first)
    glide(page, find, first, 8)
    page.mouse.click(*first)
    aside = first[0], find[1] - 30
    glide(page, first, aside, 4)
    page.wait_for_timeout(1200)
    pictured = time.time()

    slider = place(page.get_by_label("Size of the subgroup"))
    left, right = ((slider["x"] + x, slider["y"] + 8) for x in (8, slider["width"] - 8))
    glide(page, aside, left, 8)
    page.mouse.down()
    glide(page, left, right, 30)
    page.mouse.up()
    back = centre(page.get_by_text("Back", exact=True))
    glide(page, right, back, 8)
    page.mouse.click(*back)
    page.wait_for_timeout(600)

    bound = centre(page.locator(".sv-scatter .sv-bound-y:not(.sv-open)").first)
    plot = place(page.locator(".sv-scatter .sv-track"))
    top, low = ((bound[0], plot["y"] + share * plot["height"]) for share in (0.12, 0.68))
    glide(page, back, bound, 8)
    page.mouse.down()
    for start, end in [(bound, top), (top, low)]:
        glide(page, start, end, 30)
        page.wait_for_timeout(700)
    page.mouse.up()
    page.locator('.sv-card[data-number="3"] .sv-verdict').wait_for()
    page.wait_for_timeout(2000)
    return pictured


def picture_at(film: Film, moment: float, area: FloatRect) -> Image.Image:
    crop = area["x"], area["y"], area["x"] + area["width"], area["y"] + area["height"]
    picture = next(data for painted, data in reversed(film) if painted <= moment)
    return Image.open(io.BytesIO(base64.b64decode(picture))).convert("RGB").crop(crop)


def write_gif(film: Film, area: FloatRect) -> None:
    """All that moves runs at its true speed. Pauses, such as for the checks, are cut short."""
    steps = range(int((film[-1][0] - film[0][0]) / FRAME_SECONDS))
    pictures = (picture_at(film, film[0][0] + step * FRAME_SECONDS, area) for step in steps)
    most = round(LONGEST_PAUSE_SECONDS / FRAME_SECONDS)
    frames = [frame for _, same in groupby(pictures) for frame in islice(same, most)]

    # One palette for all, so that a frame stores only the pixels that have changed.
    samples = frames[:: len(frames) // 8]
    width, height = samples[0].size
    strip = Image.new("RGB", (width, height * len(samples)))
    for row, sample in enumerate(samples):
        strip.paste(sample, (0, row * height))
    palette = strip.quantize(COLOURS, Image.Quantize.MAXCOVERAGE, kmeans=1)
    first, *rest = (frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame in frames)
    GIF.parent.mkdir(exist_ok=True)
    first.save(GIF, save_all=True, append_images=rest, duration=1000 * FRAME_SECONDS, loop=0)


def main() -> None:
    with (
        TemporaryDirectory() as folder,
        JupyterServer(Path(folder)) as server,
        launch_chromium() as browser,
    ):
        notebook = Notebook(browser, server, write_notebook(server, [CELL]), width=1080)
        notebook.execute(WARM_UP)
        notebook.page.evaluate(SHOW_POINTER)
        notebook.run_all()
        place(notebook.page.locator(".bqplot svg").first)
        notebook.output().evaluate("area => area.scrollIntoView()")
        notebook.page.wait_for_timeout(2000)  # bqplot takes its size late.
        with filming(notebook.page) as film:
            pictured = perform(notebook.page)
        area = place(notebook.page.locator(".sv-explorer"))
        if problems := notebook.take_problems():
            sys.exit("\n".join(problems))
    picture_at(film, pictured, area).save(GIF.with_name("widget.png"), optimize=True)
    write_gif(film, area)
    print(f"{GIF}: {GIF.stat().st_size:,} bytes")
    if GIF.stat().st_size > MOST_BYTES:
        sys.exit(f"That is over {MOST_BYTES:,}. Lower COLOURS, or raise FRAME_SECONDS.")


if __name__ == "__main__":
    main()
