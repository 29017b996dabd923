"""The files hold models of one synthetic table, and two of format 3 that were saved again."""

import json
from pathlib import Path

import pandas as pd
import pytest

from sysurv_widget import Sysurv
from tests.promises.saved_parts import leaves

FILES = Path(__file__).parent / "files"
SAVED = sorted(FILES.glob("version_4_*.json"))


def content(path):
    return leaves(json.loads(path.read_text())["model"])


def test_comparisons_and_verdicts_come_back_with_and_without_the_data():
    path = FILES / "version_4_steered.json"
    stored, resumed = Sysurv.load(path), Sysurv.load(path, pd.read_csv(FILES / "version_4.csv"))
    pd.testing.assert_frame_equal(stored.evidence(), resumed.evidence())
    assert stored.summary()["adjusted_p"].drop(5).notna().all()
    _, second, apart, edit, planned, _, crossing = stored.subgroups_
    assert edit.comparison == second.comparison != apart.comparison
    assert (planned.planned, edit.planned, crossing.crosses) == (True, False, True)


@pytest.mark.parametrize("path", SAVED, ids=lambda path: path.stem)
def test_loading_and_saving_it_loses_no_key_or_value(path, tmp_path):
    before, after = content(path), content(Sysurv.load(path).save(tmp_path / "a"))
    assert [at for at, value in before.items() if at not in after or after[at] != value] == []


def test_every_new_key_is_filled_somewhere():
    older = {key for path in FILES.glob("version_3_*.json") for at in content(path) for key in at}
    values = [(key, value) for path in SAVED for at, value in content(path).items() for key in at]
    new = {key for key, _ in values if isinstance(key, str)} - older
    assert new - {key for key, value in values if value} == set()
