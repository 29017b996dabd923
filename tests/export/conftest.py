import copy

import pytest

from tests.inference.models import cohorts, quick_fit


@pytest.fixture
def frame():
    return cohorts()[0]


@pytest.fixture(scope="session")
def _explored():
    frame, cohort = cohorts()
    model = quick_fit(frame, holdout=0.25)
    model.add("x0 <= 0.5 and site in {north, west}", name="Typed", parent=1)
    model.permutation_test(5)
    model.stability(3)
    model.reveal()
    model.evaluate(cohort)
    model.add("site == east")
    return model


@pytest.fixture
def explored(_explored):
    """A model with found and typed subgroups, and every kind of validation."""
    return copy.deepcopy(_explored)
