"""Checked inputs and outputs, and refusals that name the input at fault."""

from collections.abc import Sequence
from datetime import date
from typing import Annotated, Any, Self

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    GetJsonSchemaHandler,
    ValidationError,
    WrapValidator,
    model_validator,
)
from pydantic_core import CoreSchema, ErrorDetails

from wearline.sdk._text import Text

REQUIRED = Text("is required")
_BOUNDS = {"ge": "minimum", "gt": "exclusiveMinimum", "le": "maximum", "lt": "exclusiveMaximum"}


class Refusal(ValueError):
    """An input that cannot be used. Raise it from a method or from a validator of its inputs."""

    def __init__(self, name: str, reason: str) -> None:
        super().__init__(name, reason)
        self.name = name
        self.reason = reason

    def __str__(self) -> str:
        return Text(": ").join((str(self.name), self.reason if isinstance(self.reason, str) else str(self.reason)))


class Inputs(BaseModel):
    """Base of a method's inputs, a part type's parameters and an entry's fields.

    Unknown names, wrong types and numbers that are not finite are refused; null means "not given".
    A field's unit is the suffix of its name (`_mm`, `_h`), and its help is its `description`.
    """

    model_config = ConfigDict(extra="forbid", strict=True, allow_inf_nan=False, frozen=True, defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _drop_nulls(cls, given: Any) -> Any:
        if not isinstance(given, dict) or all(value is not None for value in given.values()):
            return given
        optional = {name for name, field in cls.model_fields.items() if not field.is_required()}
        return {name: value for name, value in given.items() if value is not None or name not in optional}

    @classmethod
    def __get_pydantic_json_schema__(cls, core: CoreSchema, handler: GetJsonSchemaHandler, /) -> dict[str, Any]:
        schema = handler(core)
        for field in handler.resolve_ref_schema(schema).get("properties", {}).values():
            _restate_bounds(field)
        return schema

    @classmethod
    def parse(cls, given: object) -> Self:
        """Check plain data, raising a `Refusal` for the first fault."""
        try:
            return cls.model_validate(given)
        except ValidationError as error:
            raise refusal_from(error.errors()[0]) from None


Words = Annotated[str, WrapValidator(lambda value, check: value if isinstance(value, Text) else check(value))]
"""A string that stays a `Text` if it is one."""


class Outputs(BaseModel):
    """Base of a method's outputs. A number that is not finite is written as null."""

    model_config = ConfigDict(extra="forbid", ser_json_inf_nan="null", defer_build=True)

    warnings: list[Words] = Field(default_factory=list, description="What the reader should know about this result.")


def _restate_bounds(schema: dict[str, Any]) -> None:
    """On a type with a validator, such as `Count`, pydantic writes bounds under names that JSON Schema lacks."""
    for ours, standard in _BOUNDS.items():
        if ours in schema:
            schema[standard] = schema.pop(ours)
    for inner in [*schema.get("anyOf", ()), schema.get("items")]:
        if isinstance(inner, dict):
            _restate_bounds(inner)


def _whole(value: object) -> object:
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _iso_date(value: object) -> object:
    return date.fromisoformat(value) if isinstance(value, str) else value


Count = Annotated[int, BeforeValidator(_whole)]
"""A whole number, which may be written 5.0."""

IsoDate = Annotated[date, BeforeValidator(_iso_date)]
"""A date, which may be written 2024-05-01."""


def refusal_from(error: ErrorDetails) -> Refusal:
    """Name the top-level input, and say where inside it the fault is."""
    place, cause = list(error["loc"]), error.get("ctx", {}).get("error")
    if isinstance(cause, Refusal):
        reason = cause.reason
        if place[-1:] != [cause.name]:
            place.append(cause.name)
    elif error["type"] == "missing" or (error["input"] is None and place):
        reason = REQUIRED
    elif error["type"] == "extra_forbidden":
        reason = Text("is not a known name")
    elif error["type"] == "model_type":
        reason = Text("should be an object of named values")
    else:
        reason = str(cause) if cause else error["msg"].removeprefix("Input ")
        if isinstance(error["input"], str | int | float):
            reason = Text("{reason} (got {value})", reason=reason, value=repr(error["input"])[:60])
    name, *inside = place or ["inputs"]
    return Refusal(str(name), _describe(inside) + ": " + reason if inside else reason)


def _describe(place: Sequence[str | int]) -> str:
    return Text(", ").join(Text("item {number}", number=step + 1) if isinstance(step, int) else step for step in place)
