"""What a fitted model tells and exports. The work is done in ``stats`` and ``export``."""

from __future__ import annotations

from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, cast

from sysurv_widget.stats.record import Record

if TYPE_CHECKING:
    from collections.abc import Iterable

    import pandas as pd
    from matplotlib.figure import Figure

    from sysurv_widget.learner.estimator import Sysurv
    from sysurv_widget.learner.subgroup import Subgroup
    from sysurv_widget.stats.explain import Explanation
    from sysurv_widget.stats.permutation_result import PermutationResult
    from sysurv_widget.stats.stability_result import StabilityResult


class ResultsMixin:
    """The statistics and exports of ``Sysurv``. It precedes ``BaseEstimator`` among the bases."""

    holdout: float | None
    n_reveals_: int
    _record: Record

    def summary(self, *, horizon: float | None = None) -> pd.DataFrame:
        """Describe each subgroup against the rest of the searched subjects.

        These figures are optimistic, because the rules were chosen to make them large.

        Parameters
        ----------
        horizon : float, optional
            The time up to which restricted means are taken. By default, the time by which 90%
            of the subjects have left follow-up. It is brought forward for a subgroup whose
            follow-up, or the rest's, ends sooner.

        Returns
        -------
        DataFrame
            One row per subgroup, indexed by its number: size, events, median survival, hazard
            ratio and restricted-mean difference with 95% intervals, exceptionality, and the
            p-values of the last `permutation_test`. A median that is not reached is infinite,
            and what is not estimable is NaN; the printed table and ``note`` say so in words.
        """
        from sysurv_widget.stats.summary import summary

        return summary(self._as_fitted(), horizon)

    def evaluate(
        self, X: Any, y: Any = None, *, horizon: float | None = None, **outcome: Any
    ) -> pd.DataFrame:
        """Apply the rules to an outside cohort, and set its figures beside the searched ones.

        Looks at each cohort are counted. The adjustment stays that of the first look, and a rule
        that was added or changed after it gets no p. Subjects of a sealed holdout are refused.

        Parameters
        ----------
        X : DataFrame, array or path
            Subjects that the search never saw, with times in the same unit.
        y : optional
            Their outcome, if it is not in ``X``.
        horizon : float, optional
            As in `summary`.
        **outcome
            ``time=``, ``event=`` and so on, where they differ from those given to ``fit``.
            Its ``event_value`` carries over only to the same event column.

        Returns
        -------
        DataFrame
            One row per subgroup, with ``searched_*`` and ``unseen_*`` columns, a log-rank p on
            the unseen subjects, and a verdict. A cohort that repeats searched subjects gets a
            warning and no p.
        """
        from sysurv_widget.stats.cohort import evaluate

        return evaluate(self._as_fitted(), X, y, horizon, outcome)

    def reveal(self, *, horizon: float | None = None) -> pd.DataFrame:
        """Unseal the ``holdout`` and compare it with the searched part, as `evaluate` does.

        Each call adds one to ``n_reveals_``. A subgroup that was added or changed after the
        first reveal is flagged and gets no p, as the holdout may have guided it.
        """
        from sysurv_widget.stats.unseen import reveal

        return reveal(self._as_fitted(), horizon)

    def permutation_test(
        self,
        n_permutations: int = 1000,
        *,
        n_jobs: int | None = None,
        random_state: int | None = None,
    ) -> PermutationResult:
        """Test each subgroup against what the whole search finds in shuffled outcomes.

        The result is remembered for `summary`, `report` and `save`, even if interrupted. A
        longer test of the same subgroups with the same seed is kept in its place.

        Parameters
        ----------
        n_permutations : int
        n_jobs : int, optional
            The model's by default. Runs go through joblib, so they use a Dask cluster inside
            ``joblib.parallel_config(backend="dask")``. Results are the same either way.
        random_state : int, optional
            The model's seed by default.

        Returns
        -------
        PermutationResult
            With ``p_values``, ``z_p_values``, their adjusted versions, and ``null_scores``.
        """
        from sysurv_widget.stats.permutation import permutation_test

        return permutation_test(self._as_fitted(), n_permutations, n_jobs, random_state)

    def stability(
        self, n_resamples: int = 100, *, n_jobs: int | None = None, random_state: int | None = None
    ) -> StabilityResult:
        """Repeat each subgroup's search on bootstrap resamples, and see what stays.

        Parameters
        ----------
        n_resamples : int
        n_jobs, random_state : int, optional
            As in `permutation_test`.

        Returns
        -------
        StabilityResult
            How often ``features`` and ``subjects`` were selected, and how ``thresholds`` spread.
        """
        from sysurv_widget.stats.stability import stability

        return stability(self._as_fitted(), n_resamples, n_jobs, random_state)

    def explain(self, group: Subgroup | int | str) -> Explanation:
        """Show what each condition contributes, and how members differ on every feature.

        Parameters
        ----------
        group : Subgroup, or its number or name

        Returns
        -------
        Explanation
            With the DataFrames ``conditions`` and ``features``.
        """
        from sysurv_widget.stats.explain import explain

        model = self._as_fitted()
        return explain(model, model._resolve(group))

    def overlap(self) -> pd.DataFrame:
        """The Jaccard similarity of each pair of subgroups, among the searched subjects."""
        from sysurv_widget.stats.overlap import overlap_matrix

        return overlap_matrix(self._as_fitted())

    def paper_metrics(self) -> pd.DataFrame:
        """The measures of the paper's Table 1, on the searched subjects.

        They are for comparing with the paper only, and are no evidence: the search makes them
        large even in noise.

        Returns
        -------
        DataFrame
            One row per subgroup, indexed by its number: ``size``, ``objective``, ``logrank``
            (against everybody) and ``mean_shift``. The objective uses this model's individual
            curves, so it matches the paper's only with `paper`.
        """
        from sysurv_widget.stats.paper_metrics import paper_metrics

        return paper_metrics(self._as_fitted())

    def members(self, group: Subgroup | int | str) -> pd.DataFrame:
        """A subgroup's rows of the data given to ``fit``, under their own index.

        Held-out rows are left out until `reveal`, as they hold outcomes.

        Parameters
        ----------
        group : Subgroup, or its number or name
        """
        from sysurv_widget.export.members import member_rows

        model = self._as_fitted()
        return member_rows(model, model._resolve(group))

    def export_members(
        self, path: str | PathLike[str], group: Subgroup | int | str | None = None
    ) -> Path:
        """Write a CSV file in which no cell is a live spreadsheet formula.

        Parameters
        ----------
        path : path
            The file that holds the model's data is refused, as is an ending such as ``.xlsx``.
        group : Subgroup, or its number or name, optional
            Write this subgroup's `members`. By default, write every row that is not sealed,
            with one true-or-false column per subgroup.
        """
        from sysurv_widget.export.members import export_members

        model = self._as_fitted()
        return export_members(model, path, None if group is None else model._resolve(group))

    def plot(
        self,
        groups: Iterable[Subgroup | int | str] | Subgroup | int | str | None = None,
        *,
        horizon: float | None = None,
        bands: bool = True,
        at_risk: bool = True,
    ) -> Figure:
        """Draw Kaplan-Meier curves of the searched subjects, for publication.

        Parameters
        ----------
        groups : Subgroup, number, name, or several of them, optional
            All by default. One subgroup is drawn against the rest, several against everyone.
        horizon : float, optional
            Where the time axis ends. By default, at the last observed time.
        bands : bool
            Shade pointwise 95% intervals.
        at_risk : bool
            Add the table of subjects at risk, censored and with an event.

        Returns
        -------
        matplotlib.figure.Figure
            Save it with ``savefig``. It shows as a notebook cell's last value.
        """
        from sysurv_widget.export.figure import plot

        return plot(self._as_fitted(), groups, horizon=horizon, bands=bands, at_risk=at_risk)

    def report(self, path: str | PathLike[str], *, title: str = "Survival subgroups") -> Path:
        """Write one offline HTML file: rules, figures, validation, data notes and settings."""
        from sysurv_widget.export.report import write_report

        return write_report(self._as_fitted(), path, title)

    def to_code(self, data_expression: str = "df") -> str:
        """Python that finds these subgroups again, given the data as ``data_expression``."""
        from sysurv_widget.export.code import to_code

        return to_code(self._as_fitted(), data_expression)

    def save(self, path: str | PathLike[str]) -> Path:
        """Write the model as versioned JSON, atomically, with no subject rows."""
        from sysurv_widget.export.model_file import save

        return save(self._as_fitted(), path)

    @classmethod
    def load(
        cls,
        path: str | PathLike[str],
        data: Any = None,
        y: Any = None,
        *,
        population_model: Any = None,
    ) -> Sysurv:
        """Read a model written by `save`.

        Parameters
        ----------
        path : path
        data, y : optional
            What was given to ``fit``, checked by fingerprint. With it the model can search on
            and resume in the widget. Without, it transforms, evaluates and summarises.
        population_model : estimator, optional
            A file names a custom population model but cannot hold it. Give it again with
            ``data``.
        """
        from sysurv_widget.export.model_file import load

        return load(cast("type[Sysurv]", cls), path, data, y, population_model)

    def _reset_results(self) -> None:
        """Forget all validation: the data or the holdout is new."""
        self.n_reveals_ = 0
        self._record = Record(self.holdout)

    def _as_fitted(self) -> Sysurv:
        model = cast("Sysurv", self)
        model._require_fitted()
        return model

    def _repr_html_(self) -> str | None:
        if not hasattr(self, "subgroups_"):
            return None
        from sysurv_widget.export.notebook import model_html

        return model_html(self._as_fitted())

    def _repr_mimebundle_(self, **kwargs: Any) -> dict[str, str]:
        # scikit-learn's bundle, a diagram of the parameters, would win over _repr_html_.
        html = self._repr_html_()
        if html is None:
            return cast(Any, super())._repr_mimebundle_(**kwargs)
        return {"text/plain": repr(self), "text/html": html}
