"""The paper's Table 1 beside ours."""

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
MISS = 0.95


def main() -> None:
    rows = []
    for name in PAPER_DATASETS:
        ours = fit("paper", survset(name)).paper_metrics().iloc[0]
        cells = {"data set": name, "size": f"{PUBLISHED[name][0]} / {ours['size']:.0f}"}
        for metric, published, value in zip(
            METRICS[1:], PUBLISHED[name][1:], ours[1:], strict=True
        ):
            cells[metric] = (
                f"{published} / {value:.1f}{' ✗' * (round(value, 1) < MISS * published)}"
            )
        rows.append(cells)
    print_table(pd.DataFrame(rows), "published / Sysurv.paper(); a miss is marked ✗")


if __name__ == "__main__":
    main()
