import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sysurv_widget.core.table import Feature
from sysurv_widget.rules.conditions import Interval
from sysurv_widget.widget.scales import NumberScale, round_ticks

STREAM = np.random.default_rng(0)
COLUMNS = {
    "uniform": STREAM.random(500),
    "years": STREAM.integers(1950, 2020, 500).astype(float),
    "stage": STREAM.integers(1, 5, 500).astype(float),
    "counts": np.floor(STREAM.lognormal(2, 2, 500)),
    "two tails": STREAM.standard_cauchy(500),
    "mostly zero": np.where(STREAM.random(500) < 0.95, 0, STREAM.random(500)),
}


def scale_of(values):
    return NumberScale(Feature("x"), np.asarray(values, dtype=float))


@pytest.mark.parametrize("name", ["uniform", "years", "two tails", "mostly zero"])
@given(position=st.floats(0, 1), side=st.sampled_from(["lower", "upper"]))
def test_a_dragged_bound_lands_under_the_pointer(name, position, side):
    scale = scale_of(COLUMNS[name])
    edges = scale.edges(Interval("x", **{side: scale.bound_at(position, side)}))
    assert edges[side == "upper"] == pytest.approx(position, abs=0.015)


@pytest.mark.parametrize("name", COLUMNS)
@pytest.mark.parametrize(("side", "step"), [("lower", 1), ("upper", -1)])
def test_each_key_press_excludes_somebody_and_the_way_back_is_the_same(name, side, step):
    values = COLUMNS[name]
    scale, bounds = scale_of(values), [-step * math.inf]
    for _ in range(3):
        bounds.append(scale.bound_after(bounds[-1], side, step))
    sizes = [scale.admits(Interval("x", **{side: bound}), values).sum() for bound in bounds]
    assert (np.diff(sizes) < 0).all()
    assert [scale.bound_after(bound, side, -step) for bound in bounds[1:]] == bounds[:-1]


@pytest.mark.parametrize("name", COLUMNS)
def test_ticks_stand_where_their_numbers_lie(name):
    scale = scale_of(COLUMNS[name])
    places, texts = zip(*scale.ticks(), strict=True)
    assert len(places) >= 2
    assert np.diff(places).min() > 0.08
    assert places == pytest.approx(scale.place(np.array(texts, dtype=float)))


def test_a_long_tail_is_bent_and_says_so():
    straight, bent = scale_of(COLUMNS["uniform"]), scale_of(COLUMNS["counts"])
    assert (straight.remark, bent.remark) == ("", "pseudo-log")
    assert np.ptp(bent.place(np.quantile(COLUMNS["counts"], [0.1, 0.9]))) > 0.4


@given(st.lists(st.floats(-1e300, 1e300) | st.just(math.nan), min_size=1, max_size=30))
def test_any_numbers_keep_their_order_on_the_axis(values):
    scale = scale_of(values)
    places = scale.place(scale.distinct)
    assert (np.diff(places) >= 0).all()
    assert 0 <= places[0] <= places[-1] <= 1
    assert all(math.isfinite(place) for place, _ in scale.ticks())
    assert not math.isnan(scale.bound_at(0.5, "lower"))


def test_round_ticks():
    assert round_ticks(0, 2659).tolist() == [0, 500, 1000, 1500, 2000, 2500]
    assert round_ticks(-0.31, 0.1) == pytest.approx([-0.3, -0.2, -0.1, 0, 0.1])
