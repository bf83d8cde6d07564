"""Fatigue curves, and the damage done by cycles that meters count."""

from collections.abc import Iterable, Sequence
from typing import Annotated, Any, Protocol, Self

from pydantic import Field, model_validator
from pydantic.config import JsonDict

from wearline.maths import goodman
from wearline.maths.damage import fractions
from wearline.maths.sn_curve import LOW_CYCLE_LIMIT, AfterKnee
from wearline.maths.sn_curve import Curve as SNCurve
from wearline.sdk import Assessment, Duty, History, Inputs, Refusal, Step, Table, Text, figure
from wearline.sdk.damage import (
    DamageSum,
    FailureMode,
    MeterName,
    assess_damage,
    damage_chart,
    rate_step,
    scatter_of_curve,
    sum_step,
)

__all__ = [
    "CountedCycles",
    "CycleKind",
    "FatigueCurve",
    "SNCurve",
    "assess_counted",
    "counted_damage",
    "low_cycle_warnings",
]

_CURVE: JsonDict = {"section": Text("Fatigue curve")}
_USUAL_KNEE = 1e7


class CycleKind(Inputs):
    """One kind of cycle: its stresses, or the life that the maker declares."""

    amplitude_mpa: float | None = Field(None, gt=0, description="Stress amplitude: half the range.")
    mean_stress_mpa: float = Field(0, description="Steady stress, positive in tension.")
    cycles_to_failure: float | None = Field(
        None, gt=0, description="The maker's life in such cycles. If given, the stresses are not used."
    )

    @model_validator(mode="after")
    def _has_a_life(self) -> Self:
        if self.amplitude_mpa is None and self.cycles_to_failure is None:
            raise Refusal("amplitude_mpa", Text("is required unless cycles_to_failure is given"))
        return self


class CountedCycle(CycleKind):
    meter: MeterName = Field(description="The meter that counts these cycles, such as starts or trips.")
    cycles_per_unit: float = Field(
        1, gt=0, description="Cycles for each count of the meter; on an hour meter, the frequency in Hz × 3,600."
    )


CountedCycles = Annotated[
    list[CountedCycle],
    Field(
        max_length=100,
        title="Kinds of cycle",
        description="One row for each kind of cycle, with the maker's life or the stresses.",
        json_schema_extra={"section": "Counted cycles"},
    ),
]
"""The type of a nameplate's field `blocks`."""


class FatigueCurve(Inputs):
    """A base for inputs or a nameplate that hold a part's S-N curve."""

    endurance_limit_mpa: float | None = Field(
        None,
        gt=0,
        description="The part's own median fatigue strength at the knee, as an amplitude.",
        json_schema_extra=_CURVE,
    )
    fatigue_exponent: float | None = Field(
        None,
        ge=1,
        description="m in stress^m × cycles = constant: 4 to 20, and 4 to 6 for a notched part.",
        json_schema_extra=_CURVE,
    )
    knee_cycles: float | None = Field(
        None, gt=0, description="Cycles to failure at the endurance limit.", json_schema_extra=_CURVE
    )
    after_knee: AfterKnee = Field(
        "second-slope",
        description="The curve below the endurance limit: a second slope for alloy steels and titanium, the same "
        "slope for superalloys and light alloys or to be cautious, no damage for carbon steels.",
        json_schema_extra=_CURVE,
    )
    exponent_after_knee: float | None = Field(
        None,
        gt=0,
        description="The exponent of the second slope, at least m. Left blank, it is 2m − 1.",
        json_schema_extra={**_CURVE, "when": {"after_knee": ["second-slope"]}},
    )
    tensile_strength_mpa: float | None = Field(
        None,
        gt=0,
        description="Ultimate strength, with which Goodman's rule allows for a tensile mean stress.",
        json_schema_extra=_CURVE,
    )

    def sn_curve(self) -> SNCurve:
        """The curve, with stress as a multiple of the endurance limit. A knee not given is at 10 million cycles."""
        exponent, second = self.fatigue_exponent, self.exponent_after_knee
        if exponent is None:
            raise Refusal("fatigue_exponent", Text("is required when a row has no cycles_to_failure"))
        if self.after_knee == "second-slope" and second is not None and second < exponent:
            raise Refusal(
                "exponent_after_knee", Text("should be at least the fatigue exponent, {exponent:g}", exponent=exponent)
            )
        return SNCurve.of(self.knee_cycles or _USUAL_KNEE, exponent, self.after_knee, second)

    def stresses(self, blocks: Sequence[CycleKind]) -> list[float | None]:
        """Each row's fully reversed amplitude, by Goodman's rule; None where the maker declares its life."""
        return [_stress(block, row, self.tensile_strength_mpa) for row, block in enumerate(blocks, 1)]

    def lives(self, blocks: Sequence[CycleKind]) -> list[float]:
        """Each row's cycles to failure: the maker's if given, and otherwise the curve's."""
        declared = [block.cycles_to_failure or 0.0 for block in blocks]
        if all(declared):
            return declared
        if self.endurance_limit_mpa is None:
            raise Refusal("endurance_limit_mpa", Text("is required when a row has no cycles_to_failure"))
        curve = self.sn_curve()
        ratios = [(stress or 0.0) / self.endurance_limit_mpa for stress in self.stresses(blocks)]
        return [own or life for own, life in zip(declared, curve.cycles_to_failure(ratios).tolist(), strict=True)]


class _Nameplate(Protocol):
    @property
    def blocks(self) -> Sequence[CountedCycle]: ...
    @property
    def damage_limit(self) -> float: ...
    def lives(self, blocks: Sequence[CycleKind]) -> list[float]: ...


def low_cycle_warnings(lives: Iterable[float]) -> list[str]:
    """A warning if any of these lives, read from a fatigue curve, is too short for that curve to hold."""
    warning = Text(
        "The curve gives under 10,000 cycles at one of the stresses. That is low-cycle fatigue, where the curve does "
        "not hold: use the maker's cyclic life."
    )
    return [warning] if min(lives, default=LOW_CYCLE_LIMIT) < LOW_CYCLE_LIMIT else []


def counted_damage(duty: Duty[Any], then: _Nameplate, now: _Nameplate) -> float:
    """The damage of an earlier duty. A kind of cycle that was listed only later is charged as it is `now`."""
    listed = [block.meter for block in then.blocks]
    done = sum(_damages(then, duty.counts(listed, "blocks")))
    missed = [0.0 if block.meter in listed else duty.meters.get(block.meter, 0.0) for block in now.blocks]
    return done + sum(_damages(now, missed)) if any(missed) else done


def assess_counted(
    name: str, history: History[_Nameplate], carried: dict[str, float], life_log_sd: float | None
) -> FailureMode:
    """Fatigue from the present duty's counts and the `carried_damage`.

    The parameters are a `FatigueCurve` with the fields `blocks: CountedCycles` and `damage_limit: DamageLimit`.
    """
    nameplate, present = history.parameters, history.duties()[-1]
    meters = [block.meter for block in nameplate.blocks]
    counts, lately = present.counts(meters, "blocks"), list(map(history.rate_of_use, meters))
    lives, shares = nameplate.lives(nameplate.blocks), _damages(nameplate, counts)
    rates = [sum(shares) / present.span] if any(counts) and present.span else []
    if any(lately):
        rates.append(sum(_damages(nameplate, lately)))

    from_curve = [life for block, life in zip(nameplate.blocks, lives, strict=True) if not block.cycles_to_failure]
    scatter, warnings = scatter_of_curve(life_log_sd) if from_curve else (life_log_sd or 0.0, [])
    sources = {**carried, Text("in the present duty"): sum(shares)}
    working = Assessment(
        steps=[
            Step(
                Text("{name}: counted cycles", name=name),
                Text("Each kind of cycle uses its count over its cycles to failure."),
            ),
            sum_step(name, sources),
            rate_step(name),
        ],
        warnings=warnings + low_cycle_warnings(from_curve),
        tables=[_table(nameplate.blocks, _cycles(nameplate, counts), lives, shares)],
        charts=damage_chart(Text("Fatigue damage by kind of cycle"), meters, shares),
    )
    damage = DamageSum(sum(sources.values()), nameplate.damage_limit, scatter)
    return assess_damage(name, history, damage, max(rates, default=None), working)


def _cycles(nameplate: _Nameplate, counts: Sequence[float]) -> list[float]:
    return [count * block.cycles_per_unit for block, count in zip(nameplate.blocks, counts, strict=True)]


def _damages(nameplate: _Nameplate, counts: Sequence[float]) -> list[float]:
    return list(map(float, fractions(_cycles(nameplate, counts), nameplate.lives(nameplate.blocks))))


def _stress(block: CycleKind, row: int, tensile_strength: float | None) -> float | None:
    if block.cycles_to_failure is not None or block.amplitude_mpa is None:
        return None
    if tensile_strength is None:
        if block.mean_stress_mpa > 0:
            raise Refusal("tensile_strength_mpa", Text("is required, as row {row} has a tensile mean stress", row=row))
        return block.amplitude_mpa
    if block.amplitude_mpa + max(block.mean_stress_mpa, 0) >= tensile_strength:
        raise Refusal("blocks", Text("item {row}: the peak stress reaches the tensile strength", row=row))
    return goodman.reversed_amplitude(block.amplitude_mpa, block.mean_stress_mpa, tensile_strength)


def _table(blocks: Sequence[CountedCycle], *columns: Sequence[float]) -> Table:
    return Table(
        title=Text("Cycles in the present duty"),
        columns=[Text("Meter"), Text("Cycles done"), Text("Cycles to failure"), Text("Life from"), Text("Damage")],
        rows=[
            [
                block.meter,
                figure(done),
                figure(life),
                Text("maker") if block.cycles_to_failure else Text("curve"),
                figure(share),
            ]
            for block, done, life, share in zip(blocks, *columns, strict=True)
        ],
    )
