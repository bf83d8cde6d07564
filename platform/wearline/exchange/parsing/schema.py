"""How a kind of sheet is described: its columns, the names that people give them, and what tells it from the others."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

from wearline.exchange.files.cells import folded

Holds = Literal["text", "word", "number", "money", "measure", "duration", "day", "when", "time", "flag", "rollover"]
"""A `word` is one of a few choices; a `measure` is a number that may come with a unit; `money` may be a credit."""

LIKE, WEAK = 1000, 2000
"""The ranks of headings that match `Column.like` and `Column.weak`. An alias ranks by its place in the list."""

REASON_HEADING = "why it was not imported"
"""Heads the column that the download of bad rows adds, and that an import passes over."""

_RUN_TOGETHER = re.compile(
    r"restart|start|finish|complet(ed|ion)?|end(?=date|time)|failure|(?<!up)(date|time(?!stamp))|duration|hours|minutes"
    r"|cost|type$|short|description|next|last|due|targ|sched|plan(?!t)|labou?r|^wo(?!r)"
)
_CODES = re.compile(r"(?!.*\bNOT?\b)[A-Z]{2,4}( +[A-Z]{2,4})+")
_FILLER = re.compile("(maintenance|maint|repair|work|downtime|stop|job)$")


@dataclass(frozen=True, eq=False)
class Column:
    name: str
    holds: Holds = "text"
    aliases: str = ""
    """Separated by commas, the surest first."""
    is_required: bool = False
    like: str = ""
    """A pattern for the `words_of` other headings. They count only over cells that fit the column."""
    weak: str = ""
    """Aliases that often mean something else. They too need cells that fit, and they never tell the kind."""
    tells: bool = False
    """Whether a sheet that has it is unlikely to be of a kind that has not."""
    words: Mapping[str, str] = field(default_factory=dict)
    """Each value that a `word` may have, with its other spellings, separated by commas."""
    cells_like: str = ""
    """A pattern that most cells must match, under any heading but its own name."""
    needs_words: bool = False
    """Whether its heading counts only over cells that hold its `words`."""
    takes_several: bool = False
    """Whether a cell may list codes, as “REL CNF TECO” does. The one that comes last in `words` counts."""
    time_of: str = ""
    """For a `time`, the column of dates that it completes."""
    near: str = ""
    """A pattern for headings that may be this column. Leaving such a one out would change a figure, so it is asked."""
    unless: tuple[str, ...] = ()
    """Columns that make up for this one, so that it is neither required nor asked about."""

    def meaning(self, text: str) -> str | None:
        """Which of its `words` this is, as “Corrective maintenance” is `failure`."""
        found = self._meanings.get(key := key_of(text)) or self._meanings.get(_FILLER.sub("", key))
        if found or not (self.takes_several and _CODES.fullmatch(text)):
            return found
        meant = {self._meanings.get(key_of(code)) for code in text.split()}
        return next((word for word in reversed(list(self.words)) if word in meant), None)

    @cached_property
    def _meanings(self) -> dict[str, str]:
        spellings = ((word, one) for word, others in self.words.items() for one in (word, *others.split(",")))
        return {key_of(one): word for word, one in spellings if one}


@dataclass(frozen=True, eq=False)
class Kind:
    name: str
    listed: tuple[Column, ...]
    """The first is required, and names what a row is about."""
    told_by: tuple[str, ...] = ()
    """If any are listed, a sheet is taken for this kind unasked only when it has one of them."""
    is_told_by_own_names: bool = False
    """Or when every heading is the very name of one of its columns."""
    foreign: str = ""
    """Headings of sheets that resemble this kind. With two of them left over, the import asks."""

    @cached_property
    def columns(self) -> dict[str, Column]:
        return {column.name: column for column in self.listed}

    @cached_property
    def required(self) -> list[str]:
        return [column.name for column in self.listed if column.is_required]

    @cached_property
    def spellings(self) -> dict[str, tuple[str, int]]:
        """For each heading's key, its column and how far down that column's names it comes."""
        weak = ((one.name, one.weak.split(",")) for one in self.listed)
        found = {key_of(name): (column, WEAK + n) for column, own in weak for n, name in enumerate(own) if name}
        names = ((one.name, [one.name, *one.aliases.split(",")]) for one in self.listed)
        return found | {key_of(name): (column, rank) for column, own in names for rank, name in enumerate(own) if name}


def key_of(heading: str) -> str:
    return re.sub(r"[\W_]+", "", folded(heading))


def words_of(heading: str) -> str:
    """`BscStartDate` and `BSCSTARTDATE` give `bsc start date`, and `WO#` gives `wo no`."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})", " ", heading[:200]).replace("#", " no ")
    words = re.findall(r"[^\W_]+", folded(spaced))
    return " ".join(_RUN_TOGETHER.sub(r" \g<0> ", words[0]).split() if len(words) == 1 else words)
