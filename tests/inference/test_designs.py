"""Tables, tests on unseen subjects and saved figures, under each design."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from sysurv_widget import DataWarning, Sysurv, SysurvError
from sysurv_widget.core.errors import ModelFileError
from sysurv_widget.estimator import study_of
from sysurv_widget.inference.modifiers import with_prognosis
from sysurv_widget.present.curves import curves, subjects_of
from sysurv_widget.survival.cox import expected_events

DESIGNS = {
    "adjusted": {"adjust_for": ["age", "site"]},
    "entry": {"entry": "entry"},
    "competing": {"competing": 2},
    "treatment": {"treatment": "arm", "control": "placebo"},
}
DESIGNS["all three"] = DESIGNS["adjusted"] | DESIGNS["entry"] | DESIGNS["competing"]
DESIGNS["adjusted trial"] = DESIGNS["adjusted"] | DESIGNS["entry"] | DESIGNS["treatment"]
pytestmark = pytest.mark.filterwarnings("ignore::sysurv_widget.DataWarning")


def cohort(seed, size=1200):
    """Risk rises with age, of which ``grey`` is a copy. The drug helps where ``a`` is high, and
    the competing event is more common where ``b`` is.
    """
    rng = np.random.default_rng(seed)
    frame = pd.DataFrame(rng.random((size, 3)), columns=["a", "b", "age"])
    frame["grey"] = frame["age"] + rng.normal(0, 0.15, size)
    frame["site"], frame["arm"] = (rng.choice(c, size) for c in (["n", "s"], ["placebo", "drug"]))
    own = np.exp(2 * frame["age"] - 1) * np.where(frame.eval("a > 0.5 and arm == 'drug'"), 0.3, 1)
    times = rng.exponential([np.full(size, 4), 1 / own, np.where(frame["b"] > 0.7, 0.4, 4)])
    frame["time"], frame["cause"] = times.min(axis=0), times.argmin(axis=0)
    return frame.assign(entry=frame["time"] * rng.random(size) * (rng.random(size) < 0.1))


def fitted(design, *rules, frame=None, **parameters):
    options = {"time": "time", "event": "cause", "event_value": 1, **DESIGNS.get(design, {})}
    model = Sysurv(0, n_trees=5, random_state=0, **parameters)
    model.fit(cohort(0) if frame is None else frame, features=["a", "b", "grey"], **options)
    for rule in rules:
        model.add(rule)
    return model


@pytest.mark.parametrize(
    ("design", "test"),
    {
        "adjusted": "beyond age, site: Cox score p",
        "entry": "log-rank p",
        "competing": "Gray's p",
        "treatment": ": interaction p",
        "all three": "Fine-Gray score p",
        "adjusted trial": "beyond age, site",
    }.items(),
)
def test_a_design_carries_over_to_a_holdout_a_cohort_and_a_file(design, test, tmp_path):
    model = fitted(design, "a > 0.5", holdout=0.4)
    tables = model.summary(), model.reveal(), model.evaluate(cohort(1))
    for table in tables[1:]:
        assert table.loc[1, "verdict"].startswith("Confirmed")
        assert test in table.loc[1, "verdict"]
    alone = fitted(design, "a > 0.5", frame=cohort(1)).summary()
    for name in alone.filter(like="ratio").columns.difference(["overall_hazard_ratio"]):
        if f"unseen_{name}" in tables[2]:
            assert tables[2].loc[1, f"unseen_{name}"] == pytest.approx(alone.loc[1, name])
    path = model.save(tmp_path / "model.json")
    for loaded in (Sysurv.load(path), Sysurv.load(path, cohort(0))):
        pd.testing.assert_frame_equal(loaded.summary(), tables[0])
        assert study_of(loaded).record.holdout == study_of(model).record.holdout
        assert loaded.evaluate(cohort(1)).equals(tables[2])


def test_only_the_design_adds_columns():
    plain = set(fitted("plain", "a > 0.5").summary())

    def added(design):
        names = set(fitted(design, "a > 0.5").summary()) - plain
        return {name for name in names if not name.endswith(("_lower", "_upper"))}

    assert added("entry") == set()
    assert added("adjusted") == {"adjusted_hazard_ratio"}
    assert added("competing") == {
        "competing_events",
        "cause_specific_hazard_ratio",
        "competing_hazard_ratio",
    }
    assert added("treatment") >= {"treated_size", "rest_control_events", "interaction"}
    assert "interaction" in repr(fitted("treatment").summary())


def test_a_copy_of_age_is_not_confirmed_beyond_age():
    assert fitted("plain", "grey > 0.5").evaluate(cohort(1)).loc[1, "unseen_p"] < 1e-6
    model = fitted("adjusted", "grey > 0.5")
    row = model.evaluate(cohort(1)).loc[1]
    assert row["verdict"].startswith("Not confirmed")
    assert row["unseen_adjusted_hazard_ratio_lower"] < 1 < row["unseen_hazard_ratio_lower"]


def test_a_merely_prognostic_group_is_not_confirmed_in_a_trial():
    model = fitted("treatment", "a > 0.5", "grey > 0.5")
    table = model.evaluate(cohort(1))
    assert table["verdict"].str[:9].tolist() == ["Confirmed", "Not confi"]
    assert table.loc[1, "unseen_hazard_ratio"] == pytest.approx(0.3, rel=0.3)
    assert model.summary()["note"].str.startswith("exploratory").all()
    swapped = model.evaluate(cohort(2), control="drug", treated="placebo")
    assert swapped.loc[1, "verdict"].startswith("Reversed")


def test_dying_of_something_else_is_not_called_protection_without_a_word():
    model = fitted("competing", "b > 0.7", "a > 0.5")
    for table in (model.summary(), model.evaluate(cohort(1))):
        assert table["note"].str.contains("more of the competing event").tolist() == [True, False]
    assert (model.summary()["hazard_ratio_upper"] < 1).all()


def test_a_search_for_incidence_finds_who_dies_of_something_else_and_says_so():
    model = fitted("competing")
    group = model.discover(direction="better", exclude=["a", "grey"])
    assert np.mean(group.members == (cohort(0)["b"] > 0.7)) > 0.9
    assert "more of the competing event" in model.summary().loc[1, "note"]


def test_a_cohort_must_answer_the_same_question():
    new = cohort(1)
    for design, changed, options, message in [
        ("adjusted", new.drop(columns="age"), {}, "adjust_for='age', which this cohort lacks"),
        ("entry", new.drop(columns="entry"), {}, "pass entry=None"),
        ("treatment", new, {"treatment": None}, "Name the cohort's arms"),
        ("plain", new, DESIGNS["treatment"], "found without treatment="),
        ("plain", new, DESIGNS["competing"], "found without competing="),
        ("competing", new.assign(dead=new["cause"] == 1), {"event": "dead"}, "competing=\\[\\]"),
    ]:
        model = fitted(design, "a > 0.5")
        with pytest.raises(SysurvError, match=message):
            model.evaluate(changed, **options)
        assert not study_of(model).record.cohorts
    row = model.evaluate(changed, event="dead", competing=[]).loc[1]
    assert (row["unseen_competing_events"], row["unseen_p"] < 0.05) == (0, True)
    with pytest.warns(DataWarning, match="not adjusted"):
        row = fitted("adjusted", "a > 0.5").evaluate(new, adjust_for=None).loc[1]
    assert "beyond" not in row["verdict"]


def test_a_cohort_may_name_its_design_otherwise():
    model, new = fitted("adjusted trial", "a > 0.5"), cohort(1)
    renamed = new.assign(drug=new.pop("arm") == "drug").rename(columns={"age": "years"})
    table = model.evaluate(renamed, treatment="drug", adjust_for=["years", "site"])
    assert_allclose(table["unseen_p"], model.evaluate(cohort(1))["unseen_p"])


@pytest.mark.parametrize(
    ("design", "column"),
    [("adjusted", "age"), ("adjusted", "site"), ("entry", "entry"), ("treatment", "arm")],
)
def test_a_saved_model_notices_a_changed_design(design, column, tmp_path):
    path, frame = fitted(design).save(tmp_path / "model.json"), cohort(0)
    frame[column] = frame[column] / 2 if design == "entry" else frame[column].to_numpy()[::-1]
    with pytest.raises(ModelFileError, match="not the data"):
        Sysurv.load(path, frame)


def test_the_numbers_behind_the_curves():
    frame, study = cohort(0), study_of(fitted("treatment", "a > 0.5"))
    table = curves(study, study.resolve(1))
    assert list(table) == [
        "group",
        "arm",
        "time",
        "estimate",
        "lower",
        "upper",
        "at_risk",
        "adjusted",
    ]
    starts = table[table["time"] == 0].set_index(["group", "arm"])["at_risk"]
    assert starts["rest", "treated"] == len(frame.query("a <= 0.5 and arm == 'drug'"))
    assert starts.sum() == len(frame)

    study = study_of(fitted("competing", "a > 0.5"))
    members = curves(study, study.resolve(1)).query("group == 'members'")
    assert members["arm"].isna().all()
    assert members["estimate"].is_monotonic_increasing


def test_unseen_curves_wait_for_a_reveal_and_count_as_a_look():
    model = fitted("plain", "a > 0.5", holdout=0.25)
    study = study_of(model)
    with pytest.raises(SysurvError, match="sealed"):
        subjects_of(study, holdout=True)
    size = model.reveal().loc[1, "unseen_size"]
    assert subjects_of(study, holdout=True).covers(study.resolve(1).rule).sum() == size
    new = cohort(1, 300)
    assert curves(study, study.resolve(1), cohort=new)["at_risk"].iloc[0] == sum(new["a"] > 0.5)
    assert "look 2 at cohort 1" in model.evaluate(new).attrs["caption"]


def test_a_trial_ranks_what_modifies_the_effect_and_not_what_foretells_the_outcome():
    model = fitted("treatment", "a > 0.5 and b <= 0.9")
    explanation = model.explain(1)
    ranked = explanation.modifiers
    assert ranked.index[0] == "a"
    assert (ranked["adjusted_p"] < 0.05).tolist() == [True, False, False]
    assert ranked.loc["a", "hazard_ratio_most"] < 0.5 < ranked.loc["a", "hazard_ratio_least"]
    assert ranked.loc["a", "most_benefit"].startswith(("> 0.5", "> 0.7", "> 0.49"))
    assert "most_benefit" in explanation._repr_html_()
    alone = explanation.conditions.loc["a > 0.5", "hazard_ratio_alone"]
    assert alone == fitted("treatment", "a > 0.5").summary().loc[1, "hazard_ratio"]
    assert fitted("plain", "a > 0.5").explain(1).modifiers is None


def test_a_jump_in_prognosis_leaves_nothing_behind():
    frame = cohort(0, 3000).assign(cause=1)
    frame["time"] = np.random.default_rng(1).exponential(np.where(frame["a"] > 0.6, 0.05, 1))
    outcome, names = with_prognosis(study_of(fitted("treatment", frame=frame)).table)
    assert names == ["a"]
    near = frame["a"].between(0.53, 0.6).to_numpy()
    assert expected_events(outcome).total[near].sum() == pytest.approx(near.sum(), rel=0.15)


def test_a_strong_prognosis_does_not_pass_for_a_modifier():
    rng = np.random.default_rng(0)
    frame = cohort(0, 12_000).assign(cause=1)
    life = rng.exponential(np.exp(-8 * frame["a"] ** 3) * np.where(frame["arm"] == "drug", 4, 1))
    model = fitted("treatment", "a > 0.5", frame=frame.assign(time=life), holdout=0.5)
    assert model.explain(1).modifiers["adjusted_p"].min() > 0.01
    row = model.reveal().loc[1]
    assert row["unseen_interaction_lower"] > 1  # Hazard ratios do not collapse.
    assert row["verdict"].startswith("Not confirmed on unseen subjects, beyond a")
    new = frame.assign(time=life)[:6000]
    assert fitted("treatment", "a > 0.5").evaluate(new.assign(b="text"))["unseen_p"].min() > 0.01


def test_the_papers_measures_are_refused_by_name():
    with pytest.raises(SysurvError, match="adjust_for= or entry= or competing="):
        fitted("all three", "a > 0.5").paper_metrics()


def test_a_cohort_with_several_rows_per_subject_counts_each_once():
    def doubled(frame):
        return pd.concat([frame.assign(id=frame.index)] * 2, ignore_index=True)

    model = Sysurv(0, n_trees=5).fit(
        doubled(cohort(0)), time="time", event="cause", event_value=1, competing=2, subject="id"
    )
    model.add("a > 0.5")
    expected = fitted("competing", "a > 0.5").evaluate(cohort(1))
    assert model.evaluate(doubled(cohort(1))).equals(expected)
