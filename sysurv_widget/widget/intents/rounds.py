"""Starting, stopping and steering rounds."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from sysurv_widget.core.phrases import counted
from sysurv_widget.core.progress import Progress, Work
from sysurv_widget.rules.readable import rule_text
from sysurv_widget.rules.rule import Rule, condition_on
from sysurv_widget.search.request import round_settings
from sysurv_widget.search.stopping import StopReason
from sysurv_widget.search.subgroup import Subgroup
from sysurv_widget.steering import next_round, with_cautions
from sysurv_widget.widget.notices import Action, Notice, StandingOffer, action
from sysurv_widget.widget.settings import read_setting
from sysurv_widget.widget.state import ExplorerState, Job


def run_rounds(state: ExplorerState, count: int) -> None:
    run_in_turn(state, [find] * count)


def run_in_turn(state: ExplorerState, starts: Sequence[Callable[[ExplorerState], None]]) -> None:
    """Run several rounds, each after the last has been played."""
    if starts:
        starts[0](state)
        state.queued = list(starts[1:])


def find(state: ExplorerState) -> None:
    if state.job is None:
        _search(state, state.deck.selected)


def search_inside(state: ExplorerState, number: int) -> None:
    if state.job is None and state.deck.numbered(number):
        _choose(state, within=number)
        find(state)


def search_everywhere(state: ExplorerState) -> None:
    _choose(state, within=None)


def search_beyond(state: ExplorerState, feature: str) -> None:
    """Take a condition as known. Of a number, any other threshold would be no news either."""
    condition = condition_on(state.card.rule, feature) if state.card else None
    if state.job is None and condition is not None:
        known = feature if state.subjects.is_numeric(feature) else Rule([condition])
        _choose(state, known=tuple(dict.fromkeys([*state.next_round.known, known])))
        find(state)


def forget(state: ExplorerState, known: str) -> None:
    _choose(state, known=tuple(each for each in state.next_round.known if str(each) != known))


def search_without(state: ExplorerState, feature: str) -> None:
    """Search again in place of the cards that use a feature."""
    if state.job is None:
        _choose(state, banned=tuple(dict.fromkeys([*state.next_round.banned, feature])))
        for group in state.deck.groups:
            if feature in group.rule.features:
                state.deck.select(group.number, False)
        find(state)


def search_smaller(state: ExplorerState) -> None:
    """Search again with the limits on members and events as low as is still of use."""
    _choose(state, settings=state.next_round.settings | {"min_size": 5, "min_events": 1})
    find(state)


def watch(state: ExplorerState) -> None:
    state.following = True


def train_from_shown(state: ExplorerState, rule: str | None = None) -> None:
    """From the row's own bounds, or from those of a ``rule`` on the way to it."""
    if state.job is None and (card := state.card):
        start = card if rule is None or Rule.parse(rule) == card.rule else Rule.parse(rule)
        # Steering away from its own forebears would drive a rule off the bounds it starts from.
        _search(state, state.deck.selected, spared=card, start=start)


def stop(state: ExplorerState) -> None:
    """End the round, and offer what it has come to."""
    state.queued, pending, search = [], state.pending, state.searching
    if pending:
        state.show(state.deck.groups[-1] if state.deck.groups else None)
        _offer_stopped(state, pending, "Its result")
    elif search and (best := search.keep):
        pruning = Progress("refine", 0.5, keep=best)  # A second click on Stop must not lose it.

        def finishing() -> Work[Subgroup | None]:
            yield pruning
            return best()

        offer = partial(_offer_stopped, state, what="The best so far")
        state.job = Job("search", finishing(), offer, latest=pruning)
    elif search:
        state.job, state.notice = None, Notice("Stopped, before the round had a rule to keep.")
    state.playback.skip()


def _offer_stopped(state: ExplorerState, found: Subgroup | None, what: str) -> None:
    if found is None:
        state.notice = Notice("Stopped. No rule so far was within the limits on size and events.")
        return
    if twin := state.deck.with_rule(found.rule):
        state.notice = Notice(f"Stopped. {what} is {twin.name} again.")
        return
    rule, size = rule_text(state.study.info, found.rule), counted(found.size, "subject")
    keep = action(f"Keep {what.lower()}", "keep_stopped", rule=str(found.rule))
    notice = Notice(f"Stopped. {what}, not yet kept, is {rule} ({size}).", actions=(keep,))
    others = [each for each in state.analysis.offers if each.notice != notice]
    state.analysis.offers = [*others, StandingOffer(notice, found)]


def keep_stopped(state: ExplorerState, rule: str) -> None:
    state.require_idle()
    for offer in state.offers:
        if offer.group and str(offer.group.rule) == rule:
            state.show(state.study.keep(with_cautions(state.study, offer.group)))
            return


def stop_work(state: ExplorerState) -> None:
    """End the search or test, and keep what is finished."""
    state.job = None
    keep_pending(state)
    state.queued = []


def change_setting(state: ExplorerState, name: str, value: str | bool) -> None:
    settings = {**state.next_round.settings, name: read_setting(value)}
    if settings[name] == getattr(state.model, name):
        del settings[name]
    round_settings(state.study.parameters, settings)
    _choose(state, settings=settings)


def toggle_ban(state: ExplorerState, feature: str) -> None:
    banned = state.next_round.banned
    others = tuple(name for name in banned if name != feature)
    _choose(state, banned=others if feature in banned else (*banned, feature))


def _choose(state: ExplorerState, **changes: Any) -> None:
    state.next_round = replace(state.next_round, **changes)


def hold(state: ExplorerState) -> None:
    """The user has paused or slowed a new round's replay, so it waits however long that takes."""
    state.replay_held = True


def played(state: ExplorerState) -> None:
    """Give a new round its card once it has played to the end, and start the next."""
    if state.pending:
        more = [] if state.refitted else state.queued
        keep_pending(state)
        run_in_turn(state, more)


def keep_pending(state: ExplorerState) -> None:
    """Give a new round its card now, so that doing something else does not lose it."""
    if state.pending and state.refitted:
        # Another cell has given the model other data than this round searched.
        state.record()
    elif state.pending and (twin := state.deck.with_rule(state.pending.rule)):
        # Another cell ran the same round on the model meanwhile.
        state.show(twin)
    elif state.pending:
        kept = state.study.keep(state.pending)
        state.record(state.round_command)
        state.playback.group, state.playback.start = kept, None
        state.pending, state.queued = None, []


def with_curves(state: ExplorerState, then: Callable[[], None]) -> None:
    """Do something that needs the individual curves, after growing the forest if need be."""
    if state.curves is None and state.job is None:
        state.job = Job("search", state.study.growing_curves(), lambda _: then())
    else:
        then()


def _search(
    state: ExplorerState,
    away_from: tuple[Subgroup, ...],
    spared: Subgroup | None = None,
    **more: Any,
) -> None:
    within = state.deck.numbered(state.next_round.within)
    forebears = _line_of(state, spared) + _line_of(state, within)
    rivals = [group for group in away_from if group not in forebears]
    known, taken = state.next_round.known, {group.rule for group in rivals}
    conditions = [each for each in known if isinstance(each, Rule) and each not in taken]
    more |= state.next_round.settings | ({"diversity": "adjust"} if known else {})
    more["beyond"] = [each for each in known if isinstance(each, str)]
    banned = state.next_round.banned
    work = next_round(state.study, [*rivals, *conditions], within=within, exclude=banned, **more)
    start_search(state, work, tuple(rivals))


def start_search(
    state: ExplorerState, work: Work[Subgroup | None], steered_by: tuple[Subgroup, ...] = ()
) -> None:
    """Run a round in the background. It is shown live if it is slow, and else replayed."""
    state.playback.skip()
    state.draft, state.queued = None, []
    state.steered_by, state.round_command = steered_by, state.command
    watched: list[float] = []

    def stream(progress: Progress) -> None:
        if progress.states:
            state.stream(progress)
            watched[:] = state.live.places[-1:] if state.live else ()

    def present(found: Subgroup | None) -> None:
        _present(state, found)
        if state.pending and watched:  # What has been watched live is not played again.
            state.playback.play_from(*watched)

    state.job, state.following = Job("search", work, present, stream), True


def _line_of(state: ExplorerState, group: Subgroup | None) -> list[Subgroup]:
    """A card, the one that it was made from, and so on."""
    return [] if group is None else [group, *_line_of(state, state.deck.numbered(group.parent))]


def _present(state: ExplorerState, found: Subgroup | None) -> None:
    if found is not None and (twin := state.deck.with_rule(found.rule)) is None:
        state.show(found, pending=True)
        return
    state.queued = []
    if found is None:
        state.notice = _nothing_found(state)
    elif twin is not None:
        state.notice = Notice(f"Nothing new: this search finds {twin.name} again.")
        state.show(twin)


def _nothing_found(state: ExplorerState) -> Notice:
    """Why, and the buttons that would let the search go on."""
    reason, ticked = state.study.stop_reason, state.deck.selected
    if not isinstance(reason, StopReason):
        return Notice(str(reason))
    actions: list[Action] = []
    if within := state.deck.numbered(state.next_round.within):
        actions.append(action(f"Stop searching inside {within.name}", "search_everywhere"))
    if reason.cause == "nothing new" and ticked and not within:
        last = ticked[-1]
        actions.append(action(f"Search inside {last.name}", "search_inside", number=last.number))
        actions.append(action(f"Untick {last.name}", "select", number=last.number, on=False))
    elif reason.cause == "too small":
        actions.append(action("Allow smaller subgroups", "search_smaller"))
    return Notice(reason.finding if actions else str(reason), actions=tuple(actions))
