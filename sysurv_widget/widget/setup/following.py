"""The set-up panel follows the explorer, whose buttons, answers and Undo change the set-up too."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from sysurv_widget.inference.study import Study
from sysurv_widget.reading.options import OPTIONS, changed
from sysurv_widget.search.request import DEFAULTS
from sysurv_widget.widget.setup.choices import Choices
from sysurv_widget.widget.setup.source import Source, from_argument
from sysurv_widget.widget.state import ExplorerState

# Where `explore` differs from the estimator.
_USUAL = DEFAULTS | {"n_subgroups": 1, "random_state": 0}


def set_up_of(state: ExplorerState) -> object:
    """All that `choices_of` reads, for telling whether it has changed."""
    return state.analysis, state.study.barred, state.next_round.banned, state.next_round.settings


def choices_of(state: ExplorerState, given: dict[str, Any]) -> Choices:
    """The choices that would start afresh under the explorer's set-up, settings and bans.

    ``given`` are the arguments of the call that opened the panel.
    """
    study, source = state.study, state.analysis.made_from
    if not isinstance(source, Source):  # It was restored from an explorer that had no panel.
        source = from_argument(study.require_data().prepared.given, state.source)
    options = changed(study.info.options, {"exclude": [*study.barred, *state.next_round.banned]})
    parameters = {
        name: value
        for name, value in (study.parameters | state.next_round.settings).items()
        if name in given or repr(value) != repr(_USUAL[name])
    }
    others = {name: given[name] for name in given.keys() - {*OPTIONS, *DEFAULTS}}
    return Choices(replace(source, design={}), options | parameters | others, settled=True)


def carry_doubts(before: Study, after: Study) -> None:
    """The doubts that came with a landmark last for as long as there is one."""
    if after.info.options.get("landmark"):
        after.info.doubts.update(before.info.doubts)
