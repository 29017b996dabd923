import pytest

from sysurv_widget import explore
from sysurv_widget.widget.view import View
from tests.widget.explorers import DRAWING, OUTCOME, QUICK, cohort


@pytest.fixture(autouse=True)
def _frames_hold_a_lock(monkeypatch):
    draw = View.draw

    def locked(view, state):
        with DRAWING:
            return draw(view, state)

    monkeypatch.setattr(View, "draw", locked)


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
