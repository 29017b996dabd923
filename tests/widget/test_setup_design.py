"""The set-up panel's designs: what it suggests, previews and starts."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from lifelines import KaplanMeierFitter
from sksurv.nonparametric import cumulative_incidence_competing_risks

from sysurv_widget import datasets, explore
from tests.reading.cohort import make_cohort
from tests.widget.test_setup import assert_the_call_repeats_start, form, shown


@pytest.fixture
def cohort():
    return make_cohort(300)


@pytest.fixture
def open_panel():
    opened = []

    def open_panel(data=None, **params):
        opened.append(explore(data, n_subgroups=0, **params))
        return opened[-1]

    yield open_panel
    for setup in opened:
        setup.close()


def example(open_panel, name):
    setup = open_panel()
    setup._do("open_example", name=name)
    return setup, datasets.load(name)


def answers(setup):
    suggestions = form(setup)["design"]["suggestions"]
    buttons = [each for asked in suggestions for each in asked["answers"]]
    return {each["text"]: each["details"] for each in [*form(setup)["remedies"], *buttons]}


def take(setup, text):
    setup._do("set_design", **answers(setup)[text])


def last_values(setup):
    preview = form(setup)["preview"]
    return {each["name"]: each["estimate"][-1] * preview["top"] for each in preview["curves"]}


def test_a_plain_table_gets_no_suggestion(open_panel, cohort):
    assert answers(open_panel(cohort)) == {}


def test_delayed_entry_is_preselected_and_previewed(open_panel):
    setup, frame = example(open_panel, "flchain_by_age")
    (curve,) = form(setup)["preview"]["curves"]
    ages = 50 + np.array(curve["times"]) * (frame.time.max() - 50)
    reference = KaplanMeierFitter().fit(frame.time, frame.event, entry=frame.entry)
    np.testing.assert_allclose(curve["estimate"][:250], reference.predict(ages[:250]), atol=0.002)
    assert "entry='entry'" in form(setup)["call"]


def test_competing_events_are_previewed_as_incidence(open_panel):
    setup, frame = example(open_panel, "flchain_causes")
    codes = frame.event.map({"alive": 0, "cancer death": 1, "other death": 2}).to_numpy(int)
    _, (_, cancer, other) = cumulative_incidence_competing_risks(codes, frame.time)
    expected = {"the event": cancer[-1], "competing": other[-1]}
    assert last_values(setup) == pytest.approx(expected, abs=1e-3)
    assert not form(setup)["outcome"]["doubt"]
    assert "567 events, 1,602 competing, 5,705 censored" in form(setup)["preview"]["summary"]

    setup._do("tick_event", label="other death", on=True)
    assert "2,169 events, 5,705 censored" in form(setup)["preview"]["summary"]


def test_arms_are_previewed_apart_and_can_be_changed(open_panel):
    setup, frame = example(open_panel, "actg175")
    ends = {
        arm: KaplanMeierFitter().fit(rows.time, rows.event).survival_function_.iloc[-1, 0]
        for arm, rows in frame.groupby("arm", observed=True)
    }
    expected = {"treated: ZDV+ddI": ends["ZDV+ddI"], "control: ddI": ends["ddI"]}
    assert last_values(setup) == pytest.approx(expected, abs=1e-3)

    assert [each["count"] for each in form(setup)["outcome"]["values"]] == ["852", "231"]
    setup._do("set_design", control="ZDV+ddI")
    assert form(setup)["problem"] == "Choose the treated arm."
    setup._do("set_design", treated="ZDV")
    assert_the_call_repeats_start(setup)
    assert setup.model.data_.arms == ("ZDV+ddI", "ZDV")
    assert setup.model.data_.labels["cd40"] == "CD4 count"


@pytest.mark.parametrize(("control", "asked"), [("placebo", False), ("B", True)])
def test_an_arm_is_suggested_and_its_control_never_guessed(open_panel, cohort, control, asked):
    setup = open_panel(cohort.assign(arm=["A", control] * 150))
    assert "treatment=" not in form(setup)["call"]
    take(setup, "Use as arm")
    assert form(setup)["problem"] == ("Choose the control arm." if asked else "")
    setup._do("set_design", control=control)
    assert form(setup)["design"]["treated"] == ["A"]
    setup._do("set_design", treatment="")
    assert "control=" not in form(setup)["call"]


def test_the_curve_and_features_stay_while_buttons_ask_for_the_arms(open_panel):
    setup = open_panel(datasets.load("actg175"))
    take(setup, "Use as arm")
    for role, arm in (("control", "ddI"), ("treated", "ZDV")):
        assert form(setup)["problem"] == f"Choose the {role} arm."
        assert "2,139 subjects" in form(setup)["preview"]["summary"]
        assert form(setup)["features"]["ticked"]
        assert form(setup)["call"] == ""
        assert "Use as arm" not in answers(setup)
        (button,) = (each for each in form(setup)["remedies"] if each["text"] == arm)
        setup._do(button["intent"], **button["details"])
    assert list(last_values(setup)) == ["treated: ZDV", "control: ddI"]


@pytest.mark.parametrize(
    ("intent", "details"), [("confirm_event", {}), ("tick_event", {"label": "1", "on": True})]
)
def test_a_guessed_event_is_asked_about_until_it_is_answered(open_panel, cohort, intent, details):
    setup = open_panel(cohort.drop(columns="event").assign(status=cohort.event + 1))
    assert form(setup)["outcome"]["doubt"]
    setup._do(intent, **details)
    assert not form(setup)["outcome"]["doubt"]
    setup._do("set_event", name="status")
    assert form(setup)["outcome"]["doubt"]


def test_a_third_code_and_a_time_of_entry_are_suggested(open_panel, cohort):
    entered = (cohort.time * np.random.default_rng(0).uniform(0.1, 0.9, 300)).round(1)
    table = cohort.assign(event=cohort.event.mask(cohort.index < 40, 2), days_to_enrolment=entered)
    setup = open_panel(table, event_value=1)
    take(setup, next(text for text in answers(setup) if "compet" in text))
    take(setup, "Use 'days_to_enrolment' as entry")
    setup._do("set_design", adjust_for=["age", "grade"], time_unit="days")
    setup._do("set_holdout", share=0.3)
    assert answers(setup) == {}
    assert_the_call_repeats_start(setup, your_data=table)
    info, wanted = setup.model.data_, {"competing": 2, "entry": "days_to_enrolment"}
    assert info.options.items() >= wanted.items()
    assert (info.features, info.time_unit) == (["marker", "smoker"], "days")
    assert setup.model.holdout == 0.3


def test_options_given_to_explore_are_first_choices(open_panel, cohort):
    setup = open_panel(cohort, adjust_for="age", entry="enrolled", holdout=0.25)
    assert "There is no column 'enrolled'" in form(setup)["problem"]
    assert "enrolled" in form(setup)["design"]["menus"]["entry"]["names"]
    setup._do("set_design", entry="")
    setup._do("set_holdout", share=0)
    assert form(setup)["call"].count("adjust_for=['age']") == 1
    assert "holdout" not in form(setup)["call"]


def test_a_row_per_form_is_joined_unasked(open_panel, cohort):
    rows = cohort.assign(record_id=range(300))
    forms = pd.concat([rows.drop(columns=["time", "event"]), rows[["record_id", "time", "event"]]])
    setup = open_panel(forms)
    assert_the_call_repeats_start(setup, your_data=forms)
    assert (setup.model.data_.n_rows, setup.model.data_.options["subject"]) == (300, "record_id")


def test_one_of_several_endpoints_is_chosen(open_panel, cohort):
    rows = cohort.assign(USUBJID=[f"S-{i}" for i in range(300)])
    early = rows.assign(PARAMCD="PFS", time=rows.time // 2, event=rows.event | rows.smoker)
    table = pd.concat([early, rows.assign(PARAMCD="OS")])
    setup = open_panel(table)
    assert list(answers(setup))[:2] == ["OS (300 rows)", "PFS (300 rows)"]
    take(setup, "OS (300 rows)")
    assert form(setup)["outcome"]["values"][1]["count"] == str(cohort.event.sum())
    assert_the_call_repeats_start(setup, your_data=table)
    assert setup.model.data_.n_events == cohort.event.sum()


def test_blank_end_dates_are_censored_at_a_cutoff(open_panel, cohort):
    hired = pd.Timestamp("2018-01-01") + pd.to_timedelta(cohort.index, unit="D")
    left = (hired + pd.to_timedelta(cohort.time, unit="D")).where(cohort.event == 1)
    staff = cohort[["age", "grade"]].assign(hired=hired, left=left)
    setup = open_panel(staff)
    assert form(setup)["outcome"]["cutoff"] == f"{left.max():%Y-%m-%d}"
    setup._do("set_design", cutoff="")
    assert "give a cutoff" in form(setup)["problem"]
    setup._do("set_design", cutoff="2024-06-30")
    assert_the_call_repeats_start(setup, your_data=staff)
    assert (setup.model.data_.n_rows, setup.model.data_.n_events) == (300, cohort.event.sum())


def test_labels_outrank_the_name_of_the_event_column(open_panel, cohort):
    status = np.where(cohort.event, "1:Recurred", "0:Not Recurred")
    setup = open_panel(cohort.drop(columns="event").assign(**{"Relapse Free Status": status}))
    ticked = [each["label"] for each in form(setup)["outcome"]["values"] if each["ticked"]]
    assert ticked == ["1:Recurred"]


@pytest.mark.parametrize(("first", "then"), [(0, 0.3), (0.3, 0.5), (0.3, 0)])
def test_start_warns_before_it_spoils_a_holdout(open_panel, cohort, first, then):
    setup = open_panel(cohort)
    setup._do("set_holdout", share=first)
    setup._do("start")
    setup._do("tick_features", names=["grade"], on=False)
    setup._do("start")
    assert not shown(setup)["warning"]
    before = setup.model
    before.add("age >= 60")
    setup._do("edit")
    setup._do("set_holdout", share=then)
    setup._do("start")
    assert "spoils the holdout" in shown(setup)["warning"]
    assert setup.model is before
    setup._do("start", warned=True)
    assert setup.model.holdout == (then or None)


def test_an_r_workspace_offers_its_tables(open_panel):
    setup = open_panel(
        Path(__file__).parents[1] / "reading" / "files" / "r_files" / "workspace.RData"
    )
    assert form(setup)["sheets"] == ["trial", "splits$train", "splits$test", "genes"]
    setup._do("open_sheet", sheet="genes")
    assert form(setup)["shape"] == "2 rows, 3 columns"


def test_subjects_in_columns_are_pointed_out(open_panel):
    genes = pd.DataFrame(np.random.default_rng(0).normal(size=(90, 30))).add_prefix("GSM1")
    setup = open_panel(genes.rename(index="probe_{}".format))
    assert "subjects seem to be in the columns" in form(setup)["problem"]


def test_a_revealed_holdout_stays_revealed_through_a_change_of_set_up(open_panel, cohort):
    setup = open_panel(cohort, holdout=0.3)
    for ticked in (True, False):
        setup._do("tick_features", names=["grade"], on=ticked)
        setup._do("start")
        setup.model.add("age >= 60")
        setup.model.reveal()
    assert setup.model.n_reveals_ == 2
    assert "examined 2 times" in setup.model.methods()


def test_a_unit_does_not_outlast_its_column(open_panel, cohort):
    setup = open_panel(cohort.assign(os_months=cohort["time"] / 30), time_unit="days")
    setup._do("set_columns", role="time", names=["os_months"])
    assert form(setup)["outcome"]["unit"] == "months"


def test_the_feature_filter_leaves_the_adjustment_menu_whole(open_panel, cohort):
    setup = open_panel(cohort)
    every = form(setup)["design"]["adjustable"]
    setup._do("filter_features", text="grade")
    assert form(setup)["design"]["adjustable"] == every != ["grade"]


def test_an_error_in_the_dates_names_the_panels_own_fields(open_panel, cohort):
    first = pd.Timestamp("2015-01-01") + pd.to_timedelta(np.arange(len(cohort)), "D")
    last = first + pd.to_timedelta(np.arange(len(cohort)) % 50 + 1, "D")
    setup = open_panel(cohort[["age", "event"]].assign(diagnosis_date=first, last_date=last))
    setup._do("set_columns", role="start", names=["last_date"])
    assert "“From” and “To”" in form(setup)["problem"]


def test_a_guess_is_not_put_up_for_confirming_while_no_event_is_ticked(open_panel, cohort):
    setup = open_panel(cohort.assign(event=np.resize(list("pqr"), len(cohort))))
    assert form(setup)["outcome"]["doubt"] == ""
    assert "Tick the value" in form(setup)["problem"]
