"""The set-up panel on tables whose rows are not independent subjects, and its notices' words."""

import json
import re

import numpy as np
import pandas as pd
import pytest
from lifelines import KaplanMeierFitter

from sysurv_widget import explore
from sysurv_widget.reading.options import OPTIONS
from tests.reading.cohort import make_cohort
from tests.widget.test_setup import assert_the_call_repeats_start, form
from tests.widget.test_setup_design import answers, last_values


@pytest.fixture
def open_panel():
    opened = []

    def open_panel(data, **params):
        opened.append(explore(data, n_subgroups=0, **params))
        return opened[-1]

    yield open_panel
    for setup in opened:
        setup.close()


def table_for(option):
    cohort, rng = make_cohort(300), np.random.default_rng(0)
    if option == "counts":
        return cohort.assign(count=rng.integers(1, 9, 300))
    if option == "weights":
        return cohort.assign(
            sampling_weight=np.where(cohort.event, 1.0, 5.0) * rng.uniform(1, 2, 300)
        )
    if option == "cluster":
        return cohort.assign(family=np.arange(300) // 3)
    first = cohort.assign(patient_id=range(300), visit_day=0.0)
    later = first.assign(visit_day=first.time / 2, marker=first.marker + 1)
    return pd.concat([first, later], ignore_index=True)


def assert_no_python(setup):
    words = {name: part for name, part in form(setup).items() if name != "call"}
    assert not re.findall(rf".{{0,60}}\b(?:{'|'.join(OPTIONS)})=", json.dumps(words))


@pytest.mark.parametrize("option", ["counts", "weights", "cluster", "measured_at"])
def test_it_is_offered_by_a_button_and_never_applied_unasked(open_panel, option):
    table = table_for(option)
    setup = open_panel(table)
    assert form(setup)["design"]["menus"][option]["chosen"] == ""
    assert f"{option}=" not in form(setup)["call"]
    assert_no_python(setup)
    (changes,) = (each for each in answers(setup).values() if each.get(option))
    setup._do("set_design", **changes)
    assert_no_python(setup)
    assert_the_call_repeats_start(setup, your_data=table)
    assert setup.model.data_.options[option] == changes[option]
    assert setup.model.data_.n_rows == (table["count"].sum() if option == "counts" else 300)


def test_the_preview_is_weighted(open_panel):
    table = table_for("weights")
    setup = open_panel(table, weights="sampling_weight")
    weights = (1000 * table.sampling_weight).round()
    reference = KaplanMeierFitter().fit(table.time, table.event, weights=weights)
    assert last_values(setup)[""] == pytest.approx(
        reference.survival_function_.iat[-1, 0], abs=1e-3
    )
    size = weights.sum() ** 2 / (weights**2).sum()
    assert f"effective sample size is {size:.0f}" in form(setup)["preview"]["summary"]


def test_a_landmark_is_typed_and_a_wrong_one_is_refused_in_words(open_panel):
    table = make_cohort(300)
    setup, landmark = open_panel(table), int(table.time.quantile(0.3))
    setup._do("set_design", landmark="soon")
    assert "soon" in form(setup)["problem"]
    assert_no_python(setup)
    setup._do("set_design", landmark=str(landmark))
    assert_the_call_repeats_start(setup, your_data=table)
    assert setup.model.data_.n_rows == (table.time > landmark).sum()


def test_a_life_table_is_read_as_one_on_request(open_panel):
    rng = np.random.default_rng(0)
    rows = [(s, day, rng.integers(7), rng.integers(3)) for s in "abcd" for day in range(1, 12)]
    table = pd.DataFrame(rows, columns=["strain", "day", "dead", "censored"])
    setup = open_panel(table)
    assert "counts=" not in form(setup)["call"]
    setup._do("set_design", **answers(setup)["Read as a life table"])
    assert form(setup)["outcome"]["values"] == []
    assert_the_call_repeats_start(setup, your_data=table)
    assert setup.model.data_.n_events == table.dead.sum()


def test_a_table_of_visits_opens_with_one_message_and_the_likely_answer_first(open_panel):
    shown = form(open_panel(table_for("measured_at")))
    assert shown["remedies"][0]["details"]["measured_at"] == "visit_day"
    assert shown["design"]["suggestions"] == []
