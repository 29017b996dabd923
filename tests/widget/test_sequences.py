"""What must hold after every step of any sequence of commands.

The sequences are seeded. SYSURV_SEQUENCES=20 runs that many for each design, in place of one.
"""

import logging
import math
import os

import numpy as np
import pytest

from sysurv_widget import Rule
from sysurv_widget.estimator import study_of
from sysurv_widget.inference import permutation
from sysurv_widget.inference.assess import evidence_for
from sysurv_widget.inference.background import run_checks
from sysurv_widget.inference.wording import p_text, ratio_text
from sysurv_widget.widget.explorer import session_of
from tests.widget.explorers import act, cards, cohort, limits, tab
from tests.widget.random_user import RandomUser

N_STEPS = 25
SEEDS = range(int(os.environ.get("SYSURV_SEQUENCES", "1")))


def design(name):
    frame, stream = cohort(300), np.random.default_rng(2)
    if name == "trial":
        arm = stream.integers(0, 2, len(frame))
        helped = np.where((frame["stage"] >= 3) & (arm == 1), 4, 1)
        return frame.assign(arm=arm, time=frame["time"] * helped), {
            "treatment": "arm",
            "control": 0,
        }
    if name == "offers":  # It has a caution to answer, weights to take and a holdout to spoil.
        grafted = 1 + stream.exponential(1, len(frame)) < frame["time"]
        weight = stream.lognormal(8, 0.3, len(frame))
        return frame.assign(grafted=grafted * 1, sampling_weight=weight), {"holdout": 0.25}
    return frame, {}


def decided(explorer):
    """Read from the model and the screen, and not from the history that is under test."""
    model, toolbar = explorer.model, session_of(explorer).view.toolbar.props
    settings = [
        each["value"] for each in (toolbar["direction"], toolbar["size"], *toolbar["settings"])
    ]
    ticks = [row["selected"] for row in cards(explorer) if row["number"]]
    return (
        model,
        [*model.subgroups_],
        {**study_of(model).answers},
        ticks,
        limits(explorer),
        settings,
    )


def assert_one_rule_in_one_comparison(explorer):
    """The row, the sentence, the curves and the tabs, against counts made here from the table."""
    session = session_of(explorer)
    state, table = session.state, session.state.study.table
    (row,) = [row for row in cards(explorer) if row["shown"]] or [None]
    if (group := state.described) is None or group is not state.behind_shown:
        return
    rule, scene = Rule.parse(row["rule"]), session.view.stage.scene
    assert rule == group.rule == Rule.parse(scene["stage"]["text"])

    def counts(table):
        members = rule.covers(table)[group.comparison.scope(table)]
        return {"members": members.sum(), "rest": (~members).sum()}

    data = state.study.require_data()
    searched, held_out = counts(table), counts(data.prepared.table.take(data.sealed))
    drawn = held_out if state.viewing.holdout else searched
    assert (
        int(row["size"])
        == (held_out if row["ratio"]["basis"] == "held out" else searched)["members"]
    )
    for side, count in drawn.items():
        curves = [each for each in scene["resting"]["curves"] if each["group"] == side]
        assert sum(each["size"] for each in curves) == count
    if sentence := scene["resting"]["sentence"]:
        assert f" {drawn['members']} " in sentence
        assert ("rest of" in sentence) == group.is_nested == ("inside" in row["comparison"])
    assert ("adjusted" in row["comparison"]) == bool(group.comparison.given)

    ratios, sides, *_ = tab(explorer, "effects")["tables"]
    assert (
        f"{row['ratio']['value']} {row['ratio']['interval']}".strip()
        in dict(ratios["rows"]).values()
    )
    # In a trial, there is a row for each arm, as in "12 of 40".
    subjects = sides["rows"][: 1 if table.outcome.arm is None else 2]
    for column, count in enumerate(searched.values(), 1):
        assert sum(int(each[column].split()[-1]) for each in subjects) == count
    caption = tab(explorer, "members")["tables"][1]["caption"]
    assert caption.startswith(f"{searched['members']} member")
    assert tab(explorer, "evidence")["chance"]["hint"] == state.findings.evidence(group).chance.long
    if row["ratio"]["basis"] != "held out":
        assert tab(explorer, "evidence")["chance"]["hint"] == row["verdict"]["long"]


def assert_the_code_repeats(explorer, frame, ran):
    """``ran`` holds the code that has been run before, and what it made."""
    model, code = explorer.model, tab(explorer, "keep")["code"]
    if code not in ran:
        exec(code, ran.setdefault(code, {"your_data": frame}))
    scope = ran[code]
    ours, theirs = (
        [
            (group.name, group.rule, group.size, group.comparison, group.planned)
            for group in each.subgroups_
        ]
        for each in (model, scope["model"])
    )
    assert theirs == ours, code
    verdicts = []
    for each in (model, scope["model"]):
        list(run_checks(study := study_of(each), quick=True))
        found = [evidence_for(study, group) for group in each.subgroups_]
        verdicts.append(
            [(one.verdict.short, ratio_text(one.ratio), p_text(one.p)) for one in found]
        )
    assert verdicts[1] == verdicts[0], code
    session_of(explorer)._after_cell(None)
    explorer.wait()


@pytest.mark.filterwarnings("ignore::sysurv_widget.DataWarning")
@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("name", ["cohort", "trial", "offers"])
def test_any_sequence_of_commands(open_explorer, caplog, monkeypatch, name, seed):
    monkeypatch.setattr(permutation, "_PERMUTATIONS", {math.inf: 39})
    caplog.set_level(logging.DEBUG, "sysurv_widget.widget")
    frame, options = design(name)
    explorer = open_explorer(frame, n_subgroups=0, epochs=30, n_trees=10, **options)
    explorer.wait()
    user, state = RandomUser(explorer, f"{name} {seed}"), session_of(explorer).state
    past, future, present = [], [], decided(explorer)
    ran = {}
    try:
        for _ in range(N_STEPS):
            unkept = state.draft is not None
            intent = user.act()
            if intent == "undo" and past and not unkept:
                future.append(present)
                present = past.pop()
            elif intent == "redo":
                past.append(present)
                present = future.pop()
            elif intent != "undo" and decided(explorer) != present:
                past, future, present = [*past, present], [], decided(explorer)
            assert decided(explorer) == present
            assert not caplog.records, caplog.text
            assert_the_code_repeats(explorer, frame, ran)
            assert_one_rule_in_one_comparison(explorer)
        act(explorer, "discard_draft")
        while past:
            act(explorer, "undo")
            assert decided(explorer) == past.pop()
    finally:
        print(*user.log, sep="\n")
