from collections.abc import Iterable, Iterator
from itertools import islice
from typing import TypeVar

T = TypeVar("T")


def batches(items: Iterable[T], size: int = 5000) -> Iterator[list[T]]:
    """The default size keeps a query under the number of parameters that SQLite allows."""
    remaining = iter(items)
    while batch := list(islice(remaining, size)):
        yield batch
