"""Draw the pictures of docs/designs.md and docs/treatment.md."""

import warnings
from pathlib import Path

from sysurv_widget import DataWarning, Sysurv, datasets

IMAGES = Path(__file__).parents[1] / "docs" / "images"
PICTURES = {
    "incidence": ("flchain_causes", 0, "age >= 80", datasets.design_of("flchain_causes")),
    "treatment": ("gbsg2", 1, "estrec <= 0", {"treatment": "horTh", "control": "no"}),
}

if __name__ == "__main__":
    warnings.simplefilter("ignore", DataWarning)
    for name, (example, n_subgroups, rule, design) in PICTURES.items():
        model = Sysurv(n_subgroups, random_state=0)
        model.fit(datasets.load(example), time="time", event="event", **design)
        model.plot(model.add(rule), time_unit="years").savefig(IMAGES / f"{name}.png", dpi=90)
