"""What the benchmarks share: the paper's data sets, timing and tables."""

import time
from collections.abc import Callable
from typing import Any

import pandas as pd

PAPER_DATASETS = [
    *("UnempDur", "nwtco", "rott2", "rdata", "Aids2", "Dialysis", "TRACE", "support2"),
    *("dataDIVAT2", "prostateSurvival", "actg", "scania", "grace"),
]


def survset(name: str) -> pd.DataFrame:
    """A SurvSet table without its id, or the support2 column that gives the outcome away."""
    from SurvSet.data import SurvLoader

    frame = SurvLoader().load_dataset(name)["df"]
    return frame.drop(columns=["pid", "fac_sfdm2"], errors="ignore")


def timed(work: Callable[[], Any]) -> tuple[Any, float]:
    """What ``work`` returns, and the seconds that it took."""
    start = time.perf_counter()
    return work(), time.perf_counter() - start


def print_table(frame: pd.DataFrame, title: str = "") -> None:
    """Print a frame's columns as a Markdown table."""

    def cell(value: Any) -> str:
        if not isinstance(value, float):
            return str(value)
        return f"{value:,.0f}" if abs(value) >= 1000 else f"{value:.3g}"

    rows = [frame.columns, ["---"] * frame.shape[1], *frame.itertuples(index=False)]
    lines = ["| " + " | ".join(map(cell, row)) + " |" for row in rows]
    print(*([f"\n{title}"] if title else []), "", *lines, sep="\n", flush=True)
