import numpy as np
import pandas as pd
import pytest
from lifelines.statistics import logrank_test
from sksurv.util import Surv

from sysurv_widget import DataWarning, Sysurv, SysurvError
from tests.stats.models import cohorts, quick_fit


def lifelines_p(rule, cohort):
    members = rule.covers(cohort)
    inside, rest = cohort[members], cohort[~members]
    return logrank_test(inside["time"], rest["time"], inside["event"], rest["event"]).p_value


def test_outside_cohort_stands_beside_the_searched_figures(model):
    cohort = cohorts()[1]
    table = model.evaluate(cohort)
    assert table["searched_hazard_ratio"].equals(model.summary()["hazard_ratio"])
    assert table["unseen_size"].tolist() == model.transform(cohort).sum(axis=0).tolist()
    expected = [lifelines_p(group.rule, cohort) for group in model.subgroups_]
    np.testing.assert_allclose(table["unseen_p"], expected, rtol=1e-6)
    np.testing.assert_allclose(table["unseen_adjusted_p"], 2 * table["unseen_p"])
    assert table["verdict"].str.startswith("Confirmed").all()
    assert table["note"].str.contains("searched: optimistic").all()


def test_outcome_may_be_renamed_or_given_apart(model):
    cohort = cohorts()[1]
    expected = model.evaluate(cohort)
    renamed = cohort.rename(columns={"time": "days"})
    assert model.evaluate(renamed, time="days").equals(expected)
    y = Surv.from_arrays(cohort["event"], cohort["time"], "dead", "days")
    assert model.evaluate(cohort.drop(columns=["time", "event"]), y).equals(expected)


def test_an_effect_the_other_way_is_no_confirmation(model):
    cohort = cohorts()[1]
    table = model.evaluate(cohort.assign(time=1 / cohort["time"], event=True))
    assert table["verdict"].str.startswith("Reversed").all()


@pytest.mark.parametrize("part", ["all", "some", "mixed", "csv"])
def test_searched_subjects_get_no_p_value_through_evaluate(model, frame, part, tmp_path):
    frame.to_csv(tmp_path / "again.csv")
    cohort = {
        "all": frame,
        "some": frame.sample(100, random_state=0).reset_index(drop=True),
        "mixed": pd.concat([cohorts()[1], frame.head(30)]),
        "csv": pd.read_csv(tmp_path / "again.csv"),
    }[part]
    with pytest.warns(DataWarning, match="repeats subjects"):
        table = model.evaluate(cohort)
    assert table["unseen_p"].isna().all()
    assert table["verdict"].str.contains("overlaps the searched data").all()


@pytest.mark.parametrize("n_times", [4, 40, 400])
def test_coarse_strangers_are_not_taken_for_searched_subjects(n_times):
    rng = np.random.default_rng(0)
    columns = {"a": 2, "b": 3, "time": n_times, "event": 2}
    both = pd.DataFrame({name: rng.integers(0, top, 600) for name, top in columns.items()})
    both["time"] += 1
    model = quick_fit(both[:300], 0)
    model.add("b >= 1")
    assert model.evaluate(both[300:])["unseen_p"].notna().all()
    with pytest.warns(DataWarning, match="repeats subjects"):
        model.evaluate(both[:300])


def test_cohorts_with_little_to_tell(model):
    cohort = cohorts()[1]
    nobody = model.evaluate(cohort[~model.transform(cohort)[:, 0]])
    assert nobody.loc[1, "unseen_size"] == 0
    assert "Too few unseen" in nobody.loc[1, "verdict"]
    assert "not estimable" in repr(nobody)
    with pytest.warns(DataWarning, match="no events"):
        assert model.evaluate(cohort.assign(event=False))["unseen_p"].isna().all()
    with pytest.warns(DataWarning, match="Left out 125 rows"):
        model.evaluate(cohort.assign(time=cohort["time"].mask(cohort["site"] == "west")))
    with pytest.raises(SysurvError, match=r"x[0-4]"):
        model.evaluate(cohort[["time", "event"]])


def test_nothing_depends_on_sealed_outcomes_before_the_reveal(frame, tmp_path):
    def everything(data):
        model = quick_fit(data, holdout=0.3)
        shown = [
            model.permutation_test(3).null_scores.tolist(),
            repr(model.stability(2)),
            repr(model.summary()),
            repr(model.explain(1)),
            model.members(1).to_csv(),
            model.export_members(tmp_path / "rows.csv").read_bytes(),
            [line.get_xydata().tolist() for line in model.plot().axes[0].lines],
        ]
        assert model.n_reveals_ == 0
        return model, shown

    model, shown = everything(frame)
    other, shown_again = everything(frame.assign(time=frame["time"] * (1 + model._sealed_rows)))
    assert shown == shown_again
    assert not model.reveal().equals(other.reveal())


def test_reveals_are_counted_and_later_subgroups_flagged(frame, tmp_path):
    model = quick_fit(frame, holdout=0.3)
    first = model.reveal()
    sealed = frame[model._sealed_rows]
    assert first.loc[1, "unseen_p"] == pytest.approx(lifelines_p(model.subgroups_[0].rule, sealed))
    assert len(model.members(1)) == first.loc[1, ["searched_size", "unseen_size"]].sum()

    model.remove(2)
    late = model.add("x0 <= 0.5")
    model = Sysurv.load(model.save(tmp_path / "model.json"), frame)
    second = model.reveal()
    assert model.n_reveals_ == 2
    assert "2 reveals" in repr(second)
    assert second.loc[1, "unseen_adjusted_p"] == first.loc[1, "unseen_adjusted_p"]
    assert np.isnan(second.loc[late.number, "unseen_p"])
    for table in (second, model.summary()):
        assert table["note"].str.contains("after a reveal").tolist() == [False, True]


def test_a_reveal_that_cannot_happen_is_not_counted(model, frame):
    with pytest.raises(SysurvError, match="holdout="):
        model.reveal()
    sealed = quick_fit(frame, 0, holdout=0.3)
    with pytest.raises(SysurvError, match="stays sealed"):
        sealed.reveal()
    sealed.add("x0 <= 0.5")
    with pytest.raises(SysurvError, match="horizon"):
        sealed.reveal(horizon=-1)
    assert sealed.n_reveals_ == 0
