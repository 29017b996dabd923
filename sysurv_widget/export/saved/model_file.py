"""Saving a model without its subjects, and loading it with or without them."""

from __future__ import annotations

import warnings
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path
from typing import Any, NoReturn

from sysurv_widget.core.errors import DataError, DataWarning, ModelFileError, SysurvError
from sysurv_widget.core.phrases import counted, listed
from sysurv_widget.export.code import description
from sysurv_widget.export.saved import envelope
from sysurv_widget.export.saved.checks import RECORD
from sysurv_widget.export.saved.data_info import DATA
from sysurv_widget.export.saved.earlier.upgrade import upgrade
from sysurv_widget.export.saved.findings import SUBGROUP
from sysurv_widget.export.saved.objectives import OBJECTIVE, absent_objectives, restore_objectives
from sysurv_widget.export.saved.schema import Key, each, shape
from sysurv_widget.export.target import check_target
from sysurv_widget.forest.engine import Engine
from sysurv_widget.inference.chance import Judge
from sysurv_widget.inference.fingerprint import Fingerprint, fingerprint
from sysurv_widget.inference.searched import searched_effects
from sysurv_widget.inference.study import Study
from sysurv_widget.inference.unseen import found_worse
from sysurv_widget.reading.info import DataInfo
from sysurv_widget.reading.prepare import Prepared, prepare_again
from sysurv_widget.risk.score import card_of_all
from sysurv_widget.search.constraints import CONSTRAINT_NAMES
from sysurv_widget.search.request import DEFAULTS

_OTHER_DATA = "This is not the data that the model was fitted on"


_STUDY = shape(
    dict,
    "parameters columns next_number stop_reason n_reveals",
    data=Key(DATA, "info"),
    subgroups=each(SUBGROUP, list),
    record=RECORD,
)


@dataclass(frozen=True, repr=False)
class AbsentModel:
    """Stands in for a custom population model, which a file describes but cannot hold."""

    description: str

    def refuse(self, *_: Any) -> NoReturn:
        raise ModelFileError(
            f"This model's population_model was {self.description}, which a file cannot hold. "
            "Give it again, as in Sysurv.load(path, data, population_model=...)."
        )

    # Refitting must fail, not fall back on the forest.
    fit = predict_survival_function = __sklearn_clone__ = refuse

    def __repr__(self) -> str:
        return self.description


def save(study: Study, path: str | PathLike[str]) -> Path:
    """See ``Sysurv.save``."""
    check_target(study, path, ".json")
    return envelope.write(path, _content(study))


def load(
    path: str | PathLike[str], data: Any, y: Any, population_model: Any, objective: Any
) -> Study:
    """See ``Sysurv.load``."""
    saved, version = envelope.read(path)
    try:
        parts = _STUDY.read(saved, version)
        if version < 4:
            parts["parameters"] |= dict.fromkeys(CONSTRAINT_NAMES)
        if odd := parts["parameters"].keys() ^ DEFAULTS.keys():
            raise KeyError(", ".join(sorted(odd)))
        if version < 4:
            upgrade(parts, version)
    except (AttributeError, KeyError, TypeError, ValueError) as error:
        raise envelope.damaged(path, f"a part is missing or malformed ({error})") from error
    study = _study(parts, population_model)
    if objective is not None:
        restore_objectives(study, objective)
    return study if data is None else _with_data(study, data, y)


def without_data(study: Study) -> Study:
    """A copy that holds nothing about any subject, as if saved and loaded without its data."""
    parts = _STUDY.read(envelope.as_read(_content(study)), envelope.VERSION)
    copy = _study(parts, study.engine.population_model)
    copy.parameters["objective"] = study.parameters["objective"]
    return copy


def _content(study: Study) -> dict[str, Any]:
    parameters, groups = study.fitted_parameters(), study.subgroups
    if parameters["population_model"] is not None:
        parameters["population_model"] = description(parameters["population_model"])
    parameters["objective"] = OBJECTIVE.write(parameters["objective"])
    judge = Judge(study)
    tested = [
        each for each in judge.attempts if each.rule and (each.crosses or judge.null_of(each))
    ]
    measured = [study.measurement(each.claim) for each in tested if judge.can_test(each)]
    record = replace(
        study.record,
        measurements={each.claim: each for each in measured if each},
        stored_effects={group.number: searched_effects(study, group) for group in groups},
        stored_worse={group.number: found_worse(study, group) for group in groups},
        stored_outline=study.outline,
        fingerprint=study.fingerprint(),
        risk=replace(study.record.risk, stored_card=card_of_all(study)),
    )
    return _STUDY.write(replace(study, parameters=parameters, record=record))


def _study(parts: dict[str, Any], population_model: Any) -> Study:
    saved = parts["parameters"]
    saved["population_model"] = _population_model(saved["population_model"], population_model)
    saved["objective"] = OBJECTIVE.read(saved["objective"], envelope.VERSION)
    return Study(**parts, engine=Engine.of(saved, saved["random_state"]))


def _with_data(study: Study, data: Any, y: Any) -> Study:
    if isinstance(study.engine.population_model, AbsentModel):
        study.engine.population_model.refuse()
    for absent in absent_objectives(study):
        absent()
    expected = study.fingerprint()
    prepared = _as_fitted(data, y, study.info, expected)
    study.info, study.data = prepared.info, Study.begin(prepared, study.parameters).data
    if study.fingerprint() != expected:
        raise ModelFileError(
            "The same seed now seals other subjects than when this model was saved, probably "
            "because NumPy has changed. Load it without data, or with the NumPy of that time."
        )
    study.subgroups = [replace(g, members=g.rule.covers(prepared.table)) for g in study.subgroups]
    if study.record.stability:
        study.record.stability = replace(study.record.stability, prepared=prepared)
    return study


def _population_model(saved: str | None, given: Any) -> Any:
    if given is None:
        return saved and AbsentModel(saved)
    if saved is None:
        raise SysurvError("This model used the built-in forest. Leave out population_model.")
    if description(given) != saved:
        warnings.warn(
            f"This model was fitted with {saved}, not {description(given)}. New rounds and "
            "permutation tests will not be comparable with the saved ones.",
            DataWarning,
            stacklevel=5,
        )
    return given


def _as_fitted(data: Any, y: Any, info: DataInfo, expected: Fingerprint) -> Prepared:
    """The data as the model saw it, with the saved notes, from which the next load reads it too."""
    # a085865 added its own notes to a version 1 model, so those may tell of another reading.
    for notes in (info.notes, []):
        prepared = _read_again(data, y, replace(info, notes=notes))
        found = fingerprint(prepared.table, prepared.table.outcome.usable)
        if found.table == expected.table:
            kept = replace(prepared.info, notes=info.notes, doubts=info.doubts)
            return replace(prepared, info=kept)
    raise _other_table(prepared, info, found.outcomes == expected.outcomes)


def _read_again(data: Any, y: Any, info: DataInfo) -> Prepared:
    """Read the saved features only, so that columns added since do not matter."""
    try:
        return prepare_again(data, y, info)
    except DataError as error:
        raise ModelFileError(f"{_OTHER_DATA}. {error}") from error


def _other_table(prepared: Prepared, info: DataInfo, same_outcomes: bool) -> ModelFileError:
    if prepared.info.n_rows != info.n_rows:
        how = f"it has {counted(prepared.info.n_rows, 'subject')}, not {info.n_rows:,}"
    elif not same_outcomes:
        how = "its times or events differ"
    else:
        how = f"the order of its rows, or a value in {listed(info.features)}, differs"
    return ModelFileError(
        f"{_OTHER_DATA}: {how}. Give exactly that data, or "
        "load without data and use transform() or evaluate() on this."
    )
