import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sysurv_widget.core.table import Feature
from sysurv_widget.scene.packing import exactly
from sysurv_widget.scene.scales import NumberScale, round_ticks
from tests.harness.browser_model import in_browser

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


def in_js(name, *arguments):
    return in_browser("scales", name, arguments)[0]


def condition(side, bound):
    return {"feature": "x", side: bound} if math.isfinite(bound) else {"feature": "x"}


@pytest.mark.parametrize("name", ["uniform", "years", "two tails", "mostly zero"])
@given(position=st.floats(0, 1), side=st.sampled_from(["lower", "upper"]))
def test_a_dragged_bound_lands_under_the_pointer(name, position, side):
    axis = scale_of(COLUMNS[name]).axis()
    edges = in_js("edges", axis, condition(side, in_js("boundAt", axis, position, side)))
    assert edges[side == "upper"] == pytest.approx(position, abs=0.015)


@pytest.mark.parametrize("name", COLUMNS)
@pytest.mark.parametrize(("side", "step"), [("lower", 1), ("upper", -1)])
def test_each_key_press_excludes_somebody_and_the_way_back_is_the_same(name, side, step):
    def after(bound, steps):
        return in_js("boundAfter", column, condition(side, bound), side, steps)

    values, bounds = COLUMNS[name], [-step * math.inf]
    column = {"values": exactly(values), "axis": scale_of(values).axis()}
    for _ in range(3):
        bounds.append(after(bounds[-1], step))
    sizes = [np.sum(step * values >= step * bound) for bound in bounds]
    assert (np.diff(sizes) < 0).all()
    assert [after(bound, -step) for bound in bounds[1:]] == bounds[:-1]


@pytest.mark.parametrize("name", COLUMNS)
def test_ticks_stand_where_their_numbers_lie(name):
    scale = scale_of(COLUMNS[name])
    places, texts = zip(*scale.ticks(), strict=True)
    assert len(places) >= 2
    assert np.diff(places).min() > 0.08
    assert places == pytest.approx([in_js("place", scale.axis(), float(text)) for text in texts])


def test_a_long_tail_is_bent_and_says_so():
    straight, bent = scale_of(COLUMNS["uniform"]), scale_of(COLUMNS["counts"])
    assert (straight.remark, bent.remark) == ("", "pseudo-log")
    assert np.ptp(bent.place(np.quantile(COLUMNS["counts"], [0.1, 0.9]))) > 0.4


@given(st.lists(st.floats(-1e300, 1e300) | st.just(math.nan), min_size=1, max_size=30))
def test_any_numbers_keep_their_order_on_the_axis(values):
    scale = scale_of(values)
    known = sorted(value for value in values if not math.isnan(value)) or [0]
    places = in_browser("scales", "place", *((scale.axis(), value) for value in known))
    assert (np.diff(places) >= 0).all()
    assert 0 <= places[0] <= places[-1] <= 1
    assert all(math.isfinite(place) for place, _ in scale.ticks())
    assert not math.isnan(in_js("boundAt", scale.axis(), 0.5, "lower"))


@pytest.mark.parametrize(
    ("days", "texts"),
    [
        ((18_000, 19_500), ["2020", "2021", "2022", "2023"]),
        ((18_250, 18_330), ["2020-01", "2020-02", "2020-03"]),
        ((18_263, 18_264), ["2020-01-02", "2020-01-03"]),
    ],
)
def test_dates_have_ticks_where_years_months_or_days_begin(days, texts):
    scale = NumberScale(Feature("x", dates=True), np.array(days, dtype=float))
    assert [text for _, text in scale.ticks()] == texts


def test_round_ticks():
    assert round_ticks(0, 2659).tolist() == [0, 500, 1000, 1500, 2000, 2500]
    assert round_ticks(-0.31, 0.1) == pytest.approx([-0.3, -0.2, -0.1, 0, 0.1])
