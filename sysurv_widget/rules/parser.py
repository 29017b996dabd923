"""Rule text to conditions."""

from __future__ import annotations

import json
import re
from dataclasses import replace
from typing import NamedTuple

from sysurv_widget.core.errors import RuleError
from sysurv_widget.rules.conditions import (
    KEYWORDS,
    Condition,
    Interval,
    OneOf,
    as_day,
    as_number,
    intersect,
)

_TOKEN = re.compile(
    r"""(?P<escaped>"(?:[^"\\]|\\.)*")
      | '(?P<single>[^']*)' | `(?P<ticked>[^`]*)`
      | (?P<sign><=|>=|==|!=|[<>=≤≥(){},&])
      | (?P<word>[^\s<>=≤≥!(){},&"'`]+)
      | (?P<stray>\S)""",
    re.VERBOSE,
)
_SPELLINGS = {"≤": "<=", "≥": ">=", "=": "==", "&": "and"}
_MIRRORED = {"<": ">", "<=": ">=", ">": "<", ">=": "<="}
_EXAMPLE = 'age >= 65 and grade in {II, III} and ("tumour size" <= 20 or missing)'


class _Token(NamedTuple):
    kind: str  # "word", "quoted", or the sign or keyword itself
    text: str


def parse_conditions(text: str) -> list[Condition]:
    """Read the conditions of a rule, in order."""
    if not isinstance(text, str):
        raise RuleError(f"A rule is text such as '{_EXAMPLE}', not {type(text).__name__}.")
    return _Parser(text).rule()


class _Threshold(NamedTuple):
    value: float
    is_date: bool


class _Parser:
    def __init__(self, text: str) -> None:
        self.text = text
        self.tokens = [*map(self._token, _TOKEN.finditer(text)), _Token("end", "")]
        self.at = 0

    def _token(self, match: re.Match[str]) -> _Token:
        kind = match.lastgroup or "stray"
        text = match[kind]
        if kind == "escaped":
            try:
                return _Token("quoted", json.loads(text, strict=False))
            except ValueError:
                return _Token("quoted", text[1:-1])
        if kind in ("single", "ticked"):
            return _Token("quoted", text)
        if kind == "sign":
            return _Token(_SPELLINGS.get(text, text), text)
        return _Token(text.lower() if text.lower() in KEYWORDS else kind, text)

    def rule(self) -> list[Condition]:
        if self._take("everyone"):
            self._need("the end", "end")
            return []
        conditions = [self._condition()]
        while self._take("and"):
            conditions.append(self._condition())
        self._need("'and' or the end", "end")
        return conditions

    def _condition(self) -> Condition:
        bracketed = self._take("(")
        condition = self._comparison()
        if self._take("or"):
            self._need("'missing' (conditions can only be joined by 'and')", "missing")
            condition = replace(condition, missing=True)
        if bracketed:
            self._need("')'", ")")
        return condition

    def _comparison(self) -> Condition:
        if self._starts_with_bound():
            bound = self._bound()
            sign = self._need("<, <=, > or >= (put a numeric name in quotes)", *_MIRRORED).kind
            name = self._word("a feature's name")
            left = _interval(name, _MIRRORED[sign], bound)
            right = self._take(*_MIRRORED)
            return intersect(left, _interval(name, right.kind, self._bound())) if right else left
        name = self._word("a feature's name")
        sign = self._need(
            "<, <=, >, >=, ==, 'in' or 'is' (put a name with spaces in quotes)",
            *_MIRRORED,
            *("==", "in", "is"),
        ).kind
        if sign == "is":
            negated = self._take("not")
            self._need("'missing'", "missing")
            return Interval(name) if negated else OneOf(name, (), missing=True)
        if sign == "==":
            return OneOf(name, (self._word("a label"),))
        if sign == "in":
            return OneOf(name, self._labels())
        return _interval(name, sign, self._bound())

    def _starts_with_bound(self) -> bool:
        """A column may be named like a date, and earlier releases wrote that without quotes."""
        first, *after = self.tokens[self.at : self.at + 3]
        if first.kind != "word" or as_day(first.text) is None:
            return first.kind == "word" and as_number(first.text) is not None
        if len(after) < 2 or after[0].kind not in _MIRRORED:
            return False
        return after[1].kind == "quoted" or as_number(after[1].text) is None

    def _labels(self) -> tuple[str, ...]:
        self._need("'{'", "{")
        if self._take("}"):
            return ()
        labels = [self._word("a label")]
        while self._take(","):
            labels.append(self._word("a label"))
        self._need("',' or '}' (put a label with spaces in quotes)", "}")
        return tuple(dict.fromkeys(labels))

    def _word(self, wanted: str) -> str:
        return self._need(wanted, "word", "quoted").text

    def _bound(self) -> _Threshold:
        text = self.tokens[self.at].text
        day = as_day(text)
        if (value := as_number(text) if day is None else day) is None:
            raise self._error(
                "a number, or a date such as 2021-03-01 (categories take 'in {a, b}')"
            )
        self.at += 1
        return _Threshold(value, day is not None)

    def _take(self, *kinds: str) -> _Token | None:
        token = self.tokens[self.at]
        if token.kind not in kinds:
            return None
        self.at += 1
        return token

    def _need(self, wanted: str, *kinds: str) -> _Token:
        token = self._take(*kinds)
        if token is None:
            raise self._error(wanted)
        return token

    def _error(self, wanted: str) -> RuleError:
        token = self.tokens[self.at]
        found = "the end" if token.kind == "end" else repr(token.text)
        return RuleError(
            f"Cannot read the rule {self.text!r}: expected {wanted}, but found {found}. "
            f"A rule looks like: {_EXAMPLE}"
        )


def _interval(name: str, sign: str, bound: _Threshold) -> Interval:
    if sign.startswith(">"):
        return Interval(name, lower=bound.value, lower_strict=sign == ">", dates=bound.is_date)
    return Interval(name, upper=bound.value, upper_strict=sign == "<", dates=bound.is_date)
