"""The arguments of `explore`, as flags of ``sysurv`` and ``%sysurv``."""

from __future__ import annotations

from argparse import SUPPRESS, ArgumentParser, ArgumentTypeError, BooleanOptionalAction, Namespace
from collections.abc import Callable, Collection, Sequence
from difflib import get_close_matches
from typing import Any

from sysurv_widget.core.errors import SysurvError
from sysurv_widget.core.phrases import joined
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


# An abbreviation keeps its meaning when later flags begin alike: --tim is --time, not --time-unit.
_FLAGS_BY_AGE = (
    "--time --event --event-value --start --end --features --exclude --holdout --random-state "
    "--help --port --version",
    "--sheet --time-unit --cutoff --dayfirst --no-dayfirst --adjust-for --entry --competing "
    "--treatment --control --treated --subject --where --labels",
    "--weights --cluster --counts --measured-at --landmark",
)


def add_explore_options(parser: ArgumentParser) -> None:
    """Add a ``--flag`` for each keyword of `explore` that makes sense on a command line."""
    parser.add_argument("--sheet", metavar="NAME", help="a workbook's sheet or an R file's table")
    for heading, options in _OPTIONS.items():
        group = parser.add_argument_group(heading)
        for keyword, details in options.items():
            group.add_argument(_flag(keyword), default=SUPPRESS, **details)


def flags() -> dict[str, dict[str, Any]]:
    """What argparse is told about each flag that `add_explore_options` adds."""
    found: dict[str, dict[str, Any]] = {"--sheet": {}}
    for options in _OPTIONS.values():
        for keyword, details in options.items():
            found[_flag(keyword)] = details
            if details.get("action") is BooleanOptionalAction:
                found[_flag(f"no_{keyword}")] = details
    return found


def spelled_out(word: str, own: Collection[str], foreign: Collection[str] = ()) -> str:
    """A word of a command line, with its flag in full. A flag that is nobody's is refused."""
    typed, equals, value = word.partition("=")
    if not typed.startswith("--") or typed in own or typed in foreign:
        return word
    flag = typed.replace("_", "-")
    if flag in own:
        return flag + equals + value
    begun = sorted(each for each in own if each.startswith(flag))
    for generation in (*map(str.split, _FLAGS_BY_AGE), own):
        if meant := [each for each in begun if each in generation]:
            if all(each.startswith(meant[0]) for each in meant):
                return meant[0] + equals + value
            raise SysurvError(f"{typed} could be {joined(begun, 'or')}. Write it in full.")
    close = get_close_matches(flag, [*own, *foreign], n=1, cutoff=0.8)
    advice = f"Did you mean {close[0]}?" if close else "--help lists the options."
    raise SysurvError(f"There is no option {typed}. {advice}")


def data_first(words: Sequence[str], is_data: Callable[[str], bool]) -> list[str]:
    """Move the data to the front if it ends a list, where it would pass for one more column."""
    starts = [place for place, word in enumerate(words) if word.startswith("--")]
    if starts[:1] == [0]:
        for start, end in zip(starts, [*starts[1:], len(words)], strict=True):
            is_list = "nargs" in flags().get(words[start], {})
            if is_list and end - start > 2 and is_data(words[end - 1]):
                return [words[end - 1], *words[: end - 1], *words[end:]]
    return list(words)


def explore_options(arguments: Namespace) -> dict[str, Any]:
    """The keywords for `explore` that were given."""
    return {
        keyword: _value(getattr(arguments, keyword), details)
        for options in _OPTIONS.values()
        for keyword, details in options.items()
        if hasattr(arguments, keyword)
    }


def _flag(keyword: str) -> str:
    return f"--{keyword.replace('_', '-')}"


def _value(given: Any, details: dict[str, Any]) -> Any:
    if details.get("type") is _pair:
        return {
            column: _one_or_all([text for each, text in given if each == column])
            for column, _ in given
        }
    return _one_or_all(given) if details.get("action") == "append" else given


def _one_or_all(values: list[str]) -> str | list[str]:
    return values[0] if len(values) == 1 else values
