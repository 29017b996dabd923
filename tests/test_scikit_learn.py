"""scikit-learn's own checks, and its ways of extending and wiring an estimator."""

import numpy as np
import pandas as pd
import pytest
import sklearn
from sklearn.pipeline import make_pipeline
from sklearn.utils.estimator_checks import parametrize_with_checks
from sksurv.util import Surv

from sysurv_widget import Sysurv, SysurvError, datasets

OUTCOME = {"time": "time", "event": "event"}
OWN_WORDS = "It is refused, in words that name the fix and not in scikit-learn's."
EXPECTED_FAILURES = {
    "check_complex_data": "A column that is not real numbers is set aside, as for any table.",
    "check_estimators_empty_data_messages": OWN_WORDS,
    "check_fit2d_1sample": OWN_WORDS,
    "check_fit2d_predict1d": OWN_WORDS,
}


class OnNumbers(Sysurv):
    """The checks pass numbers as y, which become times here."""

    def fit(self, X, y=None):
        return super().fit(X, None if y is None else as_outcome(y))

    def score(self, X, y=None):
        return super().score(X, as_outcome(y))


def as_outcome(numbers):
    time = np.asarray(numbers, dtype=float).ravel()
    return Surv.from_arrays(
        np.ones(len(time), bool), time - time.min() + np.linspace(1, 1.1, len(time))
    )


class Labelled(Sysurv):
    def __init__(self, label="", epochs=50):
        super().__init__(1, epochs=epochs, random_state=0)
        self.label = label


@pytest.mark.filterwarnings("ignore::sysurv_widget.DataWarning")
@parametrize_with_checks(
    [OnNumbers(1, epochs=10, n_trees=3, random_state=0)],
    expected_failed_checks=lambda _: EXPECTED_FAILURES,
)
def test_check_estimator(estimator, check):
    check(estimator)


def test_a_subclass_with_parameters_of_its_own_fits_saves_and_copies(tmp_path):
    frame = datasets.load("gbsg2")
    model = sklearn.clone(Labelled("mine")).fit(frame, **OUTCOME)
    loaded = Labelled.load(model.save(tmp_path / "model.json"), frame)
    assert (type(loaded), loaded.discover().number) == (Labelled, 2)
    scope = {"df": frame}
    exec(model.to_code(), scope)
    assert scope["model"].subgroups_[0].rule == model.subgroups_[0].rule


def test_reading_options_are_routed_through_a_pipeline():
    with sklearn.config_context(enable_metadata_routing=True):
        pipeline = make_pipeline(Sysurv(0).set_fit_request(exclude="banned"))
        pipeline.fit(datasets.load("gbsg2"), **OUTCOME, banned=["age"])
    assert "age" not in pipeline[0].data_.features


@pytest.mark.parametrize("form", [np.asarray, lambda rows: np.asarray(rows).tolist()])
def test_an_array_after_a_frame_is_read_by_position(form):
    rng = np.random.default_rng(0)
    frame = pd.DataFrame({"x1": rng.random(200), "x2": rng.random(200), "time": rng.random(200)})
    frame["event"] = 1
    model = Sysurv(0).fit(frame, **OUTCOME)
    members = model.add("x1 >= 0.5").members
    for columns in (frame, frame[["x1", "x2"]]):
        np.testing.assert_array_equal(model.transform(form(columns))[:, 0], members)
    with pytest.raises(SysurvError, match="X has 3 features, but Sysurv is expecting 2"):
        model.transform(form(frame.iloc[:, :3]))
