"""Journal bearings."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from wearline.sdk import (
    Alarm,
    Assessment,
    Forecast,
    History,
    Lesson,
    PartType,
    PointTemplate,
    Refusal,
    Series,
    Step,
    Text,
    figure,
)
from wearline.sdk.trend import Trend, forecast_points, learn_points
from wearline_part.part_types._calculated import percent
from wearline_part.part_types._duty import Gauge, possible
from wearline_part.plain_bearing import COLDEST_C, HOTTEST_C, FilmOutputs, Journal, plain_bearing

_MODE = Text("Loss of the oil film")
_CLEARANCE = Gauge(
    PointTemplate(name="clearance", unit="µm", direction="up", shape="steady"),
    "clearance_um",
    {"um": 1, "\N{GREEK SMALL LETTER MU}m": 1, "mm": 1000},
)
_TEMPERATURE = Gauge(PointTemplate(name="temperature", unit="°C", direction="up"), "temperature_c", {"C": 1})
_VISCOSITY = Gauge(
    PointTemplate(name="viscosity", unit="Pa·s", direction="down"), "viscosity_50c_pa_s", {"mPa·s": 1e-3, "cP": 1e-3}
)
_POSSIBLE = dict.fromkeys((_CLEARANCE.point.name, _VISCOSITY.point.name), lambda value: value > 0)
_NEEDS_TEMPERATURE = Text(
    "Take a temperature reading at work: the limit of clearance cannot be worked out without one."
)


@dataclass(frozen=True, slots=True)
class _State:
    """The bearing as last measured. `worn` is its history with only the clearance, and the limit on that."""

    journal: Journal
    film: FilmOutputs
    worn: History[Journal]

    @property
    def holds(self) -> bool:
        return self.film.reliability > self.journal.survival


class PlainBearing(PartType[Journal]):
    """part.plain-bearing is run on the latest readings of clearance, temperature and viscosity (at 50 °C), or on the
    nameplate data where there are none. It gives the clearance at which the chance of a whole oil film falls to the
    survival. The readings of clearance are then forecast to that limit as in wear.trend, or to the point's own limit
    if that is tighter. Until they show a trend, a wear rate on the nameplate gives a median life. A film that is
    already too likely to fail is a limit state.

    Valid for a hydrodynamic bearing under a steady load, from 20 to 150 °C. The nameplate's clearance is that when
    new. A bearing that finds its own temperature needs a reading of it to be given a life.

    Traps: measure the clearance cold, and the temperature at steady work. A reading taken while the oil is still
    warming up gives too wide a limit; one under 20 °C is passed over.
    """

    id = "plain-bearing"
    name = "Plain bearing"
    description = "A journal bearing: when its clearance will have grown too wide for the oil film to hold."
    parameters = Journal
    age_by = "h"
    points = (_CLEARANCE.point, _TEMPERATURE.point, _VISCOSITY.point)

    def assess(self, histories: Sequence[History[Journal]]) -> Sequence[Assessment]:
        sifted = [possible(history, _POSSIBLE) for history in histories]
        states = [_state(history) for history, _ in sifted]
        trends = iter(forecast_points([state.worn for state in states if isinstance(state, _State)]))
        answers = [_assessment(state, next(trends)[0]) if isinstance(state, _State) else state for state in states]
        return [
            Assessment.merge([gaps, _too_hot(history), one])
            for (history, gaps), one in zip(sifted, answers, strict=True)
        ]

    def assess_one(self, history: History[Journal]) -> Assessment:
        return self.assess([history])[0]

    def learn(self, groups: Sequence[Sequence[History[Journal]]]) -> Sequence[Lesson | None]:
        def worn(history: History[Journal]) -> History[Journal]:
            state = _state(possible(history, _POSSIBLE)[0])
            return state.worn if isinstance(state, _State) else replace(history, series=(), earlier_series=())

        return learn_points([[worn(history) for history in group] for group in groups])


def _state(history: History[Journal]) -> _State | Assessment:
    """An assessment instead, if the film cannot be worked out."""
    try:
        journal = _as_measured(history)
        film = plain_bearing(journal)
        return _State(journal, film, _with_limit(history, film.limit_clearance_um))
    except Refusal as refusal:
        return Assessment.unknown(Text("{refusal}.", refusal=refusal))


def _temperatures(history: History[Journal], up_to: float = math.inf) -> list[float]:
    """The last ones at work: a cold reading says nothing of the film, and counts only if there is no other."""
    series = history.point(_TEMPERATURE.point.name)
    if series is None or series.unit not in (_TEMPERATURE.point.unit, *_TEMPERATURE.other_units):
        return _TEMPERATURE.latest(history)
    warm = series.where(lambda value: COLDEST_C <= value <= up_to)
    return list((warm if warm.values else series.where(lambda value: value < COLDEST_C)).latest)


def _too_hot(history: History[Journal]) -> Assessment:
    try:
        hottest = max(_temperatures(history), default=0)
    except Refusal:  # The film's own assessment says what is wrong with the point.
        return Assessment()
    if hottest <= HOTTEST_C:
        return Assessment()
    alarm = Alarm("urgent", Text("At {hottest} the oil is too hot to be relied on.", hottest=figure(hottest, "°C")))
    return replace(Assessment.unknown(Text("The film can be worked out only up to 150 °C.")), alarms=[alarm])


def _as_measured(history: History[Journal]) -> Journal:
    found: dict[str, float | None] = {}
    if clearances := _CLEARANCE.latest(history):
        found[_CLEARANCE.parameter] = max(clearances)
    if temperatures := _temperatures(history, HOTTEST_C):
        found |= {_TEMPERATURE.parameter: max(COLDEST_C, *temperatures), "heating_coefficient": None}
    if viscosities := _VISCOSITY.latest(history):
        found[_VISCOSITY.parameter] = min(viscosities)
    return Journal.parse(dict(history.parameters) | found)


def _with_limit(history: History[Journal], limit_um: float | None) -> History[Journal]:
    point = _CLEARANCE.point

    def limited(series: Series) -> Series:
        scale = _CLEARANCE.scale(series)
        # Rounded down to a tenth, so that like bearings share a limit and can learn from one another.
        limits = (series.limit, limit_um and (limit_um - limit_um % 0.1) / scale)
        limit = min((one for one in limits if one is not None), default=None)
        initial = history.parameters.clearance_um / scale if series.initial is None else series.initial
        return replace(series, limit=limit, initial=initial if initial < (limit or math.inf) else None, direction="up")

    series = history.point(point.name) or Series(point=point.name, unit=point.unit, shape=point.shape)
    earlier = tuple(limited(one) for one in history.earlier_series if one.point == point.name)
    return replace(history, series=(limited(series),), earlier_series=earlier)


def _assessment(state: _State, trend: Trend) -> Assessment:
    film, journal, (series,) = state.film, state.journal, state.worn.series
    verdict = Text("The chance that the oil film holds is {reliability}.", reliability=percent(film.reliability))
    working = Text(
        "At {temperature}, a cold clearance of {clearance} runs at {clearance2}, and the oil has {s}. The "
        "film bears {capacity}, with an sd of {capacity_sd}, against a load of {load}. {verdict}",
        temperature=figure(film.temperature_c, "°C"),
        clearance=figure(journal.clearance_um, "µm"),
        clearance2=figure(film.running_clearance_um, "µm"),
        s=figure(film.viscosity_pa_s, "Pa·s"),
        capacity=figure(film.capacity_n, "N"),
        capacity_sd=figure(film.capacity_sd_n, "N"),
        load=figure(journal.load_n, "N"),
        verdict=verdict,
    )
    steps, alarms, summary = [Step(Text("Oil film"), working)], [], verdict
    if film.limit_clearance_um:
        limit = Text(
            "It falls to {survival} at a clearance of {clearance}.",
            survival=percent(journal.survival),
            clearance=figure(film.limit_clearance_um, "µm"),
        )
        steps.append(Step(Text("Limit of clearance"), limit))
        summary += Text(" {limit}", limit=limit)

    measured_at = series.ages[-1] if series.values else None
    if not state.holds:
        alarms.append(
            Alarm(
                "at-limit",
                Text("{verdict} It must be above {survival}.", verdict=verdict, survival=percent(journal.survival)),
            )
        )
        forecast = Forecast.safe(_MODE, measured_at or state.worn.age, measured_at=measured_at)
    elif series.limit is None:
        forecast = Forecast.unknown(_MODE, _NEEDS_TEMPERATURE)
    elif (trend.forecast.basis == "none" or trend.forecast.no_trend) and journal.wear_rate_um_per_h:
        forecast, step = _at_expected_rate(state, series, journal.wear_rate_um_per_h)
        steps += step
    else:
        forecast = replace(trend.forecast, name=_MODE)
        steps += trend.steps
    warnings = [*film.warnings, *trend.warnings]
    return Assessment(forecasts=[forecast], alarms=alarms, summary=summary, warnings=warnings, steps=steps)


def _at_expected_rate(state: _State, series: Series, rate: float) -> tuple[Forecast, list[Step]]:
    if state.worn.age_unit != "h":
        return Forecast.unknown(
            _MODE, Text("The wear rate is per running hour: make the part age by an hour meter.")
        ), []
    measured_at = series.ages[-1] if series.values else None
    if measured_at is None and not (state.worn.age_known or series.start_age):
        return Forecast.unknown(
            _MODE, Text("Measure the clearance: it is not known how long this bearing has run.")
        ), []
    since = series.start_age if measured_at is None else measured_at
    room = max(0.0, (series.limit or 0.0) * _CLEARANCE.scale(series) - state.journal.clearance_um)
    text = Text(
        "The readings show no trend yet. At the nameplate's {rate}, the {room} that was left at the age of "
        "{since} lasts {room2}.",
        rate=figure(rate, "µm/h"),
        room=figure(room, "µm"),
        since=figure(since, "h"),
        room2=figure(room / rate, "h"),
    )
    details = {"point": series.point, "limit": series.limit, "measured_at": measured_at}
    return Forecast.median(_MODE, since + room / rate, **details), [Step(Text("Expected wear"), text)]
