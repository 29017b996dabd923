"""Advice works when it is followed: that of each awkward table, under each design."""

import ast
import inspect
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from sysurv_widget import Sysurv, read_table, reading
from sysurv_widget.core.errors import DataError
from sysurv_widget.reading.options import OPTIONS, changed
from sysurv_widget.reading.prepare import prepare, reread
from tests.reading.cohort import OUTCOME, make_cohort
from tests.reading.test_visits import as_intervals, as_visits

N = 120
RNG = np.random.default_rng(0)
BASE = make_cohort(N).assign(z=RNG.integers(0, 2, N), u=RNG.uniform(1, 2, N), c=np.arange(N) // 2)
IDS = BASE.assign(patient_id=range(N))
PFS = IDS.assign(kind="PFS", time=BASE.time // 2, event=1)
ENTERED = np.where(BASE.index < 5, 0, np.minimum(BASE.time - 1, 90))
DEATHS = BASE.assign(last=BASE.time + 9, death=BASE.time.where(BASE.event == 1))

# A table with the options under which it draws advice.
TABLES = {
    "no outcome": (BASE, {"time": None, "event": None}),
    "three endings": (BASE.assign(event=BASE.event * (1 + BASE.index % 2)), {"event_value": 1}),
    "blank endings": (BASE.assign(event=RNG.choice(["a", "b", None], N)), {"event_value": "a"}),
    "reversed times": (DEATHS.drop(columns="time"), {"time": ["last", "death"]}),
    "entry": (BASE.assign(entry=BASE.time * RNG.uniform(0.2, 0.9, N)), {}),
    "thin start": (BASE.assign(since=ENTERED), {"entry": "since"}),
    "arm": (BASE.assign(drug=RNG.choice(["placebo", "low", "high"], N)), {}),
    "counts": (BASE.assign(count=RNG.integers(1, 9, N)), {}),
    "fractional counts": (BASE.assign(k=RNG.uniform(1, 9, N)), {"counts": "k"}),
    "life table": (BASE.assign(event=RNG.integers(0, 6, N), lost=RNG.integers(0, 3, N)), {}),
    "weights": (BASE.assign(survey_weight=RNG.uniform(1, 9, N)), {}),
    "families": (BASE.assign(family=BASE.index // 4), {}),
    "three clusters": (BASE, {"cluster": "grade"}),
    "matched sets": (IDS.assign(m_id=BASE.index // 3), {}),
    "copies": (pd.concat([IDS, IDS]), {}),
    "copies of any name": (pd.concat([BASE.assign(tag=[f"R{i}" for i in range(N)])] * 2), {}),
    "endpoints": (pd.concat([IDS.assign(kind="OS"), PFS]), {}),
    "endpoints joined": (pd.concat([IDS.assign(kind="OS"), PFS]), {"subject": "patient_id"}),
    "eyes": (BASE.assign(patient_id=BASE.index // 2, eye=["left", "right"] * (N // 2)), {}),
    "visits": (as_visits(BASE), {}),
    "visits joined": (as_visits(BASE), {"subject": "id"}),
    "intervals": (as_intervals(as_visits(BASE)), {}),
    "cycles": (as_intervals(as_visits(BASE)).drop(columns="day").rename(columns={"id": "rig"}), {}),
    "late visits": (as_visits(BASE).eval("day = day + 5"), {"subject": "id", "measured_at": "day"}),
    "leak": (BASE.assign(copy=BASE.time * 2), {}),
    "adjusted leak": (BASE.assign(copy=BASE.time * 2), {"adjust_for": "copy"}),
}  # fmt: skip
DESIGNS = {
    "plain": {},
    "trial": {"treatment": "z", "adjust_for": "smoker"},
    "survey": {"weights": "u", "cluster": "c", "landmark": 20},
}
LITERAL = r"""(?:'[^']*'|\[[^\]]*\]|\{[^}]*\}|None|\d+(?:\.\d+)?)"""
KEYWORD = rf"(?:{'|'.join(OPTIONS)})={LITERAL}"
ADVICE = re.compile(
    rf"(?:[Pp]ass|as in|with|Likely here:|; or) ({KEYWORD}(?:, {KEYWORD})*)(?: in place of (\w+)=)?"
)


def attempt(frame, options):
    """What was read, or None, and all that was said."""
    try:
        prepared = prepare(frame, warn=False, **options)
    except DataError as error:
        return None, [str(error)]
    return prepared, prepared.info.notes


def advice_in(message):
    for keywords, replaced in ADVICE.findall(message):
        call = ast.parse(f"fit({keywords})", mode="eval").body
        changes = {each.arg: ast.literal_eval(each.value) for each in call.keywords}
        yield changes | ({replaced: None} if replaced else {})


@pytest.mark.parametrize("design", DESIGNS)
@pytest.mark.parametrize("table", TABLES)
def test_each_piece_of_advice_leads_to_a_reading_without_that_message(table, design):
    frame, options = TABLES[table]
    options = changed(OUTCOME | DESIGNS[design], options)
    prepared, messages = attempt(frame, options)
    pieces = [(each, changes) for each in messages for changes in advice_in(each)]
    buttons = (
        [(each, offer) for each in prepared.notices for offer in each.offers] if prepared else []
    )
    assert pieces or buttons or design != "plain"
    for message, changes in pieces:
        after, said = attempt(frame, changed(options, changes))
        assert after, (changes, said)
        assert message not in said
    for notice, offer in buttons:
        assert not re.search(r"\w=", notice.text + offer.action + offer.reason)
        assert notice not in reread(prepared, offer.options).notices


@pytest.mark.parametrize("table", ["copies", "copies of any name", "blank endings", "visits"])
def test_advice_beside_y_says_where_the_outcome_must_stand(table):
    frame, options = TABLES[table]
    X, y = frame.drop(columns=list(OUTCOME)), frame[list(OUTCOME)]
    try:
        prepared = prepare(X, y, warn=False, **OUTCOME, **options)
    except DataError as error:
        said = str(error)
    else:
        said = " ".join(prepared.alerts)
        assert not any("subject" in o.options for each in prepared.notices for o in each.offers)
    assert "put the outcome in the table" in said


def test_every_argument_that_a_message_names_exists():
    takers = (read_table, Sysurv, Sysurv.plot, pd.to_datetime, pd.melt, pd.DataFrame.dropna)
    known = {*OPTIONS, *(name for each in takers for name in inspect.signature(each).parameters)}
    named = {
        (path.name, word)
        for path in Path(reading.__file__).parent.rglob("*.py")
        if path.parent.name != "files"  # These also quote the syntax of other programs.
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.Constant)
        and isinstance(node.value, str)
        and ">>>" not in node.value
        for word in re.findall(r"\b([a-z_]{3,})=", node.value)
    }
    assert len(named) > 30
    assert not [each for each in named if each[1] not in known]
