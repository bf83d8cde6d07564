"""A wearing part's life before its readings can give one: by a power law, or from a known wear intensity."""

import math
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, Literal, Self

from pydantic import Field, create_model, model_validator

from wearline.sdk import (
    PROBABILITIES,
    Forecast,
    History,
    Inputs,
    Refusal,
    Series,
    Step,
    Text,
    figure,
    find_method,
    needed,
)
from wearline.sdk.distributions import required_safety_factor
from wearline.sdk.trend import Trend
from wearline_wear.fields import GrowthExponent
from wearline_wear.power_law import PowerLawInputs, PowerLawOutputs, wear_power_law

_MM_PER_UNIT = {"mm": 1, "um": 1e-3, "µm": 1e-3, "μm": 1e-3, "cm": 10, "m": 1e3, "in": 25.4, "mil": 0.0254}
_POWER_LAW_NAMES = {"growth_exponent", "running_in_wear_mm", "coefficient"}
_FROM_RECORDS = {"initial_mm", "limit_mm", "required_life_h", "age_h", "survival"}
_INTENSITY = find_method("strength.wear")
_INTENSITY_NAMES = [name for name in _INTENSITY.inputs.model_fields if name not in _FROM_RECORDS]
_EITHER: dict[str, Any] = {"when": {"early_estimate": ["power-law", "wear-intensity"]}}


class _PowerLawParameters(Inputs):
    early_estimate: Literal["none", "power-law", "wear-intensity"] = Field(
        "none", description="What to go on until a point has been measured twice. With none, only readings count."
    )
    growth_exponent: GrowthExponent = Field(1, json_schema_extra=_EITHER)
    running_in_wear_mm: float = Field(
        0, ge=0, description="Wear taken at once while bedding in.", json_schema_extra=_EITHER
    )
    coefficient: float | None = Field(
        None,
        gt=0,
        description="From like parts, for use before any reading: mm of wear over age to the exponent.",
        json_schema_extra=_EITHER,
    )


def _intensity_field(name: str) -> tuple[Any, Any]:
    """An input of strength.wear, made optional and shown only when that estimate is chosen."""
    field: Any = _INTENSITY.inputs.model_fields[name]
    extra = {**field.json_schema_extra, "when": {"early_estimate": ["wear-intensity"]}}
    kind = field.rebuild_annotation()
    kind, default = (kind | None, None) if field.is_required() else (kind, field.default)
    return kind, Field(default, title=field.title, description=field.description, json_schema_extra=extra)


if TYPE_CHECKING:
    _AllParameters = _PowerLawParameters
else:
    _AllParameters = create_model(
        "_AllParameters", __base__=_PowerLawParameters, **{name: _intensity_field(name) for name in _INTENSITY_NAMES}
    )


class WearingPartParameters(_AllParameters):
    @model_validator(mode="before")
    @classmethod
    def _choose_by_what_is_given(cls, given: Any) -> Any:
        if not isinstance(given, dict) or given.get("early_estimate") is not None:
            return given
        named = {name for name, value in given.items() if value is not None}
        if named & {"wear_intensity", "sliding_speed_m_s"}:
            return {**given, "early_estimate": "wear-intensity"}
        return {**given, "early_estimate": "power-law"} if named & _POWER_LAW_NAMES else given

    @model_validator(mode="after")
    def _has_an_intensity(self) -> Self:
        if self.early_estimate == "wear-intensity":
            for name in ("wear_intensity", "sliding_speed_m_s"):
                needed(self, name, Text("for an estimate from the wear intensity"))
        return self


_History = History[WearingPartParameters]


def early_estimate(history: _History, series: Series, trend: Trend) -> Trend:
    """The chosen estimate where the point has too few readings for `trend`; otherwise `trend` itself."""
    nameplate = history.parameters
    if nameplate.early_estimate == "none" or series.has_reached(series.limit):
        return trend
    inspections = len({age for age in series.ages if age > series.start_age})
    try:
        if inspections == 1:
            return _from_measurement(history, series, trend)
        if inspections or trend.forecast.basis != "none":  # Siblings' real lives beat a handbook's figures.
            return trend
        if nameplate.coefficient is not None:
            return _from_coefficient(history, series)
        return _from_intensity(history, series) if nameplate.early_estimate == "wear-intensity" else trend
    except Refusal as refusal:
        warning = Text(
            "{point}: the {estimate} estimate was not used ({refusal}).",
            point=series.point,
            estimate=Text("power-law") if nameplate.early_estimate == "power-law" else Text("wear-intensity"),
            refusal=refusal,
        )
        if trend.forecast.basis != "none":
            return Trend(trend.forecast, (*trend.warnings, warning), trend.steps)
        missing = Text("{missing} {warning}", missing=trend.forecast.missing, warning=warning)
        return Trend(Forecast.unknown(series.point, missing, point=series.point, limit=series.limit))


def _wear_mm(history: _History, series: Series, value: float | None) -> float:
    """How far `value` is from the as-new value, toward the limit."""
    if series.initial is None or series.limit is None or value is None:
        raise Refusal(series.point, Text("needs an as-new value and a limit"))
    if not series.starts_as_new or not (history.age_known or series.start_age):
        raise Refusal(series.point, Text("is not known to have been new at a known date"))
    if series.unit not in _MM_PER_UNIT:
        raise Refusal(series.point, Text("is in {unit}, which is not a length", unit=series.unit or Text("no unit")))
    return math.copysign(_MM_PER_UNIT[series.unit], series.limit - series.initial) * (value - series.initial)


def _power_law(history: _History, series: Series, nameplate: WearingPartParameters, **known: Any) -> PowerLawOutputs:
    given = {**nameplate.model_dump(include=_POWER_LAW_NAMES), "wear_limit_mm": _wear_mm(history, series, series.limit)}
    return wear_power_law(PowerLawInputs.parse({**given, **known}))


def _from_measurement(history: _History, series: Series, trend: Trend) -> Trend:
    nameplate, unit, age = history.parameters, history.age_unit, series.ages[-1] - series.start_age
    worn = max(_wear_mm(history, series, value) for value in series.latest)
    result = _power_law(history, series, nameplate, coefficient=None, measured_wear_mm=worn, age=age)
    life = math.inf if result.life is None else result.life
    forecast = Forecast.median(
        series.point,
        series.start_age + life,
        point=series.point,
        limit=series.limit,
        measured_at=series.ages[-1],
        no_trend=trend.forecast.no_trend,
    )
    text = Text(
        "One measurement shows {worn} of wear after {age}. Growing as age to the power {exponent:g} after "
        "{wear} of running-in, it reaches {wear2} after {life}. About half of such parts fall short of that.",
        worn=figure(worn, "mm"),
        age=figure(age, unit),
        exponent=nameplate.growth_exponent,
        wear=figure(nameplate.running_in_wear_mm, "mm"),
        wear2=figure(_wear_mm(history, series, series.limit), "mm"),
        life=figure(life, unit),
    )
    return _trend(forecast, result.warnings, text)


def _from_coefficient(history: _History, series: Series) -> Trend:
    def median(nameplate: WearingPartParameters) -> float | None:
        return _power_law(history, series, nameplate).life if nameplate.coefficient else None

    (age,), carried = _carry(history, series, median, [1])
    nameplate = history.parameters
    text = Text(
        "Nothing is measured yet. Wear of {wear:g} + {coefficient:g} × age^{exponent:g} mm reaches {wear2} "
        "at the age of {age}.{carried} About half of such parts fall short of that.",
        wear=nameplate.running_in_wear_mm,
        coefficient=nameplate.coefficient,
        exponent=nameplate.growth_exponent,
        wear2=figure(_wear_mm(history, series, series.limit), "mm"),
        age=figure(age, history.age_unit),
        carried=carried,
    )
    return _trend(Forecast.median(series.point, age, point=series.point, limit=series.limit), [], text)


def _from_intensity(history: _History, series: Series) -> Trend:
    if history.age_unit != "h":
        raise Refusal("age_by", Text("must be a meter of running hours"))
    sizes = {"initial_mm": 0, "limit_mm": _wear_mm(history, series, series.limit), "required_life_h": 1}

    def calculate(nameplate: WearingPartParameters) -> Any:
        return _INTENSITY({**nameplate.model_dump(include=set(_INTENSITY_NAMES)), **sizes})

    def median(nameplate: WearingPartParameters) -> float | None:
        return calculate(nameplate).median_life_h if nameplate.early_estimate == "wear-intensity" else None

    result = calculate(history.parameters)
    factors = (required_safety_factor(1 - p, result.allowance_cv, result.intensity_cv) for p in PROBABILITIES)
    ages, carried = _carry(history, series, median, [1 / factor if factor else math.inf for factor in factors])
    text = Text(
        "Nothing is measured yet. A wear intensity of {intensity:.3g}, with a cv of {intensity_cv}, uses the "
        "allowance of {allowance} in a median of {median_life}.{carried}",
        intensity=result.intensity,
        intensity_cv=figure(result.intensity_cv),
        allowance=figure(result.allowance_mm, "mm"),
        median_life=figure(result.median_life_h, "h"),
        carried=carried,
    )
    forecast = Forecast.distribution(series.point, ages, point=series.point, limit=series.limit)
    return _trend(forecast, result.warnings, text)


def _carry(
    history: _History, series: Series, median: Callable[[WearingPartParameters], float | None], shares: Sequence[float]
) -> tuple[list[float], str]:
    """The ages at which these shares of the median life are spent, each earlier duty counting at its own pace."""
    duties = [(duty.parameters, duty.end_age) for duty in history.earlier_duties if duty.end_age > series.start_age]
    present = median(history.parameters)
    if not present:
        raise Refusal("coefficient", Text("is too large to compute with"))
    ages: list[float] = []
    start, used = series.start_age, 0.0
    for nameplate, end in duties:
        life = median(nameplate) or present
        then = used + (end - start) / life
        ages += [start + (share - used) * life for share in shares[len(ages) :] if share < then]
        start, used = end, then
    ages += [start + (share - used) * present for share in shares[len(ages) :]]
    return ages, Text(" Earlier duties used {used:.0%} of the median life.", used=used) if duties else ""


def _trend(forecast: Forecast, warnings: Sequence[str], text: str) -> Trend:
    return Trend(
        forecast,
        tuple(Text("{name}: {warning}", name=forecast.name, warning=warning) for warning in warnings),
        (Step(forecast.name, text),),
    )
