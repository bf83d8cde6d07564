"""Vehicles."""

from wearline.maths import distributions
from wearline.sdk import Template, TemplatePart
from wearline_fleet.templates.parts import PERIOD, figures, oil, wearing

_WEAR_CV = 0.3
"""The usual scatter of the lives of wearing parts."""


def _typical(suffix: str, name: str, age_by: str, law: dict[str, str | float], what: str) -> TemplatePart:
    return TemplatePart(
        suffix=suffix, name=name, type="ageing-part", age_by=age_by, parameters=law, typical=f"{what}, from {PERIOD}"
    )


def _tractor_unit(suffix: str, name: str, target_h: float) -> TemplatePart:
    """The published target is the life that 80 % should reach; the part type wants a mean."""
    mean_h = round(target_h / distributions.Normal(1.0, _WEAR_CV).isf(0.8), -2)
    law: dict[str, str | float] = {"life_law": "normal", "mean_life": mean_h, "life_cv": _WEAR_CV}
    return _typical(suffix, name, "h", law, f"a target of {target_h:,.0f} h for 80 % with the usual scatter of wear")


TRACKED_TRACTOR = Template(
    id="tracked-tractor",
    name="Tracked tractor",
    description="Engine, transmission, clutch and running gear from typical lives; track pins and rollers measured.",
    parts=[
        _tractor_unit("ENG", "Engine", 10_000),
        _tractor_unit("TRANS", "Transmission", 10_000),
        _tractor_unit("CLUTCH", "Clutch and band brakes", 8000),
        _tractor_unit("GEAR", "Running gear, steel track", 5000),
        TemplatePart(suffix="PINS", name="Track pins", type="worn-set"),
        wearing("ROLL", "Track rollers", "tread diameter", "down"),
        oil("OIL", "Iron in the engine oil"),
    ],
    checks=["Track tension is right", "No leak at the rollers or final drives", "Brakes hold"],
    every_days=30,
    tables=[
        figures(
            "Failures of a crawler tractor",
            ("Unit", "Share, %"),
            *(("Engine", "47"), ("Running gear", "19"), ("Electrics", "11"), ("Hydraulics", "5")),
            *(("Torque amplifier", "5"), ("Gearbox", "4"), ("Brakes", "4"), ("Rear axle", "3"), ("Other", "2")),
        )
    ],
)

TRUCK = Template(
    id="truck",
    name="Truck",
    description="The truck to its overhaul on its own roads, its engine and wheel bearings, brake linings and tyres.",
    parts=[
        TemplatePart(suffix="", name="The whole truck", type="truck", asks=["truck", "rated_life_km"]),
        _typical(
            "ENG",
            "Engine",
            "km",
            {"life_law": "normal", "mean_life": 197_000, "life_cv": 0.17},
            "a dump truck's diesel engine to its overhaul",
        ),
        _typical(
            "HUB",
            "Wheel bearings",
            "km",
            {
                "life_law": "weibull",
                "weibull_scale": round(500_000 / distributions.Weibull(1.0, 1.5).isf(0.9), -4),
                "weibull_shape": 1.5,
            },
            "500,000 km for 90 % with the usual scatter of roller bearings",
        ),
        wearing("BRAKE", "Brake linings", "thinnest lining", "down", age_by="km"),
        wearing("TYRE", "Tyres", "least tread", "down", age_by="km"),
    ],
    checks=["No air leak at the brake chambers", "No play in the steering", "No crack in the frame or springs"],
    every_days=30,
    tables=[
        figures(
            "Engines, to their overhaul",
            ("Engine", "90 % reach, km", "Mean, km", "Scatter, cv"),
            ("Petrol, light van", "129,000", "230,000", "0.35"),
            ("Petrol, medium truck", "119,000", "197,000", "0.26"),
            ("Petrol, heavy truck", "146,000", "356,000", "0.41"),
            ("Diesel, tractor unit", "147,000", "251,000", "0.28"),
            ("Diesel, dump truck", "142,000", "197,000", "0.17"),
        ),
        figures(
            "Other typical figures",
            ("Figure", "Value"),
            ("First overhaul", "160,000 to 400,000 km"),
            ("Weakest parts of air brakes", "30,000 to 250,000 km"),
            ("Check of the brake chambers", "every 10,000 km"),
        ),
    ],
)
