"""All that a conclusion says and rests on. Signed ones are stored in this form, so a new field needs a default."""

from dataclasses import dataclass
from datetime import date
from typing import Any, Literal

from django.utils.translation import gettext_lazy as _
from pydantic import TypeAdapter

from wearline import sdk
from wearline.inspections.entries.drawings import Drawing
from wearline.sdk._schema import Words
from wearline.ui.charts import Figure

Facts = list[tuple[str, str]]
Subject = Literal["condition", "margins"]

VERDICTS = {
    "satisfactory": _("Satisfactory"),
    "not-checked": _("Not checked"),
    "special-assessment": _("Needs a special study"),
    "rejected": _("Rejected"),
}
"""From the best to the worst."""


@dataclass(frozen=True, kw_only=True)
class Statement:
    """What only the engineer can say."""

    examination: str
    documents: str = ""
    metal: str = ""
    limits: str = ""
    cap_years: float = 10.0
    condition: str = ""
    """The engineer's own verdict. It fills a gap in the records or is stricter; it never overrules them."""
    margins: str = ""
    grounds: str = ""


@dataclass(frozen=True, kw_only=True)
class Signature:
    name: str
    qualification: str
    organisation: str = ""
    account: str = ""


@dataclass(frozen=True, kw_only=True)
class Verdict:
    tag: str
    """The part's; blank for the engineer's own verdict."""
    subject: Subject
    verdict: str
    text: str

    @property
    def label(self) -> str:
        return str(VERDICTS[self.verdict])

    @property
    def is_adverse(self) -> bool:
        return self.verdict in ("special-assessment", "rejected")


@dataclass(frozen=True, kw_only=True)
class Mechanism:
    tag: str
    name: str
    basis: str
    missing: str = ""
    """Why its life is not known."""
    years: float | None = None
    """From the day of the conclusion. None, with nothing missing, is no end in sight."""
    ends: date | None = None


@dataclass(frozen=True, kw_only=True)
class Part:
    tag: str
    name: str
    type_name: str
    plugin: str
    facts: Facts
    next_inspection: date | None
    inspection_reason: str = ""
    warnings: list[str]
    records: list[sdk.Table]
    tables: list[sdk.Table]
    steps: list[sdk.Step]
    figures: list[Figure]
    drawing: Drawing | None
    inputs: dict[str, Any]
    """The part's whole history, as its type was given it, less any uploaded samples."""


@dataclass(frozen=True, kw_only=True)
class Grant:
    """The outputs of the method."""

    status: str
    residual_life_years: float
    capped: bool
    calculated_life_years: float | None
    governing: Words | None
    valid_until: date | None
    warnings: list[Words]


@dataclass(frozen=True, kw_only=True)
class Document:
    number: str
    tag: str
    name: str
    place: str
    as_of: date
    facts: Facts
    statement: Statement
    verdicts: list[Verdict]
    mechanisms: list[Mechanism]
    parts: list[Part]
    repairs: sdk.Table | None
    method: str
    method_inputs: dict[str, Any]
    grant: Grant
    signature: Signature | None = None

    @property
    def first_to_inspect(self) -> Part | None:
        """The part whose inspection falls due first, if it does so while the grant lasts."""
        first = min(self.parts, key=lambda part: part.next_inspection or date.max, default=None)
        return first if first and (first.next_inspection or date.max) <= (self.grant.valid_until or date.min) else None

    @property
    def next_inspection(self) -> date | None:
        return self.first_to_inspect.next_inspection if self.first_to_inspect else None

    @property
    def remarks(self) -> list[str]:
        return [*self.grant.warnings, *(f"{part.tag}: {text}" for part in self.parts for text in part.warnings)]

    @property
    def objections(self) -> list[Verdict]:
        return [verdict for verdict in self.verdicts if verdict.is_adverse]


CODEC = TypeAdapter(Document)
