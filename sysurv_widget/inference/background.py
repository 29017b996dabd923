"""The checks that the explorer runs unasked, a short batch at a time.

All that they know is in the study's record, so they can be paused, dropped and begun again, and
each batch goes to the subgroups as they stand then.
"""

from __future__ import annotations

from collections.abc import Callable, Generator
from functools import partial
from typing import NamedTuple

from sysurv_widget.inference.attempts import Attempt
from sysurv_widget.inference.chance import Judge
from sysurv_widget.inference.permutation import (
    attempts_to_test,
    begin_test,
    continue_test,
    runs_left,
    testable,
)
from sysurv_widget.inference.stability import continue_refits, refits_so_far
from sysurv_widget.inference.study import Study

N_RESAMPLES = 40
_SCANS_PER_SEARCH = 50  # For the share done, so that it moves at an even pace.


class _Task(NamedTuple):
    runs_left: float
    advance: Callable[[], None]


def checks_due(study: Study, quick: bool = False) -> bool:
    """Whether `run_checks` has anything to do."""
    return bool(_tasks(study, quick))


def run_checks(study: Study, quick: bool = False) -> Generator[float, None, None]:
    """Test every subgroup and resample the searched, yielding the share done after each batch.

    With ``quick``, no search is repeated. That gives every verdict but those of the paper's test.
    """
    most = 1.0
    while tasks := _tasks(study, quick):
        most = max(most, _runs_left(tasks))
        tasks[0].advance()
        left = _runs_left(_tasks(study, quick))
        most = max(most, left + 1 if left else 1)
        yield 1 - left / most


def _runs_left(tasks: list[_Task]) -> float:
    return sum(task.runs_left for task in tasks)


def _tasks(study: Study, quick: bool) -> list[_Task]:
    """In their order: verdicts, then the nulls that edits will need, then resamples."""
    if study.data is None:
        return []
    groups = [g for g in testable(study, study.subgroups) if not study.has_saved_verdict(g)]
    attempts, judge = attempts_to_test(study, groups), Judge(study)
    if unbegun := [each for each in attempts if judge.null_of(each) is None]:
        return [_Task(1, partial(begin_test, study, each)) for each in unbegun]
    if any(map(study.saved_evidence, groups)):
        return [_Task(1, partial(study.forget_saved_evidence, groups))]

    def testing(attempt: Attempt, for_edits: bool) -> _Task:
        left = runs_left(study, attempt, for_edits=for_edits)
        share = 1 / _SCANS_PER_SEARCH if attempt.is_scanned else 1
        return _Task(left * share, partial(continue_test, study, attempt, left))

    tasks = [testing(each, False) for each in attempts if each.is_scanned or not quick]
    tasks += [testing(each, True) for each in attempts if each.is_scanned and each.rule]
    earlier = study.record.stability
    seed = study.engine.seed if earlier is None or earlier.seed is None else earlier.seed
    for group in () if quick else (each for each in groups if each.repeatable):
        left = N_RESAMPLES - len(refits_so_far(study, group, seed, N_RESAMPLES).rules)
        tasks.append(_Task(left, partial(continue_refits, study, group, seed, N_RESAMPLES)))
    return [task for task in tasks if task.runs_left > 0]
