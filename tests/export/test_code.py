import warnings
from dataclasses import replace
from pathlib import Path

import pandas as pd
import pytest
from numpy.testing import assert_array_equal
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sksurv.linear_model import CoxPHSurvivalAnalysis
from sksurv.util import Surv

from sysurv_widget import DataWarning, Sysurv, datasets
from sysurv_widget.alternatives import other_sizes
from sysurv_widget.core.progress import drain
from sysurv_widget.estimator import study_of
from sysurv_widget.steering import repruned
from tests.cautions.cohorts import cohort as grafted_cohort
from tests.export.designs import DESIGNS, ROWS, designed
from tests.inference.models import OUTCOME, cohorts, quick_fit


def assert_reproduces(model, code=None, **variables):
    exec(code or model.to_code(), variables)
    again = variables["model"]
    assert len(again.subgroups_) == len(model.subgroups_) > 0
    for ours, theirs in zip(model.subgroups_, again.subgroups_, strict=True):
        assert (ours.name, str(ours.rule)) == (theirs.name, str(theirs.rule))
        assert_array_equal(ours.members, theirs.members)
    return again


def test_a_whole_exploration(frame):
    model = quick_fit(frame, holdout=0.2)
    typed = model.add("x0 <= 0.7 and site in {north, west, east}", name='it\'s\n"mine"', parent=1)
    banned = model.subgroups_[0].rule.features[0]
    steps = [
        model.discover([], within=typed, direction="better"),
        model.discover([], exclude=[banned], max_conditions=1),
        model.discover([typed], start=typed, diversity="paper", direction="better", gamma=0.3),
    ]
    assert all(steps)
    model.remove(1)
    model.rename(2, "Subgroup 3")
    again = assert_reproduces(model, df=frame)
    for field in ("score", "edited", "direction", "request"):
        ours, theirs = ([getattr(g, field) for g in m.subgroups_] for m in (model, again))
        assert ours == theirs
    assert again.subgroups_[2].parent == again.subgroups_[1].number

    model.remove(typed)
    assert_reproduces(model, df=frame)


def test_a_subgroup_pruned_after_another_was_steered_away_from_it(frame):
    model = quick_fit(frame)
    pruned = repruned(study_of(model), model.subgroups_[0], 0.1)
    assert len(pruned.rule) < len(model.subgroups_[0].rule)
    model.subgroups_[0] = pruned
    assert_reproduces(model, df=frame)


def test_a_subgroup_pruned_into_a_copy_of_another(frame):
    model = quick_fit(frame, 1)
    pruned = repruned(study_of(model), model.subgroups_[0], 0.1)
    model.subgroups_ = [model.add(pruned.rule), pruned]
    assert_reproduces(model, df=frame)


def test_no_seed_and_parameters_changed_since_the_fit(frame):
    model = quick_fit(frame, 1, random_state=None, holdout=0.3)
    model.set_params(n_trees=3, holdout=None, epochs=7, random_state=1)
    again = assert_reproduces(model, model.to_code("patients"), patients=frame)
    assert again.subgroups_[0].score == model.subgroups_[0].score


def test_the_paper_s_settings_with_arrays(frame):
    x, y = frame.filter(like="x").to_numpy(), Surv.from_arrays(frame["event"], frame["time"])
    model = Sysurv.paper(n_subgroups=2, gamma=0.2, epochs=60, n_trees=20).fit(x, y)
    assert "Sysurv.paper(" in model.to_code()
    assert_reproduces(model, df=x, y=y)


def test_reading_options_and_odd_names(frame):
    frame = frame.rename(columns=lambda name: name.replace("x", "a 'b'\n\\"))
    frame["event"] = frame["event"].map({True: "gone", False: "here"})
    model = Sysurv(1, epochs=60, n_trees=20, random_state=0)
    assert_reproduces(model.fit(frame, **OUTCOME, event_value="gone", exclude="site"), df=frame)


@pytest.mark.filterwarnings("ignore::sysurv_widget.DataWarning")
@pytest.mark.parametrize("design", DESIGNS | ROWS)
def test_every_design_with_later_rounds_and_known_features(design):
    model, frame = designed(design, 1)
    assert model.discover(beyond=["x1"]), model.stop_reason_
    again = assert_reproduces(model, df=frame)
    assert [g.request for g in again.subgroups_] == [g.request for g in model.subgroups_]
    assert again.data_ == model.data_


def test_merged_rows_and_dates_with_a_cutoff(frame):
    start = pd.Timestamp("2000-01-01")
    end = (start + pd.to_timedelta((100 * frame["time"]).round() + 1, "D")).where(frame["event"])
    frame = frame.filter(like="x").assign(case=frame.index, start=start, end=end, kind="OS")
    rows = pd.concat([frame, frame, frame.assign(kind="PFS")], ignore_index=True)
    reading = {"start": "start", "end": "end", "cutoff": pd.Timestamp("2010-01-01")}
    with warnings.catch_warnings(action="ignore", category=DataWarning):
        model = Sysurv(1, n_trees=20).fit(rows, subject="case", where={"kind": "OS"}, **reading)
        assert assert_reproduces(model, df=rows).data_ == model.data_
    told = ("same case were merged", "kind was “OS”", "censored on 2010-01-01")
    assert all(fact in model.methods() for fact in told)


def test_a_rule_from_an_earlier_search_is_added_and_says_why(frame):
    model = quick_fit(frame)
    first = model.subgroups_[0]
    model.subgroups_[0] = replace(first, request=replace(first.request, search_version=1))
    assert f"any rule.\ngroup_1 = model.add({str(first.rule)!r}, planned=False)" in model.to_code()
    assert "Subgroup 1 was found by an earlier version" in model.methods()
    assert_reproduces(model, df=frame)


def test_the_readers_of_the_package_are_imported(frame, tmp_path):
    frame.to_csv(tmp_path / "cohort.csv", index=False)
    model = quick_fit(tmp_path / "cohort.csv", 1)
    assert_reproduces(model, model.to_code(f"read_table({str(tmp_path / 'cohort.csv')!r})"))
    assert "import Sysurv, datasets\n" in model.to_code("datasets.load('gbsg2')")


def test_a_model_loaded_without_data(explored, frame, tmp_path):
    code = Sysurv.load(explored.save(tmp_path / "model.json")).to_code()
    assert_reproduces(explored, code, df=frame)


def test_a_population_model_is_written_out_or_asked_for(frame):
    pipeline = make_pipeline(StandardScaler(), CoxPHSurvivalAnalysis(alpha=0.1))
    assert_reproduces(quick_fit(frame, 1, population_model=pipeline), df=frame)

    class Local(CoxPHSurvivalAnalysis):
        pass

    model = quick_fit(frame, 1, population_model=Local())
    assert "# First set population_model to your Local()" in model.to_code()
    with pytest.raises(NameError, match="population_model"):
        assert_reproduces(model, df=frame)
    assert_reproduces(model, df=frame, population_model=Local())


@pytest.mark.parametrize("late", ["nothing", "last", "first"])
def test_the_code_keeps_the_reveal_and_its_adjustment(frame, late):
    model = quick_fit(frame, holdout=0.3)
    failed = model.add("x0 <= 0.5")
    model.reveal()
    model.remove(failed)
    if late == "last":
        model.add("x1 > 0.55 and x2 > 0.55")
    if late == "first":
        model.subgroups_[0] = repruned(study_of(model), model.subgroups_[0], 0.1)
    verdicts = assert_reproduces(model, df=frame).reveal()["verdict"].tolist()
    assert verdicts == model.reveal()["verdict"].tolist()
    assert sum("after a reveal" in each for each in verdicts) == (late != "nothing")
    assert any("adjusted for 3" in each for each in verdicts)


def test_the_code_tells_of_its_table_and_of_looks_but_reveals_no_sealed_holdout(frame, tmp_path):
    model = quick_fit(frame, 1, holdout=0.3)
    model.evaluate(cohorts()[1])
    model.add("x0 <= 0.5")
    for each in (model, Sysurv.load(model.save(tmp_path / "model.json"))):
        code = each.to_code("your_data")
        assert "with 500 rows and 8 columns" in code
        assert code.count("after a look") == 1
        assert "cannot test it.\ngroup_2 =" in code
        assert assert_reproduces(model, code, your_data=frame).n_reveals_ == 0


def test_deleted_rounds_are_repeated_only_if_they_count_against_the_verdicts(frame):
    model = quick_fit(frame, 1)
    model.remove(model.discover([], direction="better"))
    model.remove(model.discover([], beyond="x1"))
    again = assert_reproduces(model, df=frame)
    ours, theirs = (
        [(a.request, a.rule) for a in study_of(m).record.attempts] for m in (model, again)
    )
    assert theirs == [ours[0], ours[2]]


def test_alternatives_that_were_taken():
    frame = datasets.load("gbsg2")
    model = quick_fit(frame, 1)
    study, (first,) = study_of(model), model.subgroups_
    sizes = drain(other_sizes(study, first), verbose=False)
    taken = model.add(sizes[0].group.rule)
    model.add("age <= 50", parent=first)
    model.remove(first)
    again = assert_reproduces(model, df=frame)
    assert again.subgroups_[0].request == taken.request is not None
    assert len(study_of(again).record.attempts) == 3
    assert f"gamma = {sizes[0].gamma}" in model.methods()
    assert "group_3 = model.add('age <= 50', planned=False)" in model.to_code()


def test_answers_are_kept(frame):
    model = quick_fit(frame, 1)
    barred = model.subgroups_[0].rule.features[0]
    model.answer(barred, known=False)
    model.answer("x4", known=True)
    assert study_of(assert_reproduces(model, df=frame)).answers == {barred: False, "x4": True}


@pytest.mark.parametrize("story", ["no", "excluded, then no", "no, then yes"])
def test_each_round_is_repeated_under_the_answers_that_stood_at_it(story, tmp_path):
    frame = grafted_cohort(seed=1, ratio=1.6)
    model = quick_fit(frame, 1)
    if story == "excluded, then no":
        model.discover([], exclude="x")
    model.answer("x", known=False)
    model.discover()
    if story == "no, then yes":
        model.answer("x", known=True)
        model.discover([], direction="better")
    again = assert_reproduces(model, Sysurv.load(model.save(tmp_path / "a")).to_code(), df=frame)
    assert [each.score for each in again.subgroups_] == [each.score for each in model.subgroups_]
    assert study_of(again).answers == study_of(model).answers


def test_an_objective_of_one_s_own_is_asked_for(frame, tmp_path):
    def cohesion(membership, exceptionality):
        return (membership * exceptionality).sum(-1) / membership.sum(-1) ** 0.7

    model = quick_fit(frame, 1, objective=cohesion)
    assert "# First set objective to your function cohesion." in model.to_code()
    assert "objective function of our own" in model.methods()
    for each in (model, Sysurv.load(model.save(tmp_path / "model.json"))):
        assert_reproduces(model, each.to_code(), df=frame, objective=cohesion)


@pytest.mark.filterwarnings("ignore::sysurv_widget.DataWarning")
@pytest.mark.parametrize("name", ["version_1_blank", "version_1_codes"])
def test_an_earlier_release_s_reading_is_repeated_or_the_code_stops(name, tmp_path):
    path = Path(__file__).parents[1] / "promises" / "files" / f"{name}.csv"
    frame = pd.read_csv(path)
    model = Sysurv.load(path.with_suffix(".json"), frame)
    without_data = Sysurv.load(model.save(tmp_path / "again.json"))
    assert_reproduces(model, without_data.to_code(repr(str(path))))
    with pytest.raises(ValueError, match="differs from the saved one"):
        assert_reproduces(model, df=frame.iloc[20:])
