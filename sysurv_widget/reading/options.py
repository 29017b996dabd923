"""Every option for reading a table, declared once.

``fit``, ``explore``, the command, the magic, the set-up panel and the docstrings take their lists
from here. Copied code and saved files repeat ``DataInfo.options``, whatever is in it.
"""

from __future__ import annotations

import textwrap
from collections.abc import Container, Iterable, Mapping
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Any, Literal

from sysurv_widget.core.errors import DataError

Section = Literal["outcome", "design", "rows", "columns"]
# "fallbacks" are columns of which each row uses the first that it has.
Takes = Literal[
    "column", "columns", "fallbacks", "values", "number", "date", "unit", "flag", "pairs"
]

_TYPES: dict[Takes, str] = {
    "column": "str",
    "columns": "str or list of str",
    "fallbacks": "str or list of str",
    "values": "value or list of values",
    "number": "float",
    "date": "date",
    "unit": '{"days", "weeks", "months", "years"}',
    "flag": "bool",
    "pairs": "dict",
}
# The options of read_table, also under the names that pandas has for them.
_FILE_OPTIONS = {name: name for name in ("sheet", "header_row", "sep", "decimal", "encoding")} | {
    "sheet_name": "sheet",
    "header": "header_row",
    "skiprows": "header_row",
    "delimiter": "sep",
}


@dataclass(frozen=True)
class Option:
    """One keyword of ``fit``: ``title`` is for a form, and ``summary`` for a line of help.

    It lapses for an outside cohort if another column is named for an option that it ``describes``.
    ``per_subject`` marks a column with one value for each subject, whose rows must agree in it.
    ``with_y`` is false for those that need the outcome to stand in the table.
    """

    name: str
    section: Section
    takes: Takes
    title: str
    summary: str
    details: str
    describes: tuple[str, ...] = ()
    per_subject: bool = False
    with_y: bool = True


_DECLARED = (
    Option(
        "time",
        "outcome",
        "fallbacks",
        "Follow-up time",
        "follow-up time; repeat for a fallback",
        "The column with the length of follow-up. Of several, each row uses the first that it has.",
        per_subject=True,
    ),
    Option(
        "event",
        "outcome",
        "column",
        "Event",
        "whether the event happened",
        "The column that says whether follow-up ended in the event or was censored. In a column "
        "of dates, a date is the event and a blank is censored.",
        per_subject=True,
    ),
    Option(
        "event_value",
        "outcome",
        "values",
        "Marks the event",
        "what marks it; may repeat",
        "What marks the event in that column. Needed unless the column leaves no doubt.",
        describes=("event",),
    ),
    Option(
        "start",
        "outcome",
        "fallbacks",
        "Start date",
        "first date, in place of a follow-up time",
        "The column with the date on which follow-up began. With ``end`` it takes the place of "
        "``time``, which is then in days.",
        per_subject=True,
    ),
    Option(
        "end",
        "outcome",
        "fallbacks",
        "End date",
        "date of the event or the last contact",
        "The column with the date of the event or the last contact. Of several, each row uses the "
        "first that it has.",
        per_subject=True,
    ),
    Option(
        "cutoff",
        "outcome",
        "date",
        "Cutoff",
        "those with no end date are censored then",
        "The day on which those with no end date, or a later one, are censored (administrative "
        "censoring). Without ``event``, a date in the first ``end`` column is the event.",
        with_y=False,
    ),
    Option(
        "dayfirst",
        "outcome",
        "flag",
        "Day first",
        "01/02 is the 1st of February",
        "Whether 01/02/2024 is in February. Needed only if no date shows it.",
        describes=("start", "end"),
    ),
    Option(
        "time_unit",
        "outcome",
        "unit",
        "Unit of time",
        "the unit of the times: days, weeks, months or years",
        "The unit that ``time`` is in, if neither its name nor the table's ``attrs`` say so.",
        describes=("time", "start", "end"),
    ),
    Option(
        "adjust_for",
        "design",
        "columns",
        "Adjust for",
        "look beyond what these explain",
        "Look for what these columns do not explain: categories become strata, and numbers "
        "covariates. They are not features unless ``features`` names them.",
        per_subject=True,
    ),
    Option(
        "entry",
        "design",
        "column",
        "Delayed entry",
        "time of delayed entry (left truncation)",
        "The column that says when a subject came under observation (delayed entry, or left "
        "truncation), on the clock of ``time``. With ``start`` and ``end`` it holds dates, or "
        "days since the start.",
        per_subject=True,
    ),
    Option(
        "competing",
        "design",
        "values",
        "Competing events",
        "what marks a competing event; may repeat",
        "The codes in ``event`` that rule the event out (competing risks).",
        describes=("event",),
    ),
    Option(
        "treatment",
        "design",
        "column",
        "Treatment",
        "the arm: find who responds unusually",
        "The column with each subject's arm. The search then looks for those who respond "
        "unusually. Arms that were not randomised need propensity ``weights``.",
        per_subject=True,
    ),
    Option(
        "control",
        "design",
        "values",
        "Control arm",
        "the control arm; may repeat",
        "The control arm. Needed unless the column leaves no doubt.",
        describes=("treatment",),
    ),
    Option(
        "treated",
        "design",
        "values",
        "Treated arm",
        "the treated arm, if there are three or more",
        "The treated arm. Needed if there are three arms or more.",
        describes=("treatment",),
    ),
    Option(
        "weights",
        "design",
        "column",
        "Weights",
        "sampling or propensity weights",
        "The column with sampling or propensity weights. The search, curves and effects are "
        "weighted, and intervals are robust. Only the weights' proportions matter.",
        per_subject=True,
    ),
    Option(
        "cluster",
        "design",
        "column",
        "Cluster",
        "the id of subjects who are not independent",
        "The column that groups subjects who are not independent, such as a family or a pair of "
        "eyes. Intervals are robust, and holdouts, resamples and tests keep clusters whole.",
        per_subject=True,
    ),
    Option(
        "counts",
        "rows",
        "columns",
        "Subjects per row",
        "how many subjects each row stands for",
        "The column that says how many subjects a row stands for (frequency weights). The result "
        "is that of the table with its rows repeated. For a life table, list the columns that "
        "count the events and the censored, and name the first of them in ``event`` too.",
    ),
    Option(
        "subject",
        "rows",
        "column",
        "Subject id",
        "an id whose rows become one",
        "The id by which several rows are joined into one subject. Rows with no id stay apart.",
        with_y=False,
    ),
    Option(
        "measured_at",
        "rows",
        "column",
        "Measured at",
        "when each row was measured, for a row per visit",
        "With ``subject``, the column that says when a row was measured: the time of a visit, or "
        "the start of a start-stop interval. Each subject's features are their last known by the "
        "``landmark``, and their outcome is their final one.",
        with_y=False,
    ),
    Option(
        "landmark",
        "rows",
        "number",
        "Landmark",
        "start the clock at this time",
        "Start the clock at this time, and leave out those whose follow-up ended by then (landmark "
        "analysis, which avoids immortal time bias). It is in the unit of ``time``, and 0 by "
        "default.",
    ),
    Option(
        "where",
        "rows",
        "pairs",
        "Rows to use",
        "keep only the rows with this value",
        "Use only the rows in which each of these columns has this value, or one of a list.",
        with_y=False,
    ),
    Option(
        "features",
        "columns",
        "columns",
        "Features",
        "search these columns only",
        "Search exactly these columns, even those that would be set aside.",
    ),
    Option(
        "exclude",
        "columns",
        "columns",
        "Leave out",
        "keep these columns out of the rules",
        "Never use these columns in a rule.",
    ),
    Option(
        "labels",
        "columns",
        "pairs",
        "Labels",
        "readable names for figures",
        'Readable names for columns, on top of those in the table\'s ``attrs["labels"]``.',
    ),
)
OPTIONS = {option.name: option for option in _DECLARED}


def names_in(*sections: Section) -> list[str]:
    """The options of these sections."""
    return [option.name for option in _DECLARED if option.section in sections]


def per_subject() -> list[str]:
    """The options that name columns with one value for each subject."""
    return [option.name for option in _DECLARED if option.per_subject]


def per_subject_design() -> list[str]:
    """The options whose columns an outside cohort must have too, or be told to do without."""
    return [name for name in per_subject() if OPTIONS[name].section == "design"]


def lapsing_with(name: str) -> list[str]:
    """The options that no longer hold once this one names another column."""
    return [option.name for option in _DECLARED if name in option.describes]


def usable_with_y() -> list[str]:
    """The options of a fit that still hold for a cohort whose outcome is a ``y`` of its own."""
    return [
        option.name
        for option in _DECLARED
        if option.section in ("design", "rows")
        and option.with_y
        and "event" not in option.describes
    ]


def names_an_outcome(given: Container[str]) -> bool:
    """Whether these keywords name a column of the outcome."""
    return any(name in given for name in per_subject() if OPTIONS[name].section == "outcome")


def changed(chosen: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    """The options after some changes, of which None takes one away and ``exclude`` adds to it.

    A column that is excluded or given a role leaves ``features``, and a new feature ``exclude``.
    """
    options = {**chosen, **changes}
    barring = [key for key in changes if OPTIONS[key].takes == "column"] + ["counts", "exclude"]
    barred = [name for key in barring for name in as_list(changes.get(key))]
    options["features"] = [k for k in as_list(options.get("features")) if k not in barred] or None
    excluded = dict.fromkeys(as_list(chosen.get("exclude")) + as_list(changes.get("exclude")))
    options["exclude"] = [k for k in excluded if k not in as_list(changes.get("features"))] or None
    return {key: value for key, value in options.items() if value is not None}


def as_list(names: Any) -> list[Any]:
    """An option that may be one value, several or None."""
    return list(names) if isinstance(names, list | tuple) else [] if names is None else [names]


def parameters_doc(indent: int = 0) -> str:
    """All options as entries of a numpydoc section, with every line but the first indented."""
    lines = []
    for option in _DECLARED:
        lines.append(f"{option.name} : {_TYPES[option.takes]}, optional")
        lines += [f"    {line}" for line in textwrap.wrap(option.details, 88)]
    return ("\n" + " " * indent).join(lines)


def check_options(given: Iterable[str]) -> None:
    """Refuse a keyword that is no option."""
    for key in given:
        if key in _FILE_OPTIONS:
            raise DataError(
                f"There is no option {key}= here. Read the file first, with "
                f"sysurv_widget.read_table(path, {_FILE_OPTIONS[key]}=...), and pass the result."
            )
        if key not in OPTIONS:
            known = get_close_matches(key, OPTIONS, n=1) or OPTIONS
            raise DataError(f"There is no option {key}=. Use {'=, '.join(known)}=.")
