"""False alarms of the tests on unseen subjects under each design, and the speed of the Cox fit.

Run with ``python -m benchmarks.unseen_tests``. In every design the members differ from the rest in
something that could fool a plain log-rank test, and not in what the question asks.
"""

import time
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd
from lifelines import CoxPHFitter

from benchmarks.common import print_table, timed
from sysurv_widget.core.outcome import Outcome
from sysurv_widget.core.table import Feature, Table
from sysurv_widget.inference.modifiers import with_prognosis
from sysurv_widget.survival.cox import expected_events
from sysurv_widget.survival.logrank import contrast_z, two_sided_p
from sysurv_widget.synthetic import make_trial

N_SUBJECTS, N_DATA_SETS = 600, 1000


def observational(seed, *, age=False, entry=False, competing=False):
    """Members are older, enter later or are censored sooner."""
    rng = np.random.default_rng(seed)
    years = rng.normal(size=N_SUBJECTS)
    members = years + rng.normal(0, 0.5, N_SUBJECTS) > 0.6
    risk = np.exp(age * (0.5 * years + 0.2 * years**2))
    life = rng.exponential(1 / risk)
    other = rng.exponential(1 / risk) if competing else np.inf
    seen = rng.exponential(np.where(members & competing, 0.5, 2))
    ends = np.minimum(np.minimum(life, other), seen)
    starts = rng.exponential(np.where(members, 0.3, 0.1)) * (rng.random(N_SUBJECTS) < 0.7) * entry
    outcome = Outcome(
        ends,
        ends == life,
        entry=starts if entry else None,
        competing=ends == other if competing else None,
        covariates=years[:, None] if age else None,
    )
    return outcome.take(starts < ends), members[starts < ends]


def trial(seed, prognosis):
    """Members are the frail, and the treatment's hazard ratio is 0.4 for all."""
    options = {"ratio_inside": 0.4, "ratio_outside": 0.4, "prognosis": prognosis}
    frame = make_trial(**options, random_state=seed).frame
    times, event, arm = (frame.pop(name).to_numpy() for name in ("time", "event", "arm"))
    outcome = Outcome(times, event == 1, arm=arm == 1)
    table = Table(tuple(map(Feature, frame)), frame.to_numpy(), outcome)
    return with_prognosis(table)[0], frame.eval("x2 > 0.5 and x3 > 0.7").to_numpy()


DESIGNS = {
    "adjust_for": partial(observational, age=True),
    "entry": partial(observational, entry=True),
    "competing": partial(observational, competing=True),
    "all three": partial(observational, age=True, entry=True, competing=True),
    **{f"treatment, prognosis {size}": partial(trial, prognosis=size) for size in (1, 2, 4)},
}


def false_alarms():
    rows = []
    for name, draw in DESIGNS.items():
        p_values = []
        for outcome, members in map(draw, range(N_DATA_SETS)):
            careless = replace(outcome, entry=None, competing=None, covariates=None)
            p_values.append(
                [two_sided_p(contrast_z(each, members)) for each in (outcome, careless)]
            )
        rows.append((name, *np.mean(np.array(p_values) <= 0.05, axis=0)))
    return pd.DataFrame(rows, columns=["design", "false alarms", "ignoring the design"])


def speed():
    rows = []
    for size in (700, 20_000):
        rng = np.random.default_rng(0)
        x = rng.normal(size=(size, 3))
        outcome = Outcome(rng.exponential(np.exp(-x[:, 0])), rng.random(size) < 0.6)
        frame = pd.DataFrame(x).assign(time=outcome.time, event=outcome.event)
        fits = (
            partial(expected_events, outcome, x),
            partial(CoxPHFitter().fit, frame, "time", "event"),
        )
        ours, theirs = (min(timed(fit, time.process_time)[1] for _ in range(3)) for fit in fits)
        rows.append((size, ours * 1000, theirs / ours))
    return pd.DataFrame(rows, columns=["subjects", "milliseconds", "times as fast as lifelines"])


if __name__ == "__main__":
    print_table(false_alarms(), f"Share of {N_DATA_SETS:,} null data sets with p <= 0.05")
    print_table(speed(), "A Cox fit of three columns")
