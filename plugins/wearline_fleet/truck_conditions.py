"""`fleet.truck-conditions`: how roads and loading change a truck's faults, repair labour and life."""

from typing import Literal

from pydantic import Field

from wearline.sdk import Inputs, Outputs, Text, method

_LONGEST_HAUL_KM = 100

_FAULTS = {
    "medium": (-0.66, 0.39, 0.29, 0.126, -0.0013, 16.8, 0.0065, 0.27),
    "heavy": (-0.68, 0.40, 0.12, 0.08, -0.0007, 23.2, 0.012, 0.19),
}
_REPAIR_HOURS = {"medium": (1.84, 36.3, 0.025, 0.94), "heavy": (3.1, 68, 0.057, 0.96)}
_LIFE_1000KM = (398, -1645, -1.17, -43.7)


class Route(Inputs):
    """A truck and its work. The defaults are the reference conditions."""

    truck: Literal["medium", "heavy"] = Field(
        "medium", description="Medium is like the petrol ZIL-130; heavy is like the diesel KamAZ-5320."
    )
    loaded_share: float = Field(0.675, ge=0.45, le=0.9, description="The share of the distance run with a load.")
    load_ratio: float = Field(0.975, ge=0.75, le=1.2, description="The load over the rated payload.")
    trailer_ratio: float = Field(0.65, ge=0, le=1.3, description="How much a trailer is used; 0 for never.")
    haul_km: float = Field(57.5, ge=15, description="The length of a loaded trip. Any over 100 km counts as 100.")
    rolling_resistance: float = Field(
        0.047, ge=0.014, le=0.08, description="From 0.014 on good paving to 0.08 on a poor dirt road."
    )
    grade_permille: float = Field(
        17.5, ge=3, le=32, title="Mean gradient", description="Metres of rise or fall in a kilometre of road."
    )
    traffic_index: float = Field(2, ge=1, le=2, description="From 1 on the freest route to 2 on the most hindered.")
    rated_life_km: float | None = Field(
        None, gt=0, description="Your own mileage to overhaul under the reference conditions, which are the defaults."
    )


class TruckInputs(Route):
    age_km: float = Field(0, ge=0, description="Mileage since new or since the last overhaul.")


class TruckResult(Outputs):
    faults_per_1000km: float = Field(title="Faults per 1,000 km", description="Failures and lesser faults.")
    repair_hours_per_1000km: float = Field(
        title="Repair hours per 1,000 km", description="Person-hours of running repairs."
    )
    fault_ratio: float = Field(description="The fault rate over that under the reference conditions.")
    life_ratio: float = Field(description="The life over that under the reference conditions.")
    overhaul_life_km: float | None = Field(
        description="Mileage to overhaul. A heavy truck needs a rated life for this."
    )
    residual_life_km: float | None = Field(description="How much of that mileage is left.")


@method("fleet.truck-conditions", answers="How roads and loading change truck life")
def truck_conditions(given: TruckInputs) -> TruckResult:
    """Linear regressions on the loaded share β, load ratio γ, trailer use k, haul l, rolling resistance f, gradient i
    and traffic index P give the faults ω and the repair hours H, each per 1,000 km.

    Medium: ω = −0.66 + 0.39β + 0.29γ + 0.126k − 0.0013l + 16.8f + 0.0065i + 0.27P and
    H = 1.84 + 36.3f + 0.025i + 0.94P.

    Heavy: ω = −0.68 + 0.40β + 0.12γ + 0.08k − 0.0007l + 23.2f + 0.012i + 0.19P and
    H = 3.1 + 68f + 0.057i + 0.96P.

    The medium truck's mileage to overhaul, in thousands of km, is Λ = 398 − 1645f − 1.17i − 43.7P. For either truck,
    the life ratio is Λ over its value under the reference conditions, and it multiplies a rated life if one is given.

    Valid within the range of each factor, for trucks of the 1970s. For a modern truck only the ratios mean anything,
    and they are a rough guide.

    Traps: the gradient is in parts per thousand, not per cent. The traffic index and trailer use have no published
    scale beyond their ranges. The load changes the faults here but not the life, which is no licence to overload.
    """
    reference = Route(truck=given.truck)
    life_ratio = _life_km(given) / _life_km(reference)
    warnings = [
        Text(
            "These regressions were fitted to trucks of the 1970s (for faults, with multiple correlations of 0.89 and "
            "0.93). For a modern truck use only the ratios, as a rough guide."
        )
    ]
    life = None
    if given.rated_life_km is not None:
        life = given.rated_life_km * life_ratio
    elif given.truck == "medium":
        life = _life_km(given)
    return TruckResult(
        faults_per_1000km=_faults(given),
        repair_hours_per_1000km=_regression(_REPAIR_HOURS[given.truck], *_road(given)),
        fault_ratio=_faults(given) / _faults(reference),
        life_ratio=life_ratio,
        overhaul_life_km=life,
        residual_life_km=None if life is None else max(0.0, life - given.age_km),
        warnings=warnings,
    )


def _faults(route: Route) -> float:
    loading = route.loaded_share, route.load_ratio, route.trailer_ratio, min(route.haul_km, _LONGEST_HAUL_KM)
    return _regression(_FAULTS[route.truck], *loading, *_road(route))


def _life_km(route: Route) -> float:
    return 1000 * _regression(_LIFE_1000KM, *_road(route))


def _road(route: Route) -> tuple[float, float, float]:
    return route.rolling_resistance, route.grade_permille, route.traffic_index


def _regression(coefficients: tuple[float, ...], *factors: float) -> float:
    return sum(coefficient * factor for coefficient, factor in zip(coefficients, (1, *factors), strict=True))
