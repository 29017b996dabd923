import re
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from sysurv_widget import DataWarning, Sysurv, __version__
from sysurv_widget.estimator import study_of
from sysurv_widget.inference.assess import evidence_for
from sysurv_widget.present.finding import standardised_for
from sysurv_widget.search.questions import ask
from tests.export.designs import DESIGNS, designed
from tests.inference.models import cohorts, quick_fit

CLAIMS = (
    "gradient",
    "permutations",
    "bootstrap",
    "examined once",
    "outside cohort",
)


def test_each_step_is_claimed_only_once_it_has_been_run(frame):
    model = quick_fit(frame.head(80), 0, holdout=0.25)
    steps = [
        model.discover,
        lambda: model.permutation_test(19),
        lambda: model.stability(20),
        model.reveal,
        lambda: model.evaluate(cohorts()[1]),
    ]
    text = ""
    for step, claim in zip(steps, CLAIMS, strict=True):
        assert claim not in model.methods()
        step()
        assert claim in model.methods()
        text += model.methods()
    facts = [
        "80 subjects",
        "20 subjects were held out",
        "Selection bias",
        "19 permutations",
        "20 bootstrap",
    ]
    assert all(fact in text for fact in [*facts, "2602.22179", __version__, "seed 0"])


def test_checks_of_a_rule_that_is_gone_are_not_claimed_and_the_rule_is_counted(frame):
    model = quick_fit(frame, 1)
    model.stability(3)
    model.add("x0 <= 0.5", parent=1)
    model.remove(1)
    model.discover()
    text = model.methods()
    assert "permutations" not in text
    assert "bootstrap" not in text
    facts = ["Subgroup 2 was written, edited or picked by hand", "not tested against chance"]
    assert all(fact in text for fact in [*facts, "3 rules", "deleted or replaced 1"])


def test_known_features_are_named_and_not_their_steps(frame):
    model = quick_fit(frame, 1)
    model.discover(beyond="x0")
    assert "The ratio of subgroup 2 is adjusted for Subgroup 1, x0" in model.methods()
    assert standardised_for(study_of(model), model.subgroups_[1]) == "Subgroup 1 and x0"


def test_exclusions_are_told_and_a_saved_model_tells_the_same(frame, explored, tmp_path):
    frame.iloc[:3, frame.columns.get_loc("time")] = np.nan
    with pytest.warns(DataWarning):
        text = quick_fit(frame.assign(same=1), 0).methods()
    assert all(fact in text for fact in ("497 subjects", "left out 3 rows", "set aside same"))
    loaded = Sysurv.load(explored.save(tmp_path / "model.json"))
    assert loaded.methods() == explored.methods()
    assert "Subgroup 4 was not tested there (chosen after a reveal)" in loaded.methods()


@pytest.mark.parametrize("design", DESIGNS)
def test_only_the_design_s_own_methods_are_named(design):
    model, _ = designed(design)
    model.discover()
    text = model.methods().partition("References")[0]
    assert ("forest" in text) == ask(study_of(model).table).reads_curves
    named = {"adjust_for": "adjusted", "entry": "truncation", "competing": "Fine and Gray"}
    for option, word in (named | {"treatment": "drug against placebo"}).items():
        assert (word in text) == (option in DESIGNS[design])
    assert ("Kaplan-Meier" in text) != ("Aalen-Johansen" in text)


@pytest.mark.parametrize(("design", "credited"), [("plain", True), ("adjusted", False)])
def test_the_diversity_term_is_credited_only_where_it_acts(design, credited):
    model, _ = designed(design, 1)
    assert model.discover(diversity="paper", direction="better")
    assert ("diversity term" in model.methods()) == credited


def test_each_subgroup_s_method_is_that_of_its_evidence(explored):
    text = explored.methods().lower()
    for group in explored.subgroups_:
        method = evidence_for(study_of(explored), group).method.lower()
        assert all(sentence in text for sentence in method.split(". "))


@pytest.mark.parametrize(
    ("design", "words"),
    [
        ("weights", "weighted by w, which leaves an effective sample size of {size:.0f} "),
        ("cluster", "250 clusters by pair"),
        ("counts", "{n:,} subjects.*stood for the number of subjects in k"),
        ("landmark", "landmark at 30 days.*left out {early} subjects"),
    ],
)
def test_rows_that_are_not_independent_subjects_are_told(design, words):
    model, frame = designed(design)
    facts = {"size": frame.w.sum() ** 2 / (frame.w**2).sum(), "n": frame.k.sum()}
    assert re.search(words.format(**facts, early=(frame.time <= 30).sum()), model.methods())


def test_cautions_and_answers_are_told(frame):
    model = quick_fit(frame, 1)
    study, (group,) = study_of(model), model.subgroups_
    study.subgroups = [replace(group, cautions={"x1": "Immortal time: nobody left early."})]
    study.answers = {"x2": True, "x3": False}
    told = ("x1, which may give the outcome away (immortal time)", "x2 had been known", "barred x3")
    assert all(fact in model.methods() for fact in told)


@pytest.mark.parametrize("design", DESIGNS)
def test_every_citation_has_its_full_reference(design):
    model, _ = designed(design, 2)
    model.evidence(19)
    text, references = model.methods().split("\n\nReferences\n")
    cited = re.findall(r"[(;] ?((?:van )?[A-Z][^();]* \d{4})(?=[);])", text)
    assert len(set(cited)) == len(references.splitlines()) >= 5
    for citation in cited:
        first_author, year = re.split(",| and | et al| \\d", citation)[0], citation[-4:]
        assert re.search(rf"^{first_author} .*\({year}\)", references, re.MULTILINE)


def test_a_ratio_that_is_not_coxs_is_not_called_so():
    rng = np.random.default_rng(1)
    spared = rng.random(300) < 0.2
    time = np.where(spared, 2, np.minimum(rng.exponential(1, 300), 2))
    model = quick_fit(pd.DataFrame({"x": spared * 1, "time": time, "event": time < 2}), 1)
    assert model.evidence(19).loc[1, "estimate"] > 0
    assert "observed over expected events" in model.methods()
    assert "Cox regression" not in model.methods()


def test_clusters_that_a_permutation_may_split_are_not_called_whole():
    model, _ = designed("cluster")
    model.add("x0 > 0.9", planned=False)
    model.evidence(19)
    assert "those of a rare size could be split" in model.methods()
