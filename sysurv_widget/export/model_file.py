"""Saving a model without its subjects, and loading it with or without them."""

from __future__ import annotations

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from sysurv_widget.data.info import DataInfo
from sysurv_widget.data.phrases import counted, listed
from sysurv_widget.data.prepare import Prepared, prepare
from sysurv_widget.errors import DataError, DataWarning, ModelFileError, SysurvError
from sysurv_widget.export import decoding, envelope
from sysurv_widget.export.parameters import AbsentModel, description, fitted_parameters
from sysurv_widget.export.target import check_target
from sysurv_widget.learner.request import Engine
from sysurv_widget.stats.fingerprint import Fingerprint, fingerprint
from sysurv_widget.stats.outline import outline
from sysurv_widget.stats.summary import searched_effects
from sysurv_widget.stats.unseen import found_worse

if TYPE_CHECKING:
    from sysurv_widget.learner.estimator import Sysurv

_OTHER_DATA = "This is not the data that the model was fitted on"


def save(model: Sysurv, path: str | PathLike[str]) -> Path:
    """See ``Sysurv.save``."""
    check_target(model, path, ".json")
    return envelope.write(path, _content(model))


def load(
    kind: type[Sysurv], path: str | PathLike[str], data: Any, y: Any, population_model: Any
) -> Sysurv:
    """See ``Sysurv.load``."""
    return _restore(kind, envelope.read(path), path, data, y, population_model)


def without_data(model: Sysurv) -> Sysurv:
    """A copy that holds nothing about any subject, as if saved and loaded without its data."""
    saved = envelope.as_read(_content(model))
    return _restore(type(model), saved, "", None, None, model._engine.population_model)


def _content(model: Sysurv) -> dict[str, Any]:
    parameters = fitted_parameters(model)
    if parameters["population_model"] is not None:
        parameters["population_model"] = description(parameters["population_model"])
    groups = model.subgroups_
    record = replace(
        model._record,
        stored_effects={group.rule: searched_effects(model, group) for group in groups},
        # Of subgroups that share a rule, the first is the one tested.
        stored_worse={group.rule: found_worse(model, group) for group in reversed(groups)},
        stored_outline=outline(model),
        fingerprint=_fingerprint(model),
    )
    return {
        "parameters": parameters,
        "data": model.data_._to_dict(),
        "columns": model.feature_names_in_,
        "subgroups": groups,
        "next_number": model._next_number,
        "stop_reason": model.stop_reason_,
        "n_reveals": model.n_reveals_,
        "record": record,
    }


def _restore(
    kind: type[Sysurv],
    saved: dict[str, Any],
    path: str | PathLike[str],
    data: Any,
    y: Any,
    population_model: Any,
) -> Sysurv:
    with _reading(path):
        parameters, info = saved["parameters"], DataInfo._from_dict(saved["data"])
        model, seed = kind(**parameters), parameters["random_state"]
        expected = Fingerprint(**saved["record"]["fingerprint"])
    model.population_model = _population_model(model.population_model, population_model)

    prepared = None
    if data is None:
        model._prepared, model.data_ = None, info
        model._engine = Engine(
            model.n_trees, model.out_of_bag, model.population_model, model.device, seed
        )
    elif isinstance(model.population_model, AbsentModel):
        model.population_model.refuse()
    else:
        prepared = _read_again(data, y, info)
        _check_table(prepared, info, expected)
        model._attach(prepared, seed)
        if _fingerprint(model) != expected:
            raise ModelFileError(
                "The same seed now seals other subjects than when this model was saved, probably "
                "because NumPy has changed. Load it without data, or with the NumPy of that time."
            )
    with _reading(path):
        model.subgroups_ = [decoding.subgroup(group, prepared) for group in saved["subgroups"]]
        model._record = decoding.record(saved["record"], prepared)
        model._next_number, model.stop_reason_ = saved["next_number"], saved["stop_reason"]
        model.n_reveals_ = saved["n_reveals"]
        model.feature_names_in_ = np.array(saved["columns"], dtype=object)
        model.n_features_in_ = len(saved["columns"])
    return model


@contextmanager
def _reading(path: str | PathLike[str]) -> Iterator[None]:
    try:
        yield
    except (AttributeError, KeyError, TypeError, ValueError) as error:
        raise envelope.damaged(path, f"a part is missing or malformed ({error})") from error


def _fingerprint(model: Sysurv) -> Fingerprint | None:
    if model._prepared is None:
        return model._record.fingerprint
    return fingerprint(model._prepared.table, model._searched_rows)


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


def _read_again(data: Any, y: Any, info: DataInfo) -> Prepared:
    """Read the saved features only, so that columns added since do not matter."""
    try:
        prepared = prepare(data, y, warn=False, **info.options)
        if prepared.info.features != info.features:
            options = {**info.options, "features": info.features, "exclude": None}
            prepared = prepare(data, y, warn=False, **options)
    except DataError as error:
        raise ModelFileError(f"{_OTHER_DATA}. {error}") from error
    return prepared


def _check_table(prepared: Prepared, info: DataInfo, expected: Fingerprint) -> None:
    found = fingerprint(prepared.table, prepared.table.usable)
    if found.table == expected.table:
        return
    if prepared.info.n_rows != info.n_rows:
        how = f"it has {counted(prepared.info.n_rows, 'subject')}, not {info.n_rows:,}"
    elif found.outcomes != expected.outcomes:
        how = "its times or events differ"
    else:
        how = f"the order of its rows, or a value in {listed(info.features)}, differs"
    raise ModelFileError(
        f"{_OTHER_DATA}: {how}. Give exactly that data, or "
        "load without data and use transform() or evaluate() on this."
    )
