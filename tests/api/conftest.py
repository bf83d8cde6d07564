import pytest

from tests.support.api import Caller


@pytest.fixture
def caller(plant):
    """`caller(role, *sites)`."""
    return lambda role, *sites: Caller(plant.person(role, *sites))
