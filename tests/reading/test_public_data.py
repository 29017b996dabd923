"""The data sets that SurvSet, scikit-survival and lifelines ship, and our examples."""

import pytest

from benchmarks.all_datasets import attempt, cases
from benchmarks.common import PAPER_DATASETS
from sysurv_widget import Sysurv, SysurvError, datasets
from sysurv_widget.reading.proposal import propose
from tests.reading.cohort import OUTCOME, notes_of, read

CASES = {f"{case.source}/{case.name}": case for case in cases()}
REFUSED = {
    "one row per subject": {
        "SurvSet": "aids csl diabetes epileptic FRTCS heart heartvalve oldmort retinopathy Rossi",
        "lifelines": "dfcv holly_molly_polly panel_test recur stanford_heart_transplants",
    },
    "asks for event_value": {
        "SurvSet": "follic",
        "scikit-survival": "bmt cgvhd",
        "lifelines": "gbsg2 lymph_node lymphoma",
    },
    "too few rows": {"lifelines": "static_test"},
}
EXPECTED = {
    f"{source}/{name}": result
    for result, by_source in REFUSED.items()
    for source, names in by_source.items()
    for name in names.split()
}


@pytest.mark.parametrize("name", CASES)
def test_each_is_fitted_or_refused_for_the_right_reason(name):
    frame = CASES[name].load()
    small = frame.size <= 10_000  # the large ones are only read here, and fitted in the benchmark
    model = Sysurv(int(small), n_trees=10, random_state=0)
    assert attempt(model, frame, CASES[name].options) == EXPECTED.get(name, "fits")


@pytest.mark.parametrize("name", ["aids", "csl", "heart", "oldmort", "Rossi"])
@pytest.mark.parametrize("time", ["time", "time2"])
def test_time_varying_rows_are_refused_even_without_their_id(name, time):
    with pytest.raises(SysurvError, match="One row per subject"):
        read(CASES[f"SurvSet/{name}"].load().drop(columns="pid"), time=time)


@pytest.mark.parametrize("name", [name for name in CASES if name not in EXPECTED])
def test_only_the_successive_regimes_of_countries_are_taken_for_repeated_subjects(name):
    notes = notes_of(read(CASES[name].load(), **CASES[name].options))
    assert ("One row per subject" in notes) == (name == "lifelines/dd")


@pytest.mark.parametrize("name", ["nwtco", "Dialysis", "prostateSurvival", "UnempDur"])
def test_copies_are_found_even_in_coarse_data(name):
    frame = CASES[f"SurvSet/{name}"].load().drop(columns="pid")
    assert "repeat an earlier row" in notes_of(read(frame.loc[frame.index.repeat(2)]))


@pytest.mark.parametrize("name", PAPER_DATASETS)
def test_the_papers_data_raise_no_false_alarm(name):
    prepared = read(CASES[f"SurvSet/{name}"].load())
    # The length of the hospital stay is not known on admission, and a death cuts it short.
    leaks = ["num_los"] if name == "grace" else []
    assert list(prepared.info.set_aside) == ["pid", *leaks]
    assert "exclude=" not in notes_of(prepared)


@pytest.mark.parametrize(
    ("name", "sizes", "set_aside"),
    [
        ("gbsg2", (686, 299, 8), []),
        ("breast_cancer_genes", (198, 51, 80), []),
        ("flchain", (7874, 2169, 8), ["chapter"]),
        ("whas500", (500, 215, 13), ["los"]),
        ("veterans", (137, 128, 6), []),
        ("rossi", (432, 114, 7), []),
    ],
)
def test_examples(name, sizes, set_aside):
    frame = datasets.load(name)
    info = read(frame).info
    assert (info.n_rows, info.n_events, len(info.features)) == sizes
    assert list(info.set_aside) == set_aside
    assert "entry=" not in repr(info)
    assert propose(frame).endpoints[0].options == OUTCOME
    assert datasets.describe(name).endswith(("from scikit-survival.", "from lifelines."))


def test_tumour_grade_is_ordered():
    grade = datasets.load("gbsg2").tgrade
    assert (grade >= "II").sum() == 605


def test_an_unknown_example_lists_the_known_ones():
    with pytest.raises(SysurvError, match=", ".join(datasets.names())):
        datasets.load("gbsg")
