"""The files hold eight models of one synthetic table, and that table. Never write them anew."""

import json
from pathlib import Path

import pytest

from sysurv_widget import Sysurv
from tests.promises.saved_parts import leaves, never_filled

FILES = Path(__file__).parent / "files"
SAVED = sorted(FILES.glob("version_3_*.json"))


def content(path):
    return json.loads(path.read_text())["model"]


def test_answers_cautions_and_tests_come_back_without_the_data():
    model = Sysurv.load(FILES / "version_3_survey.json")
    assert (model.data_.n_clusters, model.n_reveals_) == (200, 1)
    assert model.data_.effective_size < model.data_.n_rows
    assert "graft" in model.subgroups_[-1].cautions
    assert "model.answer('x2', known=True)" in model.to_code()
    assert model.evidence()["basis"].tolist()[:2] == ["corrected", "corrected"]


@pytest.mark.parametrize("path", SAVED, ids=lambda path: path.stem)
def test_loading_and_saving_it_loses_no_key_or_value(path, tmp_path):
    before, after = leaves(content(path)), leaves(content(Sysurv.load(path).save(tmp_path / "a")))
    assert [at for at, value in before.items() if at not in after or after[at] != value] == []


def test_every_new_key_is_filled_somewhere():
    """Some objects are saved in one form in several places, so one place will do for each key."""
    models = [content(path) for path in SAVED]
    older = {
        key for path in FILES.glob("version_2_*.json") for at in leaves(content(path)) for key in at
    }
    filled = {key for model in models for at, value in leaves(model).items() if value for key in at}
    assert {part[-1] for part in never_filled(models)} - older - filled == set()
