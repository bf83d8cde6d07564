"""A part's life as stretches of one duty each, and the forecast that follows from the damage summed over them."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Annotated, Any, NamedTuple, TypeVar

from pydantic import Field

from wearline.maths import damage
from wearline.sdk import PROBABILITIES, Alarm, Assessment, Chart, Duty, Forecast, History, Refusal, Step, Table, figure

P = TypeVar("P")

MeterName = Annotated[str, Field(min_length=1, max_length=100)]


@dataclass(frozen=True, slots=True, kw_only=True)
class Working:
    """How a damage sum came about."""

    steps: Sequence[Step] = ()
    warnings: Sequence[str] = ()
    tables: Sequence[Table] = ()
    charts: Sequence[Chart] = ()


class Mode(NamedTuple):
    """One failure mode of a part."""

    assessment: Assessment
    life_used: float


def stretches(history: History[P]) -> list[Duty[P]]:
    """Each earlier duty, then the present one. The meter that the part ages by is in all of them."""
    earlier = history.earlier_duties
    start = earlier[-1].end_age if earlier else 0.0
    run = {
        name: max(0.0, usage.used - sum(duty.meters.get(name, 0.0) for duty in earlier))
        for name, usage in history.meters.items()
    }
    present = Duty(parameters=history.parameters, start_age=start, end_age=max(start, history.age), meters=run)
    return [
        Duty(
            parameters=duty.parameters,
            start_age=duty.start_age,
            end_age=duty.end_age,
            meters={**duty.meters, history.age_unit: max(span(duty), duty.meters.get(history.age_unit, 0.0))},
        )
        for duty in (*earlier, present)
        if duty is present or span(duty) > 0 or any(duty.meters.values())
    ]


def span(stretch: Duty[Any]) -> float:
    return stretch.end_age - stretch.start_age


def counts(stretch: Duty[Any], meters: Iterable[str], table: str) -> list[float]:
    """How far each meter named in the parameter `table` ran. An unread meter is not taken for an idle one."""
    try:
        return [stretch.meters[name] for name in meters]
    except KeyError as error:
        since = f" from age {figure(stretch.start_age)} to {figure(stretch.end_age)}" if span(stretch) else ""
        raise Refusal(table, f"the meter {error.args[0]!r} has no readings{since}") from None


def recent_pace(history: History[Any], meters: Iterable[str]) -> list[float]:
    """How far each meter has lately run per unit of the part's age; 0 where that is not known."""

    def pace(name: str) -> float:
        if name == history.age_unit:
            return 1.0
        usage = history.meters.get(name)
        return usage.per_year / history.age_per_year if usage and usage.per_year and history.age_per_year else 0.0

    return [pace(name) for name in meters]


def unseen_running(history: History[Any]) -> list[str]:
    if not history.age_known:
        return ["The fitting date is unknown, so damage from before the first record counts only if you enter it."]
    if history.watched_from_age > 0:
        start = figure(history.watched_from_age, history.age_unit)
        return [f"Records begin at {start}. If the meters leave out the running before that, enter its damage."]
    return []


def settle(
    name: str,
    history: History[Any],
    account: damage.Account,
    rate: float | None,
    working: Working,
    measured_at: float | None = None,
) -> Mode:
    """The assessment of one failure mode, whose damage grows by `rate` per unit of age (None if not yet known)."""
    spent = account.used >= account.limit
    used = f"{name} has used {percent(account.life_used)} of the {'median' if account.log_sd else 'allowed'} life."
    steps = list(working.steps)
    if rate is None and not spent:
        forecast = Forecast.unknown(name, f"{name}: the meters show no running yet, so its pace is not known.")
    else:
        ages = [_age_at_damage(history.age, account, rate or 0.0, 1 - chance) for chance in PROBABILITIES]
        if account.log_sd:
            forecast = Forecast.distribution(name, ages, measured_at=measured_at)
        else:
            forecast = Forecast.safe(name, ages[0], measured_at=measured_at)
        steps.append(Step(f"{name}: life left", _life_left(account, rate or 0.0, history.age_unit)))
    warnings = list(working.warnings)
    if rate == 0 and not spent:
        warnings.append(
            f"{name}: the present loads count as harmless. That fails under corrosion, fretting or an overload."
        )
    assessment = Assessment(
        forecasts=[forecast],
        alarms=[Alarm("at-limit", used)] * spent,
        summary=used,
        warnings=warnings,
        steps=steps,
        tables=working.tables,
        charts=working.charts,
    )
    return Mode(assessment, account.life_used)


def percent(share: float) -> str:
    return figure(100 * share, "%") if share < 100 else "over 10,000 %"


def carried(prior: float, earlier: float) -> dict[str, float]:
    """The damage from before the present duty, by its source in words."""
    sources = {"entered as prior damage": prior, "in earlier duties": earlier}
    return {source: amount for source, amount in sources.items() if amount}


def carried_step(name: str, sources: Mapping[str, float]) -> Step:
    parts = " + ".join(f"{figure(amount)} {source}" for source, amount in sources.items())
    total = f" = {figure(sum(sources.values()))}" if len(sources) > 1 else ""
    return Step(f"{name}: damage so far", f"D = {parts}{total}.")


def pace_step(name: str) -> Step:
    return Step(f"{name}: pace", "Damage goes on at the present duty's mean rate, or the meters' recent one if higher.")


def _age_at_damage(age: float, account: damage.Account, rate: float, survival: float) -> float:
    allowed = account.allowed(survival)
    if account.used and account.used >= allowed:
        # Passed already: placed in the past as if the damage had come evenly.
        return age * (allowed / account.used) if math.isfinite(allowed) else age
    return age + account.residual_life(rate, survival)


def _life_left(account: damage.Account, rate: float, unit: str) -> str:
    allowed = figure(account.allowed(0.9))
    if account.log_sd:
        basis = f"Nine parts in ten bear {figure(account.limit)} × exp(−1.2816 × {figure(account.log_sd)}) = {allowed}"
    else:
        basis = f"The damage allowed is {allowed}"
    left = figure(account.residual_life(rate, 0.9), unit)
    pace = f"{figure(rate)} more a year" if unit == "years" else f"{figure(1000 * rate)} more per 1,000 {unit}"
    return f"{basis}. With {figure(account.used)} used and {pace}, that leaves {left}."
