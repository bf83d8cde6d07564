"""The part type `truck`."""

from wearline.sdk import Assessment, Forecast, History, PartType, Step, Table, Text, figure
from wearline_fleet._running import equivalent_running, last_overhaul
from wearline_fleet.truck_conditions import Route, TruckInputs, TruckResult, truck_conditions

_FORECAST = Text("Overhaul")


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
            return Assessment.unknown(Text("Set this part to age by an odometer in km."))
        overhaul, result = last_overhaul(history), _conditions(history.parameters)
        start, warnings = overhaul.age if overhaul else 0.0, list(result.warnings)
        summary = Text(
            "Against the reference conditions, this work gives {life_ratio} times the life and {fault_ratio} "
            "times the faults.",
            life_ratio=figure(result.life_ratio),
            fault_ratio=figure(result.fault_ratio),
        )
        steps = [Step(Text("Route"), summary)]
        if result.overhaul_life_km is None:
            forecast = Forecast.unknown(_FORECAST, Text("Give this heavy truck its rated mileage to overhaul."))
        else:
            end, text = _overhaul_due(history, start, result.overhaul_life_km, result.life_ratio)
            forecast = Forecast.median(_FORECAST, end)
            steps.append(Step(Text("Mileage to overhaul"), text))
        if not history.age_known and not overhaul:
            warnings.append(Text("The mileage before the first record is unknown, so the overhaul may be due sooner."))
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
    source = (
        Text("{rated} rated, times the life ratio", rated=figure(rated, "km", digits=4))
        if rated
        else Text("by the regression")
    )
    text = Text(
        "On this route an overhaul lasts {life} ({source}).", life=figure(life_km, "km", digits=4), source=source
    )
    if start:
        text += Text(" It counts from the overhaul at {start}.", start=figure(start, "km", digits=6))
    changed = max(start, history.earlier_duties[-1].end_age if history.earlier_duties else 0.0)
    used = equivalent_running(history, start, changed, lambda earlier: life_ratio / _conditions(earlier).life_ratio)
    if used:
        text += Text(
            " The {changed} on earlier routes count as {used}.",
            changed=figure(changed - start, "km", digits=4),
            used=figure(used, "km", digits=4),
        )
    return changed + max(0.0, life_km - used), text


def _against_the_log(history: History[Route], start: float, result: TruckResult) -> Table:
    since = max(start, history.watched_from_age)
    failures = sum(repair.kind == "failure" and repair.age > since for repair in history.repairs)
    distance = max(0.0, history.age - since)
    return Table(
        title=Text("Faults and repair labour"),
        columns=(Text("Per 1,000 km"), Text("Expected"), Text("In the repair log")),
        rows=[
            (Text("Faults"), figure(result.faults_per_1000km), figure(1000 * failures / distance) if distance else ""),
            (Text("Person-hours of repair"), figure(result.repair_hours_per_1000km), ""),
        ],
        caption=Text(
            "Failures logged over the last {distance}: {failures:,}.",
            distance=figure(distance, "km", digits=4),
            failures=failures,
        ),
    )
