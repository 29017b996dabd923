"""Each subgroup's scene and row, made ahead for a page that has no kernel to ask."""

from __future__ import annotations

from typing import Any

from sysurv_widget.alternatives import other_sizes
from sysurv_widget.core.errors import SysurvError
from sysurv_widget.core.phrases import listed
from sysurv_widget.core.progress import drain
from sysurv_widget.inference.assess import evidence_for
from sysurv_widget.inference.evidence import Evidence
from sysurv_widget.inference.luck import luck_of
from sysurv_widget.inference.searched import searched_effects
from sysurv_widget.inference.study import Study
from sysurv_widget.present.finding import short_cautions
from sysurv_widget.present.names import direction_text
from sysurv_widget.present.palette import REST_COLOUR, colour
from sysurv_widget.present.units import time_axis
from sysurv_widget.scene.cells import grid_data
from sysurv_widget.scene.compared import comparison_data, ladder_data, other_data
from sysurv_widget.scene.dots import exceptionality_data
from sysurv_widget.scene.forest import Forest
from sysurv_widget.scene.listing import choose_axes, listing_data
from sysurv_widget.scene.luck import costs_data
from sysurv_widget.scene.packing import rule_data
from sysurv_widget.scene.playback import Playback
from sysurv_widget.scene.replay import replay_data
from sysurv_widget.scene.resting import Look, resting_data, words_data
from sysurv_widget.scene.rows import (
    arm_ratios,
    basis_text,
    caveat_of,
    overstatement,
    ratio_title,
    row_heading,
)
from sysurv_widget.scene.schema import InkData, SceneData, StageData
from sysurv_widget.scene.spreads import spreads_data
from sysurv_widget.scene.subjects import PlottedSubjects, SentSubjects
from sysurv_widget.search.comparison import Comparison
from sysurv_widget.search.subgroup import Subgroup

_HELP = {
    "cards": (
        "Click a subgroup to see it. A hazard ratio of 2 means events at twice the rate of the "
        "rest, and the brackets hold its 95% confidence interval. The verdict says whether pure "
        "noise could give as good a rule. Each is spelt out at the foot of the page."
    ),
    "scatter": (
        "Each dot is a subject, and members are in colour. Click an axis title to change it. Drag "
        "an edge to resize the box, its inside to move it, or elsewhere to draw a new one. The "
        "slider shows narrower and broader rules."
    ),
    "survival": (
        "A Kaplan-Meier curve estimates the share of a group that has not yet had the event; where "
        "events compete, it rises to show the share that has. The band is a 95% confidence "
        "interval. Point to read the curves, drag to zoom, and double-click to see all again."
    ),
    "bars": "Each bar shows where the subjects lie and what the rule lets in. Drag a bound.",
    "timeline": (
        "Epoch by epoch, training moved the bounds to lower this loss, and pruning then tried "
        "shorter rules. Play it, or drag across the plot."
    ),
}


def page_subjects(study: Study) -> tuple[PlottedSubjects, SentSubjects]:
    """Features that turned out to be recorded too late count as set aside."""
    plotted = PlottedSubjects(study)
    plotted.names = [name for name in plotted.names if name not in study.barred]
    for group in study.subgroups:
        if aside := [name for name in group.rule.features if name not in plotted.names]:
            raise SysurvError(
                f"The rule of {group.name} uses {listed(aside)}, which was set aside, and a page "
                "never holds such a column. Remove that subgroup, or name the column in features=."
            )
    return plotted, SentSubjects(study, plotted)


def page_data(
    study: Study, plotted: PlottedSubjects, sent: SentSubjects
) -> tuple[dict[str, Any], list[str]]:
    """What js/hosts/page.js reads, and the features whose values that holds."""
    groups: list[Subgroup | None] = [*study.subgroups] or [None]
    evidence = [evidence_for(study, group) if group else None for group in groups]
    scenes = [_scene(study, plotted, sent, *pair) for pair in zip(groups, evidence, strict=True)]
    columns = {column["name"]: column for scene in scenes for column in scene["columns"]}
    for scene in scenes:
        scene["columns"] = list(columns.values())
        scene["listing"]["menu"] = [(name, each["label"]) for name, each in columns.items() if name]
    fields = [dict(scene) for scene in scenes]
    shared = {k: v for k, v in fields[0].items() if all(v == each[k] for each in fields)}
    shared.pop("stage", None)
    views = [
        {
            "scene": {key: value for key, value in scene.items() if key not in shared},
            "caveat": caveat_of(group, found) if group and found else "",
        }
        for scene, group, found in zip(fields, groups, evidence, strict=True)
    ]
    forest = Forest(each.ratio for each in evidence if each)
    cards = [_row(study, g, e, forest) for g, e in zip(groups, evidence, strict=True) if g and e]
    rows = {"cards": cards, "axis": forest.axis(*ratio_title(study))}
    return {"shared": shared, "views": views, "rows": rows, "help": _HELP}, list(columns)


def _scene(
    study: Study,
    plotted: PlottedSubjects,
    sent: SentSubjects,
    group: Subgroup | None,
    evidence: Evidence | None,
) -> SceneData:
    playback, axis, forest = Playback(group), time_axis(study, "auto"), study.grown_curves
    sizes = [each.group for each in drain(other_sizes(study, group))] if group else []
    sizes = sorted([group, *sizes], key=lambda each: each.size) if group else []
    stage = _stage(study, plotted, playback, sizes, evidence)
    listing = listing_data(study, plotted, playback.history)
    used = {*listing["names"], *stage["axes"]}
    rules = [state.rule for state in playback.history] + [each.rule for each in sizes]
    used |= {name for rule in rules for name in rule.features}
    if not used.isdisjoint(study.barred):  # Its training came before the feature was barred.
        playback, used = Playback(so_far=playback.history[-1:]), used - {*study.barred}
    listing["searchable"], listing["footnote"] = False, ""
    steering = [each for each in study.subgroups if group and each.number in group.away_from]
    resting = resting_data(study, playback.rule, group, Look(axis, counted=sent.is_sample))
    own, whole = group.comparison if group else Comparison(), Comparison()
    luck, whole_luck, names = luck_of(study, own), luck_of(study, whole), sorted(used)
    crossing = bool(group and group.crosses)
    words = words_data(study, axis)
    words["units"] = []
    return {
        "subjects": sent.data(named=False),
        "columns": [sent.column(name) for name in names],
        "words": words,
        "stage": stage,
        "listing": listing,
        "replay": replay_data(study, playback, steering),
        "comparison": comparison_data(study, sent, own, luck),
        "whole": comparison_data(study, sent, whole, whole_luck),
        "costs": luck and costs_data(study, own, luck, names, crossing=crossing),
        "wholeCosts": whole_luck and costs_data(study, whole, whole_luck, names, crossing=False),
        "resting": resting,
        "others": {
            "steering": [other_data(study, sent, each) for each in steering],
            "ticked": [other_data(study, sent, each) for each in study.subgroups],
        },
        "grid": grid_data(study, plotted, stage["axes"], resting["time"], axis),
        "exceptionality": exceptionality_data(forest, sent) if forest else None,
        "individual": None,
        "soft": None,
    }


def _stage(
    study: Study,
    plotted: PlottedSubjects,
    playback: Playback,
    sizes: list[Subgroup],
    evidence: Evidence | None,
) -> StageData:
    group = playback.group
    new: InkData = {"mark": "…", "colour": colour(study.next_number)}
    ink: InkData = {"mark": "", "colour": REST_COLOUR}
    if group:
        ink = {"mark": str(group.number), "colour": colour(group.number)}
    return {
        "cue": 0,
        "answered": "",
        "playFrom": None,
        "phase": "kept",
        "locked": False,
        "rule": rule_data(playback.rule, study.table),
        "text": str(group.rule) if group else "",
        "size": group.size if group else len(study.table),
        "ink": ink,
        "editInk": new,
        "newInk": new,
        "axes": choose_axes(plotted, playback.history, {}),
        "dots": "rates",
        "curves": [],
        "lacks": ["kernel", "soft", "individual"] + ["exceptionality"] * (not study.grown_curves),
        "heldOut": None,
        "banned": [],
        "planted": [],
        "trueCurves": [],
        "spreads": spreads_data(evidence.spreads) if evidence else [],
        "ladder": ladder_data(study, sizes, sizes.index(group)) if group else None,
        "canSeekSizes": False,
        "ratios": arm_ratios(evidence),
        "note": overstatement(evidence),
    }


def _row(study: Study, group: Subgroup, evidence: Evidence, forest: Forest) -> dict[str, Any]:
    remarks = [direction_text(study.info, group), evidence.comparison, basis_text(evidence)]
    cautions = short_cautions(study, group, searched_effects(study, group))
    return {
        **row_heading(study, group),
        "conditions": [],
        "remarks": list(filter(None, remarks)),
        "cautions": [
            {"heading": "Caution.", "reason": each, "question": "", "actions": []}
            for each in cautions
        ],
        "size": f"{group.size:,}",
        "comparison": evidence.qualifier,
        "ratio": forest.ratio(evidence.ratio, evidence.basis, evidence.sentence),
        "verdict": evidence.verdict._asdict(),
        "fragile": False,
        "planned": None,
        "selected": False,
    }
