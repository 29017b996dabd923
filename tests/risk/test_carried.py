"""Files, code, the report, the methods section and member exports carry the latest risk groups."""

import sqlite3
from contextlib import closing

import numpy as np
import pandas as pd
import pytest

from sysurv_widget import DataWarning, Sysurv, SysurvError
from tests.risk.cohorts import cohort, fitted, typed_model


@pytest.fixture
def validated():
    model = typed_model(holdout=0.3)
    groups = model.risk_groups(3, [1, 2], 730)
    model.reveal()
    results = [groups.evaluate(holdout=True), groups.evaluate(cv=2)]
    return model, groups, [*results, groups.evaluate(cohort(400, seed=1))]


@pytest.mark.parametrize("data", [None, cohort()], ids=["without data", "with data"])
def test_a_saved_model_keeps_them_through_two_round_trips(validated, data, tmp_path):
    (model, groups, _), new = validated, cohort(200, seed=2)
    loaded = model
    for _ in range(2):
        loaded = Sysurv.load(loaded.save(tmp_path / "model.json"), data)
    assert loaded.methods() == model.methods()
    again = loaded.risk_groups(3, [1, 2], 730)
    assert repr(again) == repr(groups)
    assert (again.to_sql(), loaded.score(new)) == (groups.to_sql(), model.score(new))
    np.testing.assert_array_equal(again.predict(new), groups.predict(new))
    np.testing.assert_array_equal(loaded.predict(new), model.predict(new))
    found, exact = (each.predict_survival(new, [730, 111, 1234]) for each in (again, groups))
    np.testing.assert_allclose(found[:, 0], exact[:, 0], atol=1e-6)
    np.testing.assert_allclose(found, exact, atol=0.02 if data is None else 0)
    assert again.evaluate(new).c_index == groups.evaluate(new).c_index
    assert "<h2>Risk groups" in loaded.report(tmp_path / "report.html").read_text("utf-8")


def test_without_data_a_plain_call_gives_the_saved_groups_and_others_are_refused(model, tmp_path):
    card = repr(model.risk_groups())
    loaded = Sysurv.load(model.save(tmp_path / "model.json"))
    assert repr(loaded.risk_groups()) == card
    with pytest.raises(SysurvError, match="without its data"):
        loaded.risk_groups(2)
    loaded.remove(1)
    with pytest.raises(SysurvError, match="without its data"):
        loaded.predict(cohort(5))


def test_copied_code_makes_and_validates_them_again(validated):
    model, groups, results = validated
    scope = {"df": cohort()}
    exec(model.to_code(), scope)
    assert repr(scope["risk_groups"]) == repr(groups)
    assert repr(scope["held_out"]) == repr(results[0])
    assert repr(scope["cross_validated"]) == repr(results[1])


def test_the_report_and_methods_give_each_validation(validated, tmp_path):
    model, _, results = validated
    page = model.report(tmp_path / "report.html").read_text("utf-8")
    assert page.count('alt="Observed against predicted') == 3
    assert "ELSE 2" in page
    assert "cut into 3 risk groups" in model.methods()
    for result in results:
        assert f"C-index was {result.c_index:.3f}" in model.methods()
    model.risk_groups(2)
    assert "The risk groups were not validated" in model.methods()


def test_members_are_exported_with_their_points_and_group(tmp_path):
    frame = cohort().assign(Points=1)
    model = typed_model(frame)
    groups = model.risk_groups()
    written = pd.read_csv(model.export_members(tmp_path / "members.csv"))
    assert (written["Points"] == 1).all()
    assert (written["Points (risk score)"] == model.transform(frame) @ groups.points.values).all()
    assert (written["Risk group"] == groups.predict(frame)).all()


def test_nothing_carries_groups_whose_subgroup_has_gone(model, tmp_path):
    model.risk_groups()
    model.remove(3)
    members = model.export_members(tmp_path / "members.csv").read_text("utf-8")
    for text in (model.methods(), model.to_code(), members):
        assert "risk group" not in text.lower().replace("_", " ")


def test_the_sql_gives_the_groups_and_warns_of_cells_that_were_cleaned(model):
    groups, frame = model.risk_groups(), cohort(300, seed=1)
    with closing(sqlite3.connect(":memory:")) as database:
        frame.to_sql("t", database)
        found = pd.read_sql(f"SELECT {groups.to_sql()} AS g FROM t", database)
    assert found.g.tolist() == groups.predict(frame).tolist()
    untidy = frame.assign(age=frame.age.astype(str) + " years", grade=frame.grade + " ")
    with pytest.warns(DataWarning, match="cleaned cells of 'age', 'grade',"):
        typed_model(untidy).risk_groups().to_sql()


def test_a_users_text_stays_text(tmp_path):
    model = fitted(cohort().replace({"grade": {"III": "<b>$x$</b>"}}))
    model.add('grade == "<b>$x$</b>"')
    pages = model.risk_groups()._repr_html_(), model.report(tmp_path / "r.html").read_text("utf-8")
    assert all("<b>$" not in page and "&lt;b&gt;$x$" in page for page in pages)
