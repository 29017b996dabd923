"""Programs written against 31df87b, a085865 and 34ca05f keep working.

Never write their files anew.
"""

import json
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from sysurv_widget import Rule, Sysurv, datasets
from sysurv_widget.estimator import study_of
from tests.promises import surface
from tests.promises.test_round_trips import data_of, load

FILES = Path(__file__).parent / "files"
RELEASES = {n: json.loads((FILES / f"release_{n}.json").read_text()) for n in (1, 2, 3)}
# Which rules a seed gives may change between versions, and with it how the search is set.
NEW_DEFAULTS = {"epochs": "120", "learning_rate": "0.1", "diversity": "'adjust'"}
# Recorded with the rest, though that release's docs/api.md did not name it.
NEVER_PROMISED = {"outlasts"}
NEVER_PROMISED_OF = {"permutation_test": {"stops_early", "verdict", "position", "runs", "null_of"}}
pytestmark = pytest.mark.filterwarnings("ignore::sysurv_widget.DataWarning")


def lost(then, now):
    gone = {name: set(members) - set(now[name]) - NEVER_PROMISED for name, members in then.items()}
    gone = {name: members - NEVER_PROMISED_OF.get(name, set()) for name, members in gone.items()}
    return {name: members for name, members in gone.items() if members}


@pytest.mark.parametrize(
    ("release", "function"), [(n, name) for n in RELEASES for name in RELEASES[n]["signatures"]]
)
def test_every_call_still_binds(release, function):
    then = RELEASES[release]["signatures"][function]
    now = surface.signatures()[re.sub(r"\w+Mixin", "Sysurv", function)]
    if function == "Sysurv":
        then = [[name, kind, NEW_DEFAULTS.get(name, default)] for name, kind, default in then]
    assert [each for each in then if each not in now] == []
    positional = [each for each in then if each[1].startswith("POSITIONAL")]
    assert now[: len(positional)] == positional
    added = [each for each in now if each not in then]
    assert [
        name for name, kind, default in added if "_empty" in default and "VAR" not in kind
    ] == []


def test_every_member_and_column_is_still_there():
    now = surface.names()
    assert [lost(release["names"], now) for release in RELEASES.values()] == [{}, {}, {}]


def test_every_column_of_every_design_is_still_there():
    now = surface.design_names(pd.read_csv(FILES / "version_2.csv"))
    assert [lost(RELEASES[n]["design_names"], now) for n in (2, 3)] == [{}, {}]


@pytest.mark.parametrize("release", [2, 3])
def test_every_flag_still_takes_the_same_values(release):
    then, now = RELEASES[release]["flags"], surface.flags()
    assert {flag: now.get(flag) for flag in then} == then


def test_code_copied_from_release_1_still_runs():
    data = surface.planted()
    scope = {"df": data.frame}
    exec((FILES / "release_1_code.txt").read_text(), scope)
    first, second, typed, *_ = scope["model"].subgroups_
    assert min(data.f1(first.members), data.f1(second.members)) > 0.8
    assert (first.name, typed.edited, typed.parent) == ("Early", True, 1)
    assert scope["model"].n_reveals_ == 1


@pytest.mark.parametrize("design", ["competing", "trial"])
def test_code_copied_from_release_2_still_runs(design):
    frame = pd.read_csv(FILES / "version_2.csv")
    scope = {"df": frame}
    exec((FILES / f"release_2_code_{design}.txt").read_text(), scope)
    then, now = Sysurv.load(FILES / f"version_2_{design}.json", frame), scope["model"]
    assert (now.data_.n_rows, now.data_.n_events) == (then.data_.n_rows, then.data_.n_events)
    assert [g.edited for g in now.subgroups_] == [g.edited for g in then.subgroups_]
    old, new = then.subgroups_[0].members, now.subgroups_[0].members
    assert (old & new).sum() >= 0.7 * min(old.sum(), new.sum())


def test_code_copied_from_release_3_still_runs():
    frame = pd.read_csv(FILES / "version_3.csv")
    scope = {"df": frame}
    exec((FILES / "release_3_code.txt").read_text(), scope)
    then, now = Sysurv.load(FILES / "version_3_steered.json", frame), scope["model"]
    assert [(g.name, g.edited) for g in now.subgroups_] == [
        (g.name, g.edited) for g in then.subgroups_
    ]
    old, new = then.subgroups_[0].members, now.subgroups_[0].members
    assert (old & new).sum() >= 0.7 * min(old.sum(), new.sum())


@pytest.mark.parametrize(
    ("maker", "seed", "expected"), [each for n in RELEASES for each in RELEASES[n]["results"]]
)
def test_its_first_finding_is_still_found(maker, seed, expected):
    frame = datasets.load("gbsg2")
    then, now = (Rule.parse(each[0][0]) for each in (expected, surface.results(maker, seed)))
    shared = (then & now).covers(frame).sum()
    assert shared >= 0.7 * min(then.covers(frame).sum(), now.covers(frame).sum())
    assert "pnodes" in now.features


@pytest.mark.parametrize("name", RELEASES[3]["evidence"])
@pytest.mark.parametrize("saved_again", [False, True])
def test_an_older_file_keeps_its_figures_and_verdicts(name, saved_again, tmp_path):
    model = load(FILES / f"{name}.json", name)
    if saved_again:
        model = load(model.save(tmp_path / "again.json"), name, data_of(name))
        model = load(model.save(tmp_path / "again.json"), name)
    shown = zip(model.subgroups_, model.evidence().itertuples(), strict=True)
    for (group, row), then in zip(shown, RELEASES[3]["evidence"][name], strict=True):
        basis, verdict, *figures = then
        if basis == "own rule" and not name.startswith("version_3"):
            # They were saved with no p-value, and release 3 gave them one.
            verdict, figures[3] = "needs new subjects", None
        failed = (cohort.results.get(group.rule) for cohort in study_of(model).record.cohorts)
        if any(each and each.adjusted_p > 0.05 for each in failed):
            verdict = "not confirmed outside"
        assert (row.basis, row.verdict) == (basis, verdict)
        now = [row.estimate, row.lower, row.upper, row.p]
        assert_allclose(now, np.array(figures, dtype=float), rtol=1e-9)
