"""One card per subgroup, and one for the rule that is being learned or edited."""

from __future__ import annotations

import math

from sysurv_widget.core.phrases import counted
from sysurv_widget.export.palette import colour
from sysurv_widget.results import wording
from sysurv_widget.search.subgroup import Subgroup
from sysurv_widget.study import Study
from sysurv_widget.survival.effects import Effects
from sysurv_widget.validation.summary import chance_verdict, chosen_after_reveal, searched_effects
from sysurv_widget.widget import help
from sysurv_widget.widget.deck import origin
from sysurv_widget.widget.panels.base import Memo, Panel, Props, Receiver, bundle
from sysurv_widget.widget.state import ExplorerState

pass

_DIRECTIONS = {"worse": "▼ shorter", "better": "▲ longer", "any": "◆ unusual"}
_CAVEAT = f"From the searched data, so {wording.OPTIMISTIC}."


class Cards(Panel):
    _esm = bundle("cards.js")

    def __init__(self, receive: Receiver) -> None:
        super().__init__(receive, help.CARDS)
        self._effects: dict[Subgroup, Effects] = {}
        self._unkept: Memo[Props] = Memo()

    def draw(self, state: ExplorerState) -> None:
        self._effects = {
            group: self._effects.get(group) or searched_effects(state.study, group)
            for group in state.deck.groups
        }
        cards = [_card(state, group, effects) for group, effects in self._effects.items()]
        if state.pending or state.draft is not None:
            live = self._unkept.get((state.shown,), lambda: _unkept(state))
            if state.draft is not None and state.revising:
                figures = {key: live[key] for key in ("rule", "facts")} | {"tags": ["not kept yet"]}
                cards = [card | figures if card["shown"] else card for card in cards]
            else:
                cards.append(live)
        hint = "The next round steers away from the ticked ones." if state.deck.groups else ""
        card = state.card
        spoken = f"{card.name}: {card.rule}. {counted(card.size, 'member')}." if card else ""
        self.put({"cards": cards, "hint": hint if cards else "None yet.", "spoken": spoken})


def _card(state: ExplorerState, group: Subgroup, effects: Effects) -> Props:
    return {
        "number": group.number,
        "mark": str(group.number),
        "name": group.name,
        "colour": colour(group.number),
        "rule": str(group.rule),
        "tags": [_direction(group), *(["edited"] if group.edited else [])],
        "facts": _facts(effects, group.exceptionality),
        "caveat": _CAVEAT,
        "origin": origin(state.deck, group),
        "verdicts": _verdicts(state.study, group),
        "selected": group in state.deck.selected,
        "shown": group is state.card and (state.draft is None or state.revising),
    }


def _direction(group: Subgroup) -> str:
    tag = "◆ crossing" if group.crosses else _DIRECTIONS[group.direction]
    return f"{tag} inside" if group.is_nested else tag


def _unkept(state: ExplorerState) -> Props:
    shown, curves = state.shown, state.curves
    area = math.nan
    if curves is not None and shown.members.any():
        area = float(curves.from_population[shown.members].mean())
    return {
        "number": None,
        "mark": shown.mark,
        "name": "Being learned" if state.pending else "Being edited",
        "colour": shown.colour,
        "rule": str(shown.rule),
        "tags": [],
        "facts": _facts(state.study.question.compare(shown.members), area),
        "caveat": _CAVEAT,
        "origin": origin(state.deck, state.pending) if state.pending else "",
        "verdicts": [],
        "selected": False,
        "shown": True,
    }


def _facts(effects: Effects, exceptionality: float) -> list[tuple[str, str]]:
    medians = map(wording.median_text, (effects.median, effects.rest_median))
    difference = wording.estimate_text(effects.rmst_difference)
    if difference != wording.NOT_ESTIMABLE:
        difference += f" by {wording.number_text(effects.horizon)}"
    return [
        ("Size", f"{effects.size:,}, with {counted(effects.events, 'event')}"),
        ("Median", "{} (rest: {})".format(*medians)),
        ("Hazard ratio", wording.estimate_text(effects.hazard_ratio)),
        ("RMST difference", difference),
        ("Exceptionality", wording.number_text(exceptionality)),
    ]


def _verdicts(study: Study, group: Subgroup) -> list[str]:
    verdicts = [chance_verdict(study, group)]
    if chosen_after_reveal(study, group):
        verdicts.append(f"The holdout cannot test it: {wording.AFTER_REVEAL}.")
    elif unseen := study.record.holdout.get(group.rule):
        ratio = wording.estimate_text(unseen.effects.hazard_ratio)
        against = ", against all the rest" if len(unseen.within) else ""
        verdicts.append(f"{unseen.verdict} Hazard ratio there{against}: {ratio}.")
    return verdicts
