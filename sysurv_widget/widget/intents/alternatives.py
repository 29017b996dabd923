"""Previewing a narrower, broader, rival or rounder rule, and keeping it."""

from __future__ import annotations

from sysurv_widget.alternatives import Alternative, with_rounder_thresholds
from sysurv_widget.core.phrases import counted
from sysurv_widget.inference import wording
from sysurv_widget.widget.intents.rounds import with_curves
from sysurv_widget.widget.notices import Notice
from sysurv_widget.widget.state import ExplorerState, Job


def size_steps(state: ExplorerState) -> list[Alternative | None]:
    """From the narrowest rule to the broadest. None stands for the card's own."""
    others = (state.card and state.findings.sizes(state.card)) or []
    narrower = [each for each in others if each.kind == "narrower"]
    return [*narrower, None, *(each for each in others if each.kind == "broader")]


def seek_sizes(state: ExplorerState) -> None:
    if state.job is None and state.card:
        state.job = Job("check", state.findings.seek_sizes(state.card))


def preview_size(state: ExplorerState, step: int) -> None:
    if step < len(steps := size_steps(state)):
        state.try_out(steps[step])


def preview_rival(state: ExplorerState, place: int) -> None:
    """A second click goes back to the card's own rule."""
    if state.card and place < len(rivals := state.findings.rivals(state.card)):
        state.try_out(None if state.preview is rivals[place] else rivals[place])


def preview_rounder(state: ExplorerState) -> None:
    """Show the rule with rounder thresholds, and say what they cost."""
    state.require_idle()
    with_curves(state, lambda: _offer_rounder(state))


def _offer_rounder(state: ExplorerState) -> None:
    if (card := state.card) is None:
        return
    if (rounder := with_rounder_thresholds(state.study, card)) is None:
        state.notice = Notice("Any rounder threshold would change too many of the members.")
        return
    old, new = (each.members[state.study.require_data().searched] for each in (card, rounder.group))
    before, after = (
        wording.number_text(state.findings.effects(each).contrast.value)
        for each in (card, rounder.group)
    )
    state.try_out(rounder)
    state.notice = Notice(
        f"Rounding lets in {counted(int((new & ~old).sum()), 'subject')} and shuts out "
        f"{(old & ~new).sum():,}. The ratio as searched goes from {before} to {after}."
    )


def keep_preview(state: ExplorerState) -> None:
    """It gets a row of its own, and takes over the original's part in steering the next round."""
    if not (state.preview and state.card):
        return
    group = state.preview.group
    kept = state.deck.with_rule(group.rule) or state.study.keep(group)
    state.deck.select(state.card.number, False)
    state.deck.select(kept.number, True)
    state.show(kept, anchor=False)
