"""The checks that run unasked, and all that they give way to."""

from time import sleep
from types import SimpleNamespace

import pytest
from IPython.core.events import EventManager, available_events

from sysurv_widget import SysurvError
from sysurv_widget.estimator import study_of
from sysurv_widget.inference import background
from sysurv_widget.inference.wording import ratio_text
from sysurv_widget.widget import checker, session, state
from sysurv_widget.widget.explorer import session_of
from tests.widget.explorers import (
    act,
    browser,
    browser_answers,
    cards,
    cohort,
    notice,
    our_threads,
    tab,
    until,
    verdicts,
)


def is_checking():
    return any(thread.name == "sysurv-check" for thread in our_threads())


@pytest.fixture
def batches(monkeypatch):
    """Stands in for the checks, which then never end, and counts their batches."""
    made = []

    def run_checks(_study, quick):
        sleep(0.002)
        made.append(1)
        yield 0.0

    monkeypatch.setattr(checker, "run_checks", run_checks)
    monkeypatch.setattr(checker, "QUIET_SECONDS", 0.0)
    return made


def test_evidence_comes_unasked_to_the_row_and_the_box(open_explorer, monkeypatch):
    monkeypatch.setattr(background, "N_RESAMPLES", 20)
    explorer = open_explorer(cohort(300), checks="auto")
    record = study_of(explorer.wait()).record
    assert (record.nulls, record.stability, is_checking()) == ((), None, False)

    browser_answers(explorer)
    until(lambda: record.stability and not is_checking())
    row = explorer.wait().evidence(n_resamples=20).iloc[0]
    ratio, pictures = cards(explorer)[0]["ratio"], tab(explorer, "evidence")
    assert verdicts(explorer) == [row["verdict"]] == ["unlikely to be chance"]
    assert ratio["basis"] == row["basis"] == "corrected"
    figure = ratio_text(tuple(row[["estimate", "lower", "upper"]]))
    assert f"{ratio['value']} {ratio['interval']}" == figure
    assert [each["basis"] for each in pictures["size"]["ratios"]] == ["as searched", "corrected"]
    chance, resamples = (pictures[name]["histogram"] for name in ("chance", "resamples"))
    assert chance["marks"][0]["at"] > (chance["reach"] or chance["marks"][1]["at"])
    assert resamples["marks"][0]["at"] > resamples["marks"][1]["at"]
    remaining = session_of(explorer).view.finding.props["remaining"]
    assert remaining["sentence"] == explorer.model.remaining().sentence
    bounds = browser(explorer)["scatter"]["bounds"].values()
    assert all(any(bound["spread"] for bound in ends) for ends in bounds)
    act(explorer, "seek", position=0.5)
    bounds = browser(explorer)["scatter"]["bounds"].values()
    assert not any(bound["spread"] for ends in bounds for bound in ends)


def test_checks_give_way_to_a_cell_and_a_click(open_explorer, batches, monkeypatch):
    shell = SimpleNamespace(events=EventManager(None, available_events))
    monkeypatch.setattr(session, "get_ipython", lambda: shell)
    explorer = open_explorer(checks=True)
    browser_answers(explorer)
    explorer.wait()
    until(lambda: batches)
    assert explorer.wait().subgroups_

    shell.events.trigger("pre_run_cell", None)
    until(lambda: not is_checking())
    batches.clear()
    shell.events.trigger("post_run_cell", None)
    until(lambda: batches)

    monkeypatch.setattr(checker, "QUIET_SECONDS", 1000.0)
    act(explorer, "pick", number=1)
    batches.clear()
    sleep(0.2)
    assert len(batches) <= 1
    explorer.close()
    assert not is_checking()


def test_checks_can_be_switched_off(open_explorer, batches):
    explorer = open_explorer(checks=True)
    browser_answers(explorer)
    until(lambda: explorer.wait() and batches)
    act(explorer, "switch_checks", on=False)
    until(lambda: not is_checking())
    assert verdicts(explorer) == ["not tested yet"]
    with pytest.raises(SysurvError, match="checks must be"):
        open_explorer(checks="no")


def test_a_large_table_gets_a_plain_verdict_and_waits_for_the_rest(open_explorer, monkeypatch):
    monkeypatch.setattr(state, "MOST_CELLS_CHECKED_UNASKED", 1000)
    monkeypatch.setattr(background, "N_RESAMPLES", 2)
    explorer = open_explorer(checks="auto")
    record, rows = study_of(explorer.wait()).record, session_of(explorer).view.cards
    browser_answers(explorer)
    until(lambda: verdicts(explorer) == ["unlikely to be chance"] and not is_checking())
    assert (rows.props["canCheck"], record.stability) == (True, None)
    act(explorer, "check_now")
    until(lambda: record.stability)
    act(explorer, "find")
    until(lambda: not is_checking())
    assert rows.props["canCheck"]


def test_with_no_thread_the_checks_run_on_a_click(open_explorer, monkeypatch):
    monkeypatch.setattr(background, "N_RESAMPLES", 20)
    explorer = open_explorer(cohort(150), checks=True, blocking=True)
    browser_answers(explorer)
    assert (verdicts(explorer), is_checking()) == (["not tested yet"], False)
    act(explorer, "check_now")
    assert verdicts(explorer) == ["unlikely to be chance"]


def test_a_check_that_fails_says_so_once(open_explorer, monkeypatch):
    monkeypatch.setattr(checker, "run_checks", lambda study, quick: 1 / 0)
    explorer = open_explorer(checks=True)
    explorer.wait()
    browser_answers(explorer)
    until(lambda: notice(explorer))
    assert notice(explorer).startswith("ZeroDivisionError")
    until(lambda: not is_checking())
