"""Made-up cohorts in which "x" is a later event, or an honest predictor that resembles one."""

import numpy as np
import pandas as pd


def cohort(n=600, seed=0, ratio=1.0):
    """Being "ill" multiplies the hazard by ``ratio``. "x" marks a later graft of no effect."""
    rng = np.random.default_rng(seed)
    age, ill = rng.integers(40, 85, n), rng.random(n) < 0.3
    life = rng.exponential(400 * np.exp((60 - age) / 40)) / np.where(ill, ratio, 1)
    watch = rng.uniform(0, 1200, n)
    time = np.ceil(np.minimum(life, watch))
    return pd.DataFrame(
        {
            "age": age,
            "ill": ill,
            "noise": rng.normal(size=n).round(2),
            "x": rng.gamma(2, 60, n) < time,
            "time": time,
            "event": (life <= watch).astype(int),
        }
    )
