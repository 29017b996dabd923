import pytest

from tests.risk.cohorts import typed_model


@pytest.fixture
def model():
    return typed_model()
