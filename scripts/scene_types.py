"""Write js/model/scene.d.ts from sysurv_widget/scene/schema.py.

mypy holds Python to the one and tsc holds the browser to the other, so a renamed field fails a
check on whichever side still uses the old name. With --check, fail if the two files differ.
"""

import sys
import types
import typing
from pathlib import Path
from typing import Any

from sysurv_widget.scene import schema

DECLARATIONS = Path(__file__).parents[1] / "js" / "model" / "scene.d.ts"
_HEADER = "// Written from the scene's schema by `python -m scripts.scene_types`. Do not edit.\n"
_PLAIN = {int: "number", float: "number", str: "string", bool: "boolean", type(None): "null"}


def name_of(kind: type) -> str:
    return kind.__name__.removesuffix("Data")


def spelt(kind: Any) -> str:
    """A Python type in TypeScript."""
    origin, arguments = typing.get_origin(kind), typing.get_args(kind)
    if origin is None:
        return name_of(kind) if typing.is_typeddict(kind) else _PLAIN[kind]
    if origin is typing.Annotated:
        return str(arguments[1])
    if origin is typing.Literal:
        return " | ".join(f'"{value}"' for value in arguments)
    parts = list(map(spelt, arguments))
    if origin in (typing.Union, types.UnionType):
        return " | ".join(parts)
    forms = {
        typing.NotRequired: "{}",
        list: "({})[]" if " | " in parts[0] else "{}[]",
        tuple: "[{}]",
        dict: "Record<{}>",
    }
    return forms[origin].format(", ".join(parts))


def interface(kind: Any) -> str:
    fields = typing.get_type_hints(kind, include_extras=True).items()
    lines = [f"  {name}{'?' * (name in kind.__optional_keys__)}: {spelt(t)};" for name, t in fields]
    return "\n".join([f"export interface {name_of(kind)} {{", *lines, "}\n"])


def declarations() -> str:
    kinds = [each for each in vars(schema).values() if typing.is_typeddict(each)]
    return "\n".join([_HEADER, *(interface(each) for each in kinds if each is not schema.Packed)])


def main() -> None:
    if "--check" not in sys.argv:
        DECLARATIONS.write_text(declarations(), encoding="utf-8")
    elif DECLARATIONS.read_text(encoding="utf-8") != declarations():
        sys.exit(f"{DECLARATIONS.name} is out of date. Run `python -m scripts.scene_types`.")


if __name__ == "__main__":
    main()
