"""The examples in docstrings write files, so each runs in a folder of its own."""

import pytest

pytest_plugins = ["tests.lessons.answers"]


@pytest.fixture(autouse=True)
def _examples_run_elsewhere(request):
    if isinstance(request.node, pytest.DoctestItem):
        folder = request.getfixturevalue("tmp_path")
        request.getfixturevalue("monkeypatch").chdir(folder)
