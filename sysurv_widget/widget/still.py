"""A static picture of the explorer, for wherever the widget does not run.

A notebook keeps outputs but not widgets. So the picture is a second output, which is updated with
every change, and which its own style sheet hides for as long as the widget is on the page.
"""

from __future__ import annotations

import os
import secrets
import threading
import time
from html import escape
from typing import Any

import ipywidgets
from IPython.core.getipython import get_ipython
from IPython.display import display

from sysurv_widget.export.sketch import Sketch
from sysurv_widget.export.static_view import findings_html
from sysurv_widget.inference.background import run_checks
from sysurv_widget.inference.display import NO_MATH
from sysurv_widget.present.finding import finding_of
from sysurv_widget.widget.attendance import is_run_by_a_program
from sysurv_widget.widget.intents.rounds import keep_pending
from sysurv_widget.widget.memo import Memo
from sysurv_widget.widget.session import Session
from sysurv_widget.widget.state import ExplorerState
from sysurv_widget.widget.view import mime_bundle

_IN_JUPYTER = (
    "This is a picture from {when}: to explore, run the cell in JupyterLab, and if the picture "
    "stays, install sysurv-widget where the Jupyter server runs and restart it."
)
_IN_MARIMO = "marimo cannot run the explorer: use JupyterLab, or go on with .model.discover()."
_NO_MODEL = "No model yet. Name the outcome to get one: explore(data, time=..., event=...)."
# The rules hide: the picture while the widget works; a widget that lacks an extension or a
# kernel; and the widget's output while it holds no widget, but only "model not found".
_STYLE = (
    "body:has(.{live}):not(:has(.{live} {broken})) :is(.{still}, {output}:has(.{still})),"
    ".{live}:has({broken}),"
    "{output}:has(+ {output} .{still}):not(:has(.{live}, .sv-stand-in)){{display:none}}"
)
_BROKEN = ":is(.jupyter-widgets-error-widget, .sv-no-scene)"
_SELECTORS = {"output": ".jp-OutputArea-child", "broken": _BROKEN}


class Still:
    """Shows ``widget``, and the picture of the session that it last began to follow."""

    def __init__(self, widget: ipywidgets.Widget) -> None:
        self._id = f"sv-still-{secrets.token_hex(6)}"
        self._widget: ipywidgets.Widget | None = widget
        widget.add_class(f"{self._id}-live")
        self._session: Session | None = None
        self._shell: Any = None  # Set once it has been displayed.
        self._sketch: Memo[Sketch] = Memo()
        self._drawn_for: tuple[object, ...] = ()
        self._html, self._text = f"<p>{_NO_MODEL}</p>", _NO_MODEL
        self._sent_aside = False

    def follow(self, session: Session) -> None:
        self._session = session
        session.change(lambda state: state.watchers.append(self._watch))

    def display(self) -> None:
        """For ``_ipython_display_``."""
        shell = get_ipython()
        self._catch_up(wait=_runs_unattended())
        if self._widget is None:
            display({"text/html": self._plain(), "text/plain": self._text}, raw=True)
            return
        live = mime_bundle(self._widget) | {"text/plain": "Survival subgroup explorer"}
        display(live, raw=True)
        if self._shell is None and shell is not None:
            self._shell = shell
            shell.events.register("post_run_cell", self._after_cell)
        display(self._bundle(), raw=True, display_id=self._id)
        self._sent_aside = True  # A change may have come between the two lines above.

    def bundle(self) -> dict[str, Any]:
        """For ``_repr_mimebundle_``, where a host takes a single output."""
        self._catch_up(wait=False)
        live = {} if self._widget is None else mime_bundle(self._widget)
        return {"text/html": self._plain(), **live}

    def for_marimo(self) -> tuple[str, str]:
        """For ``_mime_``. Nothing can update this, so it waits for the search."""
        self._catch_up(wait=True)
        return "text/html", self._plain(_IN_MARIMO)

    def close(self) -> None:
        """Take the last picture, which then stays in the notebook, and let go of the data."""
        if self._session:
            self._session.change(keep_pending)
        self._after_cell(None)
        if self._shell:
            self._shell.events.unregister("post_run_cell", self._after_cell)
        self._widget = self._session = self._shell = None
        self._sketch, self._drawn_for = Memo(), ()

    def _catch_up(self, *, wait: bool) -> None:
        if (session := self._session) is None or session.closed:
            return
        if wait:
            try:
                session.wait()
                _check_unwatched(session)
            except Exception as error:  # It is for the user's own call to raise.
                session.state.failure = error
        if self._drawn_for != _version(session.state):
            session.change(self._refresh)

    def _watch(self, state: ExplorerState) -> None:
        if self._shell and self._session and state is self._session.state:
            self._refresh(state)

    def _after_cell(self, _result: object) -> None:
        self._catch_up(wait=False)
        # nbconvert keeps only the updates that come from the cell that it is running.
        if self._sent_aside:
            self._send()

    def _refresh(self, state: ExplorerState) -> None:
        if state.refitted or (version := _version(state)) == self._drawn_for:
            return
        study, known = state.study, state.findings
        findings = [
            finding_of(study, group, known.evidence(group), known.effects(group))
            for group in study.subgroups
        ]
        sketch = self._sketch.get((study,), lambda: Sketch(study))
        note = escape(state.analysis.picture_note)
        html = findings_html(study, findings, sketch.svg()) + f"<p>{note}</p>" * bool(note)
        self._drawn_for = version
        if html != self._html:
            lines = [f"{group.name}: {group.rule}" for group in study.subgroups]
            self._html, self._text = html, "\n".join(lines) or "No subgroup yet."
            self._send()

    def _send(self) -> None:
        if self._shell:
            self._sent_aside = threading.current_thread() is not threading.main_thread()
            display(self._bundle(), raw=True, display_id=self._id, update=True)

    def _bundle(self) -> dict[str, Any]:
        style = _STYLE.format(still=self._id, live=f"{self._id}-live", **_SELECTORS)
        # A page that has been reloaded takes no more updates, so the picture tells its age.
        advice = _IN_JUPYTER.format(when=time.strftime("%Y-%m-%d %H:%M"))
        body = f'<div class="sv-still {self._id}">{self._plain(advice)}</div>'
        html = f"<style>{style}</style>{body}"
        return {"text/html": html, "text/plain": self._text}

    def _plain(self, advice: str = "") -> str:
        return f'<div class="{NO_MATH}">{self._html}<p><i>{advice}</i></p></div>'


def _version(state: ExplorerState) -> tuple[object, ...]:
    study, note = state.study, state.analysis.picture_note
    return study, study.stop_reason, note, *study.subgroups, *state.findings.version


def _check_unwatched(session: Session) -> None:
    """No browser will start the checks, and a kept analysis must show its verdicts all the same."""
    state = session.state
    if session.call_site.resumes and state.checks_wanted is not False:
        for _ in run_checks(state.study, quick=state.checks_wanted is not True):
            pass


def _runs_unattended() -> bool:
    """Under nbconvert or papermill, the kernel may end before a background round does."""
    in_voila = os.environ.get("SERVER_SOFTWARE", "").startswith("voila")
    return is_run_by_a_program() and not in_voila
