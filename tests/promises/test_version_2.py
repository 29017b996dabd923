"""The files hold two models of one synthetic table, and that table. Never write them anew."""

import json
from pathlib import Path

import pandas as pd
import pytest

from sysurv_widget import Sysurv
from tests.promises.saved_parts import leaves, never_filled

FILES = Path(__file__).parent / "files"
SAVED = [FILES / f"version_2_{design}.json" for design in ("competing", "trial")]
MIGRATED = FILES / "version_2_migrated.json"  # The version 1 model, tested again and saved.


def content(path):
    return json.loads(path.read_text())["model"]


@pytest.mark.parametrize("path", SAVED, ids=lambda path: path.stem)
def test_it_still_loads_and_searches_on(path):
    stored, resumed = Sysurv.load(path), Sysurv.load(path, pd.read_csv(FILES / "version_2.csv"))
    # With the data, a Fine-Gray ratio is estimated anew, and version 2 got its censoring wrong.
    same = stored.summary().columns
    if "competing" in stored.data_.options:
        same = same[~same.str.startswith(("adjusted_hazard_ratio", "given_hazard_ratio"))]
    pd.testing.assert_frame_equal(stored.summary()[same], resumed.summary()[same])
    assert stored.summary()["corrected_hazard_ratio"].notna().iloc[0]
    assert (stored.data_.time_unit, stored.data_.labels["x0"]) == ("years", "First marker")
    assert stored.methods() == resumed.methods()
    assert resumed.discover([], within="x4 <= 0.8").number > len(stored.subgroups_)


@pytest.mark.parametrize("path", [*SAVED, MIGRATED], ids=lambda path: path.stem)
def test_loading_and_saving_it_loses_no_key_or_value(path, tmp_path):
    before, after = leaves(content(path)), leaves(content(Sysurv.load(path).save(tmp_path / "a")))
    assert [at for at, value in before.items() if at not in after or after[at] != value] == []


def test_every_key_is_filled_somewhere():
    """Effects are saved in one form in five places, so one place will do for each key."""
    models = [content(path) for path in (*SAVED, MIGRATED)]
    empty = never_filled(models)
    stored = {part[-1] for part in empty if "stored_effects" in part}
    assert [p for p in empty if p[-1] in stored or not {"effects", "searched"} & set(p)] == []
