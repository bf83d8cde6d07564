"""The types that operations share."""

from collections.abc import Iterable
from datetime import date, datetime
from typing import Annotated, Any, Generic, TypeVar

from pydantic import (
    AfterValidator,
    BaseModel,
    ConfigDict,
    Field,
    GetPydanticSchema,
    PlainValidator,
    StringConstraints,
    WithJsonSchema,
)
from pydantic_core import core_schema

from wearline.api.errors import Remark
from wearline.core import plant_time
from wearline.plant.changes.writing import is_storable
from wearline.sensors.iso import read_iso

Item = TypeVar("Item")


def _storable(text: str) -> str:
    if not is_storable(text):
        raise ValueError("This holds a character that cannot be stored.")
    return text


def _when(given: object) -> plant_time.When:
    try:
        return read_iso(given if isinstance(given, str) else "")
    except ValueError:
        raise ValueError("Give an ISO 8601 date or time, such as 2026-05-01 or 2026-05-01T08:30:00Z.") from None


def _day(given: object) -> date:
    if isinstance(when := _when(given), datetime):
        raise ValueError("Give a date with no time, such as 2026-05-01.")
    return when


_DATE, _TIME = ({"type": "string", "format": name} for name in ("date", "date-time"))
_WHEN = {"anyOf": [_DATE, _TIME], "description": "A date stays a date. A time with no zone is the plant's."}

Text = Annotated[str, AfterValidator(_storable)]
When = Annotated[date | datetime, PlainValidator(_when), WithJsonSchema(_WHEN)]
Day = Annotated[date, PlainValidator(_day), WithJsonSchema(_DATE)]
Reason = Annotated[str, StringConstraints(max_length=500), AfterValidator(_storable)]
Id = Annotated[int, Field(ge=1, le=2**53)]


def one_of(values: Iterable[str]) -> Any:
    """For `Annotated[str, ...]`: only these words, which the OpenAPI document lists."""
    return GetPydanticSchema(lambda _source, _handler: core_schema.literal_schema([str(value) for value in values]))


class Given(BaseModel):
    """A misspelt key is refused, as ignoring it would lose data unnoticed."""

    model_config = ConfigDict(extra="forbid", strict=True, allow_inf_nan=False, str_strip_whitespace=True)

    def stated(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if value is not None}


class Why(Given):
    reason: Reason = Field(min_length=1, description="Kept in the audit trail.")


class Page(BaseModel, Generic[Item]):
    items: list[Item]
    count: int = Field(description="How many match, on all pages.")


class Stored(BaseModel):
    added: int
    unchanged: int = Field(description="Stored before with the same values.")
    superseded: int = Field(description="Stored before with other values, which the history keeps.")
    warnings: list[Remark]


class Voided(BaseModel):
    voided: int = Field(description="0 if it was void already.")
