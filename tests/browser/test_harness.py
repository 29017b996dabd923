"""The harness must notice what it promises to notice, or the other tests prove little."""

import pytest
from playwright.sync_api import expect


@pytest.fixture(scope="module")
def notebook(open_shared_notebook):
    return open_shared_notebook(
        """
        import time, ipywidgets
        tick = ipywidgets.Checkbox(description="Tick")
        tick
        """,
        "time.sleep(globals().get('pause', 0))",
    )


def test_clicks_reach_the_kernel_after_a_reload(notebook):
    notebook.reload()
    notebook.output(0).get_by_role("checkbox").check()
    assert notebook.wait_until("tick.value") is True


def test_interrupt_ends_a_running_cell(notebook):
    notebook.execute("pause = 1000")
    notebook.run_cell(1, wait=False)
    notebook.page.wait_for_timeout(1000)
    notebook.interrupt()
    expect(notebook.output(1)).to_contain_text("KeyboardInterrupt")


def test_kernel_errors_are_raised(notebook):
    with pytest.raises(AssertionError, match="ZeroDivisionError"):
        notebook.value("1 / 0")


def test_browser_errors_are_problems(notebook):
    with notebook.page.expect_event("pageerror"):
        notebook.page.evaluate("console.error('logged'); setTimeout(() => { throw Error('up') })")
    logged, thrown = notebook.take_problems()
    assert "logged" in logged
    assert "Error: up" in thrown
