"""``playground``: the explorer on synthetic data whose truth is known."""

from __future__ import annotations

from dataclasses import replace
from statistics import fmean
from typing import Any, NamedTuple

from sysurv_widget.core.arrays import Mask
from sysurv_widget.estimator import study_of
from sysurv_widget.synthetic import Planted
from sysurv_widget.widget.call_site import call_site
from sysurv_widget.widget.explorer import Explorer
from sysurv_widget.widget.history import Analysis
from sysurv_widget.widget.panels.base import Panel, Props, bundle
from sysurv_widget.widget.recovery import offer_earlier_work
from sysurv_widget.widget.scenario import SLIDERS, Scenario
from sysurv_widget.widget.session import Session, unsearched_model
from sysurv_widget.widget.state import ExplorerState
from sysurv_widget.widget.tabs.validate import fraction_done

# With 100 runs, even three subgroups can reach an adjusted p of 0.05.
_PERMUTATIONS = 100
_HELP = (
    "These subjects are made up, so the truth is known: those inside the dashed box have their "
    "events sooner. In a trial, the treatment harms them and helps the rest. F1 says how well the "
    "best subgroup so far matches the box, from 0 (not at all) to 1 (exactly); of several boxes, "
    "it is the mean. In a trial, a rule for those who benefit makes the same split, so its other "
    "side counts too. Take away subjects or effect, or add censoring, and see when the search "
    "fails.\n\n"
    "Shuffling deals the outcomes out at random, so that no subgroup is real. The search finds "
    "one all the same. A permutation test shows that it is no better than chance.\n\n"
    "Colour the dots by soft membership to see each subject as training does: partly in, partly "
    "out. Any change to the data starts afresh, and Undo leads back."
)


def playground(*, random_state: int = 0, blocking: bool = False) -> Explorer:
    """Open the explorer on synthetic data, with controls for the data and a live F1 score.

    Parameters
    ----------
    random_state : int
        Seeds the data and the search, so that a whole class sees the same.
    blocking : bool
        As in `explore`.

    Returns
    -------
    Explorer
        The explorer, with the controls for the data above it.

    Examples
    --------
    >>> toy = playground()
    >>> toy.wait().subgroups_[0].direction
    'worse'
    >>> toy.close()
    """
    return Explorer(offer_earlier_work(_Playground(Scenario(seed=random_state), blocking)))


class _Controls(Panel):
    _esm = bundle("playground.js")
    _css = bundle("playground.css")


class _Truth(NamedTuple):
    scenario: Scenario
    planted: Planted


def _analysis(scenario: Scenario) -> Analysis:
    planted = scenario.draw()
    rounds = {"n_subgroups": len(planted.rules), "random_state": scenario.seed}
    model = unsearched_model(planted.frame, **scenario.reading, **rounds)
    # A strong or crossing effect looks like a leak, but these features are drawn at time 0.
    study_of(model).answers = dict.fromkeys(model.data_.features, True)
    boxes = () if scenario.shuffled else planted.rules
    return Analysis(model, scenario.expression(), _Truth(scenario, planted), boxes)


class _Playground(Session):
    def __init__(self, scenario: Scenario, blocking: bool) -> None:
        analysis = _analysis(scenario)
        super().__init__(
            analysis, call_site(None), rounds=analysis.model.n_subgroups, blocking=blocking
        )
        self._controls = _Controls(self._steer, _HELP)
        self.widget.children = (self._controls, *self.widget.children)
        self.state.watchers.append(self._draw_controls)
        self.change(self._draw_controls)  # The first frame may come after the widget is shown.

    @property
    def _scenario(self) -> Scenario:
        return self.state.analysis.made_from.scenario

    @property
    def _planted(self) -> Planted:
        return self.state.analysis.made_from.planted

    def _steer(self, message: Props) -> None:
        if message["intent"] == "test":
            self.do("validate", runs=_PERMUTATIONS)
        elif message["intent"] == "resample":
            self.change(lambda state: self._vary(state, seed=self._scenario.seed + 1))
        elif message["intent"] == "vary":
            self.change(lambda state: self._vary(state, **{message["name"]: message["value"]}))

    def _vary(self, state: ExplorerState, **changes: Any) -> None:
        """New data, on which the search starts again. The way of looking at it stays."""
        viewing = replace(state.viewing, axes={})
        analysis = _analysis(replace(self._scenario, **changes))
        self.adopt(analysis, analysis.model.n_subgroups)
        analysis.offers = []  # Here, starting afresh is the point.
        state.viewing = replace(viewing, planted=analysis.planted)

    def _draw_controls(self, state: ExplorerState) -> None:
        scenario, shown, trial = self._scenario, state.shown, self._scenario.kind == "treatment"
        others = [group.members for group in state.deck.groups if group is not state.card]
        self._controls.put(
            {
                "sliders": [slider.props(name, scenario) for name, slider in SLIDERS.items()],
                "kind": scenario.kind,
                "nSubgroups": None if "n_subgroups" in scenario.fixed else scenario.n_subgroups,
                "shuffled": scenario.shuffled,
                "f1": _match(state, self._planted, either_side=trial),
                "othersBest": _best_matches(self._planted, others, either_side=trial),
                "edited": _is_edited(state),
                "testable": state.job is None and bool(shown.mark),
                "verdict": _verdict(state),
            }
        )


def _is_edited(state: ExplorerState) -> bool:
    return state.draft is not None or (state.card is not None and state.card.request is None)


def _match(state: ExplorerState, planted: Planted, *, either_side: bool) -> float | None:
    """F1 of a person's rule, or else the mean over the boxes of the best F1 so far.

    While the rule on show moves, the browser works out the same.
    """
    found = [state.shown.members] if state.shown.mark else []
    if found and _is_edited(state):
        return max(_best_matches(planted, found, either_side=either_side))
    found += [group.members for group in state.deck.groups if group is not state.card]
    return fmean(_best_matches(planted, found, either_side=either_side)) if found else None


def _best_matches(planted: Planted, found: list[Mask], *, either_side: bool) -> list[float]:
    """Each box's best F1. In a trial ``either_side`` of a rule may match: those who benefit more
    and those who benefit less are one split of the subjects.
    """
    sides = found + [~members for members in found if either_side]
    boxes = [replace(planted, members=box[None]) for box in planted.members]
    return [max(map(box.f1, sides), default=0.0) for box in boxes]


def _verdict(state: ExplorerState) -> str:
    """What the permutation test says of the card on show, once it has run."""
    if state.validating:
        return f"Testing: {fraction_done(state):.0%}"
    chance = state.card and state.findings.evidence(state.card).verdict
    return chance.short if chance and chance.tone in ("good", "bad") else ""
