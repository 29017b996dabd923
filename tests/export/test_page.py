"""What the standalone page holds, and what it must never hold."""

import base64
import json
import re

import numpy as np
import pytest

from sysurv_widget import DataWarning, Sysurv, SysurvError
from sysurv_widget.estimator import study_of
from tests.widget.explorers import OUTCOME, QUICK, cohort


def written(model, tmp_path, **options):
    with pytest.warns(DataWarning, match="holds each subject's outcome"):
        return model.export_page(tmp_path / "page.html", **options).read_text(encoding="utf-8")


def data_of(page):
    return json.loads(re.search('id="sv-page-data">(.*?)</script>', page)[1])


def numbers(packed):
    return np.frombuffer(base64.b64decode(packed["data"]), packed["dtype"])


def with_secrets():
    frame = cohort(300)
    frame.index = [f"SECRET-{row}" for row in range(300)]
    return frame.assign(
        patient_id=[f"HIDDEN-{row}" for row in range(300)], days_lived=frame["time"]
    )


@pytest.mark.filterwarnings("ignore::sysurv_widget.DataWarning")
def test_its_bytes_hold_no_id_no_column_set_aside_and_nothing_of_the_holdout(tmp_path):
    def page_of(frame):
        model = Sysurv(1, holdout=0.3, **QUICK).fit(frame, **OUTCOME)
        return written(model, tmp_path), study_of(model).data.sealed

    frame = with_secrets()
    page, sealed = page_of(frame)
    assert not re.search("SECRET|HIDDEN|patient_id|days_lived", page)
    shared = data_of(page)["shared"]
    searched = frame[~sealed].sort_values("time")
    assert (numbers(shared["subjects"]["time"]) == searched["time"]).all()
    columns = {column["name"]: numbers(column["values"]) for column in shared["columns"]}
    assert list(columns) == ["age", "bmi", "marker", "site", "stage"]
    assert (columns["marker"] == searched["marker"]).all()

    for name in ("time", "days_lived", "marker"):
        frame.loc[sealed, name] = 2 * frame.loc[sealed, name].to_numpy()[::-1]
    assert page_of(frame)[0] == page


@pytest.mark.filterwarnings("ignore::sysurv_widget.DataWarning")
def test_a_feature_recorded_too_late_is_left_out_and_a_rule_on_a_leak_is_refused(tmp_path):
    model = Sysurv(0, **QUICK).fit(with_secrets(), **OUTCOME)
    study_of(model).answers = {"bmi": False}
    assert "bmi" not in json.dumps(data_of(written(model, tmp_path))["shared"]["listing"])
    model.add("days_lived >= 2")
    with pytest.raises(SysurvError, match="uses 'days_lived', which was set aside"):
        model.export_page(tmp_path / "other.html")
    assert not (tmp_path / "other.html").exists()


def test_the_warning_comes_before_the_file_and_a_model_needs_its_data(tmp_path):
    model = Sysurv(0, **QUICK).fit(cohort(100), **OUTCOME)
    with pytest.raises(DataWarning):  # The tests turn warnings into errors.
        model.export_page(tmp_path / "page.html")
    assert not (tmp_path / "page.html").exists()
    with pytest.raises(SysurvError, match="without its data"):
        Sysurv.load(model.save(tmp_path / "model.json")).export_page(tmp_path / "page.html")
