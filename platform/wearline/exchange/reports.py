"""What an import is told, and what it has to say."""

from dataclasses import asdict, dataclass, field
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

MOST_NOTES = 10_000


class Place(NamedTuple):
    file: str = ""
    sheet: str = ""
    row: int = 0
    column: str = ""
    value: str = ""

    def __str__(self) -> str:
        steps = [
            self.file,
            self.sheet and _("sheet “%s”") % self.sheet,
            self.row and _("row %s") % self.row,
            self.column and _("column “%s”") % self.column,
            self.value and _("value “%s”") % self.value,
        ]
        return ", ".join(step for step in steps if step)


class Unreadable(Exception):
    """A whole file or sheet cannot be used."""


@dataclass
class Notes:
    """Messages about places, each once. Past `MOST_NOTES` they are only counted."""

    kept: dict[tuple[Place, str], None] = field(default_factory=dict)
    more: int = 0

    def __len__(self) -> int:
        return len(self.kept) + self.more

    def add(self, place: Place, message: str) -> None:
        if len(self.kept) < MOST_NOTES:
            self.kept[place, printable(message)] = None
        else:
            self.more += 1

    def in_order(self) -> list[tuple[Place, str]]:
        return sorted(self.kept, key=lambda note: note[0][:3])

    def lines(self) -> list[str]:
        lines = [f"{place}: {message}" if place.file else message for place, message in self.in_order()]
        return [*lines, _("… and %s more.") % self.more] if self.more else lines


@dataclass
class Question:
    topic: str
    """`decimal`, `dates` or `encoding`, as the command's flags are named."""
    key: str
    place: str
    text: str
    choices: dict[str, str]
    answer: str = ""


@dataclass
class Mapping:
    """A kind of sheet, blank to leave it out, and the role of each of its columns."""

    kind: str
    roles: list[str]


@dataclass
class NewParts:
    """Make the assets and points that readings name and the plant lacks."""

    parent: str
    by_unit: dict[str, dict[str, Any]] = field(default_factory=dict)
    """`limit` and `initial` for every point in that unit."""
    by_point: dict[str, dict[str, Any]] = field(default_factory=dict)
    """The same for single points, by `MissingPoint.key`."""
    unit: str = ""
    """For readings that name none."""


@dataclass
class Choices:
    """What a person has settled about the files."""

    answers: dict[str, str] = field(default_factory=dict)
    """By a question's key or, for every file, by its topic."""
    headings: dict[str, str] = field(default_factory=dict)
    """The column that a heading stands for, in every sheet."""
    mappings: dict[str, Mapping] = field(default_factory=dict)
    """By the signature of a sheet's headings."""
    new_parts: NewParts | None = None

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> "Choices":
        mappings = {signature: Mapping(**one) for signature, one in stored.get("mappings", {}).items()}
        new_parts = NewParts(**stored["new_parts"]) if stored.get("new_parts") else None
        return cls(stored.get("answers", {}), stored.get("headings", {}), mappings, new_parts)


@dataclass
class MissingPoint:
    asset: str
    point: str
    unit: str
    lowest: float
    highest: float
    limit: float | None = None
    initial: float | None = None
    has_asset: bool = False

    @property
    def key(self) -> str:
        return f"{self.asset}\n{self.point}"


@dataclass
class SheetSummary:
    name: str
    signature: str
    kind: str
    headings: list[str]
    roles: list[str]
    examples: list[str]
    """A cell of each column, as it was written."""
    is_understood: bool = True
    read_as: list[list[str]] = field(default_factory=list)
    """Column names, then the first records as they were understood."""


@dataclass
class Count:
    added: int = 0
    superseded: int = 0
    unchanged: int = 0


@dataclass
class Report:
    choices: Choices = field(default_factory=Choices)
    counts: dict[str, Count] = field(default_factory=dict)
    problems: Notes = field(default_factory=Notes)
    warnings: Notes = field(default_factory=Notes)
    questions: list[Question] = field(default_factory=list)
    sheets: list[SheetSummary] = field(default_factory=list)
    missing: list[MissingPoint] = field(default_factory=list)

    @property
    def open_questions(self) -> list[Question]:
        return [question for question in self.questions if not question.answer]

    @property
    def is_sound(self) -> bool:
        return not self.problems and not self.open_questions

    def ask(self, topic: str, place: Place, text: str, choices: dict[str, str], assumed: str = "") -> str:
        """The answer for this sheet. With none given or `assumed`, the import stops once all else is checked."""
        key = f"{topic}\n{place.file}\n{place.sheet}"
        answer = self.choices.answers.get(key) or self.choices.answers.get(topic) or assumed
        if all(question.key != key for question in self.questions):
            self.questions.append(Question(topic, key, str(place), text, choices, answer))
        return answer

    def as_json(self) -> dict[str, Any]:
        def listed(notes: Notes) -> dict[str, Any]:
            return {"count": len(notes), "rows": [[*place, message] for place, message in notes.in_order()]}

        return {
            "is_sound": self.is_sound,
            "counts": [{"kind": kind, **asdict(count)} for kind, count in self.counts.items()],
            "problems": listed(self.problems),
            "warnings": listed(self.warnings),
            "questions": [asdict(question) for question in self.questions],
            "sheets": [asdict(sheet) for sheet in self.sheets],
            "missing": [asdict(point) for point in self.missing[:MOST_NOTES]],
        }


class Refused(Exception):
    """Nothing was stored; the report says why."""

    def __init__(self, report: Report) -> None:
        asked = [f"{question.place}: {question.text}" for question in report.open_questions]
        super().__init__("\n".join([*asked, *report.problems.lines()][:20]))
        self.report = report


def printable(text: str) -> str:
    """Safe for a terminal and for any database."""
    return text if text.isprintable() else "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)
