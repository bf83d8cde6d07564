"""Corrosion rates, remaining life and the next inspection date at one measuring point."""

from datetime import date
from typing import Literal, NamedTuple

from pydantic import Field

from wearline.maths import years
from wearline.maths.arithmetic import greatest
from wearline.sdk import Inputs, IsoDate, Outputs, Refusal, Text, all_or_none, exceeds, method, reaches
from wearline_vessel._numbers import finite
from wearline_vessel.inspection_codes import CodeId, external_interval, thickness_interval

Status = Literal["below-minimum", "rate-unknown", "no-measurable-loss", "thinning"]
RateBasis = Literal["greater", "long-term", "short-term"]
RateName = Literal["long-term", "short-term", "assumed", "gauge-tolerance"]
Flag = Literal["nominal-baseline", "reading-grew", "accelerating", "within-gauge-error"]
_Points = list[tuple[date, float]]

_LONGEST_DATED_LIFE_YEARS = 200
_SET_ASIDE: dict[RateBasis, RateName] = {"long-term": "short-term", "short-term": "long-term"}
FLAG_WARNINGS: dict[Flag, str] = {
    "nominal-baseline": Text(
        "The rates start from the nominal wall, which was not measured: a new wall is often thicker."
    ),
    "reading-grew": Text(
        "A reading is thicker than an earlier one by more than the gauge tolerance, so the thinner one is used. "
        "Measure again, then exclude the wrong reading or record the renewal."
    ),
    "accelerating": Text("The short-term rate is over twice the long-term rate: the loss is speeding up."),
    "within-gauge-error": Text(
        "The short-term rate is over twice the long-term rate, but the loss behind it is within the gauge tolerance."
    ),
}


class Reading(Inputs):
    date: IsoDate = Field(description="The day of the reading.")
    thickness_mm: float = Field(gt=0, description="The wall measured.")


class ThinningInputs(Inputs):
    readings: list[Reading] = Field(
        min_length=1, max_length=100_000, description="The readings at one point, in any order."
    )
    minimum_thickness_mm: float = Field(gt=0, description="The least wall allowed, with no corrosion allowance.")
    code: CodeId = Field(description="The inspection code: API 510 for vessels, 570 for piping, 653 for tank shells.")
    nominal_thickness_mm: float | None = Field(None, gt=0, description="The wall when new. Give its date too.")
    in_service_date: IsoDate | None = Field(None, description="The day on which the wall was new.")
    rate_basis: RateBasis = Field("greater", description="Which of the two measured rates counts.")
    assumed_rate_mm_per_year: float | None = Field(
        None,
        ge=0,
        description="A rate known from similar service, and a floor under the measured ones. 0: it does not corrode.",
    )
    gauge_tolerance_mm: float = Field(0.1, ge=0, description="How closely a reading repeats. A smaller loss is unseen.")
    max_interval_years: float | None = Field(
        None, gt=0, title="Longest interval", description="The owner's or regulator's limit, if under the code's."
    )
    as_of: IsoDate | None = Field(None, description="The day of the assessment; if blank, that of the last reading.")


class ThinningOutputs(Outputs):
    status: Status = Field(description="What the readings show.")
    thickness_mm: float = Field(description="The thinnest reading.")
    long_term_rate_mm_per_year: float | None = Field(description="The rate of loss over the whole record.")
    short_term_rate_mm_per_year: float | None = Field(description="The rate of loss lately.")
    rate_mm_per_year: float | None = Field(description="The rate used.")
    governing: RateName | None = Field(description="Which rate was used.")
    remaining_life_years: float | None = Field(description="From the last reading until the minimum is reached.")
    residual_life_years: float | None = Field(description="The same life, counted from the day of the assessment.")
    retirement_date: date | None = Field(description="When the minimum is reached, if within 200 years.")
    interval_years: float = Field(description="From the last reading to the next thickness or internal inspection.")
    next_inspection_date: date = Field(description="When that inspection is due.")
    overdue: bool = Field(description="Whether that date had passed on the day of the assessment.")
    external_interval_years: float = Field(description="The time between external visual inspections.")
    rating_thickness_mm: float | None = Field(description="The wall from which to work out an allowable pressure.")
    flags: list[Flag] = Field(description="What stands out in the readings.")


class _Loss(NamedTuple):
    depth: float
    rate: float


@method("vessel.wall-thinning", answers="Corrosion rate, remaining life, next inspection date")
def wall_thinning(given: ThinningInputs) -> ThinningOutputs:
    """The two-point remaining life of API 510, 570 and 653.

    The wall t is the thinnest reading ever taken, and of several on one day only the thinnest counts. The nominal
    wall opens the record if it is older than the first reading and no thinner.

        long-term rate  = (first − t) / years from first to last
        short-term rate = (last but one − last) / years between them, at least 0
        gauge rate      = gauge tolerance / years from first to last
        remaining life  = (t − minimum) / rate
        rating wall     = t − 2 · rate · interval

    So that a re-check cannot hide a fast loss, the short-term rate is also taken from the latest reading at least 365
    days before the last, to the thinnest since; the greater counts. The rate used is the greatest of the long-term,
    the short-term and the assumed rate; the gauge rate stands in when none is assumed.

    The interval is half the remaining life, up to 10 years (API 510; API 570 classes 2 and 3), 5 (class 1), 3
    (injection points) or 15 (API 653). Under API 510 a life below 4 years gives the whole life, up to 2 years. With no
    rate it is 3 months, or 5 years for a tank. External inspections are at most 5 years apart (10 for class 3), and
    no further apart than the interval (API 510) or a quarter of the life (API 653).

    Valid for general thinning at one point, in one service, since the wall was last renewed. Tank bottoms and
    risk-based intervals are outside it. It supports an authorised inspector's decision and does not replace the code.

    Traps: an empty life means "not known" when the status is rate-unknown, and "no end in sight" when it is
    no-measurable-loss; an inspection falls due either way. Life and interval count from the last reading. Readings
    weeks apart turn gauge noise into a very high rate. Readings from different points must not be mixed.
    """
    readings = _thinnest_by_day(given.readings)
    last_day = readings[-1][0]
    as_of = given.as_of or last_day
    if as_of < last_day:
        raise Refusal("as_of", Text("must not be before the last reading, on {last_day:%Y-%m-%d}", last_day=last_day))
    baseline = _baseline(given, *readings[0])
    thickness = min(wall for _, wall in readings)
    rates, recent_loss = _rates(given, baseline + readings, thickness)
    set_aside = _SET_ASIDE.get(given.rate_basis)
    counted = {name: rate for name, rate in rates.items() if name != set_aside}
    governing = greatest(counted) if counted else None
    rate = counted[governing] if governing else None

    status, life = _life(thickness, given.minimum_thickness_mm, rate, governing)
    interval = thickness_interval(given.code, life, rate_known=rate is not None)
    interval = min(interval, given.max_interval_years or interval)
    next_inspection = years.add(last_day, interval)
    flags = _flags(readings, rates, recent_loss, given.gauge_tolerance_mm, bool(baseline))

    warnings = [FLAG_WARNINGS[flag] for flag in flags]
    if status == "below-minimum":
        warnings.insert(
            0, Text("The wall is at or under its minimum: repair, replace, derate or assess fitness for service now.")
        )
    if set_aside in rates and exceeds(rates[set_aside], rate or 0):
        warnings.append(
            Text(
                "The {rate} rate is the greater, but the chosen basis sets it aside.",
                rate=Text("long-term") if set_aside == "long-term" else Text("short-term"),
            )
        )
    if governing == "gauge-tolerance":
        warnings.append(
            Text(
                "The loss is too small for the gauge to show, so the rate is the most that it could have missed. "
                "A later reading or an assumed rate will give a better figure."
            )
        )
    return ThinningOutputs(
        status=status,
        thickness_mm=thickness,
        long_term_rate_mm_per_year=rates.get("long-term"),
        short_term_rate_mm_per_year=rates.get("short-term"),
        rate_mm_per_year=rate,
        governing=governing,
        remaining_life_years=life,
        residual_life_years=None if life is None else max(0, life - years.between(last_day, as_of)),
        retirement_date=None if life is None or exceeds(life, _LONGEST_DATED_LIFE_YEARS) else years.add(last_day, life),
        interval_years=interval,
        next_inspection_date=next_inspection,
        overdue=as_of > next_inspection,
        external_interval_years=0 if status == "below-minimum" else external_interval(given.code, life, interval),
        rating_thickness_mm=None if rate is None else max(0, thickness - 2 * (rate * interval)),
        flags=flags,
        warnings=warnings,
    )


def _thinnest_by_day(readings: list[Reading]) -> _Points:
    thinnest: dict[date, float] = {}
    for day, wall in sorted((reading.date, reading.thickness_mm) for reading in readings):
        thinnest.setdefault(day, wall)
    return list(thinnest.items())


def _baseline(given: ThinningInputs, first_day: date, first_wall: float) -> _Points:
    all_or_none(given, "nominal_thickness_mm", "in_service_date")
    day, nominal = given.in_service_date, given.nominal_thickness_mm
    if day is None or nominal is None:
        return []
    if day > first_day:
        raise Refusal(
            "in_service_date", Text("must not be after the first reading, on {first_day:%Y-%m-%d}", first_day=first_day)
        )
    return [(day, nominal)] if day < first_day and reaches(nominal, first_wall) else []


def _rates(given: ThinningInputs, points: _Points, thickness: float) -> tuple[dict[RateName, float], float]:
    """The rates that exist, in order of precedence, and the loss behind the short-term one."""
    assumed = given.assumed_rate_mm_per_year
    if len(points) < 2:
        return ({} if assumed is None else {"assumed": assumed}), 0.0
    last_day = points[-1][0]
    recent = _short_term_loss(points)
    rates: dict[RateName, float] = {"long-term": _loss(points[0], last_day, thickness).rate, "short-term": recent.rate}
    if assumed is None:
        rates["gauge-tolerance"] = finite(given.gauge_tolerance_mm / years.between(points[0][0], last_day))
    else:
        rates["assumed"] = assumed
    return rates, recent.depth


def _short_term_loss(points: _Points) -> _Loss:
    last_day, thinnest_since = points[-1]
    latest = _loss(points[-2], last_day, thinnest_since)
    for day, wall in reversed(points):
        thinnest_since = min(thinnest_since, wall)
        if (last_day - day).days >= 365:
            over_a_year = _loss((day, wall), last_day, thinnest_since)
            return over_a_year if exceeds(over_a_year.rate, latest.rate) else latest
    return latest


def _loss(start: tuple[date, float], day: date, wall: float) -> _Loss:
    depth = max(0.0, start[1] - wall)
    return _Loss(depth, finite(depth / years.between(start[0], day)))


def _life(wall: float, minimum: float, rate: float | None, governing: RateName | None) -> tuple[Status, float | None]:
    if reaches(minimum, wall):
        return "below-minimum", 0.0
    if rate is None:
        return "rate-unknown", None
    if not exceeds(rate, 0):
        return "no-measurable-loss", None
    return "no-measurable-loss" if governing == "gauge-tolerance" else "thinning", finite((wall - minimum) / rate)


def _flags(
    readings: _Points, rates: dict[RateName, float], recent_loss: float, tolerance: float, has_baseline: bool
) -> list[Flag]:
    flags: list[Flag] = ["nominal-baseline"] if has_baseline else []
    thinnest = readings[0][1]
    for _, wall in readings:
        if exceeds(wall - thinnest, tolerance):
            flags.append("reading-grew")
            break
        thinnest = min(thinnest, wall)
    if "short-term" in rates and exceeds(rates["short-term"], 2 * rates["long-term"]):
        flags.append("accelerating" if exceeds(recent_loss, tolerance) else "within-gauge-error")
    return flags
