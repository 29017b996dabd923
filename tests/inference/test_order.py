"""How comparisons share the error rate. The scans are replaced by made-up scores."""

import numpy as np
import pytest

from sysurv_widget import Sysurv, SysurvError
from sysurv_widget.estimator import study_of
from sysurv_widget.inference.attempts import Measurement
from sysurv_widget.inference.contrast import Contrast
from sysurv_widget.inference.luck import luck_of
from sysurv_widget.inference.posed import PosedComparison
from sysurv_widget.search.scan import Scan
from tests.inference.models import quick_fit

PASSED, FAILED = "unlikely to be chance", "could be chance"


@pytest.fixture
def claim(frame, monkeypatch):
    """Adds a rule whose own p-value is this. The scan's best is the best rule claimed so far."""
    model, scores, real = quick_fit(frame, 0), {}, PosedComparison.__init__

    def posed(self, table, comparison, barred):
        real(self, table, comparison, barred)
        self.scan = object.__new__(Scan)
        self.scan.comparison, self.scan.done = comparison, 0

    def best_scores(scan, permutations):
        """The null is 1, 2, ... 999, so a score of 1000.5 - 1000 p has the p-value p."""
        if (permutations := list(permutations))[0] is None:
            return np.array([max(scores[scan.comparison].values())])
        scan.done += len(permutations)
        return np.arange(scan.done - len(permutations), scan.done) + 1.0

    def measure(_, claim):
        score = scores[claim.comparison][claim.rule]
        return Measurement(claim, Contrast(1.0, 0.2), score, 5.0, 0.0, None)

    monkeypatch.setattr(PosedComparison, "__init__", posed)
    monkeypatch.setattr(PosedComparison, "measure", measure)
    monkeypatch.setattr(Scan, "best_scores", best_scores)

    def claim(p, **comparison):
        rule = f"x0 <= {0.3 + study_of(model).next_number / 100:.2f}"
        group = model.add(rule, planned=False, **comparison)
        scores.setdefault(group.comparison, {})[group.rule] = 1000.5 - 1000 * p
        return group

    claim.model = model
    return claim


def p_values(model):
    table = model.evidence()
    assert ((table["lower"] > 1) == (table["p"] <= 0.05)).all()
    return table["p"].round(6).tolist()


def test_retries_in_a_comparison_cost_nothing(claim):
    for p in (0.3, 0.04, 0.5, 0.01):
        claim(p)
    assert p_values(claim.model) == [0.3, 0.04, 0.5, 0.01]
    assert "over all rules tried is 5%" in claim.model.methods()


def test_no_rule_counts_for_more_than_the_scans_best(claim):
    claim(0.2)
    assert p_values(claim.model) == [0.2]
    claim(0.001)  # Better than anything that the scan found.
    assert p_values(claim.model) == [0.2, 0.2]


def test_comparisons_keep_the_full_level_while_each_shows_something(claim):
    first = claim(0.01)
    claim(0.04, away_from=first), claim(0.03, beyond="x1"), claim(0.02, within="x2 > 0.2")
    assert p_values(claim.model) == [0.01, 0.04, 0.03, 0.02]
    assert "familywise error rate of 5%" in claim.model.methods()


def test_after_one_that_shows_nothing_the_others_share_a_reserve(claim):
    claim(0.01), claim(0.6, beyond="x1")
    claim(0.002, beyond="x2"), claim(0.002, beyond="x3"), claim(0.04, beyond="x4"), claim(0.03)
    assert p_values(claim.model) == [0.01, 0.6, 0.04, 0.12, 0.6, 0.03]
    assert "must be 60 times as clear" in claim.model.evidence().loc[4, "sentence"]
    assert "familywise error rate of 5.5%" in claim.model.methods()


def test_deleting_earns_nothing_and_one_more_takes_nothing(claim, tmp_path):
    first = claim(0.04)
    before = claim.model.evidence()
    claim.model.remove(claim(0.6, beyond="x1"))
    claim(0.01, away_from=first)
    assert p_values(claim.model) == [0.04, 0.2]
    assert claim.model.evidence().head(1).equals(before)
    assert p_values(Sysurv.load(claim.model.save(tmp_path / "model.json"))) == [0.04, 0.2]


def test_a_rule_cannot_pass_on_one_that_could_be_chance_even_if_that_is_deleted(claim):
    claim(0.01)
    weak = claim(0.3)
    late = claim(0.001, away_from=weak)
    assert p_values(claim.model) == [0.01, 0.3, 0.3]
    assert "builds on Subgroup 2, which could" in claim.model.evidence().loc[3, "sentence"]
    claim.model.remove(weak)
    assert claim.model.evidence()["verdict"].tolist() == [PASSED, FAILED]
    assert luck_of(study_of(claim.model), late.comparison).critical == np.inf


def test_the_meters_line_is_where_the_verdict_turns(claim):
    group = claim(0.05)
    claim(0.051)
    assert luck_of(study_of(claim.model), group.comparison) is None
    assert claim.model.evidence()["verdict"].tolist() == [PASSED, FAILED]
    assert 949.5 < luck_of(study_of(claim.model), group.comparison).critical < 950.5


def test_a_planned_rule_is_no_gate_and_spends_none_of_that_level(claim):
    planned = claim.model.add("x0 > 0.9")
    with pytest.raises(SysurvError, match="taken as planned"):
        claim.model.permutation_test(19)
    claim(0.04, away_from=planned)
    assert claim.model.evidence().loc[2, "p"] == pytest.approx(0.04)
