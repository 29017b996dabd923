"""A Jupyter server on a free loopback port, which sees none of the user's own settings."""

import json
import os
import secrets
import shutil
import socket
import subprocess
import sys
import time
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, Self
from urllib.request import ProxyHandler, Request, build_opener

import psutil

LAB = (sys.executable, "-m", "jupyterlab")
_EXTENSION = Path(__file__).parents[2] / "js" / "labextension"
_START_SECONDS = 120
_APP_CONFIG = {
    "expose_app_in_browser": True,
    "open_browser": False,
}
_OFFLINE_CONFIG = {
    "check_for_updates_class": "jupyterlab.NeverCheckForUpdate",
    "extension_manager": "readonly",
    "news_url": None,
}


class JupyterServer:
    """Runs `command` in `folder / "work"` for the length of a `with` block.

    With no `env` of its own, it serves this checkout's extension, whichever is installed.
    """

    def __init__(
        self, folder: Path, command: Sequence[str] = LAB, env: Mapping[str, str] | None = None
    ) -> None:
        self.folder = folder
        self.root = folder / "work"
        self.token = secrets.token_hex(16)
        self.url = ""
        self.root.mkdir(parents=True, exist_ok=True)
        self._command = command
        self._env = dict(os.environ if env is None else env)
        self._serves_checkout = env is None
        self._log = folder / "server.log"
        self._log_read = 0

    def __enter__(self) -> Self:
        self._configure()
        with self._log.open("w") as log:
            self._process = subprocess.Popen(
                self._command,
                cwd=self.root,
                env=self._environment(),
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=subprocess.STDOUT,
            )
        try:
            self._wait_until_serving()
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_: object) -> None:
        family = []
        with suppress(psutil.NoSuchProcess):
            family = psutil.Process(self._process.pid).children(recursive=True)
        self._process.terminate()
        with suppress(subprocess.TimeoutExpired):
            self._process.wait(20)
        for process in (self._process, *family):
            with suppress(psutil.NoSuchProcess):
                process.kill()
        self._process.wait()

    def api(self, path: str, method: str = "GET") -> Any:
        return self.request(f"api/{path}", method)

    def request(self, path: str, method: str = "GET", body: Any = None) -> Any:
        headers = {"Authorization": f"token {self.token}"}
        data = None if body is None else json.dumps(body).encode()
        request = Request(f"{self.url}/{path}", data, headers, method=method)
        with build_opener(ProxyHandler({})).open(request, timeout=60) as response:
            return json.loads(response.read() or "null")

    def set_setting(self, plugin: str, **values: Any) -> None:
        """Set a JupyterLab user setting, for pages loaded from now on."""
        path = self.folder / "settings" / "@jupyterlab" / f"{plugin}.jupyterlab-settings"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(json.dumps(values))

    def new_log_lines(self) -> list[str]:
        """What the server and its kernels have logged since the last call."""
        lines = self._log.read_text(errors="replace").splitlines()
        new, self._log_read = lines[self._log_read :], len(lines)
        return new

    def _configure(self) -> None:
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            port = probe.getsockname()[1]
        config = {
            "ServerApp": {
                "ip": "127.0.0.1",
                "port": port,
                "allow_root": True,
                "open_browser": False,
            },
            "IdentityProvider": {"token": self.token},
            "LabApp": _APP_CONFIG | _OFFLINE_CONFIG,
            "JupyterNotebookApp": _APP_CONFIG,
        }
        if self._serves_checkout:
            extensions = self.folder / "labextensions"
            shutil.copytree(
                _EXTENSION / "prebuilt", extensions / "sysurv-widget", dirs_exist_ok=True
            )
            config["ServerApp"] |= json.loads((_EXTENSION / "server.json").read_text())["ServerApp"]
            config["LabServerApp"] = {"extra_labextensions_path": [str(extensions)]}
        (self.folder / "config").mkdir(exist_ok=True)
        (self.folder / "config" / "jupyter_config.json").write_text(json.dumps(config))
        self.set_setting("apputils-extension/notification", fetchNews="false")
        # Windowing takes cells that are out of sight out of the page.
        self.set_setting("notebook-extension/tracker", windowingMode="none")

    def _environment(self) -> dict[str, str]:
        folders = {
            "IPYTHONDIR": "ipython",
            "JUPYTER_CONFIG_DIR": "config",
            "JUPYTER_DATA_DIR": "data",
            "JUPYTER_RUNTIME_DIR": "runtime",
            "JUPYTERLAB_SETTINGS_DIR": "settings",
            "JUPYTERLAB_WORKSPACES_DIR": "workspaces",
        }
        path = os.pathsep.join([str(Path(self._command[0]).parent), self._env.get("PATH", "")])
        private = {name: str(self.folder / folder) for name, folder in folders.items()}
        return self._env | private | {"PATH": path}

    def _wait_until_serving(self) -> None:
        deadline = time.monotonic() + _START_SECONDS
        while time.monotonic() < deadline and self._process.poll() is None:
            # The server moves to another port if ours was taken meanwhile, and says so here.
            for announcement in (self.folder / "runtime").glob("jpserver-*.json"):
                with suppress(OSError, ValueError):
                    self.url = f"http://127.0.0.1:{json.loads(announcement.read_text())['port']}"
                    self.api("status")
                    return
            time.sleep(0.1)
        raise RuntimeError("Jupyter did not start:\n" + "\n".join(self.new_log_lines()))
