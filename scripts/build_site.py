"""Build the manual, the lessons and the reference as a site in build/site. Any warning fails it.

The README is the front page, and its table of the manual is the site's table of contents. The
pages keep their places relative to each other, so one link serves in a clone and on the site.
"""

from __future__ import annotations

import inspect
import re
import shutil
from collections.abc import Iterator
from pathlib import Path

import nbformat
from sphinx.cmd.build import build_main

from scripts.public_surface import importable, methods_of, properties_of, returned, stable_names
from scripts.site_pages import embed_explorers, front_page_explorer

ROOT = Path(__file__).parents[1]
SOURCE, SITE = ROOT / "build" / "site_source", ROOT / "build" / "site"
_FETCHED = re.compile(r"<(?:script|link|img|iframe)\b[^>]*\b(?:src|href)=\"((?:https?:)?//[^\"]*)")


def toctree(caption: str, pages: list[str]) -> str:
    return "\n".join(["", "```{toctree}", ":hidden:", f":caption: {caption}", *pages, "```", ""])


def front_page(reference: list[str]) -> str:
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    rows = re.findall(r"^\| ([^|]+) \| (.*\]\(docs/.*) \|$", readme.split("## Manual")[1], re.M)
    contents = {title: re.findall(r"\]\((docs/\w+)\.md\)", links) for title, links in rows}
    lessons = [f"notebooks/{path.stem}" for path in sorted(ROOT.glob("notebooks/*.ipynb"))]
    contents |= {"Lessons": lessons, "Reference": reference}
    live = f"```{{raw}} html\n{front_page_explorer(SITE)}\n```"
    readme = re.sub(r"^!\[.*\]\(docs/images/demo\.gif\)$", lambda _: live, readme, flags=re.M)
    return readme + "".join(toctree(caption, pages) for caption, pages in contents.items())


def reference_pages() -> Iterator[tuple[str, str]]:
    """The name and text of a page for each class and function, and one for what is returned."""
    stable = stable_names()

    def entry(name: str, thing: object, signature: str = "") -> str:
        if not inspect.isclass(thing):
            return f".. autofunction:: {name}\n"
        members = ", ".join([*properties_of(thing, stable), *methods_of(thing, stable)])
        return f".. autoclass:: {name}{signature}\n" + (f"   :members: {members}\n" * bool(members))

    def page(title: str, entries: list[str]) -> str:
        return "\n".join([title, "=" * len(title), "", *entries])

    groups: dict[str, list[str]] = {}
    for name, thing in importable():
        is_error = inspect.isclass(thing) and issubclass(thing, Exception)
        groups.setdefault("errors" if is_error else name.split(".")[1], []).append(
            entry(name, thing)
        )
    for title, entries in groups.items():
        yield title, page("Errors and warnings" if title == "errors" else title, entries)
    yield "results", page("Returned objects", [entry(*each, "()") for each in returned()])


def linked_to_reference(api_page: str) -> str:
    """The list of the stable surface, with each call leading to its docstring."""
    targets = {name.rpartition(".")[2]: name for name, _ in importable()}
    estimator = dict(importable())["sysurv_widget.Sysurv"]
    targets |= {m: f"sysurv_widget.Sysurv.{m}" for m in methods_of(estimator, stable_names())}

    def link(call: re.Match[str]) -> str:
        return f"[{call[0]}](#{targets[call[1]]})" if call[1] in targets else call[0]

    return re.sub(r"(?<=^\| )`(?:\w+\.)?(\w+)\([^`]*`", link, api_page, flags=re.M)


def without_answers(lesson: nbformat.NotebookNode) -> nbformat.NotebookNode:
    """The exercises stay, each with its empty cell."""
    cells = [cell for cell in lesson.cells if not cell.source.startswith("<details>")]
    return nbformat.from_dict({**lesson, "cells": cells})


def offer_downloads(lesson: nbformat.NotebookNode, path: Path) -> None:
    """Put links to both versions of a lesson under its opening."""
    folder = SOURCE / "downloads"
    folder.mkdir(exist_ok=True)
    whole, bare = path.name, f"{path.stem}_without_answers.ipynb"
    nbformat.write(lesson, folder / whole)
    nbformat.write(without_answers(lesson), folder / bare)
    title, _, opening = lesson.cells[0].source.partition("\n")
    links = (
        f"Download {{download}}`this notebook </downloads/{whole}>`, or "
        f"{{download}}`the same without answers </downloads/{bare}>`."
    )
    lesson.cells[0].source = f"{title}\n\n{links}\n{opening}"


def gather() -> None:
    for folder in (SOURCE, SITE):
        shutil.rmtree(folder, ignore_errors=True)
    unwanted = shutil.ignore_patterns("site", ".*")
    for folder in ("docs", "notebooks"):
        shutil.copytree(ROOT / folder, SOURCE / folder, ignore=unwanted)
    for path in (SOURCE / "notebooks").glob("*.ipynb"):
        lesson = nbformat.read(path, 4)
        offer_downloads(lesson, path)
        embed_explorers(lesson, path.stem, SITE)
        nbformat.write(lesson, path)
    (SOURCE / "reference").mkdir()
    pages = {f"reference/{name}": text for name, text in reference_pages()}
    for name, text in pages.items():
        (SOURCE / f"{name}.rst").write_text(text, encoding="utf-8")
    (SOURCE / "index.md").write_text(front_page(list(pages)), encoding="utf-8")
    api = SOURCE / "docs" / "api.md"
    api.write_text(linked_to_reference(api.read_text(encoding="utf-8")), encoding="utf-8")


def main() -> int | str:
    gather()
    settings = ["--conf-dir", str(ROOT / "docs" / "site"), "--fail-on-warning", "--quiet"]
    if failed := build_main([*settings, str(SOURCE), str(SITE)]):
        return failed
    pages = (path.read_text(encoding="utf-8") for path in SITE.rglob("*.html"))
    if fetched := {address for page in pages for address in _FETCHED.findall(page)}:
        return f"The site must be readable offline, but it loads {', '.join(sorted(fetched))}."
    print(f"Open {SITE.relative_to(ROOT) / 'index.html'} in a browser.")
    return 0


if __name__ == "__main__":
    raise SystemExit(main())
