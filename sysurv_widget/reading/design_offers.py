"""Signs of a design that the options do not name yet, each with the options that would."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress
from typing import Any

import numpy as np
import pandas as pd

from sysurv_widget.core.errors import DataError
from sysurv_widget.core.phrases import quoted
from sysurv_widget.core.table import Table
from sysurv_widget.reading.checks.leaks import LIKE_ENTRY
from sysurv_widget.reading.checks.repeated_rows import flag_episodes, flag_repeats
from sysurv_widget.reading.features.column_kinds import IDENTIFIER, Column
from sysurv_widget.reading.files.frames import require_names
from sysurv_widget.reading.info import Notes, Offer
from sysurv_widget.reading.outcome.arms import arms_note, flag_confounding, likely_control
from sysurv_widget.reading.outcome.read_outcome import OutcomeReading
from sysurv_widget.reading.rows.counts import are_counts
from sysurv_widget.reading.values import names
from sysurv_widget.reading.values.cells import (
    distinct_cells,
    label_counts,
    read_labels,
    read_numbers,
)
from sysurv_widget.reading.values.dates import date_text, holds_dates, read_days
from sysurv_widget.reading.values.events import (
    as_typed,
    known_codes,
)
from sysurv_widget.survival.balance import balance_alerts

_MOST_ARMS = 6
_FEWEST_GROUPS = 10
_NO_REAL_DATE = 47_000  # days from 1970: the placeholders begin with 2099


def check_table(
    outcome: OutcomeReading,
    table: Table,
    columns: list[Column],
    notes: Notes,
    insisted: Iterable[str] = (),
) -> None:
    """Look for repeated subjects, confounded arms, and columns that are part of a design.

    Those ``insisted`` on as features are not taken for counts, weights or clusters.
    """
    chosen, frame = outcome.options, outcome.frame
    if outcome.arms:
        notes.routine.append(arms_note(chosen["treatment"], outcome.arms, outcome.outcome))
        if "weights" in chosen:
            notes.confounding = balance_alerts(chosen["treatment"], table)
            notes.alerts[:0] = notes.confounding
        else:
            flag_confounding(chosen["treatment"], table, notes)
    repeating = None
    if not chosen.keys() & {"counts", "cluster"}:
        repeating = flag_repeats(frame, table, outcome.columns, notes, joined="subject" in chosen)
        if repeating is None and "subject" not in chosen:
            repeating = flag_episodes(frame, table.outcome, outcome.columns, chosen, notes)
    for column in columns:
        name = column.name
        if name == repeating and name not in table.positions:
            column.reason = f"{IDENTIFIER} that repeats"
        if "entry" not in chosen and _is_like_entry(column, outcome):
            reason = (
                f"{quoted(name)} looks like a time of entry (left truncation). Without one, every "
                "subject is taken to be at risk from time 0."
            )
            notes.suggest(Offer({"entry": name}, name, reason, f"Use {quoted(name)} as entry"))
        if "treatment" not in chosen and _is_like_an_arm(column):
            _offer_arms(frame[name], notes)
    taken = {*outcome.columns, *chosen.get("adjust_for", ()), *insisted, repeating}
    for name in (name for name in frame.columns if name not in taken):
        spoken = names.words(name)
        if not chosen.keys() & {"counts", "subject"} and names.COUNT.fullmatch(spoken):
            _offer_counts(frame[name], notes)
        elif "weights" not in chosen and _is_like_weights(spoken, frame, name, outcome):
            reason = f"{quoted(name)} looks like sampling weights, and the results are unweighted."
            notes.suggest(Offer({"weights": name}, name, reason, f"Weight by {quoted(name)}"))
        elif "cluster" not in chosen and (
            names.RELATED.fullmatch(spoken) or names.CENTRE.fullmatch(spoken)
        ):
            _offer_cluster(frame[name], notes)


def _offer_counts(cells: pd.Series, notes: Notes) -> None:
    name, counts = str(cells.name), read_numbers(cells)
    # N is also a tumour's nodal stage, from 0 to 3.
    if are_counts(counts) and counts.max() > (3 if names.words(name) == "n" else 1):
        reason = (
            f"A row may stand for several subjects: by {quoted(name)}, these "
            f"{len(counts):,} rows would be {counts.sum():,.0f}."
        )
        action = f"Count {quoted(name)} subjects per row"
        notes.suggest(Offer({"counts": name}, name, reason, action), first=True)


def _is_like_weights(spoken: str, frame: pd.DataFrame, name: str, outcome: OutcomeReading) -> bool:
    """Body weights vary little, and their mean is not 1."""
    sure = names.SAMPLING_WEIGHT.search(spoken)
    if not (sure or names.ANY_WEIGHT.fullmatch(spoken)):
        return False
    weights = read_numbers(frame[name])[outcome.outcome.usable]
    if not (weights >= 0).all() or np.ptp(weights) == 0:
        return False
    positive = weights.min() > 0 and len(np.unique(weights)) > 2
    unlike_a_body = weights.std() > 0.6 * weights.mean() or abs(weights.mean() - 1) < 0.05
    return bool(sure or (positive and unlike_a_body))


def _offer_cluster(cells: pd.Series, notes: Notes) -> None:
    """Relatives are cause for a warning. Centres are so common that a note will do."""
    name, groups = str(cells.name), distinct_cells(cells)[1]
    fractional = any(isinstance(cell, float) and not cell.is_integer() for cell in groups)
    if fractional or not _FEWEST_GROUPS <= len(groups) < 0.9 * cells.count():
        return
    reason = (
        f"The subjects who share one of the {len(groups):,} values of {quoted(name)} may not be "
        "independent, which would make intervals too narrow."
    )
    offer = Offer({"cluster": name}, name, reason, f"Cluster by {quoted(name)}")
    if offer.options in [each.options for each in notes.offers]:
        return
    if names.RELATED.fullmatch(names.words(name)):
        notes.suggest(offer)
    else:
        notes.add(offer)
        notes.routine.append(f"{reason} If so, pass {offer.code}.")


def _is_like_an_arm(column: Column) -> bool:
    spoken = names.words(column.name)
    labels = {names.words(label) for label in column.levels} - {"none"}
    named = names.ARM.search(spoken) and not names.BASELINE.search(spoken)
    return not column.reason and bool(named or any(map(names.CONTROL.fullmatch, labels)))


def _is_like_entry(column: Column, outcome: OutcomeReading) -> bool:
    """By its values alone, or by its name if few rows say otherwise."""
    if column.reason == LIKE_ENTRY:
        return True
    if column.levels or not names.ENTRY.search(names.words(column.name)):
        return False
    cells, usable = outcome.frame[column.name], outcome.outcome.usable
    if holds_dates(cells):
        return "start" in outcome.options
    entry, time = read_numbers(cells)[usable], outcome.time[usable]
    time = time + outcome.options.get("landmark", 0)
    unlike = names.words(column.name).startswith("age") and np.mean(entry > 0.5 * time) < 0.9
    return bool(not unlike and np.mean(entry < time) > 0.8 and np.mean(entry > 0.1 * time) > 0.1)


def _offer_arms(cells: pd.Series, notes: Notes) -> None:
    name, counts = str(cells.name), known_codes(label_counts(read_labels(cells)))
    if not 2 <= len(counts) <= _MOST_ARMS or min(counts.values()) < 0.05 * len(cells):
        return
    control = likely_control(counts) or list(counts)[:1]
    reason = f"If {quoted(name)} is a randomised arm, the search can ask who responds unusually."
    offers = [
        Offer(
            {"treatment": name, "control": as_typed(control), "treated": as_typed([treated])},
            f"{name}: {treated} against {control[0]}",
            reason,
            f"Compare {quoted(treated)} with {quoted(control[0])}",
        )
        for treated in counts
        if treated not in control
    ]
    notes.offers += offers
    notes.routine.append(f"{reason} For that, pass {offers[0].code}.")


def offer_cutoff(frame: pd.DataFrame, options: dict[str, Any], notes: Notes) -> None:
    if options.get("cutoff") is None and (cutoff := last_date(frame, options)):
        reason = "Some rows have no end date. A cutoff censors them; this is the data's last date."
        notes.offer(cutoff, reason, f"Censor on {cutoff}", cutoff=cutoff)


def last_date(frame: pd.DataFrame, options: dict[str, Any]) -> str | None:
    """The last date in the start and end columns, if some rows have no end."""
    with suppress(DataError):
        starts, ends = (require_names(frame, options.get(key)) for key in ("start", "end"))
        if starts and ends:
            columns = [frame[name] for name in starts + ends]
            days = np.array(read_days(columns, options.get("dayfirst"), Notes(), open_ended=ends))
            days[days > _NO_REAL_DATE] = np.nan
            if np.isnan(days[len(starts) :]).all(axis=0).any() and not np.isnan(days).all():
                return date_text(np.nanmax(days))
    return None
