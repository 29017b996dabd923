"""What stands beside the sentence on the subgroup at rest, and whether more is left to find."""

from __future__ import annotations

from sysurv_widget.widget.panels.base import Part, Props
from sysurv_widget.widget.state import ExplorerState

_AFTER_A_FAILED_ROUND = (
    "A round that builds on one that could be chance cannot pass its test. Untick that row, and "
    "change the direction, the size or the features, or the search will find the same rule again."
)


class Headline(Part):
    def draw(self, state: ExplorerState) -> None:
        self.props = {"caveat": _caveat(state), "remaining": _remaining(state)}


def _caveat(state: ExplorerState) -> str:
    """What nobody should overlook who reads only the sentence."""
    if (card := state.described) is None or card is not state.behind_shown:
        return ""
    evidence = state.findings.evidence(card)
    failed = evidence.verdict.tone == "bad"
    if failed and evidence.basis == "held out":
        return "The held-out subjects do not confirm the finding."
    if failed and evidence.chance.tone != "bad":
        return "Unseen subjects do not confirm the finding."
    if card.cautions:
        advice = "keep it to see the caution" if state.preview else "see the caution above"
        return f"This may be an artefact: {advice}."
    if not failed:
        return ""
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
