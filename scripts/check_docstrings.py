"""Check that every public name has a numpydoc docstring with parameters, result and example.

The examples themselves run as doctests in ``make test``.
"""

from __future__ import annotations

import inspect
from collections.abc import Iterator

from numpydoc.validate import validate

from scripts.public_surface import importable, methods_of, returned, stable_names

# numpydoc's codes: known sections in order, a summary, each parameter and the result described.
LAYOUT = {"GL06", "GL07", "GL08", "SS01"}
CALLS = {"PR01", "PR02", "PR03", "PR04", "PR07", "PR10", "RT01", "RT03", "EX01"}
PUBLISHED_METHODS = {
    *("Sysurv", "paper", "evidence", "permutation_test", "corrected_effects", "stability"),
    *("remaining", "summary", "curves", "balance", "paper_metrics", "make_survival_data"),
    *("SoftRule", "measure_exceptionality", "paper_objective", "prune_rule"),
}


def problems_of(name: str, wanted: set[str]) -> Iterator[str]:
    report = validate(name)
    if "Other Parameters\n---" in report["docstring"]:
        wanted = wanted - {"PR02"}  # Those are the keywords of ``**``, which the signature lacks.
    yield from (f"{name}: {text} ({code})" for code, text in report["errors"] if code in wanted)
    published = name.rpartition(".")[2] in PUBLISHED_METHODS and name.count(".") <= 3
    if published and "EX01" in wanted and "References\n---" not in report["docstring"]:
        yield f"{name}: It implements a published method, so it needs References."


def problems() -> Iterator[str]:
    stable = stable_names()
    for name, thing in importable():
        is_error = inspect.isclass(thing) and issubclass(thing, Exception)
        yield from problems_of(name, LAYOUT | ({"EX01"} if is_error else CALLS))
        for method in methods_of(thing, stable):
            yield from problems_of(f"{name}.{method}", LAYOUT | CALLS)
    # Nobody constructs these, so their fields are attributes and not parameters.
    for name, thing in returned():
        yield from problems_of(name, LAYOUT)
        for method in methods_of(thing, stable):
            yield from problems_of(f"{name}.{method}", LAYOUT | CALLS)


if __name__ == "__main__":
    raise SystemExit("\n".join(problems()) or 0)
