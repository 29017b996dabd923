"""Example data. The real sets are loaded from scikit-survival and lifelines, which ship them."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import pandas as pd

from sysurv_widget.core.errors import DataError
from sysurv_widget.synthetic import make_survival_data

__all__ = ["describe", "load", "make_survival_data", "names"]


def names() -> list[str]:
    """The names that ``load`` accepts."""
    return list(_EXAMPLES)


def describe(name: str) -> str:
    """What an example holds, its unit of time, and whom to credit for it."""
    return _example(name).description


def load(name: str) -> pd.DataFrame:
    """Load an example. Nothing is downloaded.

    Parameters
    ----------
    name : str
        One of ``names()``.

    Returns
    -------
    DataFrame
        One row per subject: the features, then ``time`` and ``event``.

    Examples
    --------
    >>> load("gbsg2").shape
    (686, 10)
    """
    return _example(name).load()


class _Example(NamedTuple):
    load: Callable[[], pd.DataFrame]
    description: str


def _example(name: str) -> _Example:
    if not isinstance(name, str) or name.lower() not in _EXAMPLES:
        raise DataError(f"There is no example {name!r}. Choose from {', '.join(_EXAMPLES)}.")
    return _EXAMPLES[name.lower()]


def _from_sksurv(loader: str, **orders: list[str]) -> pd.DataFrame:
    from sksurv import datasets

    features, outcome = getattr(datasets, loader)()
    for name, order in orders.items():
        features[name] = pd.Categorical(features[name].astype(object), order, ordered=True)
    event, time = outcome.dtype.names
    return features.assign(time=outcome[time], event=outcome[event])


def _flchain() -> pd.DataFrame:
    frame = _from_sksurv("load_flchain", **{"flc.grp": [str(tenth) for tenth in range(1, 11)]})
    return frame.astype({"sample.yr": int})


def _rossi() -> pd.DataFrame:
    from lifelines.datasets import load_rossi

    frame = load_rossi()
    return frame.assign(time=frame.pop("week"), event=frame.pop("arrest") == 1)


_EXAMPLES = {
    "gbsg2": _Example(
        lambda: _from_sksurv("load_gbsg2", tgrade=["I", "II", "III"]),
        "Breast cancer trial: days to recurrence or death of 686 women. "
        "Schumacher et al. (1994), from scikit-survival.",
    ),
    "breast_cancer_genes": _Example(
        lambda: _from_sksurv("load_breast_cancer"),
        "Expression of 76 genes in 198 breast tumours: days to distant metastasis. "
        "Desmedt et al. (2007), from scikit-survival.",
    ),
    "flchain": _Example(
        _flchain,
        "Serum free light chain in 7,874 people: days to death. "
        "Dispenzieri et al. (2012), from scikit-survival.",
    ),
    "whas500": _Example(
        lambda: _from_sksurv("load_whas500"),
        "Worcester Heart Attack Study: days to death of 500 patients. "
        "Hosmer, Lemeshow and May (2008), from scikit-survival.",
    ),
    "veterans": _Example(
        lambda: _from_sksurv("load_veterans_lung_cancer"),
        "Veterans' lung cancer trial: days to death of 137 men. "
        "Kalbfleisch and Prentice (2002), from scikit-survival.",
    ),
    "rossi": _Example(
        _rossi,
        "Recidivism: weeks to re-arrest of 432 released prisoners. "
        "Rossi, Berk and Lenihan (1980), from lifelines.",
    ),
}
