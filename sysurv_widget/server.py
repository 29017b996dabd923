"""The server's half of the JupyterLab extension: it writes the notebooks, and overwrites none."""

from __future__ import annotations

import asyncio
import json
import posixpath
from pathlib import PurePosixPath
from typing import Any

import nbformat
from jupyter_server.auth.decorator import authorized
from jupyter_server.base.handlers import APIHandler
from jupyter_server.serverapp import ServerApp
from jupyter_server.utils import ensure_async, url_path_join
from nbformat import NotebookNode
from tornado import web

from sysurv_widget import starters


class NotebooksHandler(APIHandler):
    """Files go through Jupyter's contents manager, so its root, hooks and storage all apply."""

    auth_resource = "contents"

    def initialize(self, writing: asyncio.Lock) -> None:
        self._writing = writing

    @web.authenticated
    @authorized
    async def post(self) -> None:
        """Answers with the notebook's ``path``, and the code of the cell to ``run``, if any."""
        wanted = self.get_json_body()
        if not isinstance(wanted, dict) or not all(isinstance(v, str) for v in wanted.values()):
            raise web.HTTPError(400, "Send a JSON object with a kind, a folder and maybe a file.")
        kind, folder, file = wanted.get("kind"), wanted.get("folder", ""), wanted.get("file")
        if not await self._ask("dir_exists", folder):
            raise web.HTTPError(404, "There is no folder %r on the Jupyter server.", folder)
        # A name that was found free must still be so when it is written.
        async with self._writing:
            if kind == "lessons":
                answer = {"path": await self._copy_lessons(folder)}
            elif kind == "playground":
                answer = await self._create(folder, "playground", starters.playground())
            elif kind == "analysis":
                stem = PurePosixPath(file).stem if file else "subgroups"
                answer = await self._create(folder, stem, starters.analysis(file))
            else:
                raise web.HTTPError(400, "The kind must be analysis, playground or lessons.")
        await self.finish(json.dumps(answer))

    async def _create(self, folder: str, stem: str, notebook: NotebookNode) -> dict[str, str]:
        for name in starters.notebook_names(stem):
            if await self._save_if_free(path := posixpath.join(folder, name), notebook):
                break
        return {"path": path, "run": notebook.cells[-1].source}

    async def _copy_lessons(self, folder: str) -> str:
        if posixpath.basename(folder) != starters.LESSONS_FOLDER:
            folder = posixpath.join(folder, starters.LESSONS_FOLDER)
        if not await self._ask("exists", folder):
            await self._ask("save", {"type": "directory"}, folder)
        for lesson in starters.lessons():
            notebook = nbformat.read(lesson, nbformat.NO_CONVERT)
            await self._save_if_free(posixpath.join(folder, lesson.name), notebook)
        return posixpath.join(folder, starters.QUICK_START)

    async def _save_if_free(self, path: str, notebook: NotebookNode) -> bool:
        if await self._ask("exists", path):
            return False
        await self._ask("save", {"type": "notebook", "content": notebook}, path)
        return True

    async def _ask(self, method: str, *arguments: Any) -> Any:
        return await ensure_async(getattr(self.contents_manager, method)(*arguments))


def _jupyter_server_extension_points() -> list[dict[str, str]]:
    return [{"module": __name__}]


def _load_jupyter_server_extension(app: ServerApp) -> None:
    route = url_path_join(app.base_url, "sysurv-widget", "notebooks")
    app.web_app.add_handlers(".*$", [(route, NotebooksHandler, {"writing": asyncio.Lock()})])
