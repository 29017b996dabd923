"""The trade of size against two peers, on 14 data sets that no constant was chosen on.

It draws docs/images/peers.png. Never choose a constant by these figures.
"""

from pathlib import Path

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from benchmarks.common import print_table
from benchmarks.unseen import N_SPLITS, both_halves, ratios, recorded
from sysurv_widget.present.palette import REST_COLOUR, colour

PICTURE = Path(__file__).parents[1] / "docs" / "images" / "peers.png"
GAMMAS: dict[float | str, str] = {0.05: "gamma=0.05", "auto": "default", 0.35: "gamma=0.35"}
PEERS = {"pysubgroup": "pysubgroup", "survival_tree": "Survival tree"}


def summary(rows: pd.DataFrame) -> tuple[float, float, float]:
    """The mean gap in percentage points, the typical log-rank, and the mean share."""
    means = rows.groupby(["dataset", "split"])[["signed_gap", "logrank", "share"]].mean()
    typical = np.expm1(np.log1p(means.logrank).mean())
    return 100 * means.signed_gap.mean(), typical, means.share.mean()


def draw(ours: pd.DataFrame, peers: pd.DataFrame) -> Figure:
    figure = Figure(figsize=(7, 4.2), dpi=130, layout="constrained")
    axes, ink = figure.subplots(), colour(2)
    own = {f"Sysurv, {name}": summary(ours[ours.gamma == gamma]) for gamma, name in GAMMAS.items()}
    others = {name: summary(peers[peers.method == method]) for method, name in PEERS.items()}
    axes.plot(*np.array(list(own.values())).T[:2], color=ink, zorder=1)
    for points, shade, above in ((own, ink, True), (others, REST_COLOUR, False)):
        for name, (gap, logrank, share) in points.items():
            axes.scatter(gap, logrank, s=1000 * share, color=shade, edgecolor="white")
            axes.annotate(
                f"{name}\n{share:.0%} of subjects",
                (gap, logrank),
                xytext=(8, 8) if above else (-8, -8),
                textcoords="offset points",
                ha="left" if above else "right",
                va="bottom" if above else "top",
                color=shade if above else "#444444",
            )
    axes.margins(0.4, 0.3)
    axes.spines[["top", "right"]].set_visible(False)
    axes.set_xlabel("Gap between the subgroup's survival curve and everyone's (percentage points)")
    axes.set_ylabel("Log-rank chi-square (geometric mean)")
    n_sets = ours.dataset.nunique()
    axes.set_title(f"On unseen subjects of {n_sets} data sets. Higher and further right is better.")
    return figure


def main() -> None:
    peers, rows = recorded("peers_untuned"), []
    for split in range(N_SPLITS):
        for name in peers.dataset.unique():
            rows += both_halves(name, split, list(GAMMAS))
        ours = pd.DataFrame(rows)
        tables = [ratios(ours[ours.gamma == g], peers).assign(gamma=g) for g in GAMMAS]
        print_table(pd.concat(tables), f"Ours over each peer, {split + 1} splits")
    draw(ours, peers).savefig(PICTURE)


if __name__ == "__main__":
    main()
