"""Equipment templates: a kind of machine, with the parts, points and round that it usually has."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from wearline.sdk._charts import Table
from wearline.sdk._part_type import PointTemplate


@dataclass(frozen=True, slots=True, kw_only=True)
class TemplatePart:
    suffix: str
    """Its tag is the machine's, a hyphen and this. Blank makes the machine itself the part."""
    name: str
    type: str
    age_by: str = ""
    """Blank for the type's own choice."""
    points: Sequence[PointTemplate] = ()
    """In place of the type's own. Where the type needs a limit and none is given here, the form asks for it."""
    asks: Sequence[str] = ()
    """The parameters without which it has no life, beyond those that its type requires."""
    parameters: Mapping[str, Any] = field(default_factory=dict)
    """Starting values, which the form lets people change."""
    typical: str = ""
    """If the starting values are typical figures rather than facts about the machine: where they come from."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Template:
    id: str
    name: str
    description: str
    parts: Sequence[TemplatePart]
    checks: Sequence[str] = ()
    """What should be so on each round, such as "Guards in place"."""
    every_days: int | None = None
    """The round's interval. Without one, the parts' next inspections set its date."""
    tables: Sequence[Table] = ()
    """Figures to compare the machine with."""

    def __post_init__(self) -> None:
        if len({part.suffix for part in self.parts}) < len(self.parts):
            raise ValueError(f"two parts of the template {self.id} have the same suffix")
