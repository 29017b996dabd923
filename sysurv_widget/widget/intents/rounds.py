"""Starting, stopping and steering rounds."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from sysurv_widget.core.progress import Progress
from sysurv_widget.rules.rule import Rule, condition_on
from sysurv_widget.search.request import round_settings
from sysurv_widget.search.subgroup import Subgroup
from sysurv_widget.steering import next_round
from sysurv_widget.widget.settings import read_setting
from sysurv_widget.widget.state import ExplorerState, Job, Notice


def run_rounds(state: ExplorerState, count: int) -> None:
    """Find several subgroups, each after the last has been played."""
    if count:
        find(state)
        state.rounds_to_run = count - 1


def find(state: ExplorerState) -> None:
    if state.job is None:
        keep_pending(state)
        _search(state, state.deck.selected)


def search_inside(state: ExplorerState, number: int) -> None:
    if state.job is None and state.deck.numbered(number):
        state.next_round.within = number
        find(state)


def search_everywhere(state: ExplorerState) -> None:
    state.next_round.within = None


def search_beyond(state: ExplorerState, feature: str) -> None:
    """Take a condition as known. Of a number, any other threshold would be no news either."""
    condition = condition_on(state.shown.rule, feature)
    if state.job is None and condition is not None:
        known = feature if state.subjects.is_numeric(feature) else Rule([condition])
        state.next_round.known = tuple(dict.fromkeys([*state.next_round.known, known]))
        find(state)


def forget(state: ExplorerState, known: str) -> None:
    state.next_round.known = tuple(each for each in state.next_round.known if str(each) != known)


def search_without(state: ExplorerState, number: int, feature: str) -> None:
    """Search again in place of a card that rests on a doubtful feature."""
    if state.job is None:
        state.next_round.banned = tuple(dict.fromkeys([*state.next_round.banned, feature]))
        keep_pending(state)
        for group in state.deck.groups:
            if group.number == number or feature in group.rule.features:
                state.deck.select(group.number, False)
        find(state)


def watch(state: ExplorerState) -> None:
    state.following = True


def train_from_shown(state: ExplorerState) -> None:
    if state.job is not None:
        return
    keep_pending(state)
    card, rule = state.card, state.shown.rule
    start = card if card and card.rule == rule else rule
    # Steering away from its own forebears would drive a rule off the bounds it starts from.
    _search(state, state.deck.selected, spared=card, start=start)


def stop(state: ExplorerState) -> None:
    state.rounds_to_run = 0
    if state.searching or state.pending:
        state.notice = Notice("Stopped. This round's subgroup was not kept.")
    if state.searching:
        state.job = None
    if state.pending:
        state.show(state.deck.groups[-1] if state.deck.groups else None)
    state.playback.seek(1)


def stop_work(state: ExplorerState) -> None:
    """End the search or test, and keep what is finished."""
    state.job = None
    keep_pending(state)
    state.rounds_to_run = 0


def change_setting(state: ExplorerState, name: str, value: str | bool) -> None:
    settings = {**state.next_round.settings, name: read_setting(value)}
    if settings[name] == getattr(state.model, name):
        del settings[name]
    round_settings(state.study.parameters, settings)
    state.next_round.settings = settings


def toggle_ban(state: ExplorerState, feature: str) -> None:
    banned = state.next_round.banned
    others = tuple(name for name in banned if name != feature)
    state.next_round.banned = others if feature in banned else (*banned, feature)


def keep_if_played(state: ExplorerState) -> None:
    """Give a new round its card once it has played to the end."""
    if state.pending and state.playback.at_end:
        more = 0 if state.refitted else state.rounds_to_run
        keep_pending(state)
        run_rounds(state, more)


def keep_pending(state: ExplorerState) -> None:
    """Give a new round its card now, so that doing something else does not lose it."""
    if state.pending and state.refitted:
        # Another cell has given the model other data than this round searched.
        state.reset()
    elif state.pending and (twin := state.deck.with_rule(state.pending.rule)):
        # Another cell ran the same round on the model meanwhile.
        state.show(twin)
    elif state.pending:
        kept = state.study.keep(state.pending)
        state.deck.record()
        state.playback.group, state.playback.playing = kept, False
        state.pending, state.rounds_to_run = None, 0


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
    state.playback.playing, state.draft, state.rounds_to_run = False, None, 0
    watched: list[float] = []

    def stream(progress: Progress) -> None:
        if progress.states:
            state.stream(progress.states)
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
    state.rounds_to_run = 0
    if found is None:
        state.notice = Notice(f"{state.model.stop_reason_}{_advice(state)}")
    elif twin is not None:
        state.notice = Notice(f"Nothing new: this search finds {twin.name} again.")
        state.show(twin)


def _advice(state: ExplorerState) -> str:
    """What can be done on screen when the ticked cards leave nothing to find."""
    if not (
        state.deck.selected and str(state.model.stop_reason_).startswith("Nothing new is left")
    ):
        return ""
    return " To go on, untick a subgroup, ban one of its features, or use Search inside."
