import numpy as np
import pytest

from tests.stats.models import cohorts, quick_fit


@pytest.fixture(params=["continuous", "tied", "censored"])
def sample(request):
    """Times, events and members: without ties, with many (some at 0), and heavily censored."""
    rng = np.random.default_rng(0)
    members = rng.random(300) < 0.3
    time = rng.exponential(np.where(members, 4, 10))
    if request.param == "tied":
        time = np.floor(time / 2)
    return time, rng.random(300) < (0.15 if request.param == "censored" else 0.7), members


@pytest.fixture
def frame():
    return cohorts()[0]


@pytest.fixture
def model(frame):
    fitted = quick_fit(frame)
    assert len(fitted.subgroups_) == 2
    return fitted
