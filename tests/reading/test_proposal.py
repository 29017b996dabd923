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


def test_without_telling_names_the_values_make_a_guess(cohort):
    proposal = propose(cohort.set_axis(list("abcfgh"), axis=1))
    assert proposal.endpoints[0].options == {"time": "g", "event": "h"}
    assert all(each.guessed for each in proposal.endpoints)
    assert (proposal.time_columns, proposal.event_columns) == (list("abg"), list("cfh"))


@pytest.mark.parametrize(
    ("time", "event"),
    [
        *(("hours", "event"), ("tempo", "status"), ("stop", "event"), ("permth_int", "mortstat")),
        *(("y.time", "y.status"), ("time.to.infection", "infection"), ("Zeit", "Ereignis")),
        *(("生存时间", "生存状态"), ("aika", "kuollut")),
    ],
)
def test_names_of_any_language(cohort, time, event):
    frame = cohort.rename(columns={"time": time, "event": event})
    assert propose(frame).endpoints[0].options == {"time": time, "event": event}


@pytest.fixture
def followed():
    """Events come earlier than censoring, as in most cohorts."""
    rng = np.random.default_rng(0)
    life, watch = rng.exponential(600, 300), rng.uniform(200, 1200, 300)
    frame = pd.DataFrame({"time": np.ceil(np.minimum(life, watch)), "died": 1 * (life <= watch)})
    return frame.assign(years_smoking=rng.integers(1, 50, 300))


def test_labels_of_any_language_are_guessed_from_their_times(followed):
    frame = followed.assign(died=np.where(followed.died, "kuollut", "elossa"))
    first = propose(frame).endpoints[0]
    assert (first.options["event_value"], first.guessed) == (["kuollut"], True)


def test_values_outrank_a_name_that_only_sounds_like_a_time(followed):
    first, second = propose(followed.rename(columns={"time": "ttr"})).endpoints
    assert (first.options["time"], second.options["time"]) == ("ttr", "years_smoking")
    assert "could be years_smoking, or else ttr" in first.doubt


def test_dates_outrank_a_baseline_duration_and_a_birthday_is_no_start(followed):
    start = pd.Timestamp("2015-01-01") + pd.to_timedelta(followed.index, "D")
    dates = {"dtBth": start - pd.Timedelta(days=20_000), "dtRand": start}
    frame = followed.assign(**dates, dtOut=start + pd.to_timedelta(followed.pop("time"), "D"))
    first = propose(frame.drop(columns="time", errors="ignore")).endpoints[0]
    assert first.options == {"start": "dtRand", "end": "dtOut", "event": "died"}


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
    assert offers(frame, **OUTCOME, event_value=1, entry="x", competing=2, **arms) == []


@pytest.fixture
def spans(followed):
    first = pd.Series(pd.Timestamp("2020-01-01") + pd.to_timedelta(followed.index, "D"))
    last = first + pd.to_timedelta(followed.time, "D")
    return pd.DataFrame({"a": first, "b": last, "c": last.where(followed.died == 1)})


def test_a_date_that_ends_follow_up_for_some_is_the_event(spans, followed):
    frame = spans.assign(x=followed.years_smoking)
    first = propose(frame).endpoints[0]
    assert (first.options, first.guessed) == ({"start": "a", "end": ["c", "b"], "event": "c"}, True)
    outcome = read(frame, **first.options).table.outcome
    assert_array_equal([outcome.time, outcome.event], [followed.time, followed.died])


def test_the_flag_that_agrees_with_that_date_outranks_a_name(spans, followed):
    frame = spans.assign(has_chartevents=1 * (spans.index > 2), flag=followed.died)
    assert propose(frame).endpoints[0].options["event"] == "flag"


def test_every_label_that_begins_with_death_is_the_event(followed):
    labels = np.array(["alive", "alive with tumour", "death", "death from tumour"])
    frame = followed.assign(status=labels[2 * followed.pop("died") + followed.index % 2])
    assert propose(frame).endpoints[0].options["event_value"] == ["death", "death from tumour"]


def test_neither_a_vial_s_number_nor_a_sentiment_is_a_time(followed):
    flies = pd.DataFrame({"vial": np.arange(300) // 5 + 1, "diet": np.arange(300) // 100})
    assert propose(flies).endpoints == []
    staff = followed.rename(columns={"time": "month", "years_smoking": "sentiment"})
    assert propose(staff[["sentiment", "died", "month"]]).endpoints[0].options["time"] == "month"
