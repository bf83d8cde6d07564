"""The sample plant. Use it with `from tests.exchange.samples import samples`."""

from pathlib import Path

import pytest

from wearline.exchange.imports.importing import import_files

FOLDER = Path(__file__).parents[2] / "fixtures" / "samples"
SAMPLES = sorted(FOLDER.glob("*.csv"))


@pytest.fixture
def samples(plant):
    """The `plant` fixture, with fixtures/samples loaded."""
    import_files(SAMPLES)
    return plant
