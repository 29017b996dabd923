"""The top row: the data in a line, the next round's choices, and the exports."""

from __future__ import annotations

from sysurv_widget.core.phrases import counted, some
from sysurv_widget.export.page import PRIVACY
from sysurv_widget.present.names import UNNAMED_EVENT, adjusted_for, arm_name, event_name
from sysurv_widget.present.units import time_axis
from sysurv_widget.survival.sampling import count_clusters, effective_size
from sysurv_widget.widget.memo import Memo
from sysurv_widget.widget.panels.base import Part, Props
from sysurv_widget.widget.settings import SETTINGS, directions, setting_text
from sysurv_widget.widget.state import ExplorerState
from sysurv_widget.widget.step_names import step_name

_EXPORTS = {
    "svg": ("Curves", "SVG"),
    "png": ("Curves", "PNG"),
    "pdf": ("Curves", "PDF"),
    "forest": ("Forest plot", "SVG"),
    "forest_png": ("Forest plot", "PNG"),
    "forest_pdf": ("Forest plot", "PDF"),
    "table": ("Table of subgroups", "CSV"),
    "members": ("Members", "CSV"),
    "members_xlsx": ("Members", "Excel"),
    "report": ("Report", "HTML"),
    "page": ("Explorer as a page", "HTML"),
    "model": ("Model", "JSON"),
    "code": ("Code", "Python"),
}


class Toolbar(Part):
    def __init__(self) -> None:
        super().__init__()
        self._summary: Memo[str] = Memo()

    def draw(self, state: ExplorerState) -> None:
        controls = {name: _control(state, name) for name in SETTINGS}
        first = not (state.deck.groups or state.pending)
        past, present, future = state.history.past, state.history.present, state.history.future
        undo = step_name(past[-1], present) if past else None
        redo = step_name(present, future[-1]) if future else None
        self.props = {
            "summary": self._summary.get((state.subjects,), lambda: _summary(state)),
            "findHint": _find_hint(state),
            "first": first,
            "busy": state.job is not None,
            "undo": "put this rule away" if state.draft is not None else undo,
            "redo": redo,
            "direction": controls.pop("direction"),
            "size": controls.pop("gamma"),
            "settings": list(controls.values()),
            "checks": None if state.blocking else state.checks_on,
            "exports": [
                {"kind": kind, "label": label, "format": extension, "off": first}
                | {"warning": PRIVACY * (kind == "page")}
                for kind, (label, extension) in _EXPORTS.items()
            ],
            "refusal": state.notice.text if state.notice and state.notice.error else None,
        }


def _summary(state: ExplorerState) -> str:
    """The subjects, the event by its name, and every part of the design."""
    info, outcome = state.study.info, state.subjects.table.outcome
    subjects, events = counted(len(outcome), "subject"), counted(int(outcome.event.sum()), "event")
    if outcome.cluster is not None:
        subjects += f" in {counted(count_clusters(outcome), 'cluster')}"
    named = event_name(info)
    parts = [subjects, events if named == UNNAMED_EVENT else f"{events} ({named})"]
    if outcome.weight is not None:
        parts.append(f"weighted (effective size {effective_size(outcome):,.0f})")
    if info.arms:
        parts.append(f"{arm_name(info, True)} against {arm_name(info, False)}")
    if landmark := info.options.get("landmark"):
        parts.append(f"from a landmark at {time_axis(state.study).text(landmark)}")
    if sealed := int(state.study.require_data().sealed.sum()):
        parts.append(f"{sealed:,} held out")
    if adjusted := adjusted_for(info):  # Last, since only this list can outgrow the room.
        parts.append(f"adjusted for {adjusted}")
    return " · ".join(parts)


def _find_hint(state: ExplorerState) -> str:
    if state.job:
        return f"Wait for the {state.job.kind}, or stop it"
    names = some(group.name for group in state.deck.selected)
    return f"Search beyond {names}" if names else "Search among all subjects"


def _control(state: ExplorerState, name: str) -> Props:
    label, hint, options = SETTINGS[name]
    if name == "direction":
        options = directions(state.study.table.outcome)
    value = state.setting(name)
    text = setting_text(value)
    control = {"name": name, "label": label, "hint": hint}
    if options is None:
        return control | {"value": bool(value) if name == "refine" else text}
    own = setting_text(getattr(state.model, name))
    options = {**options, own: options.get(own, own)}
    return control | {
        "value": text,
        "options": [{"value": v, "label": options[v]} for v in options],
    }
