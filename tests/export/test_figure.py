import io
import re
from dataclasses import replace
from functools import partial
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from lifelines import KaplanMeierFitter
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.colors import to_hex, to_rgb
from matplotlib.figure import Figure
from matplotlib.text import Text

from sysurv_widget import Sysurv, SysurvError
from sysurv_widget.estimator import study_of
from sysurv_widget.export.figure import plot
from sysurv_widget.export.forest_plot import plot_forest
from sysurv_widget.export.sketch import Sketch
from sysurv_widget.inference.assess import evidence_for
from sysurv_widget.inference.wording import ratio_text
from sysurv_widget.present.palette import REST_COLOUR, colour
from sysurv_widget.synthetic import make_trial
from tests.export.designs import DESIGNS, ROWS, designed
from tests.inference.models import OUTCOME, cohorts, quick_fit

BOX = "x1 > 0.55 and x2 > 0.55"


def steps(figure):
    lines = [line for axes in figure.axes for line in axes.lines]
    return [line for line in lines if line.get_drawstyle() == "steps-post"]


def words(figure):
    return " ".join(" ".join(text.get_text() for text in figure.findobj(Text)).split())


def table_cells(axes):
    return [text for text in axes.texts if re.fullmatch(r"[\d,]+", text.get_text())]


def assert_all_inside(figure):
    figure.draw_without_rendering()
    drawn, page = figure.get_tightbbox(), figure.bbox_inches.padded(0.01)
    assert page.contains(*drawn.min)
    assert page.contains(*drawn.max)


def test_curves_are_kaplan_meier_and_the_table_adds_up_beneath_the_ticks(frame):
    model = quick_fit(frame, 0)
    group = model.add("x0 <= 0.4")
    figure = model.plot(group, at_risk="full")
    (axes,) = figure.axes
    parts = frame[group.members], frame[~group.members]
    for line, part in zip(steps(figure), parts, strict=True):
        theirs = KaplanMeierFitter().fit(part["time"], part["event"])
        np.testing.assert_allclose(line.get_ydata(), theirs.predict(line.get_xdata()), atol=1e-12)

    ticks, cells = axes.get_xticks(), table_cells(axes)
    counts = np.array([int(cell.get_text()) for cell in cells]).reshape(2, 3, len(ticks))
    assert ([len(part) for part in parts] == counts.sum(axis=1).T).all()
    assert counts[0, 0].tolist() == [(parts[0]["time"] >= tick).sum() for tick in ticks]
    figure.draw_without_rendering()
    at = axes.transData.transform((ticks[-1], 0))[0]
    assert cells[-1].get_window_extent().intervalx.mean() == pytest.approx(at, abs=1)
    assert len(table_cells(model.plot(group).axes[0])) == 2 * len(ticks)


@pytest.mark.parametrize("design", [*DESIGNS, "weights"])
def test_every_design_draws_its_own_curves_and_ratio(design):
    model, _ = designed(design)
    study, group = study_of(model), model.add(BOX)
    figure = model.plot(group, time_unit="years")
    drawn = model.curves(group).groupby(["group", "arm"], sort=False, dropna=False)
    for line, (_, numbers) in zip(steps(figure), drawn, strict=True):
        assert line.get_xdata()[-1] * 365.25 == pytest.approx(numbers["time"].iloc[-1])
        assert line.get_ydata()[-1] == numbers["estimate"].iloc[-1]
    assert all(axes.get_ylim()[1] >= axes.dataLim.y1 for axes in figure.axes)
    ratio = ratio_text(evidence_for(study, group).ratio)
    for each in (figure, plot_forest(study)):
        text, options = words(each).replace("95% CI ", ""), (DESIGNS | ROWS)[design]
        assert all(part in text for part in (ratio, "own rule", "Marker > 0.55"))
        assert ("adjusted for" in text) == ("adjust_for" in options)
        assert bool(re.search("incidence|ubdistribution", text)) == ("competing" in options)
        assert ("Exploratory" in text) == ("treatment" in options)
        assert ("effective sample size" in text) == ("weights" in options)
        assert_all_inside(each)


def test_curves_are_standardised_if_the_ratio_is_adjusted_and_plain_on_request():
    model, frame = designed("adjusted")
    group = model.add(BOX)
    members = frame[group.members]
    plain = KaplanMeierFitter().fit(members["time"], members["event"])
    for adjusted, said in (
        (None, "Curves are standardised for x3"),
        (False, "not adjusted for x3"),
    ):
        figure = plot(study_of(model), group, adjusted=adjusted)
        times, heights = steps(figure)[0].get_data()
        assert np.allclose(heights, plain.predict(times)) == (adjusted is False)
        assert said in words(figure)
    assert "standardised for" in words(model.plot(group, ax=Figure().subplots()))


def test_a_treatment_s_figures_show_the_corrected_interaction_with_its_verdict():
    frame = make_trial(400, 4, ratio_inside=0.7, random_state=0).frame
    model = Sysurv(1, random_state=0).fit(frame, **OUTCOME, treatment="arm", control=0)
    model.evidence(n_resamples=10)
    evidence = evidence_for(study_of(model), model.subgroups_[0])
    assert (evidence.basis, evidence.verdict.short) == ("corrected", "could be chance")
    for figure in (model.plot(), model.plot_forest()):
        text = words(figure).replace("95% CI ", "")
        shown = {*re.findall(r"[\d.]+ \([\d.]+ to [\d.]+\)", text)}
        assert shown >= {*map(ratio_text, (evidence.ratio, evidence.inside, evidence.outside))}
        assert ratio_text(evidence.searched) not in shown
        assert "could be chance" in text


def test_a_long_adjustment_never_pushes_the_verdict_out_of_the_figure():
    _, frame = designed("plain")
    long_names = {name: f"A laboratory value with a long name, number {name}" for name in "abcd"}
    rng = np.random.default_rng(0)
    frame = frame[["time", "event", "x1", "x2"]].assign(
        arm=np.arange(len(frame)) % 2, **{n: rng.random(len(frame)) for n in "abcd"}
    )
    model = Sysurv(0).fit(
        frame, **OUTCOME, treatment="arm", control=0, adjust_for=list("abcd"), labels=long_names
    )
    verdict = evidence_for(study_of(model), model.add(BOX)).verdict.short
    assert verdict in " ".join(words(model.plot()).split())


def test_figures_say_that_an_earlier_release_made_a_saved_ratio():
    files = Path(__file__).parents[1] / "promises" / "files"
    figure = Sysurv.load(files / "version_2_trial.json").plot_forest()
    assert "saved by an earlier release" in words(figure)


def test_time_is_converted_and_ticks_are_round():
    model, frame = designed("plain")
    study, group = study_of(model), model.add(BOX)
    (axes,) = model.plot(time_unit="months", horizon=60).axes
    assert (axes.get_xlabel(), list(axes.get_xticks())) == (
        "Time (months)",
        [0, 12, 24, 36, 48, 60],
    )
    at_five_years = (frame["time"][~group.members] >= 5 * 365.25).sum()
    assert table_cells(axes)[-1].get_text() == str(at_five_years)
    assert model.plot().axes[0].get_xlabel() == "Time (days)"
    assert model.plot(time_unit="auto").axes[0].get_xlabel() == "Time (years)"
    with pytest.raises(SysurvError, match="time_unit must be one of"):
        model.plot(time_unit="year")
    study.info = replace(study.info, time_unit=None)
    with pytest.raises(SysurvError, match=r"not known.*fit\(\.\.\., time_unit="):
        model.plot(time_unit="years")


def test_the_holdout_and_a_cohort_are_drawn_only_as_counted_looks(frame):
    model = quick_fit(frame, 0, holdout=0.3)
    study, group = study_of(model), model.add(BOX)
    with pytest.raises(SysurvError, match="sealed"):
        model.plot(holdout=True)
    unseen = model.reveal().iloc[0]
    text = words(model.plot(holdout=True))
    assert f"Members (n = {unseen['unseen_size']})" in text
    held_out = evidence_for(study, group)
    assert held_out.estimate == pytest.approx(unseen["unseen_hazard_ratio"])
    for each, remark in ((text, ""), (words(model.plot()), " (not the subjects drawn)")):
        said = f"{ratio_text(held_out.ratio)}, held out{remark}: confirmed"
        assert said in each.replace("95% CI ", "")
    cohort = cohorts()[1]
    text = words(model.plot(cohort=cohort))
    assert f"Members (n = {group.rule.covers(cohort).sum()})" in text
    assert study.record.cohorts[0].n_looks == 1
    late = model.add("x0 <= 0.5")
    assert "but chosen after a look" in words(model.plot(late, cohort=cohort))
    with pytest.raises(SysurvError, match="chosen after a reveal"):
        model.plot(holdout=True)


def test_a_corrected_ratio_leads_and_a_doubt_stands_beside_it(frame):
    model = quick_fit(frame, 1)
    model.evidence(n_resamples=5)
    study, (group,) = study_of(model), model.subgroups_
    study.subgroups = [replace(group, cautions={group.rule.features[0]: "Immortal time: so."})]
    corrected = ratio_text(evidence_for(study, group).corrected)
    for figure in (model.plot(), plot_forest(study)):
        text = words(figure).replace("95% CI ", "")
        assert re.search(f"{re.escape(corrected)},? corrected", text)
        assert "may give the outcome away" in text


@pytest.mark.parametrize("layout", [None, "constrained", "tight"])
@pytest.mark.parametrize("design", ["plain", "trial"])
def test_it_fits_in_the_user_s_own_axes(design, layout):
    model, _ = designed(design)
    model.add(BOX)
    figure = Figure(layout=layout)
    assert model.plot(ax=figure.subplots()) is figure
    assert len(steps(figure)) == (4 if design == "trial" else 2)
    assert_all_inside(figure)
    with pytest.raises(SysurvError, match="gives 3 axes"):
        model.plot(ax=Figure().subplots(3))


def test_text_stays_text_in_svg_and_pdf(explored):
    figure, svg, pdf, book = explored.plot(1), io.BytesIO(), io.BytesIO(), io.BytesIO()
    figure.savefig(svg, format="svg")
    figure.savefig(pdf, format="pdf")
    assert "Number at risk" in "".join(ElementTree.fromstring(svg.getvalue()).itertext())
    assert b"/FontFile2" in pdf.getvalue()
    assert b"/Type3" not in pdf.getvalue()
    # There, the fonts are embedded later, so the text must be encoded for those.
    plain = io.BytesIO()
    for file, save in ((book, figure.savefig), (plain, partial(Figure.savefig, figure))):
        with PdfPages(file) as pages:
            save(pages, format="pdf")
    assert len(book.getvalue()) == pytest.approx(len(plain.getvalue()), abs=100)


def test_a_forest_s_marks_stand_in_their_rows_also_without_data(explored, tmp_path):
    study = study_of(Sysurv.load(explored.save(tmp_path / "model.json")))
    figure = plot_forest(study)
    figure.draw_without_rendering()
    (forest,) = figure.axes[0].child_axes
    marks = [line for line in forest.lines if line.get_marker() == "s"]
    texts = {text.get_text(): text for text in figure.axes[0].texts}
    for group, mark in zip(study.subgroups, marks, strict=True):
        ratio = evidence_for(study, group).ratio
        assert mark.get_xdata()[0] == ratio.value
        y = forest.transData.transform(mark.get_xydata())[0, 1]
        for cell in (group.name, ratio_text(ratio)):
            assert texts[cell].get_window_extent().containsy(y)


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
    model.add("x1 <= 0.5")
    figure = model.plot()
    assert figure._repr_png_()[0].startswith(b"\x89PNG")
    assert figure.axes[0].get_legend().get_texts()[0].get_text().startswith(r"_$\nonsense{$")
    for each in (figure, model.plot(1), model.plot_forest()):
        assert_all_inside(each)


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


@pytest.mark.parametrize(
    ("event", "label"), [("died", "Survival"), ("relapse", "Event-free survival")]
)
def test_only_staying_alive_is_called_survival(frame, event, label):
    model = Sysurv(0).fit(frame.rename(columns={"event": event}), time="time", event=event)
    assert model.plot().axes[0].get_ylabel() == label


@pytest.mark.filterwarnings("ignore::sysurv_widget.DataWarning")
def test_the_name_of_the_event_stays_text_on_an_axis(frame):
    event = r"loss & claim <b> $\over$"
    frame["event"] = np.resize(["none", event, "moved"], len(frame))
    model = Sysurv(0).fit(frame, time="time", event="event", event_value=event, competing="moved")
    figure = model.plot()
    figure.savefig(io.BytesIO(), format="png")
    sketched = ElementTree.fromstring(Sketch(study_of(model)).svg())
    assert figure.axes[0].get_ylabel() == f"Cumulative incidence of {event}"
    assert f"Cumulative incidence of {event}" in sketched.itertext()


@pytest.mark.filterwarnings("ignore::sysurv_widget.DataWarning")
def test_a_cause_specific_curve_says_so(frame):
    assert quick_fit(frame, 0).plot().axes[0].get_ylabel() == "Survival"
    frame["event"] = np.arange(500) % 3
    figure = Sysurv(0).fit(frame, time="time", event="event", event_value=1).plot()
    assert figure.axes[0].get_ylabel() == "Cause-specific survival"
    assert "count as censored" in figure.get_supxlabel()
