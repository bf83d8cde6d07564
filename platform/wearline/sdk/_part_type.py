"""Part types: what an engineer picks from a list, and what turns a history into an assessment."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import ClassVar, Generic, TypeVar

from wearline.sdk._assessment import Assessment
from wearline.sdk._history import Arrays, Direction, Entry, History, Shape
from wearline.sdk._schema import Inputs, Refusal
from wearline.sdk._text import Text

P = TypeVar("P", bound=Inputs)


@dataclass(frozen=True, slots=True, kw_only=True)
class PointTemplate:
    """A point that every new part of the type starts with."""

    name: str
    unit: str
    limit: float | None = None
    initial: float | None = None
    direction: Direction | None = None
    shape: Shape = "auto"
    from_entries: bool = False
    """Its readings come from `PartType.readings_from`, so no form asks for them."""


@dataclass(frozen=True, slots=True, kw_only=True)
class EntryKind:
    """A dated record that only this type needs. The platform makes its form from `fields`, and keeps it."""

    id: str
    name: str
    help: str = ""
    fields: type[Inputs] = Inputs
    restarts_series: bool = False
    """Whether the readings before it stop counting, as after a change of service."""
    samples: str = ""
    """If set, the entry takes a file with a column of numbers, and this says what they are."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Lesson:
    """What a group of siblings teaches, as named arrays: `shared` by all, and each history's `own` term, in order."""

    shared: Arrays
    own: Sequence[Arrays] = ()


class PartType(Generic[P]):
    """Subclass this, set the class attributes, and write `assess_one` or, to vectorise, `assess`."""

    id: ClassVar[str]
    name: ClassVar[str]
    description: ClassVar[str] = ""
    parameters: type[P]
    """The nameplate data. Use `Inputs` itself if there are none."""
    age_by: ClassVar[str] = "calendar"
    """What a new part ages by unless its engineer says otherwise: `calendar`, or a meter's name."""
    points: ClassVar[Sequence[PointTemplate]] = ()
    needs_limits: ClassVar[bool] = False
    """Whether every point must be given a limit, as the type cannot work one out."""
    measures_pieces: ClassVar[bool] = False
    """Whether an inspection gives a list of values at a point, one for each piece of a set."""
    entry_kinds: ClassVar[Sequence[EntryKind]] = ()

    def assess_one(self, history: History[P]) -> Assessment:
        """Assess one part. A `Refusal` raised here makes the part `unknown`, with its reason."""
        raise NotImplementedError(f"{type(self).__name__} must define assess_one or assess")

    def assess(self, histories: Sequence[History[P]]) -> Sequence[Assessment]:
        """Assess many parts, answering in the same order."""
        answers = []
        for history in histories:
            try:
                answers.append(self.assess_one(history))
            except Refusal as refusal:
                answers.append(Assessment.unknown(Text("{refusal}.", refusal=refusal)))
        return answers

    def learn(self, groups: Sequence[Sequence[History[P]]]) -> Sequence[Lesson | None]:
        """Sum up each group of running and ended lives with the same site, model and unit of age.

        The platform stores the lessons, and hands them back as `History.siblings`.
        """
        return [None] * len(groups)

    def readings_from(self, entry: Entry, parameters: P) -> Mapping[str, float]:
        """The readings that a new entry yields, by point name. A `Refusal` turns the entry away."""
        return {}
