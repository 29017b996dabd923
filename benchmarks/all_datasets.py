"""Fit every survival data set of SurvSet, scikit-survival and lifelines as it is shipped."""

import warnings
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, NamedTuple

import pandas as pd

from benchmarks.common import print_table, timed
from sysurv_widget import DataWarning, Rule, Sysurv, SysurvError

SKSURV = [
    *("aids", "bmt", "breast_cancer", "cgvhd", "flchain", "gbsg2", "veterans_lung_cancer"),
    "whas500",
]
# Time and event columns. lifelines' other data sets are left- or interval-censored.
LIFELINES = {
    "canadian_senators": ("diff_days", "observed"),
    "dd": ("duration", "observed"),
    "dfcv": ("stop", "event"),
    "g3": ("time", "event"),
    "gbsg2": ("time", "cens"),
    "holly_molly_polly": ("T", "Status"),
    "kidney_transplant": ("time", "death"),
    "larynx": ("time", "death"),
    "leukemia": ("t", "status"),
    "lung": ("time", "status"),
    "lupus": ("time_between_diagnosis_and_last_observation_(years)", "dead"),
    "lymph_node": ("rectime", "censrec"),
    "lymphoma": ("Time", "Censor"),
    "multicenter_aids_cohort_study": ("T", "D"),
    "panel_test": ("t", "E"),
    "psychiatric_patients": ("T", "C"),
    "recur": ("TIME1", "CENSOR"),
    "regression_dataset": ("T", "E"),
    "rossi": ("week", "arrest"),
    "stanford_heart_transplants": ("stop", "event"),
    "static_test": ("t", "E"),
    "waltons": ("T", "E"),
}
MESSAGES = {
    "One row per subject": "one row per subject",
    "event_value=": "asks for event_value",
    "Too few rows": "too few rows",
}


class Case(NamedTuple):
    """A data set and the options that name its outcome."""

    source: str
    name: str
    load: Callable[[], pd.DataFrame]
    options: dict[str, Any]


def cases() -> Iterator[Case]:
    """Every data set, none of them loaded yet."""
    from lifelines import datasets
    from SurvSet.data import SurvLoader

    usual = {"time": "time", "event": "event"}
    for name in sorted(SurvLoader().df_ds["ds"], key=str.lower):
        yield Case("SurvSet", name, partial(_survset, name), usual)
    for name in SKSURV:
        yield Case("scikit-survival", name, partial(_sksurv, name), usual)
    for name, (time, event) in LIFELINES.items():
        load = getattr(datasets, f"load_{name}")
        yield Case("lifelines", name, load, {"time": time, "event": event})


def attempt(model: Sysurv, frame: pd.DataFrame, options: dict[str, Any]) -> str:
    """Fit and check the rules, or name the message that refused the data."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", DataWarning)
            model.fit(frame, **options)
    except SysurvError as error:
        return next((kind for text, kind in MESSAGES.items() if text in str(error)), str(error))
    for group in model.subgroups_:
        if (Rule.parse(str(group.rule)).covers(frame) != group.members).any():
            raise AssertionError(f"'{group.rule}' does not select its members")
    return "fits"


def _survset(name: str) -> pd.DataFrame:
    from SurvSet.data import SurvLoader

    with warnings.catch_warnings():
        warnings.simplefilter("ignore", DeprecationWarning)  # its files predate NumPy 2
        return SurvLoader().load_dataset(name)["df"]


def _sksurv(name: str) -> pd.DataFrame:
    from sksurv import datasets

    features, outcome = getattr(datasets, f"load_{name}")()
    event, time = outcome.dtype.names
    return features.assign(time=outcome[time], event=outcome[event])


def main() -> None:
    rows = []
    for case in cases():
        frame, model = case.load(), Sysurv(random_state=0)
        result, seconds = timed(partial(attempt, model, frame, case.options))
        if result == "asks for event_value":
            answered = attempt(model, frame, case.options | {"event_value": 1})
            result = f"{result}, then {answered}"
        fitted = result.endswith("fits")
        aside = model.data_.set_aside if fitted else {}
        rows.append(
            {
                "source": case.source,
                "data": case.name,
                "shape": "{:,} x {:,}".format(*frame.shape),
                "result": result,
                "subgroups": len(model.subgroups_) if fitted else "",
                "set aside as leaks": ", ".join(k for k, why in aside.items() if "outcome" in why),
                "seconds": seconds,
            }
        )
    table = pd.DataFrame(rows)
    print_table(table, "Three default rounds on each data set")
    print_table(pd.crosstab(table["result"], table["source"]).reset_index(), "Data sets by result")


if __name__ == "__main__":
    main()
