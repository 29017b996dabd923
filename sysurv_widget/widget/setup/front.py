"""The object that `explore` returns for the set-up panel, and the explorer that follows it."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import ipywidgets

from sysurv_widget.core.errors import SysurvError
from sysurv_widget.estimator import Sysurv, study_of
from sysurv_widget.reading.options import check_options
from sysurv_widget.search.request import DEFAULTS, check_parameters
from sysurv_widget.search.subgroup import Subgroup
from sysurv_widget.widget.call_site import CallSite
from sysurv_widget.widget.explorer import Explorer, session_of
from sysurv_widget.widget.history import Analysis
from sysurv_widget.widget.holdout import spoiling
from sysurv_widget.widget.panels.base import Panel, Props, bundle
from sysurv_widget.widget.recovery import Origin, current_origin, offer_earlier_work
from sysurv_widget.widget.session import Session, unsearched_model
from sysurv_widget.widget.setup import props
from sysurv_widget.widget.setup.choices import Choices
from sysurv_widget.widget.setup.following import carry_doubts, choices_of, set_up_of
from sysurv_widget.widget.setup.source import Source, from_argument, from_example, from_file
from sysurv_widget.widget.state import ExplorerState
from sysurv_widget.widget.still import Still
from sysurv_widget.widget.view import close_tree
from sysurv_widget.widget.warm_up import warm_up_after_cell

_OUTCOME_INTENTS: dict[str, Callable[..., None]] = {
    change.__name__: change
    for change in (
        Choices.use_endpoint,
        Choices.use_dates,
        Choices.set_columns,
        Choices.set_dayfirst,
        Choices.set_event,
        Choices.tick_event,
        Choices.confirm_event,
        Choices.set_design,
    )
}
# What the panel says while an intent is at work on a large table.
_BUSY = {
    **dict.fromkeys(_OUTCOME_INTENTS, "Checking…"),
    "open_example": "Reading…",
    "open_file": "Reading…",
    "open_sheet": "Reading…",
    "start": "Starting…",
}


def open_setup(data: Any, site: CallSite, *, blocking: bool = False, **params: Any) -> Setup:
    """A set-up panel for ``data``, or for data to choose."""
    # Better to hear of a misspelt argument now than after filling in the panel.
    check_options({name: params[name] for name in params.keys() - {*DEFAULTS, "checks"}})
    check_parameters({name: params.get(name, DEFAULTS[name]) for name in DEFAULTS})
    if blocking:
        params["blocking"] = True
    source = None if data is None else from_argument(data, site.data)
    warm_up_after_cell()
    return Setup(source, params, site._replace(asks=True))


class _Form(Panel):
    _esm = bundle("setup.js")
    _css = bundle("explorer.css") + bundle("setup.css")


class Setup:
    """The set-up panel. After Start it shows the explorer, and has the explorer's members."""

    def __init__(self, source: Source | None, params: dict[str, Any], site: CallSite) -> None:
        self._params, self._picking, self._site = params, source is None, site
        self._choices = None if source is None else Choices(source, params)
        self._cell = current_origin().cell
        self._started: Explorer | None = None
        self._followed: object = None  # The explorer's set-up, when the choices last matched it.
        self._warning = ""
        self._started_with: tuple[Source, str] | None = None
        self._editing, self._closed, self._wanted = True, False, ""
        self._form = _Form(self._receive)
        self._widget = ipywidgets.VBox([self._form], _dom_classes=["sv", "sv-explorer"])
        self._still = Still(self._widget)
        self._draw()

    @property
    def model(self) -> Sysurv:
        """The model behind the explorer, once it has been started."""
        return self._explorer.model

    @property
    def selected(self) -> list[Subgroup]:
        """The ticked cards, which the next round steers away from."""
        return self._explorer.selected if self._started else []

    def wait(self) -> Sysurv:
        """Let the running round or test finish, and return the model."""
        return self._explorer.wait()

    def close(self) -> None:
        """Stop all work, remove the widget and let go of the data."""
        self._still.close()
        self._closed, self._choices, self._started_with, self._followed = True, None, None, None
        if self._started:
            self._started.close()
        close_tree(self._widget)

    def __repr__(self) -> str:
        if self._started:
            return repr(self._explorer)
        state = "closed" if self._closed else "run this cell in Jupyter to see it"
        return f"Survival subgroup set-up ({state})"

    def _repr_mimebundle_(self, **kwargs: Any) -> dict[str, Any]:
        return ({} if self._closed else self._still.bundle()) | {"text/plain": repr(self)}

    def _ipython_display_(self) -> None:
        self._still.display()

    def _mime_(self) -> tuple[str, str]:
        return self._still.for_marimo()

    @property
    def _explorer(self) -> Explorer:
        if not self._started:
            raise SysurvError(
                "There is no model yet. Press Start in the set-up panel, or name the outcome: "
                "explore(data, time=..., event=...)."
            )
        return self._started

    def _receive(self, message: Props) -> None:
        self._do(**message)

    def _do(self, intent: str, **details: Any) -> None:
        """Act as a click would."""
        if self._closed:
            return
        if intent in _BUSY:
            self._form.put({**self._form.props, "busy": _BUSY[intent]})
        try:
            self._perform(intent, details)
        except SysurvError as error:
            self._draw(str(error))
        except Exception as error:  # It would vanish with the callback.
            self._draw(f"{type(error).__name__}: {error}")
        else:
            self._draw()

    def _perform(self, intent: str, details: dict[str, Any]) -> None:
        choices, self._warning = self._choices, ""
        if intent == "open_example":
            self._choices, self._wanted = Choices(from_example(**details), self._params), ""
        elif intent == "open_file":
            self._choices, self._wanted = Choices(from_file(**details), self._params), ""
        elif intent == "open_sheet" and choices:
            self._perform("open_file", {"path": choices.source.path, **details})
        elif intent == "edit":
            session_of(self._explorer).change(self._follow)
            self._editing = True
        elif intent == "filter_features":
            self._wanted = details["text"].strip()
        elif intent == "tick_features" and choices:
            listed = [each.name for each in props.matching(choices, self._wanted)]
            choices.tick_features(details.get("names", listed), details["on"])
        elif intent == "set_holdout" and choices:
            choices.set_holdout(**details)
        elif intent == "start" and choices:
            self._start(choices, **details)
        elif choices:
            _OUTCOME_INTENTS[intent](choices, **details)
            choices.review()

    def _start(self, choices: Choices, warned: bool = False) -> None:
        """Unchanged choices go back to the explorer as it was left. Others are its next step."""
        if (chosen := (choices.source, choices.call())) != self._started_with:
            options = choices.options()
            running = {
                name: options.pop(name) for name in ("blocking", "checks") if name in options
            }
            model = unsearched_model(choices.source.frame, **options)
            analysis = Analysis(model, choices.source.expression, choices.source)
            if self._started is None:
                self._open(Session(analysis, self._site, rounds=model.n_subgroups, **running))
            elif not warned and (warning := spoiling(study_of(self.model), analysis.study)):
                self._warning = warning
                return
            else:
                carry_doubts(study_of(self.model), analysis.study)
                session_of(self._started).adopt(analysis, model.n_subgroups)
            self._started_with = chosen
            self._followed = set_up_of(session_of(self._explorer).state)
        self._editing = False

    def _open(self, session: Session) -> None:
        self._started = Explorer(offer_earlier_work(session, Origin(self._cell)))
        self._still.follow(session)
        self._widget.children = (self._form, session.widget)
        session.change(lambda state: state.watchers.append(self._name_table))

    def _follow(self, state: ExplorerState) -> None:
        """Take up what has been decided in the explorer since Start."""
        if (set_up := set_up_of(state)) != self._followed:
            self._choices = choices = choices_of(state, self._params)
            self._started_with = None if choices.problem else (choices.source, choices.call())
            self._followed = set_up

    def _name_table(self, state: ExplorerState) -> None:
        """Undo and Restore can lead to another table than the folded panel names."""
        if self._choices and not self._editing and self._choices.source.expression != state.source:
            self._follow(state)
            self._draw()

    def _draw(self, error: str = "") -> None:
        choices = self._choices
        if self._started:
            session_of(self._explorer).widget.layout.display = "none" if self._editing else None
        self._form.put(
            {
                "editing": self._editing,
                "picker": props.picker(choices) if self._picking else None,
                "form": choices and props.form(choices, self._wanted),
                "warning": self._warning,
                "filter": self._wanted,
                "error": error,
                "busy": "",
            }
        )
