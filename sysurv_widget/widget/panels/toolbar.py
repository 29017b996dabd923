"""The top row: the data in a line, the next round's choices, and messages."""

from __future__ import annotations

from sysurv_widget.core.phrases import counted, some
from sysurv_widget.widget.panels.base import Panel, Props, bundle
from sysurv_widget.widget.settings import SETTINGS, setting_text
from sysurv_widget.widget.state import ExplorerState


class Toolbar(Panel):
    _esm = bundle("toolbar.js")
    _css = bundle("explorer.css")

    def draw(self, state: ExplorerState) -> None:
        within = state.deck.numbered(state.next_round.within)
        controls = [_control(state, name) for name in SETTINGS]
        self.put(
            {
                "summary": _summary(state),
                "notes": len(state.data_notes),
                "findHint": _find_hint(state),
                "first": not (state.deck.groups or state.pending),
                "busy": state.job is not None,
                "canUndo": state.deck.can_undo or state.draft is not None,
                "canRedo": state.deck.can_redo,
                "menus": [control for control in controls if "options" in control],
                "settings": [control for control in controls if "options" not in control],
                "banned": list(state.next_round.banned),
                "within": within and within.name,
                "notice": state.notice and state.notice._asdict(),
            }
        )


def _summary(state: ExplorerState) -> str:
    table, sealed = state.subjects.table, int(state.study.require_data().sealed.sum())
    sizes = {
        "subject": len(table),
        "event": int(table.outcome.event.sum()),
        "feature": len(table.features),
    }
    text = ", ".join(counted(size, noun) for noun, size in sizes.items())
    return f"{text}; {sealed:,} held out" if sealed else text


def _find_hint(state: ExplorerState) -> str:
    if state.job:
        return f"Wait for the {state.job.kind}, or stop it"
    names = some(group.name for group in state.deck.selected)
    return f"Search, steering away from {names}" if names else "Search among all subjects"


def _control(state: ExplorerState, name: str) -> Props:
    label, hint, options = SETTINGS[name]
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
