"""The arguments of `explore`, as flags of ``sysurv`` and ``%sysurv``."""

from __future__ import annotations

from argparse import SUPPRESS, ArgumentParser, Namespace
from typing import Any

# Keyword of `explore` -> what argparse is told about it.
_OPTIONS: dict[str, dict[str, Any]] = {
    "time": {"metavar": "COLUMN", "action": "append", "help": "follow-up time; may repeat"},
    "event": {"metavar": "COLUMN", "help": "whether the event happened"},
    "event_value": {"metavar": "VALUE", "action": "append", "help": "what marks it; may repeat"},
    "start": {"metavar": "COLUMN", "help": "date of entry, with --end in place of --time"},
    "end": {"metavar": "COLUMN", "help": "date of the event or of the last contact"},
    "features": {"metavar": "COLUMN", "nargs": "+", "help": "search these columns only"},
    "exclude": {"metavar": "COLUMN", "nargs": "+", "help": "keep these columns out of the rules"},
    "holdout": {"metavar": "SHARE", "type": float, "help": "seal this share until Reveal"},
    "random_state": {"metavar": "SEED", "type": int, "help": "makes the search repeatable"},
}


def add_explore_options(parser: ArgumentParser) -> None:
    """Add a ``--flag`` for each keyword of `explore` that makes sense on a command line."""
    for keyword, details in _OPTIONS.items():
        parser.add_argument(f"--{keyword.replace('_', '-')}", default=SUPPRESS, **details)


def explore_options(arguments: Namespace) -> dict[str, Any]:
    """The keywords for `explore` that were given."""
    given = {key: getattr(arguments, key) for key in _OPTIONS if hasattr(arguments, key)}
    for keyword, value in given.items():
        if _OPTIONS[keyword].get("action") == "append" and len(value) == 1:
            given[keyword] = value[0]
    return given
