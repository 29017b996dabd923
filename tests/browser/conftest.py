"""Fixtures that open notebooks in real JupyterLab.

Any test fails on a browser error, a thread's traceback, or messages dropped by the rate limit.
"""

from contextlib import contextmanager

import pytest

from tests.harness.chromium import launch_chromium
from tests.harness.notebook import Notebook, write_notebook
from tests.harness.server import JupyterServer

_open_notebooks = []


# Not session-wide: while Playwright runs, no other test could start an event loop.
@pytest.fixture(scope="package")
def browser():
    with launch_chromium() as browser:
        yield browser


@pytest.fixture(scope="package")
def server(tmp_path_factory):
    with JupyterServer(tmp_path_factory.mktemp("jupyter")) as server:
        yield server


@contextmanager
def _opener(browser, server):
    opened = []

    def open_notebook(*cells, run=True, **options):
        notebook = Notebook(browser, server, write_notebook(server, cells), **options)
        opened.append(notebook)
        _open_notebooks.append(notebook)
        if run:
            notebook.run_all()
        return notebook

    yield open_notebook
    for notebook in opened:
        _open_notebooks.remove(notebook)
        notebook.close()


@pytest.fixture
def open_notebook(browser, server):
    """`open_notebook(*cells, run=True, theme=, width=, height=, sidebar=)` gives a Notebook."""
    with _opener(browser, server) as opener:
        yield opener


@pytest.fixture(scope="module")
def open_shared_notebook(browser, server):
    """The same, for one notebook that serves a whole module and so saves a start per test."""
    with _opener(browser, server) as opener:
        yield opener


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call(item):
    try:
        return (yield)
    finally:
        problems = [problem for notebook in _open_notebooks for problem in notebook.take_problems()]
        if problems:
            pytest.fail("\n".join(problems))
