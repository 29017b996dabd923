"""The explorer's state as a scene. Each field is made again only when its sources have changed."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from itertools import count
from typing import Any, TypeVar

from sysurv_widget.inference import wording
from sysurv_widget.inference.evidence import Evidence
from sysurv_widget.inference.luck import luck_of
from sysurv_widget.present.palette import colour
from sysurv_widget.rules.rule import Rule
from sysurv_widget.scene.cells import grid_data
from sysurv_widget.scene.compared import comparison_data, ladder_data, other_data
from sysurv_widget.scene.dots import exceptionality_data, individual_data, soft_data
from sysurv_widget.scene.listing import choose_axes, listing_data
from sysurv_widget.scene.luck import costs_data
from sysurv_widget.scene.packing import rule_data
from sysurv_widget.scene.playback import Playback
from sysurv_widget.scene.replay import replay_data
from sysurv_widget.scene.resting import Look, resting_data, words_data
from sysurv_widget.scene.rows import arm_ratios, overstatement
from sysurv_widget.scene.schema import (
    ComparisonData,
    CostsData,
    InkData,
    LadderData,
    OthersData,
    Phase,
    ReplayData,
    RestingData,
    SceneData,
    StageData,
)
from sysurv_widget.scene.spreads import spreads_data
from sysurv_widget.scene.subjects import SentSubjects
from sysurv_widget.search.comparison import Comparison
from sysurv_widget.search.subgroup import Snapshot, Subgroup
from sysurv_widget.widget.intents.alternatives import size_steps
from sysurv_widget.widget.memo import Memo
from sysurv_widget.widget.panels.constraints import constraints_data
from sysurv_widget.widget.state import ExplorerState

Value = TypeVar("Value")


class Stage:
    """``answered`` is the token of the browser's last command."""

    def __init__(self) -> None:
        self.scene: SceneData | None = None
        self.answered = ""
        self._memos: defaultdict[str, Memo[Any]] = defaultdict(Memo)
        self._cues = count()
        self._orientations: dict[frozenset[str], tuple[str, str]] = {}

    def draw(self, state: ExplorerState) -> None:
        study, plotted, viewing, forest = state.study, state.subjects, state.viewing, state.curves
        keep, axis, anchor = self._keep, state.time_axis, state.anchor
        sent = keep(
            "sent",
            (plotted, viewing.holdout),
            lambda: SentSubjects(study, plotted, holdout=viewing.holdout),
        )
        playback, comparison = self._playback(state), _comparison(state)
        states = playback.history[-1:] if state.live else playback.history
        stage, resting = self._stage(state), self._resting(state, sent)
        listing = keep(
            "listing",
            (plotted, anchor, viewing.filter),
            lambda: listing_data(study, plotted, anchor.history, viewing.filter),
        )
        stage["constraints"] = constraints_data(state, listing["names"])
        rules = [each.rule for each in states] + [*viewing.planted]
        rules += [step.group.rule for step in size_steps(state) if step]
        used = {*listing["names"], *stage["axes"], *(f for rule in rules for f in rule.features)}
        names, group = sorted(used), _compared_as(state)
        crossing = bool(group and group.crosses)
        compared, costs = self._compared("own", state, sent, comparison, names, crossing)
        whole, whole_costs = self._compared("whole", state, sent, Comparison(), names, False)
        singly, soft = "individual" in viewing.curves, viewing.dots == "soft"
        self.scene = {
            "subjects": keep("subjects", (sent,), sent.data),
            "columns": [sent.column(name) for name in names],
            "words": words_data(study, axis),
            "stage": stage,
            "listing": listing,
            "replay": self._replay(state, playback),
            "comparison": compared,
            "whole": whole,
            "costs": costs,
            "wholeCosts": whole_costs,
            "resting": resting,
            "others": self._others(state, sent),
            "grid": keep(
                "grid",
                (plotted, stage["axes"], resting["time"], axis),
                lambda: grid_data(study, plotted, stage["axes"], resting["time"], axis),
            ),
            "exceptionality": keep(
                "exceptionality",
                (sent, forest),
                lambda: exceptionality_data(forest, sent) if forest else None,
            ),
            "individual": keep(
                "individual",
                (sent, forest, singly),
                lambda: individual_data(forest, sent) if forest and singly else None,
            ),
            "soft": keep(
                "soft",
                (sent, playback, soft),
                lambda: soft_data(plotted.table, sent, states) if soft else None,
            ),
        }

    def _keep(self, name: str, sources: tuple[Any, ...], make: Callable[[], Value]) -> Value:
        return self._memos[name].get(sources, make)

    def _compared(
        self,
        key: str,
        state: ExplorerState,
        sent: SentSubjects,
        comparison: Comparison,
        names: list[str],
        crossing: bool,
    ) -> tuple[ComparisonData, CostsData | None]:
        study, groups = state.study, state.deck.groups
        known = sent, comparison, groups, state.findings.version, study.barred
        luck = self._keep(f"{key} luck", known, lambda: luck_of(study, comparison))
        data = self._keep(
            key,
            (sent, comparison, groups if comparison.is_narrowed else (), luck and luck.tallies),
            lambda: comparison_data(study, sent, comparison, luck),
        )
        return data, self._keep(
            f"{key} costs",
            (*known, names, crossing),
            lambda: luck and costs_data(study, comparison, luck, names, crossing=crossing),
        )

    def _playback(self, state: ExplorerState) -> Playback:
        """A preview has a history of its own, and an edit has none."""
        if (draft := state.draft) is None:
            return state.playback
        group = state.behind_shown
        path = () if group else (Snapshot("final", draft),)
        return self._keep("playback", (group, draft), lambda: Playback(group, so_far=path))

    def _replay(self, state: ExplorerState, playback: Playback) -> ReplayData:
        steering, live = state.steering, state.live is not None
        return self._keep(
            "replay",
            (playback, playback.group, steering),
            lambda: replay_data(state.study, playback, steering, live=live),
        )

    def _resting(self, state: ExplorerState, sent: SentSubjects) -> RestingData:
        """A live round never rests, so it has only the time for its sentence to quote."""
        rule, viewing = Rule() if state.live else state.shown.rule, state.viewing
        plain = bool({"plain", "individual", "ticked"} & viewing.curves)
        look = Look(state.time_axis, plain, viewing.holdout, counted=sent.is_sample)
        group = _compared_as(state)
        # The sentence names the subgroups that its comparison builds on.
        named = state.deck.groups if group and group.comparison.builds_on else ()
        sources = sent, rule, group and group.comparison, named, look
        return self._keep("resting", sources, lambda: resting_data(state.study, rule, group, look))

    def _others(self, state: ExplorerState, sent: SentSubjects) -> OthersData:
        steering = state.steering
        ticked = state.deck.selected if "ticked" in state.viewing.curves else ()

        def others() -> OthersData:
            return {
                "steering": [other_data(state.study, sent, group) for group in steering],
                "ticked": [other_data(state.study, sent, group) for group in ticked],
            }

        return self._keep("others", (sent, steering, ticked), others)

    def _axes(self, state: ExplorerState) -> tuple[str, str]:
        """Two features that have been on show together keep their sides."""
        viewing, preview = state.viewing, state.preview
        # A rival has other features than its card, and so needs other axes.
        rival = preview.group if preview and preview.kind == "rival" else None
        history = (Snapshot("final", rival.rule),) if rival else state.anchor.history
        axes = self._keep(
            "axes",
            (state.subjects, state.anchor, rival, viewing.axes, viewing.planted),
            lambda: choose_axes(state.subjects, history, viewing.axes, viewing.planted),
        )
        if viewing.axes:
            self._orientations[frozenset(axes)] = axes
        return self._orientations.setdefault(frozenset(axes), axes)

    def _stage(self, state: ExplorerState) -> StageData:
        shown, viewing, table = state.shown, state.viewing, state.subjects.table
        card, playback, held = state.card, state.playback, state.draft is not None
        ink: InkData = {"mark": shown.mark, "colour": shown.colour}
        new: InkData = {"mark": "…", "colour": colour(state.study.next_number)}
        described = state.described if state.described is state.behind_shown else None
        evidence = state.findings.evidence(described) if described else None
        unsought = card is not None and state.findings.sizes(card) is None and not held
        return {
            "cue": self._keep("cue", (playback, playback.cue, state.draft), self._cues.__next__),
            "answered": self.answered,
            "playFrom": playback.start,
            "phase": _phase(state),
            "locked": state.searching is not None,
            "rule": rule_data(shown.rule, table),
            "text": str(shown.rule) if shown.rule else "",
            "size": int(shown.members.sum()),
            "ink": ink,
            "editInk": ink if state.revising else new,
            "newInk": new,
            "axes": self._axes(state),
            "dots": viewing.dots,
            "curves": sorted(viewing.curves),
            "lacks": [],
            "heldOut": viewing.holdout if state.study.n_reveals else None,
            "banned": list(state.next_round.banned),
            "planted": [rule_data(rule, table) for rule in viewing.planted],
            "trueCurves": state.analysis.true_curves,
            "spreads": spreads_data(evidence.spreads) if evidence else [],
            "ladder": _ladder(state),
            "canSeekSizes": unsought and not state.checks_on and state.job is None,
            "ratios": arm_ratios(evidence),
            "note": _note(state, evidence),
        }


def _phase(state: ExplorerState) -> Phase:
    if state.live:
        return "live"
    if state.pending:
        return "pending"
    return "held" if state.draft is not None and not state.preview else "kept"


def _compared_as(state: ExplorerState) -> Subgroup | None:
    """The subgroup in whose comparison the rule on show stands."""
    return state.pending or state.described


def _comparison(state: ExplorerState) -> Comparison:
    if group := _compared_as(state):
        return group.comparison
    if not state.live:
        return Comparison()
    within = state.deck.numbered(state.next_round.within)
    earlier = tuple(group.rule for group in state.steered_by)
    return Comparison(within.rule if within else Rule(), earlier=earlier)


def _ladder(state: ExplorerState) -> LadderData | None:
    card, steps, preview = state.card, size_steps(state), state.preview
    if card is None or (state.draft is not None and not preview):
        return None
    groups = [step.group if step else card for step in steps]
    return ladder_data(state.study, groups, steps.index(preview if preview in steps else None))


def _note(state: ExplorerState, evidence: Evidence | None) -> str:
    if not state.viewing.holdout:
        return overstatement(evidence)
    sealed = state.card and state.shown.rule in state.study.record.committed
    return "Held-out subjects" + ("" if sealed else f", but {wording.AFTER_REVEAL}")
