"""One notebook, open in a browser page, with a kernel of its own."""

import ast
import json
import re
import secrets
import time
from collections.abc import Sequence
from pathlib import Path
from textwrap import dedent
from typing import Any, Literal

import nbformat
from playwright.sync_api import Browser, ConsoleMessage, Error, Locator, expect

from tests.harness.server import JupyterServer

Theme = Literal["light", "dark"]

# Generous, since a first run compiles the numba kernels. Only a failing test waits this long.
PATIENCE_SECONDS = 120
expect.set_options(timeout=PATIENCE_SECONDS * 500)

# Its shortcuts plugin throws this while any page loads, widgets or not.
_NOTEBOOK_7_FAULT = re.compile(r".*\(reading 'schema'\)\s+at \S+/static/notebook/notebook_core")

# JupyterLab hides the notebook of another tab in one of two ways, depending on its version.
_SHOWN = '.jp-NotebookPanel:not(.lm-mod-hidden, [style*="content-visibility: hidden"])'
_PANEL = "window.jupyterapp.shell.currentWidget"
_KERNEL = f"{_PANEL}.sessionContext.session.kernel"
_IS_READY = f"""() => {{
    try {{
        const kernel = {_KERNEL};
        return kernel.connectionStatus === "connected" && kernel.status === "idle";
    }} catch {{
        return false;
    }}
}}"""
_EXECUTE = f"""async ([code, expressions]) => {{
    const request = {{code, user_expressions: expressions, store_history: false}};
    return (await {_KERNEL}.requestExecute({{...request, stop_on_error: false}}).done).content;
}}"""
_AS_JSON = (
    "__import__('json').dumps(({}), "
    "default=lambda value: value.tolist() if hasattr(value, 'tolist') else str(value))"
)


def write_notebook(server: JupyterServer, cells: Sequence[str]) -> str:
    """Write code cells to a new notebook on the server, and return its name."""
    name = f"study-{secrets.token_hex(3)}.ipynb"
    notebook = nbformat.v4.new_notebook(
        cells=[nbformat.v4.new_code_cell(dedent(cell).strip()) for cell in cells],
        metadata={"kernelspec": {"name": "python3", "display_name": "Python 3"}},
    )
    nbformat.write(notebook, server.root / name)
    return name


class Notebook:
    """Drive it through `page`; read the kernel's side with `value` and `wait_until`."""

    def __init__(
        self,
        browser: Browser,
        server: JupyterServer,
        name: str,
        *,
        theme: Theme = "light",
        width: int = 1280,
        height: int = 800,
        sidebar: bool = False,
        app: Literal["lab", "notebook", "default"] = "lab",
    ) -> None:
        self.server = server
        self.name = name
        self._browser_errors: list[str] = []
        server.set_setting("apputils-extension/themes", theme=f"JupyterLab {theme.title()}")
        self.page = browser.new_page(
            viewport={"width": width, "height": height},
            permissions=["clipboard-read", "clipboard-write"],
        )
        self.page.set_default_timeout(PATIENCE_SECONDS * 1000)
        self.page.on("pageerror", self._note_error)
        self.page.on("console", self._note_console)
        self.page.on("dialog", lambda dialog: dialog.accept())
        routes = {
            "lab": f"lab/workspaces/{secrets.token_hex(4)}/tree/{name}",
            "notebook": f"notebooks/{name}",
            "default": "",  # wherever the server's own address leads
        }
        self._url = f"{server.url}/{routes[app]}?token={server.token}"
        self._load()
        if app == "lab" and not sidebar:
            self.page.evaluate("window.jupyterapp.shell.collapseLeft()")

    def follow(self, name: str) -> None:
        """Go on with another notebook, once something in the page has opened it."""
        self.page.wait_for_function(f"name => {_PANEL}?.context?.path === name", arg=name)
        self.page.wait_for_function(_IS_READY, polling=100)
        self._end_kernel()
        self.name = name

    def sources(self) -> list[str]:
        """The code cells' text, as it is in the page."""
        cells = self.page.evaluate(f"{_PANEL}.model.toJSON().cells")
        return [cell["source"] for cell in cells if cell["cell_type"] == "code"]

    def restart(self) -> None:
        self.page.evaluate(f"{_PANEL}.sessionContext.restartKernel()")
        self.page.wait_for_function(_IS_READY, polling=100)

    def output(self, cell: int = -1) -> Locator:
        """The output area of a code cell; by default of the last one that shows anything."""
        areas = self.page.locator(f"{_SHOWN} .jp-CodeCell .jp-Cell-outputArea")
        if cell < 0:
            areas = areas.filter(has=self.page.locator(".jp-OutputArea-child"))
        return areas.nth(cell)

    def command(self, name: str, *, wait: bool = True, **args: Any) -> None:
        """Run a JupyterLab command, such as "docmanager:save"."""
        self.page.evaluate(
            """async ([name, args, wait]) => {
                const done = window.jupyterapp.commands.execute(name, args);
                if (wait) await done;
            }""",
            [name, args, wait],
        )

    def run_all(self) -> None:
        self.command("notebook:run-all-cells")
        self._raise_cell_errors()

    def run_cell(self, cell: int, *, wait: bool = True) -> None:
        """Run one cell (again). With `wait=False` it may still be running, and may fail."""
        self.page.evaluate(f"cell => {{ {_PANEL}.content.activeCellIndex = cell; }}", cell)
        self.command("notebook:run-cell", wait=wait)
        if wait:
            self._raise_cell_errors()

    def execute(self, code: str) -> None:
        """Run statements in the kernel, outside any cell."""
        self._request(dedent(code), {})

    def value(self, expression: str) -> Any:
        """A Python expression's value in the kernel, by way of JSON (arrays become lists)."""
        result = self._request("", {"it": _AS_JSON.format(expression)})["user_expressions"]["it"]
        _raise_if_failed(result)
        return json.loads(ast.literal_eval(result["data"]["text/plain"]))

    def wait_until(
        self, expression: str, seconds: float = PATIENCE_SECONDS, pause: float = 0.1
    ) -> Any:
        """Wait for a Python expression to be true in the kernel, and return its value.

        Asking counts as running a cell, so background checks only go on if ``pause`` is long.
        """
        deadline = time.monotonic() + seconds
        while not (value := self.value(expression)):
            assert time.monotonic() < deadline, f"Never became true: {expression}"
            self.page.wait_for_timeout(1000 * pause)
        return value

    def interrupt(self) -> None:
        self.page.evaluate(f"{_KERNEL}.interrupt()")

    def reload(self) -> None:
        """Save, and load the page anew. The kernel lives on."""
        self.command("docmanager:save")
        self._load()

    def set_theme(self, theme: Theme) -> None:
        name = f"JupyterLab {theme.title()}"
        self.command("apputils:change-theme", theme=name)
        self.page.wait_for_selector(f'body[data-jp-theme-name="{name}"]', state="attached")
        self.page.wait_for_selector("#jupyterlab-splash", state="detached")

    def resize(self, width: int, height: int = 800) -> None:
        self.page.set_viewport_size({"width": width, "height": height})

    def screenshot(self, path: str | Path, cell: int = -1) -> None:
        """Picture the window, scrolled to the top of a cell's output."""
        self.output(cell).evaluate("area => area.scrollIntoView({block: 'start'})")
        self.page.wait_for_timeout(500)  # bqplot lays out a figure 0.3 s after it comes into view.
        self.page.screenshot(path=path)

    def take_problems(self) -> list[str]:
        """Browser errors and dropped messages since the last call, and tracebacks on show."""
        dropped = [line for line in self.server.new_log_lines() if "rate exceeded" in line]
        printed = self.page.locator('[data-mime-type="application/vnd.jupyter.stderr"]')
        tracebacks = [text for text in printed.all_inner_texts() if "Exception in thread" in text]
        problems, self._browser_errors = self._browser_errors + dropped + tracebacks, []
        return problems

    def close(self) -> None:
        self.page.close()
        self._end_kernel()

    def _end_kernel(self) -> None:
        for session in self.server.api("sessions"):
            if session["path"] == self.name:
                self.server.api(f"sessions/{session['id']}", "DELETE")

    def _load(self) -> None:
        self.page.goto(self._url)
        self.page.wait_for_function(_IS_READY, polling=100)
        self.page.evaluate("window.jupyterapp.restored.then(() => null)")
        self.page.wait_for_selector("#jupyterlab-splash", state="detached")

    def _request(self, code: str, expressions: dict[str, str]) -> Any:
        # For a moment after a cell has failed, the kernel turns requests away unrun.
        while (reply := self.page.evaluate(_EXECUTE, [code, expressions]))["status"] == "aborted":
            self.page.wait_for_timeout(100)
        _raise_if_failed(reply)
        return reply

    def _raise_cell_errors(self) -> None:
        for cell in self.page.evaluate(f"{_PANEL}.model.toJSON().cells"):
            for output in cell.get("outputs", []):
                if output["output_type"] == "error" and output["ename"] != "KeyboardInterrupt":
                    _raise_if_failed(output | {"status": "error"})

    def _note_error(self, error: Error) -> None:
        if not _NOTEBOOK_7_FAULT.match(text := error.stack or error.message):
            self._browser_errors.append(text)

    def _note_console(self, message: ConsoleMessage) -> None:
        if message.type == "error":
            self._browser_errors.append(f"{message.text} ({message.location.get('url')})")


def _raise_if_failed(reply: dict[str, Any]) -> None:
    if reply["status"] != "ok":
        traceback = re.sub(r"\x1b\[[0-9;]*m", "", "\n".join(reply.get("traceback", [])))
        raise AssertionError(f"The kernel raised {reply.get('ename')}:\n{traceback}")
