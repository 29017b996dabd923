import pytest

from tests.reading.cohort import make_cohort


@pytest.fixture
def cohort():
    return make_cohort()
