import inspect
import re
from pathlib import Path

import pandas as pd
import pytest
from IPython.core.error import UsageError
from IPython.core.interactiveshell import InteractiveShell
from traitlets.config import Config

import sysurv_widget
from sysurv_widget.reading.options import OPTIONS
from sysurv_widget.synthetic import make_trial

WORKSPACE = Path(__file__).parents[1] / "reading" / "files" / "r_files" / "workspace.RData"


@pytest.fixture
def shell(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    config = Config(HistoryManager={"enabled": False})
    shell = InteractiveShell(config=config, ipython_dir=str(tmp_path))
    shell.user_ns["df"] = pd.DataFrame({"age": [40, 60], "T": [1, 2], "E": [1, 0]})
    shell.run_line_magic("load_ext", "sysurv_widget")
    yield shell
    shell.cleanup()


@pytest.fixture
def call_of(shell, monkeypatch):
    """The arguments that a line gives to `explore`."""
    monkeypatch.setitem(vars(sysurv_widget), "explore", lambda data, **options: (data, options))
    return lambda line: shell.run_line_magic("sysurv", line)


def test_passes_the_variable_and_its_outcome(shell, call_of):
    data, options = call_of("df --time T --event E")
    assert data is shell.user_ns["df"]
    assert options == {"time": "T", "event": "E"}


def test_data_may_be_any_expression(call_of):
    data, _ = call_of('df[df["age"] > 50 - 1] --time T')
    assert list(data["age"]) == [60]


@pytest.mark.parametrize("options", ["--time T", "--adjust-for age T"])
def test_data_may_follow_the_options(shell, call_of, options):
    data, given = call_of(f"{options} df")
    assert data is shell.user_ns["df"]
    assert given == call_of(f"df {options}")[1]


@pytest.mark.parametrize(
    ("line", "options"),
    [
        ("df --tim T --adjust age", {"time": "T", "adjust_for": ["age"]}),
        ("df # the user's table, with no --time", {}),
        ("df --time T  # it's in days", {"time": "T"}),
        ("df --time T #days", {"time": "T"}),
        ("df --dayfirst # as in Europe", {"dayfirst": True}),
        ("df --exclude id #nodes # --time T", {"exclude": ["id", "#nodes"]}),
        ("df --time # --exclude 'a # b' # c", {"time": "#", "exclude": ["a # b"]}),
        ("{' # ': df}[' # '] --time T # c", {"time": "T"}),
    ],
)
def test_abbreviations_and_comments(shell, call_of, line, options):
    data, given = call_of(line)
    assert data is shell.user_ns["df"]
    assert given == options


@pytest.mark.parametrize("name", ["my cohort.csv", "cohort #2.csv"])
def test_a_comment_may_follow_a_file(call_of, tmp_path, name):
    (tmp_path / name).touch()
    assert call_of(name) == call_of(f"{name}  # the latest") == (name, {})


@pytest.mark.parametrize("text", ["my cohort.csv", "'my cohort.csv'"])
def test_data_may_be_a_file(call_of, tmp_path, text):
    (tmp_path / "my cohort.csv").touch()
    assert call_of(text) == ("my cohort.csv", {})


def test_nothing_is_required(call_of):
    assert call_of("") == (None, {})


def test_options_keep_their_text(call_of):
    _, options = call_of(
        r"df --time 'days {df} $df' --time a\b --event-value 1 --event-value 2 "
        "--exclude id #nodes --holdout 0.3 --random-state 4"
    )
    assert options == {
        "time": ["days {df} $df", "a\\b"],
        "event_value": ["1", "2"],
        "exclude": ["id", "#nodes"],
        "holdout": 0.3,
        "random_state": 4,
    }


def test_the_design_options(call_of):
    _, options = call_of(
        "df --adjust-for age site --entry joined --competing 2 --competing 3 --treatment arm "
        "--control A --treated B --subject id --where PARAMCD=OS site=1 site=2 --time-unit days "
        "--labels 'age=Age = years' --cutoff 2024-06-30 --no-dayfirst"
    )
    assert options == {
        **{"adjust_for": ["age", "site"], "entry": "joined", "competing": ["2", "3"]},
        **{"treatment": "arm", "control": "A", "treated": "B", "subject": "id"},
        **{"where": {"PARAMCD": "OS", "site": ["1", "2"]}, "labels": {"age": "Age = years"}},
        **{"time_unit": "days", "cutoff": "2024-06-30", "dayfirst": False},
    }


def test_every_reading_option_has_a_flag(shell):
    parameters = inspect.signature(sysurv_widget.Sysurv.fit).parameters.values()
    options = {each.name for each in parameters if each.kind is each.KEYWORD_ONLY} | {*OPTIONS}
    flags = set(re.findall(r"--([a-z-]+)", shell.find_line_magic("sysurv").__doc__))
    assert {option.replace("_", "-") for option in options} <= flags


def test_codes_typed_as_text_reach_the_model(shell):
    trial = make_trial(200, random_state=0).frame
    shell.user_ns["trial"] = trial
    explorer = shell.run_line_magic(
        "sysurv", "trial --time time --event event --treatment arm --control 1 --adjust-for x2"
    )
    explorer.close()
    assert explorer.model.data_.arms == ("1", "0")


def test_a_sheet_is_chosen(call_of):
    data, _ = call_of(f"{WORKSPACE} --sheet splits$test")
    assert data.x.tolist() == [3]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("nothing --time T", "nothing is neither a file nor a value"),
        ("df --tme T", "no option --tme. Did you mean --time"),
        ("df --time 'T", "No closing quotation"),
        ("df --where OS", "write a column, = and a value"),
        ("df --sheet a", "Expected the path of a file"),
        ("df --time T --event EE", "EE"),
    ],
)
def test_mistakes_get_a_message_without_a_traceback(shell, line, message):
    with pytest.raises(UsageError, match=message):
        shell.run_line_magic("sysurv", line)


@pytest.mark.parametrize("flag", ["-h", "--help"])
def test_help_lists_the_options(shell, capsys, flag):
    assert shell.run_line_magic("sysurv", flag) is None
    assert "--event-value VALUE" in capsys.readouterr().out
    assert "--event-value VALUE" in shell.find_line_magic("sysurv").__doc__


def test_unloads_and_loads_again(shell):
    shell.run_line_magic("unload_ext", "sysurv_widget")
    assert shell.find_line_magic("sysurv") is None
    shell.run_line_magic("load_ext", "sysurv_widget")
    assert shell.find_line_magic("sysurv") is not None
