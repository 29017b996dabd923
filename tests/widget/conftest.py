import pytest

from sysurv_widget import explore
from tests.widget.explorers import OUTCOME, QUICK, cohort


@pytest.fixture
def open_explorer():
    """`explore` on the small cohort, or on other data. All are closed afterwards."""
    opened = []

    def opener(data=None, **params):
        params = OUTCOME | QUICK | {"checks": False} | params
        opened.append(explore(cohort() if data is None else data, **params))
        return opened[-1]

    yield opener
    for explorer in opened:
        explorer.close()


@pytest.fixture
def explorer(open_explorer):
    """An explorer whose first round is over."""
    explorer = open_explorer()
    explorer.wait()
    return explorer
