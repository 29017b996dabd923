"""Python and the browser agree on the scene's fields, and what is sent keeps to them."""

import types
import typing

from scripts import scene_types
from sysurv_widget.scene import schema
from sysurv_widget.widget.explorer import session_of
from tests.widget.explorers import act


def test_the_browsers_declarations_are_those_of_the_schema():
    written = scene_types.DECLARATIONS.read_text(encoding="utf-8")
    assert written == scene_types.declarations(), "Run `python -m scripts.scene_types`."


def fits(value, kind):
    origin, parts = typing.get_origin(kind), typing.get_args(kind)
    if origin is typing.Annotated:
        return fits(value, parts[0]) and (value["dtype"] == "u1") == (parts[1] == "Uint8Array")
    if origin in (typing.Union, types.UnionType, typing.NotRequired):
        return any(fits(value, part) for part in parts)
    if origin is typing.Literal:
        return value in parts
    if origin and not isinstance(value, origin):
        return False
    if origin is tuple:
        return len(value) == len(parts) and all(map(fits, value, parts))
    if origin:
        return all(fits(each, parts[-1]) for each in (value.values() if origin is dict else value))
    if not typing.is_typeddict(kind):
        return isinstance(value, int | float if kind is float else kind)
    fields = typing.get_type_hints(kind, include_extras=True)
    named = isinstance(value, dict) and kind.__required_keys__ <= value.keys() <= fields.keys()
    return named and all(fits(each, fields[name]) for name, each in value.items())


def test_a_real_scene_has_the_declared_types(open_explorer):
    explorer = open_explorer(n_subgroups=2)
    explorer.wait()
    act(explorer, "colour_dots", by="soft")
    act(explorer, "show_curves", name="individual", on=True)
    scene = session_of(explorer).view.stage.scene
    fields = typing.get_type_hints(schema.SceneData, include_extras=True)
    assert [name for name, kind in fields.items() if not fits(scene[name], kind)] == []
    assert not fits(scene | {"words": scene["words"] | {"factor": "1"}}, schema.SceneData)
