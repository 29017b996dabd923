"""The ``%sysurv`` line magic, which ``%load_ext sysurv_widget`` registers."""

from __future__ import annotations

import os
import re
import shlex
from typing import Any

from IPython.core.error import UsageError
from IPython.core.interactiveshell import InteractiveShell
from IPython.core.magic import Magics, line_magic, magics_class, no_var_expand
from IPython.core.magic_arguments import MagicArgumentParser

import sysurv_widget
from sysurv_widget.arguments import add_explore_options, explore_options
from sysurv_widget.core.errors import SysurvError

_FIRST_OPTION = re.compile(r"(?:^|\s)(?=--[a-z]|-h\b)")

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
        arguments = _PARSER.parse_args(_split(line))
        if arguments.help:
            return print(_PARSER.format_help())
        data: Any = None if arguments.data is None else self._look_up(arguments.data)
        try:
            if arguments.sheet is not None:
                data = sysurv_widget.read_table(data, sheet=arguments.sheet)
            return sysurv_widget.explore(data, **explore_options(arguments))
        except SysurvError as error:
            raise UsageError(str(error)) from error

    sysurv.__doc__ = _PARSER.format_help()

    def _look_up(self, text: str) -> Any:
        assert self.shell is not None
        if text not in self.shell.user_ns and os.path.isfile(os.path.expanduser(text)):
            return text
        try:
            return self.shell.ev(text)
        except (NameError, SyntaxError) as error:
            raise UsageError(f"{text} is neither a file nor a value here: {error}") from error


def _split(line: str) -> list[str]:
    """What stands before the first option stays whole, so that it can be any expression."""
    data, *options = _FIRST_OPTION.split(line.strip(), maxsplit=1)
    words = shlex.shlex("".join(options), posix=True)
    words.whitespace_split = True
    words.commenters = words.escape = ""  # column names hold "#", and Windows paths "\"
    try:
        return [data.strip(), *words] if data else list(words)
    except ValueError as error:
        raise UsageError(f"{error} in the options of %sysurv.") from error


def register(shell: InteractiveShell) -> None:
    shell.register_magics(SysurvMagics)


def unregister(shell: InteractiveShell) -> None:
    assert shell.magics_manager is not None
    shell.magics_manager.magics["line"].pop("sysurv", None)
    shell.magics_manager.registry.pop(SysurvMagics.__name__, None)
