import pytest

from tests.data.cohort import make_cohort


@pytest.fixture
def cohort():
    return make_cohort()
