"""Cox models of one side's hazard of the event and of censoring, fitted to a tally of exits.

The ratio is either constant, or starts at 0 and rises to a plateau. The second is the mark of a
later event: nobody who has it can leave follow-up before it happens (Suissa 2008).
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from sysurv_widget.cautions.exits import CENSORING, EVENT, Tally
from sysurv_widget.core.arrays import Floats

_LOG_RATIOS = np.linspace(-8, 8, 161)
_HALF_CHI_SQUARED_95 = 1.92
_N_RISES = 9
# An honest effect may fade too, but its ratio starts at some share of the plateau, and not at 0.
_HONEST_START = 0.25
_NEWTON_STEPS = 6


class Rise(NamedTuple):
    """How much better a ratio that rises from 0 fits than two others, in log-likelihood."""

    over_constant: float
    over_honest: float  # The best of an effect that fades, and of a risk that builds up slowly.
    period: int  # By the end of this period, most of the rise is over.
    in_events: float  # The part of ``over_constant`` that does not come from censoring.


def ratio_bounds(tally: Tally, way: int) -> tuple[float, float]:
    """The 95% likelihood interval of a constant hazard ratio, which needs no exit on a side."""
    fits = _log_likelihood(tally, way, np.exp(_LOG_RATIOS)[:, None])
    plausible = np.exp(_LOG_RATIOS[fits >= fits.max() - _HALF_CHI_SQUARED_95])
    return float(plausible[0]), float(plausible[-1])


def rise_from_zero(tally: Tally) -> Rise:
    """Every way to leave shares the rise, and has a plateau of its own.

    The clock is the number of exits so far, so the unit and the skew of the times do not matter.
    """
    exits = tally.everyone.sum(axis=0)
    so_far = np.cumsum(exits)
    lengths = np.geomspace(max(3, so_far[-1] / 1000), max(3, so_far[-1] / 2), _N_RISES)
    progress = (so_far - exits / 2) / lengths[:, None]
    rises = -np.expm1(-np.vstack([progress, progress**3])) + 1e-9
    shapes = np.vstack([rises, _HONEST_START + (1 - _HONEST_START) * rises, np.ones(len(exits))])
    by_way = np.zeros((len(tally.own), len(shapes)))
    for way in np.flatnonzero(tally.everyone.any(axis=1)).tolist():
        by_way[way] = _best_plateau(tally, way, shapes)
    fits = by_way.sum(axis=0)
    # A risk that only builds up slowly leaves censoring as it is.
    slow_risk = fits - by_way[CENSORING] + by_way[CENSORING, -1]
    honest = max(fits[len(rises) :].max(), slow_risk.max())
    best = int(fits[: len(rises)].argmax())
    period = min(int(np.searchsorted(so_far, lengths[best % _N_RISES])), len(exits) - 1)
    gain, in_censoring = (float(each[best] - each[-1]) for each in (fits, by_way[CENSORING]))
    return Rise(gain, float(fits[best] - honest), period, gain - in_censoring)


def expected_without_event(tally: Tally, ratio: float) -> float:
    """How many on this side should have been censored, or have outlasted the last who left.

    That is under a constant hazard ratio, which thins a group out but does not cut it off.
    """
    exits = tally.own.sum(axis=0)
    until = np.flatnonzero(exits).max(initial=0) + 1
    midway = (tally.share + np.append(tally.share[1:], 0)) / 2
    own_hazard = tally.hazard * ratio / (ratio * midway + 1 - midway)
    outlasting = exits.sum() * np.exp(-own_hazard[:until].sum())
    return float(tally.everyone[CENSORING] @ tally.share + outlasting)


def trend_in_share(tally: Tally, way: int) -> float:
    """The Cochran-Armitage chi-square for a drift in this side's share of one way's exits."""
    own, everyone = tally.own[way], tally.everyone[way]
    total = max(everyone.sum(), 1e-12)
    rank, share = np.cumsum(everyone) - everyone / 2 - total / 2, own.sum() / total
    return float((rank @ own) ** 2 / max(share * (1 - share) * (rank**2 @ everyone), 1e-12))


def event_timing(tally: Tally, ratio: float) -> tuple[float, float]:
    """The chance that an event on this side comes later than one on the other, and a z-score of
    how much later they come than a constant ``ratio`` would have them (Grambsch and Therneau 1994).
    """
    own, everyone = tally.own[EVENT], tally.everyone[EVENT]
    others = everyone - own
    later = own @ (np.cumsum(others) - others / 2) / max(own.sum() * others.sum(), 1e-12)
    chance = ratio * tally.share / (ratio * tally.share + 1 - tally.share)
    variance, rank = everyone * chance * (1 - chance), np.cumsum(everyone) - everyone / 2
    rank = rank - rank @ variance / max(variance.sum(), 1e-12)
    z = rank @ (own - everyone * chance) / np.sqrt(max(rank**2 @ variance, 1e-12))
    return float(later), float(z)


def cumulative_hazards(tally: Tally, fewest: float) -> tuple[float, float]:
    """Of this side and of the other, for as long as this one has so many at risk."""
    followed = tally.at_risk * tally.share >= fewest

    def total(side: Tally) -> float:
        midway = np.maximum(side.at_risk * side.share - side.own.sum(axis=0) / 2, 0.5)
        return float((side.own[EVENT] / midway)[followed].sum())

    return total(tally), total(tally.other_side())


def _best_plateau(tally: Tally, way: int, shapes: Floats) -> Floats:
    """Per shape, the log-likelihood at the best multiple of it."""
    everyone, observed = tally.everyone[way], tally.own[way].sum()
    inside, outside = shapes * tally.share, 1 - tally.share
    plateau = np.ones((len(shapes), 1))
    for _ in range(_NEWTON_STEPS):
        chance = plateau * inside / (plateau * inside + outside)
        step = (observed - chance @ everyone) / ((chance * (1 - chance)) @ everyone + 1e-6)
        plateau *= np.exp(np.clip(step, -1.5, 1.5))[:, None]
    return _log_likelihood(tally, way, plateau * shapes)


def _log_likelihood(tally: Tally, way: int, ratios: Floats) -> Floats:
    """Breslow's partial likelihood, for each row of ratios by period."""
    risk = ratios * tally.share + (1 - tally.share)
    terms = tally.own[way] * np.log(ratios) - tally.everyone[way] * np.log(risk)
    return np.asarray(terms.sum(axis=-1))
