"""The three measures of the paper's Table 1, for comparing with it and nothing else."""

from __future__ import annotations

import numpy as np
import pandas as pd

from sysurv_widget.core.arrays import Floats, Mask
from sysurv_widget.core.errors import SysurvError
from sysurv_widget.core.outcome import Outcome
from sysurv_widget.forest.individual_curves import Curves
from sysurv_widget.inference.study import Study
from sysurv_widget.survival.logrank import logrank

_DESIGN_OPTIONS = ("adjust_for", "entry", "competing", "treatment", "weights")


def paper_metrics(study: Study) -> pd.DataFrame:
    """See ``Sysurv.paper_metrics``."""
    if design := [f"{key}=" for key in _DESIGN_OPTIONS if key in study.info.options]:
        raise SysurvError(
            f"The paper's measures take no account of {' or '.join(design)}, so they would mislead "
            "here. Use summary(), or fit without that."
        )
    table, groups = study.table, study.subgroups
    rows = [
        (
            int(members.sum()),
            objective(study.curves(), table.outcome.time, members),
            logrank_against_population(table.outcome, members),
            mean_shift(table.outcome.time, members),
        )
        for members in (group.rule.covers(table) for group in groups)
    ]
    index = pd.Index([group.number for group in groups], name="number", dtype=int)
    return pd.DataFrame(rows, index, ["size", "objective", "logrank", "mean_shift"])


def objective(curves: Curves, times: Floats, members: Mask) -> float:
    """The members' mean distance from the population's curve, summed over distinct ``times``.

    The paper's formula sums over event times, but its Table 1 is matched only by all observed
    times, censored ones too. Each time reads the curves at the last grid point not after it.
    Before the first point all curves are 1, and add nothing.
    """
    steps = np.searchsorted(curves.times, np.unique(times), side="right") - 1
    uses = np.bincount(steps[steps >= 0], minlength=len(curves.times))
    return float(np.abs(curves.survival[members] - curves.mean()).mean(axis=0) @ uses)


def logrank_against_population(outcome: Outcome, members: Mask) -> float:
    """The log-rank chi-square of the members against everybody, themselves included."""
    rows = np.concatenate([np.flatnonzero(members), np.arange(len(outcome))])
    return logrank(outcome.take(rows), np.arange(len(rows)) < np.sum(members))


def mean_shift(time: Floats, members: Mask) -> float:
    """How far the members' mean observed time, censored or not, lies from everybody's."""
    return float(abs(time[members].mean() - time.mean()))
