"""The terms in which the saved format is laid down, apart from class and field names.

Only what a shape lists is written. Reading is strict, so that nothing quietly takes a default.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from sysurv_widget.rules.rule import Rule


class Kind(NamedTuple):
    """How a value becomes plain, and how it is read back from a file of some version."""

    write: Callable[[Any], Any]
    read: Callable[[Any, int], Any]


def simple(read: Callable[[Any], Any], write: Callable[[Any], Any] = lambda value: value) -> Kind:
    return Kind(write, lambda saved, _: read(saved))


PLAIN, RULE, ARRAY = simple(lambda saved: saved), simple(Rule.parse, str), simple(np.array)


class Key(NamedTuple):
    """One key of an object in the file. ``attribute`` is its field, if that has another name.

    A key that came with version ``since`` is migrated: ``before`` gives its saved value from the
    older object that lacks it. An ``optional`` key is written only where its value is not empty.
    """

    kind: Kind = PLAIN
    attribute: str = ""
    since: int = 1
    before: Callable[[dict[str, Any]], Any] = lambda older: None
    optional: bool = False


def shape(make: Callable[..., Any], plain: str, /, **others: Kind | Key) -> Kind:
    """An object, with the keys in ``plain`` stored as they are."""
    keys = dict.fromkeys(plain.split(), Key())
    keys |= {name: each if isinstance(each, Key) else Key(each) for name, each in others.items()}

    def write(value: Any) -> dict[str, Any]:
        saved = {n: _write(key.kind, getattr(value, key.attribute or n)) for n, key in keys.items()}
        return {name: part for name, part in saved.items() if not keys[name].optional or part}

    def read(saved: dict[str, Any], version: int) -> Any:
        added = {
            name: key.before(saved)
            for name, key in keys.items()
            if version < key.since or (key.optional and name not in saved)
        }
        if odd := keys.keys() ^ (saved := saved | added).keys():
            raise KeyError(", ".join(sorted(odd)))
        return make(**{k.attribute or n: _read(k.kind, saved[n], version) for n, k in keys.items()})

    return Kind(write, read)


def each(kind: Kind, collect: Callable[[Any], Any] = tuple) -> Kind:
    return Kind(
        lambda items: [_write(kind, item) for item in items],
        lambda items, version: collect(_read(kind, item, version) for item in items),
    )


def by_rule(kind: Kind) -> Kind:
    return _keyed(kind, Rule.parse)


def by_number(kind: Kind) -> Kind:
    return _keyed(kind, int)


def _keyed(kind: Kind, read_key: Callable[[str], Any]) -> Kind:
    return Kind(
        lambda entries: {str(key): kind.write(item) for key, item in entries.items()},
        lambda entries, version: {read_key(k): kind.read(v, version) for k, v in entries.items()},
    )


def _write(kind: Kind, value: Any) -> Any:
    return None if value is None else kind.write(value)


def _read(kind: Kind, saved: Any, version: int) -> Any:
    return None if saved is None else kind.read(saved, version)
