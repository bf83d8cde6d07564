from collections.abc import Callable, Iterator
from contextlib import contextmanager


@contextmanager
def progress_bar(label: str, total: int | None, unit: str) -> Iterator[Callable[[int], object]]:
    """A bar on stderr, shown only on a terminal and only once the work has taken half a second."""
    from tqdm import tqdm

    with tqdm(desc=label, total=total, unit=f" {unit}", delay=0.5, leave=False, disable=None) as bar:
        yield bar.update
