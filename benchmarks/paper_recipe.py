"""The paper's recipe taken literally: scikit-survival's forest, and its formulas under autograd.

It shares no code with the package, so the tests also use it as an independent reference.
"""

import numpy as np
import pandas as pd
import torch
from sksurv.ensemble import RandomSurvivalForest
from sksurv.util import Surv


def standardised(frame: pd.DataFrame) -> np.ndarray:
    """One-hot, median-filled z-scores of the features."""
    x = pd.get_dummies(frame.drop(columns=["time", "event"])).astype(float)
    x = x.fillna(x.median()).loc[:, lambda filled: filled.std() > 0]
    return ((x - x.mean()) / x.std(ddof=0)).to_numpy()


def fit_forest(frame: pd.DataFrame, seed: int = 0) -> RandomSurvivalForest:
    x = standardised(frame)
    return RandomSurvivalForest(
        n_estimators=100,
        max_features=None,
        max_depth=2 * x.shape[1],
        max_samples=min(len(x), 2000),
        min_samples_split=40,
        min_samples_leaf=20,
        random_state=seed,
    ).fit(x, Surv.from_arrays(frame["event"] > 0, frame["time"]))


def forest_curves(frame: pd.DataFrame, seed: int = 0) -> tuple[np.ndarray, np.ndarray]:
    """The event times, and each subject's curve at them."""
    forest = fit_forest(frame, seed)
    at_events = forest.is_event_time_
    curves = forest.predict_survival_function(standardised(frame), return_array=True)
    return forest.unique_times_[at_events], curves[:, at_events]


def exceptionality(times: np.ndarray, curves: np.ndarray, reference: np.ndarray) -> np.ndarray:
    """Algorithm 2."""
    return np.trapezoid(np.abs(curves - reference), times, axis=1)


def membership(x, lower, upper, weight, tau):
    """The weighted harmonic mean of the soft conditions."""
    logits = torch.stack([x, 2 * x - lower, 3 * x - lower - upper]) / tau
    inverse = torch.exp(torch.logsumexp(logits, dim=0) - logits[1])
    weight = torch.relu(weight)
    return weight.sum() / (weight * inverse).sum(dim=1)


def loss(x, credit, lower, upper, weight, tau, gamma):
    member = membership(x, lower, upper, weight, tau)
    return -(member * credit).sum() * member.sum() ** (gamma - 1)


def learn_rule(x, credit, gamma=0.1, tau=0.2, epochs=1000, learning_rate=0.01):
    """Algorithm 1: the rule's (lower, upper, weight), and its soft membership."""
    x, credit = torch.tensor(x), torch.tensor(credit)
    low, high = x.min(dim=0).values, x.max(dim=0).values
    floor, ceiling = low - 0.2 * (high - low), high + 0.2 * (high - low)
    rule = [start.clone().requires_grad_() for start in (low, high, torch.ones_like(low))]
    adam = torch.optim.Adam(rule, lr=learning_rate)
    for epoch in range(1, epochs + 1):
        adam.zero_grad()
        loss(x, credit, *rule, tau, gamma).backward()
        adam.step()
        with torch.no_grad():
            bounds = torch.stack(rule[:2]).sort(dim=0).values.clamp(floor, ceiling)
            rule[0].copy_(bounds[0])
            rule[1].copy_(bounds[1])
        if epoch in (epochs // 2, epochs * 3 // 4):
            tau /= 2
    with torch.no_grad():
        return torch.stack(rule).numpy(), membership(x, *rule, tau).numpy()
