"""The files hold a model of synthetic data, and that data. Never write them anew."""

import json
from pathlib import Path

import pandas as pd
import pytest
from numpy.testing import assert_array_equal

from sysurv_widget import Sysurv
from sysurv_widget.core.errors import ModelFileError
from sysurv_widget.estimator import study_of
from sysurv_widget.export.saved import envelope
from sysurv_widget.steering import repruned
from tests.promises.saved_parts import leaves, never_filled

SAVED, DATA = (Path(__file__).parent / "files" / f"version_1.{end}" for end in ("json", "csv"))


def test_it_still_loads():
    frame = pd.read_csv(DATA)
    stored, resumed = Sysurv.load(SAVED), Sysurv.load(SAVED, frame)
    assert [group.name for group in stored.subgroups_][:3] == ["Early", "Subgroup 2", "Typed"]
    assert_array_equal(stored.transform(frame)[:, 2], frame.eval("x0 <= 0.5 and site == 'west'"))
    pd.testing.assert_frame_equal(stored.summary(), resumed.summary())
    assert stored.summary()["permutation_p"].notna().tolist()[:3] == [True, True, False]
    assert stored.subgroups_[0].history[0].stage == "training"
    assert stored.subgroups_[1].request.away_from == (stored.subgroups_[0].rule,)
    assert (stored.n_reveals_, study_of(resumed).data.sealed.sum()) == (2, 60)
    assert [cohort.n_looks for cohort in study_of(stored).record.cohorts] == [1, 2]
    assert resumed.discover([], direction="better", diversity="paper").number == 7


def test_loading_and_saving_it_loses_no_key_or_value(tmp_path):
    again = Sysurv.load(SAVED).save(tmp_path / "again.json")
    before, after = (leaves(json.loads(path.read_text())["model"]) for path in (SAVED, again))
    assert [at for at, value in before.items() if at not in after or after[at] != value] == []


def test_it_fills_every_part():
    assert never_filled([json.loads(SAVED.read_text())["model"]]) == []


@pytest.mark.parametrize("new_name", [None, "reason"])
def test_a_missing_or_unknown_field_is_never_passed_over(tmp_path, new_name):
    content, _ = envelope.read(Sysurv.load(SAVED).save(tmp_path / "model.json"))
    group = content["subgroups"][0]
    if new_name:
        group[new_name] = group["why"]
    else:
        del group["why"]
    with pytest.raises(ModelFileError, match=new_name or "why"):
        Sysurv.load(envelope.write(tmp_path / "model.json", content))


def test_its_subgroups_keep_their_scores_and_are_tested_on_todays_scale():
    model = Sysurv.load(SAVED, pd.read_csv(DATA))
    first = model.subgroups_[0]
    assert first.score == json.loads(SAVED.read_text())["model"]["subgroups"][0]["score"]
    test = model.permutation_test(2)
    assert test.scores[0] > 1.3 * first.score
    assert len(repruned(study_of(model), first, 0.1).rule) == 1
