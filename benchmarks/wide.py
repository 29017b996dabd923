"""On wide, small, heavily censored data: does a rule select new subjects at its own rate?"""

import numpy as np
import pandas as pd

from benchmarks.common import SETTINGS, fit, print_table, survset
from sysurv_widget.datasets import make_survival_data

N_SEARCHED, SEEDS = 200, range(10)


def planted(seed: int) -> pd.DataFrame:
    return make_survival_data(5000, 150, censoring=0.85, random_state=seed).frame


def noise(seed: int) -> pd.DataFrame:
    frame = planted(seed)
    outcome = frame[["time", "event"]].sample(frac=1, random_state=seed, ignore_index=True)
    return frame.assign(time=outcome.time, event=outcome.event)


def ovarian(seed: int) -> pd.DataFrame:
    """912 patients with 158 genes, with events thinned at random to 15% of them."""
    frame = survset("dataOvarian1").sample(frac=1, random_state=seed)
    kept = np.random.default_rng(seed).random(len(frame)) < 0.15 / frame.event.mean()
    return frame.assign(event=frame.event * kept)


def main() -> None:
    rows = []
    for source in (planted, noise, ovarian):
        for setting in SETTINGS:
            runs = []
            for seed in SEEDS:
                frame = source(seed)
                for group in fit(setting, frame[:N_SEARCHED], seed=seed).subgroups_:
                    rate = group.rule.covers(frame[N_SEARCHED:]).mean()
                    runs.append((len(group.rule), group.size, rate * N_SEARCHED / group.size))
            length, size, rate = np.array(runs).T
            spread = f"{rate.min():.2f} to {rate.max():.2f}"
            medians = np.median([length, size, rate], axis=1)
            rows.append((source.__name__, setting, len(runs), *medians, spread))
    columns = ["data", "settings", "rules", "conditions", "members", "new rate / own rate", "range"]
    print_table(pd.DataFrame(rows, columns=columns), "Medians over 10 seeds")


if __name__ == "__main__":
    main()
