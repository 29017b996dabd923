import numpy as np
import pytest
from lifelines import KaplanMeierFitter

from sysurv_widget import Sysurv, datasets
from sysurv_widget.core.outcome import Outcome
from sysurv_widget.estimator import study_of
from sysurv_widget.present.absolute import absolute_sentence, telling_time
from sysurv_widget.present.names import event_name
from sysurv_widget.present.units import TimeAxis, time_axis
from sysurv_widget.reading.info import DataInfo
from sysurv_widget.survival.curves import compared_curves
from tests.export.designs import designed


def sentence_of(model, rule):
    study = study_of(model)
    outcome, axis = study.table.outcome, time_axis(study, "auto")
    compared = compared_curves(outcome, model.add(rule).rule.covers(study.table))
    return absolute_sentence(study.info, compared, axis, telling_time(outcome, compared, axis))


def test_the_shares_are_those_of_lifelines():
    frame = datasets.load("gbsg2")
    model = Sysurv(0).fit(frame, time="time", event="event", labels={"event": "Recurrence"})
    rule = "pnodes >= 5 and progrec <= 24"
    inside, outside = (
        KaplanMeierFitter().fit(part["time"], part["event"]).predict(3 * 365.25)
        for part in (frame.query(rule), frame.query(f"not ({rule})"))
    )
    assert sentence_of(model, rule) == (
        f"After 3 years, {inside:.0%} of these 129 were free of recurrence, "
        f"against {outside:.0%} of the rest."
    )


@pytest.mark.parametrize(
    ("design", "words"),
    [("competing", "had experienced relapse, against"), ("trial", "if not; among the rest, ")],
)
def test_each_design_has_its_words(design, words):
    assert words in sentence_of(designed(design)[0], "x0 > 0.6")


def test_no_share_is_quoted_beyond_the_follow_up_of_a_side():
    time = np.append(np.linspace(1, 23, 40), np.linspace(1, 1000, 400))
    outcome, members = Outcome(time, np.arange(440) % 2 == 0), np.arange(440) < 40
    compared = compared_curves(outcome, members)
    assert telling_time(outcome, compared, TimeAxis(None, 1.0, "time")) == 20


@pytest.mark.parametrize(
    ("options", "labels", "name"),
    [
        ({"event": "status"}, {}, "the event"),
        ({"event": "status", "event_value": 2}, {"status": "Status (2 = dead)"}, "the event"),
        ({"event": "Churn", "event_value": "Yes"}, {}, "churn"),
        ({"event": "OS", "event_value": "DECEASED"}, {}, "death"),
        ({"event": "DEATH_EVENT"}, {}, "death"),
        ({"event": "why", "event_value": ["Relapse", "Dead"]}, {}, "relapse or death"),
        ({"event": "e"}, {"e": "AIDS or death"}, "AIDS or death"),
        ({"event": "alive", "event_value": False}, {}, "the event"),
        ({}, {}, "the event"),
    ],
)
def test_the_event_is_named_only_where_the_data_names_it(options, labels, name):
    assert event_name(DataInfo(1, 1, [], options=options, labels=labels)) == name
