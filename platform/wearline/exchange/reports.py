"""What an import is told, and what it has to say."""

from dataclasses import asdict, dataclass, field, replace
from typing import Any

from wearline.exchange.notes import MOST_NOTES, Notes, Place, printable

Codes = dict[str, dict[str, str]]
"""By column, what each of a plant's own codes stands for."""
SKIP, OTHERS = "skip", "*"
"""A code may stand for leaving its rows out; and one entry, for all codes that have none of their own."""

_SHOWN_OF_A_CAUSE = 3
_SHOWN_OVERWRITES = 200


class Unreadable(Exception):
    """A whole file or sheet cannot be used."""


@dataclass
class Question:
    topic: str
    """Such as `decimal`, as the command's flag is named."""
    key: str
    place: str
    text: str
    choices: dict[str, str]
    answer: str = ""
    flag: str = ""
    """How the command is given an answer, which goes in place of `{}`."""


@dataclass
class Mapping:
    """A kind of sheet, blank to leave it out, and the role of each of its columns, blank to have it told."""

    kind: str
    roles: list[str]
    given: dict[str, str] = field(default_factory=dict)
    codes: Codes = field(default_factory=dict)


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
    kind: str = ""
    """That of every sheet."""
    given: dict[str, str] = field(default_factory=dict)
    """One value for each row, in every sheet that lacks the column."""
    codes: Codes = field(default_factory=dict)
    skip_bad_rows: bool = False

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> "Choices":
        mappings = {signature: Mapping(**one) for signature, one in stored.get("mappings", {}).items()}
        new_parts = NewParts(**stored["new_parts"]) if stored.get("new_parts") else None
        return replace(cls(**stored), mappings=mappings, new_parts=new_parts)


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
    warning_level: float | None = None
    direction: str | None = None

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
    """Column names, then the first records as they will be stored."""
    file: str = ""
    title: str = ""
    told: list[bool] = field(default_factory=list)
    """Whether a person gave each role."""
    lacking: list[str] = field(default_factory=list)
    given: dict[str, str] = field(default_factory=dict)
    codes: Codes = field(default_factory=dict)
    found_codes: list[dict[str, Any]] = field(default_factory=list)
    bad_rows: list[list[str]] = field(default_factory=list)
    records: int = 0
    cost: float | None = None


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
    missing_assets: list[str] = field(default_factory=list)
    """The unknown tags in sheets of repairs and meter readings."""
    skipped: Notes = field(default_factory=Notes)
    """The problems of the rows that were set aside."""
    overwrites: Notes = field(default_factory=Notes)
    habits: dict[str, str] = field(default_factory=dict)
    """Answers given in earlier imports, by the key of the question."""
    used: set[str] = field(default_factory=set)
    """Each `--set COLUMN` and `--map COLUMN` that found a sheet to work on."""

    @property
    def open_questions(self) -> list[Question]:
        return [question for question in self.questions if not question.answer]

    @property
    def is_sound(self) -> bool:
        return not self.problems and not self.open_questions

    def ask(
        self,
        topic: str,
        place: Place,
        text: str,
        choices: dict[str, str],
        assumed: str = "",
        *,
        subject: str = "",
        flag: str = "",
    ) -> str:
        """The answer for this sheet. With none given or `assumed`, the import stops once all else is checked."""
        key = question_key(topic, place, subject)
        answer = self.choices.answers.get(key) or self.choices.answers.get(topic) or self.habits.get(key) or assumed
        answer = answer if answer in choices or topic == "encoding" else assumed
        if all(question.key != key for question in self.questions):
            self.questions.append(Question(topic, key, str(place), text, choices, answer, flag or f"--{topic} {{}}"))
        return answer

    def as_json(self) -> dict[str, Any]:
        return {
            "is_sound": self.is_sound,
            "counts": [{"kind": kind, **asdict(count)} for kind, count in self.counts.items()],
            **{name: getattr(self, name).as_json(_SHOWN_OF_A_CAUSE) for name in ("problems", "warnings", "skipped")},
            "overwrites": self.overwrites.as_json(_SHOWN_OVERWRITES),
            # PostgreSQL does not keep the order of an object's keys.
            "questions": [asdict(question) | {"order": list(question.choices)} for question in self.questions],
            "sheets": [vars(sheet) for sheet in self.sheets],
            "missing": [asdict(point) for point in self.missing[:MOST_NOTES]],
            "missing_assets": [printable(tag[:100]) for tag in self.missing_assets[:MOST_NOTES]],
        }


class Refused(Exception):
    """Nothing was stored; the report says why."""

    def __init__(self, report: Report) -> None:
        asked = [f"{question.place}: {question.text}" for question in report.open_questions]
        super().__init__("\n".join([*asked, *report.problems.lines()][:20]))
        self.report = report


def question_key(topic: str, place: Place, subject: str = "") -> str:
    return "\n".join([topic, place.file, place.sheet, *filter(None, [subject])])
