"""What stands beside the sentence on the subgroup at rest, and whether more is left to find."""

from __future__ import annotations

from sysurv_widget.scene.rows import caveat_of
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
    if (card := state.described) is None or card is not state.behind_shown:
        return ""
    advice = "keep it to see the caution" if state.preview else "see the caution above"
    return caveat_of(card, state.findings.evidence(card), advice)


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
        advice = f"Row {failed[0].number} could be chance: untick it, then steer."
        sentence += f" {_AFTER_A_FAILED_ROUND}"
    return {"headline": left.headline, "advice": advice, "sentence": sentence}
