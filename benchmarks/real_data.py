"""The paper's Table 1 beside ours, and the length and overlap of the default rules."""

from itertools import combinations

import numpy as np
import pandas as pd

from benchmarks.common import PAPER_DATASETS, SETTINGS, fit, print_table, survset
from sysurv_widget.estimator import study_of
from sysurv_widget.search.pruning import jaccard
from sysurv_widget.validation.paper_metrics import logrank_against_population, mean_shift, objective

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
    rows, lengths, overlaps, counts = [], [], [], []
    for name in PAPER_DATASETS:
        frame = survset(name)
        paper, default = fit("paper", frame), fit("default", frame, n_subgroups=4)
        groups = default.subgroups_
        lengths += [len(group.rule) for group in groups]
        overlaps += [jaccard(a.members, b.members) for a, b in combinations(groups, 2)]
        counts.append(len(groups))
        table, curves = study_of(paper).table, study_of(paper).curves()
        measured = {}
        for setting, model in (("paper", paper), ("default", default)):
            members = model.subgroups_[0].members[study_of(model).data.searched]
            measured[setting] = (
                int(members.sum()),
                objective(curves, table.outcome.time, members),
                logrank_against_population(table.outcome, members),
                mean_shift(table.outcome.time, members),
            )
        rows.append({"data set": name} | _cells(PUBLISHED[name], measured))
    print_table(pd.DataFrame(rows), "published / Sysurv.paper() / Sysurv(); a miss is marked ✗")
    print(f"\nMedian rule length {np.median(lengths):g}, longest {max(lengths)}.")
    print(f"Greatest overlap in four rounds {max(overlaps):.2f}. Subgroups returned: {counts}.")


def _cells(published: tuple, measured: dict[str, tuple]) -> dict[str, str]:
    cells = {}
    for k, metric in enumerate(METRICS):
        ours = [measured[setting][k] for setting in reversed(SETTINGS)]
        if metric == "size":
            texts = map(str, ours)
        else:
            texts = (f"{v:.1f}{' ✗' * (round(v, 1) < MISS * published[k])}" for v in ours)
        cells[metric] = " / ".join([str(published[k]), *texts])
    return cells


if __name__ == "__main__":
    main()
