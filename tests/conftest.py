"""Settings and fixtures for every test."""

import numpy as np
import pytest
from hypothesis import settings

# The same examples on every run, and no verdict that depends on the machine's speed.
settings.register_profile("repeatable", derandomize=True, deadline=None, database=None)
settings.load_profile("repeatable")


@pytest.fixture(params=["continuous", "tied", "censored"])
def sample(request):
    """Times, events and members: without ties, with many (some at 0), and heavily censored."""
    rng = np.random.default_rng(0)
    members = rng.random(300) < 0.3
    time = rng.exponential(np.where(members, 4, 10))
    if request.param == "tied":
        time = np.floor(time / 2)
    return time, rng.random(300) < (0.15 if request.param == "censored" else 0.7), members
