"""F1 of the first subgroup against a planted one, over the paper's sweeps. About 25 minutes.

Writes docs/images/planted.png.
"""

from pathlib import Path

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from benchmarks.common import SETTINGS, fit, print_table
from sysurv_widget.datasets import make_survival_data

SEEDS = range(10)
LAYOUTS = ("paper", "box")
DEFAULT_POINT = {
    "n_features": 10,
    "censoring": 0.1,
    "share": 0.2,
    "scale_ratio": 0.2,
    "n_subjects": 10_000,
}
SWEEPS = {
    "n_features": ("Features", [10, 100, 1000]),
    "censoring": ("Share censored", [0.1, 0.3, 0.6, 0.9]),
    "share": ("Share in the subgroup", [0.02, 0.05, 0.1, 0.2, 0.35, 0.5]),
    "scale_ratio": ("Members' Weibull scale ratio", [0.2, 0.6, 0.8, 1.2, 1.4, 1.8]),
    "n_subjects": ("Subjects", [125, 250, 500, 2000, 10_000]),
}
TARGETS = {
    "default point": {},
    "90% censored": {"censoring": 0.9},
    "500 subjects": {"n_subjects": 500},
    "1,000 features": {"n_features": 1000},
    "crossing curves": {"crossing": True},
    "worst of three planted, three rounds": {"n_subgroups": 3},
}
_measured: dict[tuple, np.ndarray] = {}


def scores(setting: str, layout: str, **change: float) -> np.ndarray:
    """Per seed, the F1 of the planted subgroup that was recovered worst."""
    point = {**DEFAULT_POINT, **change}
    key = (setting, layout, *sorted(point.items()))
    if key not in _measured:
        _measured[key] = np.array([_score(setting, layout, point, seed) for seed in SEEDS])
    return _measured[key]


def _score(setting: str, layout: str, point: dict, seed: int) -> float:
    planted = make_survival_data(**point, layout=layout, random_state=seed)
    found = fit(setting, planted.frame, len(planted.rules), seed).subgroups_
    return min(
        max((2 * (g.members & truth).sum() / (g.size + truth.sum()) for g in found), default=0.0)
        for truth in planted.members
    )


def draw_sweeps(path: Path) -> None:
    figure = Figure(figsize=(13, 5), layout="constrained")
    grid = figure.subplots(len(LAYOUTS), len(SWEEPS), sharey=True, sharex="col")
    for row, layout in zip(grid, LAYOUTS, strict=True):
        row[0].set(ylabel=f"F1, {layout} layout", ylim=(0, 1.03))
        for axes, (name, (label, values)) in zip(row, SWEEPS.items(), strict=True):
            for setting, style in zip(SETTINGS, ("o-", "s--"), strict=True):
                f1 = np.array([scores(setting, layout, **{name: value}) for value in values])
                mean, error = f1.mean(axis=1), f1.std(axis=1, ddof=1) / np.sqrt(len(SEEDS))
                axes.plot(values, mean, style, label=setting, markersize=4)
                axes.fill_between(values, mean - error, mean + error, alpha=0.2)
                print(name, layout, setting, dict(zip(values, mean.round(2).tolist(), strict=True)))
            axes.set(xscale="log" if name.startswith("n_") else "linear")
            axes.set_xlabel(label if layout == LAYOUTS[-1] else "")
            axes.spines[["top", "right"]].set_visible(False)
    grid[0, 0].legend(frameon=False, loc="lower left")
    path.parent.mkdir(exist_ok=True)
    figure.savefig(path, dpi=110)


def main() -> None:
    rows = [
        {"case": case}
        | {f"{s}, {lay}": scores(s, lay, **change).mean() for s in SETTINGS for lay in LAYOUTS}
        for case, change in TARGETS.items()
    ]
    print_table(pd.DataFrame(rows), "Mean F1 over 10 seeds")
    draw_sweeps(Path(__file__).parents[1] / "docs" / "images" / "planted.png")


if __name__ == "__main__":
    main()
