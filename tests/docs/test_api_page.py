"""docs/api.md names the whole public surface, with the signatures and defaults that it has."""

import ast
import inspect
import re
from pathlib import Path

import pytest
from sklearn.base import BaseEstimator, TransformerMixin

import sysurv_widget
from sysurv_widget import Rule, Sysurv, datasets, explore, learner, playground, read_table

PAGE = (Path(__file__).parents[2] / "docs" / "api.md").read_text(encoding="utf-8")
PROSE = re.sub(r"^```.*?^```$", "", PAGE, flags=re.MULTILINE | re.DOTALL)
SPANS = re.findall(r"`([^`\n]+)`", PROSE)
INHERITED = {*dir(BaseEstimator), *dir(TransformerMixin), "set_fit_request"}
# Members that other layers read. The page says that whatever it does not name is private.
INTERNAL = {
    *("request", "given", "repeatable", "candidates", "is_nested", "crosses", "soft", "membership"),
    *("familiar", "confounding", "losses", "tested", "seed", "comparison"),
    *(
        "from_search",
        "trials",
        "resampling_request",
        "uses_diversity_term",
        "read_by_earlier_release",
    ),
    "of",
    *("refits", "feature_names", "prepared"),
}


def public(thing):
    return {name for name in dir(thing) if not name.startswith("_")}


def words(spans):
    return set(re.findall(r"\w+", " ".join(spans)))


def rows(heading):
    """The cells of the first table under a heading."""
    table = re.search(rf"^#+ {heading}\n.*?^\|-[^\n]*\n(.*?)\n\n", PAGE, re.MULTILINE | re.DOTALL)
    return [[cell.strip() for cell in row.split("|")[1:-1]] for row in table[1].splitlines()]


def literal(cell):
    return ast.literal_eval(cell.strip("`"))


def plain_signature(function):
    parameters = inspect.signature(function).parameters.values()
    return [(each.name, each.kind, each.default) for each in parameters if each.name != "self"]


def test_the_first_table_is_what_can_be_imported():
    listed = {name for row in rows("The stable API") for name in re.findall(r"`(\w+)`", row[0])}
    assert listed == set(sysurv_widget.__all__)
    listed = {re.match(r"`(\w+)", row[0])[1] for row in rows("The learner")}
    assert listed == set(learner.__all__)


def test_parameters_are_listed_in_order_with_both_defaults():
    listed = [
        (name.strip("`"), literal(default), literal(paper or default))
        for name, default, _, paper in rows("Parameters")
    ]
    paper = Sysurv.paper().get_params()
    assert listed == [(name, default, paper[name]) for name, _, default in plain_signature(Sysurv)]


@pytest.mark.parametrize(
    "function",
    [
        *(
            getattr(Sysurv, name)
            for name in sorted(public(Sysurv) - INHERITED - {"paper"})
            if name[-1] != "_"
        ),
        *(getattr(datasets, name) for name in datasets.__all__),
        *(getattr(learner, name) for name in learner.__all__),
        *(Rule.parse, Rule.covers, explore, playground, read_table),
    ],
    ids=lambda function: function.__name__,
)
def test_signatures_are_the_real_ones(function):
    calls = (re.fullmatch(rf"(?:\w+\.)?{function.__name__}\((.*)\)", span) for span in SPANS)
    shown = [plain_signature(eval(f"lambda {call[1]}: None")) for call in calls if call]
    assert plain_signature(function) in shown


def test_every_member_of_what_is_returned_is_named():
    planted = datasets.make_survival_data(200, 2, random_state=0)
    quick = {"epochs": 20, "n_trees": 10, "random_state": 0}
    explorer = explore(planted.frame, time="time", event="event", blocking=True, **quick)
    setup = explore(planted.frame)
    model = explorer.model
    group = model.subgroups_[0]
    returned = [
        *(explorer, setup, planted, model, model.data_, group, group.history[0], group.rule),
        *(model.explain(group), model.permutation_test(2), model.stability(2), model.remaining()),
        *(model.risk_groups(), model.risk_groups().evaluate(cv=2)),
        *Rule.parse("age >= 65 and grade == III"),
    ]
    members = set().union(*map(public, returned)) - INHERITED
    explorer.close()
    setup.close()
    assert sorted((members ^ INTERNAL) - words(SPANS)) == []


def test_every_example_of_the_syntax_parses():
    examples = [text for row in rows("Syntax") for text in re.findall(r"`(.+?)`", row[0])]
    assert examples
    for text in examples:
        rule = Rule.parse(text)
        assert Rule.parse(str(rule)) == rule
