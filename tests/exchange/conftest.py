import pytest

from tests.exchange.files import Loader
from tests.exchange.samples import samples
from tests.exchange.sheets import yard

__all__ = ["samples", "yard"]


@pytest.fixture
def load(db, tmp_path):
    """`load(text_or_bytes, ...)` imports each as a file. Its name never tells its format."""
    return Loader(tmp_path)
