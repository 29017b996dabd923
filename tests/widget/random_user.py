"""A user who presses, at random, whatever the explorer offers."""

import math
import random
from dataclasses import replace

from sysurv_widget import Rule
from sysurv_widget.rules.conditions import Interval
from sysurv_widget.widget.explorer import session_of
from sysurv_widget.widget.intents.alternatives import size_steps
from tests.widget.explorers import act, cards, notices

TYPED = ["age >= 55", "site in {a, c}", "stage >= 3 and marker <= 0.7", "bmi <= 25", "age >= 0"]
SETTINGS = [("direction", "better"), ("direction", "worse"), ("gamma", "0.3"), ("prune", "0.5")]


class RandomUser:
    """``log`` holds the intents so far, which repeat a failure."""

    def __init__(self, explorer, seed):
        self.explorer, self.session = explorer, session_of(explorer)
        self.stream, self.log = random.Random(seed), []

    def act(self):
        """Each kind of command is as likely as any other that is on offer."""
        kinds = [kind for kind in self._commands() if kind]
        intent, details = self.stream.choice(self.stream.choice(kinds))
        self.log.append((intent, details))
        if intent == "find_and_stop":
            self.session.change(self._find_and_stop)
            self.explorer.wait()
        else:
            act(self.explorer, intent, **details)
        return intent

    def _find_and_stop(self, state):
        """The runner's lock is held, so the round stops at the same step every time."""
        self.session.do("find")
        if job := state.job:
            job.work, work = (step for step in ()), job.work
            job.latest = next((step for step in work if step.keep), None)
            work.close()
            self.session.do("stop")

    def _commands(self):
        state, rows = self.session.state, [row for row in cards(self.explorer) if row["number"]]
        numbers = [{"number": row["number"]} for row in rows]
        yield [("find", {})]
        yield [("find_and_stop", {})]
        yield [("type_rule", {"text": text}) for text in TYPED]
        yield [("change_setting", {"name": name, "value": value}) for name, value in SETTINGS]
        yield [("toggle_ban", {"feature": name}) for name in ("age", "site")]
        yield [("undo", {})]
        yield [("redo", {})] * bool(state.history.future)
        yield [("pick", each) for each in numbers]
        yield [("delete", each) for each in numbers]
        yield [("rename", each | {"name": f"Name {len(self.log)}"}) for each in numbers]
        yield [("select", {"number": row["number"], "on": not row["selected"]}) for row in rows]
        own = [row for row in rows if row["planned"] is not None]
        yield [("mark_planned", {"number": row["number"], "on": not row["planned"]}) for row in own]
        yield _sent_by(self.session.view.cards.props["limits"])
        yield _sent_by(button for each in notices(self.explorer) for button in each["actions"])
        yield _sent_by(b for row in rows for each in row["cautions"] for b in each["actions"])
        yield _sent_by(button for row in rows for button in row.get("actions", ()))
        if state.study.require_data().sealed.any() and len(rows) > 1:
            yield [("reveal", {})]
        if shown := state.described:
            edits = [("edit_rule", {"text": str(rule)}) for rule in _edits(shown.rule)]
            yield from (edits, edits)
        if (card := state.card) and not state.preview:
            yield from self._from_the_row(state, card)

    def _from_the_row(self, state, card):
        features = [{"feature": name} for name in card.rule.features]
        yield [("search_inside", {"number": card.number})]
        yield [
            (intent, each) for intent in ("search_beyond", "search_without") for each in features
        ]
        yield [("train_from_shown", {})]
        if card.request:
            yield [("reprune", {"threshold": 0.3, "done": True})]
        if state.findings.sizes(card) is None:
            yield [("seek_sizes", {})]
        steps = [("preview_size", {"step": k}) for k, each in enumerate(size_steps(state)) if each]
        rivals = range(len(state.findings.rivals(card)))
        yield from (steps, steps, [("preview_rival", {"place": k}) for k in rivals])


def _sent_by(buttons):
    return [(button["intent"], button["details"]) for button in buttons]


def _edits(rule):
    """The rule less a condition, or with a bound moved outwards."""
    for condition in rule:
        others = [each for each in rule if each is not condition]
        if others:
            yield Rule(others)
        if isinstance(condition, Interval):
            bounds = {"lower": 0.9 * condition.lower, "upper": 1.1 * condition.upper}
            moved = {side: round(at, 2) for side, at in bounds.items() if math.isfinite(at)}
            yield Rule([*others, replace(condition, **moved)])
