"""A row per subgroup, one for the rule being learned or edited, and what steers the next round."""

from __future__ import annotations

from sysurv_widget import cautions
from sysurv_widget.alternatives import Alternative
from sysurv_widget.core.phrases import counted
from sysurv_widget.inference import wording
from sysurv_widget.present import names
from sysurv_widget.present.palette import colour
from sysurv_widget.present.summary import cautions as design_cautions
from sysurv_widget.present.units import time_axis
from sysurv_widget.rules.conditions import Interval, is_unbounded
from sysurv_widget.rules.readable import condition_text, feature_name, rule_text
from sysurv_widget.scene.forest import Forest
from sysurv_widget.scene.rows import basis_text, ratio_title, reading, row_heading
from sysurv_widget.search.subgroup import Subgroup
from sysurv_widget.widget import help
from sysurv_widget.widget.deck import compared, origin
from sysurv_widget.widget.memo import Memo
from sysurv_widget.widget.notices import Action, action
from sysurv_widget.widget.panels.base import Part, Props
from sysurv_widget.widget.panels.constraints import constraint_chips
from sysurv_widget.widget.state import ExplorerState

# The words for each stage of the work, and the stretch of the progress bar that it fills.
_WORK = {
    "loading": ("Loading the learner…", 0.0, 0.05),
    "compiling": ("Compiling, which happens once…", 0.05, 0.05),
    "forest": ("Estimating each subject's survival curve…", 0.05, 0.3),
    "training": ("Training rules…", 0.3, 0.9),
    "refine": ("Pruning…", 0.9, 1.0),
}
_STOP = [action("Stop", "stop")]
_BACK = action("Back", "discard_draft")


class Cards(Part):
    def __init__(self) -> None:
        super().__init__(help.CARDS)
        self._forest = Forest(())
        self._kept: Memo[Props] = Memo()
        self._unkept: Memo[Props] = Memo()

    def draw(self, state: ExplorerState) -> None:
        deck, card = state.deck, state.card
        picture = state.subjects, deck.groups, deck.selected, card, state.findings.version
        self.backdrop = self._kept.get(
            (*picture, state.checking, state.pending), lambda: self._rows(state)
        )
        unkept = None
        if state.pending or state.live or state.draft is not None:
            changing = state.shown, self._forest, state.preview, state.notice, self.backdrop
            unkept = self._unkept.get(changing, lambda: self._changing(state))
        if search := state.searching:
            words, start, end = _WORK[search.stage]
            blank = _blank(state.study.next_number) | {"reading": [words], "shown": not card}
            done = start + (end - start) * search.fraction
            unkept = (unkept or blank) | {"actions": _STOP, "progress": done}
        self.props = {
            "unkept": unkept,
            "limits": _limits(state),
            "offers": [each.notice._asdict() | {"key": each.key} for each in state.offers],
            "busy": state.job is not None,
            "canCheck": state.findings.unchecked() and not state.checking and state.job is None,
            "spoken": f"{card.name}: {card.rule}. {counted(card.size, 'member')}." if card else "",
        }

    def _rows(self, state: ExplorerState) -> Props:
        groups = state.deck.groups
        ratios = [state.findings.evidence(group).ratio for group in groups]
        if state.pending:
            ratios.append(state.findings.effects(state.pending).contrast)
        self._forest = forest = Forest(ratios)
        cards = [_card(state, group, forest) | {"shown": group is state.card} for group in groups]
        return {"cards": cards, "axis": forest.axis(*ratio_title(state.study))}

    def _changing(self, state: ExplorerState) -> Props:
        """A draft stands in the row of the card that it started from, so that nothing moves."""
        shown, preview = state.shown, state.preview
        card = state.card if state.draft is not None else None
        if preview and card:
            return _previewed(state, preview, card, self._forest)
        name, actions = "Being learned", _STOP
        if state.draft is not None:
            name, actions = "Being edited", [_BACK]
        row = _blank(state.study.next_number) | {
            "number": card and card.number,
            "mark": shown.mark,
            "name": name,
            "colour": shown.colour,
            "rule": str(shown.rule),
            "reading": reading(state.study, shown.rule),
            "remarks": [name.lower(), "uncorrected ratio"],
            "size": f"{shown.members.sum():,}",
            "selected": card in state.deck.selected,
            "shown": True,
            "actions": actions,
        }
        if group := state.behind_shown:
            row["ratio"] = self._forest.ratio(state.findings.effects(group).contrast, "as searched")
        return row


def _blank(number: int) -> Props:
    return {
        **dict.fromkeys(["number", "verdict", "ratio", "planned"]),
        **dict.fromkeys(["rule", "size", "comparison"], ""),
        **dict.fromkeys(["named", "selected", "shown", "fragile"], False),
        **{"mark": "…", "name": "Being learned", "colour": colour(number)},
        **{"reading": [], "conditions": [], "remarks": [], "cautions": []},
    }


def _card(state: ExplorerState, group: Subgroup, forest: Forest) -> Props:
    info, evidence = state.study.info, state.findings.evidence(group)
    comparison = compared(state.deck, group, info)
    remarks = [
        names.direction_text(info, group),
        ", ".join(filter(None, ["against the rest", comparison])),
        *origin(state.deck, group, info),
        evidence.contrast * group.crosses,
        "adjusted for prognosis" * evidence.allows_for_prognosis,
        basis_text(evidence),
    ]
    if effective := state.findings.effects(group).effective_size:
        remarks.append(f"effective size {effective:,.0f}")
    size = group.size
    if evidence.basis == "held out":  # The count goes with the figure beside it.
        size = state.study.record.holdout[group.rule].effects.size
        remarks.append(f"{size:,} held-out members, {group.size:,} searched")
    return {
        **row_heading(state.study, group),
        "conditions": [
            {
                "feature": each.feature,
                "label": feature_name(info, each.feature),
                "text": condition_text(info, each),
                "bounded": isinstance(each, Interval) and not is_unbounded(each),
            }
            for each in group.rule
            if each.feature in state.subjects.table.positions
        ],
        "remarks": list(filter(None, remarks)),
        "cautions": _cautions(state, group),
        "size": f"{size:,}",
        "comparison": comparison,
        "ratio": forest.ratio(evidence.ratio, evidence.basis, evidence.sentence),
        "verdict": verdict_props(state, evidence.verdict),
        "planned": None if group.from_search or group.parent is not None else group.planned,
        "fragile": evidence.fragility.tone == "bad",
        "selected": group in state.deck.selected,
    }


def _previewed(state: ExplorerState, preview: Alternative, card: Subgroup, forest: Forest) -> Props:
    """It has its own figure. Buttons take the verdict's place, so that is among the remarks."""
    row, name = _card(state, preview.group, forest), f"Preview of a {preview.kind} rule"
    evidence = state.findings.evidence(preview.group)
    remarks = [f"{name.lower()} for {card.number}", row["comparison"], basis_text(evidence)]
    remarks += [row["verdict"]["short"], "has a caution" * bool(row["cautions"])]
    return row | {
        **{"number": card.number, "mark": str(card.number), "colour": colour(card.number)},
        **{"name": name, "named": False, "shown": True, "selected": card in state.deck.selected},
        "remarks": list(filter(None, remarks)),
        "cautions": [],
        "actions": [action("Keep", "keep_preview"), _BACK],
    }


def verdict_props(state: ExplorerState, verdict: wording.Verdict) -> Props:
    unasked = state.checks_wanted is not False and not state.blocking
    waiting = verdict.tone == "open" and (
        state.checking or (unasked and state.findings.unchecked(quick=True))
    )
    return verdict._asdict() | ({"short": "checking…"} if waiting else {})


def _cautions(state: ExplorerState, group: Subgroup) -> list[Props]:
    notes = design_cautions(state.findings.effects(group))
    return [
        *(_question(state, feature, reason) for feature, reason in group.cautions.items()),
        *({"heading": "Caution.", "reason": note, "question": "", "actions": []} for note in notes),
    ]


def _question(state: ExplorerState, feature: str, reason: str) -> Props:
    """Only the user knows when a feature was recorded, so they are asked, once."""
    asked = feature not in state.study.answers
    actions = [
        action("Yes", "answer", feature=feature, known=True),
        action("No", "answer", feature=feature, known=False),
    ] * asked
    if landmark := cautions.suggested_landmark(reason):
        label = f"Landmark at {time_axis(state.study).text(landmark)}"  # Round in the data's unit.
        actions.append(action(label, "take_landmark", landmark=landmark))
    info = state.study.info
    return {
        "heading": f"{cautions.heading(reason)}.",
        "reason": cautions.explanation(reason),
        "question": cautions.question(feature_name(info, feature), info) * asked,
        "actions": actions,
    }


def _limits(state: ExplorerState) -> list[Action]:
    """What the next rounds keep to, each with the intent that lifts it."""
    info, upcoming, limits = state.study.info, state.next_round, []
    if within := state.deck.numbered(upcoming.within):
        limits.append(action(f"inside {within.name}", "search_everywhere"))
    for known in upcoming.known:
        name = feature_name(info, known) if isinstance(known, str) else rule_text(info, known)
        limits.append(action(f"beyond {name}", "forget", known=str(known)))
    for feature in upcoming.banned:
        name = feature_name(info, feature)
        limits.append(action(f"without {name}", "toggle_ban", feature=feature))
    return [*limits, *constraint_chips(state)]
