import math
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from lifelines import CoxPHFitter
from scipy.stats import chi2

from benchmarks.designs import weighted
from sysurv_widget import Rule, Sysurv, SysurvError
from sysurv_widget.estimator import study_of
from sysurv_widget.inference import permutation
from sysurv_widget.inference.assess import evidence_for
from sysurv_widget.inference.attempts import Attempt
from sysurv_widget.inference.chance import Judge
from sysurv_widget.inference.compared import ComparedSubjects
from sysurv_widget.inference.contrast import Contrast
from sysurv_widget.inference.correction import excludes_one
from sysurv_widget.inference.rule_counts import RuleCounts
from sysurv_widget.inference.wording import ratio_text
from sysurv_widget.search.scan import Scan
from sysurv_widget.survival.logrank import logrank
from sysurv_widget.synthetic import make_survival_data, make_trial
from tests.inference.models import OUTCOME, quick_fit
from tests.promises.test_version_2 import FILES, SAVED


def simple(n, ratio, seed=0):
    rng = np.random.default_rng(seed)
    frame = pd.DataFrame(rng.random((n, 3)).round(2), columns=["a", "b", "c"])
    time = rng.exponential(size=n) / np.where(frame["a"] > 0.7, ratio, 1)
    return frame.assign(time=time, event=rng.random(n) < 0.8)


def cox(frame, **columns):
    return CoxPHFitter().fit(frame[["time", "event"]].assign(**columns), "time", "event")


def contrast_of(frame, rule, **options):
    table = study_of(quick_fit(frame, 0)).table
    comparison = ComparedSubjects(table.outcome, table.outcome.usable)
    return comparison.contrast(Rule.parse(rule).covers(table), **options)


def agrees(row):
    return (row["lower"] > 1 or row["upper"] < 1) == (row["p"] <= 0.05)


def test_every_table_gives_the_same_figure_and_verdict(frame, tmp_path):
    model = quick_fit(frame.head(250), 3)
    test, corrected = model.permutation_test(19), model.corrected_effects(4)
    evidence, summary = model.evidence(), model.summary()
    assert set(evidence["verdict"]) == {"unlikely to be chance", "could be chance"}
    assert all(agrees(row) for _, row in evidence.iterrows())
    assert evidence["p"].tolist() == test.adjusted_p_values.tolist() == list(summary["adjusted_p"])
    assert all(map(str.endswith, evidence["sentence"], test.verdicts))
    for table in (corrected, summary):
        figures = table[["corrected_hazard_ratio", "corrected_lower", "corrected_upper"]]
        assert (figures.to_numpy() == evidence[["estimate", "lower", "upper"]].to_numpy()).all()
    assert "sentence" not in repr(evidence)
    pd.testing.assert_frame_equal(Sysurv.load(model.save(tmp_path / "a.json")).evidence(), evidence)


def test_the_ratio_on_show_is_the_one_that_its_round_was_after(frame):
    model = quick_fit(frame, 1)
    first, second = model.subgroups_[0], model.discover()
    nested = model.discover([], within="site in {north, south}")
    model.permutation_test(1)
    model.remove(second)  # Or the next round may find nothing new.
    apart = model.discover([1], diversity="distinct")
    model.permutation_test(1)
    scope, rest = frame["site"].isin(["north", "south"]).to_numpy(), ~first.members
    for group, fit, words in [
        (second, cox(frame, m=second.members, given=first.members), "adjusted for Subgroup 1"),
        (nested, cox(frame[scope], m=nested.members[scope]), "within [site"),
        (apart, cox(frame[rest], m=apart.members[rest]), "outside Subgroup 1"),
    ]:
        evidence = evidence_for(study_of(model), group)
        assert evidence.searched.value == pytest.approx(fit.hazard_ratios_["m"], rel=1e-3)
        assert words in evidence.comparison


@pytest.mark.parametrize(("ratio", "rule"), [(3, "a > 0.7"), (0.05, "a > 0.7"), (8, "a > 0.96")])
def test_the_chi_square_is_near_the_likelihood_ratio_test(ratio, rule):
    frame = simple(400, ratio)
    frame = frame.assign(event=frame["event"] & (frame["time"] < 1), time=frame["time"].clip(0, 1))
    exact = cox(frame, m=frame.eval(rule)).log_likelihood_ratio_test().test_statistic
    assert contrast_of(frame, rule).chi_square == pytest.approx(exact, rel=0.15)


def test_a_group_with_no_events_has_a_figure():
    frame = simple(300, 1)
    contrast = contrast_of(frame.assign(event=frame["event"] & (frame["a"] <= 0.9)), "a > 0.9")
    assert contrast.log_ratio < -3
    assert contrast.chi_square > 15  # Twice the ten or so events expected. Wald's would be 5.


def test_a_group_whose_events_all_come_first_has_a_vast_ratio():
    frame = simple(300, 1)
    contrast = contrast_of(frame.assign(time=frame["time"] + 50 * (frame["a"] <= 0.7)), "a > 0.7")
    assert 100 < contrast.wald().value < math.inf


def test_crossing_hazards_are_tested_early_against_late():
    frame = make_survival_data(1600, 3, crossing=True, random_state=0).frame
    model = quick_fit(frame, 1, holdout=0.3)
    assert model.subgroups_[0].crosses
    row = model.evidence(n_resamples=2).iloc[0]
    assert row["contrast"].startswith("early over late hazard ratio")
    assert (row["verdict"], agrees(row)) == ("unlikely to be chance", True)
    assert "early against late" in model.reveal().iloc[0]["verdict"]
    held_out = model.evidence().iloc[0]
    assert held_out["verdict"] == "confirmed"
    assert (held_out["estimate"] > 1) == (row["estimate"] > 1)


def test_a_plain_case_on_a_long_table_needs_no_permutations(monkeypatch):
    model = quick_fit(simple(12_000, 2), 1)
    with monkeypatch.context() as patch:
        patch.setattr(permutation, "_QUICK_CELLS", 100_000)
        patch.delattr(Scan, "best_scores")
        by_bound = model.evidence().iloc[0]
    row = model.evidence(99).iloc[0]
    assert by_bound[["basis", "p", "upper"]].equals(row[["basis", "p", "upper"]])
    assert 0.95 * row["lower"] < by_bound["lower"] < row["lower"]
    assert (row["basis"], row["verdict"]) == ("corrected", "unlikely to be chance")
    assert row["lower"] < 2 < row["upper"] < 1.15 * row["lower"]
    assert row["estimate"] < model.summary().iloc[0]["hazard_ratio"]
    assert "every possible rule" in row["method"]


def test_a_group_that_lacks_the_heavy_subjects_is_no_plain_case():
    """Early deaths are oversampled, and nothing has an effect. The bound gave p = 0.00003."""
    frame, design = weighted(300, lambda _: 1.0, np.random.default_rng([1, 5092]))
    table = study_of(Sysurv(0).fit(frame, **OUTCOME, **design)).table
    lucky = Rule.parse("marker == True and pressure <= 125.6").covers(table)
    comparison = ComparedSubjects(table.outcome, table.outcome.usable)
    assert comparison.contrast(lucky).chi_square > 40
    assert not comparison.is_large(lucky)
    assert comparison.is_large(frame["age"].to_numpy() > 60)


def test_flukes_of_the_robust_variance_neither_count_nor_fill_the_permutations():
    frame, design = weighted(300, lambda _: 1.0, np.random.default_rng([1, 5032]))
    model = Sysurv(1, random_state=5032).fit(frame, **OUTCOME, **design)
    null = model.permutation_test(99).null_scores
    test = Judge(study_of(model)).test(Attempt.of(model.subgroups_[0]))
    score = logrank(study_of(model).table.outcome, model.subgroups_[0].members)
    assert test.statistic <= score < test.measurement.contrast.chi_square / 2
    assert np.quantile(null, 0.95) < 15
    assert agrees(model.evidence(n_resamples=2).iloc[0])


def test_the_union_bound_pays_for_every_rule():
    frame = simple(200, 1).assign(a=np.arange(200) % 5, b=np.arange(200) % 3).drop(columns="c")
    model = quick_fit(frame, 1)
    counts = RuleCounts(study_of(model).table, Rule())

    def conditions(name, n):
        ranges = [f"{low} <= {name} <= {high}" for low in range(1, n) for high in range(low, n - 1)]
        return [
            "",
            *ranges,
            *(f"{name} {sign} {cut}" for sign in (">", "<=") for cut in range(n - 1)),
        ]

    rules = [
        " and ".join(filter(None, [a, b])) for a in conditions("a", 5) for b in conditions("b", 3)
    ]
    # Each also comes with missing values let in, and with crossing hazards.
    spent = sum(
        2 * 2 ** len(r) * math.exp(-counts.log_count(r)) for r in map(Rule.parse, rules[1:])
    )
    assert 0.2 < spent <= 1


def test_a_trial_shows_the_corrected_interaction_and_sides_that_match_it():
    frame = make_trial(400, 4, ratio_inside=0.7, ratio_outside=0.7, random_state=1).frame
    model = Sysurv(1, random_state=0).fit(frame, **OUTCOME, treatment="arm", control=0)
    row = model.corrected_effects(6).iloc[0]
    evidence = evidence_for(study_of(model), model.subgroups_[0])
    assert evidence.verdict.short == "could be chance"
    assert not excludes_one(evidence.ratio)
    assert abs(math.log(evidence.estimate)) < 0.7 * abs(math.log(evidence.searched.value))
    assert evidence.inside.value / evidence.outside.value == pytest.approx(evidence.estimate)
    assert row["corrected_interaction"] == evidence.estimate
    assert row["corrected_hazard_ratio"] == evidence.inside.value
    assert evidence.comparison == "adjusted for prognosis"
    assert "prognostic score from x" in evidence.method


def test_held_out_figures_lead_and_agree_with_the_adjusted_p():
    model = quick_fit(simple(600, 1.8, seed=2), 0, holdout=0.5)
    for cut in np.arange(3, 9) / 10:
        model.add(f"a > {cut}")
    assert set(model.evidence()["basis"]) == {"own rule"}
    unseen, evidence = model.reveal(), model.evidence()
    assert evidence["p"].tolist() == unseen["unseen_adjusted_p"].tolist()
    assert evidence["estimate"].tolist() == pytest.approx(unseen["unseen_hazard_ratio"].tolist())
    assert all(agrees(row) for _, row in evidence.iterrows())
    assert ((unseen["unseen_hazard_ratio_lower"] > 1) & (evidence["p"] > 0.05)).any()
    model.add("b > 0.5")
    model.reveal()
    assert model.evidence()["basis"].tolist() == ["held out"] * 6 + ["own rule"]


def test_only_a_rule_that_could_have_been_planned_gets_the_ordinary_p():
    frame = simple(300, 2)
    model = quick_fit(frame, 0)
    model.add("a > 0.72", parent=model.add("a > 0.7"))
    planned, edited = (row for _, row in model.evidence().iterrows())
    assert planned["p"] == pytest.approx(cox(frame, m=frame["a"] > 0.7).summary["p"].iloc[0], 0.01)
    assert (planned["verdict"], edited["verdict"]) == ("clear, if planned", "unlikely to be chance")
    assert edited["p"] > 10 * cox(frame, m=frame["a"] > 0.72).summary["p"].iloc[0]


def test_p_is_never_below_the_ordinary_one(frame):
    model = quick_fit(frame, 1)
    model.permutation_test(19)
    measurements = study_of(model).record.measurements
    ((claim, strong),) = measurements.items()
    measurements[claim] = replace(strong, contrast=Contrast(0.15, 0.1))
    assert model.evidence().loc[1, "p"] == pytest.approx(chi2.sf(2.25, 1))


@pytest.mark.parametrize("path", SAVED, ids=lambda path: path.stem)
def test_saved_figures_stay_until_new_ones_are_asked_for(path):
    model = Sysurv.load(path, pd.read_csv(FILES / "version_2.csv"))
    record = study_of(model).record
    model.subgroups_, record.holdout = model.subgroups_[:1], {}
    row = model.evidence().iloc[0]
    stored = Sysurv.load(path).summary().iloc[0]
    for name in ("adjusted_p", "corrected_hazard_ratio"):
        assert model.summary().iloc[0][name] == stored[name]
    assert "earlier release" in row["method"]
    assert "earlier release" not in model.evidence(random_state=5, n_resamples=2).iloc[0]["method"]


def test_no_subgroups_and_bad_arguments(frame):
    model = quick_fit(frame, 0)
    assert model.evidence().empty
    for name in ("n_permutations", "n_resamples", "n_jobs"):
        with pytest.raises(SysurvError, match=name):
            model.evidence(**{name: 0})


@pytest.mark.parametrize(
    ("ratio", "text"),
    [
        ((3.43, 2.41, 4.68), "3.4 (2.4 to 4.7)"),
        ((1.5, 1.003, 2.2), "1.5 (1.003 to 2.2)"),
        ((1.48, 1.45, 1.52), "1.48 (1.45 to 1.52)"),
        ((1.6, 1.0, 2.5), "1.6 (1.0 to 2.5)"),
    ],
)
def test_a_ratio_has_the_digits_that_matter(ratio, text):
    assert ratio_text(ratio) == text
