from dataclasses import replace

import joblib
import numpy as np
from distributed import Client, LocalCluster

from sysurv_widget import Sysurv
from sysurv_widget.estimator import study_of
from sysurv_widget.widget.explorer import session_of
from sysurv_widget.widget.tabs import validate
from sysurv_widget.widget.tabs.drawer import TABS
from tests.widget.explorers import (
    OUTCOME,
    QUICK,
    act,
    browser,
    cards,
    cohort,
    notice,
    tab,
    until,
    verdicts,
)


def null_scores(explorer):
    return session_of(explorer).state.findings.evidence(explorer.model.subgroups_[0]).null


def test_validate_equals_the_headless_test_and_gives_each_card_a_verdict(explorer):
    act(explorer, "type_rule", text="stage >= 3")
    act(explorer, "validate", runs=20)
    expected = Sysurv(1, **QUICK).fit(cohort(), **OUTCOME).permutation_test(20)
    assert (null_scores(explorer) == expected.null_scores[:, 0]).all()
    assert verdicts(explorer) == ["unlikely to be chance", "could be chance"]

    act(explorer, "pick", number=1)
    chance = tab(explorer, "evidence")["chance"]
    heights, observed = chance["histogram"]["heights"], chance["histogram"]["marks"][0]["at"]
    assert chance["line"].endswith("0 of 20 shuffles did as well.")
    assert np.flatnonzero(heights).max() / len(heights) < observed

    act(explorer, "reprune", threshold=0.2, done=True)
    assert verdicts(explorer)[0] == "unlikely to be chance"  # The same null covers the new rule.
    assert (null_scores(explorer) == expected.null_scores[:, 0]).all()


def test_a_shuffle_that_ties_but_for_rounding_did_as_well(explorer, monkeypatch):
    act(explorer, "validate", runs=20)
    state = session_of(explorer).state
    evidence = state.findings.evidence(state.card)
    tied = replace(evidence, null=evidence.statistic * np.array([0.5, 1 - 1e-12, 2]))
    monkeypatch.setattr(state.findings, "evidence", lambda _: tied)
    assert validate.content(state)["chance"]["line"].endswith("2 of 3 shuffles did as well.")


def test_a_cancelled_test_keeps_what_finished_and_edits_go_on_meanwhile(explorer):
    drawer = session_of(explorer).view.drawer
    session_of(explorer).do("validate", runs=5000)
    until(lambda: "left" in drawer.backdrop.get("test", {}).get("status", ""))
    assert drawer.backdrop["chance"]["histogram"]
    session_of(explorer).do("type_rule", text="stage >= 3")
    until(lambda: len(cards(explorer)) == 2)
    act(explorer, "stop_validating")
    assert 0 < len(null_scores(explorer)) < 5000


def test_validation_runs_on_the_cluster_that_the_explorer_was_opened_under(open_explorer):
    loopback = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    workers = {"n_workers": 1, "threads_per_worker": 2, "processes": False, "protocol": "tcp"}
    with (
        LocalCluster(**workers, **loopback, scheduler_kwargs={"dashboard": False}) as cluster,
        Client(cluster),
    ):
        with joblib.parallel_config(backend="dask"):
            explorer = open_explorer()
        explorer.wait()
        act(explorer, "validate", runs=5)
        assert cluster.workers[0].state.executed_count > 0
    expected = Sysurv(1, **QUICK).fit(cohort(), **OUTCOME).permutation_test(5)
    assert (null_scores(explorer) == expected.null_scores[:, 0]).all()
    act(explorer, "validate", runs=6)
    assert len(null_scores(explorer)) == 6


def test_planned_rules_alone_cannot_be_validated(open_explorer):
    explorer = open_explorer(n_subgroups=0)
    act(explorer, "type_rule", text="stage >= 3")
    assert tab(explorer, "evidence")["test"]["canStart"]
    act(explorer, "mark_planned", number=1, on=True)
    assert not tab(explorer, "evidence")["test"]["canStart"]
    act(explorer, "validate", runs=20)
    assert "every rule here is taken as planned" in notice(explorer)


def test_nothing_on_screen_depends_on_the_holdout_until_it_is_revealed(open_explorer):
    def screen(explorer):
        tabs = [tab(explorer, name) for name in TABS]
        act(explorer, "colour_dots", by="soft")
        act(explorer, "show_curves", name="individual", on=True)
        act(explorer, "show_holdout", on=True)
        sent = session_of(explorer).view.screen.get_state()
        assert len(sent["scene_subjects"]["rowNames"]) == 420
        # These only tell one explorer, and one of its replays, from another.
        sent["tabs_props"]["notebook"]["explorer"] = sent["scene_stage"]["cue"] = None
        return tabs, {
            key: sent[key] for key in sent if key not in ("figures", "layout", "_dom_classes")
        }

    frame = cohort()
    explorer = open_explorer(frame, holdout=0.3)
    sealed = study_of(explorer.wait()).data.sealed
    for name in ("time", "marker"):
        frame.loc[sealed, name] = 2 * frame.loc[sealed, name].to_numpy()[::-1]
    altered = open_explorer(frame, holdout=0.3)
    assert (study_of(altered.wait()).data.sealed == sealed).all()
    (tabs, sent), (own_tabs, own_sent) = screen(altered), screen(explorer)
    assert [key for key in sent if sent[key] != own_sent[key]] == []
    assert tabs == own_tabs

    assert act(explorer, "reveal").n_reveals_ == 1
    assert cards(explorer)[0]["ratio"]["basis"] == "held out"
    assert verdicts(explorer)[0] == "confirmed"
    assert tab(explorer, "evidence")["size"]["line"].startswith("Confirmed.")
    members, page = explorer.model.subgroups_[0].members, browser(explorer)
    for on, rows in [(True, sealed), (False, ~sealed)]:
        act(explorer, "show_holdout", on=on)
        assert page.at_risk()[0] == str((members & rows).sum())
        assert ("Held-out" in page["survival"]["note"]) == on
        act(explorer, "seek", position=0)
        assert int(page.at_risk()[0]) + int(page.at_risk(1)[0]) == rows.sum()
        act(explorer, "skip")

    act(explorer, "toggle_level", feature="site", label="a")
    assert "but no test" in tab(explorer, "evidence")["reveal"]["warning"]
