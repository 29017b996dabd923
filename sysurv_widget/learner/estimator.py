"""The scikit-learn estimator."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, Literal, Self

import numpy as np
from joblib import cpu_count
from sklearn.base import BaseEstimator, TransformerMixin
from sklearn.exceptions import NotFittedError

from sysurv_widget.arrays import Mask
from sysurv_widget.data.frames import as_frame
from sysurv_widget.data.prepare import Prepared, prepare
from sysurv_widget.errors import SysurvError
from sysurv_widget.learner.holdout import seal
from sysurv_widget.learner.parameters import PAPER, check_parameters, resolve_seed
from sysurv_widget.learner.progress import Work, drain
from sysurv_widget.learner.request import Direction, Engine
from sysurv_widget.learner.results import ResultsMixin
from sysurv_widget.learner.rule import membership
from sysurv_widget.learner.steering import SteeringMixin

if TYPE_CHECKING:
    from sysurv_widget.learner.curves import Curves


class _NotFittedError(SysurvError, NotFittedError):
    """Ours, and the one that scikit-learn's tools look for."""


class Sysurv(ResultsMixin, SteeringMixin, TransformerMixin, BaseEstimator):
    """Find groups of subjects who survive unusually long or short, each described by a rule.

    Parameters
    ----------
    n_subgroups : int
        Rounds to run in `fit`. It returns fewer subgroups when nothing new is left.
    gamma : "auto" or float from 0 to 1
        How much size counts: 0 favours small, extreme groups. "auto" tries several at once.
    direction : {"auto", "worse", "better", "any"}
        Look for shorter or longer survival. "auto" tries both, and "any" mixes them as the paper
        does.
    temperature : float
        How soft the bounds start, in standard deviations. It is halved twice during training.
    epochs : int
    learning_rate : float
    min_size : "auto", int or float
        The fewest subjects inside a subgroup, and outside it; under 1, a share. "auto" is 0.5% and
        at least 10. Unless it is 0, a subgroup also holds at most 85% of the subjects.
    min_events : "auto" or int
        The fewest events: observed ones for shorter survival, and for longer survival the ones
        expected at the population's hazard. "auto" is 10, or a quarter of all events if fewer.
    max_conditions : int or None
    refine : bool
        Improve the trained rule by moving, adding and dropping conditions.
    prune : float, bool or None
        Drop conditions while the members keep this Jaccard similarity. True means 0.95.
    diversity : {"distinct", "paper"}
        "distinct" gives earlier subgroups' members no credit, and allows them to make up at most
        half of a new subgroup. "paper" uses the paper's term alone.
    objective : {"evidence", "exceptionality"}
        What chooses and refines crisp rules: the observed outcomes together with the individual
        curves, or the curves alone.
    scaling : {"rank", "standard"}
        Train on ranks, which outliers cannot stretch, or on z-scores.
    out_of_bag : bool
        Keep each subject's own outcome out of their curve.
    n_trees : int
    population_model : scikit-survival estimator, optional
        Used in place of the forest. It must have ``predict_survival_function``.
    holdout : float, optional
        The share of subjects to seal away until `reveal`.
    n_jobs : int, optional
        Threads for the forest, and joblib workers for validation. Results do not depend on it.
    device : str
        Where torch trains the soft rules.
    random_state : int, optional
        With a ``holdout``, None means 0, so that a rerun seals the same rows.
    verbose : bool
        Show progress bars.

    Attributes
    ----------
    subgroups_ : list of Subgroup
    data_ : DataInfo
        What was read, inferred and set aside.
    stop_reason_ : str or None
        Why the last round found nothing, if it did not.
    n_reveals_ : int
        How often the holdout has been looked at.

    Examples
    --------
    >>> from sysurv_widget import datasets
    >>> planted = datasets.make_survival_data(2000, 5, random_state=0)
    >>> model = Sysurv(1, random_state=0).fit(planted.frame, time="time", event="event")
    >>> planted.f1(model.subgroups_[0].members) > 0.9
    True
    """

    _prepared: Prepared | None
    _fitted_curves: Curves | None = None

    def __init__(
        self,
        n_subgroups: int = 3,
        *,
        gamma: float | Literal["auto"] = "auto",
        direction: Direction | Literal["auto"] = "auto",
        temperature: float = 0.2,
        epochs: int = 1000,
        learning_rate: float = 0.01,
        min_size: int | float | Literal["auto"] = "auto",
        min_events: int | Literal["auto"] = "auto",
        max_conditions: int | None = 4,
        refine: bool = True,
        prune: float | bool | None = 0.95,
        diversity: Literal["distinct", "paper"] = "distinct",
        objective: Literal["evidence", "exceptionality"] = "evidence",
        scaling: Literal["rank", "standard"] = "rank",
        out_of_bag: bool = True,
        n_trees: int = 100,
        population_model: Any = None,
        holdout: float | None = None,
        n_jobs: int | None = None,
        device: str = "cpu",
        random_state: Any = None,
        verbose: bool = False,
    ) -> None:
        self.n_subgroups = n_subgroups
        self.gamma = gamma
        self.direction = direction
        self.temperature = temperature
        self.epochs = epochs
        self.learning_rate = learning_rate
        self.min_size = min_size
        self.min_events = min_events
        self.max_conditions = max_conditions
        self.refine = refine
        self.prune = prune
        self.diversity = diversity
        self.objective = objective
        self.scaling = scaling
        self.out_of_bag = out_of_bag
        self.n_trees = n_trees
        self.population_model = population_model
        self.holdout = holdout
        self.n_jobs = n_jobs
        self.device = device
        self.random_state = random_state
        self.verbose = verbose

    @classmethod
    def paper(cls, **params: Any) -> Self:
        """The published algorithm, with ``gamma=0.1``. Any parameter can be overridden."""
        return cls(**{**PAPER, **params})

    def fit(self, X: Any, y: Any = None, **reading: Any) -> Self:
        """Read the data and run ``n_subgroups`` rounds, each steered away from those before.

        Parameters
        ----------
        X : DataFrame, array or path
            One row per subject.
        y : structured array, optional
            The outcome as scikit-survival has it, if it is not in ``X``.
        **reading
            ``time=`` and ``event=`` name the outcome's columns, and ``event_value=`` the value or
            values that mean an event. ``start=`` and ``end=`` name date columns in place of
            ``time``, and ``dayfirst=`` settles their order. ``features=`` and ``exclude=`` choose
            the columns that rules may use.
        """
        check_parameters(self.get_params(deep=False))
        before = dict(vars(self))
        try:
            self._attach(prepare(X, y, **reading))
            for _ in range(self.n_subgroups):
                if self.discover() is None:
                    break
        except BaseException as error:
            # A failure must not cost an earlier fit, nor an interrupt the rounds that are done.
            found = getattr(self, "subgroups_", None)
            if isinstance(error, Exception) or not found or found is before.get("subgroups_"):
                self.__dict__ = before
            else:
                self.stop_reason_ = "It was interrupted. Call discover() to go on."
            raise
        if self.verbose and self.stop_reason_:
            print(self.stop_reason_)
        return self

    def transform(self, X: Any) -> Mask:
        """Which subgroups each row belongs to, as a bool array of rows by subgroups."""
        self._require_fitted()
        frame = as_frame(X)
        names = getattr(self, "feature_names_in_", ())
        if isinstance(X, np.ndarray) and X.ndim == 2:
            if X.shape[1] == len(names):
                frame = frame.set_axis(names, axis=1)
            elif self._outcome_is_apart:
                raise SysurvError(
                    f"X has {X.shape[1]} features, but Sysurv is expecting {len(names)} features "
                    "as input. Give an array the columns that fit had, or pass a DataFrame."
                )
        return membership([group.rule for group in self.subgroups_], frame, self.data_)

    def get_feature_names_out(self, input_features: Any = None) -> np.ndarray:
        """The subgroups' names, which head the columns of `transform`."""
        self._require_fitted()
        return np.array([group.name for group in self.subgroups_], dtype=object)

    def _attach(self, prepared: Prepared, seed: int | None = None) -> None:
        """Take the data and start afresh. Nothing slow happens until the first round."""
        check_parameters(self.get_params(deep=False))
        if seed is None:
            # A fresh seed would seal rows that the last run of the same cell has searched.
            seed = resolve_seed(
                0 if self.holdout and self.random_state is None else self.random_state
            )
        self._sealed_rows = seal(prepared.table, self.holdout, seed)
        self._searched_rows = prepared.table.usable & ~self._sealed_rows
        self._searched = prepared.table.take(self._searched_rows)
        self._prepared, self.data_, self._fitted_curves = prepared, prepared.info, None
        self._engine = Engine(
            int(self.n_trees), bool(self.out_of_bag), self.population_model, str(self.device), seed
        )
        self.subgroups_, self._next_number, self.stop_reason_ = [], 1, None
        names = prepared.frame.columns if self._outcome_is_apart else prepared.info.features
        self.feature_names_in_, self.n_features_in_ = np.array(names, dtype=object), len(names)
        self._reset_results()

    @property
    def _outcome_is_apart(self) -> bool:
        return not {"time", "start"} & set(self.data_.options)

    def _growing_curves(self) -> Work[Curves]:
        self._require_data()
        if self._fitted_curves is None:
            from sysurv_widget.learner.population import individual_curves

            jobs = self.n_jobs or 1
            n_threads = jobs if jobs > 0 else max(cpu_count() + 1 + jobs, 1)
            table = self._searched
            curves = yield from individual_curves(table, self._engine, n_threads)
            self._require_same_fit(table)
            self._fitted_curves = curves
        return self._fitted_curves

    def _curves(self) -> Curves:
        return drain(self._growing_curves(), self.verbose)

    def _require_fitted(self) -> None:
        if not self.__sklearn_is_fitted__():
            raise _NotFittedError("This model is not fitted yet. Call fit() first.")

    def _require_data(self) -> Prepared:
        self._require_fitted()
        if self._prepared is None:
            raise SysurvError(
                "This model was loaded without its data, or its explorer has been closed. Save it "
                "if need be, and load it with Sysurv.load(path, data=df)."
            )
        return self._prepared

    def __sklearn_is_fitted__(self) -> bool:
        return hasattr(self, "subgroups_")

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.allow_nan = tags.input_tags.categorical = tags.input_tags.string = True
        tags.transformer_tags.preserves_dtype = []
        return tags

    def __getstate__(self) -> dict[str, Any]:
        """The curves are large, and the seed regrows them."""
        return {**super().__getstate__(), "_fitted_curves": None}
