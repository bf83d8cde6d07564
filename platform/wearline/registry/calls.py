"""The methods that the platform itself relies on: each id stands here once, with what is sent and what is read."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Generic, Literal, NotRequired, TypedDict, TypeVar, cast

from wearline.registry.host import Host, missing_plugin, shared_host

In = TypeVar("In")
Out = TypeVar("Out")
Nested = dict[str, Any]
"""A distribution or a tree of groups, which the method itself checks."""


@dataclass(frozen=True)
class Call(Generic[In, Out]):
    """Raises `Refusal`, or a `PluginError`, which is a `MissingPlugin` if nothing offers the method."""

    id: str

    def __call__(self, given: In, host: Host | None = None) -> Out:
        return self.many([given], host)[0]

    def many(self, cases: Sequence[In], host: Host | None = None) -> list[Out]:
        return cast(list[Out], (host or shared_host()).run(self.id, cast(Any, cases))) if cases else []

    def obstacle(self) -> str:
        """Why it cannot be called, for a page to say beforehand; blank if it can."""
        return "" if self.id in shared_host().catalogue.methods else missing_plugin(self.id)


class RepairTotals(TypedDict):
    operating_h: float
    failures: int
    failure_downtime_h: float
    repair_durations_h: list[float]


class Availability(TypedDict):
    availability: float | None
    mtbf_h: float | None
    mttr_h: float | None


class LifeRecord(TypedDict):
    age: float
    entry_age: float
    state: Literal["failed", "survived"]


class LifeRecords(TypedDict):
    records: list[LifeRecord]


class Fit(TypedDict):
    distribution: Nested
    mean_life: float


class Positions(TypedDict):
    distribution: Nested
    positions: int
    horizon: float
    age: NotRequired[float]
    sufficiency: NotRequired[float]


class Spares(TypedDict):
    expected_failures: float
    spares: int


class RatedMode(TypedDict):
    item: str
    mode: str
    item_rate: float
    share: float
    occurrence: int | None
    effect_probability: float
    severity: int
    detection: int | None


class RatedModes(TypedDict):
    horizon: float
    modes: list[RatedMode]


class RankedMode(TypedDict):
    mode: str
    criticality: float
    risk_priority: int | None


class RankedModes(TypedDict):
    modes: list[RankedMode]


class Block(TypedDict):
    name: str
    reliability: float


class BlockDiagram(TypedDict):
    blocks: list[Block]
    structure: Nested


class SolvedDiagram(TypedDict):
    reliability: float
    importance: dict[str, float]


class Event(TypedDict):
    name: str
    probability: float


class FaultTree(TypedDict):
    events: list[Event]
    top: Nested


class SolvedTree(TypedDict):
    probability: float
    importance: dict[str, float]
    cut_sets: list[list[str]]
    cut_set_probabilities: list[float]


class Mechanism(TypedDict):
    name: str
    residual_life_years: float | None


class Evidence(TypedDict):
    as_of: str
    condition: str
    margins_adequate: bool
    mechanisms: list[Mechanism]
    cap_years: float


class GrantedLife(TypedDict):
    status: str
    residual_life_years: float
    capped: bool
    calculated_life_years: float | None
    governing: str | None
    valid_until: str | None
    warnings: list[str]


availability: Call[RepairTotals, Availability] = Call("life.availability")
fit_life: Call[LifeRecords, Fit] = Call("life.fit")
size_spares: Call[Positions, Spares] = Call("life.spares")
rank_modes: Call[RatedModes, RankedModes] = Call("system.fmeca")
solve_diagram: Call[BlockDiagram, SolvedDiagram] = Call("system.block-diagram")
solve_fault_tree: Call[FaultTree, SolvedTree] = Call("system.fault-tree")
grant_life: Call[Evidence, GrantedLife] = Call("vessel.residual-life")

DIAGNOSIS = "diagnosis.bayes"
"""The platform only fills in this method's form, and offers that only while the method is there."""
AVAILABILITY_INDICATOR = "life.indicators"
