"""The scan must reach the rules that a person or a round can, and score them alike."""

import numpy as np
import pandas as pd
import pytest

from benchmarks.designs import DESIGNS
from benchmarks.simulation import planted
from sysurv_widget import Rule
from sysurv_widget.inference.attempts import Claim
from sysurv_widget.inference.posed import PosedComparison
from sysurv_widget.reading.prepare import prepare
from sysurv_widget.search.comparison import Comparison
from sysurv_widget.survival.logrank import logrank


def posed(frame, **options):
    table = prepare(frame, None, time="time", event="event", warn=False, **options).table
    return table, PosedComparison(table, Comparison())


def coarse(rule, crossing=False, n=900):
    """Every threshold of these features is one of the scan's."""
    rng = np.random.default_rng(0)
    frame = pd.DataFrame(rng.integers(0, 8, (n, 4)) * 1.5, columns=list("abcd"))
    frame["site"] = rng.choice(list("pqrstu"), n)
    frame.loc[rng.random(n) < 0.15, "d"] = np.nan
    inside = Rule.parse(rule).covers(frame)
    time = rng.weibull(np.where(inside, 0.5, 2.5)) if crossing else rng.exponential(0.25**inside)
    return frame.assign(time=time + 1e-4, event=True)


@pytest.mark.parametrize(
    ("rule", "crossing"),
    [
        ("a >= 7", False),
        ("a <= 6 and b >= 4 and c >= 4", False),
        ("4 <= a <= 7", False),
        ("site in {q, t} and b <= 5", False),
        ("d >= 9 or missing", False),
        ("d is missing", False),
        ("a >= 6", True),
        ("site in {q, t}", True),
    ],
)
def test_it_finds_a_planted_rule_and_gives_it_its_own_score(rule, crossing):
    _, comparison = posed(coarse(rule, crossing))
    own = comparison.measure(Claim(Rule.parse(rule), Comparison(), crossing)).score
    assert comparison.scan.best_scores([None])[0] == pytest.approx(own, rel=0.03)
    assert own > 50


def test_the_chi_square_is_near_the_log_rank_for_a_modest_effect():
    table, comparison = posed(coarse("a >= 7 and b >= 9"))
    members = Rule.parse("a >= 7").covers(table)
    expected = logrank(table.outcome, members)
    assert comparison.tallies.chi_square(members) == pytest.approx(expected, rel=0.1)


@pytest.mark.parametrize("design", ["weighted", "copies", "frailty", "trial"])
def test_the_beam_scores_its_groups_as_a_rule_would_be(design):
    frame, options = DESIGNS[design](500, lambda f: 3.0 ** planted(f), np.random.default_rng(0))
    table, comparison = posed(frame, **options)
    single = [each for each in comparison.scan.findings()[0] if len(each.conditions) == 1]
    ((j, members),) = single[0].conditions
    cost = comparison.costs.of_bound(table.features[j].name) - comparison.costs.simplest
    assert single[0].score == pytest.approx(comparison.tallies.chi_square(members) - cost)


def test_copies_in_clusters_add_no_evidence():
    frame = coarse("a >= 7", n=200).assign(family=range(200))
    copies = pd.concat([frame.assign(time=frame["time"] + k * 1e-7) for k in range(4)])
    once, four_times = posed(frame.drop(columns="family")), posed(copies, cluster="family")
    scores = [
        each.tallies.chi_square(Rule.parse("a >= 7").covers(t)) for t, each in (once, four_times)
    ]
    assert scores[1] == pytest.approx(scores[0], rel=0.1)


def test_a_permuted_scan_is_the_scan_of_those_outcomes():
    frame = coarse("a >= 7")
    rows = np.random.default_rng(1).permutation(len(frame))
    shuffled = frame.assign(time=frame["time"].to_numpy()[rows])
    first, again = posed(frame)[1].scan.best_scores([rows, rows])
    assert first == again == pytest.approx(posed(shuffled)[1].scan.best_scores([None])[0])
    assert 0 < first < 15
