"""What the user's cell calls the data, the model and the explorer, so that code can be written."""

from __future__ import annotations

import ast
import inspect
import linecache
import re
from collections.abc import Iterator
from contextlib import suppress
from os import PathLike, fspath
from types import FrameType
from typing import Any, NamedTuple

from IPython.core.getipython import get_ipython

from sysurv_widget.core.phrases import UNNAMED_DATA
from sysurv_widget.estimator import Sysurv

_ON_THE_WAY = ("sysurv_widget.", "IPython.")
# Any other call, such as df.sample(100), might give another table when it is run again.
_REPEATABLE = re.compile(
    r"load\w*|read_\w+|assign|astype|copy|drop(na)?|head|isin|notna|query|rename"
)


class CallSite(NamedTuple):
    """``data`` is an expression, and ``model`` and ``explorer`` are variables.

    The cell ``resumes`` a fitted model, or ``asks`` for a set-up, which it therefore does not hold.
    """

    data: str = UNNAMED_DATA
    model: str = "model"
    explorer: str | None = None
    resumes: bool = False
    asks: bool = False


NOWHERE = CallSite()


def user_variables() -> dict[str, Any]:
    shell = get_ipython()
    return dict(shell.user_ns) if shell else {}


def call_site(data: Any) -> CallSite:
    """Where ``data`` is being handed to `explore`."""
    variables = user_variables()
    names = (name for name, value in variables.items() if value is data and name[0] != "_")
    written, explorer = _as_written()
    name = written if written and written.isidentifier() else next(names, None)
    resumes = isinstance(data, Sysurv)
    if resumes and name:
        return CallSite(_fitted_on(name) or UNNAMED_DATA, name, explorer, resumes)
    # The user's other cells may need their own `model`.
    model = "sysurv_model" if "model" in variables else "model"
    if resumes:
        expression = _last_fitted(ast.parse(f"({written})")) if written else None
    else:
        expression = repr(fspath(data)) if isinstance(data, str | PathLike) else name
        expression = expression or (written if written and _is_repeatable(written) else None)
    return CallSite(expression or UNNAMED_DATA, model, explorer, resumes)


def _as_written() -> tuple[str | None, str | None]:
    """The call's first argument and the variable that takes its result, if a cell makes it."""
    shell, frame, direct = get_ipython(), inspect.currentframe(), True
    while frame and (module := frame.f_globals.get("__name__", "")).startswith(_ON_THE_WAY):
        frame, direct = frame.f_back, direct and not module.startswith("IPython.")
    if shell is None or frame is None or frame.f_locals is not shell.user_ns:
        return None, None
    nodes = list(_nodes_of("".join(linecache.getlines(frame.f_code.co_filename))))
    call = next((node for node in nodes if _is_running(node, frame)), None)
    if not isinstance(call, ast.Call):
        return None, None
    given = [*call.args[:1], *(each.value for each in call.keywords if each.arg == "data")]
    is_plain = direct and given and not isinstance(given[0], ast.Starred)
    targets = [n.targets[0] for n in nodes if isinstance(n, ast.Assign) and n.value is call]
    variable = next((target.id for target in targets if isinstance(target, ast.Name)), None)
    return ast.unparse(given[0]) if is_plain else None, variable


def _is_repeatable(expression: str) -> bool:
    called = (node.func for node in _nodes_of(f"({expression})") if isinstance(node, ast.Call))
    return all(_REPEATABLE.fullmatch(ast.unparse(each).rpartition(".")[2]) for each in called)


def _is_running(node: ast.AST, frame: FrameType) -> bool:
    at = inspect.getframeinfo(frame, context=0).positions if isinstance(node, ast.Call) else None
    ends = getattr(node, "end_lineno", None), getattr(node, "end_col_offset", None)
    return at is not None and ends == (at.end_lineno, at.end_col_offset)


def _fitted_on(model: str) -> str | None:
    """The data in the latest statement of any cell that fitted this variable, or assigned to it."""
    for cell in reversed(user_variables().get("_ih", [])):
        statements = next(_nodes_of(cell), None)
        for statement in reversed(getattr(statements, "body", [])):
            if isinstance(statement, ast.Assign) and model in map(ast.unparse, statement.targets):
                return _last_fitted(statement)
            if isinstance(statement, ast.Expr) and (data := _last_fitted(statement, model)):
                return data
    return None


def _last_fitted(tree: ast.AST, model: str | None = None) -> str | None:
    for node in ast.walk(tree):
        match node:
            case ast.Call(ast.Attribute(owner, "fit"), [data, *_]):
                if model in (None, ast.unparse(owner)):
                    return ast.unparse(data)
    return None


def _nodes_of(source: str) -> Iterator[ast.AST]:
    with suppress(SyntaxError, ValueError):
        yield from ast.walk(ast.parse(source))
