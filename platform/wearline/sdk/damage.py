"""Damage summed over a part's duties (Palmgren-Miner), and the forecast that follows from it."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Annotated, Any, NamedTuple

from pydantic import Field

from wearline.maths.damage import TYPICAL_LIFE_LOG_SD, DamageSum
from wearline.sdk import PROBABILITIES, Alarm, Assessment, Chart, Forecast, History, Step, Text, Trace, figure, percent

__all__ = [
    "DamageLimit",
    "DamageSum",
    "FailureMode",
    "LifeLogSd",
    "MeterName",
    "PriorDamage",
    "assess_damage",
    "carried_damage",
    "damage_chart",
    "rate_step",
    "scatter_of_curve",
    "sum_step",
    "unseen_running",
]

MeterName = Annotated[str, Field(min_length=1, max_length=100)]
PriorDamage = Annotated[
    float,
    Field(ge=0, description="The damage sum from before this running.", json_schema_extra={"section": "Damage"}),
]
DamageLimit = Annotated[
    float,
    Field(
        gt=0,
        description="The median damage sum at failure. Depart from 1 only where tests of like parts show it.",
        json_schema_extra={"section": "Damage"},
    ),
]
LifeLogSd = Annotated[
    float | None,
    Field(
        ge=0,
        title="Scatter of life",
        description="The sd of the natural logarithm of life; 0 for a minimum or design curve. Left blank, it is a "
        "typical 0.691 with a curve, and 0 for lives that the maker declares.",
        json_schema_extra={"section": "Damage"},
    ),
]


class FailureMode(NamedTuple):
    """The assessment of one way to fail, and the share of its life that is used."""

    assessment: Assessment
    life_used: float


def scatter_of_curve(life_log_sd: float | None) -> tuple[float, list[str]]:
    """The scatter to use with a material's curve, and what to say about it."""
    if life_log_sd is None:
        typical = TYPICAL_LIFE_LOG_SD
        return typical, [
            Text(
                "No scatter of life was given, so a typical {typical} is assumed. Yours may be greater.",
                typical=typical,
            )
        ]
    if life_log_sd == 0:
        return 0.0, [
            Text("With no scatter the life is a median, which half of parts miss, unless the curve is a minimum.")
        ]
    return life_log_sd, []


def unseen_running(history: History[Any]) -> list[str]:
    """A warning if the records may leave out some of the part's running."""
    if not history.age_known:
        return [
            Text("The fitting date is unknown, so damage from before the first record counts only if you enter it.")
        ]
    if history.watched_from_age > 0:
        start = figure(history.watched_from_age, history.age_unit)
        return [
            Text(
                "Records begin at {start}. If the meters leave out the running before that, enter its damage.",
                start=start,
            )
        ]
    return []


def assess_damage(
    name: str,
    history: History[Any],
    damage: DamageSum,
    rate: float | None,
    working: Assessment,
    *,
    measured_at: float | None = None,
) -> FailureMode:
    """The assessment of one failure mode, whose damage grows by `rate` per unit of age (None if not yet known).

    `working` holds the steps, warnings, tables and charts that show how the sum came about.
    """
    spent = damage.used >= damage.limit
    used = Text(
        "{name} has used {life_used} of the {value} life.",
        name=name,
        life_used=percent(damage.life_used),
        value=Text("median") if damage.log_sd else Text("allowed"),
    )
    steps = list(working.steps)
    if rate is None and not spent:
        forecast = Forecast.unknown(
            name, Text("{name}: the meters show no running yet, so its rate of use is not known.", name=name)
        )
    else:
        ages = [_age_at_damage(history.age, damage, rate or 0.0, 1 - chance) for chance in PROBABILITIES]
        if damage.log_sd:
            forecast = Forecast.distribution(name, ages, measured_at=measured_at)
        else:
            forecast = Forecast.safe(name, ages[0], measured_at=measured_at)
        steps.append(Step(Text("{name}: life left", name=name), _life_left(damage, rate or 0.0, history.age_unit)))
    warnings = list(working.warnings)
    if rate == 0 and not spent:
        warnings.append(
            Text(
                "{name}: the present loads count as harmless. That fails under corrosion, fretting or an overload.",
                name=name,
            )
        )
    alarms = [Alarm("at-limit", used)] * spent
    assessment = replace(working, forecasts=[forecast], alarms=alarms, summary=used, warnings=warnings, steps=steps)
    return FailureMode(assessment, damage.life_used)


def damage_chart(title: str, meters: Sequence[str], shares: Sequence[float]) -> list[Chart]:
    """Bars of the damage that each meter accounts for in the present duty."""
    if not 0 < sum(shares) < 1e6:
        return []
    labels = [
        name if meters.count(name) == 1 else Text("{name} (row {row})", name=name, row=row)
        for row, name in enumerate(meters, 1)
    ]
    worst = labels[shares.index(max(shares))]
    bars = Trace(name=Text("Damage"), x=labels, y=shares, kind="bars")
    caption = Text(
        "In the present duty, {worst} accounts for {shares} of the damage.",
        worst=worst,
        shares=percent(max(shares) / sum(shares)),
    )
    return [Chart(title=title, x_label=Text("Meter"), y_label=Text("Damage"), traces=[bars], caption=caption)]


def carried_damage(prior: float, earlier: float) -> dict[str, float]:
    """The damage from before the present duty, by its source in words."""
    sources = {Text("entered as prior damage"): prior, Text("in earlier duties"): earlier}
    return {source: amount for source, amount in sources.items() if amount}


def sum_step(name: str, sources: Mapping[str, float]) -> Step:
    """The step that adds up the damage, from each source in words."""
    parts = Text(" + ").join(
        Text("{amount} {source}", amount=figure(amount), source=source) for source, amount in sources.items()
    )
    total = Text(" = {values}", values=figure(sum(sources.values()))) if len(sources) > 1 else ""
    return Step(Text("{name}: damage so far", name=name), Text("D = {parts}{total}.", parts=parts, total=total))


def rate_step(name: str) -> Step:
    """The step that says at what rate damage counted by meters goes on."""
    return Step(
        Text("{name}: rate of use", name=name),
        Text("Damage goes on at the present duty's mean rate, or the meters' recent one if higher."),
    )


def _age_at_damage(age: float, damage: DamageSum, rate: float, survival: float) -> float:
    allowed = damage.allowed(survival)
    if damage.used and damage.used >= allowed:
        # Passed already: placed in the past as if the damage had come evenly.
        return age * (allowed / damage.used) if math.isfinite(allowed) else age
    return age + damage.residual_life(rate, survival)


def _life_left(damage: DamageSum, rate: float, unit: str) -> str:
    allowed = figure(damage.allowed(0.9))
    if damage.log_sd:
        basis = Text(
            "Nine parts in ten bear {limit} × exp(−1.2816 × {log_sd}) = {allowed}",
            limit=figure(damage.limit),
            log_sd=figure(damage.log_sd),
            allowed=allowed,
        )
    else:
        basis = Text("The damage allowed is {allowed}", allowed=allowed)
    left = figure(damage.residual_life(rate, 0.9), unit)
    pace = (
        Text("{rate} more a year", rate=figure(rate))
        if unit == "years"
        else Text("{rate} more per 1,000 {unit}", rate=figure(1000 * rate), unit=unit)
    )
    return Text(
        "{basis}. With {used} used and {pace}, that leaves {left}.",
        basis=basis,
        used=figure(damage.used),
        pace=pace,
        left=left,
    )
