"""Reliability and life of a structure of blocks."""

import math
from collections import Counter
from collections.abc import Iterator
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, Tag, model_validator

from wearline.maths import conditional_life, distributions
from wearline.sdk import Count, Inputs, Outputs, Refusal, Text, method
from wearline_system._items import Ageing, Survival, listing, require_unique
from wearline_system.curves import Curve, Life, Standby, block_curve, life_of, structure_curve
from wearline_system.decision_diagram import Diagram
from wearline_system.logic import NAME_OR_GROUP, Logic, TooLarge, Vote

_MAX_BLOCKS = 2000
_MAX_STANDBY_BLOCKS = 200
_MAX_STANDBY_DEPTH = 6


class Block(Ageing):
    reliability: float | None = Field(None, ge=0, le=1, description="Its chance of lasting the mission.")

    @model_validator(mode="after")
    def _check_one_source(self) -> Self:
        if (self.reliability is None) == (self.distribution is None):
            raise ValueError(f"{self.name!r} needs either a reliability or a distribution, and not both")
        return self


class Group(Inputs):
    type: Literal["series", "parallel", "k-of-n", "standby"] = Field(
        description="Whether it needs all its members, any one, k of them, or one at a time while the others wait."
    )
    of: list["Node"] = Field(min_length=1, max_length=_MAX_BLOCKS, title="Members", description="Blocks or groups.")
    k: Count | None = Field(
        None, ge=1, description="How many members must work.", json_schema_extra={"when": {"type": ["k-of-n"]}}
    )
    switch_reliability: float = Field(
        1,
        ge=0,
        le=1,
        description="The chance that one change-over succeeds.",
        json_schema_extra={"when": {"type": ["standby"]}},
    )
    idle_rate: float = Field(
        0,
        ge=0,
        description="The failure rate of each member while it waits.",
        json_schema_extra={"when": {"type": ["standby"]}},
    )

    @model_validator(mode="after")
    def _check_k(self) -> Self:
        if self.type == "k-of-n" and (self.k is None or self.k > len(self.of)):
            raise Refusal("k", Text("must be from 1 to {count}, the number of members", count=len(self.of)))
        return self


Node = Annotated[Annotated[str, Tag("name")] | Annotated[Group, Tag("group")], NAME_OR_GROUP]


class BlockDiagramInputs(Inputs):
    blocks: list[Block] = Field(min_length=1, max_length=_MAX_BLOCKS, description="The parts, each listed once.")
    structure: Node = Field(description="How the whole depends on them. A name used twice is the same block.")
    horizon: float | None = Field(
        None, gt=0, description="The mission, from now. Life distributions and idle rates need it."
    )
    survival: Survival = 0.9


class BlockDiagramOutputs(Outputs):
    reliability: float = Field(description="The chance that the system lasts the mission.")
    failure_probability: float = Field(description="The chance that it does not.")
    mean_residual_life: float | None = Field(description="Its mean running to failure, if every block has a law.")
    residual_life_cv: float | None = Field(title="Scatter of that life", description="Its deviation over its mean.")
    residual_life: float | None = Field(description="The running from now that it survives with the required chance.")
    importance: dict[str, float] = Field(
        description="How much likelier the system is to last with this block sound than with it failed."
    )


@method("system.block-diagram", answers="Reliability and life of a block structure")
def block_diagram(given: BlockDiagramInputs) -> BlockDiagramOutputs:
    """A block with a life distribution lasts a further t with the chance r = R(age + t)/R(age). A series gives Π r, and
    a parallel group 1 − Π(1 − r). The whole structure is solved as a binary decision diagram, which stays exact when a
    block appears in several paths. A block's Birnbaum importance is R(it works) − R(it has failed).

    In a standby group, a spare called at time u starts with the chance p(u) = switch reliability·exp(−idle rate·u).
    With F the failure probability of the members before it and q its own, the group's becomes
    ∫[1 − p(u) + p(u)·q(t − u)] dF(u). There, a fixed reliability stands for a constant rate. The mean life is the area
    under the system's reliability, and the residual life is where that falls to the survival.

    Valid for blocks that fail independently and are not repaired during the mission. A waiting member does not age,
    and appears nowhere else.

    Traps: series and parallel describe what is needed, and not how the pipes run. Write a bridge as its working paths
    in parallel. The short formula for standby, Π q/n!, is right only for small q. A series has less life left than
    its worst part.
    """
    require_unique(given.blocks, "blocks")
    used = Counter(_names(given.structure))
    try:
        system = _System(given, used)
        diagram = Diagram(system.logic(given.structure))
    except TooLarge:
        raise Refusal("structure", Text("is too large to solve exactly; work out its sections one by one")) from None
    reliability, risk, importance = diagram.chances({event: system.over_mission(event) for event in diagram.events})
    life = Life()
    if all(system.blocks[name].distribution for name in used):
        life = life_of(structure_curve(diagram, system.curves), given.survival)
    unused = [name for name in system.blocks if name not in used]
    return BlockDiagramOutputs(
        reliability=reliability,
        failure_probability=risk,
        mean_residual_life=life.mean,
        residual_life_cv=life.cv,
        residual_life=life.at_survival,
        importance={name: importance[event] for event, name in enumerate(system.blocks) if event in importance},
        warnings=[Text("These blocks are not in the structure, and are ignored: {listing}.", listing=listing(unused))]
        if unused
        else [],
    )


def _names(node: Node) -> Iterator[str]:
    if isinstance(node, str):
        yield node
    else:
        for member in node.of:
            yield from _names(member)


def _standby_depth(node: Node) -> int:
    return 0 if isinstance(node, str) else (node.type == "standby") + max(map(_standby_depth, node.of))


class _System:
    """Numbers the independent events: first the blocks, in their order, then each standby group as a whole."""

    def __init__(self, given: BlockDiagramInputs, used: Counter[str]) -> None:
        self.blocks = {block.name: block for block in given.blocks}
        if unknown := [name for name in used if name not in self.blocks]:
            raise Refusal("structure", Text("names what is not among the blocks: {listing}", listing=listing(unknown)))
        if given.horizon is None and any(self.blocks[name].distribution for name in used):
            raise Refusal("horizon", Text("is required when a block has a distribution"))
        self._given, self._used, self._mission = given, used, given.horizon or 1.0
        self._events = {name: event for event, name in enumerate(self.blocks)}
        self._waiting: set[str] = set()
        self.curves = [self._curve(block) for block in given.blocks]

    def logic(self, node: Node) -> Logic:
        """When the node fails."""
        if isinstance(node, str):
            return self._events[node]
        if node.type == "standby":
            self.curves.append(self._standby(node))
            return len(self.curves) - 1
        working = {"series": len(node.of), "parallel": 1}.get(node.type) or node.k or 1
        return Vote(len(node.of) - working + 1, tuple(map(self.logic, node.of)))

    def over_mission(self, event: int) -> tuple[float, float]:
        if event < len(self.blocks) and (fixed := self._given.blocks[event].reliability) is not None:
            return fixed, 1 - fixed
        lasts, fails = self.curves[event](np.array([self._mission]))[:, 0].tolist()
        return lasts, fails

    def _curve(self, block: Block) -> Curve:
        if block.name in self._used and (part := block.survivor("blocks")):
            return block_curve(part)
        steady = conditional_life.Survivor(distributions.Exponential(abs(math.log(block.reliability or 1))))
        return lambda times: block_curve(steady)(times / self._mission)

    def _standby(self, group: Group) -> Curve:
        if group.idle_rate and self._given.horizon is None:
            raise Refusal("horizon", Text("is required with an idle_rate"))
        for name in _names(group):
            if self._used[name] > 1:
                raise Refusal(
                    "structure", Text("{name} is in a standby group, so it may appear only once", name=repr(name))
                )
            if self.blocks[name].reliability == 0:
                raise Refusal(
                    "blocks",
                    Text("{name} is in a standby group, where a reliability of 0 gives no rate", name=repr(name)),
                )
            self._waiting.add(name)
        if len(self._waiting) > _MAX_STANDBY_BLOCKS or _standby_depth(group) > _MAX_STANDBY_DEPTH:
            raise TooLarge
        members = [structure_curve(Diagram(self.logic(member)), self.curves) for member in group.of]
        return Standby(members, group.switch_reliability, group.idle_rate, self._mission)
