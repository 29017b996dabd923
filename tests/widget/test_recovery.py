"""Running a cell again must not lose the subgroups of the explorer that it showed."""

import gc
import weakref

import numpy as np
import pytest

from sysurv_widget import datasets, explore
from sysurv_widget.estimator import study_of
from sysurv_widget.widget import recovery
from sysurv_widget.widget.explorer import session_of

FRAME = datasets.make_survival_data(300, 3, random_state=0).frame
OTHER = datasets.make_survival_data(200, 3, random_state=1).frame


@pytest.fixture
def run(monkeypatch):
    """Runs `explore` as the next execution of a cell, and adds rules to the result."""
    opened = []

    def run(*rules, cell="a", data=FRAME, again=True, **params):
        origin = recovery.Origin(cell, len(opened) if again else len(opened) - 1)
        monkeypatch.setattr(recovery, "current_origin", lambda: origin)
        params = {"n_subgroups": 0, "n_trees": 10, **params}
        opened.append(explore(data, time="time", event="event", **params))
        for rule in rules:
            opened[-1].model.add(rule)
        return opened[-1]

    yield run
    for explorer in opened:
        explorer.close()


def offer(explorer):
    top = session_of(explorer).widget.children[0]
    return top if isinstance(top, recovery.RestorePanel) else None


def click(explorer, intent, choice=0):
    offer(explorer)._receive({"intent": intent, "choice": str(choice)})


def rules(explorer):
    return [str(group.rule) for group in explorer.model.subgroups_]


def test_restores_the_whole_run(run):
    old = run(n_subgroups=1, holdout=0.3, random_state=1)
    old.wait().rename(1, "Mine")
    old.model.reveal()
    new = run(exclude=["x0"], random_state=2)
    click(new, "restore")
    assert new.model.summary().equals(old.model.summary())
    assert new.model.n_reveals_ == 1
    np.testing.assert_array_equal(study_of(new.model).data.sealed, study_of(old.model).data.sealed)
    assert new.model.to_code() == old.model.to_code()
    assert new.selected == new.model.subgroups_


def test_the_restored_model_is_independent(run):
    old = run("x0 <= 0.5", holdout=0.3)
    new = run()
    click(new, "restore")
    new.model.add("x1 <= 0.5")
    new.model.reveal()
    assert rules(old) == ["x0 <= 0.5"]
    assert (old.model.n_reveals_, study_of(old.model).record.holdout) == (0, {})


def test_restoring_can_be_taken_back(run):
    run("x0 <= 0.5")
    new = run("x1 <= 0.5")
    click(new, "restore")
    new.model.add("x2 <= 0.5")
    click(new, "go_back")
    assert rules(new) == ["x1 <= 0.5"]
    click(new, "restore")
    assert rules(new) == ["x0 <= 0.5", "x2 <= 0.5"]


def test_work_outlives_several_runs_and_the_largest_leads(run):
    run("x0 <= 0.5", "x1 <= 0.5")
    run("x2 <= 0.5")
    new = run()
    assert len(offer(new).props["choices"]) == 2
    click(new, "restore")
    assert rules(new) == ["x0 <= 0.5", "x1 <= 0.5"]


@pytest.mark.parametrize(
    ("first", "second", "offered"),
    [
        ({}, {"data": OTHER}, True),
        ({}, {"cell": "b"}, False),
        ({}, {"again": False}, False),
        ({"cell": None}, {"cell": None}, True),
        ({"cell": None}, {"cell": None, "data": OTHER}, False),
    ],
)
def test_only_work_that_left_the_page_is_offered(run, first, second, offered):
    run("x0 <= 0.5", **first)
    assert (offer(run(**second)) is not None) == offered


def test_nothing_is_offered_from_an_empty_or_closed_explorer(run):
    run()
    run("x0 <= 0.5").close()
    assert offer(run()) is None


def test_an_offer_keeps_no_closed_explorers_data(run):
    old = run("x0 <= 0.5")
    new = run()
    table = weakref.ref(study_of(old.model).table)
    old.close()
    gc.collect()
    assert table() is None
    click(new, "restore")
    assert "closed" in offer(new).props["text"]
    assert rules(new) == []


def test_work_that_restore_set_aside_is_offered_by_the_next_run(run):
    run("x0 <= 0.5")
    second = run("x1 <= 0.5", "x2 <= 0.5")
    click(second, "restore")
    click(second, "dismiss")
    third = run()
    assert len(offer(third).props["choices"]) == 2
    click(third, "restore")
    assert rules(third) == ["x1 <= 0.5", "x2 <= 0.5"]


def test_running_the_cell_again_stops_the_test_that_can_no_longer_be_cancelled(run):
    old = run(n_subgroups=1)
    old.wait()
    session_of(old).do("validate", runs=100_000)
    elsewhere = run(cell="b")
    assert session_of(old).state.validating
    assert offer(elsewhere) is None
    run()
    assert not session_of(old).state.validating
