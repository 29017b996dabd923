"""The paper's Table 1 beside ours, with gamma chosen for each data set.

The paper tuned gamma in steps of 0.1, almost always to 0, 0.1 or 0.2, but lists no choices.
So this takes the gamma whose subgroup is nearest to the published size, by their ratio. It shows
whether the published subgroup can be found again, and is no independent comparison.
"""

import numpy as np
import pandas as pd

from benchmarks.common import PAPER_DATASETS, fit, print_table, survset

# Size, objective, logrank and mean shift as published (arXiv 2602.22179), with gamma tuned.
PUBLISHED = {
    "UnempDur": (112, 6.4, 19.3, 2.0),
    "nwtco": (168, 1011.6, 374.2, 1162.0),
    "rott2": (320, 559.2, 267.0, 31.5),
    "rdata": (140, 259.2, 113.4, 1116.6),
    "Aids2": (306, 66.6, 0.2, 22.7),
    "Dialysis": (2665, 4.5, 6.4, 0.6),
    "TRACE": (1878, 261.8, 0.0, 0.0),
    "support2": (33, 132.8, 251.0, 405.7),
    "dataDIVAT2": (63, 286.3, 33.6, 3.2),
    "prostateSurvival": (1840, 20.1, 425.7, 6.1),
    "actg": (38, 34.6, 60.0, 54.1),
    "scania": (122, 172.5, 4.7, 6.5),
    "grace": (33, 38.6, 59.3, 64.0),
}
METRICS = ("size", "objective", "logrank", "mean shift")
GAMMAS = (0.0, 0.1, 0.2, 0.3)


def nearest_in_size(name: str) -> pd.Series:
    model, found = fit("paper", survset(name), 0), {}
    for gamma in GAMMAS:
        if (group := model.discover(gamma=gamma)) is not None:
            found[gamma] = model.paper_metrics().iloc[0].rename(gamma)
            model.remove(group)
    return min(found.values(), key=lambda row: abs(np.log(row["size"] / PUBLISHED[name][0])))


def main() -> None:
    rows = []
    for name in PAPER_DATASETS:
        ours = nearest_in_size(name)
        pairs = dict(zip(METRICS, zip(PUBLISHED[name], ours.round(1), strict=True), strict=True))
        cells = {metric: f"{theirs:g} / {own:g}" for metric, (theirs, own) in pairs.items()}
        # The objective depends on the forest's curves, and the other three only on the members.
        same = all(a == b for metric, (a, b) in pairs.items() if metric != "objective")
        rows.append({"data set": name, "gamma": ours.name, **cells, "exact": "yes" * same})
        print(rows[-1], flush=True)
    print_table(pd.DataFrame(rows), "published / Sysurv.paper()")


if __name__ == "__main__":
    main()
