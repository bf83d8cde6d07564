"""The part type `truck`."""

from wearline.sdk import Assessment, Forecast, History, PartType, Step, Table, figure
from wearline_fleet._running import equivalent_running, last_overhaul
from wearline_fleet.truck_conditions import Route, TruckInputs, TruckResult, truck_conditions

_FORECAST = "Overhaul"


class Truck(PartType[Route]):
    """A whole truck, run to its overhaul, with the mileage that fleet.truck-conditions gives for its route.

    That mileage is taken as a median life. An overhaul starts it again. Distance run on an earlier route counts in
    proportion to that route's life ratio. The expected faults are shown beside the failures in the repair log.

    Valid for a part that ages by an odometer in km. The regressions are those of trucks of the 1970s, so give your own
    rated life; a heavy truck has no life without one.

    Traps: the expected faults include small ones that seldom reach a repair log. An overhaul of one unit beneath the
    truck does not restart its mileage.
    """

    id = "truck"
    name = "Truck"
    description = "A whole truck, run to its overhaul"
    parameters = Route
    age_by = "km"

    def assess_one(self, history: History[Route]) -> Assessment:
        if history.age_unit != "km":
            return Assessment.unknown("Set this part to age by an odometer in km.")
        overhaul, result = last_overhaul(history), _conditions(history.parameters)
        start, warnings = overhaul.age if overhaul else 0.0, list(result.warnings)
        summary = (
            f"Against the reference conditions, this work gives {figure(result.life_ratio)} times the life and "
            f"{figure(result.fault_ratio)} times the faults."
        )
        steps = [Step("Route", summary)]
        if result.overhaul_life_km is None:
            forecast = Forecast.unknown(_FORECAST, "Give this heavy truck its rated mileage to overhaul.")
        else:
            end, text = _overhaul_due(history, start, result.overhaul_life_km, result.life_ratio)
            forecast = Forecast.median(_FORECAST, end)
            steps.append(Step("Mileage to overhaul", text))
        if not history.age_known and not overhaul:
            warnings.append("The mileage before the first record is unknown, so the overhaul may be due sooner.")
        return Assessment(
            forecasts=[forecast],
            summary=summary,
            warnings=warnings,
            steps=steps,
            tables=[_against_the_log(history, start, result)],
        )


def _conditions(route: Route) -> TruckResult:
    return truck_conditions(TruckInputs.parse(route.model_dump()))


def _overhaul_due(history: History[Route], start: float, life_km: float, life_ratio: float) -> tuple[float, str]:
    """The age at which the mileage is used up, and how it was found."""
    rated = history.parameters.rated_life_km
    source = f"{figure(rated, 'km', digits=4)} rated, times the life ratio" if rated else "by the regression"
    text = f"On this route an overhaul lasts {figure(life_km, 'km', digits=4)} ({source})."
    if start:
        text += f" It counts from the overhaul at {figure(start, 'km', digits=6)}."
    changed = max(start, history.earlier_duties[-1].end_age if history.earlier_duties else 0.0)
    used = equivalent_running(history, start, changed, lambda earlier: life_ratio / _conditions(earlier).life_ratio)
    if used:
        text += (
            f" The {figure(changed - start, 'km', digits=4)} on earlier routes count as {figure(used, 'km', digits=4)}."
        )
    return changed + max(0.0, life_km - used), text


def _against_the_log(history: History[Route], start: float, result: TruckResult) -> Table:
    since = max(start, history.watched_from_age)
    failures = sum(repair.kind == "failure" and repair.age > since for repair in history.repairs)
    distance = max(0.0, history.age - since)
    return Table(
        title="Faults and repair labour",
        columns=("Per 1,000 km", "Expected", "In the repair log"),
        rows=[
            ("Faults", figure(result.faults_per_1000km), figure(1000 * failures / distance) if distance else ""),
            ("Person-hours of repair", figure(result.repair_hours_per_1000km), ""),
        ],
        caption=f"Failures logged over the last {figure(distance, 'km', digits=4)}: {failures:,}.",
    )
