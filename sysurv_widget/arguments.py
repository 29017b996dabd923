"""The arguments of `explore`, as flags of ``sysurv`` and ``%sysurv``."""

from __future__ import annotations

from argparse import SUPPRESS, ArgumentParser, ArgumentTypeError, BooleanOptionalAction, Namespace
from typing import Any

from sysurv_widget.reading.options import OPTIONS, Takes


def _pair(text: str) -> tuple[str, str]:
    column, equals, value = text.partition("=")
    if not equals:
        raise ArgumentTypeError(f"write a column, = and a value with no spaces, not {text!r}")
    return column, value


def _number(text: str) -> float:
    try:
        return int(text) if text.isdecimal() else float(text)
    except ValueError:
        raise ArgumentTypeError(f"write a number, not {text!r}") from None


_PARSING: dict[Takes, dict[str, Any]] = {
    "column": {"metavar": "COLUMN"},
    "columns": {"metavar": "COLUMN", "nargs": "+", "action": "extend"},
    "fallbacks": {"metavar": "COLUMN", "action": "append"},
    "values": {"metavar": "VALUE", "action": "append"},
    "number": {"metavar": "NUMBER", "type": _number},
    "date": {"metavar": "DATE"},
    "unit": {"metavar": "UNIT"},
    "flag": {"action": BooleanOptionalAction},
    "pairs": {"metavar": "COLUMN=TEXT", "nargs": "+", "action": "extend", "type": _pair},
}

# Heading in the help -> keyword of `explore` -> what argparse is told about it.
_OPTIONS: dict[str, dict[str, dict[str, Any]]] = {
    **{
        section: {
            option.name: _PARSING[option.takes] | {"help": option.summary}
            for option in OPTIONS.values()
            if option.section == section
        }
        for section in dict.fromkeys(option.section for option in OPTIONS.values())
    },
    "search": {
        "holdout": {"metavar": "SHARE", "type": float, "help": "seal this share until Reveal"},
        "random_state": {"metavar": "SEED", "type": int, "help": "makes the search repeatable"},
    },
}


def add_explore_options(parser: ArgumentParser) -> None:
    """Add a ``--flag`` for each keyword of `explore` that makes sense on a command line."""
    parser.add_argument("--sheet", metavar="NAME", help="a workbook's sheet or an R file's table")
    for heading, options in _OPTIONS.items():
        group = parser.add_argument_group(heading)
        for keyword, details in options.items():
            group.add_argument(f"--{keyword.replace('_', '-')}", default=SUPPRESS, **details)


def explore_options(arguments: Namespace) -> dict[str, Any]:
    """The keywords for `explore` that were given."""
    return {
        keyword: _value(getattr(arguments, keyword), details)
        for options in _OPTIONS.values()
        for keyword, details in options.items()
        if hasattr(arguments, keyword)
    }


def _value(given: Any, details: dict[str, Any]) -> Any:
    if details.get("type") is _pair:
        return {
            column: _one_or_all([text for each, text in given if each == column])
            for column, _ in given
        }
    return _one_or_all(given) if details.get("action") == "append" else given


def _one_or_all(values: list[str]) -> str | list[str]:
    return values[0] if len(values) == 1 else values
