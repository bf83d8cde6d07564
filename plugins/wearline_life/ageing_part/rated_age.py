"""A part's age in terms of the duty that its life distribution assumes."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from wearline.sdk import History, Refusal, Series, Text, find_method
from wearline_life.ageing_part.parameters import AgeingParameters
from wearline_life.lives import Floats

_CELSIUS = {"°c", "c", "degc", Text("deg c"), "℃"}


@dataclass(frozen=True)
class RatedAge:
    now: float
    at_entry: float
    pace: float = 1.0
    """The rated life that one unit of running uses up from now on."""
    warnings: tuple[str, ...] = ()


@lru_cache(maxsize=4096)
def _heat_factor(rating: AgeingParameters, temperature: float) -> float:
    if rating.service_temperature_c is None or temperature <= rating.service_temperature_c:
        return 1.0
    rule = rating.model_dump(
        include={"service_temperature_c", "temperature_rule", "halving_step_c", "temperature_exponent"}
    )
    return _acceleration(**rule, test_temperature_c=temperature)


@lru_cache(maxsize=4096)
def _load_factor(rating: AgeingParameters, load: float) -> float:
    if rating.service_stress is None or load <= rating.service_stress:
        return 1.0
    return _acceleration(service_stress=rating.service_stress, test_stress=load, stress_exponent=rating.stress_exponent)


def _acceleration(**given: object) -> float:
    return float(find_method("trial.acceleration")(given).acceleration_factor)


def rated_age(history: History[AgeingParameters], *, across_laws: bool = False) -> RatedAge:
    """With `across_laws`, running under an earlier given law counts as the same share of today's mean life."""
    now, entry = history.parameters, history.watched_from_age
    heat, load = _readings(history, "temperature"), _readings(history, "load")
    if now.service_temperature_c is not None and any(one.unit.lower() not in _CELSIUS for one in heat):
        raise Refusal("temperature", Text("its readings must be in °C to be set against the rated temperature"))
    stretches = [(duty.parameters, duty.start_age, duty.end_age) for duty in history.earlier_duties]
    stretches.append((now, stretches[-1][2] if stretches else 0.0, history.age))
    extra = extra_at_entry = 0.0
    pace = 1.0
    for rating, start, end in stretches:
        worth = _mean_life(now) / _mean_life(rating) if across_laws and rating.given_law else 1.0
        if worth == 1 and rating.service_temperature_c is None and rating.service_stress is None:
            pace = 1.0
            continue
        ages = np.unique(np.clip([start, entry, end, *(age for one in heat + load for age in one.ages)], start, end))
        with np.errstate(all="ignore"):
            paces = worth * _factors(_heat_factor, rating, heat, rating.test_temperature_c, ages)
            paces *= _factors(_load_factor, rating, load, rating.test_stress, ages)
            extras = np.diff(ages) * (paces[1:] / 2 + paces[:-1] / 2 - 1)
            extra += float(extras.sum())
            extra_at_entry += float(extras[ages[1:] <= entry].sum())
        pace = float(paces[-1])
    if not math.isfinite(history.age + extra + pace):
        raise Refusal("duty", Text("the temperature or load is too far above the rated one to compute with; check it"))
    return RatedAge(max(history.age + extra, 0), entry + extra_at_entry, pace, _warnings(now, heat, load, pace))


def _mean_life(rating: AgeingParameters) -> float:
    law = rating.given_law
    return law.moments()[0] + rating.failure_free if law else math.nan


def _readings(history: History[AgeingParameters], point: str) -> list[Series]:
    return [one for one in history.earlier_series + history.series if one.point.lower() == point and one.values]


def _factors(
    factor: Callable[[AgeingParameters, float], float],
    rating: AgeingParameters,
    series: list[Series],
    steady: float | None,
    ages: Floats,
) -> Floats:
    """Straight between readings, and level beyond them. Of values taken at one time, the highest counts."""
    if not series:
        return np.full(len(ages), 1.0 if steady is None else factor(rating, steady))
    highest = dict(sorted(reading for one in series for reading in zip(one.ages, one.values, strict=True)))
    return np.interp(ages, list(highest), [factor(rating, value) for value in highest.values()])


def _warnings(rating: AgeingParameters, heat: list[Series], load: list[Series], pace: float) -> tuple[str, ...]:
    said = []
    for name, rated, steady, series in (
        (Text("temperature"), rating.service_temperature_c, rating.test_temperature_c, heat),
        (Text("load"), rating.service_stress, rating.test_stress, load),
    ):
        if rated is not None and steady is None and not series:
            said.append(
                Text(
                    "No actual {name} is given or measured, so the part is taken to run at its rated {name}.", name=name
                )
            )
        if rated is None and series:
            said.append(Text("The {name} readings do not affect the life, as no rated {name} is given.", name=name))
    if pace > 10:
        said.append(
            Text("It uses up life over 10 times as fast as rated, and may fail in a way that the law does not cover.")
        )
    return tuple(said)
