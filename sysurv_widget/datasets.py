"""Example data. The real sets are loaded from scikit-survival and lifelines, which ship them.

One example, the capacitors, is simulated.
"""

from __future__ import annotations

from collections.abc import Callable
from copy import deepcopy
from dataclasses import dataclass, field
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from sysurv_widget.core.errors import DataError
from sysurv_widget.synthetic import make_survival_data

__all__ = ["describe", "load", "make_survival_data", "names"]


def names() -> list[str]:
    """List the examples.

    Returns
    -------
    list of str
        The names that ``load`` and ``describe`` accept.

    Examples
    --------
    >>> names()[:3]
    ['gbsg2', 'breast_cancer_genes', 'flchain']
    """
    return list(_EXAMPLES)


def describe(name: str) -> str:
    """Say what an example holds, which options its design needs, and whom to credit for it.

    Parameters
    ----------
    name : str
        One of ``names()``.

    Returns
    -------
    str
        A few sentences.

    Examples
    --------
    >>> describe("rossi")
    'Recidivism: weeks to re-arrest of 432 released prisoners. Rossi, Berk and Lenihan (1980), ...'
    """
    example = _example(name)
    needs = ", ".join(f"{option}={value!r}" for option, value in example.design.items())
    return " ".join(filter(None, [example.about, needs and f"Use {needs}.", example.credit]))


def about(name: str) -> str:
    """As ``describe``, for those who write no code."""
    return f"{_example(name).about} {_example(name).credit}"


def design_of(name: str) -> dict[str, Any]:
    """The options, besides ``time`` and ``event``, that an example is to be read with."""
    return deepcopy(_example(name).design)


def load(name: str) -> pd.DataFrame:
    """Load an example. Nothing is downloaded.

    Parameters
    ----------
    name : str
        One of ``names()``.

    Returns
    -------
    DataFrame
        One row per subject: the features, then ``time`` and ``event``. ``attrs`` has the
        ``"time_unit"`` and readable ``"labels"`` for the columns. In ``"capacitors"`` a row stands
        for as many subjects as its ``units``.

    Examples
    --------
    >>> load("gbsg2").shape
    (686, 10)
    """
    example = _example(name)
    frame = example.load()
    labels = {column: label for column, label in example.labels.items() if column in frame}
    frame.attrs = {"time_unit": example.time_unit, "labels": labels}
    return frame


@dataclass(frozen=True)
class _Example:
    load: Callable[[], pd.DataFrame]
    about: str
    credit: str
    time_unit: str
    labels: dict[str, str]
    design: dict[str, Any] = field(default_factory=dict)


def _example(name: str) -> _Example:
    if not isinstance(name, str) or name.lower() not in _EXAMPLES:
        raise DataError(f"There is no example {name!r}. Choose from {', '.join(_EXAMPLES)}.")
    return _EXAMPLES[name.lower()]


def _from_sksurv(loader: str, **orders: list[str]) -> pd.DataFrame:
    try:
        from sksurv import datasets
    except ImportError as error:
        raise DataError(
            f"This example comes with scikit-survival, which could not be imported ({error}). "
            "Get it with `conda install -c conda-forge scikit-survival`, or with "
            "`pip install scikit-survival`, which may need a C compiler. "
            "The examples gbsg2, rossi, actg175 and capacitors work without it."
        ) from error

    features, outcome = getattr(datasets, loader)()
    for name, order in orders.items():
        features[name] = pd.Categorical(features[name].astype(object), order, ordered=True)
    event, time = outcome.dtype.names
    return features.assign(time=outcome[time], event=outcome[event])


def _from_lifelines(file: str) -> pd.DataFrame:
    """Read without importing lifelines, which takes seconds."""
    package = find_spec("lifelines")
    if package is None or package.origin is None:
        raise DataError("This example comes with lifelines. Get it with `pip install lifelines`.")
    return pd.read_csv(Path(package.origin).parent / "datasets" / file)


def _gbsg2() -> pd.DataFrame:
    """Typed and ordered as scikit-survival's copy is, so that models saved on either open."""
    trial = _from_lifelines("gbsg2.csv")
    kinds: dict[str, Any] = {
        "age": float,
        "estrec": float,
        "horTh": pd.CategoricalDtype(["no", "yes"]),
        "menostat": pd.CategoricalDtype(["Pre", "Post"]),
        "pnodes": float,
        "progrec": float,
        "tgrade": pd.CategoricalDtype(["I", "II", "III"], ordered=True),
        "tsize": float,
        "time": float,
    }
    return trial[list(kinds)].astype(kinds).assign(event=trial["cens"] == 1)


def _flchain() -> pd.DataFrame:
    frame = _from_sksurv("load_flchain", **{"flc.grp": [str(tenth) for tenth in range(1, 11)]})
    return frame.astype({"sample.yr": int})


def _flchain_by_age() -> pd.DataFrame:
    """Three people died on the day of their sample, so were never at risk after entry."""
    frame = _flchain().drop(columns="chapter").query("time > 0").reset_index(drop=True)
    entry, days, event = frame.pop("age"), frame.pop("time"), frame.pop("event")
    return frame.assign(entry=entry, time=entry + days / 365.25, event=event)


def _flchain_causes() -> pd.DataFrame:
    frame = _flchain()
    cause = np.where(frame.pop("chapter") == "Neoplasms", "cancer death", "other death")
    return frame.assign(event=np.where(frame["event"], cause, "alive"))


def _actg175() -> pd.DataFrame:
    trial = _from_lifelines("ACTG175.csv")
    arms = ["ZDV", "ZDV+ddI", "ZDV+ddC", "ddI"]
    return trial[list(_ACTG175_BASELINE)].assign(
        race=pd.Categorical.from_codes(trial["race"], pd.Index(["white", "non-white"])),
        gender=pd.Categorical.from_codes(trial["gender"], pd.Index(["female", "male"])),
        arm=pd.Categorical.from_codes(trial["arms"], pd.Index(arms)),
        time=trial["days"],
        event=trial["cens"] == 1,
    )


def _rossi() -> pd.DataFrame:
    frame = _from_lifelines("rossi.csv")
    return frame.assign(time=frame.pop("week"), event=frame.pop("arrest") == 1)


def _capacitors() -> pd.DataFrame:
    """A simulated life test, with a row for all units that share their conditions and their fate.

    Lives are Weibull, and a little shorter at a higher voltage or temperature. Supplier C's fail
    six times as fast from 105 degrees up. Racks are inspected every 30 days.
    """
    rng = np.random.default_rng(0)
    conditions: dict[str, list[Any]] = {
        "supplier": ["A", "B", "C"],
        "temperature": [65, 85, 105, 125],
        "voltage": [200, 250, 300],
        "case": ["radial", "axial"],
    }
    racks: pd.MultiIndex = pd.MultiIndex.from_product(
        list(conditions.values()), names=list(conditions)
    )
    units = racks.repeat(rng.integers(40, 101, len(racks))).to_frame(index=False)
    weak = (units["supplier"] == "C") & (units["temperature"] >= 105)
    stress = (units["temperature"] - 95) / 200 + (units["voltage"] - 250) / 500
    hazard = np.exp(stress.to_numpy()) * np.where(weak, 6, 1)
    life = 1700 * (rng.exponential(size=len(units)) / hazard) ** (1 / 1.5)
    units = units.assign(time=np.minimum(np.ceil(life / 30) * 30, 360), event=life <= 360)
    table = units.groupby(list(units.columns)).size().reset_index(name="units")
    return table[[*conditions, "units", "time", "event"]]


_ACTG175_BASELINE = {
    "age": "Age (years)",
    "wtkg": "Weight (kg)",
    "hemo": "Haemophilia",
    "homo": "Homosexual activity",
    "drugs": "Past intravenous drug use",
    "karnof": "Karnofsky score",
    "oprior": "Prior therapy other than ZDV",
    "z30": "ZDV in the last 30 days",
    "preanti": "Prior therapy (days)",
    "race": "Race",
    "gender": "Gender",
    "str2": "Prior antiretroviral therapy",
    "symptom": "Symptomatic",
    "cd40": "CD4 count",
    "cd80": "CD8 count",
}
_FLCHAIN_LABELS = {
    "age": "Age (years)",
    "entry": "Age at sample (years)",
    "chapter": "Cause of death",
    "creatinine": "Creatinine",
    "flc.grp": "Free light chain group",
    "kappa": "Kappa light chain",
    "lambda": "Lambda light chain",
    "mgus": "Monoclonal gammopathy",
    "sample.yr": "Year of sample",
    "sex": "Sex",
    "event": "Death",
}
_FLCHAIN_CREDIT = "Dispenzieri et al. (2012), from scikit-survival."

_EXAMPLES = {
    "gbsg2": _Example(
        _gbsg2,
        "Breast cancer trial: days to recurrence or death of 686 women.",
        "Schumacher et al. (1994), from lifelines.",
        "days",
        {
            "age": "Age (years)",
            "estrec": "Oestrogen receptor (fmol)",
            "horTh": "Hormonal therapy",
            "menostat": "Menopausal status",
            "pnodes": "Positive nodes",
            "progrec": "Progesterone receptor (fmol)",
            "tgrade": "Tumour grade",
            "tsize": "Tumour size (mm)",
            "event": "Recurrence or death",
        },
    ),
    "breast_cancer_genes": _Example(
        lambda: _from_sksurv("load_breast_cancer"),
        "Expression of 76 genes in 198 breast tumours: days to distant metastasis.",
        "Desmedt et al. (2007), from scikit-survival.",
        "days",
        {
            "age": "Age (years)",
            "er": "Oestrogen receptor",
            "grade": "Tumour grade",
            "size": "Tumour size",
            "event": "Distant metastasis",
        },
    ),
    "flchain": _Example(
        _flchain,
        "Serum free light chain in 7,874 people: days to death. "
        "Age explains most of it, so try adjusting for age and sex.",
        _FLCHAIN_CREDIT,
        "days",
        _FLCHAIN_LABELS,
    ),
    "whas500": _Example(
        lambda: _from_sksurv("load_whas500"),
        "Worcester Heart Attack Study: days to death of 500 patients.",
        "Hosmer, Lemeshow and May (2008), from scikit-survival.",
        "days",
        {
            "afb": "Atrial fibrillation",
            "age": "Age (years)",
            "av3": "Complete heart block",
            "bmi": "Body mass index",
            "chf": "Congestive heart complications",
            "cvd": "Past cardiovascular disease",
            "diasbp": "Diastolic pressure (mmHg)",
            "gender": "Female",
            "hr": "Heart rate (per minute)",
            "los": "Length of stay",
            "miord": "Recurrent infarction",
            "mitype": "Q-wave infarction",
            "sho": "Cardiogenic shock",
            "sysbp": "Systolic pressure (mmHg)",
            "event": "Death",
        },
    ),
    "veterans": _Example(
        lambda: _from_sksurv("load_veterans_lung_cancer"),
        "Veterans' lung cancer trial: days to death of 137 men.",
        "Kalbfleisch and Prentice (2002), from scikit-survival.",
        "days",
        {
            "Age_in_years": "Age (years)",
            "Celltype": "Cell type",
            "Karnofsky_score": "Karnofsky score",
            "Months_from_Diagnosis": "Months from diagnosis",
            "Prior_therapy": "Prior therapy",
            "event": "Death",
        },
    ),
    "rossi": _Example(
        _rossi,
        "Recidivism: weeks to re-arrest of 432 released prisoners.",
        "Rossi, Berk and Lenihan (1980), from lifelines.",
        "weeks",
        {
            "fin": "Financial aid",
            "age": "Age (years)",
            "race": "Black",
            "wexp": "Full-time work experience",
            "mar": "Married",
            "paro": "Released on parole",
            "prio": "Prior convictions",
            "event": "Re-arrest",
        },
    ),
    "flchain_by_age": _Example(
        _flchain_by_age,
        "Delayed entry: age at death, in years, of 7,871 people who joined at 50 or older.",
        _FLCHAIN_CREDIT,
        "years",
        _FLCHAIN_LABELS | {"time": "Age"},
        {"entry": "entry"},
    ),
    "flchain_causes": _Example(
        _flchain_causes,
        "Competing risks: days to death from cancer, or from anything else, of 7,874 people.",
        _FLCHAIN_CREDIT,
        "days",
        {column: label for column, label in _FLCHAIN_LABELS.items() if column != "event"},
        {"event_value": "cancer death", "competing": "other death"},
    ),
    "actg175": _Example(
        _actg175,
        "Randomised HIV trial of zidovudine (ZDV), didanosine (ddI) and zalcitabine (ddC): "
        "days to a halved CD4 count, AIDS or death of 2,139 adults.",
        "Hammer et al. (1996), from lifelines.",
        "days",
        _ACTG175_BASELINE | {"arm": "Treatment arm", "event": "Progression or death"},
        {"treatment": "arm", "control": "ddI", "treated": "ZDV+ddI"},
    ),
    "capacitors": _Example(
        _capacitors,
        "Simulated machine failures: days to failure of capacitors in a life test. A row stands "
        "for all the units that share its conditions and its fate.",
        "The data is simulated, with supplier C weak from 105 degrees up.",
        "days",
        {
            "supplier": "Supplier",
            "temperature": "Temperature (°C)",
            "voltage": "Voltage (V)",
            "case": "Case",
            "units": "Units",
            "event": "Failure",
        },
        {"counts": "units"},
    ),
}
