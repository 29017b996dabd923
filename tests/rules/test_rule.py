import numpy as np
import pandas as pd
import pytest

from sysurv_widget import Rule, SysurvError
from sysurv_widget.rules.thresholds import shortest_between, tidy
from tests.search.samples import mixed_features, table_of, with_outcome

FRAME = pd.DataFrame(
    {
        "age": [40, 65, np.nan, 80],
        "grade": ["I", "II", "III", None],
        "tumour size": [1.5, 2.0, 2.5, 3.0],
        "smoker": [True, False, True, False],
    }
)


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ("age >= 65", [1, 3]),
        ("age > 65", [3]),
        ("age >= 65 or missing", [1, 2, 3]),
        ("40 < age <= 65", [1]),
        ("age is missing", [2]),
        ("age is not missing", [0, 1, 3]),
        ("grade in {II, III}", [1, 2]),
        ("grade == I or missing", [0, 3]),
        ('"tumour size" <= 2 and smoker == True', [0]),
        ("(age <= 50 or missing) and grade in {I, III}", [0, 2]),
        ("everyone", [0, 1, 2, 3]),
    ],
)
def test_text_selects_its_rows_and_prints_as_typed(text, rows):
    rule = Rule.parse(text)
    assert np.flatnonzero(rule.covers(FRAME)).tolist() == rows
    assert str(rule) == text


@pytest.mark.parametrize(
    ("typed", "printed"),
    [
        ("age>=40 AND age<70 and age ≤ 90", "40 <= age < 70"),
        ("70 >= age", "age <= 70"),
        ("`tumour size` > 1e0 & grade = 'II'", '"tumour size" > 1 and grade == II'),
        ("grade in {I, II} and grade in {II, III}", "grade == II"),
    ],
)
def test_other_spellings(typed, printed):
    assert str(Rule.parse(typed)) == printed


def test_rules_are_values():
    first, second = Rule.parse("a >= 1 and b in {x, y}"), Rule.parse("b in {y, x} and a >= 1")
    assert first == second
    assert len({first, second}) == 1
    assert len(first & Rule.parse("a <= 3 and c >= 0")) == 3


def test_booleans_match_ones_and_zeros():
    as_numbers = FRAME.astype({"smoker": int})
    assert Rule.parse("smoker == True").covers(as_numbers).tolist() == FRAME.smoker.tolist()
    assert Rule.parse("smoker == 1").covers(FRAME).tolist() == FRAME.smoker.tolist()


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "a feature's name"),
        ("age >= old", "a number"),
        ("age >= 1 or age <= 0", "joined by 'and'"),
        ("tumour size <= 2", "in quotes"),
        ("grade in {I, II", "'}'"),
        ("grade >= 2", "holds categories"),
        ("agee >= 2", "'age'"),
    ],
)
def test_bad_rules_name_the_cause(text, message):
    with pytest.raises(SysurvError, match=message):
        Rule.parse(text).covers(FRAME)


@pytest.mark.parametrize(
    ("excluded", "included", "shortest"),
    [(7, 8, 8), (24, 23, 23), (18, 23, 20), (0.4712, 0.4839, 0.48), (-0.3, 0.2, 0), (20, 21, 21)],
)
def test_shortest_threshold(excluded, included, shortest):
    assert shortest_between(excluded, included) == shortest


@pytest.mark.parametrize("included", [1e-300, 0.1, 1e308, -5e-324])
def test_threshold_between_neighbouring_floats(included):
    assert shortest_between(np.nextafter(included, -np.inf), included) == included


def test_tidy_keeps_the_members_and_drops_idle_bounds():
    features = mixed_features()
    table = table_of(with_outcome(features, np.ones(len(features))))
    rule = Rule.parse("64.3 <= age <= 500 and marker >= -1 and site in {a, b}")
    assert str(tidy(rule, table)) == "age >= 65 and site in {a, b}"


@pytest.mark.parametrize("given", ["age > 3", "", ["age > 3"], 3, None])
def test_the_constructor_points_to_parse(given):
    with pytest.raises(SysurvError, match=r"Rule\.parse\("):
        Rule(given)


def test_a_rule_combines_with_text():
    rule, both = Rule.parse("age > 3"), Rule.parse("3 < age < 5")
    assert rule & "age < 5" == both
    assert "age < 5" & rule == both
    with pytest.raises(SysurvError, match="A rule is text"):
        rule & 5
