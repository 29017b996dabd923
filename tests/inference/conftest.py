import pytest

from tests.inference.models import cohorts, quick_fit


@pytest.fixture
def frame():
    return cohorts()[0]


@pytest.fixture
def model(frame):
    fitted = quick_fit(frame)
    assert len(fitted.subgroups_) == 2
    return fitted
