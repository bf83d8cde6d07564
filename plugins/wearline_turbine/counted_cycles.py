"""Fatigue of a part whose cycles are counted by meters."""

from collections.abc import Sequence
from typing import Annotated, Any, Protocol

from pydantic import Field

from wearline.sdk import Chart, Duty, History, Step, Table, Trace, figure
from wearline.sdk._bundled import ledger
from wearline.sdk._bundled.maths import damage
from wearline_turbine.account import SPENT_WARNING
from wearline_turbine.fatigue_life import CycleKind, FatigueLifeInputs, FatigueLifeOutputs, fatigue_life, scatter_of

NAME = "Fatigue"

_CURVE_FIELDS = (
    "endurance_limit_mpa",
    "fatigue_exponent",
    "knee_cycles",
    "after_knee",
    "exponent_after_knee",
    "tensile_strength_mpa",
)


class CountedCycle(CycleKind):
    meter: ledger.MeterName = Field(description="The meter that counts these cycles, such as starts or trips.")
    cycles_per_unit: float = Field(
        1, gt=0, description="Cycles for each count of the meter; on an hour meter, the frequency in Hz × 3,600."
    )


Blocks = Annotated[
    list[CountedCycle],
    Field(
        max_length=100,
        title="Kinds of cycle",
        description="One row for each kind of cycle, with the maker's life or the stresses.",
        json_schema_extra={"section": "Counted cycles"},
    ),
]


class Nameplate(Protocol):
    """Parameters that also hold the inputs of the fatigue curve, under their usual names."""

    @property
    def blocks(self) -> Sequence[CountedCycle]: ...
    @property
    def damage_limit(self) -> float: ...


def damage_in(stretch: Duty[Any], then: Nameplate, now: Nameplate) -> float:
    """The damage of an earlier duty. A kind of cycle that was listed only later is charged as it is `now`."""
    listed = [block.meter for block in then.blocks]
    done = fatigue_life(_inputs(then, ledger.counts(stretch, listed, "blocks"))).damage_used
    missed = [0.0 if block.meter in listed else stretch.meters.get(block.meter, 0.0) for block in now.blocks]
    return done + fatigue_life(_inputs(now, missed)).damage_used if any(missed) else done


def assess(history: History[Nameplate], carried: dict[str, float], life_log_sd: float | None) -> ledger.Mode:
    """`carried` is the damage from before the present duty, by its source in words."""
    nameplate, present = history.parameters, ledger.stretches(history)[-1]
    meters = [block.meter for block in nameplate.blocks]
    counts, pace = ledger.counts(present, meters, "blocks"), ledger.recent_pace(history, meters)
    given = _inputs(nameplate, counts, life_log_sd)
    result = fatigue_life(given)
    rates = []
    if any(counts) and ledger.span(present):
        rates.append(result.damage_used / ledger.span(present))
    if any(pace):
        rates.append(fatigue_life(_inputs(nameplate, pace)).damage_used)

    sources = {**carried, "in the present duty": result.damage_used}
    working = ledger.Working(
        steps=[
            Step(f"{NAME}: counted cycles", "Each kind of cycle uses its count over its cycles to failure."),
            ledger.carried_step(NAME, sources),
            ledger.pace_step(NAME),
        ],
        warnings=[warning for warning in result.warnings if warning != SPENT_WARNING],
        tables=[_table(meters, given, result)],
        charts=damage_chart("Fatigue damage by kind of cycle", meters, result.block_damage),
    )
    account = damage.Account(sum(sources.values()), nameplate.damage_limit, scatter_of(given)[0])
    return ledger.settle(NAME, history, account, max(rates, default=None), working)


def damage_chart(title: str, meters: Sequence[str], shares: Sequence[float]) -> list[Chart]:
    if not 0 < sum(shares) < 1e6:
        return []
    labels = [name if meters.count(name) == 1 else f"{name} (row {row})" for row, name in enumerate(meters, 1)]
    worst = labels[shares.index(max(shares))]
    bars = Trace(name="Damage", x=labels, y=shares, kind="bars")
    caption = f"In the present duty, {worst} accounts for {ledger.percent(max(shares) / sum(shares))} of the damage."
    return [Chart(title=title, x_label="Meter", y_label="Damage", traces=[bars], caption=caption)]


def _inputs(nameplate: Nameplate, counts: Sequence[float], life_log_sd: float | None = None) -> FatigueLifeInputs:
    blocks = [
        {**block.model_dump(include=set(CycleKind.model_fields)), "cycles": count * block.cycles_per_unit}
        for block, count in zip(nameplate.blocks, counts, strict=True)
    ]
    curve = {name: getattr(nameplate, name) for name in _CURVE_FIELDS}
    return FatigueLifeInputs.parse({**curve, "blocks": blocks, "life_log_sd": life_log_sd})


def _table(meters: Sequence[str], given: FatigueLifeInputs, result: FatigueLifeOutputs) -> Table:
    rows = zip(meters, given.blocks, result.cycles_to_failure, result.block_damage, strict=True)
    return Table(
        title="Cycles in the present duty",
        columns=["Meter", "Cycles done", "Cycles to failure", "Life from", "Damage"],
        rows=[
            [name, figure(block.cycles), figure(life), "maker" if block.cycles_to_failure else "curve", figure(share)]
            for name, block, life, share in rows
        ],
    )
