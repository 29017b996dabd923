import joblib
import numpy as np
from distributed import Client, LocalCluster

from sysurv_widget import Sysurv
from sysurv_widget.estimator import study_of
from sysurv_widget.widget.explorer import session_of
from sysurv_widget.widget.tabs.drawer import TABS
from sysurv_widget.widget.view import _widgets_in
from tests.widget.explorers import OUTCOME, QUICK, act, cards, cohort, notice, tab, until, verdicts


def test_validate_equals_the_headless_test_and_gives_each_card_a_verdict(explorer):
    act(explorer, "type_rule", text="stage >= 3")
    result = study_of(act(explorer, "validate", runs=20)).record.permutations
    expected = Sysurv(1, **QUICK).fit(cohort(), **OUTCOME).permutation_test(20)
    assert (result.null_scores[:, 0] == expected.null_scores[:, 0]).all()
    assert [chance for chance, _ in verdicts(explorer)] == ["unlikely by chance", "your rule"]
    assert tab(explorer, "evidence")["histogram"] is None

    act(explorer, "pick", number=1)
    content = tab(explorer, "evidence")
    heights, observed = content["histogram"].values()
    assert content["status"] == "Finished 20 permutations."
    assert np.flatnonzero(heights).max() / len(heights) < observed

    act(explorer, "reprune", threshold=0.2, done=True)
    assert verdicts(explorer)[0][0] == "not tested"


def test_a_cancelled_test_keeps_what_finished_and_edits_go_on_meanwhile(explorer):
    drawer = session_of(explorer).view.drawer
    session_of(explorer).do("validate", runs=5000)
    until(lambda: "left" in drawer.backdrop.get("status", ""))
    assert drawer.backdrop["histogram"]
    session_of(explorer).do("type_rule", text="stage >= 3")
    until(lambda: len(cards(explorer)) == 2)
    done = study_of(act(explorer, "stop_validating")).record.permutations.n_permutations
    assert 0 < done < 5000
    assert drawer.backdrop["status"].startswith(f"Stopped. The {done} permutations")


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
        spread = study_of(act(explorer, "validate", runs=5)).record.permutations
        assert cluster.workers[0].state.executed_count > 0
    assert (spread.null_scores == explorer.model.permutation_test(5).null_scores).all()
    assert study_of(act(explorer, "validate", runs=6)).record.permutations.n_permutations == 6


def test_typed_rules_alone_cannot_be_validated(open_explorer):
    explorer = open_explorer(n_subgroups=0)
    act(explorer, "type_rule", text="stage >= 3")
    assert not tab(explorer, "evidence")["canStart"]
    act(explorer, "validate", runs=20)
    assert "every rule here was edited or typed" in notice(explorer)


def test_nothing_on_screen_depends_on_the_holdout_until_it_is_revealed(open_explorer):
    def screen(explorer):
        tabs = [tab(explorer, name) for name in TABS if name != "keep"]
        view = session_of(explorer).view
        marks = (w for w in _widgets_in(view.root) if hasattr(w, "interpolation"))
        parts = {key: getattr(view.screen, key) for key in view.screen.keys if "_props" in key}
        parts |= {key: getattr(view.screen, key) for key in view.screen.keys if "_backdrop" in key}
        return tabs, parts, [(w.x.tobytes(), w.y.tobytes()) for w in marks]

    frame = cohort()
    explorer = open_explorer(frame, holdout=0.3)
    sealed = study_of(explorer.wait()).data.sealed
    for name in ("time", "marker"):
        frame.loc[sealed, name] = 2 * frame.loc[sealed, name].to_numpy()[::-1]
    altered = open_explorer(frame, holdout=0.3)
    assert (study_of(altered.wait()).data.sealed == sealed).all()
    assert screen(altered) == screen(explorer)

    assert act(explorer, "reveal").n_reveals_ == 1
    assert cards(explorer)[0]["ratio"]["basis"] == "held out"
    assert verdicts(explorer)[0][0] == "confirmed"
    assert tab(explorer, "evidence")["holdout"]["sentences"][0].startswith("Confirmed on unseen")
    members, survival = explorer.model.subgroups_[0].members, session_of(explorer).view.survival
    for on, rows in [(True, sealed), (False, ~sealed)]:
        act(explorer, "show_holdout", on=on)
        assert survival.props["groups"][0]["rows"][0][1][0] == str((members & rows).sum())
        assert ("Held-out" in survival.props["note"]) == on

    act(explorer, "toggle_level", feature="site", label="a")
    assert "chosen after a reveal" in tab(explorer, "evidence")["holdout"]["sentences"][0]
