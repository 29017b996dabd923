"""Rounds after the fit: finding, adding, renaming and removing subgroups."""

from __future__ import annotations

import sys
from collections.abc import Iterable
from dataclasses import replace
from numbers import Integral
from typing import TYPE_CHECKING, Any

import numpy as np

from sysurv_widget.data.phrases import listed
from sysurv_widget.errors import SysurvError
from sysurv_widget.learner.conditions import OneOf
from sysurv_widget.learner.parameters import round_settings
from sysurv_widget.learner.progress import Work, drain
from sysurv_widget.learner.request import LARGEST_SHARE, Direction, Engine, Request
from sysurv_widget.learner.rule import Rule, feature_position
from sysurv_widget.learner.subgroup import Progress, Snapshot, Subgroup

if TYPE_CHECKING:
    from sysurv_widget.arrays import Mask
    from sysurv_widget.data.prepare import Prepared
    from sysurv_widget.data.table import Table
    from sysurv_widget.learner.curves import Curves

Group = Subgroup | Rule | str | int


class SteeringMixin:
    """The methods of ``Sysurv`` that change its list of subgroups."""

    subgroups_: list[Subgroup]
    stop_reason_: str | None
    verbose: bool
    _engine: Engine
    _next_number: int
    _searched: Table
    _searched_rows: Mask

    if TYPE_CHECKING:

        def get_params(self, deep: bool = True) -> dict[str, Any]: ...
        def _require_fitted(self) -> None: ...
        def _require_data(self) -> Prepared: ...
        def _growing_curves(self) -> Work[Curves]: ...
        def _curves(self) -> Curves: ...

    def discover(
        self,
        away_from: Group | Iterable[Group] | None = None,
        *,
        within: Group | None = None,
        exclude: str | Iterable[str] | None = (),
        start: Group | None = None,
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
        **settings
            For this round only: any constructor parameter from ``gamma`` to ``scaling``.

        Returns
        -------
        Subgroup or None
            None if nothing new was found; ``stop_reason_`` then says why.
        """
        work = self._round(away_from, within=within, exclude=exclude, start=start, **settings)
        group = drain(work, self.verbose)
        return None if group is None else self._keep(group)

    def add(
        self, rule: Rule | str, *, name: str | None = None, parent: Group | None = None
    ) -> Subgroup:
        """Add a rule of your own as a subgroup marked as edited, optionally from a ``parent``."""
        group = self._describe(rule, parent)
        return self._keep(group if name is None else replace(group, name=self._free_name(name)))

    def rename(self, group: Subgroup | int | str, name: str) -> Subgroup:
        """Give a subgroup a new name. Subgroups are immutable, so this returns the new one."""
        old = self._resolve(group)
        new = replace(old, name=self._free_name(name, old.number))
        self.subgroups_ = [new if kept is old else kept for kept in self.subgroups_]
        return new

    def remove(self, group: Subgroup | int | str) -> None:
        """Take a subgroup out of ``subgroups_``. The others keep their numbers."""
        old = self._resolve(group)
        self._set_subgroups(kept for kept in self.subgroups_ if kept is not old)

    def _round(
        self,
        away_from: Group | Iterable[Group] | None = None,
        *,
        within: Group | None = None,
        exclude: str | Iterable[str] | None = (),
        start: Group | None = None,
        **settings: Any,
    ) -> Work[Subgroup | None]:
        """A round whose subgroup is not yet kept. Drop the generator to stop it."""
        self._require_data()
        parent, scope = (None, Rule()) if within is None else self._identify(within)
        if not scope.covers(self._searched).any():
            raise SysurvError(f"'{scope}' selects none of the searched subjects. Widen it.")
        origin, first_rule = (None, None) if start is None else self._identify(start)
        if away_from is None:
            away_from = self._rivals(scope, origin)
        elif isinstance(away_from, Group) or not isinstance(away_from, Iterable):
            away_from = [away_from]
        rivals = [self._identify(group) for group in away_from]
        if isinstance(exclude, str) or not isinstance(exclude, Iterable):
            exclude = () if exclude is None else (exclude,)
        banned = tuple(map(str, exclude))
        for name in banned:
            feature_position(self._searched, name)
        chosen = round_settings(self.get_params(deep=False), settings)
        request = Request(chosen, tuple(rule for _, rule in rivals), scope, banned, first_rule)

        table = self._searched
        if "torch" not in sys.modules:
            yield Progress("loading", 0.0)
        from sysurv_widget.learner.rounds import run_round

        curves = yield from self._growing_curves()
        self._require_same_fit(table)
        outcome = yield from run_round(table, curves, request, self._engine.device)
        self._require_same_fit(table)
        self.stop_reason_ = outcome if isinstance(outcome, str) else None
        if isinstance(outcome, str):
            return None
        group = replace(
            self._measure(outcome.rule, outcome.direction),
            score=outcome.score,
            history=outcome.history,
            why=outcome.why,
            away_from=tuple(number for number, _ in rivals if number is not None),
            parent=origin or parent,
            edited=start is not None,
            _candidates=outcome.candidates,
            _request=request,
        )
        if chosen.diversity == "distinct" and (twin := self._twin(group)):
            self.stop_reason_ = (
                f"Nothing new: this search finds {twin.name} again. "
                "Steer away from it, or change the direction or size."
            )
            return None
        return group

    def _keep(self, group: Subgroup) -> Subgroup:
        number, taken = self._next_number, {kept.name for kept in self.subgroups_}
        name = group.name or f"Subgroup {number}"
        while name in taken:
            name += " (new)"
        group = replace(group, number=number, name=name)
        self._next_number = number + 1
        self._set_subgroups([*self.subgroups_, group])
        return group

    def _set_subgroups(self, groups: Iterable[Subgroup]) -> None:
        """Why a round found nothing holds only for the subgroups that stood then."""
        self.subgroups_, self.stop_reason_ = list(groups), None

    def _require_same_fit(self, table: Table) -> None:
        """The widget works in a thread, while another cell can call ``fit``."""
        if self._searched is not table:
            raise SysurvError("The model was fitted again during this search. Search again.")

    def _describe(self, rule: Rule | str, parent: Group | None = None) -> Subgroup:
        """A person's rule as a subgroup, not yet kept."""
        self._require_data()
        rule = rule if isinstance(rule, Rule) else Rule.parse(rule)
        self._check_labels(rule)
        group = self._measure(rule, None)
        if group.size in (0, len(self._searched)):
            raise SysurvError(
                f"'{rule}' selects {'all' if group.size else 'none'} of the searched subjects, so "
                "there is nothing to compare. Check its conditions."
            )
        return replace(
            group,
            history=(Snapshot("final", rule, "Written or edited by hand."),),
            parent=None if parent is None else self._identify(parent)[0],
            edited=True,
        )

    def _repruned(self, group: Subgroup, threshold: float | None) -> Subgroup:
        """The subgroup as its round would have left it with another pruning threshold."""
        from sysurv_widget.learner.rounds import reprune

        self._require_data()
        if group._request is None:
            raise SysurvError(f"{group.name} was edited by hand: drop its conditions directly.")
        settings = round_settings(vars(group._request.settings), {"prune": threshold})
        request = replace(group._request, settings=settings)
        outcome = reprune(self._searched, self._curves(), request, group)
        pruned = self._measure(outcome.rule, outcome.direction)
        measured = ("rule", "members", "size", "direction", "exceptionality")
        changes = {name: getattr(pruned, name) for name in measured}
        return replace(
            group, **changes, score=outcome.score, history=outcome.history, _request=request
        )

    def _resolve(self, group: Subgroup | int | str) -> Subgroup:
        self._require_fitted()
        if not isinstance(group, Subgroup | Rule | str | Integral):
            raise SysurvError(
                f"Give a subgroup, or its number or name, in place of this {type(group).__name__}."
            )
        for kept in self.subgroups_:
            if isinstance(group, Subgroup):
                if (kept.number, kept.rule) == (group.number, group.rule):
                    return kept
            elif group in (kept.number, kept.name):
                return kept
        known = ", ".join(f"{kept.number} ({kept.name!r})" for kept in self.subgroups_) or "none"
        wanted = repr(group)
        if isinstance(group, Subgroup):
            wanted = f"{group.number} with the rule '{group.rule}'"
        raise SysurvError(f"The model has no subgroup {wanted}. Its subgroups are: {known}.")

    def _identify(self, group: Group) -> tuple[int | None, Rule]:
        """A group's number, if it is one of ours, and its rule."""
        number = None
        if isinstance(group, Subgroup):
            ours = any(g.number == group.number and g.rule == group.rule for g in self.subgroups_)
            number, rule = group.number if ours else None, group.rule
        elif isinstance(group, Rule):
            rule = group
        elif isinstance(group, str) and all(group != kept.name for kept in self.subgroups_):
            rule = Rule.parse(group)
            self._check_labels(rule)
        else:
            kept = self._resolve(group)
            number, rule = kept.number, kept.rule
        rule.covers(self._searched.take(np.arange(1)))  # Fails now if it does not fit the data.
        return number, rule

    def _check_labels(self, rule: Rule) -> None:
        """A misspelt label would quietly select fewer subjects than were meant."""
        table = self._require_data().table
        for condition in rule:
            feature = table.features[feature_position(table, condition.feature)]
            if not isinstance(condition, OneOf) or feature.kind == "numeric":
                continue
            for label in condition.labels:
                # "1" is no level of a column of True and False, but selects its rows.
                alone = Rule([OneOf(feature.name, (label,))])
                if label not in feature.levels and not alone.covers(table).any():
                    raise SysurvError(
                        f"{feature.name!r} has no label {label!r}. Check the spelling: "
                        f"it has {listed(feature.levels)}."
                    )

    def _rivals(self, scope: Rule, origin: int | None) -> list[Subgroup]:
        """The subgroups that a round could find again."""
        inside = scope.covers(self._searched)

        def findable(group: Subgroup) -> bool:
            shared = (group.members[self._searched_rows] & inside).sum()
            return not len(scope) or group.size / 2 < shared <= LARGEST_SHARE * inside.sum()

        return [g for g in self.subgroups_ if g.number != origin and findable(g)]

    def _measure(self, rule: Rule, direction: Direction | None) -> Subgroup:
        """A subgroup with no number or story. Its direction, if not given, is the observed one."""
        from sysurv_widget.learner.residuals import expected_events

        members = rule.covers(self._require_data().table)
        members.setflags(write=False)
        inside, curves, table = members[self._searched_rows], self._curves(), self._searched
        if direction is None:
            excess = (table.event - expected_events(table.time, table.event))[inside].sum()
            direction = "worse" if excess > 0 else "better"
        area = float(curves.from_population[inside].mean()) if inside.any() else 0.0
        return Subgroup(0, "", rule, int(inside.sum()), direction, area, members)

    def _twin(self, group: Subgroup) -> Subgroup | None:
        inside = group.members[self._searched_rows]
        twins = (g for g in self.subgroups_ if (g.members[self._searched_rows] == inside).all())
        return next(twins, None)

    def _free_name(self, name: str, number: int | None = None) -> str:
        if not isinstance(name, str) or not name.strip():
            raise SysurvError(f"A subgroup's name must be some text, not {name!r}.")
        if any(kept.name == name and kept.number != number for kept in self.subgroups_):
            raise SysurvError(f"Another subgroup is called {name!r}. Choose another name.")
        return name
