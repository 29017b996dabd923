"""The ``%sysurv`` line magic, which ``%load_ext sysurv_widget`` registers."""

from __future__ import annotations

import ast
import os
import re
import shlex
from argparse import BooleanOptionalAction
from typing import Any

from IPython.core.error import UsageError
from IPython.core.interactiveshell import InteractiveShell
from IPython.core.magic import Magics, line_magic, magics_class, no_var_expand
from IPython.core.magic_arguments import MagicArgumentParser

import sysurv_widget
from sysurv_widget.arguments import (
    add_explore_options,
    data_first,
    explore_options,
    flags,
    spelled_out,
)
from sysurv_widget.core.errors import SysurvError

_FIRST_OPTION = re.compile(r"(?:^|\s)(?=--[a-z]|-h\b)")
_HASH = re.compile(r"(?:^|\s)#")

_PARSER = MagicArgumentParser(
    prog="%sysurv",
    usage="%%sysurv [DATA] [options]",
    description="Open the subgroup explorer, as in: %sysurv df --time months --event died. "
    "With no outcome named, a set-up panel proposes one. To keep the result, write "
    "explorer = %sysurv ...",
)
_PARSER.allow_abbrev = False
_PARSER.add_argument("data", nargs="?", help="a Python expression, or the path of a file")
_PARSER.add_argument("-h", "--help", action="store_true", help="show this help")
add_explore_options(_PARSER)


@magics_class
class SysurvMagics(Magics):
    @no_var_expand
    @line_magic
    def sysurv(self, line: str) -> Any:
        try:
            words = data_first(_split(_without_comment(line)), self._is_table)
            arguments = _PARSER.parse_args(words)
            if arguments.help:
                return print(_PARSER.format_help())
            data: Any = None if arguments.data is None else self._look_up(arguments.data)
            if arguments.sheet is not None:
                data = sysurv_widget.read_table(data, sheet=arguments.sheet)
            return sysurv_widget.explore(data, **explore_options(arguments))
        except SysurvError as error:
            raise UsageError(str(error)) from error

    sysurv.__doc__ = _PARSER.format_help()

    def _is_table(self, text: str) -> bool:
        assert self.shell is not None
        return _is_file(text) or hasattr(self.shell.user_ns.get(text), "columns")

    def _look_up(self, text: str) -> Any:
        assert self.shell is not None
        if text not in self.shell.user_ns and _is_file(text):
            return text
        try:
            return self.shell.ev(text)
        except (NameError, SyntaxError) as error:
            raise UsageError(f"{text} is neither a file nor a value here: {error}") from error


def _is_file(text: str) -> bool:
    return os.path.isfile(os.path.expanduser(text))


def _without_comment(line: str) -> str:
    """A # begins a comment, unless it is quoted, or belongs to the name of a file or a column."""
    places = [found.start() for found in _HASH.finditer(line)]
    first_option = _FIRST_OPTION.search(line)
    ends = [*places, first_option.start() if first_option else len(line)]
    file_end = max((end for end in ends if _is_file(line[:end].strip())), default=0)
    for place in (place for place in places if place >= file_end):
        before, after = line[:place].strip(), line[place:].strip()[1:]
        if _FIRST_OPTION.search(before):
            if _ends_options(before, is_word=not after[:1].isspace()):
                return before
        elif _is_file(before) or _is_python(before):
            return before
    return line


def _ends_options(before: str, *, is_word: bool) -> bool:
    """Whether a # after these options is no flag's value. A list takes a word such as #nodes."""
    try:
        words = _split(before)
    except UsageError:  # A quotation is open.
        return False
    flag = next((word for word in reversed(words) if word.startswith("--")), "")
    details = flags().get(flag)
    if details is not None and flag == words[-1]:
        return details.get("action") is BooleanOptionalAction
    return not (is_word and "nargs" in (details or {}))


def _is_python(text: str) -> bool:
    try:
        ast.parse(text)
    except SyntaxError:
        return False
    return True


def _split(line: str) -> list[str]:
    """What stands before the first option stays whole, so that it can be any expression."""
    data, *options = _FIRST_OPTION.split(line.strip(), maxsplit=1)
    reader = shlex.shlex("".join(options), posix=True)
    reader.whitespace_split = True
    reader.commenters = reader.escape = ""  # column names hold "#", and Windows paths "\"
    try:
        typed = list(reader)
    except ValueError as error:
        raise UsageError(f"{error} in the options of %sysurv.") from error
    words = [spelled_out(word, [*flags(), "--help"]) for word in typed]
    return [data.strip(), *words] if data else words


def register(shell: InteractiveShell) -> None:
    shell.register_magics(SysurvMagics)


def unregister(shell: InteractiveShell) -> None:
    assert shell.magics_manager is not None
    shell.magics_manager.magics["line"].pop("sysurv", None)
    shell.magics_manager.registry.pop(SysurvMagics.__name__, None)
