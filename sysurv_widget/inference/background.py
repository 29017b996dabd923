"""The checks that the explorer runs unasked, a short batch at a time.

All that they know is in the study's record, so they can be paused, dropped and begun again, and
each batch goes to the subgroups as they stand then.
"""

from __future__ import annotations

from collections.abc import Callable, Generator
from functools import partial
from typing import NamedTuple

from sysurv_widget.inference.assess import has_saved_evidence
from sysurv_widget.inference.permutation import (
    begin_test,
    continue_test,
    places_to_test,
    runs_left,
)
from sysurv_widget.inference.stability import continue_refits, refits_so_far
from sysurv_widget.inference.study import Study

N_RESAMPLES = 40


class _Task(NamedTuple):
    runs_left: int
    advance: Callable[[], None]


def checks_due(study: Study, quick: bool = False) -> bool:
    """Whether `run_checks` has anything to do."""
    return bool(_tasks(study, quick))


def run_checks(study: Study, quick: bool = False) -> Generator[float, None, None]:
    """Test and resample every searched subgroup, yielding the share done after each batch.

    With ``quick``, no search is repeated. That is enough for a plain case on a table of any size.
    """
    most = 1
    while tasks := _tasks(study, quick):
        most = max(most, _runs_left(tasks))
        tasks[0].advance()
        left = _runs_left(_tasks(study, quick))
        most = max(most, left + 1 if left else 1)
        yield 1 - left / most


def _runs_left(tasks: list[_Task]) -> int:
    return sum(task.runs_left for task in tasks)


def _tasks(study: Study, quick: bool) -> list[_Task]:
    """In the order of their turns: verdicts before corrections, and earlier rounds first."""
    if study.data is None:
        return []
    groups = [g for g in study.subgroups if g.repeatable and not has_saved_evidence(study, g)]
    places, searches = places_to_test(study, groups), study.record.searches
    tasks = [_Task(1, partial(begin_test, study, j)) for j in places if searches[j].test is None]
    if quick:
        return tasks
    begun = (j for j in places if searches[j].test)
    tasks += [_Task(runs_left(study, j), partial(continue_test, study, j)) for j in begun]
    earlier = study.record.stability
    seed = study.engine.seed if earlier is None or earlier.seed is None else earlier.seed
    for group in groups:
        left = N_RESAMPLES - len(refits_so_far(study, group, seed, N_RESAMPLES).rules)
        tasks.append(_Task(left, partial(continue_refits, study, group, seed, N_RESAMPLES)))
    return [task for task in tasks if task.runs_left > 0]
