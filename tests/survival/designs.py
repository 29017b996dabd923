"""Outcomes with every part of a design, and the same as the frames that lifelines takes."""

from dataclasses import replace

import numpy as np
import pandas as pd
from lifelines import CoxPHFitter

from sysurv_widget.core.outcome import Outcome
from sysurv_widget.survival.sampling import Z_95


def drawn(*parts, size=400, seed=0, tied=True):
    """An outcome with the named parts of a design, members at twice the hazard, and some noise."""
    rng = np.random.default_rng(seed)
    x, members = rng.normal(size=(size, 2)), rng.random(size) < 0.35
    time = rng.exponential(20 / np.exp(0.5 * x[:, 0] + 0.7 * members))
    entry, cause = time * rng.random(size) * (rng.random(size) < 0.6), rng.integers(0, 4, size)
    if tied:
        time, entry = np.ceil(time), np.floor(entry)
    design = {
        "entry": entry,
        "competing": cause == 3,
        "stratum": rng.choice([0, 2, 5], size),
        "covariates": x[:, :1],
        "arm": rng.random(size) < 0.5,
        "weight": rng.lognormal(0, 0.5, size),
        "cluster": rng.integers(0, size // 3, size),
    }
    outcome = Outcome(time, np.isin(cause, [1, 2]))
    return replace(outcome, **{part: design[part] for part in parts}), members, x


def log_and_error(estimate):
    return np.log(estimate.value), np.log(estimate.upper / estimate.value) / Z_95


def lifelines_cox(outcome, **columns):
    """The first column's ratio with its interval."""
    frame = pd.DataFrame({"time": outcome.time, "event": outcome.event, **columns}).astype(float)
    options = {}
    if outcome.entry is not None:
        frame["entry"], options["entry_col"] = outcome.entry, "entry"
    if outcome.stratum is not None:
        frame["stratum"], options["strata"] = outcome.stratum, "stratum"
    if outcome.weight is not None:
        frame["weight"], options["weights_col"], options["robust"] = outcome.weight, "weight", True
    if outcome.cluster is not None:
        frame["cluster"], options["cluster_col"] = outcome.cluster, "cluster"
    fit = CoxPHFitter().fit(frame, "time", "event", fit_options={"precision": 1e-12}, **options)
    return fit.summary[["exp(coef)", "exp(coef) lower 95%", "exp(coef) upper 95%"]].iloc[0]


def two_causes(rng, size, event_factor=1.0, competing_factor=1.0, censoring_factor=1.0):
    """Three in ten are members, whose three hazards are the rest's times these factors."""
    members = rng.random(size) < 0.3
    factors = np.where(members, np.c_[[event_factor, competing_factor, censoring_factor]], 1)
    times = rng.exponential(np.c_[[1, 1, 2]] / factors)
    first = times.argmin(axis=0)
    return Outcome(times.min(axis=0), first == 0, competing=first == 1), members
