"""The scikit-learn estimator."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import replace
from inspect import cleandoc, signature
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, Self

import numpy as np
import pandas as pd
from sklearn.base import BaseEstimator, TransformerMixin
from sklearn.exceptions import NotFittedError

from sysurv_widget.alternatives import alternatives_table
from sysurv_widget.answers import answer
from sysurv_widget.core.arrays import Floats, Mask
from sysurv_widget.core.errors import SysurvError
from sysurv_widget.core.progress import drain
from sysurv_widget.export.code import to_code
from sysurv_widget.export.comparison import chosen_groups
from sysurv_widget.export.members import export_members, member_rows
from sysurv_widget.export.methods import methods
from sysurv_widget.export.saved.model_file import load, save
from sysurv_widget.export.static_view import model_html
from sysurv_widget.inference.looks import carry_looks
from sysurv_widget.inference.outside_cohort import new_members
from sysurv_widget.inference.permutation import permutation_test
from sysurv_widget.inference.permutation_result import PermutationResult
from sysurv_widget.inference.refits import StabilityResult
from sysurv_widget.inference.remaining import Remaining, remaining
from sysurv_widget.inference.stability import stability
from sysurv_widget.inference.study import Study
from sysurv_widget.learner.settings import Direction
from sysurv_widget.present.balance import balance
from sysurv_widget.present.corrected_table import corrected_effects
from sysurv_widget.present.curves import curves
from sysurv_widget.present.evidence_table import evidence_table
from sysurv_widget.present.explain import Explanation, explain
from sysurv_widget.present.paper_metrics import paper_metrics
from sysurv_widget.present.summary import overlap_matrix, summary
from sysurv_widget.present.unseen_table import evaluate, reveal
from sysurv_widget.reading.info import DataInfo
from sysurv_widget.reading.options import OPTIONS, parameters_doc
from sysurv_widget.reading.prepare import prepare
from sysurv_widget.risk.grouping import risk_groups
from sysurv_widget.risk.score import predict, score
from sysurv_widget.risk_groups import RiskGroups
from sysurv_widget.rules.rule import Rule
from sysurv_widget.search.request import DEFAULTS, PAPER, check_parameters
from sysurv_widget.search.subgroup import Subgroup
from sysurv_widget.steering import Group, next_round, typed_subgroup

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class _NotFittedError(SysurvError, NotFittedError):
    """Ours, and the one that scikit-learn's tools look for."""


class Sysurv(TransformerMixin, BaseEstimator):
    """Find groups of subjects who survive unusually long or short, each described by a rule.

    Parameters
    ----------
    n_subgroups : int
        Rounds to run in `fit`. It returns fewer subgroups when nothing new is left.
    gamma : "auto" or float from 0 to 1
        How much size counts: 0 favours small, extreme groups.
    direction : {"auto", "worse", "better", "any"}
        Look for shorter or longer survival. "auto" tries both, and "any" mixes them as the paper
        does.
    temperature : float
        How soft the bounds start, in standard deviations. It falls during training, and by
        default starts lower for many subjects.
    epochs : int
        The number of Adam steps in a round.
    learning_rate : float
        The size of those steps.
    min_size : "auto", int or float
        The fewest subjects inside a subgroup, and outside it; under 1, a share. "auto" is 0.5% and
        at least 10. Unless it is 0, a subgroup also holds at most 85% of the subjects.
    min_events : "auto" or int
        The fewest events: observed ones for shorter survival, and for longer survival the ones
        expected at the population's hazard. "auto" is 10, or a quarter of all events if fewer.
    max_conditions : int or None
        The most features that a rule may use. An interval counts as one.
    refine : bool
        Snap the trained thresholds to the data. No condition is added or dropped.
    prune : float, bool or None
        Keep the length with the best score, then drop conditions while the members keep this
        Jaccard similarity. True means 0.95. None keeps the longest rule that is allowed.
    diversity : {"adjust", "distinct", "paper"}
        "adjust" looks for what the earlier subgroups do not explain, with a Jaccard overlap of at
        most 0.5. "distinct" gives their members no credit. "paper" uses the paper's term alone.
    objective : {"evidence", "exceptionality"} or callable
        What rules are trained and judged on: the observed outcomes together with the individual
        curves, or the curves alone. A function ``f(membership, exceptionality)`` of two torch
        tensors, with subjects on the last axis, returns a score of your own to maximise.
    scaling : {"rank", "standard"}
        Train on ranks, which outliers cannot stretch, or on z-scores.
    require : list of str, optional
        Features that every rule must have a condition on.
    monotonic : dict, optional
        By feature, 1 if a higher value can only be worse, or -1 if it can only be better.
    round_to : dict, optional
        By feature, the number of which its thresholds must be multiples. For dates it is "month",
        "quarter" or "year".
    out_of_bag : bool
        Keep each subject's own outcome out of their curve.
    n_trees : int
        The number of trees in the random survival forest that gives each subject a curve.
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
        Why the last round found nothing, or None if it found a subgroup.
    n_reveals_ : int
        How often the holdout has been looked at.

    References
    ----------
    Al Rahwanji, M. J., Xu, S., Walter, N. P. and Vreeken, J. (2026). Discovering subgroups
    with exceptional survival characteristics. arXiv:2602.22179.

    Ishwaran, H., Kogalur, U. B., Blackstone, E. H. and Lauer, M. S. (2008). Random survival
    forests. The Annals of Applied Statistics 2, 841-860.

    Examples
    --------
    >>> from sysurv_widget import Sysurv, datasets
    >>> planted = datasets.make_survival_data(2000, 5, random_state=0)
    >>> model = Sysurv(1, random_state=0).fit(planted.frame, time="time", event="event")
    >>> planted.f1(model.subgroups_[0].members) > 0.9
    True
    """

    _study: Study | None = None
    __metadata_request__fit = dict.fromkeys(OPTIONS, True)

    def __init__(
        self,
        n_subgroups: int = 3,
        *,
        gamma: float | Literal["auto"] = "auto",
        direction: Direction | Literal["auto"] = "auto",
        temperature: float = 0.2,
        epochs: int = 120,
        learning_rate: float = 0.1,
        min_size: int | float | Literal["auto"] = "auto",
        min_events: int | Literal["auto"] = "auto",
        max_conditions: int | None = 4,
        refine: bool = True,
        prune: float | bool | None = 0.95,
        diversity: Literal["adjust", "distinct", "paper"] = "adjust",
        objective: Literal["evidence", "exceptionality"] | Callable[..., Any] = "evidence",
        scaling: Literal["rank", "standard"] = "rank",
        require: str | list[str] | None = None,
        monotonic: dict[str, int] | None = None,
        round_to: dict[str, float | str] | None = None,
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
        self.require = require
        self.monotonic = monotonic
        self.round_to = round_to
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
        """Make an estimator that runs the published algorithm, with ``gamma=0.1``.

        Parameters
        ----------
        **params
            Any parameter of `Sysurv`, to override the paper's value.

        Returns
        -------
        Sysurv
            An estimator that is not fitted yet.

        References
        ----------
        Al Rahwanji, M. J., Xu, S., Walter, N. P. and Vreeken, J. (2026). Discovering subgroups
        with exceptional survival characteristics. arXiv:2602.22179.

        Examples
        --------
        >>> from sysurv_widget import Sysurv
        >>> model = Sysurv.paper(n_subgroups=1, gamma=0.2)
        >>> model.objective, model.epochs
        ('exceptionality', 1000)
        """
        return cls(**{**PAPER, **params})

    def fit(self, X: Any, y: Any = None, **reading: Any) -> Self:
        """Read the data and run ``n_subgroups`` rounds, each steered away from those before.

        An error keeps an earlier fit, and an interrupt keeps the rounds that are finished.

        Parameters
        ----------
        X : DataFrame, array or path
            The table, usually with one row per subject.
        y : structured array, optional
            The outcome as scikit-survival has it, if it is not in ``X``.
        **reading
            How to read the table: any of the keywords under Other Parameters.

        Returns
        -------
        Sysurv
            This estimator, with its findings in ``subgroups_``.

        Other Parameters
        ----------------
        {reading options}

        Examples
        --------
        >>> from sysurv_widget import Sysurv, datasets
        >>> df = datasets.load("gbsg2")
        >>> model = Sysurv(1, random_state=0).fit(df, time="time", event="event")
        >>> print(model.subgroups_[0].rule)
        pnodes >= 5 and progrec <= 25
        """
        check_parameters(_parameters(self))
        before, study = self._study, Study.begin(prepare(X, y, **reading), _parameters(self))
        carry_looks(before, study)
        try:
            self._study = study
            for _ in range(self.n_subgroups):
                if self.discover() is None:
                    break
        except BaseException as error:
            # A failure must not cost an earlier fit, nor an interrupt the rounds that are done.
            if isinstance(error, Exception) or not study.subgroups:
                self._study = before
            study.stop_reason = "It was interrupted. Call discover() to go on."
            raise
        if self.verbose and study.stop_reason:
            print(study.stop_reason)
        return self

    def transform(self, X: Any) -> Mask:
        """Say which subgroups each row belongs to.

        Parameters
        ----------
        X : DataFrame, array or path
            Rows with the features that the rules use. They need no outcome.

        Returns
        -------
        ndarray of bool
            A row for each row of ``X``, and a column for each subgroup.

        Examples
        --------
        >>> from sysurv_widget import Sysurv, datasets
        >>> df = datasets.load("gbsg2")
        >>> model = Sysurv(1, random_state=0).fit(df, time="time", event="event")
        >>> model.transform(df).shape
        (686, 1)
        """
        study = study_of(self)
        return new_members(study, [group.rule for group in study.subgroups], X)

    def predict(self, X: Any) -> Floats:
        """Give each row a risk score from all subgroups. A higher one means an earlier event.

        Parameters
        ----------
        X : DataFrame, array or path
            As in `transform`.

        Returns
        -------
        ndarray of float
            The total points of `risk_groups`, scaled to a log hazard ratio against a subject who
            is in no subgroup.

        Examples
        --------
        >>> from sysurv_widget import Sysurv, datasets
        >>> df = datasets.load("gbsg2")
        >>> model = Sysurv(0).fit(df, time="time", event="event")
        >>> _ = model.add("pnodes >= 4"), model.add("progrec <= 20")
        >>> model.predict(pd.DataFrame({"pnodes": [1, 9], "progrec": 80})).round(1)
        array([0. , 0.8])
        """
        return predict(study_of(self), X)

    def score(self, X: Any, y: Any = None) -> float:
        """Measure Harrell's C-index of `predict`. It is optimistic on the subjects of the fit.

        Parameters
        ----------
        X : DataFrame, array or path
            Subjects whose outcome and design are read as in `fit`.
        y : structured array, optional
            The outcome as scikit-survival has it, if it is not in ``X``.

        Returns
        -------
        float
            The share of pairs that are ranked rightly: 0.5 is chance, and 1 is perfect.

        Examples
        --------
        >>> from sysurv_widget import Sysurv, datasets
        >>> df = datasets.load("gbsg2")
        >>> model = Sysurv(0).fit(df, time="time", event="event")
        >>> _ = model.add("pnodes >= 4"), model.add("progrec <= 20")
        >>> round(model.score(df), 2)
        0.67
        """
        return score(study_of(self), X, y)

    def risk_groups(
        self,
        n_groups: int = 4,
        groups: Iterable[Subgroup | int | str] | Subgroup | int | str | None = None,
        horizon: float | None = None,
    ) -> RiskGroups:
        """Give each subgroup whole points, and sort subjects into risk groups by their total.

        The model keeps the latest result for its report, methods, code, members and saved file.

        Parameters
        ----------
        n_groups : int
            The most risk groups. If there are fewer, the result's ``reason`` says why.
        groups : Subgroup, number, name, or several of them, optional
            The subgroups that get points. All by default.
        horizon : float, optional
            The time at which survival is given, in the unit of the data. By default, a round time
            that every group's follow-up reaches.

        Returns
        -------
        RiskGroups
            It prints as a card, predicts for new rows, and can be validated.

        References
        ----------
        Sullivan, L. M., Massaro, J. M. and D'Agostino, R. B. (2004). Presentation of multivariate
        data for clinical use: the Framingham Study risk score functions. Statistics in Medicine
        23, 1631-1660.

        Gönen, M. and Heller, G. (2005). Concordance probability and discriminatory power in
        proportional hazards regression. Biometrika 92, 965-970.

        Examples
        --------
        >>> from sysurv_widget import Sysurv, datasets
        >>> df = datasets.load("gbsg2")
        >>> model = Sysurv(0).fit(df, time="time", event="event")
        >>> _ = model.add("pnodes >= 4"), model.add("progrec <= 20")
        >>> model.risk_groups().table["size"].tolist()
        [243, 133, 166, 144]
        """
        study = study_of(self)
        made = risk_groups(study, chosen_groups(study, groups), n_groups, horizon)
        return RiskGroups(study, made)

    def get_feature_names_out(self, input_features: Any = None) -> np.ndarray:
        """Give the subgroups' names, which head the columns of `transform`.

        Parameters
        ----------
        input_features : list of str, optional
            Ignored. scikit-learn passes it.

        Returns
        -------
        ndarray of str
            One name per subgroup.

        Examples
        --------
        >>> from sysurv_widget import Sysurv, datasets
        >>> df = datasets.load("gbsg2")
        >>> model = Sysurv(1, random_state=0).fit(df, time="time", event="event")
        >>> model.get_feature_names_out().tolist()
        ['Subgroup 1']
        """
        return np.array([group.name for group in self.subgroups_], dtype=object)

    @property
    def subgroups_(self) -> list[Subgroup]:
        return study_of(self).subgroups

    @subgroups_.setter
    def subgroups_(self, groups: Iterable[Subgroup]) -> None:
        study_of(self).set_subgroups(groups)

    @property
    def data_(self) -> DataInfo:
        return study_of(self).info

    @property
    def stop_reason_(self) -> str | None:
        return study_of(self).stop_reason

    @property
    def n_reveals_(self) -> int:
        return study_of(self).n_reveals

    @property
    def feature_names_in_(self) -> np.ndarray:
        return np.array(study_of(self).columns, dtype=object)

    @property
    def n_features_in_(self) -> int:
        return len(study_of(self).columns)

    def discover(
        self,
        away_from: Group | Iterable[Group] | None = None,
        *,
        within: Group | None = None,
        exclude: str | Iterable[str] | None = (),
        start: Group | None = None,
        beyond: str | Iterable[str] | None = (),
        **settings: Any,
    ) -> Subgroup | None:
        """Search for one more subgroup, and add it to ``subgroups_``.

        Wherever a group is asked for, give a subgroup, its number or name, a rule, or rule text.

        Parameters
        ----------
        away_from : list of groups, optional
            What the new subgroup should differ from. By default, all subgroups so far; with
            ``within``, those that lie mostly inside that group without filling it.
        within : group, optional
            Search among its members only. The new rule includes its conditions.
        exclude : list of str
            Features that this round may not use.
        start : group, optional
            Train on from its bounds. The result counts as edited.
        beyond : list of str
            Features whose effect is known already. The round looks for what they do not explain.
        **settings
            For this round only: any constructor parameter from ``gamma`` to ``round_to``.

        Returns
        -------
        Subgroup or None
            None if nothing new was found; ``stop_reason_`` then says why.

        Examples
        --------
        >>> from sysurv_widget import Sysurv, datasets
        >>> df = datasets.load("gbsg2")
        >>> model = Sysurv(1, random_state=0).fit(df, time="time", event="event")
        >>> group = model.discover(direction="better", exclude=["pnodes"])
        >>> group.number, group.direction
        (2, 'better')
        """
        study = study_of(self)
        steer: dict[str, Any] = {
            "within": within,
            "exclude": exclude,
            "start": start,
            "beyond": beyond,
        }
        work = next_round(study, away_from, **steer, **settings)
        group = drain(work, self.verbose)
        return None if group is None else study.keep(group)

    def add(
        self,
        rule: Rule | str,
        *,
        name: str | None = None,
        parent: Group | None = None,
        planned: bool | None = None,
        away_from: Group | Iterable[Group] | None = None,
        within: Group | None = None,
        beyond: str | Iterable[str] | None = None,
        diversity: Literal["adjust", "distinct"] | None = None,
        crossing: bool | None = None,
    ) -> Subgroup:
        """Add a rule of your own as a subgroup.

        It is marked as edited. A planned rule gets the ordinary test, which holds only if you chose
        it before you saw the outcomes. Any other is tested against the best that chance gives any
        rule, so it does not matter how you came to it. A rule from `alternatives` comes with the
        comparison of the subgroup that it was offered for.

        Parameters
        ----------
        rule : Rule or str
            The conditions, such as ``"age >= 65 and tgrade == III"``.
        name : str, optional
            By default, "Subgroup" and its number.
        parent : Subgroup, int, str or Rule, optional
            The subgroup that this rule is an edit of. It is put into the same comparison, and is
            never planned.
        planned : bool, optional
            False for a rule that you chose after seeing the outcomes. By default a rule is taken
            as planned, unless it has a parent or a search has proposed it. Planned rules share
            their 5%.
        away_from, within, beyond, diversity : optional
            Its comparison, as in `discover`, in place of the parent's or of the plain one. Here
            ``away_from`` is empty by default, and ``diversity`` is "adjust".
        crossing : bool, optional
            Whether to test for hazards that cross. By default, only if the parent's do.

        Returns
        -------
        Subgroup
            The new subgroup, which is also the last of ``subgroups_``.

        Examples
        --------
        >>> from sysurv_widget import Sysurv, datasets
        >>> df = datasets.load("gbsg2")
        >>> model = Sysurv(0).fit(df, time="time", event="event")
        >>> model.add("age >= 65", name="Older").size
        92
        """
        study = study_of(self)
        compared: dict[str, Any] = {"within": within, "beyond": beyond, "diversity": diversity}
        group = typed_subgroup(
            study, rule, parent, planned=planned, away_from=away_from, crossing=crossing, **compared
        )
        return study.keep(group if name is None else replace(group, name=study.free_name(name)))

    def alternatives(self, group: Subgroup | int | str) -> pd.DataFrame:
        """List a subgroup's narrower, broader and rival rules, and one with rounder thresholds.

        A subgroup's size is a choice: a narrow rule has a stronger effect, and a broad one has more
        members. Rivals are the other rules that bootstrap resamples find most often. Give a rule to
        `add` to keep it. A narrower or broader one can then be tested, and counts as one more
        search tried.

        Parameters
        ----------
        group : Subgroup, int or str
            A subgroup, its number or its name.

        Returns
        -------
        DataFrame
            One row per rule: its ``kind`` ("narrower", "broader", "rival" or "rounder"), the
            ``rule`` as text, its ``size``, its ``hazard_ratio`` as searched, and its ``overlap``
            (Jaccard similarity) with the subgroup. ``gamma`` is the setting that finds a narrower
            or broader rule, and ``frequency`` is the share of resamples that found a rival.

        Examples
        --------
        >>> from sysurv_widget import Sysurv, datasets
        >>> df = datasets.load("gbsg2")
        >>> model = Sysurv(1, random_state=0).fit(df, time="time", event="event")
        >>> table = model.alternatives(1)
        >>> broadest = table[table["kind"] == "broader"].iloc[-1]
        >>> model.add(broadest["rule"]).size > model.subgroups_[0].size
        True
        """
        study = study_of(self)
        return alternatives_table(study, study.resolve(group))

    def answer(self, feature: str, *, known: bool) -> list[Subgroup]:
        """Say whether a feature was known when follow-up began, which settles its cautions.

        A feature that was recorded later gives the outcome away (target leakage). The data can
        only hint at that, in ``group.cautions``, so the last word is yours. The answer is saved.

        Parameters
        ----------
        feature : str
            The column that a caution names.
        known : bool
            True clears its cautions. False bars it from every later round, removes the searched
            subgroups that rested on it, and runs their rounds again without it.

        Returns
        -------
        list of Subgroup
            The subgroups that were found in place of those removed.

        Examples
        --------
        >>> from sysurv_widget import Sysurv, datasets
        >>> df = datasets.load("gbsg2")
        >>> model = Sysurv(1, random_state=0).fit(df, time="time", event="event")
        >>> [group] = model.answer("progrec", known=False)
        >>> "progrec" in group.rule.features
        False
        """
        return drain(answer(study_of(self), feature, known), self.verbose)

    def rename(self, group: Subgroup | int | str, name: str) -> Subgroup:
        """Give a subgroup a new name.

        Parameters
        ----------
        group : Subgroup, int or str
            A subgroup, its number or its name.
        name : str
            A name that no other subgroup has.

        Returns
        -------
        Subgroup
            The renamed subgroup. Subgroups are immutable, so it replaces the old object.

        Examples
        --------
        >>> from sysurv_widget import Sysurv, datasets
        >>> df = datasets.load("gbsg2")
        >>> model = Sysurv(1, random_state=0).fit(df, time="time", event="event")
        >>> model.rename(1, "High risk").name
        'High risk'
        """
        study = study_of(self)
        return study.rename(study.resolve(group), name)

    def remove(self, group: Subgroup | int | str) -> None:
        """Take a subgroup out of ``subgroups_``.

        The others keep their numbers. Its search still counts among those that were tried, so
        removing a subgroup never improves another's verdict.

        Parameters
        ----------
        group : Subgroup, int or str
            A subgroup, its number or its name.

        Examples
        --------
        >>> from sysurv_widget import Sysurv, datasets
        >>> df = datasets.load("gbsg2")
        >>> model = Sysurv(1, random_state=0).fit(df, time="time", event="event")
        >>> model.remove(1)
        >>> model.subgroups_
        []
        """
        study = study_of(self)
        old = study.resolve(group)
        study.set_subgroups(kept for kept in study.subgroups if kept is not old)

    def evidence(
        self,
        n_permutations: int | None = None,
        n_resamples: int | None = None,
        n_jobs: int | None = None,
        random_state: int | None = None,
    ) -> pd.DataFrame:
        """Give each subgroup one estimate, one interval and one verdict, which agree.

        These are the figures to quote. They allow for how each rule was chosen, and the widget,
        the plots, the report and `methods` show the same ones. Checks that are still due run first.

        Parameters
        ----------
        n_permutations : int, optional
            How often to permute the outcomes. The default is 999, and fewer for long tables.
        n_resamples : int, optional
            Also run `stability` with so many resamples, for the report. No figure depends on it.
        n_jobs, random_state : int, optional
            As in `permutation_test`.

        Returns
        -------
        DataFrame
            One row per subgroup. ``contrast`` names the ratio that was searched, tested and shown,
            and ``basis`` is "as searched", "corrected", "held out" or "own rule". The 95% interval
            from ``lower`` to ``upper`` around the ``estimate`` excludes 1 exactly when ``p`` is at
            most 0.05. ``verdict`` says so in a few words, ``sentence`` is ready to quote, and
            ``method`` says how the figures were made.

        References
        ----------
        Westfall, P. H. and Young, S. S. (1993). Resampling-Based Multiple Testing. Wiley.

        Wiens, B. L. (2003). A fixed sequence Bonferroni procedure for testing multiple endpoints.
        Pharmaceutical Statistics 2, 211-215.

        Examples
        --------
        >>> from sysurv_widget import Sysurv, datasets
        >>> df = datasets.load("gbsg2")
        >>> model = Sysurv(1, random_state=0).fit(df, time="time", event="event")
        >>> row = model.evidence().loc[1]
        >>> print(row["basis"], row["lower"] > 1, row["verdict"], sep=", ")
        corrected, True, unlikely to be chance
        """
        return evidence_table(study_of(self), n_permutations, n_resamples, n_jobs, random_state)

    def summary(self, *, horizon: float | None = None) -> pd.DataFrame:
        """Describe each subgroup against the rest of the subjects whom it is compared with.

        These figures are optimistic, because the rules were chosen to make them large. Quote those
        of `evidence`.

        Parameters
        ----------
        horizon : float, optional
            The time up to which restricted means are taken. By default, the time by which 90%
            of the subjects have left follow-up. It is brought forward for a subgroup whose
            follow-up, or the rest's, ends sooner, and ``note`` then says so.

        Returns
        -------
        DataFrame
            One row per subgroup, indexed by its number: size, events, median survival, hazard
            ratio and restricted-mean difference with 95% intervals, exceptionality, and the
            p-values of the last test. ``comparison`` says which ratio ``hazard_ratio`` holds.
            A median that is not reached is infinite,
            and what is not estimable is NaN; the printed table and ``note`` say so in words.
            The median is the first time at which the curve is at or below one half, whereas R
            takes the midpoint of a stretch at exactly one half.

        References
        ----------
        Cox, D. R. (1972). Regression models and life-tables. Journal of the Royal Statistical
        Society B 34, 187-220.

        Royston, P. and Parmar, M. K. B. (2013). Restricted mean survival time. BMC Medical
        Research Methodology 13, 152.

        Examples
        --------
        >>> from sysurv_widget import Sysurv, datasets
        >>> df = datasets.load("gbsg2")
        >>> model = Sysurv(1, random_state=0).fit(df, time="time", event="event")
        >>> row = model.summary().loc[1]
        >>> print(row["size"], round(row["hazard_ratio"], 1))
        133 3.6
        """
        return summary(study_of(self), horizon)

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
            Its ``event_value`` carries over only to the same event column. So do the design's
            options: ``entry=None``, ``adjust_for=None`` or ``competing=[]`` does without one.

        Returns
        -------
        DataFrame
            One row per subgroup, with ``searched_*`` and ``unseen_*`` columns, the p of the
            design's test on the unseen subjects, and a verdict. A cohort that repeats searched
            subjects gets a warning and no p.

        Examples
        --------
        >>> from sysurv_widget import Sysurv, datasets
        >>> df = datasets.load("gbsg2")
        >>> first, second = df.iloc[::2], df.iloc[1::2]
        >>> model = Sysurv(1, random_state=0).fit(first, time="time", event="event")
        >>> print(model.evaluate(second).loc[1, "unseen_hazard_ratio"] > 1)
        True
        """
        return evaluate(study_of(self), X, y, horizon, outcome)

    def reveal(self, *, horizon: float | None = None) -> pd.DataFrame:
        """Unseal the ``holdout`` and compare it with the searched part, as `evaluate` does.

        Each call adds one to ``n_reveals_``. A subgroup that was added or changed after the
        first reveal is flagged and gets no p, as the holdout may have guided it.

        Parameters
        ----------
        horizon : float, optional
            As in `summary`.

        Returns
        -------
        DataFrame
            One row per subgroup, with the columns of `evaluate`.

        Examples
        --------
        >>> from sysurv_widget import Sysurv, datasets
        >>> df = datasets.load("gbsg2")
        >>> model = Sysurv(1, holdout=0.3, random_state=0)
        >>> model.fit(df, time="time", event="event").reveal().loc[1, "verdict"]
        'Confirmed on unseen subjects...'
        """
        return reveal(study_of(self), horizon)

    def permutation_test(
        self,
        n_permutations: int = 1000,
        *,
        n_jobs: int | None = None,
        random_state: int | None = None,
    ) -> PermutationResult:
        """Test each subgroup against the best that any rule reaches in shuffled outcomes.

        `evidence` runs this test by itself. Call it here to see the scores of chance.
        The result is remembered for `summary`, `report` and `save`, even if interrupted. A
        longer test of the same subgroups with the same seed is kept in its place.

        Parameters
        ----------
        n_permutations : int
            How many times to shuffle the outcomes. Each time, all rules are scanned. For a model
            from `paper`, the whole search is run.
        n_jobs : int, optional
            The model's by default. Runs go through joblib, so they use a Dask cluster inside
            ``joblib.parallel_config(backend="dask")``. Results are the same either way.
        random_state : int, optional
            The model's seed by default.

        Returns
        -------
        PermutationResult
            With ``p_values``, ``z_p_values``, their adjusted versions, and ``null_scores``.

        References
        ----------
        Phipson, B. and Smyth, G. K. (2010). Permutation p-values should never be zero.
        Statistical Applications in Genetics and Molecular Biology 9, article 39.

        Al Rahwanji, M. J., Xu, S., Walter, N. P. and Vreeken, J. (2026). Discovering subgroups
        with exceptional survival characteristics. arXiv:2602.22179. Algorithm 4.

        Examples
        --------
        >>> from sysurv_widget import Sysurv, datasets
        >>> df = datasets.load("gbsg2")
        >>> model = Sysurv(1, random_state=0).fit(df, time="time", event="event")
        >>> print(model.permutation_test(19).p_values[0] <= 0.05)
        True
        """
        return permutation_test(study_of(self), n_permutations, n_jobs, random_state)

    def remaining(
        self, groups: Iterable[Subgroup | int | str] | Subgroup | int | str | None = None
    ) -> Remaining:
        """Test whether any feature still matters beyond these subgroups.

        This global score test is the signal to search on or to stop. It runs no search, and works
        with more features than events.

        Parameters
        ----------
        groups : Subgroup, number, name, or several of them, optional
            All by default. An empty list asks whether the features matter at all.

        Returns
        -------
        Remaining
            With the test's ``p``, whether there is ``more``, a ``headline`` and a ``sentence``.

        References
        ----------
        Goeman, J. J., Oosting, J., Cleton-Jansen, A.-M., Anninga, J. K. and van Houwelingen, H.
        C. (2005). Testing association of a pathway with survival using gene expression data.
        Bioinformatics 21, 1950-1957.

        Kline, P. and Santos, A. (2012). A score based approach to wild bootstrap inference.
        Journal of Econometric Methods 1, 23-41.

        Examples
        --------
        >>> from sysurv_widget import Sysurv, datasets
        >>> df = datasets.load("gbsg2")
        >>> model = Sysurv(1, random_state=0).fit(df, time="time", event="event")
        >>> model.remaining().headline
        'There is more to find.'
        """
        study = study_of(self)
        return remaining(study, chosen_groups(study, groups))

    def stability(
        self, n_resamples: int = 100, *, n_jobs: int | None = None, random_state: int | None = None
    ) -> StabilityResult:
        """Repeat each subgroup's search on bootstrap resamples, and see what stays.

        Parameters
        ----------
        n_resamples : int
            How many bootstrap resamples to search.
        n_jobs, random_state : int, optional
            As in `permutation_test`.

        Returns
        -------
        StabilityResult
            How often ``features`` and ``subjects`` were selected, and how ``thresholds`` spread.

        References
        ----------
        Sauerbrei, W. and Schumacher, M. (1992). A bootstrap resampling procedure for model
        building: application to the Cox regression model. Statistics in Medicine 11, 2093-2109.

        Examples
        --------
        >>> from sysurv_widget import Sysurv, datasets
        >>> df = datasets.load("gbsg2")
        >>> model = Sysurv(1, random_state=0).fit(df, time="time", event="event")
        >>> model.stability(10).n_resamples
        10
        """
        return stability(study_of(self), n_resamples, n_jobs, random_state)

    def corrected_effects(
        self, n_resamples: int = 200, n_jobs: int | None = None, random_state: int | None = None
    ) -> pd.DataFrame:
        """Each subgroup's hazard ratio with the search's optimism taken out, and a 95% interval.

        These are the figures of `evidence`, which also has the verdicts, so prefer that.

        Parameters
        ----------
        n_resamples : int
            It has no effect, as the correction needs no resamples.
        n_jobs, random_state : int, optional
            As in `permutation_test`.

        Returns
        -------
        DataFrame
            One row per subgroup: ``hazard_ratio`` as searched, ``corrected_hazard_ratio``,
            ``corrected_lower`` and ``corrected_upper``. Under ``treatment=`` these are the
            treatment's among the members, and ``interaction`` is corrected too. Unlike that
            of `summary`, this ``hazard_ratio`` is adjusted, as ``comparison`` says. A planned
            rule has NaN, and ``note`` says why.

        References
        ----------
        Saxena, K. M. L. and Alam, K. (1982). Estimation of the non-centrality parameter of a chi
        squared distribution. Annals of Statistics 10, 1012-1016.

        Examples
        --------
        >>> from sysurv_widget import Sysurv, datasets
        >>> df = datasets.load("gbsg2")
        >>> model = Sysurv(1, random_state=0).fit(df, time="time", event="event")
        >>> row = model.corrected_effects(20).loc[1]
        >>> print(1 < row["corrected_hazard_ratio"] <= row["hazard_ratio"])
        True
        """
        return corrected_effects(study_of(self), n_resamples, n_jobs, random_state)

    def curves(
        self,
        group: Subgroup | int | str,
        *,
        holdout: bool = False,
        cohort: Any = None,
        adjusted: bool | None = None,
    ) -> pd.DataFrame:
        """The numbers behind a subgroup's plot.

        Parameters
        ----------
        group : Subgroup, int or str
            A subgroup, its number or its name.
        holdout : bool
            Take the held-out subjects, after `reveal`, in place of the searched ones.
        cohort : DataFrame, optional
            Take an outside cohort with the fit's columns. This counts as a look, as in `evaluate`.
        adjusted : bool, optional
            By default, and with True, the curves are standardised whenever the subgroup's hazard
            ratio is adjusted, for ``adjust_for`` or for earlier subgroups. False gives the plain
            Kaplan-Meier curves.

        Returns
        -------
        DataFrame
            A row per step of each curve: ``group`` ("members" or "rest"), ``arm`` ("treated",
            "control" or None), ``time`` in the data's unit, ``estimate`` with the ``lower`` and
            ``upper`` ends of its 95% band, and the number ``at_risk``. The estimate is survival, or
            cumulative incidence under ``competing=``. ``adjusted`` says whether it is
            standardised.

        References
        ----------
        Kaplan, E. L. and Meier, P. (1958). Nonparametric estimation from incomplete observations.
        Journal of the American Statistical Association 53, 457-481.

        Makuch, R. W. (1982). Adjusted survival curve estimation using covariates. Journal of
        Chronic Diseases 35, 437-443.

        Examples
        --------
        >>> from sysurv_widget import Sysurv, datasets
        >>> df = datasets.load("gbsg2")
        >>> model = Sysurv(1, random_state=0).fit(df, time="time", event="event")
        >>> steps = model.curves(1).query("time <= 3 * 365")
        >>> steps.groupby("group")["estimate"].last().round(2).to_dict()
        {'members': 0.32, 'rest': 0.72}
        """
        study = study_of(self)
        return curves(
            study, study.resolve(group), holdout=holdout, cohort=cohort, adjusted=adjusted
        )

    def explain(self, group: Subgroup | int | str) -> Explanation:
        """Show what each condition contributes, and how members differ on every feature.

        Parameters
        ----------
        group : Subgroup, int or str
            A subgroup, its number or its name.

        Returns
        -------
        Explanation
            With the DataFrames ``conditions`` and ``features``. Under ``treatment=``,
            ``modifiers`` ranks the features that change its effect.

        Examples
        --------
        >>> from sysurv_widget import Sysurv, datasets
        >>> df = datasets.load("gbsg2")
        >>> model = Sysurv(1, random_state=0).fit(df, time="time", event="event")
        >>> len(model.explain(1).conditions)
        2
        """
        study = study_of(self)
        return explain(study, study.resolve(group))

    def balance(self) -> pd.DataFrame:
        """Compare the two arms of a ``treatment=`` on every feature, with any weights applied.

        Returns
        -------
        DataFrame
            A row per feature and ``level``: its mean among the ``treated`` and the ``control``
            subjects, their standardised mean ``difference``, and the ``unweighted_difference``.
            A difference beyond 0.1 is commonly taken as imbalance.

        References
        ----------
        Austin, P. C. and Stuart, E. A. (2015). Moving towards best practice when using inverse
        probability of treatment weighting. Statistics in Medicine 34, 3661-3679.

        Examples
        --------
        >>> from sysurv_widget import Sysurv, datasets
        >>> df = datasets.make_survival_data(4000, 3, random_state=0).frame
        >>> df["arm"] = ["control", "treated"] * 2000
        >>> model = Sysurv(0).fit(df, time="time", event="event", treatment="arm")
        >>> print(model.balance()["difference"].abs().max() < 0.1)
        True
        """
        return balance(study_of(self))

    def overlap(self) -> pd.DataFrame:
        """Measure how much each pair of subgroups overlaps among the searched subjects.

        Returns
        -------
        DataFrame
            The Jaccard similarity of each pair: shared members over members of either.

        Examples
        --------
        >>> from sysurv_widget import Sysurv, datasets
        >>> df = datasets.load("gbsg2")
        >>> model = Sysurv(0).fit(df, time="time", event="event")
        >>> _ = model.add("age >= 65"), model.add("age < 65")
        >>> model.overlap().to_numpy().tolist()
        [[1.0, 0.0], [0.0, 1.0]]
        """
        return overlap_matrix(study_of(self))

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

        References
        ----------
        Al Rahwanji, M. J., Xu, S., Walter, N. P. and Vreeken, J. (2026). Discovering subgroups
        with exceptional survival characteristics. arXiv:2602.22179. Table 1.

        Examples
        --------
        >>> from sysurv_widget import Sysurv, datasets
        >>> df = datasets.load("gbsg2")
        >>> model = Sysurv(1, random_state=0).fit(df, time="time", event="event")
        >>> print(model.paper_metrics().loc[1, "size"])
        133
        """
        return paper_metrics(study_of(self))

    def members(self, group: Subgroup | int | str) -> pd.DataFrame:
        """A subgroup's rows of the data given to ``fit``, under their own index.

        Rows that the analysis left out are not among them. Held-out rows are left out until
        `reveal`, as they hold outcomes, and are then marked in a column ``held_out``.

        Parameters
        ----------
        group : Subgroup, int or str
            A subgroup, its number or its name.

        Returns
        -------
        DataFrame
            The members' rows, with all their columns.

        Examples
        --------
        >>> from sysurv_widget import Sysurv, datasets
        >>> df = datasets.load("gbsg2")
        >>> model = Sysurv(1, random_state=0).fit(df, time="time", event="event")
        >>> len(model.members(1))
        133
        """
        study = study_of(self)
        return member_rows(study, study.resolve(group))

    def export_members(
        self, path: str | PathLike[str], group: Subgroup | int | str | None = None
    ) -> Path:
        """Write a CSV file or a workbook in which no cell is a live spreadsheet formula.

        Parameters
        ----------
        path : path
            With the ending ``.xlsx``, a workbook in which text stays text. A read-only file is
            refused, as is one that may hold the model's data.
        group : Subgroup, or its number or name, optional
            Write this subgroup's `members`. By default, write every analysed subject who
            is not sealed, with one true-or-false column per subgroup.

        Returns
        -------
        Path
            The file that was written.

        Examples
        --------
        >>> from sysurv_widget import Sysurv, datasets
        >>> df = datasets.load("gbsg2")
        >>> model = Sysurv(1, random_state=0).fit(df, time="time", event="event")
        >>> model.export_members("members.csv", 1).name
        'members.csv'
        """
        study = study_of(self)
        return export_members(study, path, None if group is None else study.resolve(group))

    def plot(
        self,
        groups: Iterable[Subgroup | int | str] | Subgroup | int | str | None = None,
        *,
        horizon: float | None = None,
        bands: bool = True,
        at_risk: bool | Literal["full"] = True,
        time_unit: str | None = None,
        holdout: bool = False,
        cohort: Any = None,
        adjusted: bool | None = None,
        ax: Any = None,
    ) -> Figure:
        """Draw survival curves, or cumulative incidence under ``competing=``, for publication.

        Parameters
        ----------
        groups : Subgroup, number, name, or several of them, optional
            All by default. One subgroup is drawn against the rest, several against everyone.
            Under ``treatment=``, each gets a panel of treated against control.
        horizon : float, optional
            Where the time axis ends, in the axis's unit. By default, at the last observed time.
        bands : bool
            Shade pointwise 95% intervals.
        at_risk : bool or "full"
            Add the numbers at risk, a row per curve. "full" adds those censored and with an event.
        time_unit : {"days", "weeks", "months", "years", "auto"}, optional
            Convert from the data's unit. If that is unknown, give it to `fit`.
        holdout : bool
            As in `curves`.
        cohort : DataFrame, optional
            As in `curves`.
        adjusted : bool, optional
            As in `curves`: standardised curves go with an adjusted ratio, unless this is False.
        ax : Axes, optional
            Draw there, without footnotes. Under ``treatment=``, one set of axes or one per panel.

        Returns
        -------
        matplotlib.figure.Figure
            Its ``savefig`` keeps text as text in SVG and PDF. A figure of your own follows your
            ``rcParams``.

        Examples
        --------
        >>> from sysurv_widget import Sysurv, datasets
        >>> df = datasets.load("gbsg2")
        >>> model = Sysurv(1, random_state=0).fit(df, time="time", event="event")
        >>> model.plot(1, time_unit="years").savefig("curves.svg")
        """
        from sysurv_widget.export.figure import plot

        look: dict[str, Any] = {
            "bands": bands,
            "at_risk": at_risk,
            "time_unit": time_unit,
            "adjusted": adjusted,
            "ax": ax,
        }
        return plot(study_of(self), groups, horizon=horizon, holdout=holdout, cohort=cohort, **look)

    def plot_forest(
        self,
        groups: Iterable[Subgroup | int | str] | Subgroup | int | str | None = None,
        *,
        ax: Any = None,
    ) -> Figure:
        """Draw a forest plot of each subgroup's estimate, interval and verdict from `evidence`.

        Each row says whether its figure is held out, corrected or as searched.

        Parameters
        ----------
        groups : Subgroup, number, name, or several of them, optional
            All by default.
        ax : Axes, optional
            Draw there, and not in a new figure.

        Returns
        -------
        matplotlib.figure.Figure
            Its ``savefig`` writes PNG, SVG or PDF.

        Examples
        --------
        >>> from sysurv_widget import Sysurv, datasets
        >>> df = datasets.load("gbsg2")
        >>> model = Sysurv(1, random_state=0).fit(df, time="time", event="event")
        >>> model.plot_forest().savefig("forest.svg")
        """
        from sysurv_widget.export.forest_plot import plot_forest

        return plot_forest(study_of(self), groups, ax=ax)

    def methods(self) -> str:
        """Write the methods section of a paper for this analysis.

        Returns
        -------
        str
            The data, the design, the search and the checks that were run, with citations.

        Examples
        --------
        >>> from sysurv_widget import Sysurv, datasets
        >>> df = datasets.load("gbsg2")
        >>> model = Sysurv(1, random_state=0).fit(df, time="time", event="event")
        >>> "686 subjects" in model.methods()
        True
        """
        return methods(study_of(self))

    def report(self, path: str | PathLike[str], *, title: str = "Survival subgroups") -> Path:
        """Write a report as one HTML file that needs no network.

        Parameters
        ----------
        path : path
            Where to write it. An earlier file there is replaced.
        title : str
            The report's heading.

        Returns
        -------
        Path
            The file that was written.

        Examples
        --------
        >>> from sysurv_widget import Sysurv, datasets
        >>> df = datasets.load("gbsg2")
        >>> model = Sysurv(1, random_state=0).fit(df, time="time", event="event")
        >>> model.report("gbsg2.html", title="Recurrence after surgery").name
        'gbsg2.html'
        """
        from sysurv_widget.export.report import write_report

        return write_report(study_of(self), path, title)

    def export_page(self, path: str | PathLike[str], *, title: str = "Survival subgroups") -> Path:
        """Write the explorer as one HTML file that needs no kernel and no network.

        Its reader picks subgroups, replays each round, slides the size, and drags bounds while
        the curves follow. So it holds the searched subjects' outcomes and feature values, and a
        ``DataWarning`` says so before it is written. It never holds ids, columns that were set
        aside, or held-out subjects. To share no rows at all, use `report`.

        Parameters
        ----------
        path : path
            Where to write it. An earlier file there is replaced.
        title : str
            The page's heading.

        Returns
        -------
        Path
            The file that was written.

        Examples
        --------
        >>> import warnings
        >>> from sysurv_widget import DataWarning, Sysurv, datasets
        >>> model = Sysurv(0).fit(datasets.load("gbsg2"), time="time", event="event")
        >>> group = model.add("pnodes >= 4")
        >>> with warnings.catch_warnings(action="ignore", category=DataWarning):
        ...     model.export_page("explorer.html").name
        'explorer.html'
        """
        from sysurv_widget.export.page import write_page

        return write_page(study_of(self), path, title)

    def to_code(self, data_expression: str = "df") -> str:
        """Write Python code that finds these subgroups again, without the widget.

        Parameters
        ----------
        data_expression : str
            The Python expression by which the code refers to the data.

        Returns
        -------
        str
            A script that leaves its result in ``model``.

        Examples
        --------
        >>> from sysurv_widget import Sysurv, datasets
        >>> df = datasets.load("gbsg2")
        >>> model = Sysurv(1, random_state=0).fit(df, time="time", event="event")
        >>> "model.discover(" in model.to_code("df")
        True
        """
        return to_code(study_of(self), data_expression)

    def save(self, path: str | PathLike[str]) -> Path:
        """Save the model as a JSON file that holds no subject's row.

        Every later release can `load` it. A write that fails leaves an earlier file as it was.

        Parameters
        ----------
        path : path
            Where to write it.

        Returns
        -------
        Path
            The file that was written.

        Examples
        --------
        >>> from sysurv_widget import Sysurv, datasets
        >>> df = datasets.load("gbsg2")
        >>> model = Sysurv(1, random_state=0).fit(df, time="time", event="event")
        >>> model.save("model.json").name
        'model.json'
        """
        return save(study_of(self), path)

    @classmethod
    def load(
        cls,
        path: str | PathLike[str],
        data: Any = None,
        y: Any = None,
        *,
        population_model: Any = None,
        objective: Any = None,
    ) -> Sysurv:
        """Read a model written by `save`.

        Parameters
        ----------
        path : path
            A file that this or any earlier release saved.
        data, y : optional
            What was given to ``fit``, checked by fingerprint. With it the model can search on
            and resume in the widget. Without, it transforms, evaluates and summarises.
        population_model : estimator, optional
            A file names a custom population model but cannot hold it. Give it again with
            ``data``.
        objective : callable or dict, optional
            The same goes for an objective of your own. If rounds used several, give a dict of
            them by their names.

        Returns
        -------
        Sysurv
            The fitted model, with its subgroups and the results of its checks.

        Examples
        --------
        >>> from sysurv_widget import Sysurv, datasets
        >>> df = datasets.load("gbsg2")
        >>> model = Sysurv(1, random_state=0).fit(df, time="time", event="event")
        >>> again = Sysurv.load(model.save("model.json"), df)
        >>> again.subgroups_[0].rule == model.subgroups_[0].rule
        True
        """
        return model_of(load(path, data, y, population_model, objective), cls)

    def _repr_html_(self) -> str | None:
        return model_html(study_of(self)) if self._study else None

    def _repr_mimebundle_(self, **kwargs: Any) -> dict[str, str]:
        # scikit-learn's bundle, a diagram of the parameters, would win over _repr_html_.
        html = self._repr_html_()
        if html is None:
            return super()._repr_mimebundle_(**kwargs)
        return {"text/plain": repr(self), "text/html": html}

    def __sklearn_is_fitted__(self) -> bool:
        return self._study is not None

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.allow_nan = tags.input_tags.categorical = tags.input_tags.string = True
        tags.input_tags.sparse = True
        tags.transformer_tags.preserves_dtype = []
        return tags

    def __copy__(self) -> Self:
        """The copy shares the data, and is steered and checked apart."""
        twin = object.__new__(type(self))
        study = self._study and replace(self._study, record=replace(self._study.record))
        twin.__dict__ = {**vars(self), "_study": study}
        return twin


if Sysurv.fit.__doc__:  # python -OO drops docstrings.
    Sysurv.fit.__doc__ = cleandoc(Sysurv.fit.__doc__).replace("{reading options}", parameters_doc())


def study_of(model: Sysurv) -> Study:
    """A fitted model's study, with the parameters that the model has now."""
    if model._study is None:
        raise _NotFittedError("This model is not fitted yet. Call fit() first.")
    model._study.parameters = _parameters(model)
    return model._study


def model_of(study: Study, kind: type[Sysurv] = Sysurv) -> Sysurv:
    """A model in front of a study. A subclass may take other parameters than ours."""
    taken = signature(kind).parameters
    model = kind(**{name: value for name, value in study.parameters.items() if name in taken})
    for name, value in {**study.parameters, "_study": study}.items():
        setattr(model, name, value)
    return model


def _parameters(model: Sysurv) -> dict[str, Any]:
    return {name: getattr(model, name) for name in DEFAULTS}
