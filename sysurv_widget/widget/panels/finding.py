"""The sentence on the subgroup on show, and whether more is left to find."""

from __future__ import annotations

from sysurv_widget.present.absolute import absolute_sentence
from sysurv_widget.widget.comparison import CurveSource
from sysurv_widget.widget.panels.base import Part, Props
from sysurv_widget.widget.state import ExplorerState

_AFTER_A_FAILED_ROUND = (
    "A round that builds on one that could be chance cannot pass its test. Untick that row, and "
    "change the direction, the size or the features, or the search will find the same rule again."
)


class Headline(Part):
    def __init__(self, curves: CurveSource) -> None:
        super().__init__()
        self._curves = curves

    def draw(self, state: ExplorerState) -> None:
        shown, curves = state.shown, self._curves.of(state)
        sentence = shown.mark and absolute_sentence(
            state.study.info,
            curves.compared,
            state.time_axis,
            curves.time,
            standardised_for=curves.standardised_for,
            whose="held-out subjects" * state.viewing.holdout,
        )
        self.props = {
            "mark": shown.mark,
            "colour": shown.colour,
            "sentence": sentence or _hint(state),
            "caveat": _caveat(state),
            "remaining": _remaining(state),
        }


def _hint(state: ExplorerState) -> str:
    if state.searching or state.pending:
        return "Training moves the box until its members' curve stands out from the rest's."
    if state.shown.mark:
        return "This rule leaves too few on one side to compare."
    return "No subgroup yet. Find one, or drag across the subjects below to draw your own."


def _caveat(state: ExplorerState) -> str:
    """What nobody should overlook who reads only the sentence."""
    if (card := state.card) is None or state.in_motion:
        return ""
    if card.cautions:
        return "This may be an artefact: see the caution above."
    evidence = state.findings.evidence(card)
    if evidence.verdict.tone != "bad":
        return ""
    if evidence.basis == "held out":
        return "The held-out subjects do not confirm the finding."
    if state.subjects.table.outcome.arm is not None:
        return "This could be chance: it does not show that they respond differently."
    return "This could be chance."


def _remaining(state: ExplorerState) -> Props | None:
    ticked = state.deck.selected
    if state.searching or state.pending:
        return None
    if state.blocking and state.findings.remaining(ticked) is None:
        state.findings.test_remaining(ticked)
    if (left := state.findings.remaining(ticked)) is None:
        return None
    advice, sentence = "Try another round." if left.more else "", left.sentence
    failed = [g for g in ticked if state.findings.evidence(g).chance.tone == "bad"]
    if left.more and failed:
        advice = f"Row {failed[0].number} missed it: stop, or untick it and steer."
        sentence += f" {_AFTER_A_FAILED_ROUND}"
    return {"headline": left.headline, "advice": advice, "sentence": sentence}
