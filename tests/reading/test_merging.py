"""Several rows per subject, with subject= and where=."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal

from sysurv_widget import DataWarning, Sysurv
from sysurv_widget.core.errors import DataError
from sysurv_widget.reading.outside_cohort import read_cohort
from sysurv_widget.reading.prepare import prepare
from sysurv_widget.reading.proposal import offers
from sysurv_widget.reading.rows.subjects import subject_values
from tests.reading.cohort import OUTCOME, assert_same_table, make_cohort, notes_of, quick_fit, read


def as_forms(cohort):
    """A baseline row and then a follow-up row for each subject."""
    rows = cohort.assign(record_id=range(len(cohort)))
    baseline = rows.drop(columns=["time", "event"]).assign(form="baseline")
    follow_up = rows[["record_id", "time", "event"]].assign(form="follow-up")
    return pd.concat([baseline, follow_up]).sort_values(
        "record_id", kind="stable", ignore_index=True
    )


@pytest.fixture
def endpoints(cohort):
    rows = cohort.assign(USUBJID=[f"S-{i}" for i in cohort.index])
    pfs = rows.assign(
        PARAM="Progression-free", PARAMCD="PFS", PARAMN=1, time=rows.time // 2, event=1
    )
    return pd.concat([pfs, rows.assign(PARAM="Overall", PARAMCD="OS", PARAMN=2)])


@pytest.mark.parametrize(
    "form", [lambda d: d, lambda d: d.convert_dtypes(), lambda d: d.astype(str)]
)
def test_values_on_one_row_are_kept_and_a_conflict_is_set_aside(cohort, form):
    forms = form(as_forms(cohort))
    before = forms.copy()
    prepared = read(forms, subject="record_id")
    assert_same_table(prepared.table, read(cohort).table)
    assert prepared.info.set_aside == {"form": "it differs between the rows of 120 subjects"}
    assert (prepared.n_given_rows, list(prepared.frame.index)) == (240, list(range(0, 240, 2)))
    pd.testing.assert_frame_equal(forms, before)


def test_blank_ids_are_never_merged(cohort):
    rows = cohort.assign(
        id=[f"P{i}" if i < 40 else [None, " ", "unknown"][i % 3] for i in range(120)]
    )
    rows = pd.concat([rows, rows.head(10).assign(id=rows.id[:10] + " ", grade="Unknown")])
    for frame in (rows, rows.set_index("id")):
        assert_same_table(read(frame, subject="id").table, read(cohort).table)


def test_a_conflicting_feature_can_be_asked_for(cohort):
    rows = cohort.assign(id=cohort.index)
    rows = pd.concat([rows, rows.head(1).assign(age=5)])
    assert "age" in read(rows, subject="id").info.set_aside
    prepared = read(rows, subject="id", features=["age"])
    assert_array_equal(prepared.table.values[:, 0], [np.nan, *cohort.age[1:]])
    assert "1 subject, for whom it counts as missing" in notes_of(prepared)
    with pytest.raises(DataError, match="'age' differs between the rows of 1 subject: '0' has"):
        read(rows, subject="id", adjust_for="age")


def test_a_conflicting_outcome_names_what_tells_the_rows_apart(cohort, endpoints):
    assert [each.options for each in offers(endpoints)] == [{"subject": "USUBJID"}]
    with pytest.raises(DataError, match=r"'PARAMCD' tells the rows apart: 'OS' \(120\), 'PFS'"):
        read(endpoints, subject="USUBJID")
    chosen, *_ = offers(endpoints, **OUTCOME, subject="USUBJID")
    assert (chosen.label, chosen.options) == ("OS (120 rows)", {"where": {"PARAMCD": "OS"}})
    assert_same_table(read(endpoints, **chosen.options).table, read(cohort).table)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"where": "OS"}, "must map a column"),
        ({"where": {"PARAMCD": "DFS"}}, "No rows match 'DFS'"),
        ({"where": {"PARAMCD": None}}, "empty or missing"),
        ({"subject": "USUBJD"}, "nearest names"),
    ],
)
def test_refusals(endpoints, options, message):
    with pytest.raises(DataError, match=message):
        read(endpoints, **options)


def test_rows_are_not_joined_beside_y(cohort):
    with pytest.raises(DataError, match="subject= cannot be combined with y"):
        prepare(cohort[["age"]], cohort[["time", "event"]], subject="age")


def test_new_data_is_joined_too_if_it_has_the_id(cohort):
    info, new = read(as_forms(cohort), subject="record_id").info, make_cohort(seed=1)
    for layout in (as_forms(new), new):
        frame, outcome = read_cohort(layout, None, info, **info.options)
        assert_array_equal([frame.age, outcome.time], [new.age, new.time])
    assert_array_equal(subject_values(as_forms(new), info, ["age"]).age, new.age.repeat(2))
    with pytest.warns(DataWarning, match="'age' differs between the rows of 120"):
        assert subject_values(as_forms(new).fillna({"age": 1}), info, ["age"]).age.isna().all()


def test_members_and_load(cohort, tmp_path):
    forms = as_forms(cohort)
    model = quick_fit(forms, n_subgroups=0, subject="record_id")
    group = model.add("age >= 50")
    assert_array_equal(model.members(group).time, cohort.time[cohort.age >= 50])
    model.save(tmp_path / "model.json")
    loaded = Sysurv.load(tmp_path / "model.json", data=forms)
    assert_array_equal(loaded.subgroups_[0].members, cohort.age >= 50)


def test_transform_evaluate_and_code(cohort):
    forms, new = as_forms(cohort), make_cohort(seed=1)
    model = quick_fit(forms, n_subgroups=0, subject="record_id")
    plain = quick_fit(cohort, n_subgroups=0)
    for each in (model, plain):
        each.add("age >= 50")
    assert_array_equal(model.transform(forms)[:, 0], (cohort.age >= 50).repeat(2))
    pd.testing.assert_frame_equal(model.evaluate(as_forms(new)), plain.evaluate(new))
    assert "with 240 rows" in model.to_code()


def test_a_row_counter_is_not_offered_in_place_of_the_endpoint(endpoints):
    order = np.random.default_rng(0).integers(1, 3, 120)
    frame = endpoints.drop(columns=["PARAM", "PARAMN"]).assign(ASEQ=[*order, *(3 - order)])
    total = frame.head(5).assign(PARAMCD="TOTAL", ASEQ=np.nan)
    with pytest.raises(DataError, match=r"where=\{'PARAMCD'"):
        read(pd.concat([frame, total]), subject="USUBJID")
