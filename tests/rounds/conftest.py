import pytest

from tests.rounds.bench import Bench
from tests.rounds.phone import Phone


@pytest.fixture
def bench(plant):
    return Bench(plant)


@pytest.fixture
def phone(transactional_db, plant, page_for):
    return Phone(plant, page_for)
