"""The playground's data, and the sliders that vary it."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from sysurv_widget.core.phrases import format_call
from sysurv_widget.synthetic import Planted, make_survival_data

# Each of the three subgroups at most needs two of its own.
_N_FEATURES = 6


@dataclass(frozen=True)
class Scenario:
    """``effect`` is how many times sooner the members have their events."""

    seed: int = 0
    n_subjects: int = 1000
    censoring: float = 0.2
    effect: float = 4
    share: float = 0.2
    crossing: bool = False
    n_subgroups: int = 1
    shuffled: bool = False

    def draw(self) -> Planted:
        planted = make_survival_data(**self._arguments())
        if not self.shuffled:
            return planted
        frame = planted.frame
        outcomes = frame[["time", "event"]].sample(
            frac=1, random_state=self.seed, ignore_index=True
        )
        return replace(planted, frame=frame.assign(**outcomes))

    def expression(self) -> str:
        """Python for the frame that `draw` gives, for "Copy as code"."""
        code = format_call("datasets.make_survival_data", **self._arguments()) + ".frame"
        if not self.shuffled:
            return code
        outcomes = (
            f"df[['time', 'event']].sample(frac=1, random_state={self.seed}, ignore_index=True)"
        )
        return f"{code}.pipe(lambda df: df.assign(**{outcomes}))"

    def _arguments(self) -> dict[str, Any]:
        return {
            "n_subjects": self.n_subjects,
            "n_features": _N_FEATURES,
            "n_subgroups": self.n_subgroups,
            "share": self.share,
            "censoring": self.censoring,
            "scale_ratio": 1 / self.effect,
            "crossing": self.crossing,
            "random_state": self.seed,
        }


class Slider(NamedTuple):
    label: str
    hint: str
    stops: tuple[float, ...]
    template: str

    def props(self, name: str, scenario: Scenario) -> dict[str, Any]:
        return {
            "name": name,
            "label": self.label,
            "hint": self.hint,
            "stops": [{"value": stop, "text": self.template.format(stop)} for stop in self.stops],
            "at": self.stops.index(getattr(scenario, name)),
            "off": name == "effect" and scenario.crossing,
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
        "Effect",
        "How many times sooner the members have their events. Crossing curves have a fixed effect",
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
