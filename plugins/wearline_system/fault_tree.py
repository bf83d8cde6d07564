"""Probability and causes of a top event."""

import math
from collections.abc import Mapping
from typing import Annotated, Literal, Self

from pydantic import Field, Tag, model_validator

from wearline.sdk import Count, Inputs, Outputs, Refusal, Text, method
from wearline_system._items import MAX_ITEMS, Ageing, listing, require_unique
from wearline_system.decision_diagram import Diagram
from wearline_system.logic import NAME_OR_GROUP, Logic, TooLarge, Vote

MAX_CUT_SETS = 100_000


class Event(Ageing):
    probability: float | None = Field(None, ge=0, le=1, description="Its chance of occurring within the horizon.")

    @model_validator(mode="after")
    def _check_one_source(self) -> Self:
        if (self.probability is None) == (self.distribution is None):
            raise ValueError(f"{self.name!r} needs either a probability or a distribution, and not both")
        return self


class Gate(Inputs):
    type: Literal["and", "or", "at-least"] = Field(description="Whether it takes all its inputs, any one, or k.")
    of: list["Node"] = Field(min_length=1, max_length=2 * MAX_ITEMS, title="Inputs", description="Events or gates.")
    k: Count | None = Field(
        None, ge=1, description="How many inputs must occur.", json_schema_extra={"when": {"type": ["at-least"]}}
    )

    @model_validator(mode="after")
    def _check_k(self) -> Self:
        if self.type == "at-least" and (self.k is None or self.k > len(self.of)):
            raise Refusal("k", Text("must be from 1 to {count}, the number of inputs", count=len(self.of)))
        return self


Node = Annotated[Annotated[str, Tag("name")] | Annotated[Gate, Tag("group")], NAME_OR_GROUP]


class FaultTreeInputs(Inputs):
    events: list[Event] = Field(min_length=1, max_length=MAX_ITEMS, description="The basic events, each listed once.")
    top: Node = Field(title="Top event", description="What leads to it. A name used twice is the same event.")
    horizon: float | None = Field(
        None, gt=0, description="The running to assess, from now. Life distributions need it."
    )


class FaultTreeOutputs(Outputs):
    probability: float = Field(description="The exact chance of the top event.")
    cut_sets: list[list[str]] = Field(description="The smallest sets of events that cause it, shortest first.")
    cut_set_probabilities: list[float] = Field(description="The chance of each set.")
    rare_event_sum: float = Field(description="Their sum: an upper bound, which can pass 1.")
    importance: dict[str, float] = Field(description="How much likelier the top event is with this event than without.")
    criticality: dict[str, float] | None = Field(
        description="The share of the risk that goes if this event cannot occur."
    )


@method("system.fault-tree", answers="Probability and causes of a top event")
def fault_tree(given: FaultTreeInputs) -> FaultTreeOutputs:
    """An event with a life distribution occurs with the chance q = 1 − R(age + horizon)/R(age). For separate inputs, an
    `and` gate gives Π q and an `or` gate 1 − Π(1 − q). The tree is solved as a binary decision diagram, so the top
    event's chance P is exact however often an event repeats, and the minimal cut sets are read from the same diagram.
    Birnbaum importance is P(with the event) − P(without it), and criticality is importance·q/P.

    Valid for independent basic events, with no repair within the horizon and no NOT gate. A tree too large to solve
    exactly, or with over 100,000 cut sets, is refused and never cut short.

    Traps: working gate by gate goes wrong as soon as an event repeats. Enter a common cause as an event of its own,
    under each gate that it reaches. Here k counts what has failed; in a block diagram it counts what works.
    """
    require_unique(given.events, "events")
    names = [event.name for event in given.events]
    logic = _logic(given.top, {name: number for number, name in enumerate(names)})
    try:
        diagram = Diagram(logic)
        chances = {number: _chances(given.events[number], given.horizon) for number in sorted(diagram.events)}
        found = diagram.cut_sets(MAX_CUT_SETS)
    except TooLarge:
        raise Refusal(
            "top", Text("is too large to solve exactly and list its cut sets; split it into branches")
        ) from None
    _, top, importance = diagram.chances(chances)
    sets = [(sorted(names[n] for n in one), math.prod(chances[n][1] for n in one)) for one in found]
    sets.sort(key=lambda one: (len(one[0]), one[0]))
    warnings = []
    if single := [events[0] for events, _ in sets if len(events) == 1]:
        warnings.append(
            Text(
                "Each of these is a single point of failure, and causes the top event alone: {listing}.",
                listing=listing(single),
            )
        )
    if unused := [name for number, name in enumerate(names) if number not in chances]:
        warnings.append(Text("These events are not in the tree, and are ignored: {listing}.", listing=listing(unused)))
    return FaultTreeOutputs(
        probability=top,
        cut_sets=[events for events, _ in sets],
        cut_set_probabilities=[chance for _, chance in sets],
        rare_event_sum=math.fsum(chance for _, chance in sets),
        importance={names[n]: importance[n] for n in chances},
        criticality={names[n]: min(importance[n] * q / top, 1) for n, (_, q) in chances.items()} if top else None,
        warnings=warnings,
    )


def _logic(node: Node, numbers: Mapping[str, int]) -> Logic:
    if isinstance(node, str):
        if node not in numbers:
            raise Refusal("top", Text("names {node:.200}, which is not among the events", node=repr(node)))
        return numbers[node]
    needed = {"and": len(node.of), "or": 1}.get(node.type) or node.k or 1
    return Vote(needed, tuple(_logic(member, numbers) for member in node.of))


def _chances(event: Event, horizon: float | None) -> tuple[float, float]:
    if part := event.survivor("events"):
        if horizon is None:
            raise Refusal("horizon", Text("is required when an event has a distribution"))
        return part.chances(horizon)
    return 1 - (event.probability or 0.0), event.probability or 0.0
