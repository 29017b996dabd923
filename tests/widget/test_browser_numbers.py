"""The browser's rules, curves, counts and words against Python's, in every design."""

import numpy as np
import pandas as pd
import pytest

from sysurv_widget import Rule, Sysurv
from sysurv_widget.estimator import study_of
from sysurv_widget.inference.assess import evidence_for
from sysurv_widget.inference.wording import number_text, ratio_text
from sysurv_widget.present.absolute import percent_text
from sysurv_widget.present.units import TimeAxis
from sysurv_widget.rules import conditions
from sysurv_widget.rules.readable import rule_text
from sysurv_widget.rules.thresholds import shortest_between
from sysurv_widget.scene import subjects
from sysurv_widget.scene.packing import packed, rule_data
from sysurv_widget.scene.scales import short_text
from sysurv_widget.scene.subjects import PlottedSubjects, SentSubjects
from sysurv_widget.survival.curves import curve_of, risk_rows
from sysurv_widget.survival.ratios import hazard_ratio
from sysurv_widget.widget.explorer import session_of
from tests.harness.browser_model import in_browser
from tests.widget.explorers import OUTCOME, act, browser, cards, cohort

COMPETING = {"event": "cause", "event_value": 1, "competing": [2]}
DESIGNS = {
    "plain": {},
    "entry": {"entry": "entered"},
    "competing": COMPETING,
    "competing with entry": COMPETING | {"entry": "entered"},
    "weights": {"weights": "w"},
    "weights with all else": COMPETING | {"entry": "entered", "weights": "w"},
    "clusters": {"cluster": "home"},
    "counts": {"counts": "copies"},
    "landmark": {"landmark": 1},
    "adjusted": {"adjust_for": ["stage", "bmi"]},
    "trial": {"treatment": "arm", "control": 0},
    "competing in a trial": COMPETING | {"treatment": "arm", "control": 0},
    "holdout": {"holdout": 0.3},
}
FEATURES = {"features": ["age", "marker", "site"]}


def with_every_design():
    """Times are tied with each other, and with the times of entry."""
    frame, stream = cohort(400), np.random.default_rng(5)
    time = np.ceil(4 * frame["time"]) / 4
    return frame.assign(
        time=time,
        entered=np.floor(4 * time * stream.random(400) * (stream.random(400) < 0.4)) / 4,
        cause=frame["event"] * stream.choice([1, 1, 2], 400),
        w=stream.lognormal(0, 0.5, 400),
        home=stream.integers(0, 60, 400),
        copies=stream.integers(1, 4, 400),
        arm=stream.integers(0, 2, 400),
    )


def sent_of(frame, holdout=None, **options):
    study = study_of(Sysurv(0, holdout=holdout).fit(frame, **OUTCOME | options))
    return study, SentSubjects(study, PlottedSubjects(study))


@pytest.mark.filterwarnings("ignore::sysurv_widget.DataWarning")
@pytest.mark.parametrize("design", DESIGNS)
def test_curves_bands_counts_and_the_plain_ratio_are_pythons(design):
    study, sent = sent_of(with_every_design(), **FEATURES | DESIGNS[design])
    data, ticks = sent.data(), [0, 0.25, 1, 2.6, 10, 1000]
    for text in ["age >= 60", "site == c and marker <= 0.2", "age >= 89", "age >= 99"]:
        rule = Rule.parse(text)
        members, codes = rule.covers(study.table), sent.mask(rule.covers)
        outcome, rows = study.table.outcome.take(members), {"codes": codes, "code": 1}
        causes = {1: outcome} | ({2: outcome.competing_as_event()} if data["competing"] else {})
        for cause, own in causes.items():
            (drawn,), curve = in_browser("curves", "curveOf", (data, rows, cause)), curve_of(own)
            assert (drawn["size"], drawn["complete"]) == (curve.size, curve.complete)
            assert drawn["times"] == curve.times.tolist()
            assert drawn["censored"] == curve.censor_times.tolist()
            assert drawn["estimate"] == pytest.approx(curve.estimate, abs=1e-10)
            if data["independent"]:
                limits = np.column_stack([curve.lower, curve.upper])
                assert np.array(drawn["band"]) == pytest.approx(limits, abs=1e-6)
            else:
                assert drawn["band"] is None
        counts = {label: each.tolist() for label, each in risk_rows(outcome, ticks).items()}
        assert in_browser("curves", "riskRows", (data, rows, ticks)) == [counts]
        if design in ("plain", "entry", "counts", "landmark", "holdout"):
            sides = sent.mask(lambda table, rule=rule: ~rule.covers(table))
            (ratio,) = in_browser("ratio", "hazardRatio", (data, sides))
            expected = hazard_ratio(study.table.outcome, members)
            assert (ratio or [np.nan] * 3) == pytest.approx(expected, rel=1e-5, nan_ok=True)


@pytest.mark.parametrize("design", DESIGNS)
def test_what_follows_a_drag_is_what_python_shows_on_release(open_explorer, design):
    def picture():
        curves = page["survival"]
        shares = [(each["text"], each["side"]) for each in curves["shares"]]
        return page["finding"]["sentence"], curves["groups"], shares, page["bars"]["text"]

    options = FEATURES | DESIGNS[design] | {"n_subgroups": 0, "n_trees": 2}
    explorer = open_explorer(with_every_design(), **options)
    page = browser(explorer)
    act(explorer, "type_rule", text="age >= 45")
    page.act("show_full_table", on=True)
    page.act("drag_bound", feature="marker", side="lower", position=0.3, done=False)
    (sentence, *moving), row = picture(), page["cards"]["unkept"]
    assert page.sent == []
    assert ("No bands" in page["survival"]["note"]) == design.startswith(("weights", "clusters"))
    page.act("keep_draft")
    if design == "adjusted":
        assert "standardised" in page["finding"]["sentence"]
        page.act("show_curves", name="plain", on=True)
        assert sentence.endswith(" (unadjusted).")
        sentence = sentence.replace(" (unadjusted)", "")
    assert (sentence, *moving) == picture()
    (card,) = cards(explorer)
    assert [row[key] for key in ("size", "rule", "reading")] == [
        card[key] for key in ("size", "rule", "reading")
    ]


def test_a_subgroup_inside_another_is_compared_with_the_rest_of_that_one(open_explorer):
    explorer, frame = open_explorer(n_subgroups=0), cohort()
    act(explorer, "type_rule", text="age >= 60")
    inner = act(explorer, "search_inside", number=1).subgroups_[1]
    page, old = browser(explorer), (frame["age"] >= 60).sum()
    assert page["finding"]["sentence"].endswith("of the rest of Subgroup 1.")
    assert (page.at_risk(0)[0], page.at_risk(1)[0]) == (str(inner.size), str(old - inner.size))
    page.act("drag_bound", feature="stage", side="lower", position=0.5, done=False)
    size = (inner.members & (frame["stage"] >= 3)).sum()
    assert page["finding"]["sentence"].endswith("of the rest of Subgroup 1.")
    assert (page.at_risk(0)[0], page.at_risk(1)[0]) == (str(size), str(old - size))
    page.act("discard_draft")
    page.act("brush_box", spans=[["marker", 0, 0.5]], done=False)
    assert page["finding"]["sentence"].endswith("of the rest.")
    assert int(page.at_risk(0)[0]) + int(page.at_risk(1)[0]) == len(frame)


def test_a_long_table_moves_on_a_sample_says_so_and_rests_on_everyone(open_explorer, monkeypatch):
    monkeypatch.setattr(subjects, "MOST_SUBJECTS", 1000)
    frame = cohort(4000)
    explorer = open_explorer(frame, n_subgroups=0, n_trees=2)
    page = browser(explorer)
    page.act("drag_bound", feature="age", side="lower", position=0.5, done=False)
    members = frame[Rule.parse(page["bars"]["text"]).covers(frame)]
    assert "A sample of 1,000" in page["survival"]["note"]
    about = page["cards"]["unkept"]["size"].removeprefix("≈")
    assert f"these ≈{about} " in page["finding"]["sentence"]
    assert int(about.replace(",", "")) == pytest.approx(len(members), rel=0.1)
    page.act("keep_draft")
    page.act("zoom", start=0.1, end=0.4)
    ticks = [float(text) for _, text in page.backdrop("survival")["ticks"]]
    assert page.at_risk() == [f"{(members['time'] >= tick).sum():,}" for tick in ticks]
    assert "sample" not in page["survival"]["note"]


@pytest.mark.parametrize("design", ["plain", "weights", "clusters", "adjusted", "trial", "inside"])
def test_the_meter_has_the_score_that_the_verdict_then_rests_on(open_explorer, design):
    options = FEATURES | DESIGNS.get(design, {}) | {"n_subgroups": 0, "n_trees": 2}
    explorer = open_explorer(with_every_design(), **options)
    model, page, meters = explorer.wait(), browser(explorer), []
    if design == "inside":
        model.add("age >= 50 and marker >= 0.5", planned=False, within="age >= 50")
    else:
        model.add("age >= 60", planned=False)
    model.add(model.subgroups_[0].rule & "age <= 88", parent=1)
    model.permutation_test(99, random_state=0)
    session_of(explorer)._after_cell(None)
    for intent, details in [
        ("drag_bound", {"feature": "marker", "side": "lower", "position": 0.4, "done": False}),
        ("drag_bound", {"feature": "marker", "side": "upper", "position": 0.43, "done": False}),
        ("toggle_level", {"feature": "site", "label": "b"}),
    ]:
        page.busy = True
        page.act(intent, **details)
        meters.append(meter := page["finding"]["luck"])
        page.busy = False
        page.act("keep_draft")
        edited = explorer.wait().subgroups_[-1]
        evidence = evidence_for(study_of(model), edited)
        assert meter["score"] == pytest.approx(evidence.statistic, rel=1e-4, abs=1e-4)
        passes = meter["score"] > (np.inf if meter["critical"] is None else meter["critical"])
        assert passes == (evidence.chance.tone == "good")
    if design == "plain":
        assert meters[0]["score"] > meters[0]["critical"] > meters[1]["score"]


RULES = [
    "everyone",
    "45.5 <= age < 70 and marker > 0.4",
    "site in {a, c} and (bmi <= 25 or missing)",
    "stage > 2 and bmi is missing",
    "stage in {1, 3} and bmi is not missing",
    "50 <= age <= 50",
    "tenths >= 0.3 and tiny <= 5e-07 and huge >= 1e+16",
    "tenths > 0.3",
    '"2020" == True and "in" in {"x y", é, "and"}',
    "grade >= 2",
    "grade == 3.0 or missing",
    "seen >= 2021-03-01",
    "seen == 2021-01-05",
    "town in {t1, t2, t3, t4, t5, t6, t7} or missing",
]


@pytest.mark.filterwarnings("ignore::sysurv_widget.DataWarning")
def test_rules_select_and_print_as_in_python():
    frame, stream = cohort(), np.random.default_rng(2)
    frame = frame.assign(
        tenths=stream.integers(0, 9, 600) * 0.1,
        tiny=stream.random(600) * 1e-6,
        huge=stream.random(600) * 2e16,
        grade=pd.Categorical(stream.integers(1, 4, 600), ordered=True),
        seen=pd.Timestamp("2021-01-01") + pd.to_timedelta(stream.integers(0, 99, 600), "D"),
        town=[f"t{each}" for each in stream.integers(0, 15, 600)],
        **{"2020": stream.random(600) < 0.5, "in": stream.choice(["x y", "é", "and", "z"], 600)},
    )
    features = [name for name in frame if name not in OUTCOME]
    study, sent = sent_of(frame, features=features, labels={"age": "Age (years)"})
    columns = {"byName": [sent.column(name) for name in features]}
    for rule in map(Rule.parse, RULES):
        data = rule_data(rule, study.table)
        (members,) = in_browser("rules", "covers", (data, columns, 600))
        assert packed(members, "u1") == sent.mask(rule.covers)
        assert any(members)
        assert in_browser("rules", "ruleText", (data, columns)) == [str(rule)]
        (pieces,) = in_browser("rules", "reading", (data, columns))
        assert " ".join(pieces) == rule_text(study.info, rule)


def test_numbers_and_ticks_are_written_as_in_python():
    stream = np.random.default_rng(3)
    numbers = stream.normal(size=300) * 10.0 ** stream.integers(-12, 20, 300)
    singles = [(each,) for each in [0.0, 1e6, 1e-4, 25.0, *numbers.tolist()]]
    shares = [(each,) for each in [0.0, 1.0, *stream.beta(0.3, 0.3, 200).tolist()]]
    pairs = (numbers[:, None] * (1 + stream.random((300, 2)) ** 8)).tolist()
    for name, function, calls in [
        ("exactText", conditions.number_text, singles),
        ("shortText", short_text, singles),
        ("figureText", number_text, singles),
        ("percentText", percent_text, shares),
        ("shortestBetween", shortest_between, pairs),
    ]:
        assert in_browser("numbers", name, *calls) == [function(*call) for call in calls]
    ratios = np.exp(stream.normal(size=(200, 1)) + stream.random((200, 1)) ** 4 * [0, -1, 1])
    texts = in_browser("numbers", "ratioTexts", *((each,) for each in ratios.tolist()))
    assert [" ".join(each.values()) for each in texts] == list(map(ratio_text, ratios))
    for unit in (None, "weeks", "months", "years"):
        windows = np.sort(stream.random((20, 2)) * 10 ** stream.uniform(-1, 3, (20, 1))).tolist()
        ticks = in_browser("steps", "timeTicks", *((unit, window, 6) for window in windows))
        for own, (start, end) in zip(ticks, windows, strict=True):
            assert own == pytest.approx(TimeAxis(unit, 1, "").ticks(end, 6, start))
