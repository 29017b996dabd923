"""What `sysurv` writes and asks of JupyterLab. test_installed.py runs it for real."""

import ast
from pathlib import Path

import nbformat
import pytest
from jupyterlab.labapp import LabApp

from sysurv_widget.cli import main

GUIDES = Path(__file__).parents[2] / "notebooks"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("cohort.csv").write_text("months,died\n")
    return tmp_path


@pytest.fixture
def sysurv(monkeypatch):
    """Runs the command, and returns JupyterLab's arguments in place of starting it."""
    launches = []
    monkeypatch.setattr(LabApp, "launch_instance", launches.append)
    return lambda *argv: main(argv) or launches.pop()


def opens(path):
    return f"--LabApp.default_url=/lab/tree/{path}"


def code_of(path):
    notebook = nbformat.read(path, 4)
    nbformat.validate(notebook)
    return notebook.cells[-1].source


def test_a_file_gets_a_ready_notebook(sysurv, folder):
    given = sysurv("cohort.csv", "--time", "months", "--event", "died")
    assert given == [f"--ServerApp.root_dir={folder}", opens("cohort.ipynb")]
    assert "explore('cohort.csv', time='months', event='died')" in code_of("cohort.ipynb")


def test_a_sheet_and_a_design_go_into_the_notebook(sysurv):
    sysurv("cohort.csv", "--sheet", "trial", "--where", "PARAMCD=OS", "--subject", "id")
    assert code_of("cohort.ipynb").splitlines()[:4] == [
        "from sysurv_widget import explore, read_table",
        "",
        "df = read_table('cohort.csv', sheet='trial')",
        "explorer = explore(df, subject='id', where={'PARAMCD': 'OS'})",
    ]


def test_the_same_command_reopens_the_work(sysurv):
    sysurv("cohort.csv")
    edited = Path("cohort.ipynb").read_text().replace("Click the cell", "My notes")
    Path("cohort.ipynb").write_text(edited)
    assert opens("cohort.ipynb") in sysurv("cohort.csv")
    assert opens("cohort-2.ipynb") in sysurv("cohort.csv", "--time", "months")
    assert Path("cohort.ipynb").read_text() == edited


@pytest.mark.parametrize("content", ["", "[]", '{"metadata": {}}', '{"metadata": 1}', "\xff"])
def test_a_file_of_the_same_name_is_left_alone(sysurv, content):
    Path("cohort.ipynb").write_text(content, encoding="latin-1")
    assert opens("cohort-2.ipynb") in sysurv("cohort.csv")
    assert Path("cohort.ipynb").read_text(encoding="latin-1") == content


def test_odd_names_stay_text(sysurv):
    name = "it's #1 é.csv"
    Path(name).touch()
    assert opens("it%27s%20%231%20%C3%A9.ipynb") in sysurv(name, "--time", "a'); b('")
    tree = ast.parse(code_of("it's #1 é.ipynb"))
    texts = [node.value for node in ast.walk(tree) if isinstance(node, ast.Constant)]
    assert texts == [name, "a'); b('"]


def test_without_a_file_the_guides_are_copied_once(sysurv):
    assert opens("sysurv-notebooks/01_quick_start.ipynb") in sysurv()
    copies = sorted(Path("sysurv-notebooks").iterdir())
    assert [copy.name for copy in copies] == sorted(path.name for path in GUIDES.glob("*.ipynb"))
    copies[0].write_text("mine")
    sysurv()
    assert copies[0].read_text() == "mine"


def test_a_notebook_elsewhere_opens_in_its_own_folder(sysurv, tmp_path_factory):
    notebook = tmp_path_factory.mktemp("elsewhere") / "mine.ipynb"
    notebook.touch()
    assert sysurv(str(notebook)) == [f"--ServerApp.root_dir={notebook.parent}", opens("mine.ipynb")]


def test_other_options_go_to_jupyter(sysurv):
    assert sysurv("--port", "9000", "--no-browser")[2:] == ["--no-browser", "--port=9000"]


@pytest.mark.parametrize(
    ("line", "passed"),
    [
        ("--ip 127.0.0.1", ["--ip=127.0.0.1"]),
        ("--ip 127.0.0.1 cohort.csv", ["--ip=127.0.0.1"]),
        ("--no-browser cohort.csv -y --ip=127.0.0.1", ["--no-browser", "-y", "--ip=127.0.0.1"]),
        ("--ServerApp.port_retries 0 cohort.csv", ["--ServerApp.port_retries=0"]),
        ("cohort.csv --IdentityProvider.token=", ["--IdentityProvider.token="]),
    ],
)
def test_jupyter_gets_its_options_with_their_values(sysurv, line, passed):
    _, opened, *given = sysurv(*line.split())
    assert given == passed
    assert (opened == opens("cohort.ipynb")) == ("cohort.csv" in line)


@pytest.mark.parametrize(
    ("line", "options"),
    [
        ("cohort.csv --adjust age", "adjust_for=['age']"),
        ("cohort.csv --adjust_for age", "adjust_for=['age']"),
        ("cohort.csv --tim months --eve=died", "time='months', event='died'"),
        ("cohort.csv --t months --en last", "time='months', end='last'"),
        ("cohort.csv --time-u days --w a=1", "time_unit='days', where={'a': '1'}"),
        ("--time months cohort.csv", "time='months'"),
        ("--adjust-for age sex cohort.csv", "adjust_for=['age', 'sex']"),
        ("--where a=1 cohort.csv --time months", "time='months', where={'a': '1'}"),
        ("--exclude id --no-browser cohort.csv", "exclude=['id']"),
        ("--exclude id -- cohort.csv", "exclude=['id']"),
        ("cohort.csv --exclude id cohort.csv", "exclude=['id', 'cohort.csv']"),
    ],
)
def test_flags_may_be_abbreviated_and_stand_anywhere(sysurv, line, options):
    sysurv(*line.split())
    assert f"explore('cohort.csv', {options})" in code_of("cohort.ipynb")


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("chort.csv", "there is no file chort.csv"),
        ("--time T", "describe a data file"),
        ("cohort.csv --ajust-for age", "no option --ajust-for. Did you mean --adjust-for?"),
        ("cohort.csv --no-browsr", "Did you mean --no-browser?"),
        ("cohort.csv --stratify=age", "no option --stratify. --help lists"),
        ("cohort.csv -t months", "unrecognized arguments: -t months"),
        ("cohort.csv --treat arm", "--treat could be --treated or --treatment"),
        ("cohort.csv --time months died", "unrecognized arguments: died"),
        ("cohort.csv --ip", "--ip needs a value"),
    ],
)
def test_mistakes_write_nothing(sysurv, capsys, folder, line, message):
    with pytest.raises(SystemExit):
        sysurv(*line.split())
    assert message in capsys.readouterr().err
    assert [path.name for path in folder.iterdir()] == ["cohort.csv"]
