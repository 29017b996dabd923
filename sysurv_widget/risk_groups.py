"""What ``Sysurv.risk_groups`` returns, and what its ``evaluate`` does."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, Literal

import pandas as pd

from sysurv_widget.core.arrays import Floats, Ints
from sysurv_widget.core.errors import SysurvError
from sysurv_widget.core.progress import drain
from sysurv_widget.inference.display import html
from sysurv_widget.inference.outside_cohort import new_members
from sysurv_widget.inference.risk_record import Grouping
from sysurv_widget.inference.study import Study
from sysurv_widget.risk.cross_validation import cross_validate
from sysurv_widget.risk.grouping import predict_survival, searched_subjects
from sysurv_widget.risk.hand_over import case_expression
from sysurv_widget.risk.tables import groups_table, points_table
from sysurv_widget.risk.validation import Validated, on_cohort, on_holdout

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class RiskGroups:
    """Whole points for each subgroup, and ordered, exclusive risk groups by a subject's total.

    It prints as a card that can be applied by hand.

    Attributes
    ----------
    points : Series of int
        By the subgroups' numbers. More points mean a higher risk.
    table : DataFrame
        A row for each risk group among the searched subjects, so it is optimistic: ``points`` in
        words, ``min_points``, ``max_points``, ``size``, ``share``, ``events``, and ``survival`` at
        the horizon with ``survival_lower`` and ``survival_upper``. Under ``competing=`` those
        three are named ``incidence``.
    horizon : float
        In the unit of the data.
    reason : str or None
        Why there are fewer groups than were asked for.
    """

    def __init__(self, study: Study, grouping: Grouping) -> None:
        self._study, self._grouping = study, grouping

    @property
    def points(self) -> pd.Series:
        numbers = pd.Index(self._grouping.numbers, name="subgroup")
        return pd.Series(self._grouping.card.points, numbers, name="points")

    @property
    def table(self) -> pd.DataFrame:
        return groups_table(self._study, self._grouping.searched, self._grouping.shortfall)

    @property
    def horizon(self) -> float:
        return self._grouping.horizon

    @property
    def reason(self) -> str | None:
        return self._grouping.shortfall or None

    def predict(self, X: Any) -> Ints:
        """Sort rows into the risk groups.

        Parameters
        ----------
        X : DataFrame, array or path
            Missing values and unseen labels are treated as in `Sysurv.transform`.

        Returns
        -------
        ndarray of int
            Each row's group, from 0 for the lowest risk.

        Examples
        --------
        >>> from sysurv_widget import Sysurv, datasets
        >>> df = datasets.load("gbsg2")
        >>> model = Sysurv(0).fit(df, time="time", event="event")
        >>> _ = model.add("pnodes >= 4"), model.add("progrec <= 20")
        >>> model.risk_groups().predict(pd.DataFrame({"pnodes": [1, 9], "progrec": [80, 5]}))
        array([0, 3])
        """
        card = self._grouping.card
        return card.groups(new_members(self._study, card.rules, X))

    def predict_survival(self, X: Any, times: Any) -> Floats:
        """Give each row the Kaplan-Meier survival of its risk group's searched subjects.

        Under ``competing=`` it is one minus the cumulative incidence. A group's curve stays level
        after its last subject. A model that was loaded without its data interpolates between 200
        even steps.

        Parameters
        ----------
        X : DataFrame, array or path
            As in `predict`.
        times : float or list of float
            In the unit of the data, up to the end of follow-up.

        Returns
        -------
        ndarray of float
            Rows by times, as scikit-survival's ``brier_score`` takes it.

        Examples
        --------
        >>> from sysurv_widget import Sysurv, datasets
        >>> df = datasets.load("gbsg2")
        >>> model = Sysurv(0).fit(df, time="time", event="event")
        >>> _ = model.add("pnodes >= 4"), model.add("progrec <= 20")
        >>> model.risk_groups().predict_survival(df, [365, 1825]).shape
        (686, 2)
        """
        return predict_survival(self._study, self._grouping, X, times)

    def evaluate(
        self,
        cohort: Any = None,
        y: Any = None,
        *,
        holdout: bool = False,
        cv: int | None = None,
        **outcome: Any,
    ) -> RiskValidation:
        """Measure discrimination and calibration on subjects who had no part in the groups.

        Give one of ``cohort``, ``holdout`` and ``cv``. The model records the result for its report.

        Parameters
        ----------
        cohort : DataFrame, array or path, optional
            An outside cohort, which is read, and counts as a look, as in `Sysurv.evaluate`.
        y : structured array, optional
            Its outcome, if that is not in ``cohort``.
        holdout : bool
            Use the held-out subjects, after `Sysurv.reveal`.
        cv : int, optional
            Cross-validate with so many folds. Each repeats every round, the points and the cuts.
        **outcome
            How to read the cohort's outcome, where that differs from the fit's.

        Returns
        -------
        RiskValidation
            The C-index, a table of predicted beside observed survival, and their plots.

        References
        ----------
        Royston, P. and Altman, D. G. (2013). External validation of a Cox prognostic model:
        principles and methods. BMC Medical Research Methodology 13, 33.

        Examples
        --------
        >>> from sysurv_widget import Sysurv, datasets
        >>> df = datasets.load("gbsg2")
        >>> model = Sysurv(0).fit(df[::2], time="time", event="event")
        >>> _ = model.add("pnodes >= 4"), model.add("progrec <= 20")
        >>> model.risk_groups().evaluate(df[1::2]).c_index > 0.6
        True
        """
        study, grouping = self._study, self._grouping
        if (cohort is not None) + bool(holdout) + (cv is not None) != 1:
            raise SysurvError(
                "Give one way to validate: an outside cohort, holdout=True, or a number of folds "
                "such as cv=5."
            )
        if cohort is not None:
            return RiskValidation(study, on_cohort(study, grouping, cohort, y, outcome))
        if unused := [*outcome, *["y"] * (y is not None)]:
            raise SysurvError(f"{unused[0]}= is for reading an outside cohort. Leave it out.")
        if cv is None:
            return RiskValidation(study, on_holdout(study, grouping))
        work = cross_validate(study, grouping, cv)
        return RiskValidation(study, drain(work, study.parameters["verbose"]))

    def plot(
        self,
        *,
        horizon: float | None = None,
        bands: bool = True,
        at_risk: bool | Literal["full"] = True,
        time_unit: str | None = None,
        ax: Any = None,
    ) -> Figure:
        """Draw the risk groups' curves among the searched subjects.

        Parameters
        ----------
        horizon, bands, at_risk, time_unit, ax : optional
            As in `Sysurv.plot`.

        Returns
        -------
        matplotlib.figure.Figure
            Its ``savefig`` writes PNG, SVG or PDF.

        Examples
        --------
        >>> from sysurv_widget import Sysurv, datasets
        >>> df = datasets.load("gbsg2")
        >>> model = Sysurv(0).fit(df, time="time", event="event")
        >>> _ = model.add("pnodes >= 4"), model.add("progrec <= 20")
        >>> model.risk_groups().plot(time_unit="years").savefig("risk_groups.svg")
        """
        from sysurv_widget.export.risk_figure import plot_groups

        study, searched = self._study, self._grouping.searched
        look = {"bands": bands, "at_risk": at_risk, "time_unit": time_unit, "ax": ax}
        subjects = searched_subjects(study, searched.card)
        return plot_groups(study, searched, subjects, horizon=horizon, **look)

    def to_sql(self) -> str:
        """Write `predict` as one CASE expression in standard SQL.

        It warns if the fit cleaned cells that a database would take as they are.

        Returns
        -------
        str
            An expression for a SELECT list.

        Examples
        --------
        >>> from sysurv_widget import Sysurv, datasets
        >>> df = datasets.load("gbsg2")
        >>> model = Sysurv(0).fit(df, time="time", event="event")
        >>> _ = model.add("pnodes >= 4"), model.add("progrec <= 20")
        >>> print(model.risk_groups().to_sql())
        CASE
          WHEN CASE WHEN "pnodes" >= 4 THEN ...
        END
        """
        return case_expression(self._study, self._grouping.card)

    def __repr__(self) -> str:
        return f"{points_table(self._study, self._grouping)!r}\n\n{self.table!r}"

    def _repr_html_(self) -> str:
        return html(points_table(self._study, self._grouping)) + html(self.table)


class RiskValidation:
    """How well risk groups sort and predict subjects who had no part in making them.

    Attributes
    ----------
    c_index : float
        Harrell's C of the risk groups. Two subjects in one group count as half right.
    c_index_interval : tuple of float
        Its 95% interval.
    points_c_index : float
        The same of the total points, before they are cut into groups.
    table : DataFrame
        As `RiskGroups.table`, for these subjects. It adds what was ``predicted``, and each group's
        ``hazard_ratio`` against the one before, with its interval.
    caveats : list of str
        Why these figures may be optimistic after all.
    """

    def __init__(self, study: Study, validated: Validated) -> None:
        self._study, (self._performance, self._subjects) = study, validated
        self.c_index, lower, upper = self._performance.c_index
        self.c_index_interval = lower, upper
        self.points_c_index = self._performance.points_c_index.value
        self.table = groups_table(study, self._performance)
        self.caveats = list(self._performance.caveats)

    def plot(self, *, ax: Any = None) -> Figure:
        """Draw the calibration: each group's observed against its predicted survival.

        Parameters
        ----------
        ax : Axes, optional
            Draw there, without footnotes.

        Returns
        -------
        matplotlib.figure.Figure
            Its ``savefig`` writes PNG, SVG or PDF.

        Examples
        --------
        >>> from sysurv_widget import Sysurv, datasets
        >>> df = datasets.load("gbsg2")
        >>> model = Sysurv(0).fit(df[::2], time="time", event="event")
        >>> _ = model.add("pnodes >= 4"), model.add("progrec <= 20")
        >>> model.risk_groups().evaluate(df[1::2]).plot().savefig("calibration.svg")
        """
        from sysurv_widget.export.risk_figure import plot_calibration

        return plot_calibration(self._study, self._performance, ax)

    def plot_curves(self, **look: Any) -> Figure:
        """Draw the risk groups' curves among these subjects.

        Parameters
        ----------
        **look
            The keywords of `RiskGroups.plot`.

        Returns
        -------
        matplotlib.figure.Figure
            Its ``savefig`` writes PNG, SVG or PDF.

        Examples
        --------
        >>> from sysurv_widget import Sysurv, datasets
        >>> df = datasets.load("gbsg2")
        >>> model = Sysurv(0).fit(df[::2], time="time", event="event")
        >>> _ = model.add("pnodes >= 4"), model.add("progrec <= 20")
        >>> model.risk_groups().evaluate(df[1::2]).plot_curves().savefig("cohort.svg")
        """
        from sysurv_widget.export.risk_figure import plot_groups

        return plot_groups(self._study, self._performance, self._subjects, **look)

    def __repr__(self) -> str:
        return repr(self.table)

    def _repr_html_(self) -> str:
        return html(self.table)
