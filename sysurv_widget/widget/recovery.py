"""Re-running a cell clears its explorer from the page. The new one offers that work back."""

from __future__ import annotations

import copy
import time
from typing import TYPE_CHECKING, NamedTuple
from weakref import WeakKeyDictionary, ref

import numpy as np
from IPython.core.getipython import get_ipython

from sysurv_widget.data.phrases import counted, some
from sysurv_widget.widget.intents.rounds import keep_pending
from sysurv_widget.widget.panels.base import Panel, Props, bundle

if TYPE_CHECKING:
    from sysurv_widget.learner.estimator import Sysurv
    from sysurv_widget.widget.explorer import Explorer


class Origin(NamedTuple):
    """The notebook cell that made an explorer, and which execution it was, where known."""

    cell: str | None = None
    run: int | None = None


class _Work(NamedTuple):
    model: Sysurv
    source: str


class _Opening(NamedTuple):
    origin: Origin
    clock: str


# An open explorer is kept alive by its widgets, and nothing here keeps a closed one.
_opened: WeakKeyDictionary[Explorer, _Opening] = WeakKeyDictionary()


def current_origin() -> Origin:
    shell = get_ipython()
    if shell is None or not hasattr(shell, "get_parent"):
        return Origin()
    request = shell.get_parent()
    return Origin(request.get("metadata", {}).get("cellId"), shell.execution_count)


def offer_earlier_work(explorer: Explorer, origin: Origin | None = None) -> Explorer:
    """Put an offer on top of a new explorer if it takes the place of others with subgroups."""
    origin = origin or current_origin()
    earlier = [old for old in list(_opened) if _replaces(explorer, origin, old)]
    _opened[explorer] = _Opening(origin, time.strftime("%H:%M:%S"))
    if earlier:
        explorer._widget.children = (Offer(explorer, earlier), *explorer._widget.children)
    return explorer


class Offer(Panel):
    """Restoring swaps in a copy of the whole model: rules only hold with their seed and holdout."""

    _esm = bundle("recovery.js")
    _css = bundle("recovery.css")

    def __init__(self, explorer: Explorer, earlier: list[Explorer]) -> None:
        super().__init__(self._receive)
        self._explorer = explorer
        # The most work first and, among equals, the latest.
        ranked = sorted(earlier, key=lambda old: len(_rules(old)))[::-1]
        self._earlier = [ref(old) for old in ranked]
        self._choices = [
            {"value": str(place), "label": _label(old)} for place, old in enumerate(ranked)
        ]
        # By choice, and None for the explorer's own. All stay, as each may have been worked on.
        self._works: dict[int | None, _Work] = {None: _Work(explorer.model, explorer._state.source)}
        self._offer()

    def close(self) -> None:
        super().close()
        self._works = {}

    def _receive(self, message: Props) -> None:
        if message["intent"] == "restore":
            self._restore(int(message["choice"]))
        elif message["intent"] == "go_back":
            self._show(None)
            self._offer()
        elif message["intent"] == "dismiss":
            self._works, self.layout.display = {}, "none"

    def _offer(self, text: str = "Earlier work is kept.") -> None:
        self.put({"text": text, "choices": self._choices, "action": "restore"})

    def _restore(self, choice: int) -> None:
        if choice not in self._works:
            old = self._earlier[choice]()
            if old is None or old._closed:
                self._offer("That explorer has been closed since.")
                return
            self._works[choice] = _copy_work(old)
        self._show(choice)
        restored = counted(len(self._explorer.model.subgroups_), "subgroup")
        text = f"Restored {restored}, with the data, settings and tests of that run."
        self.put({"text": text, "choices": [], "action": "go_back"})

    def _show(self, choice: int | None) -> None:
        self._explorer._change(keep_pending)
        self._explorer._adopt(*self._works[choice])


def _copy_work(explorer: Explorer) -> _Work:
    explorer._change(keep_pending)
    model = copy.copy(explorer.model)
    model._record = copy.deepcopy(model._record)
    return _Work(model, explorer._state.source)


def _replaces(new: Explorer, origin: Origin, old: Explorer) -> bool:
    before = _opened[old].origin
    if old._closed or old.model is new.model or not _rules(old):
        return False
    if origin.run is not None and origin.run == before.run:
        return False
    if origin.cell and before.cell:
        return origin.cell == before.cell
    # Some hosts do not tell the kernel which cell runs. There, the same subjects must do.
    ours, theirs = (explorer.model._require_data().table.time for explorer in (new, old))
    return np.array_equal(ours, theirs, equal_nan=True)


def _rules(explorer: Explorer) -> list[str]:
    """The rules on its cards, and that of a round which is still playing."""
    state = explorer._state
    return [str(group.rule) for group in (*state.deck.groups, state.pending) if group]


def _label(explorer: Explorer) -> str:
    rules = _rules(explorer)
    return (
        f"{counted(len(rules), 'subgroup')} from {_opened[explorer].clock}: {some(rules, 2, '; ')}"
    )
