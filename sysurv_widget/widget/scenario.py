"""The playground's data, and the sliders that vary it."""

from __future__ import annotations

from dataclasses import dataclass
from numbers import Integral, Real
from typing import Any, NamedTuple, get_args

import numpy as np

from sysurv_widget.core.errors import SysurvError
from sysurv_widget.core.phrases import format_call
from sysurv_widget.estimator import Sysurv, study_of
from sysurv_widget.synthetic import Planted, ToyKind, ToyPopulation
from sysurv_widget.widget.session import unsearched_model

_RANGES = {
    "seed": (Integral, 0, 2**31),
    "n_subjects": (Integral, 50, 100_000),
    "n_subgroups": (Integral, 1, 3),
    "censoring": (Real, 0, 0.9),
    "effect": (Real, 1, 100),
    "share": (Real, 0.01, 0.5),
}


@dataclass(frozen=True)
class Scenario:
    """The values of the playground's controls. See `ToyPopulation` for their meaning."""

    seed: int = 0
    kind: ToyKind = "proportional"
    n_subjects: int = 1000
    censoring: float = 0.2
    effect: float = 4
    share: float = 0.2
    n_subgroups: int = 1
    shuffled: bool = False

    def __post_init__(self) -> None:
        if self.kind not in get_args(ToyKind):
            kinds = ", ".join(map(repr, get_args(ToyKind)))
            raise SysurvError(f"kind must be one of {kinds}, not {self.kind!r}.")
        for name, (kind, low, high) in _RANGES.items():
            value = getattr(self, name)
            if not (isinstance(value, kind) and low <= float(value) <= high):
                what = "a whole number" if kind is Integral else "a number"
                name = "The seed, random_state," if name == "seed" else name
                raise SysurvError(f"{name} must be {what} from {low:,} to {high:,}, not {value!r}.")

    @property
    def fixed(self) -> tuple[str, ...]:
        """What this kind of data has no way to vary."""
        return ("effect",) if self.kind == "crossing" else ()

    @property
    def is_noise(self) -> bool:
        """Whether no subgroup is real."""
        return self.shuffled or (self.effect == 1 and self.kind != "crossing")

    @property
    def population(self) -> ToyPopulation:
        return ToyPopulation(self.kind, self.effect, self.share, self.n_subgroups, self.censoring)

    @property
    def reading(self) -> dict[str, Any]:
        """The arguments of ``fit``."""
        arms = {"treatment": "arm", "control": 0} if self.kind == "treatment" else {}
        return {"time": "time", "event": "event", **arms}

    def draw(self) -> Planted:
        frame, boxes = self.population.sample(**self._sampling), self.population.boxes
        return Planted(frame, boxes, np.array([box.covers(frame) for box in boxes]))

    def model(self) -> Sysurv:
        """It has read its sample, and is to run a round for each box."""
        settings: dict[str, Any] = {"n_subgroups": self.n_subgroups, "random_state": self.seed}
        if self.kind == "treatment":  # Else it may describe the rest, who gain more, and no box.
            settings["direction"] = "worse"
        model = unsearched_model(self.draw().frame, **self.reading, **settings)
        # A strong or crossing effect looks like a leak, but these features are drawn at time 0.
        study_of(model).answers = dict.fromkeys(model.data_.features, True)
        return model

    def expression(self) -> str:
        """Python for the frame that `draw` gives, for the code that is exported."""
        population = format_call("synthetic.ToyPopulation", **vars(self.population))
        return population + format_call(".sample", **self._sampling)

    @property
    def _sampling(self) -> dict[str, Any]:
        return {"n_subjects": self.n_subjects, "random_state": self.seed, "shuffled": self.shuffled}


class Slider(NamedTuple):
    label: str
    hint: str
    stops: tuple[float, ...]
    template: str

    def props(self, name: str, scenario: Scenario, start: Scenario) -> dict[str, Any]:
        """The value at the ``start`` is a stop too."""
        stops = sorted({*self.stops, getattr(start, name), getattr(scenario, name)})
        return {
            "name": name,
            "label": self.label,
            "hint": self.hint,
            "stops": [{"value": stop, "text": self.template.format(stop)} for stop in stops],
            "at": stops.index(getattr(scenario, name)),
            "off": name in scenario.fixed,
        }


SLIDERS = {
    "n_subjects": Slider(
        "Sample size", "How many subjects", (100, 200, 500, 1000, 2000, 5000, 10_000), "{:,}"
    ),
    "censoring": Slider(
        "Censoring",
        "The share of subjects who leave the study before their event",
        tuple(tenth / 10 for tenth in range(10)),
        "{:.0%}",
    ),
    "effect": Slider(
        "True effect",
        "The true hazard ratio of a box's members against those in no box; in a trial, the "
        "treatment's hazard ratio among them over that among the rest",
        (1, 1.25, 1.5, 2, 3, 4, 6, 10),
        "{:g}\N{MULTIPLICATION SIGN}",
    ),
    "share": Slider(
        "Subgroup size",
        "The share of subjects in each planted box",
        (0.05, 0.1, 0.15, 0.2, 0.3, 0.4),
        "{:.0%}",
    ),
}
