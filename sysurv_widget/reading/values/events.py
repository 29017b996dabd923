"""Which values of an event column mean that the event happened."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from sysurv_widget.core.arrays import Mask
from sysurv_widget.core.errors import DataError
from sysurv_widget.core.phrases import counted, listed, quoted, tallied
from sysurv_widget.reading.info import Notes, Offer
from sysurv_widget.reading.values import names
from sysurv_widget.reading.values.cells import (
    cell_label,
    is_unknown,
    label_counts,
    read_labels,
    rows_with,
)
from sysurv_widget.reading.values.dates import holds_dates, says_no_date

_SYNONYMS = {
    "1": "1|true|t|yes|y",
    "0": "0|false|f|no|n",
    "dead": "dead|died|deceased|death|expired",
    "alive": "alive|living|survived",
    "event": "event|failed|failure",
    "relapse": "relapse|relapsed|recurred|recurrence|progressed|progression|recurred/progressed",
    "censored": "censored|censor|no event|diseasefree|disease free|disease-free",
}
_CODES = {word: code for code, words in _SYNONYMS.items() for word in words.split("|")}
_PLAIN_CODES = {"0", "1", "00", "01", "False", "True"}
_HAPPENED = {"1", "dead", "event", "relapse"}
_NEGATED = re.compile(r"(?:not|non|no|never|without)[ _-]?(.+)|(.+?)[ _-]?free")
BLANK, _DATED = "(blank)", "(a date)"
_MANY_BLANKS = 0.2
_LIFE_TABLE_ADVICE = (
    " If it counts the events in each row, as in a life table, list it in counts= together with a "
    "column that counts the censored."
)
_PREFIXED = re.compile(r"(\d+)\s*:\s*(\D.*)", re.S)
# Ways for follow-up to end without anything having happened that competes with the event.
_ORDINARY_CENSORING = re.compile(
    r"lost(?: to (?:follow ?up|f ?u))?|loss (?:to|of) follow ?up|lt?fu|ltf|moved(?: away)?"
    r"|withdr(?:ew|awn|awal)(?: of)?(?: consent| by subject)?|consent withdrawn|drop(?:ped)? ?out"
    r"|end of (?:study|follow ?up)|study end(?:ed)?|completed(?: study)?|ongoing|still alive"
    r"|emigrated|(?:administrative(?:ly)? )?censor(?:ed|ing)|ned|awd|alive with(?:out)? disease"
)


class Events(NamedTuple):
    """Per row, whether the event happened and whether that is known.

    ``unended`` are censored with no ending of any other kind.
    ``censored`` counts the labels that mean neither the event nor a competing one.
    """

    happened: Mask
    known: Mask
    unended: Mask
    competing: Mask | None
    cause_specific: bool
    censored: dict[str, int]


def read_events(
    column: pd.Series, options: dict[str, Any], timed: Mask, notes: Notes, *, strict: bool
) -> Events:
    """Read an event column. The notes count only the ``timed`` rows, as the others are left out.

    Unless ``strict``, a value that was asked for may be absent, and the mapping is no news.
    The option "blank_censors" repeats what a fit made of blanks.
    """
    name, event_value = str(column.name), options.get("event_value")
    wanted, rivals = event_labels(event_value), competing_labels(options.get("competing"))
    labels = event_cells(column, wanted + rivals, options.get("blank_censors"))
    counts = known_codes(label_counts(labels), wanted + rivals)
    competes = _match(name, counts, rivals, "competing") if strict else _matches(counts, rivals)
    if event_value is None:
        events = infer_events(name, {k: n for k, n in counts.items() if k not in competes})
    else:
        events = _match(name, counts, wanted, "event_value", strict)
    if both := [label for label in events if label in competes]:
        raise DataError(f"{listed(both)} is in both event_value= and competing=. Choose one.")
    kept = label_counts(labels[timed])
    others = {label: kept[label] for label in counts if label not in events + competes}

    roles = (
        {"event": events} | ({"competing": competes} if rivals else {}) | {"censored": [*others]}
    )
    tallies = (f"{k}: {tallied({x: kept[x] for x in each}) or 'none'}" for k, each in roles.items())
    plain = event_value is not None or {*events, *others} <= _PLAIN_CODES
    (notes.routine if plain or not strict else notes.alerts).append(
        f"In {quoted(name)}, {'; '.join(tallies)}."
    )
    several = len(set(map(_kind_of_ending, others))) > 1
    endings = [label for label in others if _kind_of_ending(label) != "0"]
    if several and strict and rivals:
        notes.advise(
            f"{listed(others)} all count as censored.",
            "Add any that rules out the event to competing=.",
        )
    elif several and strict:
        reason = f"{quoted(name)} has other endings, which count as censored unless they compete."
        choices = [endings] if len(endings) < len(others) else [[label] for label in endings]
        offers = [
            Offer({"competing": each}, listed(each), reason, f"Let {listed(each)} compete")
            for each in choices
        ]
        notes.offers += offers
        advice = (
            f"If {offers[0].label} rules it out, pass {offers[0].code} for the share who have it."
        )
        notes.advise(cause_specific_note(others), advice, *offers)
    if strict and BLANK in others:
        notes.alerts.append(
            f"Read the blanks in {quoted(name)} as censored, since no label says so. If they mean "
            "that it is not known what happened, drop those rows."
        )
    open_question = strict and options.get("cutoff") is None and not options.get("settled")
    if open_question and endings and endings == list(others):
        _ask_about_blanks(name, counts, int((timed & (labels.codes < 0)).sum()), notes)
    known = rows_with(labels, counts)
    if events and not others and not known.all():
        notes.alerts.append(
            f"Nobody is censored. If a blank in {quoted(name)} means that there was no event, "
            "fill the blanks in: leaving those rows out makes survival look far too short."
        )
    rival_rows = rows_with(labels, competes) if rivals else None
    unended = rows_with(labels, set(others) - set(endings if several else ()))
    return Events(
        rows_with(labels, events), known, unended, rival_rows, several and not rivals, others
    )


def event_cells(
    column: pd.Series, endings: Iterable[str] = (), blank_censors: bool | None = None
) -> pd.Categorical:
    """An event column's labels, with ``BLANK`` for its blanks if those are the censored.

    They are where many are blank, and every label seems to be one of the ``endings``.
    In a column of dates, a date is the event.
    """
    labels = read_labels(column)
    blank = labels.codes < 0
    if set(endings) <= {_DATED} and holds_dates(column):
        return _dated_events(column, labels)
    if blank_censors is None:
        counts = known_codes(label_counts(labels), endings)
        kinds = set(map(_kind_of_ending, counts))
        listed_all = len(kinds) == 1 or _matches(counts, list(endings)) == list(counts)
        causes = names.CAUSE.search(names.words(column.name))
        least = 0.05 if listed_all or causes else _MANY_BLANKS if len(kinds) > 2 else 1
        blank_censors = bool(kinds and "0" not in kinds and blank.mean() >= least)
    if not (blank_censors and blank.any()) or BLANK in labels.categories:
        return labels
    with_blank = labels.add_categories([BLANK])
    with_blank[blank] = BLANK
    return with_blank


def _dated_events(column: pd.Series, labels: pd.Categorical) -> pd.Categorical:
    none = says_no_date(column) | rows_with(labels, {k for k in labels.categories if len(k) == 1})
    unknown = rows_with(labels, set(filter(is_unknown, labels.categories)))
    codes = np.where(none, 0, np.where(unknown, -1, 1))
    return pd.Categorical.from_codes(codes, pd.Index([BLANK, _DATED], dtype=object))


def _ask_about_blanks(name: str, counts: dict[str, int], n_blank: int, notes: Notes) -> None:
    """Beside two labels that could both be endings, many blanks could be either thing."""
    if n_blank < _MANY_BLANKS * (n_blank + sum(counts.values())):
        return
    where = {name: as_typed(list(counts))}
    action = "Leave the blanks out"
    notes.offer(action, f"A blank in {quoted(name)} may be unknown.", action, where=where)
    raise DataError(
        f"{quoted(name)} is blank in {counted(n_blank, 'row')}, and holds {tallied(counts)}. If a "
        f"blank means that nothing happened, fill in 'censored'. If it means unknown, leave those "
        f"rows out with where={where!r}."
    )


def as_typed(labels: list[str]) -> Any:
    """Labels as the user would pass them: 2 rather than ["2"], and None for none."""
    plain = [
        int(label)
        if label.isascii() and label.isdigit() and str(int(label)) == label
        else {"True": True, "False": False}.get(label, label)
        for label in labels
    ]
    return plain[0] if len(plain) == 1 else plain or None


def cause_specific_note(censored: Iterable[str]) -> str:
    """What it means that other kinds of event count as censoring."""
    return (
        f"Results are cause-specific: {listed(censored)} all count as censored, so a curve is "
        "not the share of subjects who stay free of this event."
    )


def known_codes(counts: dict[str, int], wanted: Iterable[str] = ()) -> dict[str, int]:
    """The counts without "Unknown" and its like. Beside "+", a dash is a code."""
    kept = {*wanted, *(["-"] if "+" in counts else [])}
    return {label: n for label, n in counts.items() if label in kept or not is_unknown(label)}


def event_labels(value: Any, option: str = "event_value") -> list[str]:
    """The labels in an option such as ``event_value``, be it one value or several."""
    if value is None:
        return []
    single = isinstance(value, str | bytes) or not isinstance(value, Iterable)
    values = [value] if single else list(value)
    labels = [label for label in map(cell_label, values) if label is not None]
    if not values or len(labels) < len(values):
        raise DataError(
            f"{option}={value!r} is empty or missing. Give a value that the column holds, or a "
            "list of them."
        )
    return sorted(labels) if isinstance(value, set | frozenset) else labels


def competing_labels(competing: Any) -> list[str]:
    """The labels in ``competing``. An empty list is none."""
    empty = isinstance(competing, list | tuple | set) and not competing
    return [] if empty else event_labels(competing, "competing")


def infer_events(name: str, counts: dict[str, int]) -> list[str]:
    """The labels that mean an event. It is an error if they leave any doubt."""
    codes = {label: meaning(label) for label in counts}
    distinct = set(codes.values())
    if len(distinct) > 2:
        doubt = "has more than two codes"
    elif not distinct <= set(_SYNONYMS) or any(map(_contradicts_itself, counts)):
        doubt = "has codes that could be read either way"
    elif len(distinct) == 2 and len(distinct & _HAPPENED) != 1:
        doubt = "does not have one code for events and one for censoring"
    elif distinct & {"0", "1"} and _name_reverses(name, counts):
        doubt = "is named as if it marked those without the event"
    else:
        return [label for label, code in codes.items() if code in _HAPPENED]
    raise DataError(
        f"The event column {quoted(name)} {doubt}: {tallied(counts)}. Say which value means that "
        "the event happened with event_value=, which also takes a list."
        + _LIFE_TABLE_ADVICE
        * (len(counts) > 4 and all(map(str.isdigit, counts)))
    )


def guess_events(name: str, counts: dict[str, int]) -> list[str]:
    """The likeliest event labels where ``infer_events`` has doubts, for the user to confirm."""
    codes = {label: meaning(label) for label in counts}
    said = {label: _says_it_happened(label) for label in counts}
    if len(counts) == 2 and len(set(said.values())) == 2:
        return [k for k, yes in said.items() if yes or (yes is None and True not in said.values())]
    if "0" in codes.values() and _name_reverses(name, counts):
        sure = names.SURELY_REVERSED.search(names.words(name))
        return [label for label, code in codes.items() if code == "0" and sure]
    one_two = set(codes.values()) == {"1", "2"}
    for likely in ["2"] if one_two else ["dead", "event", "relapse", "1"]:
        # "Death" and "death from tumour" are both deaths.
        opening = {label: meaning(names.words(label).partition(" ")[0]) for label in counts}
        worded = (label for label in counts if opening[label] == likely and likely.isalpha())
        found = {*worded, *(label for label, code in codes.items() if code == likely)}
        if found := found - {label for label in counts if codes[label] == "censored"}:
            return [label for label in counts if label in found]
    return []


def meaning(label: str) -> str:
    """A label's meaning, whatever its case or synonym. In "1:DECEASED" the prefix decides."""
    prefixed = _PREFIXED.fullmatch(label)
    word = prefixed[1] if prefixed else label.casefold()
    if word.isdigit():
        word = word.lstrip("0") or "0"
    negated = _NEGATED.fullmatch(word)
    if negated and _CODES.get(negated[1] or negated[2]) in _HAPPENED - {"1"}:
        return "censored"
    return {BLANK: "censored", _DATED: "event"}.get(word) or _CODES.get(word, word)


def _says_it_happened(label: str) -> bool | None:
    """What a label's words say, without its prefix. A yes or a no depends on the question."""
    prefixed = _PREFIXED.fullmatch(label)
    code = meaning(prefixed[2] if prefixed else label)
    return code in _HAPPENED if code in _SYNONYMS and code not in ("0", "1") else None


def _name_reverses(name: str, labels: Iterable[str]) -> bool:
    """Labels that say what happened outrank the column's name."""
    silent = all(_says_it_happened(label) is None for label in labels)
    return silent and bool(names.REVERSED.search(names.words(name)))


def _kind_of_ending(label: str) -> str:
    """A censored label's meaning, with one name for all ordinary censoring."""
    prefixed = _PREFIXED.fullmatch(label)
    text = prefixed[2] if prefixed else label
    ordinary = {meaning(label), meaning(text)} & {"0", "alive", "censored"}
    return "0" if ordinary or _ORDINARY_CENSORING.fullmatch(names.words(text)) else meaning(label)


def _contradicts_itself(label: str) -> bool:
    prefixed = _PREFIXED.fullmatch(label)
    worded = meaning(prefixed[2]) if prefixed else None
    return worded in _SYNONYMS and (worded in _HAPPENED) != (meaning(label) in _HAPPENED)


def _matches(counts: dict[str, int], wanted: list[str]) -> list[str]:
    found = {label for value in wanted for label in spellings_of(value, counts)}
    return [label for label in counts if label in found]


def _match(
    name: str, counts: dict[str, int], wanted: list[str], option: str, strict: bool = True
) -> list[str]:
    events = _matches(counts, wanted)
    absent = [value for value in wanted if not spellings_of(value, counts)]
    # A small outside cohort may lack a code, but two codes and no match is another coding.
    if absent and (strict or (not events and len(counts) > 1)):
        raise DataError(
            f"No events match {option}={listed(absent)}: {quoted(name)} holds "
            f"{tallied(counts) or 'nothing'}. Pass one of these values."
        )
    return events


def spellings_of(value: str, labels: Iterable[str]) -> list[str]:
    """The labels equal to a value but for case, or else those with the same meaning."""
    same = [label for label in labels if label.casefold() == value.casefold()]
    if _PREFIXED.fullmatch(value) or (same and meaning(value) not in ("0", "1", "dead")):
        return same
    return [
        label
        for label in labels
        if meaning(label) == meaning(value) or label.casefold().endswith(f":{value.casefold()}")
    ]
