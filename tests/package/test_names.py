"""A private name belongs to the file that defines it."""

import ast
import re
from pathlib import Path

PACKAGE = Path(__file__).parents[2] / "sysurv_widget"
# What Python, IPython and ipywidgets document despite the underscore.
PROTOCOLS = re.compile(r"__\w+__|_repr_\w+_|_asdict|_replace|_make|_fields|_dom_classes")


def borrowed(source):
    defined, used = set(), set()
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef | ast.ClassDef):
            defined.add(node.name)
        elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
            defined.add(node.id)
        elif isinstance(node, ast.Attribute):
            own = isinstance(node.ctx, ast.Store) and ast.unparse(node.value) == "self"
            (defined if own else used).add(node.attr)
        elif isinstance(node, ast.ImportFrom):
            used |= {alias.name for alias in node.names}
        elif isinstance(node, ast.keyword) and node.arg:
            used.add(node.arg)
    return {name for name in used - defined if name[0] == "_" and not PROTOCOLS.fullmatch(name)}


def test_no_file_uses_the_private_names_of_another():
    found = {path.name: borrowed(path.read_text("utf-8")) for path in PACKAGE.rglob("*.py")}
    assert {name: names for name, names in found.items() if names} == {}


def test_each_way_of_borrowing_is_noticed():
    source = "from a import _b\nmodel._c = self._d\nGroup(_e=1)\nself._f = 1\nother._f"
    assert borrowed(source) == {"_b", "_c", "_d", "_e"}
