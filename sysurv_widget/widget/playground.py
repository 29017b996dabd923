"""``playground``: the explorer on synthetic data whose truth is known."""

from __future__ import annotations

import math
from dataclasses import replace
from statistics import fmean
from typing import NamedTuple

from sysurv_widget.core.arrays import Mask
from sysurv_widget.core.phrases import counted
from sysurv_widget.inference.wording import number_text
from sysurv_widget.synthetic import Planted, ToyKind
from sysurv_widget.widget.call_site import call_site
from sysurv_widget.widget.explorer import Explorer
from sysurv_widget.widget.history import Analysis
from sysurv_widget.widget.memo import Memo
from sysurv_widget.widget.panels.base import Panel, Props, bundle
from sysurv_widget.widget.recovery import offer_earlier_work
from sysurv_widget.widget.scenario import SLIDERS, Scenario
from sysurv_widget.widget.session import Session
from sysurv_widget.widget.state import ExplorerState, Job
from sysurv_widget.widget.truth import N_REPEATS, Repeat, repeats, true_curves, true_ratio

_HELP = (
    "These subjects are made up, so the truth is known: those inside the dashed box have their "
    "events sooner, or in a trial gain less from the treatment. The thin black curves are the true "
    "ones of the box and of the rest. F1 says how well the best subgroup so far matches the box, "
    "from 0 (not at all) to 1 (exactly); of several boxes, it is the mean. The true ratio is that "
    "of the rule on show among 30,000 new subjects. Take away subjects or effect, or add "
    "censoring, and see when the search fails.\n\n"
    "Shuffling deals the outcomes out at random, so that no subgroup is real. The search finds "
    "one all the same, and its verdict shows that it is no better than chance.\n\n"
    "Repeating draws new samples, and takes the first subgroup of each. Its ratio as searched "
    "tends to lie above the truth, which is the winner's curse, and the corrected one does not.\n\n"
    "Colour the dots by soft membership to see each subject as training does: partly in, partly "
    "out. Any change to the data starts afresh, and Undo leads back."
)


def playground(
    *,
    n_subjects: int = 1000,
    censoring: float = 0.2,
    effect: float = 4,
    share: float = 0.2,
    n_subgroups: int = 1,
    kind: ToyKind = "proportional",
    shuffled: bool = False,
    large_text: bool = False,
    random_state: int = 0,
    blocking: bool = False,
) -> Explorer:
    """Open the explorer on synthetic data, with controls for the data and the truth on show.

    Each argument but the last is the starting value of a control, to which Reset returns.

    Parameters
    ----------
    n_subjects : int
        The sample size.
    censoring : float
        The share of the subjects who leave before their event.
    effect : float
        The hazard ratio of those in a box. In a trial, it is the treatment's hazard ratio among
        them over that among the rest.
    share : float
        The part of the subjects in each box.
    n_subgroups : int
        From 1 to 3 boxes.
    kind : {"proportional", "crossing", "treatment"}
        Proportional hazards, hazards that cross, or a randomised trial.
    shuffled : bool
        Deal the outcomes out at random, so that no subgroup is real.
    large_text : bool
        Enlarge everything, for a projector.
    random_state : int
        Seeds the sample and the search, so that a whole class sees the same.
    blocking : bool
        As in `explore`.

    Returns
    -------
    Explorer
        The explorer, with the controls for the data above it.

    Examples
    --------
    >>> toy = playground(n_subjects=2000)
    >>> toy.wait().subgroups_[0].direction
    'worse'
    >>> toy.close()
    """
    data = n_subjects, censoring, effect, share, n_subgroups, bool(shuffled)
    start = Scenario(random_state, kind, *data)
    return Explorer(offer_earlier_work(_Playground(start, bool(large_text), blocking)))


class _Controls(Panel):
    _esm = bundle("playground.js")
    _css = bundle("playground.css")


class _Truth(NamedTuple):
    scenario: Scenario
    planted: Planted


def _analysis(scenario: Scenario) -> Analysis:
    planted, boxes = scenario.draw(), () if scenario.shuffled else scenario.population.boxes
    curves = true_curves(scenario, planted.frame["time"].to_numpy())
    truth = _Truth(scenario, planted)
    return Analysis(scenario.model(), scenario.expression(), truth, boxes, true_curves=curves)


class _Playground(Session):
    def __init__(self, start: Scenario, large_text: bool, blocking: bool) -> None:
        super().__init__(
            _analysis(start), call_site(None), rounds=start.n_subgroups, blocking=blocking
        )
        self._start, self._large_text = start, large_text
        self._repeated: tuple[Scenario, list[Repeat | None]] | None = None
        self._true_ratio: Memo[float] = Memo()
        self._controls = _Controls(self._steer, _HELP)
        self.widget.children = (self._controls, *self.widget.children)
        self.state.watchers.insert(0, self._draw_controls)  # The picture quotes what it works out.
        self.change(self._draw_controls)  # The first frame may come after the widget is shown.

    @property
    def _scenario(self) -> Scenario:
        return self.state.analysis.made_from.scenario

    @property
    def _planted(self) -> Planted:
        return self.state.analysis.made_from.planted

    def _steer(self, message: Props) -> None:
        def act(state: ExplorerState) -> None:
            intent, scenario = message["intent"], self._scenario
            if intent == "vary":
                self._show(state, replace(scenario, **{message["name"]: message["value"]}))
            elif intent == "resample":
                self._show(state, replace(scenario, seed=scenario.seed + 1))
            elif intent == "reset":
                self._show(state, self._start)
            elif intent == "enlarge":
                self._large_text = bool(message["on"])
            elif intent == "repeat":
                self._repeat(state, on=bool(message["on"]))

        self.change(act)

    def _show(self, state: ExplorerState, scenario: Scenario) -> None:
        """New data, on which the search starts again. The way of looking at it stays."""
        viewing, analysis = replace(state.viewing, axes={}), _analysis(scenario)
        self.adopt(analysis, scenario.n_subgroups)
        analysis.offers = []  # Here, starting afresh is the point.
        state.viewing = replace(viewing, planted=analysis.planted)

    def _repeat(self, state: ExplorerState, *, on: bool) -> None:
        scenario = self._scenario

        def watch(results: list[Repeat | None]) -> None:
            self._repeated = scenario, results

        if on and state.job is None:
            self._repeated = scenario, []
            state.job = Job("check", repeats(scenario), watch=watch)
        elif not on:
            self._repeated = None
            state.job = None if state.job and state.job.kind == "check" else state.job

    def _draw_controls(self, state: ExplorerState) -> None:
        scenario, card = self._scenario, state.card
        others = [group.members for group in state.deck.groups if group is not card]
        f1, ratios = _match(state, self._planted), ""
        if card and state.draft is None:
            true = self._true_ratio.get((scenario, card), lambda: true_ratio(scenario, card))
            searched = state.findings.evidence(card).searched.value
            ratios = f"True ratio {number_text(true, 2)}, in this sample {number_text(searched, 2)}"
        state.analysis.picture_note = _picture_note(scenario, f1, ratios)
        self._controls.put(
            {
                "sliders": [s.props(name, scenario, self._start) for name, s in SLIDERS.items()],
                "kind": scenario.kind,
                "nSubgroups": scenario.n_subgroups,
                "seed": scenario.seed,
                "shuffled": scenario.shuffled,
                "atStart": scenario == self._start,
                "large": self._large_text,
                "f1": f1,
                "ratios": ratios,
                "othersBest": _best_matches(self._planted, others),
                "edited": _is_edited(state),
                "idle": state.job is None,
                "nRepeats": N_REPEATS,
                "repeated": self._tally(),
            }
        )

    def _tally(self) -> Props | None:
        """Only for as long as the samples are of the population on show."""
        if self._repeated is None:
            return None
        scenario, results = self._repeated
        if replace(scenario, seed=self._scenario.seed) != self._scenario:
            return None
        found = [each for each in results if each and math.isfinite(sum(each))]
        n_passed = sum(each.passed for each in found)
        findings, alarms = (0, n_passed) if scenario.is_noise else (n_passed, 0)
        return {
            "text": f"In {counted(len(results), 'new sample')}: {counted(findings, 'finding')}, "
            f"{counted(alarms, 'false alarm')}, {len(results) - n_passed} could be chance.",
            "samples": [each._asdict() for each in found],
        }


def _picture_note(scenario: Scenario, f1: float | None, ratios: str) -> str:
    if scenario.shuffled:
        return "The outcomes are shuffled, so no subgroup is real."
    boxes = "; ".join(map(str, scenario.population.boxes))
    said = [f"Planted: {boxes}", "" if f1 is None else f"F1 {f1:.2f}", ratios]
    return ". ".join(filter(None, said)) + "."


def _is_edited(state: ExplorerState) -> bool:
    return state.draft is not None or (state.card is not None and state.card.request is None)


def _match(state: ExplorerState, planted: Planted) -> float | None:
    """F1 of a person's rule, or else the mean over the boxes of the best F1 so far.

    While the rule on show moves, the browser works out the same.
    """
    found = [state.shown.members] if state.shown.mark else []
    if found and _is_edited(state):
        return max(_best_matches(planted, found))
    found += [group.members for group in state.deck.groups if group is not state.card]
    return fmean(_best_matches(planted, found)) if found else None


def _best_matches(planted: Planted, found: list[Mask]) -> list[float]:
    """Each box's best F1."""
    boxes = [replace(planted, members=box[None]) for box in planted.members]
    return [max(map(box.f1, found), default=0.0) for box in boxes]
