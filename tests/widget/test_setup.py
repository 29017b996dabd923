"""The set-up panel without a browser: what it proposes, and what Start and the call then do."""

import gc
import json
import weakref

import ipywidgets
import numpy as np
import pandas as pd
import pytest
from lifelines import KaplanMeierFitter

from sysurv_widget import SysurvError, datasets, explore
from sysurv_widget.estimator import study_of
from sysurv_widget.export.saved.data_info import DATA
from tests.widget.explorers import press


@pytest.fixture
def cohort():
    rng = np.random.default_rng(0)
    age = rng.integers(30, 80, 200)
    return pd.DataFrame(
        {
            "PATIENT_ID": [f"P{number:03}" for number in range(200)],
            "AGE": age,
            "STAGE": rng.choice(["I", "II", "III"], 200),
            "WEIGHT": rng.normal(70, 9, 200).round(1),
            "SITE": "A",
            "OS_MONTHS": (rng.exponential(np.where(age > 65, 8, 40)) + 1).round(1),
            "OS_STATUS": np.where(np.arange(200) < 150, "1:DECEASED", "0:LIVING"),
            "DFS_MONTHS": rng.exponential(20, 200).round(1),
            "DFS_STATUS": rng.choice(["1:Recurred", "0:DiseaseFree"], 200),
        }
    )


@pytest.fixture
def open_panel():
    opened = []

    def open_panel(data=None, n_subgroups=0, **params):
        opened.append(explore(data, n_subgroups=n_subgroups, **params))
        return opened[-1]

    yield open_panel
    for setup in opened:
        setup.close()


def shown(setup):
    return json.loads(json.dumps(setup._form.props, allow_nan=False))


def form(setup):
    assert shown(setup)["error"] == ""
    return shown(setup)["form"]


def features(setup):
    return {feature["name"]: feature for feature in form(setup)["features"]["listed"]}


def assert_the_call_repeats_start(setup, **variables):
    setup._do("start")
    exec(form(setup)["call"], variables)
    repeated = variables["explorer"].wait()
    variables["explorer"].close()
    started = setup.wait()
    assert DATA.write(repeated.data_) == DATA.write(started.data_)
    assert repeated.get_params() == started.get_params()
    assert [each.rule for each in repeated.subgroups_] == [each.rule for each in started.subgroups_]


def test_proposes_the_outcome_with_counts_and_the_curve(open_panel, cohort):
    proposed = form(open_panel(cohort))
    assert proposed["outcome"]["columns"] == {"time": ["OS_MONTHS"]}
    assert proposed["outcome"]["event"] == "OS_STATUS"
    values = {
        each["label"]: (each["count"], each["ticked"]) for each in proposed["outcome"]["values"]
    }
    assert values == {"1:DECEASED": ("150", True), "0:LIVING": ("50", False)}

    preview = proposed["preview"]
    reference = KaplanMeierFitter().fit(cohort.OS_MONTHS, cohort.OS_STATUS == "1:DECEASED")
    (curve,) = preview["curves"]
    times = np.round(np.array(curve["times"]) * cohort.OS_MONTHS.max(), 1)
    np.testing.assert_allclose(curve["estimate"], reference.predict(times), atol=1e-4)
    assert preview["summary"].startswith("200 subjects: 150 events, 50 censored.")


def test_lists_why_features_are_set_aside(open_panel, cohort):
    listed = features(open_panel(cohort))
    assert {name for name in listed if listed[name]["ticked"]} == {"AGE", "STAGE", "WEIGHT"}
    assert all(each["reason"] for each in listed.values() if not each["ticked"])
    assert not listed["SITE"]["usable"]


def test_one_click_starts_what_the_call_would(open_panel, cohort):
    setup = open_panel(cohort, n_subgroups=1, n_trees=20, random_state=0, holdout=0.2)
    with pytest.raises(SysurvError, match="Press Start"):
        setup.wait()
    assert_the_call_repeats_start(setup, your_data=cohort)
    assert "AGE" in setup.model.subgroups_[0].rule.features
    assert setup.selected == setup.model.subgroups_
    assert "AGE" in setup._repr_mimebundle_()["text/html"]


@pytest.mark.parametrize(
    ("ticks", "options"),
    [
        ({}, {}),
        ({"AGE": False}, {"exclude": ["AGE"]}),
        ({"AGE": False, "STAGE": False}, {"features": ["WEIGHT"]}),
        ({"DFS_MONTHS": True}, {"features": ["AGE", "STAGE", "WEIGHT", "DFS_MONTHS"]}),
    ],
)
def test_ticks_become_the_shortest_options(open_panel, cohort, ticks, options):
    setup = open_panel(cohort)
    for name, on in ticks.items():
        setup._do("tick_features", names=[name], on=on)
    assert_the_call_repeats_start(setup, your_data=cohort)
    assert setup.model.data_.options == {"time": "OS_MONTHS", "event": "OS_STATUS", **options}


def test_options_given_with_the_data_are_the_first_ticks(open_panel, cohort):
    setup = open_panel(cohort, exclude="AGE", event_value="0:LIVING")
    assert_the_call_repeats_start(setup, your_data=cohort)
    assert setup.model.data_.features == ["STAGE", "WEIGHT"]
    assert setup.model.data_.n_events == 50


def test_another_endpoint_keeps_the_ticks(open_panel, cohort):
    setup = open_panel(cohort)
    setup._do("tick_features", names=["WEIGHT"], on=False)
    setup._do("use_endpoint", place=1)
    assert form(setup)["outcome"]["endpoint"] == 1
    setup._do("start")
    assert setup.model.data_.options["time"] == "DFS_MONTHS"
    assert setup.model.data_.features == ["AGE", "STAGE"]


def test_a_guessed_event_value_is_flagged_and_spelt_out(open_panel, cohort):
    lung = cohort[["AGE"]].assign(time=cohort.OS_MONTHS, status=[2] * 150 + [1] * 50)
    setup = open_panel(lung)
    assert form(setup)["outcome"]["doubt"]
    assert "event_value=2" in form(setup)["call"]
    setup._do("tick_event", label="2", on=False)
    assert "Tick the value" in form(setup)["problem"]
    setup._do("start")
    assert "Tick the value" in shown(setup)["error"]
    setup._do("tick_event", label="1", on=True)
    assert_the_call_repeats_start(setup, your_data=lung)
    assert setup.model.data_.n_events == 50


def test_ambiguous_dates_are_settled_in_the_panel(open_panel, cohort):
    ends = [f"{1 + row % 12:02}/{1 + row % 11:02}/2021" for row in range(200)]
    dated = cohort[["AGE", "OS_STATUS"]].assign(diagnosis_date="01/02/2020", last_contact_date=ends)
    setup = open_panel(dated)
    assert form(setup)["problem"].endswith("'01/02/2020' could be either.")
    day_first = form(setup)["remedies"][0]
    setup._do(day_first["intent"], **day_first["details"])
    assert_the_call_repeats_start(setup, your_data=dated)
    assert study_of(setup.model).table.outcome.time[0] == 335


def test_a_fallback_fills_empty_times(open_panel, cohort):
    assert not form(open_panel(cohort))["outcome"]["gaps"]
    split = cohort.assign(OS_MONTHS=cohort.OS_MONTHS[:150], seen=cohort.OS_MONTHS)
    setup = open_panel(split)
    assert form(setup)["outcome"]["gaps"]
    assert "Left out: 50 (missing time)" in form(setup)["preview"]["summary"]
    setup._do("set_columns", role="time", names=["OS_MONTHS", "seen"])
    assert_the_call_repeats_start(setup, your_data=split)
    assert setup.model.data_.n_rows == 200


def test_a_proposal_from_values_alone_says_so_and_what_is_missing_is_asked(open_panel, cohort):
    bare = pd.DataFrame({"a": cohort.AGE, "b": cohort.OS_MONTHS, "c": cohort.index < 150})
    setup = open_panel(bare)
    assert form(setup)["outcome"]["doubt"]
    setup._do("set_event", name="")
    setup._do("set_columns", role="time", names=[])
    assert "how long" in form(setup)["problem"]
    setup._do("set_columns", role="time", names=["b", ""])
    assert "whether the event happened" in form(setup)["problem"]
    setup._do("set_event", name="c")
    setup._do("tick_features", on=False)
    assert form(setup)["problem"] == "Tick at least one feature."
    setup._do("tick_features", on=None)
    assert_the_call_repeats_start(setup, your_data=bare)


def test_without_data_it_offers_examples_and_files(open_panel, cohort, tmp_path):
    setup = open_panel()
    assert [each["name"] for each in shown(setup)["picker"]["examples"]] == datasets.names()
    setup._do("open_example", name="veterans")
    assert_the_call_repeats_start(setup)

    path = tmp_path / "cohort.csv"
    setup._do("open_file", path=str(path))
    assert "There is no file" in shown(setup)["error"]
    assert shown(setup)["form"]["title"] == "veterans"
    cohort.to_csv(path, index=False)
    setup._do("open_file", path=str(path))
    assert_the_call_repeats_start(setup)
    assert setup.model.data_.n_rows == 200

    cohort.tail(120).to_csv(path, index=False)
    setup._do("open_file", path=str(path))
    setup._do("start")
    assert setup.model.data_.n_rows == 120


def test_a_workbook_offers_its_sheets(open_panel, cohort, tmp_path):
    with pd.ExcelWriter(tmp_path / "book.xlsx") as book:
        cohort.to_excel(book, sheet_name="All", index=False)
        cohort.tail(120).to_excel(book, sheet_name="Some", index=False)
    setup = open_panel(tmp_path / "book.xlsx")
    assert form(setup)["sheets"] == ["All", "Some"]
    setup._do("open_sheet", sheet="Some")
    assert_the_call_repeats_start(setup)
    assert setup.model.data_.n_rows == 120


def test_a_wide_table_is_listed_in_part_and_ticked_by_filter(open_panel):
    setup = open_panel(datasets.make_survival_data(60, 1000, random_state=0).frame)
    assert (len(features(setup)), form(setup)["features"]["unlisted"]) == (200, 800)
    setup._do("tick_features", on=False)
    setup._do("filter_features", text="X99")
    setup._do("tick_features", on=True)
    setup._do("start")
    assert setup.model.data_.features == ["x99", *(f"x99{digit}" for digit in range(10))]


def test_a_misspelt_parameter_is_refused_at_once(cohort):
    with pytest.raises(SysurvError, match="time="):
        explore(cohort, tme="OS_MONTHS")
    with pytest.raises(SysurvError, match="holdout"):
        explore(cohort, holdout=7)


def test_changing_the_set_up_loses_no_subgroup(open_panel, cohort):
    setup = open_panel(cohort, n_trees=10)
    setup._do("start")
    first = setup.model
    first.add("AGE >= 66")
    setup._do("edit")
    setup._do("start")
    assert setup.model is first

    setup._do("tick_features", names=["AGE"], on=False)
    setup._do("start")
    assert setup.wait().subgroups_ == []
    assert press(setup._explorer, "Go back") is first
    assert len(first.subgroups_) == 1


def test_closing_frees_widgets_and_data(cohort):
    before = set(ipywidgets.widgets.widget._instances)
    setup = explore(cohort, n_subgroups=0)
    setup._do("start")
    setup._do("use_endpoint", place=1)
    setup._do("start")
    frames = [
        weakref.ref(setup._choices.frame),
        weakref.ref(study_of(setup.model).data.prepared.frame),
    ]
    setup.close()
    setup.close()
    gc.collect()
    assert [frame() for frame in frames] == [None, None]
    assert set(ipywidgets.widgets.widget._instances) <= before


def test_an_outcome_named_before_the_table_is_a_first_choice_only(open_panel, cohort, tmp_path):
    cohort.to_csv(tmp_path / "cohort.csv", index=False)
    setup = open_panel(time="DFS_MONTHS", event="DFS_STATUS")
    setup._do("open_file", path=str(tmp_path / "cohort.csv"))
    assert setup._choices.options()["time"] == "DFS_MONTHS"
    setup._do("use_endpoint", place=0)
    setup._do("start")
    assert setup.model.data_.options["time"] == "OS_MONTHS"
