"""Simulated studies of each design, in which features multiply the hazard as a caller asks."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from benchmarks.simulation import TRIAL, followed, subjects

Hazard = Callable[[pd.DataFrame], Any]
Simulated = tuple[pd.DataFrame, dict[str, Any]]


def _loss_rate(frame: pd.DataFrame) -> np.ndarray:
    """Those with the marker are lost four times as fast, which must not look like an effect."""
    return np.where(frame["marker"], 1.0, 0.25)


def plain(n: int, hazard: Hazard, rng: np.random.Generator) -> Simulated:
    frame = subjects(n, rng)
    return followed(frame, rng, hazard(frame), _loss_rate(frame)), {}


def adjusted(n: int, hazard: Hazard, rng: np.random.Generator) -> Simulated:
    """A strong, curved effect of a score that goes with age, and one of the centre."""
    frame = subjects(n, rng)
    score = 0.8 * (frame["age"] - 60) / 10 + rng.normal(0, 0.6, n)
    frame = frame.assign(score=score, centre=rng.choice(["north", "south"], n))
    known = np.exp(0.7 * score + 0.2 * score**2 + 0.7 * (frame["centre"] == "north"))
    frame = followed(frame, rng, known * hazard(frame), _loss_rate(frame))
    return frame, {"adjust_for": ["score", "centre"]}


def entry(n: int, hazard: Hazard, rng: np.random.Generator) -> Simulated:
    """The hazard rises with time, and late stages enter three times as late."""
    frame = subjects(n, rng)
    start = rng.random(n) * np.where(frame["stage"] >= 3, 1.2, 0.4)
    death = np.sqrt(start**2 + rng.exponential(size=n) / hazard(frame))
    loss = start + rng.exponential(size=n) / _loss_rate(frame)
    frame = frame.assign(start=start, time=np.minimum(death, loss), event=death <= loss)
    return frame, {"entry": "start"}


def competing(n: int, hazard: Hazard, rng: np.random.Generator) -> Simulated:
    frame = subjects(n, rng)
    own = 0.6 * hazard(frame)
    frame = followed(frame, rng, own + 0.4, _loss_rate(frame))
    cause = frame["event"] * np.where(rng.random(n) < own / (own + 0.4), 1, 2)
    return frame.assign(event=cause), {"event_value": 1, "competing": [2]}


def weighted(n: int, hazard: Hazard, rng: np.random.Generator) -> Simulated:
    """Early deaths are sampled four times as often, and late stages twice as often."""
    frame = plain(6 * n, hazard, rng)[0]
    chance = np.where(frame["event"] & (frame["time"] < 0.3), 1, 0.25)
    chance = chance * np.where(frame["stage"] >= 3, 1, 0.5)
    sampled = frame.assign(weight=1 / chance)[rng.random(len(frame)) < chance]
    return sampled.head(n).reset_index(drop=True), {"weights": "weight"}


def copies(n: int, hazard: Hazard, rng: np.random.Generator) -> Simulated:
    """Clusters of one to five near copies of a subject."""
    frame = plain(n // 2, hazard, rng)[0].assign(family=np.arange(n // 2))
    frame = frame.loc[frame.index.repeat(rng.integers(1, 6, len(frame)))].head(n)
    for name in ("age", "pressure", "count", "time"):
        frame[name] *= rng.normal(1, 0.01, len(frame))
    return frame.reset_index(drop=True), {"cluster": "family"}


def frailty(n: int, hazard: Hazard, rng: np.random.Generator, size: int = 5) -> Simulated:
    """Clusters of unequal sizes share a frailty, a site and a stage. Other features vary inside."""
    frame, shares = subjects(n, rng), rng.gamma(3, size=n // size)
    family = rng.choice(len(shares), n, p=shares / shares.sum())
    frame[["site", "stage"]] = frame[["site", "stage"]].iloc[family].set_axis(frame.index)
    shared = rng.gamma(2, 0.5, len(shares))[family]
    frame = followed(frame.assign(family=family), rng, shared * hazard(frame), _loss_rate(frame))
    return frame, {"cluster": "family"}


def few_clusters(n: int, hazard: Hazard, rng: np.random.Generator) -> Simulated:
    return frailty(n, hazard, rng, size=n // 15)


def trial(n: int, hazard: Hazard, rng: np.random.Generator) -> Simulated:
    """The treatment halves the hazard, times ``hazard``. Prognosis is strong, the trap here."""
    frame = subjects(n, rng).assign(arm=rng.integers(0, 2, n))
    prognosis = np.exp(0.06 * (frame["pressure"] - 130) + (frame["count"] > 1.5))
    return followed(frame, rng, prognosis * (0.5 * hazard(frame)) ** frame["arm"]), TRIAL


DESIGNS = {
    design.__name__: design
    for design in (
        plain,
        adjusted,
        entry,
        competing,
        weighted,
        copies,
        frailty,
        few_clusters,
        trial,
    )
}
