import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal

from sysurv_widget.reading.proposal import (
    ColumnReview,
    EventValues,
    event_values,
    propose,
    review_features,
)
from tests.reading.cohort import OUTCOME, read


@pytest.mark.parametrize(
    ("time", "event"),
    [
        *(("time", "event"), ("T", "E"), ("futime", "fustat"), ("lenfol", "fstat")),
        *(("OS.time", "OS"), ("Follow-up (months)", "Died"), ("tenure", "Churn")),
        ("Overall Survival (Months)", "Overall Survival Status"),
    ],
)
def test_the_usual_names_are_proposed_ahead_of_decoys(cohort, time, event):
    decoys = {"age_years": cohort.age, "marital_status": cohort.grade, "menostat": cohort.smoker}
    frame = pd.DataFrame(decoys).join(cohort.rename(columns={"time": time, "event": event}))
    proposal = propose(frame)
    (endpoint,) = proposal.endpoints
    assert (endpoint.options, endpoint.guessed) == ({"time": time, "event": event}, False)
    assert (proposal.time_columns[0], proposal.event_columns[0]) == (time, event)


@pytest.mark.parametrize(
    ("name", "codes", "events"),
    [("status", (2, 1), ["2"]), ("CNSR", (0, 1), ["0"]), ("status", ("Dead", "NED"), ["Dead"])],
)
def test_a_doubtful_coding_is_offered_as_a_guess(cohort, name, codes, events):
    frame = cohort.drop(columns="event").assign(**{name: np.where(cohort.event, *codes)})
    (endpoint,) = propose(frame).endpoints
    assert (endpoint.options["event_value"], endpoint.guessed) == (events, True)
    assert_array_equal(read(frame, **endpoint.options).table.outcome.event, cohort.event)


def test_a_column_named_cens_gets_no_guess():
    frame = pd.DataFrame({"cens": [1, 0, 0, "unknown"]})
    assert event_values(frame, "cens") == EventValues({"0": 2, "1": 1}, [], guessed=True)


def test_dates_are_proposed_where_there_is_no_duration(cohort):
    day = pd.Timestamp("2020-01-01")
    dates = dict.fromkeys(["birth_date", "last_visit", "diagnosis", "death_date"], day)
    (endpoint,) = propose(cohort.drop(columns="time").assign(**dates)).endpoints
    ends = ["death_date", "last_visit"]
    assert endpoint.options == {"start": "diagnosis", "end": ends, "event": "event"}


def test_without_telling_names_only_columns_are_offered(cohort):
    proposal = propose(cohort.set_axis(list("abcfgh"), axis=1))
    assert proposal.endpoints == []
    assert (proposal.time_columns, proposal.event_columns) == (list("abg"), list("cfh"))


def test_the_outcome_is_found_in_the_middle_of_wide_data(cohort):
    genes = pd.DataFrame(np.ones((120, 1000))).add_prefix("g")
    frame = pd.concat([genes.iloc[:, :500], cohort, genes.iloc[:, 500:]], axis=1)
    assert propose(frame).endpoints[0].options == OUTCOME


def test_the_review_matches_what_is_fitted(cohort):
    frame = cohort.assign(id=range(120), site="A")
    reviews = review_features(frame, **OUTCOME)
    assert [review.name for review in reviews if review.used] == read(frame).info.features
    assert reviews[3:] == [
        ColumnReview("smoker", "boolean", used=True, usable=True, reason=""),
        ColumnReview("id", "numeric", used=False, usable=True, reason="an identifier"),
        ColumnReview("site", None, used=False, usable=False, reason="constant"),
    ]
