"""The Rule box takes a rule as Python does, and also as the rows show it."""

from __future__ import annotations

import json
import re
from contextlib import suppress

from sysurv_widget.core.errors import SysurvError
from sysurv_widget.reading.info import DataInfo
from sysurv_widget.rules.readable import feature_name
from sysurv_widget.rules.rule import Rule

_QUOTED = r'"(?:[^"\\]|\\.)*"'
# A name that has been put in quotes, then ": II or III" up to the end of the condition.
_LEVELS = re.compile(rf'({_QUOTED})\s*:\s*((?:\([^()]*\)|[^()])+?)\s*(?=\)|\sand\s+[("\d-]|$)')
_KNOWN = re.compile(rf"({_QUOTED})\s+known\b")


def read_rule(info: DataInfo, text: str) -> Rule:
    """As in ``pnodes >= 7 and grade in {II, III}``, or "Nodes ≥ 7 and Grade: II or III"."""
    with suppress(SysurvError):
        if set((rule := Rule.parse(text)).features) <= set(info.features):
            return rule
    named = _with_column_names(info, text.replace("\N{NO-BREAK SPACE}", " "))
    return Rule.parse(_KNOWN.sub(r"\1 is not missing", _LEVELS.sub(_as_set, named)))


def _with_column_names(info: DataInfo, text: str) -> str:
    """Each label that begins a comparison becomes its column's name, in quotes."""
    names = {feature_name(info, name).casefold(): name for name in info.features}
    # "Tumour size" will do for "Tumour size (mm)".
    names = {re.sub(r"\s*\(.*\)$", "", label): name for label, name in names.items()} | names
    present = [label for label in names if label and label in text.casefold()]
    if not present:
        return text
    labels = "|".join(map(re.escape, sorted(present, key=len, reverse=True)))
    pattern = rf"{_QUOTED}|(?<!\w)({labels})(?=\s*[:<>=≤≥]|\s+(?:in|is|known)\b)"

    def quoted(found: re.Match[str]) -> str:
        return json.dumps(names[found[1].casefold()], ensure_ascii=False) if found[1] else found[0]

    return re.sub(pattern, quoted, text, flags=re.IGNORECASE)


def _as_set(found: re.Match[str]) -> str:
    levels = re.split(r",\s+|\s+or\s+", found[2])
    labels = ", ".join(json.dumps(each, ensure_ascii=False) for each in levels if each != "missing")
    return f"{found[1]} in {{{labels}}}" + " or missing" * ("missing" in levels)
