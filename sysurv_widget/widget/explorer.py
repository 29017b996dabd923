"""The plain object in front of the widget."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from IPython.core.getipython import get_ipython

from sysurv_widget.arguments import UNNAMED_DATA
from sysurv_widget.widget.intents.cards import notice_changes
from sysurv_widget.widget.intents.catalogue import perform
from sysurv_widget.widget.intents.rounds import keep_pending, run_rounds
from sysurv_widget.widget.panels.base import Props
from sysurv_widget.widget.runner import Runner
from sysurv_widget.widget.state import ExplorerState
from sysurv_widget.widget.view import View, close_tree

if TYPE_CHECKING:
    from sysurv_widget.learner.estimator import Sysurv
    from sysurv_widget.learner.subgroup import Subgroup


class Explorer:
    """The live widget that `explore` returns. Leave it as a cell's last value to show it."""

    _state: ExplorerState
    _view: View
    _runner: Runner

    def __init__(
        self, model: Sysurv, *, rounds: int = 0, blocking: bool = False, source: str = UNNAMED_DATA
    ) -> None:
        self._model, self._closed = model, False
        self._state = state = ExplorerState(model, source)
        self._view = view = View(self._receive, blocking=blocking)
        self._widget = view.root
        view.draw(state, 0)
        self._runner = Runner(state, lambda frame: view.draw(state, frame), blocking=blocking)
        self._checks_seen = state.checks
        self._shell = get_ipython()
        if self._shell:
            self._shell.events.register("post_run_cell", self._after_cell)
        try:
            self._change(lambda state: run_rounds(state, rounds))
            if blocking:
                self._runner.wait()
        except BaseException:
            self.close()
            raise

    @property
    def model(self) -> Sysurv:
        """The model behind the screen: its ``subgroups_`` are the cards.

        Changes made to it in another cell appear on screen when that cell ends.
        """
        return self._model

    @property
    def selected(self) -> list[Subgroup]:
        """The ticked cards, which the next round steers away from."""
        return [] if self._closed else list(self._state.deck.selected)

    def wait(self) -> Sysurv:
        """Let the running round or test finish, skip its animation, and return the model.

        Call it in a cell that needs the result, so that "Run All" gives the same as clicking.
        If the work failed, its error is raised here, once, as well as shown.
        """
        if not self._closed:
            self._runner.wait()
            failure, self._state.failure = self._state.failure, None
            if failure:
                raise failure
        return self._model

    def close(self) -> None:
        """Stop all work, remove the widget and let go of the data.

        ``model`` then keeps its rules and figures, like one that was loaded without data. A
        reference to it that was taken before closing keeps everything.
        """
        from sysurv_widget.export.model_file import without_data

        if self._closed:
            return
        self._closed = True
        if self._shell:
            self._shell.events.unregister("post_run_cell", self._after_cell)
        self._runner.close()
        keep_pending(self._state)
        close_tree(self._widget)
        del self._state, self._view, self._widget, self._runner
        self._model = without_data(self._model)

    def __repr__(self) -> str:
        lines = [f"{group.name}: {group.rule}" for group in self._model.subgroups_]
        headline = "closed" if self._closed else "run this cell in Jupyter to see it"
        return "\n".join([f"Survival subgroup explorer ({headline})", *lines])

    def _repr_mimebundle_(self, **kwargs: Any) -> dict[str, Any]:
        live = {} if self._closed else self._widget._repr_mimebundle_(**kwargs)
        return {**live, "text/plain": repr(self)}

    def _do(self, intent: str, **details: Any) -> None:
        """Act as a click would. See ``intents.catalogue``."""
        self._change(lambda state: perform(state, intent, **details))

    def _adopt(self, model: Sysurv, source: str, rounds: int = 0) -> None:
        """Show another model in the same widget."""

        def swap(state: ExplorerState) -> None:
            self._model = state.model = model
            state.source = source
            state.reset()
            run_rounds(state, rounds)

        self._change(swap)

    def _change(self, change: Callable[[ExplorerState], None]) -> None:
        if not self._closed:
            self._runner.change(change)

    def _receive(self, message: Props) -> None:
        if message["intent"] != "drawn":
            self._do(**message)
        elif not self._closed:
            self._runner.acknowledge(message["frame"])

    def _after_cell(self, _result: object) -> None:
        if self._closed:
            return
        state = self._state
        state.note_backend()
        seen, self._checks_seen = self._checks_seen, state.checks
        if state.deck.has_unrecorded_changes or state.refitted or seen != state.checks:
            self._change(notice_changes)
