"""New data, held against what the fit saw."""

import json

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal

from sysurv_widget import DataWarning, Rule
from sysurv_widget.core.errors import one_warning
from sysurv_widget.export.saved.data_info import DATA
from sysurv_widget.reading.outside_cohort import read_cohort
from sysurv_widget.rules.rule import membership
from tests.reading.cohort import OUTCOME, make_cohort, read, read_outcome

RULES = [Rule.parse(text) for text in ("age > 59", "grade == III and age > 40", "smoker == True")]


def the_warning(call, *arguments, **options):
    with pytest.warns(DataWarning) as caught:
        result = call(*arguments, **options)
    assert [each.filename for each in caught] == [__file__]
    return result, str(caught[0].message)


def with_cells(frame, name, *cells):
    return frame.assign(**{name: pd.Series([*cells, *frame[name][len(cells) :]], dtype=object)})


@pytest.mark.parametrize(
    ("name", "cell", "said"),
    [
        ("age", "many", "'many' (1) as missing"),
        ("age", "<60", "'<60' (1) as 60"),
        ("age", "6 months", "'6 months' (1) as 6"),
        ("age", np.inf, "infinite values as missing: 1 in 'age'"),
        ("age", 999, "999 in 'age' (1 row)"),
        ("age", -9, "-9 in 'age' (1 row)"),
        ("grade", "iii", "'iii' (1), which is like 'III'"),
        ("grade", 3, "'3' (1), which is like 'III'"),
        ("smoker", "Yes", "'Yes' (1), which is like 'True'"),
    ],
)
@pytest.mark.parametrize("rows", [1, 120])
def test_an_odd_cell_is_named_unless_the_fit_saw_it(cohort, name, cell, said, rows):
    odd = with_cells(cohort, name, cell)
    for fitted in (read(cohort).info, None):
        assert the_warning(membership, RULES, odd.head(rows), fitted)[1].count(said) == 1
    membership(RULES, odd.head(rows), read(odd).info)


def test_an_unseen_category_is_named_and_outside(cohort):
    new = with_cells(cohort, "grade", "X", "X")
    inside, text = the_warning(membership, RULES, new, read(cohort).info)
    assert "never saw: 'X' (2). Those rows are outside" in text
    assert_array_equal(inside[:, 1], (new.grade == "III") & (new.age > 40))


def test_clean_data_and_columns_that_no_rule_needs_give_no_warning(cohort):
    new = with_cells(make_cohort(seed=1), "marker", "many", 999).astype({"smoker": int})
    inside = membership(RULES, with_cells(new, "age", 99), read(cohort).info)
    assert_array_equal(inside[:, 2], new.smoker)


def test_a_code_within_the_fits_range_is_a_number(cohort):
    fitted = read(cohort.assign(age=cohort.age * 20)).info
    assert membership(RULES[:1], pd.DataFrame({"age": [999]}), fitted).all()


def test_a_code_in_a_row_without_an_outcome_was_seen_too(cohort):
    cohort.loc[0, ["age", "time"]] = [999, -1]
    assert membership(RULES, cohort, read(cohort).info)[0, 0]


def test_a_rule_alone_warns_once(cohort):
    new = with_cells(with_cells(cohort, "age", "many"), "grade", "iii")
    text = the_warning(RULES[1].covers, new)[1]
    assert "'many'" in text
    assert "'iii'" in text


def test_what_the_fit_saw_survives_saving_but_its_remarks_are_not_kept(cohort):
    odd = with_cells(cohort, "age", "ask Ann")
    facts = json.loads(json.dumps(DATA.write(read(odd).info)))
    assert "Ann" not in json.dumps(facts["familiar"])
    membership(RULES, odd, DATA.read(facts, 1))
    facts["familiar"] = None
    assert "'ask Ann'" in the_warning(membership, RULES, odd, DATA.read(facts, 1))[1]


def test_an_event_code_that_the_fit_never_saw_is_named(cohort):
    cohort["event"] = np.resize(["Dead", "Alive", "Transplant"], len(cohort))
    fitted = read(cohort, event_value="Dead").info
    read_outcome(with_cells(cohort, "event", "DEAD", "living"), None, fitted, **fitted.options)
    new = with_cells(cohort, "event", "Died of disease")
    (_, outcome), text = the_warning(read_cohort, new, None, fitted, **fitted.options)
    event = outcome.event
    assert "never saw, which count as censored: 'Died of disease' (1)." in text
    assert not event[0]
    assert "'Died of disease'" in the_warning(read_cohort, new, **fitted.options)[1]


def test_doubts_about_the_outcome_and_the_features_make_one_warning(cohort):
    new = with_cells(with_cells(cohort, "time", "soon", 99999), "age", "many")

    def read_both():
        with one_warning():
            read_outcome(new, **OUTCOME)
            membership(RULES, new)

    text = the_warning(read_both)[1]
    assert all(part in text for part in ("'soon' (1) as missing", "99999 in 'time'", "'many'"))
