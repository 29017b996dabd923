import gc
import weakref
from types import SimpleNamespace

import pytest
from IPython.core.events import EventManager, available_events
from ipywidgets.widgets.widget import _instances as open_widgets

from sysurv_widget import explore
from sysurv_widget.estimator import study_of
from sysurv_widget.widget import session
from sysurv_widget.widget.explorer import session_of
from tests.widget.explorers import (
    OUTCOME,
    PATIENCE_SECONDS,
    QUICK,
    HeldRound,
    act,
    cards,
    cohort,
    notice,
    our_threads,
    rules,
    until,
)


@pytest.fixture
def shell(monkeypatch):
    """Just the events of an IPython shell."""
    shell = SimpleNamespace(events=EventManager(None, available_events))
    monkeypatch.setattr(session, "get_ipython", lambda: shell)
    return shell


def test_fifty_open_and_close_cycles_leak_nothing(explorer, shell):
    frame, widgets = cohort(200), set(open_widgets)
    for cycle in range(50):
        other = explore(frame, **OUTCOME, **QUICK)
        if cycle % 10 == 0:
            other.wait()
        other.close()
    assert set(open_widgets) == widgets
    assert shell.events.callbacks["post_run_cell"] == shell.events.callbacks["pre_run_cell"] == []
    until(lambda: not our_threads())


def test_closing_frees_the_data_and_keeps_the_rules(explorer):
    act(explorer, "open_tab", tab="members")
    act(explorer, "show_individual", on=True)
    model = explorer.model
    held = [
        weakref.ref(part)
        for part in (
            study_of(model).table,
            study_of(model).data.prepared.frame,
            study_of(model).curves(),
        )
    ]
    found, members = rules(model), model.transform(cohort())
    del model
    explorer.close()
    explorer.close()
    until(lambda: not our_threads())
    gc.collect()
    assert [part() for part in held] == [None] * 3
    assert rules(explorer.wait()) == found
    assert (explorer.model.transform(cohort()) == members).all()
    assert list(explorer._repr_mimebundle_()) == ["text/plain"]


def test_closing_stops_a_search_and_spares_a_model_taken_before(explorer):
    model, held = explorer.model, HeldRound(explorer.model)
    session_of(explorer).do("find")
    assert held.started.wait(PATIENCE_SECONDS)
    explorer.close()
    assert held.ended.wait(PATIENCE_SECONDS)
    assert len(model.members(1)) == model.subgroups_[0].size


def test_changes_made_in_another_cell_reach_the_screen(shell, open_explorer):
    explorer = open_explorer()
    explorer.wait().add("stage >= 3", name="Late")
    shell.events.trigger("post_run_cell", None)
    until(lambda: len(cards(explorer)) == 2)
    assert cards(explorer)[1]["shown"]
    assert len(act(explorer, "undo").subgroups_) == 1

    explorer.model.fit(cohort(200), **OUTCOME)
    shell.events.trigger("post_run_cell", None)
    until(lambda: session_of(explorer).view.toolbar.props["summary"].startswith("200 subjects"))
    assert [card["rule"] for card in cards(explorer)] == rules(explorer.model)
    assert notice(explorer) is None


def test_the_same_round_run_from_another_cell_makes_one_card(open_explorer):
    explorer = open_explorer(n_subgroups=0, blocking=True)
    session_of(explorer).do("find")
    explorer.model.discover()
    assert len(explorer.wait().subgroups_) == len(cards(explorer)) == 1


def test_under_nbconvert_nothing_is_sent_until_a_browser_asks(open_explorer, monkeypatch):
    def holds_subjects():
        return "p17" in str(session_of(explorer).view.screen.get_state())

    monkeypatch.setattr("sysurv_widget.widget.view.is_run_by_a_program", lambda: True)
    explorer = open_explorer()
    assert explorer.wait().subgroups_
    assert not holds_subjects()
    session_of(explorer).receive({"intent": "seen"})
    assert holds_subjects()


def test_a_panel_that_fails_says_so_and_spares_the_others(explorer, monkeypatch):
    monkeypatch.setattr(session_of(explorer).view.stage, "draw", lambda state: 1 / 0)
    act(explorer, "type_rule", text="stage >= 3")
    assert notice(explorer).startswith("ZeroDivisionError")
    assert len(cards(explorer)) == 2
