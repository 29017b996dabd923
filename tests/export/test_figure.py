import numpy as np
import pytest
from lifelines import KaplanMeierFitter
from matplotlib.colors import to_hex, to_rgb

from sysurv_widget import Sysurv, SysurvError
from sysurv_widget.export.palette import REST_COLOUR, colour
from tests.validation.models import quick_fit


def steps(figure):
    return [line for line in figure.axes[0].lines if line.get_drawstyle() == "steps-post"]


def test_curves_are_kaplan_meier_and_the_table_adds_up_beneath_the_ticks(frame):
    model = quick_fit(frame, 0)
    group = model.add("x0 <= 0.4")
    figure = model.plot(group)
    curves, table = figure.axes
    parts = frame[group.members], frame[~group.members]
    for line, part in zip(steps(figure), parts, strict=True):
        theirs = KaplanMeierFitter().fit(part["time"], part["event"])
        np.testing.assert_allclose(line.get_ydata(), theirs.predict(line.get_xdata()), atol=1e-12)

    ticks = curves.get_xticks()
    cells = [text for text in table.texts if text.get_text().isdigit()]
    counts = np.array([int(cell.get_text()) for cell in cells]).reshape(2, 3, len(ticks))
    assert ([len(part) for part in parts] == counts.sum(axis=1).T).all()
    assert counts[0, 0].tolist() == [(parts[0]["time"] >= tick).sum() for tick in ticks]
    figure.draw_without_rendering()
    at = [axes.transData.transform((ticks[-1], 0))[0] for axes in figure.axes]
    assert at[0] == pytest.approx(at[1])


def test_a_horizon_ends_curves_and_ticks_early(explored):
    figure = explored.plot(1, horizon=1)
    assert [line.get_xdata()[-1] for line in steps(figure)] == [1, 1]
    assert len(ticks := figure.axes[0].get_xticks()) > 3
    assert ticks[-1] == 1
    with pytest.raises(SysurvError, match="horizon"):
        explored.plot(horizon=-1)


def test_colour_follows_the_number_and_dashes_tell_curves_apart(explored):
    explored.remove(1)
    figure = explored.plot(bands=False, at_risk=False)
    lines = steps(figure)
    expected = [*map(colour, (2, 3, 4)), REST_COLOUR]
    assert [to_hex(line.get_color()) for line in lines] == [*map(to_hex, expected)]
    assert not any(line.is_dashed() for line in (lines[0], lines[-1]))
    assert all(line.is_dashed() for line in lines[1:3])
    assert (len(figure.axes), len(figure.axes[0].collections)) == (1, 0)


def test_a_user_s_text_is_not_mathtext_and_fits(frame):
    odd = r"_$\nonsense{$ " + "long " * 30
    model = quick_fit(frame.rename(columns={"x0": odd}), 0)
    model.add(f"`{odd}` <= 0.5", name=odd)
    figure = model.plot()
    assert figure._repr_png_()[0].startswith(b"\x89PNG")
    (legend,) = figure.legends
    assert legend.get_texts()[0].get_text().startswith(r"_$\nonsense{$")
    assert legend.get_window_extent().x1 <= figure.bbox.x1


@pytest.mark.parametrize("number", range(1, 9))
def test_colours_show_on_light_and_dark(number):
    channels = np.array(to_rgb(colour(number)))
    linear = np.where(channels <= 0.04045, channels / 12.92, ((channels + 0.055) / 1.055) ** 2.4)
    luminance = linear @ [0.2126, 0.7152, 0.0722] + 0.05
    assert min(1.05 / luminance, luminance / 0.056) >= 3  # WCAG's contrast for graphics


def test_no_two_curves_look_the_same(frame):
    model = quick_fit(frame, 0)
    for k in range(34):
        model.add(f"x0 <= {0.2 + k / 100:.2f}")
    lines = steps(model.plot(bands=False, at_risk=False))
    assert len({(line.get_color(), str(line._unscaled_dash_pattern)) for line in lines}) == 35


@pytest.mark.filterwarnings("ignore::sysurv_widget.DataWarning")
def test_a_cause_specific_curve_says_so(frame):
    assert quick_fit(frame, 0).plot().axes[0].get_ylabel() == "Survival"
    frame["event"] = np.arange(500) % 3
    figure = Sysurv(0).fit(frame, time="time", event="event", event_value=1).plot()
    assert figure.axes[0].get_ylabel() == "Cause-specific survival"
    assert "count as censored" in figure.get_supxlabel()
