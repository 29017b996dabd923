"""Four risk groups from six rounds, on the unseen halves of 13 data sets, beside trees and Cox.

No constant was chosen on these data sets, and none may be. docs/risk_groups.md has the method.
"""

import warnings
from collections.abc import Iterator
from itertools import product
from time import process_time

import numpy as np
import pandas as pd
from sksurv.metrics import concordance_index_censored

from benchmarks.common import fit, print_table, timed
from benchmarks.unseen import recorded, usable_table
from sysurv_widget import DataWarning, Sysurv, datasets

N_SPLITS, N_ROUNDS = 2, 6
# The second did best on the 33 data sets that constants are chosen on.
SETTINGS: dict[str, dict] = {"default": {}, "broad": {"gamma": 0.35, "max_conditions": 1}}


def both_halves(name: str, split: int) -> Iterator[dict]:
    """The C-index of each half's groups in the other half, and their cost in rounds."""
    frame = usable_table(name)
    side = np.random.default_rng(split).permutation(len(frame)) % 2
    for seen, setting in product((side == 0, side == 1), SETTINGS):
        model, unseen = fit("default", frame[seen], 0, **SETTINGS[setting]), frame[~seen]
        cost = cost_in_rounds(model)
        with warnings.catch_warnings(action="ignore", category=DataWarning):
            group = model.risk_groups().predict(unseen)
        c_index = concordance_index_censored(unseen.event.astype(bool), unseen.time, group)[0]
        yield {"dataset": name, "method": setting, "c_index": c_index, "cost": cost}


def cost_in_rounds(model: Sysurv) -> float:
    """Run the rounds, and time the groups against the median one, which grows no forest."""
    rounds = [timed(model.discover, process_time)[1] for _ in range(N_ROUNDS)]
    return timed(model.risk_groups, process_time)[1] / float(np.median(rounds))


def main() -> None:
    peers = recorded("peers_groups")
    runs = product(peers.dataset.unique(), range(N_SPLITS))
    ours = pd.DataFrame([row for run in runs for row in both_halves(*run)])
    table = pd.concat([ours, peers]).pivot_table("c_index", "dataset", "method", sort=False)
    gaps = {(a, b): table[a] - table[b] for a, b in product(SETTINGS, peers.method.unique())}
    table.loc["mean"] = table.mean()
    print_table(table.reset_index(), "Harrell's C on unseen halves")
    rows = [(*pair, f"{gap.mean():+.4f}", gap.sem(), (gap > 0).sum()) for pair, gap in gaps.items()]
    print_table(pd.DataFrame(rows, columns=["ours", "peer", "gap", "standard error", "sets won"]))
    large = datasets.make_survival_data(100_000, 10, n_subgroups=3, random_state=0).frame
    print(
        f"\nThe groups cost {ours.cost.median():.2f} of a round, and at most {ours.cost.max():.2f}."
    )
    print(f"With 100,000 subjects they cost {cost_in_rounds(fit('default', large, 0)):.2f}.")


if __name__ == "__main__":
    main()
