"""The playground's data, and the sliders that vary it."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, Literal, NamedTuple

from sysurv_widget.core.phrases import format_call
from sysurv_widget.synthetic import Planted, make_survival_data, make_trial

# Each of the three subgroups at most needs two of its own.
_N_FEATURES = 6
_USUAL_TREATMENT_RATIO = 0.7
# What each kind of data has no way to vary.
_FIXED = {"proportional": (), "crossing": ("effect",), "treatment": ("censoring", "n_subgroups")}


@dataclass(frozen=True)
class Scenario:
    """``effect`` is the true value of the figure that the explorer estimates.

    That is the members' hazard ratio, or in a trial the interaction: the treatment's hazard ratio
    among them over its hazard ratio among the rest.
    """

    seed: int = 0
    kind: Literal["proportional", "crossing", "treatment"] = "proportional"
    n_subjects: int = 1000
    censoring: float = 0.2
    effect: float = 4
    share: float = 0.2
    n_subgroups: int = 1
    shuffled: bool = False

    @property
    def fixed(self) -> tuple[str, ...]:
        return _FIXED[self.kind]

    @property
    def reading(self) -> dict[str, Any]:
        """The arguments of ``fit``."""
        arms = {"treatment": "arm", "control": 0} if self.kind == "treatment" else {}
        return {"time": "time", "event": "event", **arms}

    def draw(self) -> Planted:
        generator, arguments = self._recipe()
        planted = generator(**arguments)
        if not self.shuffled:
            return planted
        frame = planted.frame
        outcomes = frame[self._dealt()].sample(frac=1, random_state=self.seed, ignore_index=True)
        return replace(planted, frame=frame.assign(**outcomes))

    def expression(self) -> str:
        """Python for the frame that `draw` gives, for the code that is exported."""
        generator, arguments = self._recipe()
        module = "synthetic" if generator is make_trial else "datasets"
        code = format_call(f"{module}.{generator.__name__}", **arguments) + ".frame"
        if not self.shuffled:
            return code
        outcomes = (
            f"df[{self._dealt()}].sample(frac=1, random_state={self.seed}, ignore_index=True)"
        )
        return f"{code}.pipe(lambda df: df.assign(**{outcomes}))"

    def _dealt(self) -> list[str]:
        """An arm stays with its outcome, so that the treatment still works, and alike for all."""
        return ["time", "event", *["arm"] * (self.kind == "treatment")]

    def _recipe(self) -> tuple[Callable[..., Planted], dict[str, Any]]:
        shared = {"n_subjects": self.n_subjects, "n_features": _N_FEATURES, "share": self.share}
        if self.kind == "treatment":
            return make_trial, shared | {
                "ratio_inside": round(_USUAL_TREATMENT_RATIO * self.effect, 3),
                "ratio_outside": _USUAL_TREATMENT_RATIO,
                "random_state": self.seed,
            }
        curves = {"crossing": True} if self.kind == "crossing" else {"hazard_ratio": self.effect}
        return make_survival_data, shared | {
            "n_subgroups": self.n_subgroups,
            "censoring": self.censoring,
            **curves,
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
