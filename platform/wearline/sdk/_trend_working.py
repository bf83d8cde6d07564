"""A trend forecast's working, in words and figures that an engineer can check."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from wearline.maths import trend
from wearline.maths.trend.rates import measure_rates
from wearline.sdk._assessment import PROBABILITIES, Forecast, Step
from wearline.sdk._figures import figure, per
from wearline.sdk._history import History, Series
from wearline.sdk._text import Text
from wearline.sdk._trend_lessons import Name

_BAND = tuple((round(100 * chance), PROBABILITIES.index(chance)) for chance in (0.1, 0.5, 0.9))
_NAMED_SIBLINGS = 3
_AGREES = 1.12
_HOW = Text(
    "The band is how long simulated parts with such readings went on to last, as learnt by a small neural network "
    "from fleets that wear in many ways."
)


class _Facts(NamedTuple):
    """Of one path, as plain numbers."""

    wear: float
    origin: float
    anchored: bool
    overall_rate: float
    recent_rate: float
    recent_from: float
    line_life: float
    median_alone: float
    was_cut: bool
    ended_lives: int
    widening: float
    median_cut: float
    early: float
    track_lives: float
    group: int
    siblings: float
    heeded: list[int]
    heed: list[float]


class Working:
    """Of a batch of forecasts. `names` are those of each group's kept paths."""

    def __init__(
        self, paths: trend.Paths, lives: trend.Lives, lessons: trend.Lessons, names: Sequence[Sequence[Name]]
    ) -> None:
        heeded = np.argsort(-lives.heed, axis=1, kind="stable")[:, :_NAMED_SIBLINGS]
        columns = (
            *(paths.wear, paths.origin, paths.anchored, *measure_rates(paths), lives.median_alone),
            *(lives.bent | lives.jumped, lives.ended_lives, *lives.track, lessons.group, lessons.others().measured),
            *(heeded, np.take_along_axis(lives.heed, heeded, axis=1)),
        )
        self._facts = list(map(_Facts._make, zip(*(column.tolist() for column in columns), strict=True)))
        self._lessons, self._names = lessons, names
        self._fates: dict[tuple[int, int], str] = {}

    def steps(self, path: int, history: History[Any], series: Series, forecast: Forecast) -> tuple[Step, ...]:
        facts, unit = self._facts[path], history.age_unit
        if facts.ended_lives:
            text = Text.plural(
                "Too little has been measured yet, so this rests on the ended lives of one similar part.",
                "Too little has been measured yet, so this rests on the ended lives of {count:,} similar parts.",
                count=facts.ended_lives,
            )
            return (Step(series.point, Text(" ").join([text, _chances(forecast, unit)])),)
        band = (_chances(forecast, unit), _why(facts, series, forecast), _HOW)
        steps = (
            Step(series.point, _measured(facts, series, unit, forecast)),
            Step(Text("{point}, the band", point=series.point), Text(" ").join(filter(None, band))),
        )
        if similar := Text(" ").join(filter(None, (self._siblings(facts, history), _track_record(facts)))):
            return (*steps, Step(Text("{point}, similar parts", point=series.point), similar))
        return steps

    def _siblings(self, facts: _Facts, history: History[Any]) -> str:
        named = [
            Text(
                "{part} ({fate})",
                part=self._names[facts.group][slot].seen_from(history),
                fate=self._fate(facts.group, slot, history.age_unit),
            )
            for slot, heed in zip(facts.heeded, facts.heed, strict=True)
            if heed > 0
        ]
        if not named:
            return ""
        if facts.siblings > len(named):
            return Text(
                "Of {count:,.0f} similar series, the band leaned most on {parts}.", count=facts.siblings, parts=named
            )
        return Text("The band leaned on {parts}.", parts=named)

    def _fate(self, group: int, slot: int, unit: str) -> str:
        if (group, slot) not in self._fates:
            kept = self._lessons.record(group, slot)
            age = math.exp(kept.log_age)
            self._fates[group, slot] = (
                Text("at its limit after {life}", life=figure(float(kept.life) * age, unit))
                if kept.finished
                else Text("{wear:.0%} used after {age}", wear=max(kept.wear[-1], 0), age=figure(age, unit))
            )
        return self._fates[group, slot]


def limit_of(series: Series) -> str:
    return figure(series.limit or 0.0, series.unit, digits=4)


def _measured(facts: _Facts, series: Series, unit: str, forecast: Forecast) -> str:
    if math.isnan(facts.overall_rate):
        return Text(
            "One inspection gives no rate, so the time to the limit of {limit} is told by similar parts.",
            limit=limit_of(series),
        )
    margin, count, age = abs((series.limit or 0.0) - facts.origin), len(series.values), series.ages[-1]

    def rate(margins: float) -> str:
        size = Text(" ").join([figure(abs(margins) * margin, series.unit, digits=2), per(unit)])
        return Text("{size} away from the limit", size=size) if margins < 0 else size

    used = Text.plural(
        "From {start} {when} to the limit of {limit}, {used:.0%} of the margin was used by the age of {age} "
        "({count:,} reading).",
        "From {start} {when} to the limit of {limit}, {used:.0%} of the margin was used by the age of {age} "
        "({count:,} readings).",
        count=count,
        start=figure(facts.origin, series.unit, digits=4),
        when=Text("as new") if facts.anchored else Text("at first"),
        limit=limit_of(series),
        used=max(facts.wear, 0),
        age=figure(age, unit),
    )
    overall = rate(facts.overall_rate)
    if math.isnan(facts.recent_rate):
        rates = Text("The rate is {overall} overall.", overall=overall)
    else:
        recent = {"recent": rate(facts.recent_rate), "age": figure(series.start_age + facts.recent_from, unit)}
        rates = Text("The rate is {overall} overall, and {recent} since the age of {age}.", overall=overall, **recent)
    line = Text("A straight line at the overall rate never reaches the limit.")
    if math.isfinite(facts.line_life):
        end = figure(age + facts.line_life, unit)
        line = Text("A straight line at the overall rate reaches the limit at the age of {age}.", age=end)
    if facts.recent_rate > max(facts.overall_rate * _AGREES, 0):
        end = figure(age + (1 - facts.wear) / facts.recent_rate, unit)
        line = Text(" ").join([line, Text("One at the recent rate reaches it at the age of {age}.", age=end)])
    quiet = [Text("The change so far is within the scatter of the readings.")] * forecast.no_trend
    return Text(" ").join([used, rates, line, *quiet])


def _track_record(facts: _Facts) -> str:
    if not facts.widening:
        return ""
    median = Text(", and to the median by {cut:.0%}", cut=-math.expm1(facts.median_cut)) if facts.median_cut else ""
    return Text(
        "It is widened by this model's track record: with {track_lives:,.0f} lives ended, {early:.0%} of "
        "forecasts were too long, where 10% should be. So the time to the 10 % life is cut by "
        "{cut:.0%}{median}.",
        track_lives=facts.track_lives,
        early=facts.early,
        cut=-math.expm1(facts.widening),
        median=median,
    )


def _chances(forecast: Forecast, unit: str) -> str:
    ages = [(chance, forecast.ages[index]) for chance, index in _BAND]
    if math.isfinite(ages[-1][1]):  # As nearly always; and one template is quicker than four.
        early, middle, late = (figure(age, unit) for _chance, age in ages)
        return Text(
            "The chance of reaching the limit, by age from new: 10 % by {early}, 50 % by {middle}, 90 % by {late}.",
            early=early,
            middle=middle,
            late=late,
        )
    reached = [
        Text("{chance} % by {age}", chance=chance, age=figure(age, unit)) for chance, age in ages if math.isfinite(age)
    ]
    return (
        Text("The chance of reaching the limit, by age from new: {reached}.", reached=Text(", ").join(reached))
        if reached
        else ""
    )


def _why(facts: _Facts, series: Series, forecast: Forecast) -> str:
    """Siblings are named as the cause only where the forecast without them lies at least twice as near the line."""
    if math.isnan(facts.line_life):
        return ""
    if math.isinf(facts.line_life):
        return Text(
            "The band is shorter than the line because gauge error can hide slow wear, and wear can start late."
        )
    median = forecast.ages[_BAND[1][1]] - series.ages[-1]
    if facts.line_life / _AGREES <= median <= facts.line_life * _AGREES:
        return Text("The median agrees with the line; the band allows for gauge error, and for the rate to change.")
    gap, gap_alone = (
        math.log(max(life / max(facts.line_life, 1e-300), 1e-300)) for life in (median, facts.median_alone)
    )
    by_siblings = facts.heed[0] > 0 and gap_alone / gap < 0.5
    if gap > 0:
        return Text("The median is longer than the line because {why}.", why=_why_longer(facts, forecast, by_siblings))
    return Text("The median is shorter than the line because {why}.", why=_why_shorter(facts, forecast, by_siblings))


def _why_longer(facts: _Facts, forecast: Forecast, by_siblings: bool) -> str:
    if by_siblings:
        return Text("similar parts point to a slower course from here")
    if facts.was_cut or forecast.no_trend or facts.recent_rate > facts.overall_rate:
        return Text("some of the latest change may be gauge error")
    if facts.recent_rate < facts.overall_rate / _AGREES:
        return Text("the wear has slowed")
    return Text("early wear often slows, and some of it may be gauge error")


def _why_shorter(facts: _Facts, forecast: Forecast, by_siblings: bool) -> str:
    if facts.was_cut:
        return Text("the latest readings show a much higher rate")
    if facts.median_cut:
        return Text("this model's lives have fallen short of their forecasts")
    if by_siblings:
        return Text("similar parts point to a faster course from here")
    if facts.recent_rate > facts.overall_rate * _AGREES and not forecast.no_trend:
        return Text("the wear has sped up")
    return Text("wear that looks like this so far often speeds up later")
