"""The cell that "Keep in notebook" writes: the analysis so far, and an explorer that goes on."""

from __future__ import annotations

import ast
import builtins
import secrets
from typing import Any

from sysurv_widget.core.phrases import format_call, joined
from sysurv_widget.widget.call_site import CallSite, user_variables
from sysurv_widget.widget.memo import Memo
from sysurv_widget.widget.state import ExplorerState

_HEADING = '# "Keep in notebook" wrote this cell, and updates it unless you edit it.'


class Keeper:
    """Tells the browser what to write, and whether the explorer's own cell gives the same."""

    def __init__(self, site: CallSite) -> None:
        self._site, self._id = site, secrets.token_hex(8)
        self._cell: Memo[tuple[str, str]] = Memo()
        self._as_run: str | None = None

    def props(self, state: ExplorerState) -> dict[str, Any]:
        study, site = state.study, self._site
        decided = study, state.source, state.checks_wanted, dict(study.answers), *study.subgroups
        code, lacking = self._cell.get(
            (decided, state.findings.version), lambda: _cell(state, site)
        )
        if state.command is None and not site.asks:
            self._as_run = code  # Nothing has been decided by hand yet.
        return {
            "explorer": self._id,
            "code": code,
            "lacking": lacking,
            "asRun": code == self._as_run,
        }


def _cell(state: ExplorerState, site: CallSite) -> tuple[str, str]:
    """Its code, and a sentence on what it needs that the notebook does not define."""
    analysis = _renamed(state.model.to_code(state.source), "model", site.model, state.source)
    ours = "from sysurv_widget import "
    lines = analysis.rstrip().split("\n")
    place = next(place for place, line in enumerate(lines) if line.startswith(ours))
    names = sorted({*lines[place].removeprefix(ours).split(", "), "explore"})
    lines[place] = ours + ", ".join(names)

    options: dict[str, Any] = {"blocking": True} if state.blocking else {}
    if state.checks_on or state.checks_wanted is False:
        options["checks"] = state.checks_on  # With True, nbconvert waits for the resamples too.
    call = format_call("explore", site.model, **options)
    ending = [f"{site.explorer} = {call}", site.explorer] if site.explorer else [call]
    code = "\n".join([_HEADING, *lines, "", *ending])
    lacking = _undefined(code)
    return code, f"Define {joined(lacking)} above that cell, or it cannot run." if lacking else ""


def _renamed(code: str, old: str, new: str, spared: str) -> str:
    """With another name for a variable, except inside the expression ``spared``."""
    tree, lines = ast.parse(code), code.encode().split(b"\n")
    given = ast.dump(ast.parse(spared, mode="eval").body)
    arguments = [
        node.args[0] for node in ast.walk(tree) if isinstance(node, ast.Call) and node.args
    ]
    theirs = {node for each in arguments if ast.dump(each) == given for node in ast.walk(each)}
    uses = [node for node in ast.walk(tree) if isinstance(node, ast.Name) and node.id == old]
    for node in sorted(set(uses) - theirs, key=lambda node: -node.col_offset):
        line = lines[node.lineno - 1]
        lines[node.lineno - 1] = (
            line[: node.col_offset] + new.encode() + line[node.end_col_offset :]
        )
    return b"\n".join(lines).decode()


def _undefined(code: str) -> list[str]:
    used: set[str] = set()
    defined = {*user_variables(), *dir(builtins)}
    for node in ast.walk(ast.parse(code)):
        if isinstance(node, ast.Name):
            (used if isinstance(node.ctx, ast.Load) else defined).add(node.id)
        elif isinstance(node, ast.alias):
            defined.add(node.asname or node.name)
        elif isinstance(node, ast.arg):
            defined.add(node.arg)
    return sorted(used - defined)
