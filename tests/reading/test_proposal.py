import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal

from sysurv_widget.reading.proposal import (
    ColumnReview,
    EventValues,
    event_values,
    offers,
    propose,
    review,
)
from tests.reading.cohort import OUTCOME, make_cohort, read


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
    reviews = review(frame, **OUTCOME).features
    assert [each.name for each in reviews if each.used] == read(frame).info.features
    assert reviews[3:] == [
        ColumnReview("smoker", "boolean", used=True, usable=True, reason=""),
        ColumnReview("id", "numeric", used=False, usable=True, reason="an identifier"),
        ColumnReview("site", None, used=False, usable=False, reason="constant"),
    ]


@pytest.mark.parametrize(
    ("labels", "guessed"),
    [
        (("1:Recurred", "0:Not Recurred"), False),
        (("Relapsed", "Relapse free"), False),
        (("0:Recurred", "1:Not Recurred"), True),
        (("0:No", "1:Yes"), True),
    ],
)
def test_labels_outrank_the_name(cohort, labels, guessed):
    frame = pd.DataFrame({"Relapse Free Status": np.where(cohort.event, *labels)})
    found = event_values(frame, "Relapse Free Status")
    assert (found.events, found.guessed) == ([labels[0]], guessed)


def test_each_event_is_paired_with_its_own_time(cohort):
    early = cohort.pop("smoker")
    frame = pd.DataFrame(
        {
            "entry_time_year": 1990 + cohort.age % 9,
            "years": 1990 + cohort.age % 9,
            "rtime": cohort.time.where(~early, cohort.time // 2),
            "recur": early,
            "dtime": cohort.time,
            "death": cohort.event,
        }
    )
    for columns in (frame.columns, frame.columns[::-1]):
        pairs = {e.options["event"]: e.options["time"] for e in propose(frame[columns]).endpoints}
        assert pairs == {"recur": "rtime", "death": "dtime"}


def test_open_end_dates_are_proposed_with_a_cutoff(cohort):
    hired = pd.Timestamp("2020-01-01") + pd.to_timedelta(cohort.index, "D")
    gone = pd.Series(hired + pd.Timedelta(days=400)).where(cohort.smoker)
    frame = cohort[["age"]].assign(gone=gone, hired=hired)
    span, cutoff = {"start": "hired", "end": "gone"}, {"cutoff": str(gone.max().date())}
    assert propose(frame).endpoints[0].options == span | cutoff
    assert [each.options for each in offers(frame, **span)] == [cutoff]


def test_a_design_is_offered_until_it_is_chosen():
    rng, frame = np.random.default_rng(1), make_cohort(400)
    frame["event"] *= 1 + frame.index % 2
    frame = frame.assign(x=frame.time * rng.random(400), g=rng.choice(["placebo", "new"], 400))
    found = [each.options for each in offers(frame, **OUTCOME, event_value=1)]
    arms = {"treatment": "g", "control": "placebo", "treated": "new"}
    assert found == [{"competing": ["2"]}, {"entry": "x"}, arms]
    assert offers(frame, **OUTCOME, event_value=1, entry="x", **arms) == []
