"""The run on the lowest versions follows pyproject.toml, and its tests exist."""

from itertools import chain

import pytest
from packaging.requirements import Requirement

from scripts.other_versions import ROOT, TESTS, declared, floor_of, wanted


def test_every_dependency_but_torch_is_pinned_to_its_floor():
    assert floor_of(Requirement("dask[distributed]!=3,>=2.1,<4")) == "dask[distributed]==2.1"
    pinned = {Requirement(line).name for line in wanted("lowest")}
    assert {each.name for each in declared()} - pinned == {"torch"}
    with pytest.raises(SystemExit, match="lower bound"):
        floor_of(Requirement("dask<4"))


def test_the_chosen_tests_exist():
    paths = {each.removeprefix("--ignore=").partition("::")[0] for each in chain(*TESTS.values())}
    assert [path for path in paths if not (ROOT / path).exists()] == []
