"""Small data with two planted subgroups, and ways to drive an explorer with no browser."""

import threading

import numpy as np
import pandas as pd

from sysurv_widget.core.progress import Progress
from sysurv_widget.estimator import study_of
from sysurv_widget.widget.explorer import session_of
from sysurv_widget.widget.intents.catalogue import INTENTS
from tests.harness.browser_model import Browser

OUTCOME = {"time": "time", "event": "event"}
QUICK = {"n_trees": 20, "random_state": 0}
PATIENCE_SECONDS = 120
DRAWING = threading.RLock()


def cohort(n=600):
    """Events come early for the old with a high marker, and late at site c."""
    stream = np.random.default_rng(1)
    frame = pd.DataFrame(
        {
            "age": stream.integers(30, 90, n),
            "marker": stream.random(n),
            "site": stream.choice(list("abcd"), n),
            "bmi": np.where(stream.random(n) < 0.15, np.nan, stream.normal(26, 4, n)),
            "stage": stream.integers(1, 5, n),
        },
        index=[f"p{row}" for row in range(n)],
    )
    frail = (frame["age"] >= 60) & (frame["marker"] >= 0.5)
    scale = np.where(frail, 1, np.where(frame["site"] == "c", 25, 6))
    return frame.assign(time=scale * stream.weibull(2, n), event=stream.random(n) < 0.8)


def browser(explorer):
    """What a browser that shows this explorer would draw."""
    return vars(explorer).setdefault("browser", Browser(explorer))


def act(explorer, intent, **details):
    """Send an intent as a panel would, and let its work finish."""
    if intent in INTENTS:
        session_of(explorer).view.screen._handle_custom_msg({"intent": intent, **details}, [])
        return explorer.wait()
    model = browser(explorer).act(intent, **details)
    # A pause ends a run of key presses.
    return act(explorer, "keep_draft") if intent == "nudge_bound" else model


def rules(model):
    return [str(group.rule) for group in model.subgroups_]


def cards(explorer):
    """The rows as the browser puts them together."""
    part = session_of(explorer).view.cards
    rows = {row["number"]: row for row in [*part.backdrop["cards"], part.props["unkept"]] if row}
    return list(rows.values())


def verdicts(explorer):
    return [card["verdict"]["short"] for card in cards(explorer)]


def limits(explorer):
    return [limit["label"] for limit in session_of(explorer).view.cards.props["limits"]]


def notices(explorer):
    """The standing offers, then the passing notice."""
    props = session_of(explorer).view.cards.props
    return list(filter(None, [*props["offers"], props["notice"]]))


def notice(explorer):
    """The passing notice's text."""
    return (session_of(explorer).view.cards.props["notice"] or {}).get("text")


def offers(explorer):
    return [each["text"] for each in session_of(explorer).view.cards.props["offers"]]


def press(explorer, label, actions=None):
    """Click a button that Python has described: by default, one on a notice."""
    actions = actions or [button for each in notices(explorer) for button in each["actions"]]
    (button,) = (each for each in actions if each["label"].startswith(label))
    return act(explorer, button["intent"], **button["details"])


def remarks(content):
    return [remark["text"] for remark in content["remarks"]]


def browser_answers(explorer):
    session_of(explorer).receive({"intent": "seen"})


def tab(explorer, name):
    act(explorer, "open_tab", tab=name)
    return session_of(explorer).view.drawer.backdrop


def our_threads():
    return [thread for thread in threading.enumerate() if thread.name.startswith("sysurv")]


def until(condition):
    """A frame that is half drawn can meet the condition, so this also waits for the rest of it."""
    pause = threading.Event()
    for _ in range(100 * PATIENCE_SECONDS):
        if condition():
            with DRAWING:
                return
        pause.wait(0.01)
    raise AssertionError("The condition never became true.")


class HeldRound:
    """Makes a model's next rounds report a stage again and again, until released."""

    def __init__(self, model, stage="forest"):
        self.started, self.released, self.ended = (threading.Event() for _ in range(3))
        study = study_of(model)
        real = study.growing_curves

        def held(*args, **kwargs):
            try:
                while not self.released.wait(0.01):
                    yield Progress(stage, 0.5)
                    self.started.set()
                return (yield from real(*args, **kwargs))
            finally:
                self.ended.set()

        study.growing_curves = held
