import gc
import json
import os
import weakref

import pytest
from numpy.testing import assert_array_equal
from sksurv.linear_model import CoxPHSurvivalAnalysis

from sysurv_widget import DataWarning, Sysurv, SysurvError
from sysurv_widget.core.errors import ModelFileError
from sysurv_widget.estimator import model_of, study_of
from sysurv_widget.export.saved import envelope
from sysurv_widget.export.saved.model_file import without_data
from tests.inference.models import OUTCOME, cohorts, quick_fit


@pytest.fixture
def path(explored, tmp_path):
    return explored.save(tmp_path / "model.json")


@pytest.mark.parametrize("with_data", [False, True])
def test_everything_comes_back_and_saves_again_the_same(explored, frame, path, with_data):
    loaded = Sysurv.load(path, frame if with_data else None)
    assert loaded.summary().equals(explored.summary())
    assert loaded._repr_html_() == explored._repr_html_()
    assert (loaded.data_, loaded.n_reveals_) == (explored.data_, 1)
    assert loaded.get_params() == explored.get_params()
    for ours, theirs in zip(explored.subgroups_, loaded.subgroups_, strict=True):
        assert {**vars(ours), "members": 0} == {**vars(theirs), "members": 0}
        assert_array_equal(theirs.members, ours.members if with_data else [])
    cohort = cohorts()[1]
    assert_array_equal(loaded.transform(cohort), explored.transform(cohort))
    assert loaded.save(path.with_name("again.json")).read_bytes() == path.read_bytes()
    assert loaded.evaluate(cohort).equals(explored.evaluate(cohort))


def test_with_its_data_a_model_goes_on_as_it_would_have(frame, tmp_path):
    model = quick_fit(frame, 1, random_state=None, holdout=0.2)
    model.remove(model.add("x0 <= 0.5"))
    as_read_anew = frame.reset_index(drop=True).astype({"site": "string"}).assign(new=range(500))
    loaded = Sysurv.load(model.save(tmp_path / "model.json"), as_read_anew)
    ours, theirs = (each.discover([], direction="better") for each in (model, loaded))
    assert (theirs.number, theirs.rule, theirs.score) == (3, ours.rule, ours.score)


def test_without_its_data_a_model_says_what_it_needs(path, frame):
    loaded = Sysurv.load(path)
    needs_data = [loaded.discover, loaded.reveal, loaded.plot, loaded.permutation_test]
    needs_data += [loaded.stability, lambda: loaded.members(1), lambda: loaded.summary(horizon=1)]
    for call in needs_data:
        with pytest.raises(SysurvError, match="without its data"):
            call()
    with pytest.warns(DataWarning, match="repeats subjects"):
        loaded.evaluate(frame)


def test_a_copy_without_data_lets_the_subjects_go(frame):
    model = quick_fit(frame)
    model.stability(2)
    bare, summary = model_of(without_data(study_of(model))), model.summary()
    tables = [
        weakref.ref(each) for each in (study_of(model).table, study_of(model).data.prepared.frame)
    ]
    del model
    gc.collect()
    assert [each() is None for each in tables] == [True, True]
    assert bare.summary().equals(summary)


def test_the_file_is_strict_json_with_nothing_per_subject(path, frame):
    def longest(value):
        items = list(value.values()) if isinstance(value, dict) else value
        return max([len(items), *map(longest, items)]) if isinstance(items, list) else 0

    text = path.read_text()
    assert longest(json.loads(text, parse_constant=pytest.fail)) < len(frame) / 3
    assert frame.index[7] not in text


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda frame: frame.iloc[1:], "499 subjects, not 500"),
        (lambda frame: frame.iloc[::-1], "order of its rows"),
        (lambda frame: frame.assign(x3=frame["x3"] + 1e-9), "a value in"),
        (lambda frame: frame.assign(time=frame["time"] * 2), "times or events differ"),
        (lambda frame: frame.drop(columns="x3"), "x3"),
    ],
)
def test_other_data_is_refused(path, frame, change, message):
    with pytest.raises(ModelFileError, match=f"not the data.*{message}"):
        Sysurv.load(path, change(frame))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda text: text[: len(text) // 2], "damaged"),
        (lambda text: "", "damaged"),
        (lambda text: "[1, 2]", "not a saved model"),
        (lambda text: text.replace('"n_reveals":1', '"n_reveals":0'), "checksum"),
        (lambda text: text.replace('"version":4', '"version":"1"'), "damaged"),
        (lambda text: text.replace('"version":4', '"version":5'), "newer format 5.*Upgrade"),
    ],
)
def test_damaged_and_newer_files(path, change, message):
    path.write_text(change(path.read_text()))
    with pytest.raises(ModelFileError, match=message):
        Sysurv.load(path)


def test_absent_binary_and_incomplete_files(path):
    with pytest.raises(ModelFileError, match="Check the path"):
        Sysurv.load(path.with_name("absent.json"))
    content, _ = envelope.read(path)
    del content["subgroups"][0]["size"]
    with pytest.raises(ModelFileError, match="missing or malformed"):
        Sysurv.load(envelope.write(path, content))
    path.write_bytes(b"\x80\x04\x95\xff")
    with pytest.raises(ModelFileError, match="damaged"):
        Sysurv.load(path)


def test_reformatting_is_no_damage(explored, path):
    path.write_text(json.dumps(json.loads(path.read_text()), indent=2, sort_keys=True))
    assert Sysurv.load(path).summary().equals(explored.summary())


def test_a_failed_save_leaves_the_old_file_and_no_other(explored, path, monkeypatch):
    def full_disk(_):
        raise OSError(28, "No space left on device")

    before = path.read_bytes()
    explored.rename(1, "changed")
    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(SysurvError, match="No space left"):
        explored.save(path)
    assert (path.read_bytes(), list(path.parent.iterdir())) == (before, [path])
    for place, message in [(path.parent, "is a folder"), (path / "a" / "b", "no folder")]:
        with pytest.raises(SysurvError, match=message):
            explored.save(place)


def test_a_custom_population_model_is_never_swapped_for_the_forest(frame, tmp_path):
    model = quick_fit(frame, 1, population_model=CoxPHSurvivalAnalysis(alpha=0.1))
    path = model.save(tmp_path / "model.json")
    bare = Sysurv.load(path)
    assert bare.summary().equals(model.summary())
    assert bare.save(tmp_path / "again.json").read_bytes() == path.read_bytes()
    for call in (lambda: Sysurv.load(path, frame), lambda: bare.fit(frame, **OUTCOME)):
        with pytest.raises(SysurvError, match=r"was CoxPHSurvivalAnalysis\(alpha=0.1\)"):
            call()
    with pytest.warns(DataWarning, match="not be comparable"):
        Sysurv.load(path, frame, population_model=CoxPHSurvivalAnalysis())
    loaded = Sysurv.load(path, frame, population_model=CoxPHSurvivalAnalysis(alpha=0.1))
    assert_array_equal(study_of(loaded).curves().survival, study_of(model).curves().survival)


def mean_exceptionality(membership, exceptionality):
    return (membership * exceptionality).sum(-1) / membership.sum(-1) ** 0.8


def total_exceptionality(membership, exceptionality):
    return (membership * exceptionality).sum(-1) / membership.sum(-1) ** 0.6


def test_an_objective_of_ones_own_is_never_swapped_for_a_built_in_one(frame, tmp_path):
    model = quick_fit(frame, 1, objective=mean_exceptionality)
    path = model.save(tmp_path / "model.json")
    bare = Sysurv.load(path)
    assert bare.summary().equals(model.summary())
    assert bare.save(tmp_path / "again.json").read_bytes() == path.read_bytes()
    for call in (lambda: Sysurv.load(path, frame), lambda: bare.fit(frame, **OUTCOME)):
        with pytest.raises(SysurvError, match="your function mean_exceptionality"):
            call()
    with pytest.warns(DataWarning, match="not be comparable"):
        Sysurv.load(path, frame, objective=total_exceptionality)
    loaded = Sysurv.load(path, frame, objective=mean_exceptionality)
    assert_array_equal(*(each.permutation_test(2).null_scores for each in (loaded, model)))


def test_rounds_with_different_objectives_each_get_their_own_back(frame, tmp_path):
    model, functions = quick_fit(frame, 0), [mean_exceptionality, total_exceptionality]
    for function, excluded in zip(functions, ([], model.data_.features[:2]), strict=True):
        model.discover([], objective=function, exclude=excluded)
    path = model.save(tmp_path / "model.json")
    with pytest.raises(SysurvError, match=r"objective=\{'mean_exceptionality': \.\.\., 'total"):
        Sysurv.load(path, frame, objective=mean_exceptionality)
    loaded = Sysurv.load(path, frame, objective={each.__name__: each for each in functions})
    assert [group.request.settings.objective for group in loaded.subgroups_] == functions
