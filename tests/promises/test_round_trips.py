"""Every saved fixture survives being opened, saved and opened again, and its code repeats it.

``version_1_labels`` was fitted on a Stata file whose labels have an order that version 1 ignored,
and ``version_2_labels_migrated`` is that model as a085865 saved it again. ``version_1_blank``
left out the living, whose cause of death is blank. ``version_1_codes`` read codes such as 4A+ as
missing numbers. All the data is synthetic.
"""

from pathlib import Path

import pandas as pd
import pytest
from numpy.testing import assert_array_equal

from sysurv_widget import Sysurv, SysurvError, datasets, read_table
from sysurv_widget.learner import paper_objective

FILES = Path(__file__).parent / "files"
DATA = {
    "version_1": "version_1.csv",
    "version_1_blank": "version_1_blank.csv",
    "version_1_codes": "version_1_codes.csv",
    "version_1_labels": "version_1_labels.dta",
    "version_2_competing": "version_2.csv",
    "version_2_labels": "version_1_labels.dta",
    "version_2_labels_migrated": "version_1_labels.dta",
    "version_2_migrated": "version_1.csv",
    "version_2_trial": "version_2.csv",
    "version_3_answered": "version_3.csv",
    "version_3_counts": "version_3.csv",
    "version_3_objective": "version_3.csv",
    "version_3_paper": "version_3.csv",
    "version_3_steered": "version_3.csv",
    "version_3_survey": "version_3.csv",
    "version_3_trial": "version_3.csv",
    "version_3_visits": "version_3_visits.csv",
    "version_4_migrated": "version_3.csv",
    "version_4_migrated_trial": "version_3.csv",
    "version_4_paper": "version_4.csv",
    "version_4_steered": "version_4.csv",
    "version_4_trial": "version_4.csv",
}
pytestmark = pytest.mark.filterwarnings("ignore::sysurv_widget.DataWarning")


def data_of(name):
    path = FILES / DATA[name]
    return pd.read_csv(path) if path.suffix == ".csv" else read_table(path)


def load(path, name, data=None):
    return Sysurv.load(path, data, objective=paper_objective if "objective" in name else None)


def sizes(model):
    return model.data_.n_rows, model.data_.n_events


def test_no_fixture_is_left_out():
    assert sorted(DATA) == sorted(path.stem for path in FILES.glob("version_*.json"))


@pytest.mark.parametrize("first_with_data", [True, False])
@pytest.mark.parametrize("name", DATA)
def test_it_opens_again_after_being_saved_again(name, first_with_data, tmp_path):
    data, original = data_of(name), FILES / f"{name}.json"
    once = load(original, name, data if first_with_data else None).save(tmp_path / "once.json")
    twice = load(once, name, data).save(tmp_path / "twice.json")
    before, after = load(original, name, data), load(twice, name, data)
    assert sizes(after) == sizes(Sysurv.load(original))
    assert [group.rule for group in after.subgroups_] == [g.rule for g in before.subgroups_]
    assert_array_equal(after.transform(data), before.transform(data))
    pd.testing.assert_frame_equal(after.summary(), before.summary())


@pytest.mark.parametrize("name", DATA)
def test_its_code_repeats_the_saved_reading_or_says_that_it_cannot(name):
    data = data_of(name)
    saved = load(FILES / f"{name}.json", name, data)
    try:
        code = saved.to_code()
    except SysurvError as error:
        assert "cannot" in str(error)  # noqa: PT017
        return
    scope = {"df": data, "objective": paper_objective}
    exec(code, scope)
    again = scope["model"]
    assert sizes(again) == sizes(saved)
    assert again.data_.features == saved.data_.features
    assert_array_equal(again.subgroups_[0].members, saved.subgroups_[0].members)


def test_a_typed_rule_on_the_length_of_stay_works_as_in_release_1():
    frame = datasets.load("whas500")
    model = Sysurv(0).fit(frame, time="time", event="event")
    group = model.add("los >= 7")
    assert group.size == (frame["los"] >= 7).sum()
    assert_array_equal(model.transform(frame)[:, 0], frame["los"] >= 7)
