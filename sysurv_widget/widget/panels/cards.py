"""A row per subgroup, one for the rule being learned or edited, and what steers the next round."""

from __future__ import annotations

import math

from sysurv_widget.core.phrases import counted
from sysurv_widget.export.names import condition_texts, direction_text, feature_name, rule_text
from sysurv_widget.export.palette import colour
from sysurv_widget.results import wording
from sysurv_widget.rules.rule import Rule
from sysurv_widget.search.subgroup import Subgroup
from sysurv_widget.survival.effects import Estimate, headline_ratio
from sysurv_widget.validation.summary import design_notes
from sysurv_widget.widget import help
from sysurv_widget.widget.deck import origin, rivals
from sysurv_widget.widget.memo import Memo
from sysurv_widget.widget.panels.base import Part, Props
from sysurv_widget.widget.panels.forest import Forest
from sysurv_widget.widget.state import ExplorerState

# With more subjects, fitting a ratio would slow every frame down.
_MOST_FOR_A_LIVE_RATIO = 3000
_ROWS_BESIDE_A_HINT = 2
# The words for each stage of the work, and the stretch of the progress bar that it fills.
_WORK = {
    "loading": ("Loading the learner…", 0.0, 0.05),
    "compiling": ("Compiling, which happens once…", 0.05, 0.05),
    "forest": ("Estimating each subject's survival curve…", 0.05, 0.3),
    "training": ("Training rules…", 0.3, 0.9),
    "refine": ("Pruning…", 0.9, 1.0),
}


class Cards(Part):
    def __init__(self) -> None:
        super().__init__(help.CARDS)
        self._forest = Forest(())
        self._overall: Memo[Estimate | None] = Memo()
        self._kept: Memo[Props] = Memo()
        self._unkept: Memo[Props] = Memo()

    def draw(self, state: ExplorerState) -> None:
        deck, card = state.deck, state.card
        on_show = card if state.draft is None or state.revising else None
        picture = state.subjects, deck.groups, deck.selected, on_show, state.findings.version
        self.backdrop = self._kept.get(
            (*picture, state.checking, state.pending), lambda: self._rows(state, on_show)
        )
        unkept = None
        if state.pending or state.live or state.draft is not None:
            unkept = self._unkept.get((state.shown, self._forest), lambda: self._changing(state))
        if search := state.searching:
            words, start, end = _WORK[search.stage]
            unkept = unkept or _blank(state.study.next_number) | {"reading": [words]}
            unkept = unkept | {"canStop": True, "progress": start + (end - start) * search.fraction}
        self.props = {
            "unkept": unkept,
            "limits": _limits(state),
            "hint": _hint(state, len(deck.groups) + bool(unkept)),
            "checking": "Checking…" if state.checking else "",
            "canCheck": state.findings.unchecked and not state.checking and state.job is None,
            "spoken": f"{card.name}: {card.rule}. {counted(card.size, 'member')}." if card else "",
        }

    def _rows(self, state: ExplorerState, on_show: Subgroup | None) -> Props:
        groups = state.deck.groups
        overall = self._overall.get((state.subjects,), lambda: _overall(state))
        evidence = [state.findings.evidence(group) for group in groups]
        ratios = [ratio for each in evidence for ratio in (each.ratio, each.searched)]
        if state.pending:
            ratios.append(state.findings.effects(state.pending).headline)
        self._forest = forest = Forest([*ratios, *([overall] if overall else [])])
        cards = [_card(state, group, forest) | {"shown": group is on_show} for group in groups]
        return {"cards": cards, "axis": forest.axis(state, overall)}

    def _changing(self, state: ExplorerState) -> Props:
        shown, pending, table = state.shown, state.pending, state.subjects.table
        revised = state.card if state.revising and state.draft is not None else None
        name = "Being edited" if state.draft is not None else "Being learned"
        row = _blank(state.study.next_number) | {
            "number": revised and revised.number,
            "mark": shown.mark,
            "name": revised.name if revised else name,
            "colour": shown.colour,
            "rule": str(shown.rule),
            "reading": _reading(state, shown.rule),
            "remarks": [name.lower()],
            "size": f"{shown.members.sum():,}",
            "events": counted(int(table.outcome.event[shown.members].sum()), "event"),
            "selected": revised in state.deck.selected,
            "shown": True,
            "canStop": pending is not None,
        }
        if len(table) <= _MOST_FOR_A_LIVE_RATIO and not state.live:
            given = [rule.covers(table) for rule in pending.given] if pending else []
            ratio = headline_ratio(table.outcome, shown.members, given)
            row["ratio"] = self._forest.ratio(ratio, "as searched", ratio)
        return row


def _blank(number: int) -> Props:
    return {
        **dict.fromkeys(["number", "doubt", "ratio"]),
        **dict.fromkeys(["rule", "size", "events"], ""),
        **dict.fromkeys(["named", "selected", "shown"], False),
        **{"mark": "…", "name": "Being learned", "colour": colour(number)},
        **{"reading": [], "remarks": [], "verdicts": []},
    }


def _reading(state: ExplorerState, rule: Rule) -> list[str]:
    first, *others = condition_texts(state.study.info, rule) or ["Everyone"]
    return [first, *(f"and {text}" for text in others)]


def _overall(state: ExplorerState) -> Estimate | None:
    """A treatment's ratio among all subjects."""
    table = state.subjects.table
    return (
        None if table.outcome.arm is None else headline_ratio(table.outcome, Rule().covers(table))
    )


def _card(state: ExplorerState, group: Subgroup, forest: Forest) -> Props:
    info, findings = state.study.info, state.findings
    evidence, effects = findings.evidence(group), findings.effects(group)
    direction = direction_text(info, group) + " inside" * group.is_nested
    remarks = [direction, _lowered(origin(state.deck, group))]
    basis, hint = str(evidence.basis), evidence.basis_note
    if effects.given_hazard_ratio:
        known = rivals(state.deck, group)
        only_cards = len(known) == len(group.away_from)
        basis += f", given {_briefly(group.away_from) if only_cards else 'known'}"
        hint += f" It is given {', '.join(known)}."
    ratio = forest.ratio(evidence.ratio, basis, evidence.searched, hint)
    if effects.given_hazard_ratio or effects.adjusted_hazard_ratio:
        remarks.append(f"plain ratio {wording.number_text(effects.hazard_ratio.value)}")
    verdicts = _confirmation(state, group) or evidence.chance, evidence.fragility
    return {
        "number": group.number,
        "mark": str(group.number),
        "name": group.name,
        "named": group.name != f"Subgroup {group.number}",
        "colour": colour(group.number),
        "rule": str(group.rule),
        "reading": _reading(state, group.rule),
        "remarks": list(filter(None, remarks)),
        "doubt": _doubt(state, group),
        "size": f"{effects.size:,}",
        "events": counted(effects.events, "event"),
        "ratio": ratio,
        "verdicts": [verdict_props(state, each) for each in verdicts],
        "selected": group in state.deck.selected,
    }


def _briefly(numbers: tuple[int, ...]) -> str:
    if len(numbers) > 2 and numbers == tuple(range(numbers[0], numbers[-1] + 1)):
        return f"{numbers[0]}–{numbers[-1]}"  # noqa: RUF001
    return ",".join(map(str, numbers)) if len(numbers) <= 2 else "known"


def _confirmation(state: ExplorerState, group: Subgroup) -> wording.Verdict | None:
    """What the holdout says outranks any test on the searched subjects."""
    unseen = state.study.record.holdout.get(group.rule)
    if unseen is None or math.isnan(unseen.p):
        return None
    if unseen.adjusted_p <= wording.ALPHA and unseen.same_direction:
        return wording.Verdict("confirmed", unseen.verdict, "good")
    return wording.Verdict("not confirmed", unseen.verdict, "bad")


def verdict_props(state: ExplorerState, verdict: wording.Verdict) -> Props:
    waiting = state.checking and verdict.tone == "open"
    return verdict._asdict() | ({"short": "checking…"} if waiting else {})


def _lowered(sentences: str) -> str:
    parts = sentences.removesuffix(".").split(". ")
    return ", ".join(part[:1].lower() + part[1:] for part in parts)


def _doubt(state: ExplorerState, group: Subgroup) -> Props | None:
    notes = design_notes(state.study, group, state.findings.effects(group))
    feature = next((name for name in group.rule.features if name in state.study.info.doubts), None)
    return {"feature": feature, "text": " ".join(notes)} if notes else None


def _limits(state: ExplorerState) -> list[Props]:
    """What the next rounds keep to, each with the intent that lifts it."""
    info, upcoming = state.study.info, state.next_round
    limits: list[tuple[str, str, Props]] = []
    if within := state.deck.numbered(upcoming.within):
        limits.append((f"inside {within.name}", "search_everywhere", {}))
    for known in upcoming.known:
        name = rule_text(info, known) if isinstance(known, Rule) else feature_name(info, known)
        limits.append((f"beyond {name}", "forget", {"known": str(known)}))
    for feature in upcoming.banned:
        limits.append(
            (f"without {feature_name(info, feature)}", "toggle_ban", {"feature": feature})
        )
    return [{"text": text, "intent": intent, "details": more} for text, intent, more in limits]


def _hint(state: ExplorerState, n_rows: int) -> str:
    """What to do next, in the room that rows have yet to take."""
    if n_rows + bool(state.notice) > _ROWS_BESIDE_A_HINT:
        return ""
    if state.searching or state.pending:
        return "Training moves the box until its members' curve stands out from the rest's."
    if not n_rows:
        return "No subgroup yet. Find one, or drag across the subjects below to draw your own."
    return (
        "The next round looks beyond what is ticked. If a condition is no news, click its bulb.\n"
        "To try a rule of your own, drag the box or draw a new one."
    )
