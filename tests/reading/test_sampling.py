"""Weights and clusters."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from sysurv_widget import Sysurv
from sysurv_widget.core.errors import DataError
from sysurv_widget.reading.proposal import offers
from tests.reading.cohort import OUTCOME, make_cohort, notes_of, quick_fit, read


@pytest.fixture
def survey(cohort):
    return cohort.assign(w=np.random.default_rng(0).uniform(1, 5, 120), g=cohort.index // 2)


@pytest.mark.parametrize("factor", [1, 1e-300, 1e307])
def test_only_the_proportions_of_weights_matter(survey, factor):
    prepared = read(survey.assign(w=survey.w * factor), weights="w")
    assert_allclose(prepared.table.outcome.weight, survey.w / survey.w.mean())
    assert prepared.info.effective_size == pytest.approx(survey.w.sum() ** 2 / (survey.w**2).sum())
    assert "w" not in prepared.info.features


@pytest.mark.parametrize(
    ("weight", "fault"),
    [(-1, "negative"), (np.nan, "missing"), (np.inf, "infinite"), ("heavy", "no number")],
)
def test_bad_weights_are_refused_where_they_would_count(survey, weight, fault):
    frame = survey.assign(w=[weight, *survey.w[1:]])
    with pytest.raises(DataError, match=f"'w'.*{fault}.* 1 row"):
        read(frame, weights="w")
    assert read(frame.assign(time=[None, *survey.time[1:]]), weights="w").info.n_rows == 119


def test_a_weight_of_zero_leaves_a_row_out(survey):
    prepared = read(survey.assign(w=survey.w.mask(survey.index < 20, 0)), weights="w")
    assert prepared.info.left_out == {"weight of 0": 20}
    assert prepared.table.outcome.weight[20:].mean() == pytest.approx(1)


def test_clusters_are_coded_and_a_blank_stands_alone(survey):
    ids = [None, "unknown", *(f"F{i // 2}" for i in range(2, 120))]
    prepared = read(survey.assign(g=ids), cluster="g")
    assert_array_equal(prepared.table.outcome.cluster, [0, 1, *(np.arange(2, 120) // 2 + 1)])
    assert prepared.info.n_clusters == 61
    assert "missing for 2 subjects" in notes_of(prepared)


def test_a_pair_of_eyes_is_read_with_its_id_as_the_cluster(survey):
    eyes = survey.rename(columns={"g": "patient_id"})
    with pytest.raises(DataError, match="cluster='patient_id'"):
        read(eyes)
    for frame in (eyes, eyes.set_index("patient_id")):
        assert read(frame, cluster="patient_id").info.n_clusters == 60


def test_few_clusters(survey):
    with pytest.raises(DataError, match=r"3 clusters.*adjust_for='grade'"):
        read(survey, cluster="grade")
    assert any(
        "clusters" in each for each in read(survey.assign(g=survey.g % 8), cluster="g").alerts
    )


def test_arms_given_to_whole_clusters_are_not_called_confounded():
    frame = make_cohort(1200).assign(g=np.arange(1200) // 30)
    frame = frame.assign(arm=frame.g % 2, size=np.random.default_rng(0).normal(size=40)[frame.g])
    frame["size"] += 0.25 * frame.arm  # within chance for 40 clusters, but not for 1,200 subjects
    assert "confounded" in notes_of(read(frame, treatment="arm"))
    assert "confounded" not in notes_of(read(frame, treatment="arm", cluster="g"))


@pytest.mark.parametrize(
    ("name", "column", "option"),
    [
        *(
            ("WTMEC2YR", "w", "weights"),
            ("survey.weight", "w", "weights"),
            ("iptw", "w", "weights"),
        ),
        *(("litter", "g", "cluster"), ("FamilyID", "g", "cluster"), ("centre", "g", "cluster")),
        *(("weight", "age", None), ("birth weight", "w", None), ("family history", "g", None)),
    ],
)
def test_offers(survey, name, column, option):
    frame = survey.drop(columns=["w", "g"]).assign(**{name: survey[column]})
    assert [each.options for each in offers(frame, **OUTCOME)] == [{option: name}] * bool(option)
    assert read(frame).info.options == OUTCOME


def test_both_are_saved(survey, tmp_path):
    model = quick_fit(survey, n_subgroups=0, weights="w", cluster="g")
    model.add("age >= 50")
    path = model.save(tmp_path / "model.json")
    assert Sysurv.load(path).data_ == model.data_
    pd.testing.assert_frame_equal(Sysurv.load(path, data=survey).summary(), model.summary())
    with pytest.raises(ValueError, match="not the data"):
        Sysurv.load(path, data=survey.assign(w=1.0))
