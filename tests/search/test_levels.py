"""Categories with many levels: a level is listed only on its own evidence."""

import numpy as np
import pandas as pd
import pytest

from sysurv_widget import Rule, Sysurv
from sysurv_widget.rules.readable import rule_text
from sysurv_widget.rules.similarity import jaccard
from tests.search.samples import OUTCOME, quick_fit, with_outcome


def fleet(features, lives, seed=0):
    rng = np.random.default_rng(seed)
    life, watch = rng.exponential(lives), rng.uniform(50, 700, len(features))
    return features.assign(time=np.minimum(life, watch), event=life <= watch)


def drives(n=20_000, n_models=80):
    """Four common models fail ten times as often. Many of the others are rare."""
    rng = np.random.default_rng(0)
    common = rng.pareto(0.8, n_models) + 0.02
    kind = rng.choice(n_models, n, p=common / common.sum())
    bad = np.isin(kind, np.argsort(-common)[2:6])
    features = pd.DataFrame({"model": [f"M{k:03d}" for k in kind], "load": rng.random(n)})
    return fleet(features, np.where(bad, 2000, 20_000)), bad


def sites(n_sites=200, n=8000, n_bad=8):
    rng = np.random.default_rng(1)
    site = rng.integers(0, n_sites, n)
    return pd.DataFrame({"site": [f"S{k}" for k in site], "load": rng.random(n)}), site < n_bad


def labels(group, name):
    return {label for each in group.rule if each.feature == name for label in each.labels}


def test_neither_list_has_a_level_without_evidence_or_one_of_the_other_list():
    frame, bad = drives()
    worse, better = (quick_fit(frame, direction=d).subgroups_[0] for d in ("worse", "better"))
    assert jaccard(worse.members, bad) > 0.9
    by_model = frame.groupby("model").event
    assert by_model.sum()[list(labels(worse, "model"))].min() >= 3
    assert by_model.size()[list(labels(better, "model"))].min() >= 50
    assert labels(worse, "model").isdisjoint(labels(better, "model"))


def test_a_few_bad_sites_are_found_although_no_node_of_the_forest_holds_them():
    rng, n = np.random.default_rng(104), 120_000
    site = rng.integers(0, 400, n)
    bad = np.isin(site, rng.choice(400, 10, replace=False))
    life, watch = rng.exponential(10_000 / np.where(bad, 3, 1)), rng.uniform(50, 700, n)
    frame = pd.DataFrame(rng.normal(size=(n, 5)).round(2)).add_prefix("x")
    frame = frame.assign(time=np.ceil(np.minimum(life, watch)), event=life <= watch)
    frame["site"] = [f"S{k}" for k in site]
    (group,) = Sysurv(1, random_state=0).fit(frame, **OUTCOME).subgroups_
    assert bad[group.members].all()
    assert len(labels(group, "site")) >= 5


@pytest.mark.parametrize("direction", ["worse", "better"])
def test_a_rare_level_among_few_is_not_listed_on_one_subject(direction):
    kind = np.append(np.arange(1200) % 4, 4)
    frame = with_outcome(pd.DataFrame({"kind": [f"K{k}" for k in kind]}), 1 + 4 * (kind < 2))
    frame.loc[1200, ["time", "event"]] = (0.01, True) if direction == "worse" else (0.5, False)
    (group,) = quick_fit(frame, direction=direction).subgroups_
    assert labels(group, "kind") == ({"K0", "K1"} if direction == "worse" else {"K2", "K3"})


@pytest.mark.parametrize("make", [Sysurv, Sysurv.paper])
def test_every_listed_label_has_a_member(make):
    rng = np.random.default_rng(3)
    kind = rng.integers(0, 12, 3000)
    size = np.where(kind >= 8, 4, rng.choice([2, 4], 3000))  # Four models come only in 4 TB.
    hazard = np.where((kind < 3) & (size == 2), 10, np.where(kind >= 10, 2, 1))
    features = pd.DataFrame({"model": [f"M{k:02d}" for k in kind], "terabytes": size})
    frame = fleet(features, 3000 / hazard)
    model = make(n_subgroups=1, n_trees=30, random_state=0).fit(frame, **OUTCOME)
    (group,) = model.subgroups_
    assert labels(group, "model") == set(frame.model[group.members])


def test_sites_that_are_bad_only_under_load_are_found_with_that_condition():
    features, bad = sites()
    truth = bad & (features.load >= 0.5)
    (group,) = quick_fit(fleet(features, np.where(truth, 150, 3000))).subgroups_
    assert labels(group, "site") == {f"S{k}" for k in range(8)}
    assert jaccard(group.members, truth) > 0.9
    np.testing.assert_array_equal(Rule.parse(str(group.rule)).covers(features), group.members)


def test_training_chooses_the_list():
    features, bad = sites()
    frame = fleet(features, np.where(bad, 300, 3000))
    (group,) = quick_fit(frame, refine=False).subgroups_
    training = [state for state in group.history if state.stage == "training"]
    assert jaccard(training[-1].rule.covers(frame), bad) > 0.85


def test_a_limit_on_size_is_not_met_by_padding_the_list():
    features, bad = sites(n_bad=2)
    frame = fleet(features, np.where(bad, 300, 3000))
    (group,) = quick_fit(frame, direction="worse", min_size=400).subgroups_
    assert "site" not in group.rule.features


def test_noise_in_many_levels_does_not_outbid_a_real_threshold():
    features, _ = sites(400)
    (group,) = quick_fit(fleet(features, np.where(features.load > 0.8, 1700, 3000))).subgroups_
    assert group.rule.features == ("load",)


@pytest.mark.parametrize("design", [{"cluster": "rack"}, {"weights": "w"}, {"treatment": "arm"}])
def test_other_designs(design):
    features, bad = sites(40, 4000, 4)
    rng = np.random.default_rng(2)
    extra = {"rack": np.arange(4000) // 8, "w": rng.uniform(1, 2, 4000), "arm": np.arange(4000) % 2}
    (name,) = design.values()
    struck = bad & (extra["arm"] == 1) if name == "arm" else bad
    frame = fleet(features, np.where(struck, 100, 800)).assign(**{name: extra[name]})
    model = Sysurv(1, direction="worse", n_trees=20, random_state=0)
    (group,) = model.fit(frame, **OUTCOME, **design).subgroups_
    assert labels(group, "site") == {"S0", "S1", "S2", "S3"}


def test_the_papers_recipe_says_that_it_leaves_out_hundreds_of_levels():
    features, bad = sites(250, 3000)
    model = Sysurv.paper(n_subgroups=1, epochs=50, n_trees=10, random_state=0)
    (group,) = model.fit(fleet(features, np.where(bad, 300, 3000)), **OUTCOME).subgroups_
    assert "could not use 'site'" in group.why


def test_a_long_list_is_cut_short_for_a_reader_and_whole_in_the_rule():
    features, bad = sites(n=2000)
    model = quick_fit(fleet(features, np.where(bad, 300, 3000)), 0)
    rule = Rule.parse("site in {" + ", ".join(f"S{k}" for k in range(33)) + "} or missing")
    assert rule_text(model.data_, rule) == "site: S0, S1, S2, S3, 29 others or missing"
    assert "S32" in str(rule)


def test_each_label_has_its_count_and_rate_and_tables_stay_short():
    features, bad = sites(n=4000)
    frame = fleet(features, np.where(bad, 300, 3000))
    model = quick_fit(frame, 0)
    group = model.add("load >= 0.5 and site in {" + ", ".join(f"S{k}" for k in range(9)) + "}")
    levels, own = model.explain(group).levels, frame[group.members].groupby("site")
    rest = frame[~group.members]
    ratio = own.event.sum() / own.time.sum() / (rest.event.sum() / rest.time.sum())
    assert levels["events"].to_dict() == own.event.sum().to_dict()
    assert levels["size"].to_dict() == own.size().to_dict()
    assert levels["ratio"].to_dict() == pytest.approx(ratio.to_dict())
    for table in (model.summary(), model.explain(group).conditions):
        assert "site in {S0, S1, S2, S3 and 5 others}" in repr(table)
    assert model.summary()["rule"].tolist() == [str(group.rule)]
