"""Whether the oil film of a journal bearing holds."""

import math
from collections.abc import Callable
from typing import NamedTuple, Self

import numpy as np
from pydantic import Field, model_validator
from pydantic.config import JsonDict
from scipy.special import ndtri

from wearline.sdk import Inputs, Refusal, Text, computable, method
from wearline_part._fields import LIFE, LOADS, PART, Cv, NonNegative, Positive, exactly_one, some_scatter
from wearline_part._margins import Floats
from wearline_part._outcome import ReliabilityOutputs, log_of_indices, outcome

COLDEST_C, RATED_C, HOTTEST_C = 20.0, 50.0, 150.0
_LENGTH_RATIOS, _LENGTH_FACTORS = (0.7, 1.0, 1.2), (0.6, 0.85, 1.0)
_OIL: JsonDict = {"section": Text("Oil and temperature")}


class Journal(Inputs):
    diameter_mm: Positive = Field(description="Of the journal.", json_schema_extra=PART)
    length_mm: Positive = Field(description="Of the bush.", json_schema_extra=PART)
    clearance_um: Positive = Field(description="The cold clearance, on the diameter.", json_schema_extra=PART)
    clearance_sd_um: NonNegative = Field(
        description="The measuring error, or 1.05·√(bore tolerance² + journal tolerance²)/6.", json_schema_extra=PART
    )
    journal_rz_um: NonNegative = Field(0, description="The journal's roughness Rz.", json_schema_extra=PART)
    bush_rz_um: NonNegative = Field(0, description="The bush's roughness Rz.", json_schema_extra=PART)
    minimum_film_um: Positive = Field(
        8,
        description="The thinnest safe film: 8 from 0.5 m/s up, 6 at 0.2 m/s, 3 at a crawl; add any misalignment.",
        json_schema_extra=PART,
    )
    bush_wall_mm: NonNegative = Field(0, description="The thickness of the bush's wall.", json_schema_extra=PART)
    expansion_difference_per_c: float = Field(
        0, description="The bush's coefficient of expansion less the housing's.", json_schema_extra=PART
    )
    length_factor: Positive | None = Field(
        None, description="For side leakage; needed if length/diameter is outside 0.7 to 1.2.", json_schema_extra=PART
    )
    speed_rpm: Positive = Field(description="Of the journal.", json_schema_extra=LOADS)
    load_n: Positive = Field(description="The radial load.", json_schema_extra=LOADS)
    load_cv: Cv = Field(0, description="The doubt about that load.", json_schema_extra=LOADS)
    viscosity_50c_pa_s: Positive = Field(
        title="Viscosity at 50 °C", description="The oil's dynamic viscosity.", json_schema_extra=_OIL
    )
    viscosity_cv: Cv = Field(0.05, description="The scatter of the viscosity.", json_schema_extra=_OIL)
    viscosity_exponent: Positive = Field(
        3, description="How fast the oil thins from 50 °C up: 2.6 to 3.", json_schema_extra=_OIL
    )
    cold_viscosity_exponent: Positive = Field(
        1.6, description="The same below 50 °C: 1.6 from ISO VG 46 up, less for thinner oils.", json_schema_extra=_OIL
    )
    temperature_c: float | None = Field(
        None,
        ge=COLDEST_C,
        le=HOTTEST_C,
        description="Of the oil film, as measured or held by a cooler. For colder oil enter 20.",
        json_schema_extra=_OIL,
    )
    heating_coefficient: Positive | None = Field(
        None,
        description="In place of a temperature, if the bearing finds its own: rise·running clearance/viscosity in one "
        "steady run, in °C·µm/(Pa·s).",
        json_schema_extra=_OIL,
    )
    ambient_c: float = Field(
        20, gt=-273.15, description="The temperature at which the clearance is measured.", json_schema_extra=_OIL
    )
    survival: float = Field(
        0.9, ge=0.5, lt=1, description="The required chance that the film holds.", json_schema_extra=LIFE
    )
    wear_rate_um_per_h: Positive | None = Field(
        None, description="How fast the clearance grows in running.", json_schema_extra=LIFE
    )

    @model_validator(mode="after")
    def _check(self) -> Self:
        exactly_one(self, "temperature_c", "heating_coefficient")
        if self.length_factor is None and not _LENGTH_RATIOS[0] <= self.length_ratio <= _LENGTH_RATIOS[-1]:
            raise Refusal("length_mm", Text("must be 0.7 to 1.2 times diameter_mm, unless length_factor is given"))
        some_scatter(clearance_sd_um=self.clearance_sd_um, viscosity_cv=self.viscosity_cv, load_cv=self.load_cv)
        return self

    @property
    def length_ratio(self) -> float:
        return round(self.length_mm / self.diameter_mm, 9)

    @property
    def closing_per_degree(self) -> float:
        return 2000 * self.bush_wall_mm * self.expansion_difference_per_c

    def running_clearance(self, temperature: Floats) -> Floats:
        run_in = self.clearance_um + 1.2 * (self.journal_rz_um + self.bush_rz_um)
        return run_in - self.closing_per_degree * (temperature - self.ambient_c)

    def exponent(self, temperature: Floats) -> Floats:
        return np.where(temperature < RATED_C, self.cold_viscosity_exponent, self.viscosity_exponent)

    def viscosity(self, temperature: Floats) -> Floats:
        return self.viscosity_50c_pa_s * (RATED_C / temperature) ** self.exponent(temperature)


class FilmOutputs(ReliabilityOutputs):
    temperature_c: float = Field(description="The temperature of the film.")
    running_clearance_um: float = Field(description="The clearance when run in and warm.")
    viscosity_pa_s: float = Field(description="The oil's viscosity at that temperature.")
    capacity_n: float = Field(description="The load at which the film thins to its limit.")
    capacity_sd_n: float = Field(description="The scatter of that load.")
    reliability_index: float = Field(description="The margin in standard deviations; above 0 is good.")
    limit_clearance_um: float | None = Field(
        description="The cold clearance at which to rebuild; empty without a temperature, or if the time has come."
    )
    residual_life_h: float | None = Field(description="The running hours until then, at the wear rate.")


class _Film(NamedTuple):
    capacity: Floats
    capacity_sd: Floats
    reliability_index: Floats


@method("part.plain-bearing", answers="Does a journal bearing's oil film hold?")
def plain_bearing(given: Journal) -> FilmOutputs:
    """At the temperature t in °C, with cold clearance c, least film h, and the length factor M (0.6 at a length of
    0.7 diameters, 0.85 at 1, and 1 at 1.2):

        running clearance Δ = c + 1.2·(journal Rz + bush Rz) − 2000·bush wall·expansion difference·(t − ambient)
        viscosity η = η₅₀·(50/t)^e
        capacity F = (π/30)·M·η·speed·length·diameter³·(1/(2hΔ) − 1/Δ²)

    The scatter of clearance and viscosity is carried into F to first order, and the index is F less the load, over
    the sd of that difference. With a heating coefficient H, t solves (t − ambient)·Δ = H·η, and the scatter allows
    for thicker oil running hotter. The limit is the first cold clearance above c at which the reliability falls to
    the survival, and the residual life is the way to it over the wear rate. Both need a temperature.

    Valid for a hydrodynamic bearing under a steady load, from 20 to 150 °C, with an eccentricity above a half, that
    is with Δ at least 4h.

    Traps: t is in °C, not kelvin. Keeping the exponent of 3 below 50 °C would make cold oil up to three times too
    thick. Starts and stops, when there is no film, show only in the wear rate.
    """
    with np.errstate(all="ignore"):
        temperature = np.asarray(given.temperature_c or _own_temperature(given))
        clearance = given.running_clearance(temperature)
        if not clearance > 2 * given.minimum_film_um:
            raise Refusal("clearance_um", Text("leaves a running clearance of no more than twice minimum_film_um"))
        film = _film(given, temperature, clearance)
        computable(float(film.capacity), "viscosity_50c_pa_s")
        limit, life = _limit_and_life(given, temperature, film) if given.temperature_c else (None, None)

    warnings = []
    if clearance < 4 * given.minimum_film_um:
        warnings.append(
            Text("The running clearance is under four films: the load formula needs an eccentricity above 0.5.")
        )
    if given.heating_coefficient:
        warnings.append(Text("The scatter of the cooling is left out, so the true reliability is lower."))
    return FilmOutputs(
        temperature_c=float(temperature),
        running_clearance_um=float(clearance),
        viscosity_pa_s=float(given.viscosity(temperature)),
        capacity_n=float(film.capacity),
        capacity_sd_n=float(film.capacity_sd),
        reliability_index=float(film.reliability_index),
        limit_clearance_um=limit,
        residual_life_h=life,
        **outcome(log_of_indices(float(film.reliability_index)), warnings),
    )


def _own_temperature(given: Journal) -> float:
    def surplus_heat(temperature: Floats) -> Floats:
        shed = (temperature - given.ambient_c) * given.running_clearance(temperature)
        return (given.heating_coefficient or 0.0) * given.viscosity(temperature) - shed

    coldest = max(given.ambient_c, COLDEST_C)
    warms_up = coldest < HOTTEST_C and surplus_heat(np.asarray(coldest)) >= 0
    if warms_up and (root := _first_fall(surplus_heat, coldest, HOTTEST_C)):
        return root
    raise Refusal("heating_coefficient", Text("gives no steady temperature between 20 and 150 °C"))


def _bearing_number(given: Journal, temperature: Floats) -> Floats:
    length_factor = given.length_factor or float(np.interp(given.length_ratio, _LENGTH_RATIOS, _LENGTH_FACTORS))
    size = given.length_mm * given.diameter_mm**3
    return math.pi / 30 * length_factor * given.viscosity(temperature) * given.speed_rpm * size


def _film(given: Journal, temperature: Floats, clearance: Floats) -> _Film:
    number, per_two_films = _bearing_number(given, temperature) / clearance, 0.5 / given.minimum_film_um
    capacity = number * (per_two_films - 1 / clearance)
    by_clearance, by_viscosity = number / clearance * (2 / clearance - per_two_films), capacity
    if given.heating_coefficient:
        thinning = given.exponent(temperature) / temperature
        by_temperature = -given.closing_per_degree * by_clearance - thinning * capacity
        cooling = 1 / (temperature - given.ambient_c) + thinning - given.closing_per_degree / clearance
        by_clearance = by_clearance - by_temperature / (clearance * cooling)
        by_viscosity = capacity + by_temperature / cooling
    sd = np.hypot(by_clearance * given.clearance_sd_um, by_viscosity * given.viscosity_cv)
    return _Film(capacity, sd, (capacity - given.load_n) / np.hypot(sd, given.load_n * given.load_cv))


def _limit_and_life(given: Journal, temperature: Floats, today: _Film) -> tuple[float | None, float | None]:
    least_index, rate = float(ndtri(given.survival)), given.wear_rate_um_per_h
    if not today.reliability_index > least_index:
        return None, 0.0
    clearance = float(given.running_clearance(temperature))
    overloaded = float(_bearing_number(given, temperature)) / given.minimum_film_um / given.load_n
    widest = _first_fall(
        lambda wider: _film(given, temperature, wider).reliability_index - least_index,
        clearance,
        computable(overloaded, "load_n"),
    )
    growth = (widest or clearance) - clearance
    return given.clearance_um + growth, growth / rate if rate else None


def _first_fall(function: Callable[[Floats], Floats], low: float, high: float) -> float | None:
    """Where `function` first falls to 0. It may rise again, so the range is scanned, ever more finely."""
    root = None
    for _ in range(6):
        points = np.geomspace(low, high, 400)
        fallen = np.flatnonzero(function(points) <= 0)
        if not fallen.size:
            break
        low, high = float(points[max(fallen[0] - 1, 0)]), float(points[fallen[0]])
        root = high
    return root
