"""The correction that files in format 2 were saved with, and are still shown with."""

import math

import numpy as np
import pytest

from sysurv_widget.inference.saved_correction import SavedCorrection
from sysurv_widget.survival.effects import Estimate


def ratio(log_ratio, error):
    return Estimate(*np.exp(log_ratio + 1.959964 * error * np.array([0, -1, 1])))


@pytest.mark.parametrize("sign", [1, -1])
def test_what_held_up_is_kept_and_what_did_not_is_removed(sign):
    searched = ratio(sign, 0.2)

    def log_corrected(*left_out):
        return sign * math.log(
            SavedCorrection(searched, searched, left_out).corrected(searched).value
        )

    assert log_corrected(1.2, 1.0) == pytest.approx(1)
    assert log_corrected(-0.3, 0.1) == pytest.approx(0, abs=1e-9)
    assert 0.5 < log_corrected(0.5, 0.5, math.nan) < log_corrected(0.8) < 1
    assert log_corrected(0.05) < 0.05
    assert math.isnan(log_corrected(0.5, math.nan))


def test_the_interval_widens_to_hold_the_figure_on_those_left_out():
    searched = ratio(1, 0.05)
    assert SavedCorrection(searched, searched, (1.0,)).corrected(searched) == pytest.approx(
        searched
    )
    assert SavedCorrection(searched, searched, (0.5,)).corrected(searched).lower < math.exp(0.5)


def test_a_treatment_effect_that_was_luck_falls_back_to_the_overall_one():
    """A quarter has a log ratio of 0.5 and the rest -0.5, so that overall it is -0.25."""
    inside, interaction = ratio(0.5, math.sqrt(3) / 10), ratio(1, 2 / 10)
    correction = SavedCorrection(inside, interaction, (0.0,))
    assert math.log(correction.corrected(inside).value) == pytest.approx(-0.25)
    assert correction.corrected(interaction).value == pytest.approx(1)
