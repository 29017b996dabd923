"""Re-running a cell clears its explorer from the page. The new one offers that work back."""

from __future__ import annotations

import time
from typing import NamedTuple
from weakref import WeakKeyDictionary, ref

import numpy as np
from IPython.core.getipython import get_ipython

from sysurv_widget.core.phrases import counted, some
from sysurv_widget.widget.history import Analysis, Decisions
from sysurv_widget.widget.intents.cards import notice_changes
from sysurv_widget.widget.intents.rounds import keep_pending, stop_work
from sysurv_widget.widget.intents.undoing import step_to
from sysurv_widget.widget.panels.base import Panel, Props, bundle
from sysurv_widget.widget.session import Session
from sysurv_widget.widget.state import ExplorerState


class Origin(NamedTuple):
    """The notebook cell that made an explorer and which execution it was, where known, and when."""

    cell: str | None = None
    run: int | None = None
    clock: str = ""


class _Earlier(NamedTuple):
    """An analysis of another explorer. Both are held weakly, so that closing it frees its data."""

    explorer: ref[Session]
    analysis: ref[Analysis]
    label: str


# An open explorer is kept alive by its widgets, and nothing here keeps a closed one.
_opened: WeakKeyDictionary[Session, Origin] = WeakKeyDictionary()


def current_origin() -> Origin:
    shell = get_ipython()
    if shell is None or not hasattr(shell, "get_parent"):
        return Origin()
    return Origin(shell.get_parent().get("metadata", {}).get("cellId"), shell.execution_count)


def offer_earlier_work(explorer: Session, origin: Origin | None = None) -> Session:
    """Put an offer on top of a new explorer if it takes the place of others with subgroups."""
    origin = origin or current_origin()
    # Restoring makes copies. Of those with the same subgroups, the latest stands for all.
    earlier = {}
    for old, before in list(_opened.items()):
        if not _replaces(explorer, origin, old, before):
            continue
        if origin.cell and before.cell:
            old.change(stop_work)  # Its Stop button has left the page.
        old.change(notice_changes)
        for analysis, left in old.state.history.latest().items():
            playing = old.state.pending if analysis is old.state.analysis else None
            if groups := tuple(filter(None, [*left.subgroups, playing])):
                rules = some((str(group.rule) for group in groups), 2, "; ")
                label = f"{counted(len(groups), 'subgroup')} from {before.clock}: {rules}"
                earlier[groups] = _Earlier(ref(old), ref(analysis), label)
    _opened[explorer] = origin._replace(clock=time.strftime("%H:%M:%S"))
    if earlier:
        # The most work first and, among equals, the latest.
        offer = RestorePanel(
            explorer, [earlier[groups] for groups in sorted(earlier, key=len)[::-1]]
        )
        explorer.widget.children = (offer, *explorer.widget.children)
    return explorer


class RestorePanel(Panel):
    """Restoring appends the other explorer's whole history, on copies of its models.

    Rules only hold with their seed and holdout, so they are never moved to another model.
    """

    _esm = bundle("recovery.js")
    _css = bundle("recovery.css")

    def __init__(self, explorer: Session, earlier: list[_Earlier]) -> None:
        super().__init__(self._receive)
        self._explorer, self._earlier = explorer, earlier
        self._restored: dict[int, Analysis] = {}
        self._own: Decisions | None = None  # Where "Go back" leads.
        self._offer()
        explorer.change(lambda state: state.watchers.append(self._follow))

    def close(self) -> None:
        super().close()
        self._restored, self._own = {}, None

    def _receive(self, message: Props) -> None:
        if message["intent"] == "restore":
            self._explorer.change(lambda state: self._restore(state, int(message["choice"])))
        elif message["intent"] == "go_back":
            self._explorer.change(self._go_back)
        elif message["intent"] == "dismiss":
            self.layout.display = "none"

    def _offer(self, text: str = "Earlier work is kept.") -> None:
        choices = [{"value": str(k), "label": work.label} for k, work in enumerate(self._earlier)]
        self.put({"text": text, "choices": choices, "action": "restore"})

    def _restore(self, state: ExplorerState, choice: int) -> None:
        _settle(state)
        own, history = state.decisions, state.history
        if self._restored.get(choice) not in history.latest():
            old, analysis = self._earlier[choice].explorer(), self._earlier[choice].analysis()
            if old is None or old.closed or analysis is None:
                self._offer("That explorer has been closed since.")
                return
            old.change(_settle)
            steps, twins = old.state.history.copied()
            history.go_on_with(steps)
            self._restored[choice] = twins[analysis]
        step_to(state, history.latest()[self._restored[choice]])
        self._own = own
        restored = counted(len(state.deck.groups), "subgroup")
        text = f"Restored {restored}, with the data, settings, tests and history of that run."
        if caveat := state.study.record.holdout_caveat:
            text += f" Its holdout can test nothing more: {caveat}."
        self.put({"text": text, "choices": [], "action": "go_back"})

    def _go_back(self, state: ExplorerState) -> None:
        if self._own:
            _settle(state)
            step_to(state, self._own)
            self._follow(state)

    def _follow(self, state: ExplorerState) -> None:
        """Undo leads back too, and then the offer stands again."""
        if self._own and state.analysis is self._own.analysis:
            self._own = None
            self._offer()


def _settle(state: ExplorerState) -> None:
    keep_pending(state)
    notice_changes(state)


def _replaces(new: Session, origin: Origin, old: Session, before: Origin) -> bool:
    if (
        old.closed
        or type(old) is not type(new)
        or old.model is new.model
        or (origin.run is not None and origin.run == before.run)
    ):
        return False
    if origin.cell and before.cell:
        return origin.cell == before.cell
    # Some hosts do not tell the kernel which cell runs. There, the same subjects must do.
    ours, theirs = (
        explorer.state.study.require_data().prepared.table.outcome.time for explorer in (new, old)
    )
    return np.array_equal(ours, theirs, equal_nan=True)
