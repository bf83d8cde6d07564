"""Damage from shares of running in several duties."""

from wearline.sdk import Alarm, Assessment, Duty, Forecast, History, Refusal, Step, Table, Text, figure, percent
from wearline.sdk.damage import sum_step
from wearline.sdk.distributions import SURVIVALS, Lognormal, credited_lives, overdue_alarms
from wearline_drivetrain.fatigue_life import DutyMixInputs, Survivor, damage_rates, fatigue_life
from wearline_drivetrain.fatigue_part.parameters import NAME, FatigueParameters

_LEAST_RELIABILITY = 1e-12


def damage_in(stretch: Duty[FatigueParameters], given: FatigueParameters) -> float:
    rates = damage_rates(_inputs(given))
    return sum(run * rate for run, rate in zip(_runs(stretch, given), rates, strict=True) if run)


def assess(history: History[FatigueParameters], carried: dict[str, float]) -> Assessment:
    given, unit, present = history.parameters, history.age_unit, history.duties()[-1]
    new = fatigue_life(_inputs(given))
    sources = {**carried, Text("in the present duty"): damage_in(present, given)}
    used = sum(sources.values())
    law = Lognormal(new.median_life, new.life_log_sd)
    part = Survivor(law, used * new.median_life)
    summary = Text("{name} has used {used} of the median life.", name=NAME, used=percent(used))
    if part.reliability_at_age < _LEAST_RELIABILITY:
        forecast = Forecast.safe(NAME, history.age / max(used, 1))
        alarms = [
            Alarm(
                "at-limit",
                Text("{summary} No part would have lasted so long: check the stresses and the curve.", summary=summary),
            )
        ]
    else:
        left = credited_lives(part.reliability_at_age, map(part.residual_life, SURVIVALS), map(law.isf, SURVIVALS))
        forecast = Forecast.distribution(NAME, (history.age + life for life in left))
        alarms = overdue_alarms(NAME, part.reliability_at_age)
    rows = zip(given.duties, _runs(present, given), new.damage_shares, strict=True)
    return Assessment(
        forecasts=[forecast],
        alarms=alarms,
        summary=summary,
        steps=[
            Step(
                Text("{name}: life from new", name=NAME),
                Text(
                    "In the planned mix of duties the median life is {median_life}, and the sd of its logarithm "
                    "is {life_log_sd}. Nine in ten last {survival}.",
                    median_life=figure(new.median_life, unit),
                    life_log_sd=figure(new.life_log_sd),
                    survival=figure(new.life_at_survival, unit),
                ),
            ),
            sum_step(NAME, sources),
            Step(
                Text("{name}: life left", name=NAME),
                Text(
                    "That damage equals {age} in the planned mix. Of parts sound then, nine in ten last another "
                    "{value}.",
                    age=figure(part.equivalent_age, unit),
                    value=figure(max(0.0, forecast.planning_age - history.age), unit),
                ),
            ),
        ],
        tables=[
            Table(
                title=Text("Duties"),
                columns=[
                    Text("Meter"),
                    Text("Stress, MPa"),
                    Text("Share of running"),
                    Text("Run so far, {unit}", unit=unit),
                    Text("Share of future damage"),
                ],
                rows=[
                    [
                        duty.meter or "none",
                        figure(duty.max_stress_mpa),
                        percent(duty.share),
                        figure(run),
                        percent(harm),
                    ]
                    for duty, run, harm in rows
                ],
            )
        ],
    )


def _inputs(given: FatigueParameters) -> DutyMixInputs:
    duties = [duty.model_dump(exclude={"meter"}) for duty in given.duties]
    return DutyMixInputs.parse({**given.shared_with(DutyMixInputs), "duties": duties})


def _runs(stretch: Duty[FatigueParameters], given: FatigueParameters) -> list[float]:
    """Running that no duty's meter logged is shared among the duties with no meter or, failing those, among all."""
    logged = [stretch.counts([duty.meter], "duties")[0] if duty.meter else 0.0 for duty in given.duties]
    shares = [0.0 if duty.meter else duty.share for duty in given.duties]
    if not any(shares):
        shares = [duty.share for duty in given.duties]
    if not any(shares):
        raise Refusal("duties", Text("the shares should add up to 1"))
    rest = max(0.0, stretch.span - sum(logged))
    return [run + rest * (share / sum(shares)) for run, share in zip(logged, shares, strict=True)]
