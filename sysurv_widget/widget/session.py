"""A model's state, view and runner, joined for as long as an explorer is open."""

from __future__ import annotations

import atexit
from collections.abc import Callable
from difflib import get_close_matches
from typing import Any

from IPython.core.getipython import get_ipython

from sysurv_widget.core.errors import SysurvError
from sysurv_widget.estimator import Sysurv, model_of, study_of
from sysurv_widget.export.saved.model_file import without_data
from sysurv_widget.inference.study import Study
from sysurv_widget.reading.prepare import prepare
from sysurv_widget.search.request import DEFAULTS
from sysurv_widget.widget.call_site import NOWHERE, CallSite
from sysurv_widget.widget.checker import Checker
from sysurv_widget.widget.history import Analysis, Command
from sysurv_widget.widget.intents.cards import notice_changes
from sysurv_widget.widget.intents.catalogue import perform
from sysurv_widget.widget.intents.rounds import keep_pending, run_rounds
from sysurv_widget.widget.intents.undoing import begin
from sysurv_widget.widget.panels.base import Props
from sysurv_widget.widget.runner import Runner
from sysurv_widget.widget.state import Checks, ExplorerState
from sysurv_widget.widget.view import View, close_tree


class Session:
    """Once it is ``closed``, only a ``model`` without data is left."""

    state: ExplorerState
    view: View
    _last_model: Sysurv
    _runner: Runner
    _checker: Checker

    def __init__(
        self,
        analysis: Analysis,
        site: CallSite = NOWHERE,
        *,
        rounds: int = 0,
        blocking: bool = False,
        checks: Checks = "auto",
    ) -> None:
        self.closed, self.call_site = False, site
        self.state = state = ExplorerState(analysis, checks=checks, blocking=blocking)
        self.view = view = View(self.receive, site)
        self.widget = view.root
        view.draw(state)
        self._shell = get_ipython()
        in_cell = getattr(getattr(self._shell, "displayhook", None), "exec_result", None)
        self._checker = checker = Checker(state, self._redraw, in_cell is not None)

        def draw() -> None:
            checker.consider()
            view.draw(state)

        self._runner = Runner(state, draw, blocking=blocking)
        self._checks_seen = state.findings.version
        if self._shell:
            self._shell.events.register("pre_run_cell", self._before_cell)
            self._shell.events.register("post_run_cell", self._after_cell)
        # A thread that is inside torch when Python exits can abort the process.
        atexit.register(self._stop)
        try:
            self.change(lambda state: run_rounds(state, rounds))
            if blocking:
                self._runner.wait()
        except BaseException:
            self.close()
            raise

    @property
    def model(self) -> Sysurv:
        return self.state.model if hasattr(self, "state") else self._last_model

    def wait(self) -> Sysurv:
        if not self.closed:
            self._runner.wait()
            failure, self.state.failure = self.state.failure, None
            if failure:
                raise failure
        return self.model

    def close(self) -> None:
        if self.closed:
            return
        self.closed = True
        if self._shell:
            self._shell.events.unregister("pre_run_cell", self._before_cell)
            self._shell.events.unregister("post_run_cell", self._after_cell)
        self._stop()
        keep_pending(self.state)
        close_tree(self.widget)
        self._last_model = model_of(without_data(study_of(self.model)), type(self.model))
        del self.state, self.view, self.widget, self._runner, self._checker

    def do(self, intent: str, **details: Any) -> None:
        """Act as a click would. See ``intents.catalogue``."""
        self.change(lambda state: perform(state, intent, **details))

    def adopt(self, analysis: Analysis, rounds: int = 0) -> None:
        """Go on to another set-up in the same widget. With its first rounds, that is one step."""

        def swap(state: ExplorerState) -> None:
            keep_pending(state)
            state.command = Command("adopt")
            begin(state, analysis)
            run_rounds(state, rounds)

        self.change(swap)

    def change(self, change: Callable[[ExplorerState], None]) -> None:
        if not self.closed:
            self._runner.change(change)

    def receive(self, message: Props) -> None:
        """A browser says that it shows the widget, or gives a command with a token to answer."""
        if self.closed:
            return
        details, view, checker = dict(message), self.view, self._checker
        token = details.pop("token", "")

        def answer(state: ExplorerState) -> None:
            view.withheld = False
            if details["intent"] != "seen":
                view.stage.answered = token
                checker.give_way()
                perform(state, **details)

        self._runner.change(answer)
        if details["intent"] == "seen":
            checker.seen()

    def _stop(self) -> None:
        atexit.unregister(self._stop)
        self._runner.close()
        self._checker.close()

    def _redraw(self) -> None:
        self.change(lambda state: None)

    def _before_cell(self, _info: object) -> None:
        self._checker.give_way(in_cell=True)

    def _after_cell(self, _result: object) -> None:
        if self.closed:
            return
        state = self.state
        state.note_backend()
        seen, self._checks_seen = self._checks_seen, state.findings.version
        if state.decisions != state.history.present or state.refitted or seen != self._checks_seen:
            self.change(notice_changes)
        self._checker.give_way(in_cell=False)


def unsearched_model(data: Any, y: Any = None, **params: Any) -> Sysurv:
    """A model that has read its data and run no round. The widget shows its notes: no warning."""
    names = list(DEFAULTS)
    own = {name: params.pop(name) for name in names if name in params}
    for name in params:
        if meant := get_close_matches(name, names, n=1, cutoff=0.8):
            raise SysurvError(f"There is no parameter {name}=. Did you mean {meant[0]}=?")
    prepared = prepare(data, y, warn=False, **params)
    if own.get("random_state") is None:
        own["random_state"] = 0  # Running a cell again must not change what is on screen.
    return model_of(Study.begin(prepared, DEFAULTS | {"n_subgroups": 1} | own))
