"""Survival data with planted subgroups: the paper's generator, a trial, and the playground's."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

from sysurv_widget.core.arrays import Floats, Mask
from sysurv_widget.core.errors import SysurvError
from sysurv_widget.rules.conditions import Interval
from sysurv_widget.rules.rule import Rule

_SHAPE, _SCALE = 1.5, 5.0
_CROSSING_SHAPE = 0.5
_SAME_MEDIAN = math.log(2) ** (1 / _SHAPE - 1 / _CROSSING_SHAPE)  # A factor on the scale.
_TRIAL_SHAPE, _TRIAL_FOLLOW_UP = 1.3, (0.3, 2.5)
_N_TOY_FEATURES = 6  # Each of up to three boxes has two of its own.
_USUAL_TREATMENT_RATIO = 0.7
# On each of its features, how much of the spare room lies below a box. A trial has less power, and
# so gets a corner, which takes two bounds and not four.
_BOX_PLACES, _CORNER = (0.65, 0.3), (1.0, 0.0)

ToyKind = Literal["proportional", "crossing", "treatment"]


@dataclass(frozen=True, eq=False)
class Planted:
    """Synthetic data and the truth behind it.

    Attributes
    ----------
    frame : DataFrame
        Features ``x0``, ``x1``, ... with ``time`` and ``event``.
    rules : tuple of Rule
        The planted boxes.
    members : ndarray of bool, subgroups by subjects
    """

    frame: pd.DataFrame
    rules: tuple[Rule, ...]
    members: Mask

    def f1(self, members: Mask) -> float:
        """The F1 score of a found subgroup against the planted one that it matches best.

        Parameters
        ----------
        members : ndarray of bool
            One entry for each row of ``frame``.

        Returns
        -------
        float
            1 for exactly the planted members, and 0 for none of them.

        Examples
        --------
        >>> planted = make_survival_data(500, 4, random_state=0)
        >>> planted.f1(~planted.members[0])
        0.0
        """
        shared = (self.members & members).sum(axis=1)
        sizes = self.members.sum(axis=1) + np.sum(members)
        return float(np.max(2 * shared / np.maximum(sizes, 1)))


def make_survival_data(
    n_subjects: int = 10_000,
    n_features: int = 10,
    *,
    n_conditions: int = 2,
    n_subgroups: int = 1,
    share: float = 0.2,
    censoring: float = 0.1,
    scale_ratio: float = 0.2,
    hazard_ratio: float | None = None,
    crossing: bool = False,
    layout: Literal["box", "paper"] = "box",
    random_state: int | None = None,
) -> Planted:
    """Draw uniform features and Weibull times, with boxes in which survival differs.

    With ``layout="paper"`` this is the paper's Algorithm 5, MakeSurvivalData.

    Parameters
    ----------
    n_subjects, n_features : int
        The size of the table.
    n_conditions : int
        Features per box.
    n_subgroups : int
        Boxes. Each has features of its own, so they overlap by chance.
    share : float
        The part of the subjects in each box.
    censoring : float
        The part of the subjects censored, each uniformly before their event.
    scale_ratio : float
        Members' Weibull scale over the others'. At 0.2 their events come five times earlier.
    hazard_ratio : float, optional
        In place of ``scale_ratio``: the members' hazard is exactly this multiple of the others'.
        The features then have no other effect, and censoring is independent of the event.
    crossing : bool
        Give members the others' median but a falling hazard, so that the two curves cross at
        one half. ``scale_ratio`` then has no effect.
    layout : {"box", "paper"}
        "paper" puts non-members outside every planted interval, so that any one of the box's
        features gives the subgroup away. "box" keeps all features uniform, which is harder.
    random_state : int, optional
        The seed, for the same data each time.

    Returns
    -------
    Planted
        The table as ``frame``, with the planted ``rules`` and their ``members``.

    References
    ----------
    Al Rahwanji, Xu, Walter and Vreeken, arXiv 2602.22179, Algorithm 5.

    Examples
    --------
    >>> planted = make_survival_data(500, 4, random_state=0)
    >>> planted.f1(planted.rules[0].covers(planted.frame))
    1.0
    """
    needs = {
        "n_subjects, n_conditions and n_subgroups must be at least 1": (
            min(n_subjects, n_conditions, n_subgroups) >= 1
        ),
        "n_features must be at least n_conditions times n_subgroups": (
            n_features >= n_conditions * n_subgroups
        ),
        "share must lie between 0 and 1": 0 < share < 1,
        "censoring must be at least 0 and under 1": 0 <= censoring < 1,
        "scale_ratio must be positive": scale_ratio > 0,
        "hazard_ratio must be positive, and cannot go with crossing": (
            hazard_ratio is None or (hazard_ratio > 0 and not crossing)
        ),
        "layout must be 'box' or 'paper'": layout in ("box", "paper"),
    }
    _require(needs)

    rng = np.random.default_rng(random_state)
    boxes = rng.choice(n_features, (n_subgroups, n_conditions), replace=False)
    width = share ** (1 / n_conditions)
    x = rng.random((n_subjects, n_features))
    rules, members = [], []
    for columns in np.sort(boxes):
        lower = rng.uniform(0, 1 - width, n_conditions)
        if layout == "paper":
            x[:, columns] = _separate(x[:, columns], lower, width, rng.random(n_subjects) < share)
        members.append(((x[:, columns] >= lower) & (x[:, columns] <= lower + width)).all(axis=1))
        sides = zip(columns, lower.tolist(), strict=True)
        rules.append(Rule(Interval(f"x{j}", low, low + width) for j, low in sides))

    inside = np.any(members, axis=0)
    time: Floats
    if hazard_ratio is None:
        drift = (x[:, boxes.ravel()] - 0.5).sum(axis=1)
        scale = _scales(drift, inside, _SCALE * (_SAME_MEDIAN if crossing else scale_ratio))
        time = scale * rng.weibull(np.where(inside & crossing, _CROSSING_SHAPE, _SHAPE))
        event = rng.random(n_subjects) >= censoring
        time = np.where(event, time, time * rng.random(n_subjects))
    else:
        hazard = np.where(inside, hazard_ratio, 1.0)
        lifetime = _SCALE * rng.weibull(_SHAPE, n_subjects) / hazard ** (1 / _SHAPE)
        time, event = _censored(lifetime, censoring, rng)
    frame = pd.DataFrame(x, columns=[f"x{j}" for j in range(n_features)])
    return Planted(frame.assign(time=time, event=event), tuple(rules), np.array(members))


def make_trial(
    n_subjects: int = 1000,
    n_features: int = 10,
    *,
    ratio_inside: float = 2.5,
    ratio_outside: float = 0.7,
    prognosis: float = 1.0,
    curved: bool = False,
    allocation: int = 1,
    share: float = 0.25,
    random_state: int | None = None,
) -> Planted:
    """Draw a randomised trial in which a box on ``x0`` and ``x1`` responds unusually.

    The frame's ``arm`` is 1 for the treated and 0 for controls. Times are Weibull, and censored
    uniformly whatever the features and the arm.

    Parameters
    ----------
    n_subjects, n_features : int
        The size of the table.
    ratio_inside, ratio_outside : float
        The treatment's hazard ratio in the box and outside it. If equal, there is nothing to find.
    prognosis : float
        How strongly ``x2`` and ``x3`` change the hazard, alike in both arms.
    curved : bool
        Make the hazard U-shaped in ``x2``, and let ``x3`` matter only where ``x2`` is high.
    allocation : int
        Treated subjects per control.
    share : float
        The part of the subjects in the box.
    random_state : int, optional
        The seed, for the same data each time.
    """
    needs = {
        "n_subjects and allocation must be at least 1": min(n_subjects, allocation) >= 1,
        "n_features must be at least 4": n_features >= 4,
        "hazard ratios must be positive": min(ratio_inside, ratio_outside) > 0,
        "share must lie between 0 and 1": 0 < share < 1,
    }
    _require(needs)

    rng = np.random.default_rng(random_state)
    features = rng.random((n_subjects, n_features))
    treated = rng.integers(0, allocation + 1, n_subjects) > 0
    frame = pd.DataFrame(features, columns=[f"x{j}" for j in range(n_features)])
    side = math.sqrt(share)
    rule = Rule([Interval("x0", lower=1 - side), Interval("x1", upper=side)])
    members = rule.covers(frame)

    centred, marked = features[:, 2] - 0.5, features[:, 3] > 0.7
    frailty = 6 * centred**2 - 0.5 + marked * (centred > 0) if curved else 1.5 * centred + marked
    effect = np.where(treated, np.where(members, ratio_inside, ratio_outside), 1)
    hazard = np.exp(prognosis * frailty) * effect
    lifetime = (rng.exponential(size=n_subjects) / hazard) ** (1 / _TRIAL_SHAPE)
    followed = rng.uniform(*_TRIAL_FOLLOW_UP, n_subjects)
    frame = frame.assign(
        arm=treated.astype(int), time=np.minimum(lifetime, followed), event=lifetime <= followed
    )
    return Planted(frame, (rule,), members[None])


@dataclass(frozen=True)
class ToyPopulation:
    """The playground's, whose boxes and true curves stay put while samples are drawn.

    It has uniform features and Weibull times, and each box holds a ``share`` of the subjects.
    ``effect`` is the hazard ratio of those in a box, or in a trial the treatment's hazard ratio
    among them over that among the rest. With crossing hazards, they have the others' median but
    a hazard that falls. Censoring is independent of everything else.
    """

    kind: ToyKind = "proportional"
    effect: float = 4
    share: float = 0.2
    n_subgroups: int = 1
    censoring: float = 0.2

    @property
    def boxes(self) -> tuple[Rule, ...]:
        width = math.sqrt(self.share)
        places = _CORNER if self.kind == "treatment" else _BOX_PLACES
        sides = [(round(at * (1 - width), 3), round(at * (1 - width) + width, 3)) for at in places]
        return tuple(
            Rule(Interval(f"x{2 * k + j}", *side) for j, side in enumerate(sides))
            for k in range(self.n_subgroups)
        )

    def sample(self, n_subjects: int, random_state: int, shuffled: bool = False) -> pd.DataFrame:
        """If ``shuffled``, outcomes are dealt out at random. An arm stays with its outcome."""
        features, arms, lives, stays, order = np.random.default_rng(random_state).spawn(5)
        frame = pd.DataFrame(features.random((n_subjects, _N_TOY_FEATURES))).add_prefix("x")
        inside = np.any([box.covers(frame) for box in self.boxes], axis=0)
        treated = (arms.random(n_subjects) < 0.5) & (self.kind == "treatment")
        scale, shape = self._weibull(inside, treated)
        lifetime = scale * lives.exponential(size=n_subjects) ** (1 / shape)
        time, event = _censored(lifetime, self.censoring, stays)
        outcome: dict[str, np.ndarray] = {"time": time, "event": event}
        outcome |= {"arm": treated.astype(int)} if self.kind == "treatment" else {}
        rows = order.permutation(n_subjects) if shuffled else slice(None)
        return frame.assign(**{name: column[rows] for name, column in outcome.items()})

    def survival(self, times: Floats, *, inside: bool, treated: bool = False) -> Floats:
        """The true curve of those in a box, or of those in none."""
        scale, shape = self._weibull(np.array([inside]), np.array([treated]))
        return np.exp(-((times / scale) ** shape))

    def _weibull(self, inside: Mask, treated: Mask) -> tuple[Floats, Floats]:
        """Each subject's scale and shape."""
        if self.kind == "crossing":
            return _SCALE * _SAME_MEDIAN**inside, np.where(inside, _CROSSING_SHAPE, _SHAPE)
        hazard = np.where(inside, float(self.effect), 1.0)
        if self.kind == "treatment":
            hazard = np.where(treated, _USUAL_TREATMENT_RATIO * hazard, 1.0)
        return _SCALE / hazard ** (1 / _SHAPE), np.full(len(inside), _SHAPE)


def _require(needs: dict[str, bool]) -> None:
    if unmet := [need for need, met in needs.items() if not met]:
        raise SysurvError(f"Cannot make this data: {'; '.join(unmet)}.")


def _censored(lifetime: Floats, censoring: float, rng: np.random.Generator) -> tuple[Floats, Mask]:
    """By independent times, on the scale that censors the share that is asked for."""
    stay = rng.weibull(_SHAPE, len(lifetime))
    stay *= np.quantile(lifetime / stay, 1 - censoring) if censoring else math.inf
    return np.minimum(lifetime, stay), lifetime <= stay


def _separate(uniform: Floats, lower: Floats, width: float, inside: Mask) -> Floats:
    """Spread members over the planted intervals, and the others over what is left."""
    outside = uniform * (1 - width)
    outside += width * (outside >= lower)
    return np.where(inside[:, None], lower + width * uniform, outside)


def _scales(drift: Floats, inside: Mask, member_scale: float) -> Floats:
    """Weibull scales, with the drift damped until they are positive and the groups' are apart."""
    room = abs(member_scale - _SCALE)
    psi = 1.0 if room else 0.0
    while psi * np.ptp(drift) > room or min(member_scale, _SCALE) + psi * drift.min() <= 0:
        psi *= 0.9
    return np.where(inside, member_scale, _SCALE) + psi * drift
