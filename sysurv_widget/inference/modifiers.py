"""In a trial: which features foretell the outcome, and which change the treatment's effect."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.special import chdtrc

from sysurv_widget.core.arrays import Floats, Ints
from sysurv_widget.core.outcome import Outcome
from sysurv_widget.core.phrases import counted
from sysurv_widget.core.table import Feature, Table
from sysurv_widget.inference.display import result_table
from sysurv_widget.reading.values.dates import date_text
from sysurv_widget.rules.conditions import number_text
from sysurv_widget.survival.cox import expected_events
from sysurv_widget.survival.ratios import treatment_ratio
from sysurv_widget.survival.sampling import cluster_sums, needs_sandwich, weights_of

_MOST_LISTED = 50
_MOST_PROGNOSTIC, _EVENTS_PER_COLUMN, _PROGNOSTIC_P = 10, 15, 0.01
_FEWEST_EXPECTED_EVENTS = 5


class _Bands(NamedTuple):
    """Each subject's quarter of a number, or category. The last band is for missing values."""

    codes: Ints
    names: list[str]

    def sums(self, values: Floats) -> Floats:
        return np.asarray(np.bincount(self.codes, values, len(self.names)), dtype=float)


class _Spread(NamedTuple):
    """A chi-square test that bands differ, and those with the lowest and the highest residual."""

    p: float
    chi_square: float
    lowest: int
    highest: int


def with_prognosis(table: Table) -> tuple[Outcome, list[str]]:
    """The outcome, adjusted also for the features that clearly foretell it, and their names.

    Without them one hazard ratio for all seems to vary, as the frail die off sooner in one arm.
    """
    outcome, names = table.outcome, []
    columns = [] if outcome.covariates is None else list(outcome.covariates.T)
    room = outcome.event.sum() // _EVENTS_PER_COLUMN
    (excess, expected), bands = _weighted_residuals(outcome), _all_bands(table)
    p = np.array([_spread(each, excess, expected, expected, outcome).p for each in bands])
    for j in np.argsort(p, kind="stable")[:_MOST_PROGNOSTIC]:
        if p[j] >= _PROGNOSTIC_P:
            break
        if table.features[j].kind == "numeric":
            added = [table.values[:, j], _step(table.values[:, j], excess, expected)]
        else:
            added = [(bands[j].codes == code) * 1.0 for code in _large(bands[j], expected)[1:]]
        if len(columns) + len(added) <= room:
            columns += added
            names.append(table.features[j].name)
    return replace(outcome, covariates=np.column_stack(columns)) if names else outcome, names


def modifiers(table: Table) -> pd.DataFrame:
    """The features in the order of the evidence that the treatment's effect varies with them."""
    outcome, bands = table.outcome, _all_bands(table)
    assert outcome.arm is not None
    excess, expected = _weighted_residuals(with_prognosis(table)[0])
    treated = outcome.arm - np.average(outcome.arm, weights=expected)
    score, variance = treated * excess, treated**2 * expected
    # What the model misses of the prognosis widens the scores.
    variance *= max(float(score @ score / (variance.sum() or 1)), 1)
    spreads = [_spread(each, score, variance, expected, outcome) for each in bands]
    tested = [j for j, spread in enumerate(spreads) if spread.lowest != spread.highest]
    ranked = sorted(tested, key=lambda j: (spreads[j].p, -spreads[j].chi_square))[:_MOST_LISTED]
    rows = []
    for j in ranked:
        (codes, names), (p, chi_square, *ends) = bands[j], spreads[j]
        extremes = [(names[end], treatment_ratio(outcome, codes == end).value) for end in ends]
        adjusted_p = min(p * len(tested), 1.0)
        rows.append((table.features[j].name, *extremes[0], *extremes[1], chi_square, p, adjusted_p))
    columns = [
        "feature",
        "most_benefit",
        "hazard_ratio_most",
        "least_benefit",
        "hazard_ratio_least",
    ]
    frame = pd.DataFrame(rows, columns=[*columns, "chi_square", "p", "adjusted_p"])
    caption = (
        "Exploratory: does the treatment's effect differ between a feature's quarters or "
        f"categories? The adjusted p allows for {counted(len(tested), 'feature')}. The two ends "
        "were picked as the most extreme, so their ratios are too far apart."
    )
    return result_table(frame.set_index("feature"), caption)


def _weighted_residuals(outcome: Outcome) -> tuple[Floats, Floats]:
    """Observed less expected events, and the expected. Competing events can make those negative."""
    expected, weights = expected_events(outcome).total, weights_of(outcome)
    return weights * (outcome.event - expected), weights * expected.clip(0)


def _step(values: Floats, residuals: Floats, expected: Floats) -> Floats:
    """Who is under the threshold that parts the risk best. A spline cannot follow a jump."""
    order = np.argsort(values)
    excess, share = np.cumsum(residuals[order]), np.cumsum(expected[order]) / expected.sum()
    best = np.argmax(excess**2 / (share * (1 - share)).clip(0.05))
    return (values <= values[order[best]]).astype(float)


def _all_bands(table: Table) -> list[_Bands]:
    return [_bands(*each) for each in zip(table.features, table.values.T, strict=True)]


def _bands(feature: Feature, values: Floats) -> _Bands:
    missing, names = np.isnan(values), list(feature.levels)
    if feature.kind == "numeric":
        known = np.sort(values[~missing])
        cuts = np.unique(known[(len(known) - 1) * np.arange(1, 4) // 4]) if len(known) else known
        texts = [(date_text if feature.dates else number_text)(float(cut)) for cut in cuts]
        lower, upper = ["", *(f"> {cut}" for cut in texts)], [*(f"<= {cut}" for cut in texts), ""]
        names = [" and ".join(filter(None, ends)) for ends in zip(lower, upper, strict=True)]
        values = np.searchsorted(cuts, values).astype(float)
    codes = np.where(missing, len(names), values).astype(np.min_scalar_type(len(names)))
    return _Bands(codes, [*names, "missing"])


def _large(bands: _Bands, expected: Floats) -> Ints:
    return np.flatnonzero(bands.sums(expected) >= _FEWEST_EXPECTED_EVENTS)


def _spread(
    bands: _Bands, residuals: Floats, variances: Floats, expected: Floats, outcome: Outcome
) -> _Spread:
    large = _large(bands, expected)
    if len(large) < 2 or not variances.any():
        return _Spread(1.0, 0.0, 0, 0)
    excess, weight = bands.sums(residuals)[large], bands.sums(variances)[large]
    rates = excess / weight
    chi_square = float(weight @ (rates - excess.sum() / weight.sum()) ** 2)
    if needs_sandwich(outcome):  # Rao and Scott's correction, by the bands' mean design effect.
        inside = bands.codes == large[:, None]
        centred = inside - np.outer(weight / weight.sum(), inside.any(axis=0))
        robust = np.sum(cluster_sums(outcome, centred * residuals) ** 2, axis=1)
        chi_square /= float(np.sum(robust / weight)) / (len(large) - 1) or 1.0
    p = float(chdtrc(len(large) - 1, chi_square))
    return _Spread(p, chi_square, int(large[rates.argmin()]), int(large[rates.argmax()]))
