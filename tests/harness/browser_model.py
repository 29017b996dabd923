"""Runs js/model and js/views/props in Node, joined to an explorer as a browser would be."""

import atexit
import base64
import json
import shutil
import subprocess
from functools import cache
from itertools import count
from pathlib import Path

import numpy as np
import playwright

from sysurv_widget.widget.explorer import session_of

_IDS = count()


@cache
def _node():
    program = shutil.which("node") or Path(playwright.__file__).parent / "driver" / "node"
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "encoding": "utf-8"}
    process = subprocess.Popen([program, Path(__file__).with_suffix(".js")], **pipes)
    atexit.register(process.communicate)
    return process


def _ask(**request):
    def number(value):
        return float(value["number"]) if [*value] == ["number"] else value

    text = json.dumps(request, allow_nan=False, default=lambda b: base64.b64encode(b).decode())
    print(text, file=_node().stdin, flush=True)
    answer = json.loads(_node().stdout.readline(), object_hook=number)
    assert "error" not in answer, answer["error"]
    return answer["result"]


def in_browser(module, name, *calls):
    """What a function of js/model returns for each tuple of arguments."""
    return _ask(module=module, name=name, calls=calls)


class Browser:
    """`browser["scatter"]` is that part's props as they now are. `sent` are its commands so far.

    While the kernel is `busy`, they wait.
    """

    def __init__(self, explorer):
        self._explorer, self._id, self._scene = explorer, next(_IDS), {}
        self.sent, self._waiting, self.busy = [], [], False

    def __getitem__(self, part):
        return self._show()[part]["props"]

    def backdrop(self, part):
        return self._show()[part]["backdrop"]

    def act(self, intent, **details):
        """Returns the model once it has done what the browser asks of it."""
        before = len(self.sent)
        self._show(intent=intent, details=details)
        if any(each["intent"] != "hold" for each in self.sent[before:]) and not self.busy:
            self._explorer.wait()
        return self._explorer.model

    def advance(self, seconds):
        self._show(seconds=seconds)

    def lines(self, part, layer):
        """The curves of a plot's layer as pairs of arrays, without their bands."""
        lines = self._show()[part]["plot"]["layers"][layer]["lines"]
        return [(np.array(each["x"]), np.array(each["y"])) for each in lines if "fill" not in each]

    def areas(self, part, layer):
        lines = self._show()[part]["plot"]["layers"][layer]["lines"]
        return [(np.array(each["x"]), np.array(each["y"])) for each in lines if "fill" in each]

    def at_risk(self, group=0):
        return self["survival"]["groups"][group]["rows"][0][1]

    def _show(self, **request):
        session = session_of(self._explorer)
        while self._waiting and not self.busy:
            session.receive(self._waiting.pop(0))
        view = session.view
        parts = {"cards": view.cards, "finding": view.finding}
        given = {name: {"props": p.props, "backdrop": p.backdrop} for name, p in parts.items()}
        scene, old = view.stage.scene, self._scene
        if not request and scene is old and given == self._given:
            return self._contents
        news = {key: value for key, value in scene.items() if key not in old or value != old[key]}
        self._scene, self._given = scene, given
        answer = _ask(id=self._id, scene=news, given=given, **request)
        self._contents = answer["contents"]
        self.sent += answer["commands"]
        self._waiting += answer["commands"]
        return self._show() if self._waiting and not self.busy else self._contents


# The layers of the curves' plot, and of the loss's.
OTHERS, CENSOR_MARKS, DASHED, SOLID, SAMPLE, AREA = range(6)
TERMS, LOSS = range(2)
