"""An option that is declared is known everywhere."""

from argparse import ArgumentParser

from sysurv_widget import Sysurv
from sysurv_widget.arguments import add_explore_options, explore_options
from sysurv_widget.reading.options import OPTIONS, changed
from tests.reading.cohort import OUTCOME, read


def test_each_option_has_a_flag_and_an_entry_in_the_docstring():
    add_explore_options(parser := ArgumentParser())
    for name in OPTIONS:
        assert f"--{name.replace('_', '-')}" in parser.format_help()
        assert f"{name} : " in Sysurv.fit.__doc__


def test_flags_give_what_the_reading_takes(cohort):
    add_explore_options(parser := ArgumentParser())
    flags = "--counts k --landmark 30 --weights marker --cluster age"
    options = explore_options(parser.parse_args(flags.split()))
    info = read(cohort.assign(k=2, marker=cohort.marker.abs()), **options).info
    assert info.options == OUTCOME | options | {"counts": "k"}


def test_a_change_keeps_features_and_roles_apart():
    chosen = {"features": ["a", "w"], "exclude": "b", "subject": "id"}
    after = changed(chosen, {"weights": "w", "exclude": ["c"], "subject": None})
    assert after == {"features": ["a"], "exclude": ["b", "c"], "weights": "w"}
    assert changed(chosen, {"features": ["b"]}) == {"features": ["b"], "subject": "id"}
