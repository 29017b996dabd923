"""Dates as features: they are read, searched, printed, parsed and saved as dates."""

import numpy as np
import pandas as pd
import pytest

from sysurv_widget import Rule, Sysurv, SysurvError
from sysurv_widget.core.table import Feature
from sysurv_widget.estimator import study_of
from sysurv_widget.rules.conditions import as_day
from sysurv_widget.rules.readable import rule_text
from sysurv_widget.rules.similarity import jaccard
from sysurv_widget.rules.thresholds import interval_between

pytestmark = pytest.mark.filterwarnings("ignore::sysurv_widget.DataWarning")

BATCH = Rule.parse("2021-03-01 <= installed <= 2021-06-30")
READING = {"start": "installed", "end": "until", "event": "failed"}
FEATURES = ["installed", "load"]
DAYS = ["2021-02-28 23:00", "2021-03-01 00:00", "2021-03-01 18:30", "2021-03-02 00:00", None]


def fleet(ratio, n=3000, seed=0):
    """Units are installed over two years, and all are followed up to the same day."""
    rng = np.random.default_rng(seed)
    day = rng.integers(0, 730, n)
    installed = pd.Timestamp("2020-01-01") + pd.to_timedelta(day, "D")
    frame = pd.DataFrame({"installed": installed, "load": rng.random(n).round(2)})
    life = np.ceil(rng.weibull(1.5, n) * 900 / np.where(BATCH.covers(frame), ratio, 1))
    until = installed + pd.to_timedelta(np.minimum(life, 760 - day), "D")
    return frame.assign(until=until, failed=life <= 760 - day)


def fit(frame, n_subgroups=1, features=FEATURES, **params):
    model = Sysurv(n_subgroups, n_trees=30, random_state=0, **params)
    return model.fit(frame, **READING, features=features)


@pytest.fixture(scope="module")
def found():
    return fit(frame := fleet(4)), frame


@pytest.mark.parametrize("spell", [pd.to_datetime, list, lambda d: pd.to_datetime(d, utc=True)])
@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ("on >= 2021-03-01", [1, 2, 3]),
        ("on > 2021-03-01", [3]),
        ("on <= 2021-03-01 or missing", [0, 1, 2, 4]),
        ("2021-03-01 <= on < 2021-03-02", [1, 2]),
        ("on == 2021-03-01", [1, 2]),
        ("on is missing", [4]),
    ],
)
def test_a_date_stands_for_its_whole_day(text, rows, spell):
    rule = Rule.parse(text)
    assert np.flatnonzero(rule.covers(pd.DataFrame({"on": spell(DAYS)}))).tolist() == rows
    assert str(rule) == text


def test_a_column_may_be_named_like_a_date():
    for text in ("2021-03-01 >= 5", '"2021-03-01" >= 5', "5 <= 2021-03-01"):
        assert str(Rule.parse(text)) == '"2021-03-01" >= 5'


@pytest.mark.parametrize(
    ("text", "says"),
    [
        ("installed >= 2021", "holds dates"),
        ("load >= 2021-03-01", "does not hold dates"),
        ("installed >= 2021-02-30", "a date such as"),
        ("2021-03-01 <= installed <= 2022", "both a date and a number"),
    ],
)
def test_dates_and_numbers_are_never_confused(found, text, says):
    model, frame = found
    for use in (model.add, lambda text: Rule.parse(text).covers(frame)):
        with pytest.raises(SysurvError, match=says):
            use(text)


@pytest.mark.parametrize(
    ("gaps", "text"),
    [
        ("2020-11-20 2021-02-10 2021-09-09 2021-06-10", "2021-01-01 <= on <= 2021-06-30"),
        ("2021-03-01 2021-03-05 2021-03-31 2021-03-20", "2021-03-05 <= on <= 2021-03-20"),
    ],
)
def test_a_window_ends_with_a_month_or_year_where_that_keeps_its_members(gaps, text):
    days = [as_day(each) for each in gaps.split()]
    assert str(interval_between(Feature("on", dates=True), days[:2], days[2:])) == text


def test_a_bad_batch_is_a_window_in_time(found):
    model, frame = found
    (group,) = model.subgroups_
    assert jaccard(group.members, BATCH.covers(frame)) > 0.9
    assert str(group.rule).startswith("2021-0")
    assert " ≤ installed ≤ 2021-0" in rule_text(model.data_, group.rule)
    assert not group.cautions
    for state in group.history:
        assert all(each.dates for each in state.rule if each.feature == "installed")


def test_it_is_saved_and_applied_as_dates(found, tmp_path):
    model, frame = found
    (group,), path = model.subgroups_, model.save(tmp_path / "model.json")
    np.testing.assert_array_equal(Sysurv.load(path, frame).subgroups_[0].members, group.members)
    as_text = frame.assign(installed=frame.installed.dt.strftime("%d/%m/%Y"))
    np.testing.assert_array_equal(np.ravel(Sysurv.load(path).transform(as_text)), group.members)


def test_dates_are_features_only_on_request_and_a_later_one_is_doubted():
    frame = fleet(1, 400)
    frame["serviced"] = frame.installed + pd.to_timedelta(np.arange(400) % 90 - 80, "D")
    assert fit(frame, 0, features=None).data_.set_aside == {"serviced": "dates"}
    doubts = fit(frame, 0, features=["installed", "serviced"]).data_.doubts
    assert list(doubts) == ["serviced"]
    assert "after time 0 for 36 subjects" in doubts["serviced"]
    with pytest.raises(SysurvError, match="outcome cannot be a feature"):
        fit(frame, 0, features=["until"])


def test_shorter_follow_up_alone_makes_no_finding():
    """Hardly any of the newest units have failed, but only because they are new."""
    for seed in range(3):
        frame = fleet(1, 1500, seed)
        assert frame.failed[frame.installed > "2021-09"].mean() < frame.failed.mean() / 4
        model = fit(frame, features=["installed"])
        assert (model.evidence(99, 2)["p"] > 0.05).all()


def test_the_newest_units_curves_do_not_stay_level_for_want_of_follow_up():
    frame = fleet(1, 1500)
    last = study_of(fit(frame, 0, features=["installed"])).curves().survival[:, -1]
    newest = (frame.installed > "2021-09").to_numpy()
    assert last[newest].mean() == pytest.approx(last[~newest].mean(), abs=0.1)
