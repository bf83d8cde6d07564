import pytest

from tests.exchange.files import Loader
from tests.exchange.samples import samples

__all__ = ["samples"]


@pytest.fixture
def load(db, tmp_path):
    """`load(text_or_bytes, ...)` imports each as a file. Its name never tells its format."""
    return Loader(tmp_path)
