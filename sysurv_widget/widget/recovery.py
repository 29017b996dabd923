"""Re-running a cell clears its explorer from the page. The new one offers that work back."""

from __future__ import annotations

import copy
import time
from typing import NamedTuple
from weakref import WeakKeyDictionary, ref

import numpy as np
from IPython.core.getipython import get_ipython

from sysurv_widget.core.phrases import counted, some
from sysurv_widget.estimator import Sysurv
from sysurv_widget.widget.intents.rounds import keep_pending, stop_work
from sysurv_widget.widget.panels.base import Panel, Props, bundle
from sysurv_widget.widget.session import Session


class Origin(NamedTuple):
    """The notebook cell that made an explorer and which execution it was, where known, and when."""

    cell: str | None = None
    run: int | None = None
    clock: str = ""


class _Earlier(NamedTuple):
    """A model of another explorer. Both are held weakly, so that closing it frees its data."""

    explorer: ref[Session]
    model: ref[Sysurv]
    source: str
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
        for model, source in _works(old):
            playing = old.state.pending if model is old.model else None
            if groups := tuple(filter(None, [*model.subgroups_, playing])):
                rules = some((str(group.rule) for group in groups), 2, "; ")
                label = f"{counted(len(groups), 'subgroup')} from {before.clock}: {rules}"
                earlier[groups] = _Earlier(ref(old), ref(model), source, label)
    _opened[explorer] = origin._replace(clock=time.strftime("%H:%M:%S"))
    if earlier:
        # The most work first and, among equals, the latest.
        offer = RestorePanel(
            explorer, [earlier[groups] for groups in sorted(earlier, key=len)[::-1]]
        )
        explorer.widget.children = (offer, *explorer.widget.children)
    return explorer


class RestorePanel(Panel):
    """Restoring swaps in a copy of the whole model: rules only hold with their seed and holdout."""

    _esm = bundle("recovery.js")
    _css = bundle("recovery.css")

    def __init__(self, explorer: Session, earlier: list[_Earlier]) -> None:
        super().__init__(self._receive)
        self._explorer, self._earlier = explorer, earlier
        # By choice, and None for the explorer's own. All stay, as each may have been worked on.
        self.works: dict[int | None, tuple[Sysurv, str]] = {}
        self.works[None] = explorer.model, explorer.state.source
        self._offer()

    def close(self) -> None:
        super().close()
        self.works = {}

    def _receive(self, message: Props) -> None:
        if message["intent"] == "restore":
            self._restore(int(message["choice"]))
        elif message["intent"] == "go_back":
            self._show(None)
            self._offer()
        elif message["intent"] == "dismiss":
            self.layout.display = "none"

    def _offer(self, text: str = "Earlier work is kept.") -> None:
        choices = [{"value": str(k), "label": work.label} for k, work in enumerate(self._earlier)]
        self.put({"text": text, "choices": choices, "action": "restore"})

    def _restore(self, choice: int) -> None:
        if choice not in self.works:
            earlier = self._earlier[choice]
            old, model = earlier.explorer(), earlier.model()
            if old is None or old.closed or model is None:
                self._offer("That explorer has been closed since.")
                return
            old.change(keep_pending)
            self.works[choice] = copy.copy(model), earlier.source
        self._show(choice)
        restored = counted(len(self._explorer.model.subgroups_), "subgroup")
        text = f"Restored {restored}, with the data, settings and tests of that run."
        self.put({"text": text, "choices": [], "action": "go_back"})

    def _show(self, choice: int | None) -> None:
        self._explorer.change(keep_pending)
        self._explorer.adopt(*self.works[choice])


def _replaces(new: Session, origin: Origin, old: Session, before: Origin) -> bool:
    if (
        old.closed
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


def _works(explorer: Session) -> list[tuple[Sysurv, str]]:
    """Each model that an explorer holds and the name of its data, with that on screen last."""
    top = explorer.widget.children[0]
    aside = top.works.values() if isinstance(top, RestorePanel) else ()
    on_screen = explorer.model, explorer.state.source
    return [*(work for work in aside if work[0] is not explorer.model), on_screen]
