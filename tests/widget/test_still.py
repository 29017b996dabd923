import base64
import re

import numpy as np
import pytest

from sysurv_widget import Sysurv, explore
from sysurv_widget.widget import still
from tests.export.designs import DESIGNS, designed
from tests.widget.explorers import OUTCOME, QUICK, act, cohort


class Shell:
    """Keeps what a notebook would: the outputs, with each update in its place."""

    def __init__(self):
        self.outputs, self.n_updates, self.hooks, self.events = {}, 0, [], self

    def register(self, _event, hook):
        self.hooks.append(hook)

    def unregister(self, _event, hook):
        self.hooks.remove(hook)

    def display(self, bundle, raw, display_id=None, update=False):
        self.outputs[display_id] = bundle
        self.n_updates += update

    @property
    def picture(self):
        return list(self.outputs.values())[-1]["text/html"]


@pytest.fixture
def shell(monkeypatch):
    shell = Shell()
    monkeypatch.setattr(still, "get_ipython", lambda: shell)
    monkeypatch.setattr(still, "display", shell.display)
    return shell


def picture_of(model):
    explorer = explore(model, checks=False)
    try:
        return explorer._repr_mimebundle_()["text/html"]
    finally:
        explorer.close()


def curves_in(html):
    svg = base64.b64decode(re.search('base64,([^"]*)', html)[1]).decode()
    return re.findall('<polyline points="([^"]*)', svg)


def test_the_picture_follows_changes_and_only_those_and_outlasts_closing(explorer, shell):
    explorer._ipython_display_()
    act(explorer, "type_rule", text="site == c")
    assert "site: c" in shell.picture
    assert len(curves_in(shell.picture)) == 3
    n_updates = shell.n_updates
    act(explorer, "open_tab", tab="data")
    assert shell.n_updates == n_updates
    explorer.model.rename(1, "<u>Frail</u>")
    (after_cell,) = shell.hooks
    after_cell(None)
    assert "&lt;u&gt;Frail" in shell.picture
    explorer.close()
    assert "site: c" in shell.picture
    assert shell.hooks == []


def test_the_set_up_panel_s_picture_follows_its_explorer(shell):
    setup = explore(cohort(), checks=False, **QUICK)
    setup._ipython_display_()
    assert "No model yet" in shell.picture
    setup._receive({"intent": "start"})
    setup.wait()
    assert "Subgroup 1" in shell.picture
    setup.close()


def test_the_picture_holds_no_subject_s_values():
    """Every time moves between two round ones, a feature moves too, and it stays the same."""
    frame, pictures = cohort(), []
    frame["time"] = np.ceil(frame["time"].clip(upper=55))
    for shift in (0.25, 0.75):
        moved = frame.assign(time=frame["time"] - shift, bmi=frame["bmi"] + shift)
        model = Sysurv(0, n_trees=5).fit(moved, **OUTCOME)
        model.add("site == c")
        model.add("age == 30 and stage == 1")
        pictures.append(picture_of(model))
    assert pictures[0] == pictures[1]
    assert len(curves_in(pictures[0])) == 2  # Not the few of the second subgroup.


@pytest.mark.parametrize("design", DESIGNS)
def test_every_design_has_its_curves(design):
    model, _ = designed(design)
    model.add("x1 > 0.5")
    curves = curves_in(picture_of(model))
    assert len(curves) == (4 if "treatment" in DESIGNS[design] else 2)
    heights = [int(point.split(",")[1]) for point in curves[0].split()]
    assert (heights[-1] < heights[0]) == ("competing" in design)
