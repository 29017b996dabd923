"""The top row: the data in a line, the next round's choices, and the exports."""

from __future__ import annotations

from sysurv_widget.core.phrases import counted, some
from sysurv_widget.export.downloads import KINDS
from sysurv_widget.widget.panels.base import Part, Props
from sysurv_widget.widget.settings import SETTINGS, directions, setting_text
from sysurv_widget.widget.state import ExplorerState

_EXPORTS = {
    "svg": ("Curves", "SVG"),
    "png": ("Curves", "PNG"),
    "pdf": ("Curves", "PDF"),
    "forest": ("Forest plot", "SVG"),
    "table": ("Table of subgroups", "CSV"),
    "members": ("Members", "CSV"),
    "report": ("Report", "HTML"),
    "model": ("Model", "JSON"),
    "code": ("Code", "Python"),
}


class Toolbar(Part):
    def draw(self, state: ExplorerState) -> None:
        controls = [_control(state, name) for name in SETTINGS]
        first = not (state.deck.groups or state.pending)
        self.props = {
            "summary": _summary(state),
            "findHint": _find_hint(state),
            "first": first,
            "busy": state.job is not None,
            "canUndo": state.deck.can_undo or state.draft is not None,
            "canRedo": state.deck.can_redo,
            "menus": [control for control in controls if "options" in control],
            "settings": [control for control in controls if "options" not in control],
            "checks": None if state.blocking else state.checks_on,
            "exports": [
                {"kind": kind, "label": label, "format": extension, "off": first}
                for kind, (label, extension) in _EXPORTS.items()
                if kind in KINDS
            ],
            "refusal": state.notice.text if state.notice and state.notice.error else None,
        }


def _summary(state: ExplorerState) -> str:
    table, sealed = state.subjects.table, int(state.study.require_data().sealed.sum())
    text = f"{counted(len(table), 'subject')}, {counted(int(table.outcome.event.sum()), 'event')}"
    return f"{text}; {sealed:,} held out" if sealed else text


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
