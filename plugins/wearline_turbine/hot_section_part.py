"""The part type `hot-section-part`."""

from collections.abc import Callable, Sequence

from pydantic import Field, field_validator
from pydantic.config import JsonDict

from wearline.sdk import (
    Assessment,
    Duty,
    Forecast,
    History,
    Inputs,
    PartType,
    Refusal,
    Step,
    Table,
    Text,
    figure,
    percent,
)
from wearline.sdk.damage import (
    DamageLimit,
    DamageSum,
    FailureMode,
    LifeLogSd,
    MeterName,
    PriorDamage,
    assess_damage,
    carried_damage,
    damage_chart,
    rate_step,
    scatter_of_curve,
    sum_step,
    unseen_running,
)
from wearline.sdk.fatigue import CountedCycles, FatigueCurve, assess_counted, counted_damage
from wearline_turbine import fields
from wearline_turbine.account import SPENT_WARNING
from wearline_turbine.creep_life import BaseTime, Conditions, CreepLifeInputs, CreepLifeOutputs, Curves, creep_life

CREEP = Text("Creep rupture")
FATIGUE = Text("Fatigue")

_METER_TOLERANCE = 0.02
_INTERACTING_SHARE = 0.1
_CREEP: JsonDict = {"section": Text("Creep")}


class MeteredRegime(Conditions):
    meter: MeterName = Field(description="The meter that counts the hours in this regime.")


class _Loading(Inputs):
    regimes: list[MeteredRegime] = Field(
        [], max_length=100, description="Every regime in which the part runs.", json_schema_extra=_CREEP
    )
    curves: Curves = Field([], title="Rupture curves", json_schema_extra=_CREEP)
    base_time_h: BaseTime = Field(1000, json_schema_extra=_CREEP)
    blocks: CountedCycles = []


class HotSectionParameters(FatigueCurve, _Loading):
    knee_cycles: fields.KneeCycles = 1e7
    prior_creep_damage: PriorDamage = Field(0, description="Creep damage from before the part's age began.")
    prior_fatigue_damage: PriorDamage = Field(0, description="Damage by cycles that the meters did not count.")
    creep_life_log_sd: LifeLogSd = Field(None, title="Scatter of creep life")
    fatigue_life_log_sd: LifeLogSd = Field(None, title="Scatter of fatigue life")
    damage_limit: DamageLimit = 1

    @field_validator("regimes")
    @classmethod
    def _one_meter_each(cls, regimes: list[MeteredRegime]) -> list[MeteredRegime]:
        if len({regime.meter for regime in regimes}) < len(regimes):
            raise Refusal("regimes", Text("each needs a meter of its own"))
        return regimes


_History = History[HotSectionParameters]


class HotSectionPart(PartType[HotSectionParameters]):
    """Two damage sums run side by side, and the one that ends first governs. Creep (turbine.creep-life) takes the hours
    on each regime's meter; fatigue (turbine.fatigue-life) takes the counts of starts, trips and other cycles. Each
    earlier duty, here or in another machine, is summed with the data that held then. An overhaul clears nothing.

        life left = (damage limit × exp(−z × scatter) − damage so far) / damage per unit of age

    The future rate is the present duty's mean, or the meters' recent one if that is higher. Running hours that no
    regime's meter has counted are charged at the mix of those that were. With no scatter, as for a maker's declared
    life, the answer is one safe figure.

    Valid where the two methods are, for a part that ages by running hours, the calendar or any other meter.

    Traps: creep and fatigue worsen each other, and the sums are kept apart. Oxidation, coating loss and erosion are
    not covered. List the cool regimes too, or their hours will be charged as hot ones.
    """

    id = "hot-section-part"
    name = "Hot-section part"
    description = "Blades, vanes, discs and hot bolts: creep from hours in each regime, fatigue from starts and trips."
    parameters = HotSectionParameters
    age_by = "h"

    def assess_one(self, history: _History) -> Assessment:
        given = history.parameters
        modes: dict[str, Callable[[_History], FailureMode]] = {}
        if given.regimes or given.curves:
            modes[CREEP] = _creep
        if given.blocks:
            modes[FATIGUE] = _fatigue
        if not modes:
            return Assessment.unknown(
                Text("Give the regimes and rupture curves for creep, or the kinds of cycle for fatigue.")
            )

        results, unknown = [], []
        for name, assess in modes.items():
            try:
                results.append(assess(history))
            except Refusal as refusal:
                unknown.append(
                    Assessment(
                        forecasts=[
                            Forecast.unknown(name, Text("{name} needs more. {refusal}.", name=name, refusal=refusal))
                        ]
                    )
                )
        warnings = unseen_running(history) + _interaction(results)
        warnings += [
            Text("{name} is not assessed, as the nameplate has no data for it.", name=name)
            for name in (CREEP, FATIGUE)
            if name not in modes
        ]
        return Assessment.merge([*(mode.assessment for mode in results), *unknown, Assessment(warnings=warnings)])


def _fatigue(history: _History) -> FailureMode:
    given = history.parameters
    earlier = sum(
        counted_damage(stretch, stretch.parameters if stretch.parameters.blocks else given, given)
        for stretch in history.duties()[:-1]
    )
    return assess_counted(
        FATIGUE, history, carried_damage(given.prior_fatigue_damage, earlier), given.fatigue_life_log_sd
    )


def _creep(history: _History) -> FailureMode:
    given = history.parameters
    if not given.regimes:
        raise Refusal("regimes", Text("should have at least 1 row"))
    *before, present = history.duties()
    warnings: list[str] = []
    earlier = 0.0
    for stretch in before:
        then = stretch.parameters if stretch.parameters.regimes and stretch.parameters.curves else given
        hours = _hours(stretch, then, history.age_unit, warnings)
        earlier += _creep_in(then, hours).damage_used if any(hours) else 0.0

    meters = [regime.meter for regime in given.regimes]
    hours, pace = _hours(present, given, history.age_unit, warnings), list(map(history.rate_of_use, meters))
    # With no hours yet, one hour in each regime still gives the times to rupture.
    result = _creep_in(given, next(mix for mix in (hours, pace, [1.0] * len(meters)) if any(mix)))
    shares = result.regime_damage if any(hours) else hours
    rates = [sum(shares) / present.span] if any(hours) and present.span else []
    if any(pace):
        rates.append(_creep_in(given, _filled(pace, 1.0) if history.age_unit == "h" else pace).damage_used)

    sources = {**carried_damage(given.prior_creep_damage, earlier), Text("in the present duty"): sum(shares)}
    working = Assessment(
        steps=[
            Step(
                Text("{creep}: regimes", creep=CREEP),
                Text("Each regime uses its hours over its time to rupture, taken from the curves."),
            ),
            sum_step(CREEP, sources),
            rate_step(CREEP),
        ],
        warnings=warnings + [warning for warning in result.warnings if warning != SPENT_WARNING],
        tables=[_table(given.regimes, hours, result.rupture_times_h, shares)],
        charts=damage_chart(Text("Creep damage by regime"), meters, shares),
    )
    account = DamageSum(sum(sources.values()), given.damage_limit, scatter_of_curve(given.creep_life_log_sd)[0])
    return assess_damage(CREEP, history, account, max(rates, default=None), working)


def _hours(
    stretch: Duty[HotSectionParameters], given: HotSectionParameters, unit: str, notes: list[str]
) -> list[float]:
    """The hours to charge to each regime. Adds to `notes` if the meters disagree with the part's running hours."""
    hours = stretch.counts((regime.meter for regime in given.regimes), "regimes")
    run = stretch.span
    if unit != "h" or not run:
        return hours
    if not any(hours):
        raise Refusal("regimes", Text("their meters show none of {run} of running", run=figure(run, "h")))
    if abs(sum(hours) - run) > _METER_TOLERANCE * run:
        remedy = (
            Text("The rest is charged at the same mix.") if sum(hours) < run else Text("Check them; all is charged.")
        )
        notes.append(
            Text(
                "The regimes' meters show {hours} in {run} of running. {remedy}",
                hours=figure(sum(hours), "h"),
                run=figure(run, "h"),
                remedy=remedy,
            )
        )
    return _filled(hours, run)


def _filled(hours: list[float], total: float) -> list[float]:
    counted = sum(hours)
    return [part / counted * total for part in hours] if counted < total else hours


def _creep_in(given: HotSectionParameters, hours: Sequence[float]) -> CreepLifeOutputs:
    regimes = [
        {**regime.model_dump(exclude={"meter"}), "duration_h": run}
        for regime, run in zip(given.regimes, hours, strict=True)
    ]
    material = given.model_dump(include={"curves", "base_time_h"})
    return creep_life(CreepLifeInputs.parse({**material, "regimes": regimes, "life_log_sd": given.creep_life_log_sd}))


def _table(regimes: Sequence[MeteredRegime], *columns: Sequence[float]) -> Table:
    return Table(
        title=Text("Regimes in the present duty"),
        columns=[
            Text("Meter"),
            Text("Stress, MPa"),
            Text("Metal, °C"),
            Text("Hours charged"),
            Text("Hours to rupture"),
            Text("Damage"),
        ],
        rows=[
            [
                regime.meter,
                figure(regime.stress_mpa, digits=6),
                figure(regime.temperature_c, digits=6),
                *map(figure, values),
            ]
            for regime, *values in zip(regimes, *columns, strict=True)
        ],
    )


def _interaction(modes: Sequence[FailureMode]) -> list[str]:
    if len(modes) < 2 or min(mode.life_used for mode in modes) < _INTERACTING_SHARE:
        return []
    together = percent(sum(mode.life_used for mode in modes))
    return [
        Text(
            "Creep and fatigue worsen each other, which is not allowed for. Added together they have used {together}.",
            together=together,
        )
    ]
