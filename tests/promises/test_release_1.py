"""Programs written against release 31df87b keep working. Never write its files anew."""

import json
import re
from pathlib import Path

import pytest

from sysurv_widget import Rule, datasets
from tests.promises import surface

FILES = Path(__file__).parent / "files"
RELEASE = json.loads((FILES / "release_1.json").read_text())
# Which rules a seed gives may change between versions, and with it how the search is set.
NEW_DEFAULTS = {"epochs": "120", "learning_rate": "0.1", "diversity": "'adjust'"}


@pytest.mark.parametrize("function", RELEASE["signatures"])
def test_every_call_still_binds(function):
    then, now = (
        RELEASE["signatures"][function],
        surface.signatures()[re.sub(r"\w+Mixin", "Sysurv", function)],
    )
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
    gone = {name: set(then) - set(now[name]) for name, then in RELEASE["names"].items()}
    assert {name: lost for name, lost in gone.items() if lost} == {}


def test_its_copied_code_still_runs():
    data = surface.planted()
    scope = {"df": data.frame}
    exec((FILES / "release_1_code.txt").read_text(), scope)
    first, second, typed, *_ = scope["model"].subgroups_
    assert min(data.f1(first.members), data.f1(second.members)) > 0.8
    assert (first.name, typed.edited, typed.parent) == ("Early", True, 1)
    assert scope["model"].n_reveals_ == 1


@pytest.mark.parametrize(("maker", "seed", "expected"), RELEASE["results"])
def test_its_first_finding_is_still_found(maker, seed, expected):
    frame = datasets.load("gbsg2")
    then, now = (Rule.parse(each[0][0]) for each in (expected, surface.results(maker, seed)))
    shared = (then & now).covers(frame).sum()
    assert shared >= 0.7 * min(then.covers(frame).sum(), now.covers(frame).sum())
    assert "pnodes" in now.features
