"""What a plot of curves shows: whose curves, in which panels, under which words."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from sysurv_widget.core.errors import SysurvError
from sysurv_widget.core.outcome import Outcome
from sysurv_widget.core.phrases import capitalised
from sysurv_widget.inference import wording
from sysurv_widget.inference.assess import scope_text
from sysurv_widget.inference.evidence import Evidence
from sysurv_widget.inference.record import Unseen
from sysurv_widget.inference.study import Study
from sysurv_widget.inference.wording import interval_text
from sysurv_widget.present.curves import subjects_of
from sysurv_widget.present.finding import (
    Finding,
    finding_of,
    qualifier,
    rest_name,
    short_cautions,
    standardised_for,
)
from sysurv_widget.present.names import arm_name, group_title, ratio_name
from sysurv_widget.present.palette import REST_COLOUR, colour
from sysurv_widget.rules.readable import condition_texts, printable
from sysurv_widget.search.subgroup import Subgroup
from sysurv_widget.survival.curves import Compared, Curve, curve_of
from sysurv_widget.survival.effects import Effects, Estimate

N_PATTERNS = 4
_LONGEST_NAME = 22
_REST_TREATED = "#333333"


class DrawnGroup(NamedTuple):
    """A subgroup's curves among the subjects that are drawn, and its figure and verdict in words.

    In a trial, ``inside`` and ``outside`` are the treatment's ratios, on the same ``basis``.
    """

    group: Subgroup
    compared: list[Compared]
    effects: Effects
    words: str
    basis: str
    inside: Estimate | None
    outside: Estimate | None
    evidence: Evidence | None = None  # None if the words are of an outside cohort, or of no test.

    @property
    def is_standardised(self) -> bool:
        return any(each.curve.standardised for each in self.compared)


class DrawnSubjects(NamedTuple):
    """``unseen`` names them if they are not the searched ones."""

    outcome: Outcome
    shown: list[DrawnGroup]
    unseen: str = ""


class Line(NamedTuple):
    """One curve. ``name`` is short, and ``title`` and ``note`` are for the legend."""

    name: str
    colour: str
    pattern: int
    curve: Curve
    outcome: Outcome
    title: str
    note: str = ""


@dataclass(frozen=True)
class CurvePanel:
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
    study: Study,
    groups: Sequence[Subgroup],
    *,
    holdout: bool = False,
    cohort: Any = None,
    adjusted: bool | None = None,
) -> DrawnSubjects:
    """The searched subjects, or unseen ones. With a cohort, this counts as a look at it."""
    subjects = subjects_of(study, holdout=holdout, cohort=cohort)
    results = study.record.holdout if holdout else study.record.cohort
    unseen = "Held-out subjects" if holdout else "" if cohort is None else "An outside cohort"
    shown = []
    for group in groups:
        if unseen and group.rule not in results:
            raise SysurvError(
                f"{group.name} was {wording.AFTER_REVEAL}. To draw it on the holdout, call "
                "reveal() again, or plot only the earlier subgroups."
            )
        compared = subjects.curves(group, adjusted)
        finding = finding_of(study, group)
        if unseen and not (holdout and finding.is_held_out):
            basis = "held out" if holdout else "outside cohort"
            shown.append(_on_unseen(study, finding, compared, results[group.rule], basis))
            continue
        evidence, effects = finding.evidence, finding.behind if holdout else finding.searched
        figure = f"{capitalised(evidence.contrast)} {interval_text(evidence.ratio)}"
        basis = evidence.basis + " (not the subjects drawn)" * (finding.is_held_out and not holdout)
        words = f"{_joined(figure, qualifier(evidence), basis)}: {evidence.verdict.short}."
        sides = evidence.inside, evidence.outside
        shown.append(DrawnGroup(group, compared, effects, words, basis, *sides, evidence))
    return DrawnSubjects(subjects.outcome, shown, unseen)


def _on_unseen(
    study: Study, finding: Finding, compared: list[Compared], unseen: Unseen, basis: str
) -> DrawnGroup:
    """Subjects whom the subgroup's own figure is not of, so the curves get theirs."""
    group, effects, trial = finding.group, unseen.effects, unseen.effects.treatment
    name = capitalised(finding.evidence.contrast) if trial else ratio_name(study.info)
    figure = f"{name} {interval_text(effects.contrast)}"
    known = standardised_for(study, group)
    basis_words = basis + (unseen.caveat and f", but {unseen.caveat}")
    among = scope_text(study, unseen.comparison)
    words = _joined(figure, among, known and f"allowing for {known}", basis_words)
    sides = (trial.inside.hazard_ratio, trial.outside.hazard_ratio) if trial else (None, None)
    return DrawnGroup(group, compared, effects, f"{words}.", basis, *sides)


def _joined(*parts: str) -> str:
    return ", ".join(filter(None, parts))


def panels_of(study: Study, subjects: DrawnSubjects) -> list[CurvePanel]:
    """One subgroup stands against the rest, several against everyone. In a trial, each by arm."""
    if subjects.outcome.arm is not None:
        return _trial_panels(study, subjects)
    outcome, shown = subjects.outcome, subjects.shown
    whole = [text for each in shown for text in condition_texts(study.info, each.group.rule)]
    if len(shown) == 1:
        group, (members, rest) = shown[0].group, shown[0].compared
        lines = [
            _line("Members", colour(group.number), 0, members.curve, outcome.take(members.rows)),
            _rest_line(study, group, REST_COLOUR, 1, rest, outcome),
        ]
        return [CurvePanel(group_title(study.info, group), _notes(study, shown[0]), lines, whole)]
    lines = []
    for each, pattern in zip(shown, _patterns([each.group for each in shown]), strict=True):
        group, members = each.group, each.compared[0]
        own = outcome.take(members.rows)
        title = f"{group_title(study.info, group)} (n = {len(own):,})"
        style = _short(group.name), colour(group.number), pattern
        lines.append(Line(*style, members.curve, own, title, " ".join(_notes(study, each))))
        if group.comparison.is_narrowed:  # Everyone is not whom its ratio is against.
            rest, other_pattern = each.compared[1], (pattern + 2) % N_PATTERNS
            lines.append(_rest_line(study, group, style[1], other_pattern, rest, outcome))
    whole += [f"(n = {len(line.outcome):,})" for line in lines]
    everyone = _line("Everyone", REST_COLOUR, 0, curve_of(outcome), outcome)
    return [CurvePanel("", [], [*lines, everyone], whole)]


def standardisation(study: Study, shown: Sequence[DrawnGroup]) -> list[str]:
    """Sentences on which curves are standardised, and which are not though their ratio is."""
    alike: dict[str, list[DrawnGroup]] = {}
    for each in shown:
        if known := standardised_for(study, each.group):
            plain = f"not adjusted for {known}, though the ratio is"
            how = f"standardised for {known}" if each.is_standardised else plain
            alike.setdefault(how, []).append(each)
    if [len(shown)] == [len(groups) for groups in alike.values()]:
        return [f"Curves are {how}." for how in alike]
    return [
        f"{', '.join(_short(each.group.name) for each in groups)}: {how}."
        for how, groups in alike.items()
    ]


def merged(panels: list[CurvePanel]) -> CurvePanel:
    """A subgroup's panel and the rest's as one, for a trial on a single set of axes."""
    lines = []
    for side, panel in zip(("Members", "The rest"), panels, strict=True):
        treated, control = panel.lines
        names = [f"{side}, {line.name.lower()}" for line in panel.lines]
        title, note = f"{panel.title}. {treated.title}", " ".join(panel.notes)
        lines.append(treated._replace(name=names[0], title=title))
        lines.append(control._replace(name=names[1], colour=treated.colour, note=note))
    return CurvePanel("", [], lines, panels[0].whole)


def _trial_panels(study: Study, subjects: DrawnSubjects) -> list[CurvePanel]:
    outcome, shown, info = subjects.outcome, subjects.shown, study.info
    assert outcome.arm is not None

    def arms(curves: Sequence[Compared], hue: str) -> list[Line]:
        return [
            Line(
                ("Treated", "Control")[k],
                (hue, REST_COLOUR)[k],
                k,
                each.curve,
                outcome.take(each.rows),
                f"{arm_name(info, k == 0)}, n = {np.count_nonzero(each.rows):,}",
            )
            for k, each in enumerate(curves)
        ]

    def treatment(ratio: Estimate | None, basis: str) -> list[str]:
        return [f"{ratio_name(info)} {interval_text(ratio)}, {basis}."] if ratio else []

    panels = [
        CurvePanel(
            group_title(info, each.group),
            [*treatment(each.inside, each.basis), *_notes(study, each)],
            arms(each.compared[:2], colour(each.group.number)),
            condition_texts(info, each.group.rule),
        )
        for each in shown
    ]
    if len(shown) == 1:
        notes = treatment(shown[0].outside, shown[0].basis)
        rest = capitalised(rest_name(study, shown[0].group.comparison))
        return [*panels, CurvePanel(rest, notes, arms(shown[0].compared[2:], _REST_TREATED))]
    whole = (each.effects.treatment for each in shown if not each.group.comparison.is_narrowed)
    trial = next(whole, None)
    notes = [f"{ratio_name(info)} {interval_text(trial.overall)}."] if trial else []
    everyone = [
        Compared("rest", None, curve_of(outcome.take(rows)), rows)
        for rows in (outcome.arm, ~outcome.arm)
    ]
    return [*panels, CurvePanel("Everyone", notes, arms(everyone, _REST_TREATED))]


def _notes(study: Study, shown: DrawnGroup) -> list[str]:
    exploratory = " Exploratory." if study.info.arms else ""
    return [f"{shown.words}{exploratory}", *short_cautions(study, shown.group, shown.effects)]


def _line(name: str, hue: str, pattern: int, curve: Curve, outcome: Outcome) -> Line:
    return Line(name, hue, pattern, curve, outcome, f"{name} (n = {len(outcome):,})")


def _rest_line(
    study: Study, group: Subgroup, hue: str, pattern: int, rest: Compared, outcome: Outcome
) -> Line:
    name = capitalised(rest_name(study, group.comparison))
    line = _line(name, hue, pattern, rest.curve, outcome.take(rest.rows))
    return line._replace(name=_short(name))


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
