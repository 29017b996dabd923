"""What the benchmarks share: the paper's data sets, timing and tables."""

import multiprocessing
import resource
import sys
import time
import warnings
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from typing import Any

import pandas as pd

SETTINGS = ("default", "paper")
PAPER_DATASETS = [
    *("UnempDur", "nwtco", "rott2", "rdata", "Aids2", "Dialysis", "TRACE", "support2"),
    *("dataDIVAT2", "prostateSurvival", "actg", "scania", "grace"),
]


def survset(name: str) -> pd.DataFrame:
    """A SurvSet table without its id, or the support2 column that gives the outcome away."""
    from SurvSet.data import SurvLoader

    with warnings.catch_warnings():  # Its pickles name a NumPy module that has since moved.
        warnings.simplefilter("ignore", DeprecationWarning)
        frame = SurvLoader().load_dataset(name)["df"]
    return frame.drop(columns=["pid", "fac_sfdm2"], errors="ignore")


def fit(setting: str, frame: pd.DataFrame, n_subgroups: int = 1, seed: int = 0, **more) -> Any:
    """A model with the default or the paper's settings, on all columns, as the peers had them."""
    from sysurv_widget import DataWarning, Sysurv

    make = Sysurv.paper if setting == "paper" else Sysurv
    with warnings.catch_warnings(action="ignore", category=DataWarning):
        model = make(n_subgroups=n_subgroups, random_state=seed, **more)
        features = [name for name in frame if name not in ("time", "event")]
        return model.fit(frame, time="time", event="event", features=features)


def in_new_process(work: Callable[..., Any], *arguments: Any) -> tuple[Any, float]:
    """What ``work`` returns, and the peak memory of its process in GB, libraries included."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(work, *arguments).result(), pool.submit(_peak_gigabytes).result()


def _peak_gigabytes() -> float:
    unit = 1 if sys.platform == "darwin" else 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 1e9


def timed(
    work: Callable[[], Any], clock: Callable[[], float] = time.perf_counter
) -> tuple[Any, float]:
    """What ``work`` returns, and the seconds that it took."""
    start = clock()
    return work(), clock() - start


def print_table(frame: pd.DataFrame, title: str = "") -> None:
    """Print a frame's columns as a Markdown table."""

    def cell(value: Any) -> str:
        if not isinstance(value, float):
            return str(value)
        return f"{value:,.0f}" if abs(value) >= 1000 else f"{value:.3g}"

    rows = [frame.columns, ["---"] * frame.shape[1], *frame.itertuples(index=False)]
    lines = ["| " + " | ".join(map(cell, row)) + " |" for row in rows]
    print(*([f"\n{title}"] if title else []), "", *lines, sep="\n", flush=True)
