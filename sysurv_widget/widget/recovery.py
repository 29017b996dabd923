"""Re-running a cell clears its explorer from the page. The new one offers that work back."""

from __future__ import annotations

import copy
import time
from collections.abc import Hashable, Iterator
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
    """The notebook cell that made an explorer, and which execution it was, where known."""

    cell: str | None = None
    run: int | None = None


class _Work(NamedTuple):
    model: Sysurv
    source: str


class _Earlier(NamedTuple):
    """Work in another explorer: on its screen, or else the model that Restore has set aside."""

    explorer: ref[Session]
    aside: ref[Sysurv] | None
    rules: list[str]
    clock: str


class _Opening(NamedTuple):
    origin: Origin
    clock: str


# An open explorer is kept alive by its widgets, and nothing here keeps a closed one.
_opened: WeakKeyDictionary[Session, _Opening] = WeakKeyDictionary()


def current_origin() -> Origin:
    shell = get_ipython()
    if shell is None or not hasattr(shell, "get_parent"):
        return Origin()
    request = shell.get_parent()
    return Origin(request.get("metadata", {}).get("cellId"), shell.execution_count)


def offer_earlier_work(explorer: Session, origin: Origin | None = None) -> Session:
    """Put an offer on top of a new explorer if it takes the place of others with subgroups."""
    origin = origin or current_origin()
    replaced = [old for old in list(_opened) if _replaces(explorer, origin, old)]
    for old in replaced:
        if origin.cell and _opened[old].origin.cell:
            # Its Stop button has left the page.
            old.change(stop_work)
    _opened[explorer] = _Opening(origin, time.strftime("%H:%M:%S"))
    # Restoring makes copies. Of those that are still alike, the latest stands for all.
    earlier = dict(entry for old in replaced for entry in _work_in(old))
    if earlier:
        offer = Offer(explorer, list(earlier.values()))
        explorer.widget.children = (offer, *explorer.widget.children)
    return explorer


class Offer(Panel):
    """Restoring swaps in a copy of the whole model: rules only hold with their seed and holdout."""

    _esm = bundle("recovery.js")
    _css = bundle("recovery.css")

    def __init__(self, explorer: Session, earlier: list[_Earlier]) -> None:
        super().__init__(self._receive)
        self._explorer = explorer
        # The most work first and, among equals, the latest.
        self._earlier = sorted(earlier, key=lambda work: len(work.rules))[::-1]
        self._choices = [
            {"value": str(place), "label": _label(work)} for place, work in enumerate(self._earlier)
        ]
        # By choice, and None for the explorer's own. All stay, as each may have been worked on.
        self.works: dict[int | None, _Work] = {None: _Work(explorer.model, explorer.state.source)}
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
        self.put({"text": text, "choices": self._choices, "action": "restore"})

    def _restore(self, choice: int) -> None:
        if choice not in self.works:
            if (work := _copy_work(self._earlier[choice])) is None:
                self._offer("That explorer has been closed since.")
                return
            self.works[choice] = work
        self._show(choice)
        restored = counted(len(self._explorer.model.subgroups_), "subgroup")
        text = f"Restored {restored}, with the data, settings and tests of that run."
        self.put({"text": text, "choices": [], "action": "go_back"})

    def _show(self, choice: int | None) -> None:
        self._explorer.change(keep_pending)
        self._explorer.adopt(*self.works[choice])


def _replaces(new: Session, origin: Origin, old: Session) -> bool:
    before = _opened[old].origin
    if old.closed or old.model is new.model:
        return False
    if origin.run is not None and origin.run == before.run:
        return False
    if origin.cell and before.cell:
        return origin.cell == before.cell
    # Some hosts do not tell the kernel which cell runs. There, the same subjects must do.
    ours, theirs = (
        explorer.state.study.require_data().prepared.table.outcome.time for explorer in (new, old)
    )
    return np.array_equal(ours, theirs, equal_nan=True)


def _works(explorer: Session) -> list[_Work]:
    """All that an explorer holds, with what is on its screen last."""
    top = explorer.widget.children[0]
    aside = top.works.values() if isinstance(top, Offer) else ()
    on_screen = _Work(explorer.model, explorer.state.source)
    return [*(work for work in aside if work.model is not explorer.model), on_screen]


def _work_in(explorer: Session) -> Iterator[tuple[Hashable, _Earlier]]:
    """Each of its models that has subgroups, under a key that an unchanged copy shares."""
    for model, _ in _works(explorer):
        on_screen = model is explorer.model
        playing = [explorer.state.pending] if on_screen else []
        if groups := tuple(filter(None, [*model.subgroups_, *playing])):
            rules = [str(group.rule) for group in groups]
            aside = None if on_screen else ref(model)
            yield groups, _Earlier(ref(explorer), aside, rules, _opened[explorer].clock)


def _copy_work(earlier: _Earlier) -> _Work | None:
    explorer = earlier.explorer()
    if explorer is None or explorer.closed:
        return None
    explorer.change(keep_pending)
    wanted = explorer.model if earlier.aside is None else earlier.aside()
    original, source = next(work for work in _works(explorer) if work.model is wanted)
    return _Work(copy.copy(original), source)


def _label(work: _Earlier) -> str:
    return f"{counted(len(work.rules), 'subgroup')} from {work.clock}: {some(work.rules, 2, '; ')}"
