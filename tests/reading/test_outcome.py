import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal

from sysurv_widget import explore
from sysurv_widget.core.errors import DataError
from sysurv_widget.reading.files.frames import as_frame
from sysurv_widget.reading.prepare import prepare
from tests.reading.cohort import OUTCOME, assert_same_table, notes_of, read, read_outcome


def coded(cohort, event, censored, name="event"):
    labels = [event if happened else censored for happened in cohort.event]
    return cohort.drop(columns="event").assign(**{name: labels})


def structured(cohort, names=("status", "days")):
    return np.rec.fromarrays([cohort.event == 1, cohort.time], names=names)


@pytest.mark.parametrize(
    ("event", "censored"),
    [
        *((1, 0), (1.0, 0.0), (True, False), ("TRUE", "false"), ("Yes", "NO"), ("y", "n")),
        *(("DEAD", "alive"), ("Deceased", "Living"), ("event", "censored")),
        *(("1:DECEASED", "0:LIVING"), ("1:DEAD WITH TUMOR", "0:ALIVE OR DEAD TUMOR FREE")),
    ],
)
def test_plain_event_codes_are_read_and_the_mapping_is_shown(cohort, event, censored):
    prepared = read(coded(cohort, event, censored))
    assert_array_equal(prepared.table.outcome.event, cohort.event)
    n = cohort.event.sum()
    assert f"' ({n}); censored: " in notes_of(prepared)
    assert f"' ({len(cohort) - n})." in notes_of(prepared)
    assert not prepared.info.cause_specific


def test_spellings_of_one_code_count_as_one(cohort):
    frame = coded(cohort, "Dead", "Alive")
    frame.loc[::2, "event"] = frame.event.str.upper() + " "
    for options in ({}, {"event_value": "dead"}):
        prepared = read(frame, **options)
        assert_array_equal(prepared.table.outcome.event, cohort.event)
        assert not prepared.info.cause_specific


@pytest.mark.parametrize(
    ("name", "event", "censored"),
    [
        *(("event", 2, 1), ("event", 1, 2), ("event", "DOD", "NED"), ("event", "D", "A")),
        *(("event", "0:Dead", "1:Alive"), ("event", "dead", "relapse"), ("event", 1, -1)),
        ("event", "+", "-"),
        *(("CNSR", 0, 1), ("censored", False, True), ("cens", 1, 0), ("isAlive", "no", "yes")),
        *((name, 0, 1) for name in ("not_dead", "notdead", "no_event", "nonevent", "alive")),
        *((name, 0, 1) for name in ("event_free", "eventfree", "isalive", "never_relapsed")),
    ],
)
def test_doubtful_codes_ask_for_event_value(cohort, name, event, censored):
    frame = coded(cohort, event, censored, name)
    with pytest.raises(DataError, match="event_value=") as error:
        read(frame, event=name)
    assert f"'{event}' ({cohort.event.sum()})" in str(error.value)
    assert_array_equal(read(frame, event=name, event_value=event).table.outcome.event, cohort.event)


@pytest.mark.parametrize("value", [1, "1", True, "1:DECEASED", "deceased", [1]])
def test_event_value_finds_a_prefixed_label(cohort, value):
    frame = coded(cohort, "1:DECEASED", "0:NOT DECEASED")
    assert_array_equal(read(frame, event_value=value).table.outcome.event, cohort.event)


def test_three_codes_need_a_choice_and_are_cause_specific(cohort):
    cohort["event"] = cause = np.arange(len(cohort)) % 3
    with pytest.raises(DataError, match=r"'0' \(40\), '1' \(40\), '2' \(40\).*event_value="):
        read(cohort)
    one, both = read(cohort, event_value=2), read(cohort, event_value=[1, 2])
    assert_array_equal([one.table.outcome.event, both.table.outcome.event], [cause == 2, cause > 0])
    assert (one.info.cause_specific, both.info.cause_specific) == (True, False)
    assert "cause-specific" in notes_of(one)


@pytest.mark.parametrize(
    ("labels", "cause_specific"),
    [
        (["Dead", "Alive", "Lost to follow-up"], False),
        (["Dead", "Alive", "LTFU", "Withdrew consent", "Censored"], False),
        (["1:Dead", "0:Alive", "2:Lost to follow up"], False),
        (["Dead", "Alive", "Lost to follow-up", "Transplant"], True),
        (["Dead", "Lost to follow-up", "Lost graft"], True),
    ],
)
def test_loss_to_follow_up_is_ordinary_censoring(cohort, labels, cause_specific):
    cohort["event"] = np.resize(labels, len(cohort))
    prepared = read(cohort, event_value="Dead")
    assert_array_equal(prepared.table.outcome.event, cohort.event == labels[0])
    assert prepared.info.cause_specific == cause_specific
    assert ("cause-specific" in notes_of(prepared)) == cause_specific


def test_unusable_rows_are_counted_by_reason_and_keep_their_place(cohort):
    frame = cohort.astype({"time": object, "event": object})
    frame.loc[:5, "time"] = [None, "NA", -1, 1.7e308, 0, 0]
    frame.loc[[0, 6, 7], "event"] = [None, None, "Unknown"]
    prepared = read(frame)
    reasons = {"missing time": 2, "negative time": 1, "infinite time": 1, "missing event": 2}
    assert prepared.info.left_out == reasons
    assert_array_equal(
        prepared.table.outcome.time, [*[np.nan] * 4, 0, 0, np.nan, np.nan, *cohort.time[8:]]
    )
    assert prepared.info.n_rows == len(cohort) - 6
    assert prepared.info.n_events == cohort.event[prepared.table.outcome.usable].sum()


def test_a_few_blanks_that_may_mean_no_event_are_flagged(cohort):
    prepared = read(cohort.assign(event=[None] * 3 + [1] * 117))
    assert prepared.info.left_out == {"missing event": 3}
    assert "Nobody is censored" in notes_of(prepared)


def test_zero_times_and_heavy_ties_are_kept(cohort):
    cohort["time"] %= 2
    assert_array_equal(prepare(cohort, **OUTCOME).table.outcome.time, cohort.time)


def test_a_coded_time_is_flagged(cohort):
    cohort.loc[0, "time"] = 9999
    assert "9999 in 'time'" in notes_of(read(cohort))


@pytest.mark.parametrize(
    ("change", "options", "message"),
    [
        (lambda d: d.assign(event=0), {}, "no events.*at least one"),
        (lambda d: d.assign(event=None), {}, "Too few rows.*120 with missing event"),
        (lambda d: d.head(9), {}, "at least 10.*has 9"),
        (lambda d: d.head(0), {}, "Too few rows"),
        (lambda d: d.assign(time=5), {}, "two distinct times"),
        (lambda d: d[["time", "event"]], {}, "no usable feature"),
        (lambda d: d[["time", "event"]].assign(a=1), {}, r"No usable feature.*'a' \(constant\)"),
        (None, {"time": "tiem"}, "no column 'tiem'. The nearest names are 'time'"),
        (None, {"event": "Event"}, "nearest names are 'event'"),
        (None, {"features": ["aeg"]}, "nearest names are 'age'"),
        (None, {"exclude": "smokre"}, "nearest names are 'smoker'"),
        (None, {"features": ["age", "time"]}, "Take 'time' out of features="),
        (None, {"time": None}, "Likely here: time='time', event='event'"),
        (None, {"time": "event"}, "both time and event"),
        (None, {"time": "grade"}, "must hold numbers, but has 'I'"),
        (None, {"time": np.arange(120)}, "name, not its values"),
        (None, {"event_value": 2}, r"event_value='2'.*'0' \("),
        (None, {"event_value": []}, "empty or missing"),
        (lambda d: d.assign(time=["3 days", "2 weeks"] * 60), {}, "mixes units"),
        (lambda d: d.assign(time=["1,5", "1,250"] * 60), {}, "read in two ways"),
        (lambda d: d.assign(time=pd.Timestamp("2020")), {}, "holds dates.*start= and end="),
    ],
)
def test_an_unusable_outcome_says_what_is_needed(cohort, change, options, message):
    with pytest.raises(DataError, match=message):
        read(change(cohort) if change else cohort, **options)


def test_y_in_scikit_survivals_form(cohort):
    features, expected = cohort.iloc[:, :4], read(cohort).table
    for y in (structured(cohort), structured(cohort, ("cens", "t")), cohort[["time", "event"]]):
        prepared = prepare(features, y)
        assert_same_table(prepared.table, expected)
        assert prepared.info.options == {}


def test_outcome_columns_left_beside_y_are_set_aside(cohort):
    frame = cohort.rename(columns={"time": "u", "event": "v"})
    assert list(prepare(frame, structured(cohort), warn=False).info.set_aside) == ["u", "v"]


def test_a_bad_y_is_refused(cohort):
    for y, options, message in (
        (cohort.time, {}, "Surv.from_arrays"),
        (cohort[["age", "time"]], {}, "Surv.from_arrays"),
        (structured(cohort)[1:], {}, "119 rows and the data 120"),
        (structured(cohort), OUTCOME, "not both"),
    ):
        with pytest.raises(DataError, match=message):
            prepare(cohort, y, **options)


def test_a_y_with_the_same_labels_in_another_order_is_refused(cohort):
    features, y = cohort.iloc[:, :4], cohort[["time", "event"]].sort_values("time")
    for reader in (prepare, read_outcome):
        with pytest.raises(DataError, match=r"another order.*y\.loc\[X\.index\]"):
            reader(features, y)
    assert_array_equal(prepare(features, y.loc[features.index]).table.outcome.time, cohort.time)


def test_rows_without_shared_labels_are_paired_by_position(cohort):
    cohort = cohort.sort_values("time")
    features, y = cohort[["age", "marker"]], cohort[["time", "event"]]
    for data in (features.to_numpy(), features.set_axis(features.index + 1000)):
        assert_array_equal(prepare(data, y).table.outcome.time, cohort.time)
        assert_array_equal(read_outcome(as_frame(data), y).time, cohort.time)


@pytest.mark.parametrize(
    ("given", "meant"), [("sheet", "sheet"), ("sep", "sep"), ("sheet_name", "sheet")]
)
def test_an_option_for_files_points_to_read_table(given, meant):
    with pytest.raises(DataError, match=rf"read_table\(path, {meant}=\.\.\.\)"):
        explore("cohort.xlsx", **OUTCOME, **{given: "x"})


def test_an_outside_cohort_needs_no_events_or_features():
    outside = pd.DataFrame({"time": [3, None], "event": [1, 1]})
    outcome = read_outcome(outside, **OUTCOME, event_value=2, features=["age"], exclude=["id"])
    assert_array_equal([outcome.time, outcome.event], [[3, np.nan], [False, False]])


def test_an_outside_cohort_in_another_coding_is_refused(cohort):
    with pytest.raises(DataError, match="No events match"):
        read_outcome(cohort, **OUTCOME, event_value=2)


@pytest.mark.parametrize(
    "name",
    [
        *("id", "mouse_id", "PatientID", "USUBJID", "subject", "case_submitter_id", "SUBJ"),
        *("RANDNO", "NHS number", "study_number", "hospital_number", "IDNUM"),
    ],
)
def test_a_repeated_id_is_refused_even_if_excluded(cohort, name):
    cohort[name] = [1, *range(1, len(cohort))]
    for frame, options in ((cohort, {}), (cohort, {"exclude": name}), (cohort.set_index(name), {})):
        with pytest.raises(DataError, match=r"One row per subject.*'1' has 2 rows.*subject="):
            read(frame, **options)


def test_what_only_resembles_a_repeated_id_is_accepted(cohort):
    frame = cohort.assign(
        patient_id=["NA", "NA", *range(118)],
        subject=cohort.pop("grade"),
        case=cohort.pop("smoker"),
        site_id=cohort.age % 40,
        hospital_number=cohort.age % 12,
        study_number=cohort.age % 4,
        drug_id=cohort.age % 7,
        study_id="brca",
    )
    assert list(read(frame).info.set_aside) == ["patient_id", "study_id"]


@pytest.mark.parametrize(("start", "stop"), [("time", "time2"), ("tstart", "tstop")])
def test_start_stop_rows_are_refused_without_an_id(cohort, start, stop):
    end = cohort.pop("time") + 1
    first = cohort.assign(**{start: 0, stop: end // 2, "event": 0})
    rows = pd.concat([first, cohort.assign(**{start: end // 2, stop: end})])
    for options in ({"time": start}, {"time": stop}, {"start": start, "end": stop}):
        with pytest.raises(DataError, match=r"One row per subject.*start-stop"):
            read(rows, **options)


def test_delayed_entry_is_flagged(cohort):
    cohort["entry"] = cohort.time * np.linspace(0.1, 0.9, len(cohort))
    assert "If so, pass entry=" in notes_of(read(cohort))


@pytest.mark.parametrize(
    ("name", "labels", "chosen"),
    [
        ("cause", ["cancer", "other"], "cancer"),
        ("x", ["cancer", "heart", "other"], "cancer"),
        ("x", ["cancer", "other"], ["cancer", "other"]),
        ("x", [1], None),
    ],
)
def test_blanks_are_the_censored_where_no_label_is(cohort, name, labels, chosen):
    cause = pd.Series(np.resize(labels, 120)).where(cohort.pop("event") == 1)
    frame = cohort.assign(**{name: cause})
    prepared = read(frame, event=name, event_value=chosen)
    assert (prepared.info.n_rows, prepared.info.cause_specific) == (120, chosen == "cancer")
    assert_array_equal(prepared.table.outcome.event, cause.isin(np.ravel(chosen or labels)))
    living = frame[cause.isna()]
    assert read_outcome(living, None, prepared.info, **prepared.info.options).usable.all()


def test_many_blanks_beside_two_unknown_codes_are_a_question(cohort):
    cohort["event"] = (cohort.event + 1).where(cohort.index % 3 > 0)
    with pytest.raises(DataError, match=r"blank in 40 rows.*where=\{'event': \[1, 2\]\}"):
        read(cohort, event_value=2)
    assert read(cohort, event_value=2, where={"event": [1, 2]}).info.n_rows == 80
    worded = cohort.assign(event=cohort.event.map({1: "Not recurred", 2: "Recurred"}))
    assert read(worded).info.left_out == {"missing event": 40}


@pytest.mark.parametrize("options", [OUTCOME, {}])
def test_subjects_in_the_columns_are_pointed_out(options):
    genes = pd.DataFrame(np.random.default_rng(0).normal(size=(60, 20))).add_prefix("GSM10")
    with pytest.raises(DataError, match="subjects seem to be in the columns"):
        prepare(genes.rename(index="probe_{}_at".format), **options)
