import pytest

from tests.conclusions.vessel import Vessel


@pytest.fixture
def vessel(plant):
    return Vessel(plant)
