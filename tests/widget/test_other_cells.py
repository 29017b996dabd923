"""Other cells, and slow work, can change things behind the explorer's back."""

import pytest

from sysurv_widget import Sysurv, SysurvError, explore
from sysurv_widget.core.progress import drain
from sysurv_widget.estimator import study_of
from sysurv_widget.steering import next_round
from sysurv_widget.widget.explorer import session_of
from tests.widget.explorers import (
    OUTCOME,
    QUICK,
    act,
    cards,
    cohort,
    notice,
    rules,
    tab,
    until,
    verdicts,
)


def test_checks_run_in_another_cell_reach_the_cards(open_explorer):
    explorer = open_explorer(holdout=0.3)
    explorer.wait().permutation_test(19)
    session_of(explorer)._after_cell(None)
    until(lambda: verdicts(explorer)[0] == "unlikely to be chance")
    explorer.model.reveal()
    session_of(explorer)._after_cell(None)
    until(lambda: cards(explorer)[0]["ratio"]["basis"] == "held out")


@pytest.mark.parametrize("stage", ["forest", "training"])
def test_a_round_from_before_a_refit_leaves_the_new_fit_alone(stage):
    model = Sysurv(0, **QUICK).fit(cohort(), **OUTCOME)
    work = next_round(study_of(model))
    next(step for step in work if step.stage == stage)
    model.fit(cohort(200), **OUTCOME)
    assert len(drain(work).members) == 600
    assert (model.subgroups_, study_of(model).grown_curves) == ([], None)
    assert (
        model.discover().rule == Sysurv(1, **QUICK).fit(cohort(200), **OUTCOME).subgroups_[0].rule
    )


def test_a_playing_round_is_not_kept_in_a_refitted_model(open_explorer):
    explorer = open_explorer(n_subgroups=0, blocking=True)
    session_of(explorer).do("find")
    explorer.model.fit(cohort(200), **OUTCOME)
    assert explorer.wait().subgroups_ == cards(explorer) == []


def test_an_edit_that_waits_for_the_forest_goes_to_the_card_that_was_edited(tmp_path):
    model = Sysurv(0, **QUICK).fit(cohort(), **OUTCOME)
    model.add("site == a")
    model.add("age >= 70", planned=False)
    explorer = explore(Sysurv.load(model.save(tmp_path / "model.json"), data=cohort()))

    def edit_then_pick(_state):
        session_of(explorer).do("edit_rule", text="age >= 69")
        session_of(explorer).do("pick", number=1)

    try:
        session_of(explorer).change(edit_then_pick)
        assert rules(explorer.wait()) == ["site == a", "age >= 69"]
    finally:
        explorer.close()


def test_saving_includes_the_round_that_is_playing(open_explorer, tmp_path):
    explorer = open_explorer(n_subgroups=0, blocking=True)
    session_of(explorer).do("find")
    session_of(explorer).do("write_file", kind="save", path=str(tmp_path / "model.json"))
    assert len(Sysurv.load(tmp_path / "model.json").subgroups_) == 1


@pytest.mark.parametrize("blocking", [False, True])
def test_waiting_for_a_round_that_failed_raises(open_explorer, blocking):
    explorer = open_explorer(device="nowhere", blocking=blocking)
    with pytest.raises(SysurvError, match="device='cpu'"):
        explorer.wait()
    assert "device='cpu'" in notice(explorer)


def test_copied_code_does_not_guess_the_name_of_the_data(explorer):
    with pytest.raises(NameError, match="your_data"):
        exec(tab(explorer, "keep")["code"], {"df": cohort(200)})


def test_undo_clears_the_reason_for_finding_nothing(explorer):
    act(explorer, "select", number=1, on=False)
    assert "Subgroup 1 again" in act(explorer, "find").stop_reason_
    assert act(explorer, "undo").stop_reason_ is None
