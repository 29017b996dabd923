"""The arguments of `explore`, as flags of ``sysurv`` and ``%sysurv``."""

from __future__ import annotations

from argparse import SUPPRESS, ArgumentParser, ArgumentTypeError, BooleanOptionalAction, Namespace
from typing import Any


def _pair(text: str) -> tuple[str, str]:
    column, equals, value = text.partition("=")
    if not equals:
        raise ArgumentTypeError(f"write a column, = and a value with no spaces, not {text!r}")
    return column, value


_COLUMN: dict[str, Any] = {"metavar": "COLUMN"}
_COLUMNS: dict[str, Any] = {"metavar": "COLUMN", "nargs": "+", "action": "extend"}
_VALUE: dict[str, Any] = {"metavar": "VALUE", "action": "append"}
_PAIRS: dict[str, Any] = {"metavar": "COLUMN=TEXT", "nargs": "+", "action": "extend", "type": _pair}

# Heading in the help -> keyword of `explore` -> what argparse is told about it.
_OPTIONS: dict[str, dict[str, dict[str, Any]]] = {
    "outcome": {
        "time": _COLUMN | {"action": "append", "help": "follow-up time; repeat for a fallback"},
        "time_unit": {"metavar": "UNIT", "help": "its unit: days, weeks, months or years"},
        "event": _COLUMN | {"help": "whether the event happened"},
        "event_value": _VALUE | {"help": "what marks it; may repeat"},
        "start": _COLUMN | {"action": "append", "help": "first date, in place of --time"},
        "end": _COLUMN | {"action": "append", "help": "date of the event or the last contact"},
        "cutoff": {"metavar": "DATE", "help": "those with no end date are censored then"},
        "dayfirst": {"action": BooleanOptionalAction, "help": "01/02 is the 1st of February"},
    },
    "design": {
        "adjust_for": _COLUMNS | {"help": "look beyond what these explain"},
        "entry": _COLUMN | {"help": "time of delayed entry"},
        "competing": _VALUE | {"help": "what marks a competing event; may repeat"},
        "treatment": _COLUMN | {"help": "randomised arm: find who responds unusually"},
        "control": _VALUE | {"help": "the control arm; may repeat"},
        "treated": _VALUE | {"help": "the treated arm, if there are three or more"},
    },
    "rows and columns": {
        "subject": _COLUMN | {"help": "an id whose rows become one"},
        "where": _PAIRS | {"help": "keep only the rows with this value"},
        "features": _COLUMNS | {"help": "search these columns only"},
        "exclude": _COLUMNS | {"help": "keep these columns out of the rules"},
        "labels": _PAIRS | {"help": "readable names for figures"},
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
