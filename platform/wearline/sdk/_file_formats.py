"""Reading an instrument's or a laboratory's own files."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date


@dataclass(frozen=True, slots=True, kw_only=True)
class FileFormat:
    """Turns a file into the rows of one sheet, which is then previewed, checked, stored and undone as any other."""

    name: str
    """For people, such as `Acme thickness gauge`."""
    suffixes: Sequence[str]
    """How the names of its files end, such as `.dat`, in any letter case."""
    read: Callable[[bytes], Iterable[Mapping[str, str | float | date | None]] | None]
    """Given a file's bytes, it gives each row's cells by their headings, or None if the file is of another format.

    It raises `Refusal` for a file of this format that cannot be used.
    """
