"""What a plot of curves shows: whose curves, in which panels, under which words."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from sysurv_widget.core.arrays import Mask
from sysurv_widget.core.errors import SysurvError
from sysurv_widget.core.outcome import Outcome
from sysurv_widget.export.finding import allowance, cautions, finding_of, interval_text
from sysurv_widget.export.names import (
    arm_name,
    condition_texts,
    group_title,
    printable,
    ratio_name,
)
from sysurv_widget.export.palette import REST_COLOUR, colour
from sysurv_widget.results import wording
from sysurv_widget.search.subgroup import Subgroup
from sysurv_widget.study import Study
from sysurv_widget.survival.effects import Effects, Estimate
from sysurv_widget.validation.sources import subjects_of

N_PATTERNS = 4
_LONGEST_NAME = 22
_REST_TREATED = "#333333"


class Shown(NamedTuple):
    """A subgroup among the subjects that are drawn, and the label for its ratio there."""

    group: Subgroup
    members: Mask
    effects: Effects
    ratio: Estimate
    basis: str


class Drawn(NamedTuple):
    """``unseen`` names them if they are not the searched ones."""

    outcome: Outcome
    shown: list[Shown]
    unseen: str = ""


class Line(NamedTuple):
    """One curve. ``name`` is short, and ``title`` and ``note`` are for the legend."""

    name: str
    colour: str
    pattern: int
    outcome: Outcome
    title: str
    note: str = ""


@dataclass(frozen=True)
class Panel:
    """One set of axes. Without a ``title``, the legend tells all. ``whole`` is not to be broken."""

    title: str
    notes: list[str]
    lines: list[Line]
    whole: list[str] = field(default_factory=list)


def chosen_groups(study: Study, groups: Any) -> list[Subgroup]:
    """All for None, or else one or several by number, name or themselves."""
    if groups is None:
        return study.subgroups
    alone = isinstance(groups, str) or not isinstance(groups, Iterable)
    return [study.resolve(group) for group in ([groups] if alone else groups)]


def drawn_subjects(
    study: Study, groups: Sequence[Subgroup], holdout: bool = False, cohort: Any = None
) -> Drawn:
    """The searched subjects, or unseen ones. With a cohort, this counts as a look at it."""
    outcome, members = subjects_of(study, holdout=holdout, cohort=cohort)
    if not holdout and cohort is None:
        return Drawn(outcome, [_searched(study, g, members[g.number]) for g in groups])
    results = study.record.holdout if holdout else study.record.cohort
    shown = []
    for group in groups:
        if (unseen := results.get(group.rule)) is None:
            raise SysurvError(
                f"{group.name} was {wording.AFTER_REVEAL}. To draw it on the holdout, call "
                "reveal() again, or plot only the earlier subgroups."
            )
        basis = "held out" if holdout else "outside cohort"
        basis += unseen.caveat and f", but {unseen.caveat}"
        effects = unseen.effects
        shown.append(Shown(group, members[group.number], effects, effects.headline, basis))
    return Drawn(outcome, shown, "Held-out subjects" if holdout else "An outside cohort")


def _searched(study: Study, group: Subgroup, members: Mask) -> Shown:
    finding = finding_of(study, group)
    evidence, ratio, basis = finding.evidence, finding.evidence.ratio, finding.basis
    if evidence.basis == "held out":  # That ratio is not of these curves, so it comes second.
        ratio, basis = evidence.searched, f"as searched; {interval_text(ratio)} held out"
    return Shown(group, members, finding.searched, ratio, basis)


def panels_of(study: Study, subjects: Drawn) -> list[Panel]:
    """One subgroup stands against the rest, several against everyone. In a trial, each by arm."""
    if subjects.outcome.arm is not None:
        return _trial_panels(study, subjects)
    outcome, shown = subjects.outcome, subjects.shown
    whole = [text for each in shown for text in condition_texts(study.info, each.group.rule)]
    if len(shown) == 1:
        group, members = shown[0].group, shown[0].members
        lines = [
            _line("Members", colour(group.number), 0, outcome.take(members)),
            _line("The rest", REST_COLOUR, 1, outcome.take(~members)),
        ]
        return [Panel(group_title(study.info, group), _notes(study, shown[0]), lines, whole)]
    lines = []
    for each, pattern in zip(shown, _patterns([each.group for each in shown]), strict=True):
        group, own = each.group, outcome.take(each.members)
        title = f"{group_title(study.info, group)} (n = {len(own):,})"
        note = " ".join(_notes(study, each))
        lines.append(Line(_short(group.name), colour(group.number), pattern, own, title, note))
    whole += [f"(n = {len(line.outcome):,})" for line in lines]
    return [Panel("", [], [*lines, _line("Everyone", REST_COLOUR, 0, outcome)], whole)]


def merged(panels: list[Panel]) -> Panel:
    """A subgroup's panel and the rest's as one, for a trial on a single set of axes."""
    lines = []
    for side, panel in zip(("Members", "The rest"), panels, strict=True):
        treated, control = panel.lines
        names = [f"{side}, {line.name.lower()}" for line in panel.lines]
        title, note = f"{panel.title}. {treated.title}", " ".join(panel.notes)
        lines.append(treated._replace(name=names[0], title=title))
        lines.append(control._replace(name=names[1], colour=treated.colour, note=note))
    return Panel("", [], lines, panels[0].whole)


def _trial_panels(study: Study, subjects: Drawn) -> list[Panel]:
    outcome, shown, info = subjects.outcome, subjects.shown, study.info

    def arms(rows: Mask, hue: str) -> list[Line]:
        assert outcome.arm is not None
        own = outcome.take(rows & outcome.arm), outcome.take(rows & ~outcome.arm)
        return [
            Line(
                name,
                (hue, REST_COLOUR)[k],
                k,
                own[k],
                f"{arm_name(info, k == 0)}, n = {len(own[k]):,}",
            )
            for k, name in enumerate(("Treated", "Control"))
        ]

    panels = [
        Panel(
            group_title(info, each.group),
            _notes(study, each),
            arms(each.members, colour(each.group.number)),
            condition_texts(info, each.group.rule),
        )
        for each in shown
    ]
    trial = shown[0].effects.treatment if shown else None
    if trial is None or len(shown) > 1:
        notes = [f"{ratio_name(info)} {interval_text(trial.overall)}."] if trial else []
        return [*panels, Panel("Everyone", notes, arms(np.ones(len(outcome), bool), _REST_TREATED))]
    basis = shown[0].basis if subjects.unseen else "as searched"
    notes = [
        f"{ratio_name(info)} {interval_text(trial.outside.hazard_ratio)}, {basis}.",
        f"Interaction {interval_text(trial.interaction)}.",
    ]
    return [*panels, Panel("The rest", notes, arms(~shown[0].members, _REST_TREATED))]


def _notes(study: Study, shown: Shown) -> list[str]:
    ratio = f"{ratio_name(study.info)} {interval_text(shown.ratio)}"
    words = ", ".join(filter(None, [ratio, allowance(study, shown.group), shown.basis]))
    exploratory = " Exploratory." if study.info.arms else ""
    return [f"{words}.{exploratory}", *cautions(study, shown.group, shown.effects)]


def _line(name: str, hue: str, pattern: int, outcome: Outcome) -> Line:
    return Line(name, hue, pattern, outcome, f"{name} (n = {len(outcome):,})")


def _short(name: str) -> str:
    return printable(name if len(name) <= _LONGEST_NAME else f"{name[: _LONGEST_NAME - 1]}…")


def _patterns(groups: list[Subgroup]) -> list[int]:
    """The patterns in turn, but never the same one twice in a colour, as colours repeat too."""
    taken: dict[tuple[str, int], int] = {}
    for place, group in enumerate(groups):
        pattern = place % N_PATTERNS
        while (colour(group.number), pattern) in taken:
            pattern += 1
        taken[colour(group.number), pattern] = pattern
    return list(taken.values())
