"""The search under settings that its caller has made."""

import os
import subprocess
import sys
import threading

import pytest
import torch

from sysurv_widget import datasets
from sysurv_widget.core.progress import BackgroundThread
from sysurv_widget.learner.runtime import repeatable_torch
from tests.search.samples import quick_fit


@pytest.mark.parametrize("flushing", [True, False])
def test_the_callers_denormal_setting_is_kept(flushing):
    frame = datasets.load("gbsg2")
    supported = torch.set_flush_denormal(flushing)
    try:
        quick_fit(frame)
        assert (sys.float_info.min / 2 == 0) == (flushing and supported)
    finally:
        torch.set_flush_denormal(False)


def test_it_runs_with_numba_switched_off():
    script = (
        "from sysurv_widget import Sysurv, datasets\n"
        "planted = datasets.make_survival_data(300, 2, random_state=0)\n"
        "model = Sysurv(1, n_trees=3, random_state=0)\n"
        "model.fit(planted.frame, time='time', event='event')\n"
        "print(planted.f1(model.subgroups_[0].members))"
    )
    environment = os.environ | {"NUMBA_DISABLE_JIT": "1"}
    assert float(subprocess.check_output([sys.executable, "-c", script], env=environment)) > 0.7


def test_a_fit_ignores_the_callers_autocast():
    frame = datasets.load("gbsg2")
    with torch.autocast("cpu"):
        inside = quick_fit(frame).subgroups_[0]
    assert inside.history == quick_fit(frame).subgroups_[0].history


def test_a_thread_that_first_uses_torch_during_a_background_search_gets_all_its_threads():
    before, seen = torch.get_num_threads(), {}

    def user():
        seen["user"] = torch.get_num_threads()

    def search():
        with repeatable_torch():
            newcomer = threading.Thread(target=user)
            newcomer.start()
            newcomer.join()
            seen["search"] = torch.get_num_threads()

    torch.set_num_threads(3)
    try:
        background = BackgroundThread(target=search)
        background.start()
        background.join()
    finally:
        torch.set_num_threads(before)
    assert seen == {"user": 3, "search": 1}
