"""The lines of copied code that read the table as the model read it."""

from __future__ import annotations

import re
from collections.abc import Iterator

from sysurv_widget.core.phrases import counted, format_call, quoted
from sysurv_widget.inference.study import Study
from sysurv_widget.reading.checked_outcome import blanks_were_censored
from sysurv_widget.reading.options import as_list

_CANNOT = "Today's reading differs from the saved one."


def reading_lines(study: Study, data_expression: str) -> Iterator[str]:
    """The call of ``fit``, whose options are those that the reading recorded."""
    info, data = study.info, study.outline
    shape = f"{counted(data.n_rows, 'row')} and {counted(data.n_columns, 'column')}"
    yield f"# The table must be the one that was explored, with {shape}."
    options = dict(info.options)
    if info.read_by_earlier_release:
        yield "# An earlier release read it, and today's may choose otherwise. These lines repeat"
        yield "# its choices. Where they cannot, the code stops: use Sysurv.load(path, data) then."
        if edits := list(_earlier_choices(study)):
            is_path = data_expression.startswith(("'", '"'))
            frame = f"read_table({data_expression})" if is_path else f"{data_expression}.copy()"
            yield f"table = {frame}"
            yield from edits
            data_expression = "table"
        options.pop("exclude", None)
        options["features"] = info.features
    yield format_call("model.fit", data_expression, *["y"] * data.outcome_apart, **options)
    if info.read_by_earlier_release:
        found = "(model.data_.n_rows, model.data_.n_events)"
        yield from guard(found, (info.n_rows, info.n_events))


def guard(found: str, saved: object) -> Iterator[str]:
    """Lines that stop the code, where going on would pass other figures off as the saved ones."""
    yield f"if {found} != {saved!r}:"
    yield f"    raise ValueError({_CANNOT!r})"


def _earlier_choices(study: Study) -> Iterator[str]:
    """Edits to ``table`` after which today's reading has no choice to make."""
    info, options = study.info, study.info.options
    blank_censors = blanks_were_censored(info)
    if "missing event" in info.left_out and "event_value" in options and not blank_censors:
        cells = f"table[{options['event']!r}]"
        yield "# It left out the rows with a blank event, as rows with no time are."
        yield f"known = {cells}.notna() & {cells}.astype(str).str.strip().ne('')"
        for name in as_list(options.get("time") or options["start"]):
            yield f"table[{name!r}] = table[{name!r}].where(known)"
    for name in info.features:
        only_missing = rf"Read {re.escape(quoted(name))} as numbers, with [^;]* as missing\."
        if any(re.fullmatch(only_missing, note) for note in info.notes):
            yield "# It read this column as numbers, with other codes as missing."
            yield f"table[{name!r}] = to_numeric(table[{name!r}], errors='coerce')"
