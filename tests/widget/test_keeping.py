"""The cell that "Keep in notebook" writes, run in a fresh shell after the cells above it."""

import pytest
from IPython.core.interactiveshell import InteractiveShell
from traitlets.config import Config

from sysurv_widget.widget.explorer import session_of

SET_UP = """
from sysurv_widget import Sysurv, datasets, explore
from tests.widget.explorers import OUTCOME, QUICK, cohort
QUIET = OUTCOME | QUICK | {"blocking": True, "checks": False}
df = cohort()
"""


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Runs cells in a shell that starts afresh, and returns its variables."""
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    shell, shown = InteractiveShell.instance(config=Config(HistoryManager={"enabled": False})), []

    def run_cells(*cells):
        shell.reset()
        for cell in (SET_UP, *cells):
            result = shell.run_cell(cell, store_history=True)
            result.raise_error()
        shown.append(result.result)
        return session_of(getattr(result.result, "_started", result.result)), dict(shell.user_ns)

    yield run_cells
    for explorer in shown:
        explorer.close()
    shell.cleanup()
    InteractiveShell.clear_instance()


def kept(session):
    return session.view.tabs.props["notebook"]


def findings(session):
    return [(group.name, str(group.rule), group.size) for group in session.model.subgroups_]


def test_the_cell_gives_the_same_analysis_and_can_be_kept_again(run):
    session, _ = run("ex = explore(df, **QUIET)\nex")
    session.wait()
    assert kept(session)["asRun"]
    session.do("type_rule", text="site == c")
    session.do("rename", number=1, name='It\'s "high" risk')
    assert not kept(session)["asRun"]

    again, variables = run(code := kept(session)["code"])
    assert findings(again) == findings(session)
    assert session_of(variables["ex"]) is again
    assert (kept(again)["code"], kept(again)["asRun"]) == (code, True)


def test_a_set_up_by_hand_is_not_in_the_notebook(run):
    session, _ = run("panel = explore(df, n_subgroups=0, blocking=True); panel._do('start'); panel")
    assert not kept(session)["asRun"]


@pytest.mark.parametrize(
    ("cells", "data"),
    [
        (["explore(df.query('stage > 0'), **NONE)"], "df.query('stage > 0')"),
        (["same = df", "explore(data=same, **NONE)"], "same"),
        (["m = Sysurv(0).fit(df.head(200), **OUTCOME)", "explore(m)"], "df.head(200)"),
        (["m = Sysurv(0)", "m.fit(df, **OUTCOME);", "explore(m)"], "df"),
        (["explore(Sysurv(0).fit(df, **OUTCOME))"], "df"),
        (["explore(df.sample(200), **NONE)"], "your_data"),
        (["def show(table): return explore(table.head(200), **NONE)", "show(df)"], "your_data"),
        (["m = Sysurv(0).fit(df.head(200), **OUTCOME)", "m = full", "explore(m)"], "your_data"),
    ],
)
def test_the_data_is_written_as_the_user_wrote_it_or_asked_for(run, cells, data):
    session, _ = run(
        "NONE = QUIET | {'n_subgroups': 0}; full = Sysurv(0).fit(df, **OUTCOME)", *cells
    )
    assert f".fit({data}, " in kept(session)["code"]
    assert ("Define your_data" in kept(session)["lacking"]) == (data == "your_data")


def test_the_user_s_own_variables_are_left_alone(run):
    mine = "model = df.rename(columns={'site': 'model é'}); explorer = 'mine'"
    session, _ = run(mine, "explore(model, **QUIET | {'n_subgroups': 0})")
    session.do("type_rule", text="`model é` == c")
    again, variables = run(mine, kept(session)["code"])
    assert findings(again) == findings(session) != []
    assert ("model é" in variables["model"], variables["explorer"]) == (True, "mine")
