"""One analysis: its subjects, its holdout, its subgroups and the record of their checks."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from itertools import product
from numbers import Integral
from typing import Any

import numpy as np
from joblib import cpu_count

from sysurv_widget.core.arrays import Mask
from sysurv_widget.core.errors import SysurvError
from sysurv_widget.core.outcome import Outcome
from sysurv_widget.core.progress import Work, drain
from sysurv_widget.core.table import Table
from sysurv_widget.forest.engine import Engine
from sysurv_widget.forest.individual_curves import Curves
from sysurv_widget.inference.attempts import Attempt, Claim, Measurement, Null
from sysurv_widget.inference.fingerprint import Exposure, Fingerprint, fingerprint
from sysurv_widget.inference.posed import PosedComparison
from sysurv_widget.inference.record import Outline, Record, SavedEvidence, follow_up
from sysurv_widget.reading.info import DataInfo
from sysurv_widget.reading.prepare import Prepared
from sysurv_widget.rules.rule import Rule
from sysurv_widget.search.comparison import Comparison
from sysurv_widget.search.request import Request, check_design, check_parameters, resolve_seed
from sysurv_widget.search.subgroup import Subgroup
from sysurv_widget.survival.sampling import cluster_strata

_FEWEST_SEARCHED = 10
_MOST_POSED = 6


@dataclass(frozen=True, eq=False)
class Data:
    """All that was read, which rows are sealed and searched, and the searched ones as a table."""

    prepared: Prepared
    sealed: Mask
    searched: Mask
    table: Table


@dataclass(eq=False)
class Study:
    """What a fit makes, and what steering, checks, exports and the widget work on.

    ``parameters`` follow the estimator's, while ``engine`` stays as it was at the fit.
    ``columns`` name an array's columns. ``data`` is None if it was loaded without its data.
    ``offered`` holds the narrower and broader rules on offer, and ``exposures`` the subjects whom
    earlier fits of the same model have seen. Neither is saved.
    """

    parameters: dict[str, Any]
    engine: Engine
    info: DataInfo
    columns: list[str]
    record: Record
    data: Data | None = None
    subgroups: list[Subgroup] = field(default_factory=list)
    next_number: int = 1
    stop_reason: str | None = None
    n_reveals: int = 0
    grown_curves: Curves | None = None
    offered: dict[Rule, Subgroup] = field(default_factory=dict)
    exposures: tuple[Exposure, ...] = ()
    last_posed: dict[Comparison, PosedComparison] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self._note_subgroups()  # An older file does not list all of them as attempts.

    @classmethod
    def begin(cls, prepared: Prepared, parameters: dict[str, Any]) -> Study:
        """Seal the holdout. Nothing slow happens until the first round."""
        check_parameters(parameters)
        share, seed = parameters["holdout"], parameters["random_state"]
        # A fresh seed would seal rows that the last run of the same cell has searched.
        engine = Engine.of(parameters, resolve_seed(0 if share and seed is None else seed))
        info, whole = prepared.info, prepared.table
        check_design(whole.outcome, parameters["objective"], engine.population_model)
        sealed = _seal(whole.outcome, share, engine.seed)
        searched = whole.outcome.usable & ~sealed
        columns = info.features if {"time", "start"} & set(info.options) else prepared.frame.columns
        data = Data(prepared, sealed, searched, whole.take(searched))
        return cls(parameters, engine, info, list(columns), Record(share), data)

    def require_data(self) -> Data:
        if self.data is None:
            raise SysurvError(
                "This model was loaded without its data, or its explorer has been closed. Save it "
                "if need be, and load it with Sysurv.load(path, data=df)."
            )
        return self.data

    @property
    def table(self) -> Table:
        """The searched subjects."""
        return self.require_data().table

    @property
    def answers(self) -> dict[str, bool]:
        """Whether each feature that the user was asked about was known when follow-up began."""
        return self.record.answers

    @answers.setter
    def answers(self, answers: dict[str, bool]) -> None:
        barred = self.barred
        self.record.answers = dict(answers)
        if self.barred != barred:
            self.grown_curves, self.offered, self.last_posed = None, {}, {}
            if self.data is not None:  # Every check had these features to choose from.
                self.record.nulls, self.record.measurements = (), {}
                self.record.stability = None

    @property
    def barred(self) -> tuple[str, ...]:
        """The features that were not known then. No forest, round or check uses them."""
        return tuple(name for name in self.info.features if self.answers.get(name) is False)

    @property
    def usable(self) -> Table:
        """The searched subjects, without the barred features."""
        return self.table.without(self.barred)

    def with_barred(self, request: Request) -> Request:
        """The request without the barred features."""
        excluded = tuple(dict.fromkeys([*request.exclude, *self.barred]))
        return replace(request, exclude=excluded, barred=self.barred)

    @property
    def outline(self) -> Outline:
        if self.data is None:
            assert self.record.stored_outline is not None
            return self.record.stored_outline
        frame, outcome = self.data.prepared.frame, self.table.outcome
        apart = "cutoff" not in self.info.options and self.info.options.get("event") not in frame
        shape, n_events = (
            (self.data.prepared.n_given_rows, frame.shape[1]),
            int(outcome.event.sum()),
        )
        return Outline(*shape, apart, len(outcome), n_events, follow_up(outcome.time))

    def fingerprint(self) -> Fingerprint:
        if self.data is None:
            assert self.record.fingerprint is not None
            return self.record.fingerprint
        return fingerprint(self.data.prepared.table, self.data.searched)

    def fitted_parameters(self) -> dict[str, Any]:
        """The parameters as plain Python values. Those that act once are given as they acted."""
        engine = dict(vars(self.engine))
        engine["random_state"] = engine.pop("seed")
        values = self.parameters | engine | {"holdout": self.record.holdout_share}
        return {k: v.item() if isinstance(v, np.generic) else v for k, v in values.items()}

    def growing_curves(self) -> Work[Curves]:
        """Every searched subject's curve. The forest grows once, without features ruled out."""
        if self.grown_curves is None:
            from sysurv_widget.forest.population_model import individual_curves

            jobs = self.parameters["n_jobs"] or 1
            n_threads = jobs if jobs > 0 else max(cpu_count() + 1 + jobs, 1)
            table = self.table.blanked(self.barred)
            self.grown_curves = yield from individual_curves(table, self.engine, n_threads)
        return self.grown_curves

    def curves(self) -> Curves:
        return drain(self.growing_curves(), self.parameters["verbose"])

    def resolve(self, group: Subgroup | int | str) -> Subgroup:
        if not isinstance(group, Subgroup | Rule | str | Integral):
            raise SysurvError(
                f"Give a subgroup, or its number or name, in place of this {type(group).__name__}."
            )
        for kept in self.subgroups:
            if isinstance(group, Subgroup):
                if (kept.number, kept.rule) == (group.number, group.rule):
                    return kept
            elif group in (kept.number, kept.name):
                return kept
        known = ", ".join(f"{kept.number} ({kept.name!r})" for kept in self.subgroups) or "none"
        wanted = repr(group)
        if isinstance(group, Subgroup):
            wanted = f"{group.number} with the rule '{group.rule}'"
        raise SysurvError(f"The model has no subgroup {wanted}. Its subgroups are: {known}.")

    def keep(self, group: Subgroup) -> Subgroup:
        """Give a subgroup its number and name, and add it."""
        number, taken = self.next_number, {kept.name for kept in self.subgroups}
        name = group.name or f"Subgroup {number}"
        while name in taken:
            name += " (new)"
        self.next_number += 1
        self.set_subgroups([*self.subgroups, replace(group, number=number, name=name)])
        return self.subgroups[-1]

    def set_subgroups(self, groups: Iterable[Subgroup]) -> None:
        """Why a round found nothing holds only for the subgroups that stood then."""
        self.subgroups, self.stop_reason = list(groups), None
        self._note_subgroups()

    def note(self, attempt: Attempt) -> None:
        """Count an attempt against the 5% of false alarms, whatever becomes of its subgroup."""
        if not any(map(attempt.repeats, self.record.attempts)):
            self.record.attempts += (attempt,)

    def _note_subgroups(self) -> None:
        for group in sorted(self.subgroups, key=lambda group: group.number):
            self.note(Attempt.of(group))

    def name_of(self, rule: Rule) -> str:
        """The subgroup with this rule. One that has since been deleted or changed is spelt out."""
        return next((group.name for group in self.subgroups if group.rule == rule), f"[{rule}]")

    def posed(self, comparison: Comparison) -> PosedComparison:
        """The comparison on the searched subjects. The last few are kept."""
        kept = self.last_posed
        if (posed := kept.get(comparison)) is None:
            posed = PosedComparison(self.table, comparison, self.barred)
            self.last_posed = dict([*kept.items(), (comparison, posed)][-_MOST_POSED:])
        return posed

    def measurement(self, claim: Claim) -> Measurement | None:
        """None only in a model without its data."""
        known = self.record.measurements
        if claim not in known and self.data is not None:
            known[claim] = self.posed(claim.comparison).measure(claim)
        return known.get(claim)

    def keep_null(self, null: Null) -> None:
        """In place of the one for the same test, unless that is a longer run from the same seed."""
        others = []
        for each in self.record.nulls:
            if (each.comparison, each.search) != (null.comparison, null.search):
                others.append(each)
            elif each.seed == null.seed:
                longer = max(null, each, key=lambda run: len(run.scores))
                null = longer.counting(max(null.n_counted, each.n_counted))
        self.record.nulls = (*others, null)

    def saved_evidence(self, group: Subgroup) -> SavedEvidence | None:
        """What an earlier release said of it."""
        own = (each for each in self.record.saved_evidence if each.number == group.number)
        return next((each for each in own if each.claim.rule == group.rule), None)

    def has_saved_verdict(self, group: Subgroup) -> bool:
        """Whether its verdict or figure is an earlier release's, which nothing replaces unasked."""
        saved = self.saved_evidence(group)
        return bool(saved and (saved.evidence.chance.tone != "open" or saved.evidence.corrected))

    def saved_p(self, claim: Claim) -> float:
        """The p-value with which an earlier release settled this claim, or NaN."""
        own = (each.evidence.p for each in self.record.saved_evidence if each.claim == claim)
        return next(own, math.nan)

    def forget_saved_evidence(self, groups: Iterable[Subgroup]) -> None:
        numbers, saved = {group.number for group in groups}, self.record.saved_evidence
        self.record.saved_evidence = tuple(each for each in saved if each.number not in numbers)

    def rename(self, old: Subgroup, name: str) -> Subgroup:
        new = replace(old, name=self.free_name(name, old.number))
        self.subgroups = [new if kept is old else kept for kept in self.subgroups]
        return new

    def free_name(self, name: str, number: int | None = None) -> str:
        if not isinstance(name, str) or not name.strip():
            raise SysurvError(f"A subgroup's name must be some text, not {name!r}.")
        if any(kept.name == name and kept.number != number for kept in self.subgroups):
            raise SysurvError(f"Another subgroup is called {name!r}. Choose another name.")
        return name

    def __getstate__(self) -> dict[str, Any]:
        """The curves are large, and the seed regrows them."""
        return {**vars(self), "grown_curves": None, "last_posed": {}}


def _seal(outcome: Outcome, share: float | None, seed: int) -> Mask:
    """A random share of the subjects with an event, and of the censored, in each arm.

    Clusters are sealed whole.
    """
    sealed = np.zeros(len(outcome), dtype=bool)
    if share is None:
        return sealed
    rng = np.random.default_rng([seed, 1])
    if outcome.cluster is None:
        sealed = _sample(outcome.usable, outcome.event, outcome.arm, share, rng)
    else:
        sealed[outcome.usable] = _sample_clusters(outcome.take(outcome.usable), share, rng)
    searched = outcome.usable & ~sealed
    events = outcome.event[searched].sum(), outcome.event[sealed].sum()
    if searched.sum() < _FEWEST_SEARCHED or min(events) < 1:
        raise SysurvError(
            f"holdout={share} leaves {searched.sum()} subjects with {events[0]} events to search, "
            f"and seals {events[1]} events. The search needs {_FEWEST_SEARCHED} subjects, and each "
            "part an event. Change holdout, or leave it out and use permutation_test()."
        )
    return sealed


def _sample(
    usable: Mask, event: Mask, arm: Mask | None, share: float, rng: np.random.Generator
) -> Mask:
    chosen = np.zeros(len(event), dtype=bool)
    for side, stratum in product([usable] if arm is None else [arm, ~arm], (event, ~event)):
        rows = np.flatnonzero(side & stratum & usable)
        chosen[rng.permutation(rows)[: round(share * len(rows))]] = True
    return chosen


def _sample_clusters(outcome: Outcome, share: float, rng: np.random.Generator) -> Mask:
    """The same share of the clusters with an event and of those without, by their main arm."""
    codes, event, arm = cluster_strata(outcome)
    return _sample(np.ones_like(event), event, arm, share, rng)[codes]
