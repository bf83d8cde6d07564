from typing import Annotated, Any

from django.http import Http404
from ninja import Body, Query
from pydantic import BaseModel, Field

from wearline.accounts.rights import Right
from wearline.api.errors import Invalid
from wearline.api.filters import Paging
from wearline.api.operations import Call, Operations
from wearline.api.schemas import Page
from wearline.registry.host import shared_host
from wearline.registry.process import PluginError
from wearline.sdk import Refusal

operations = Operations("Methods and part types")

Json = dict[str, Any]
MOST_CASES = 1000


class MethodOut(BaseModel):
    id: str
    answers: str


class PartTypeOut(BaseModel):
    id: str
    name: str
    description: str
    parameters: Json = Field(description="A JSON Schema.")


@operations.add("GET", "/methods", Page[MethodOut], Right.VIEW)
def list_methods(request: Call, query: Query[Paging]) -> object:
    methods = sorted(shared_host().catalogue.methods.values(), key=lambda method: method.id)
    return query.page(methods, lambda method: MethodOut(id=method.id, answers=method.answers))


@operations.add("POST", "/methods/{id}", Json | list[Json], Right.VIEW)
def run_method(request: Call, id: str, inputs: Annotated[Any, Body(...)]) -> Json | list[Json]:
    """As `wearline calc`: an object of inputs gives an object of outputs, and a list a list. Nothing is stored."""
    if id not in shared_host().catalogue.methods:
        raise Http404(f"There is no method “{id[:100]}”.")
    if not isinstance(inputs, list):
        return _run(id, [inputs], None)[0]
    if len(inputs) > MOST_CASES:
        raise Invalid(None, f"Send at most {MOST_CASES:,} cases at a time.")
    return _run(id, inputs, 0) if inputs else []


@operations.add("GET", "/part-types", Page[PartTypeOut], Right.VIEW)
def list_part_types(request: Call, query: Query[Paging]) -> object:
    types = sorted(shared_host().catalogue.types.values(), key=lambda part_type: part_type.id)
    return query.page(
        types, lambda t: PartTypeOut(id=t.id, name=t.name, description=t.description, parameters=t.schema)
    )


def _run(method_id: str, cases: list[Any], first_row: int | None) -> list[Json]:
    try:
        return shared_host().run(method_id, cases)
    except Refusal as refusal:
        if first_row is None or len(cases) == 1:
            raise Invalid(refusal.name, refusal.reason, first_row) from None
    except PluginError as error:
        raise Invalid(None, f"{method_id} could not work this out: {error}") from None
    half = len(cases) // 2  # Halving finds which case was refused.
    return _run(method_id, cases[:half], first_row) + _run(method_id, cases[half:], first_row + half)
