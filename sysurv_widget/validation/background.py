"""The checks that the explorer runs unasked, a short batch at a time.

All that they know is in the study's record, so they can be paused, dropped and begun again, and
each batch goes to the subgroups as they stand then.
"""

from __future__ import annotations

from collections.abc import Callable, Generator
from functools import partial
from typing import NamedTuple

from sysurv_widget.study import Study
from sysurv_widget.validation.permutation import continue_test, is_outdated, open_tests
from sysurv_widget.validation.stability import continue_refits, refits_so_far

N_RESAMPLES = 100
# Most findings that are chance show it within so many shuffles.
_FIRST_LOOK = 20


class _Task(NamedTuple):
    urgent: bool
    runs_left: int
    advance: Callable[[], None]


def checks_due(study: Study) -> bool:
    """Whether `run_checks` has anything to do."""
    return bool(_tasks(study))


def run_checks(study: Study) -> Generator[float, None, None]:
    """Test and resample every searched subgroup, yielding the share done after each batch."""
    tasks = _tasks(study)
    most = _runs_left(tasks)
    while tasks:
        # The shortest first, as that fills in the most rows soonest.
        min(tasks, key=lambda task: (not task.urgent, task.runs_left)).advance()
        left = _runs_left(_tasks(study))
        most = max(most, left, 1)
        yield 1 - left / most
        tasks = _tasks(study)


def _runs_left(tasks: list[_Task]) -> int:
    return sum(task.runs_left for task in tasks)


def _tasks(study: Study) -> list[_Task]:
    if study.data is None:
        return []
    tests = open_tests(study)
    due = [test for test in tests if test.runs_left]
    if not due and is_outdated(study, tests):
        due = tests[:1]
    tasks = [
        _Task(len(t.null) < _FIRST_LOOK, t.runs_left, partial(continue_test, study, tests, t))
        for t in due
    ]
    earlier = study.record.stability
    seed = study.engine.seed if earlier is None or earlier.seed is None else earlier.seed
    for group in (test.group for test in tests):
        left = N_RESAMPLES - len(refits_so_far(study, group, seed, N_RESAMPLES).rules)
        if left > 0:
            advance = partial(continue_refits, study, group, seed, N_RESAMPLES)
            tasks.append(_Task(False, left, advance))
    return tasks
