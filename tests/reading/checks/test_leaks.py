import numpy as np
import pytest

from sysurv_widget import datasets
from sysurv_widget.reading.prepare import prepare
from tests.reading.cohort import OUTCOME, make_cohort, notes_of, read

LEAKS = {
    "the event again": lambda d: np.where(d.event, "b", "a"),
    "the event, with slips": lambda d: d.event.where(d.index > 2, 1 - d.event),
    "cause of death": lambda d: d.grade.where(d.event == 1),
    "cause as a code": lambda d: (1 + d.age % 5) * d.event,
    "year of death": lambda d: (2000 + d.age % 25).where(d.event == 1),
    "last contact of the living": lambda d: d.marker.where(d.event == 0),
    "time in another unit": lambda d: (d.time / 30.4).round(),
    "log of time": lambda d: -np.log(d.time),
    "another endpoint's time": lambda d: d.time.where(d.index % 5 < 2, d.time * (d.age % 10) // 10),
}


@pytest.fixture
def cohort():
    return make_cohort(400)


@pytest.mark.parametrize("leak", LEAKS)
def test_the_data_alone_gives_a_leak_away(cohort, leak):
    frame = cohort.assign(x=LEAKS[leak](cohort))
    ((name, reason),) = read(frame).info.set_aside.items()
    assert (name, reason.partition(":")[0]) == ("x", "gives the outcome away")
    kept = read(frame, features=["age", "x"])
    assert kept.info.features == ["age", "x"]
    assert "Kept 'x' as asked (gives the outcome away" in notes_of(kept)


def test_a_leak_is_found_among_rare_events_in_many_rows():
    frame = make_cohort(30_000)
    frame["event"] &= frame.index % 500 == 0
    assert list(read(frame.assign(x=LEAKS["cause of death"](frame))).info.set_aside) == ["x"]


@pytest.mark.parametrize(
    "name", ["DFS_MONTHS", "PFI.time", "followUpDays", "cause_of_death", "age at death", "fu_time"]
)
def test_the_name_of_an_outcome_is_enough(cohort, name):
    assert list(read(cohort.rename(columns={"marker": name})).info.set_aside) == [name]


def test_a_suspicious_name_is_flagged_and_with_evidence_set_aside(cohort):
    unrelated = read(cohort.assign(relapse=cohort.smoker))
    assert unrelated.info.set_aside == {}
    assert "'relapse' is named like an outcome" in notes_of(unrelated)
    related = read(cohort.assign(relapse=cohort.smoker & (cohort.event == 1)))
    assert list(related.info.set_aside) == ["relapse"]


def test_a_weak_link_does_not_convict_a_suspicious_name(rng):
    cohort = make_cohort(2000)
    cause = rng.random(2000) < np.where(cohort.event, 0.5, 0.29)
    info = read(cohort.assign(cod=cause)).info
    assert (info.set_aside, list(info.doubts)) == ({}, ["cod"])


@pytest.mark.parametrize(
    "name",
    [
        "x",
        "performance_status",
        "recurrence_score",
        "family_history_death",
        "OS9",
        "time_to_surgery",
    ],
)
def test_a_strong_honest_predictor_stays_without_a_warning(cohort, name):
    rng = np.random.default_rng(1)
    for predictor in (cohort.smoker * 1.5, cohort.marker / 3):
        survival = rng.weibull(1.5, len(cohort)) * np.exp(-2 * (predictor - predictor.mean()))
        censoring = rng.uniform(0, 6, len(cohort))
        outcome = {"time": np.minimum(survival, censoring), "event": survival < censoring}
        frame = cohort[["age"]].assign(**{name: predictor}, **outcome)
        assert prepare(frame, **OUTCOME).info.features == ["age", name]


@pytest.mark.parametrize("layout", ["box", "paper"])
@pytest.mark.parametrize("censoring", [0, 0.1, 0.85])
@pytest.mark.parametrize("n", [60, 2000])
def test_planted_effects_raise_no_alarm(layout, censoring, n):
    for seed in range(5):
        planted = datasets.make_survival_data(
            n,
            n_conditions=1,
            scale_ratio=0.02,
            censoring=censoring,
            layout=layout,
            random_state=seed,
        )
        assert len(prepare(planted.frame, **OUTCOME).info.features) == 10


def test_thousands_of_random_mutations_raise_no_alarm():
    frame = make_cohort(30)[["time", "event"]]
    mutations = np.random.default_rng(0).random((30, 5000)) < 0.5
    y = np.rec.fromarrays([frame.event == 1, frame.time])
    assert len(prepare(mutations, y).info.features) == 5000


@pytest.fixture
def rng():
    return np.random.default_rng(1)


def test_a_second_endpoint_goes_with_its_status_and_details(cohort, rng):
    relapsed = rng.random(400) < 0.4  # It tells nothing of this outcome: only its time leads to it.
    later = {
        "a": np.where(relapsed, cohort.time * rng.uniform(0.3, 1, 400), cohort.time),
        "b": relapsed,
        "c": np.where(relapsed & (rng.random(400) < 0.4), rng.choice(["bone", "lung"], 400), None),
        "d": np.where(relapsed, rng.choice(["local", "distant"], 400), "none"),
    }
    assert list(read(cohort.assign(**later)).info.set_aside) == list(later)


def test_a_status_goes_with_the_time_that_it_is_named_after(cohort):
    frame = cohort.rename(columns={"marker": "PFI.time", "smoker": "PFI"})
    assert "the status of 'PFI.time'" in read(frame).info.set_aside["PFI"]


def test_what_is_recorded_for_only_some_with_the_event(rng):
    cohort = make_cohort(1000)
    autopsy = cohort.marker.where((cohort.event == 1) & (rng.random(1000) < 0.15))
    assert "recorded only" in read(cohort.assign(x=autopsy)).info.set_aside["x"]


def test_a_strong_category_that_also_goes_with_censoring_is_a_plain_feature(rng):
    kind = rng.integers(0, 4, 2000)
    life = rng.exponential(np.array([40_000, 6000, 1500, 450])[kind])
    seen = rng.exponential(np.array([500, 700, 1500, 3000])[kind])
    frame = make_cohort(2000).assign(time=np.minimum(life, seen), event=life <= seen)
    assert read(frame.assign(x=np.array(list("ABCD"))[kind])).alerts == []


def test_a_reason_for_leaving_is_told_from_a_stage_that_spares_nobody(rng):
    cohort = make_cohort(1000)
    special = rng.random(1000) < 0.15
    reason = np.where(special, np.where(cohort.event, "P", None), rng.choice(["Q", "R"], 1000))
    assert "only with the event" in read(cohort.assign(x=reason)).info.set_aside["x"]
    stage = rng.choice(3, 1000, p=[0.15, 0.7, 0.15])
    life = rng.exponential(np.array([1e6, 1, 0.05])[stage])
    staged = cohort.assign(time=np.minimum(life, 1), event=life < 1, x=stage)
    assert staged.groupby("x")["event"].mean()[[0, 2]].tolist() == [0, 1]
    assert read(staged).info.set_aside == {}


def test_a_wait_among_few_subjects_goes_with_its_flag(rng):
    cohort = make_cohort(100)
    wait = np.ceil(rng.exponential(500, 100))
    frame = cohort.assign(a=np.where(wait < cohort.time, wait, np.nan), b=wait < cohort.time)
    assert list(read(frame).info.set_aside) == ["a", "b"]


@pytest.mark.parametrize("whole_years", [False, True])
def test_follow_up_on_the_age_scale(cohort, rng, whole_years):
    years, age_in = cohort.time / 100, cohort.age + rng.random(400)
    frame = cohort[["marker", "event"]].assign(a=age_in, b=age_in + years, c=years)
    assert list(read(frame, time="b", entry="a").info.set_aside) == ["c"]
    if whole_years:
        frame = frame.assign(a=frame.a // 1, b=(frame.b // 1).where(frame.index % 7 > 0))
    assert read(frame, time="c").info.set_aside == {
        "b": "gives the outcome away: it is 'a' plus the follow-up time"
    }


def test_a_calendar_year_foretells_censoring_and_stays(rng):
    year = rng.integers(0, 10, 1000)
    life, seen = rng.exponential(5, 1000), 11 - year - rng.random(1000)
    frame = make_cohort(1000).assign(time=np.minimum(life, seen), event=life <= seen, x=year)
    assert read(frame.assign(recent=year > 5)).alerts == []


def test_running_totals(cohort, rng):
    rate = rng.uniform(20, 120, 400)
    totals = {"a": rate * cohort.time, "b": rng.poisson(cohort.time / 100)}
    assert list(read(cohort.assign(**totals)).info.set_aside) == ["a", "b"]


def test_days_on_treatment_and_a_time_of_entry(cohort, rng):
    days = (cohort.time * rng.uniform(0, 1.2, 400)).clip(upper=cohort.time)
    assert "never after" in read(cohort.assign(x=days)).info.set_aside["x"]
    late = cohort.assign(x=rng.uniform(0, 900, 400)).query("x < time")
    assert "pass entry='x'" in notes_of(read(late))
    assert "age" in read(late.assign(age=late.x.round() - 1), entry="x").info.features


def test_a_cause_of_any_death_under_competing_risks(cohort):
    causes = cohort.assign(event=cohort.event * (1 + cohort.index % 2), x=cohort.event == 1)
    assert list(read(causes, competing=2).info.set_aside) == ["x"]


def test_doubts_name_what_was_kept(cohort):
    frame = cohort.assign(relapse=cohort.smoker, x=cohort.event)
    assert list(read(frame).info.doubts) == ["relapse"]
    assert list(read(frame, features=["age", "x"]).info.doubts) == ["x"]
