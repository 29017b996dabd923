"""The constraints on the next rounds: beside each feature's bar, and as chips that lift them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from sysurv_widget.present.names import sides_of_one
from sysurv_widget.rules.readable import feature_name
from sysurv_widget.scene.schema import ConstraintData, ConstraintsData
from sysurv_widget.widget.intents.constraints import next_constraints
from sysurv_widget.widget.notices import Action, action
from sysurv_widget.widget.settings import setting_text
from sysurv_widget.widget.state import ExplorerState


def constraints_data(state: ExplorerState, names: Sequence[str]) -> ConstraintsData:
    """Of those of these features that a round can use."""
    table, constraints = state.study.table, next_constraints(state)
    features = (table.features[table.positions[name]] for name in names if name in table.positions)
    rows: list[ConstraintData] = [
        {
            "feature": each.name,
            "kind": "dates" if each.dates else each.kind,
            "required": each.name in constraints.required,
            "sign": constraints.signs.get(each.name, 0),
            "step": setting_text(constraints.steps.get(each.name, "")),
        }
        for each in features
    ]
    better, worse = sides_of_one(state.study.info)
    return {"rows": rows, "worse": worse, "better": better}


def constraint_chips(state: ExplorerState) -> Iterator[Action]:
    info, constraints = state.study.info, next_constraints(state)
    for name in constraints.required:
        yield action(f"with {feature_name(info, name)}", "require_feature", feature=name, on=False)
    for name, sign in constraints.signs.items():
        label = f"with higher {feature_name(info, name)} {'worse' if sign > 0 else 'better'}"
        yield action(label, "set_monotonic", feature=name, sign=0)
    for name, step in constraints.steps.items():
        label = f"{feature_name(info, name)} by {setting_text(step)}s"
        yield action(label, "set_step", feature=name, step="")
