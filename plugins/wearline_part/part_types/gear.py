"""One gear of a pair."""

import re
from dataclasses import dataclass
from typing import Annotated, Any

from pydantic import Field, create_model
from pydantic.config import JsonDict

from wearline.sdk import Assessment, Forecast, History, Refusal, Step, Text, figure
from wearline_part._clock import Clock
from wearline_part._fields import Positive
from wearline_part._gear import GearBasics
from wearline_part.gear_bending import Roots
from wearline_part.gear_contact import Flanks
from wearline_part.part_types._calculated import CalculatedPart, Mode, assemble, margin_step, project

_IN_BOTH = (Flanks.model_fields.keys() & Roots.model_fields.keys()) - GearBasics.model_fields.keys()
_CLASHING_NAME = re.compile(rf"\b({'|'.join(sorted(_IN_BOTH))})\b")


@dataclass(frozen=True, slots=True)
class _FailureMode:
    """One of the two checks. An input that both have, with a value for each, takes its `prefix` as a parameter."""

    name: str
    prefix: str
    inputs: type[Flanks | Roots]
    loads: tuple[str, ...]
    """Giving any of these parameters asks for the check."""

    def prefixed(self, text: str) -> str:
        return _CLASHING_NAME.sub(rf"{self.prefix}_\1", text) if _CLASHING_NAME.search(text) else text

    def parameter_fields(self) -> dict[str, Any]:
        fields = {}
        for name, field in self.inputs.model_fields.items():
            if name in GearBasics.model_fields:
                continue
            form: JsonDict = {"section": self.name}
            if name == "exponent_after_knee":
                form["when"] = {self.prefixed("after_knee"): ["second-slope"]}
            kind: Any = Annotated[field.annotation, *field.metadata] if field.metadata else field.annotation
            kind, default = (kind | None, None) if field.is_required() else (kind, field.default)
            fields[self.prefixed(name)] = kind, Field(default, description=field.description, json_schema_extra=form)
        return fields

    def is_asked_for(self, gear: GearBasics) -> bool:
        return any(getattr(gear, name) for name in self.loads)

    def data(self, gear: GearBasics) -> Flanks | Roots:
        values = {name: getattr(gear, self.prefixed(name)) for name in self.inputs.model_fields}
        values["load_factor"] = getattr(gear, f"{self.prefix}_load_factor", None) or gear.load_factor
        return self.inputs.parse(values)

    def clock(self, gear: GearBasics) -> Clock:
        return self.data(gear).fatigue().clock()


_PITTING = _FailureMode(Text("Flank pitting"), "contact", Flanks, ("contact_stress_mpa", "pinion_torque_nm"))
_BREAKAGE = _FailureMode(Text("Tooth breakage"), "bending", Roots, ("bending_stress_mpa", "torque_nm"))

GearParameters: type[GearBasics] = create_model(
    "GearParameters",
    __base__=GearBasics,
    **_PITTING.parameter_fields(),
    **_BREAKAGE.parameter_fields(),
    bending_load_factor=(
        Positive | None,
        Field(
            None,
            description="The load factor with bending's own transverse factor, which is 1 for spur teeth.",
            json_schema_extra={"section": _BREAKAGE.name},
        ),
    ),
)


class Gear(CalculatedPart[GearBasics]):
    """The flanks are checked as in part.gear-contact, and the roots as in part.gear-bending. Each check runs if its
    stress or its torque is given; inputs that both have begin with contact_ or bending_. Each forecast is the life
    left to a gear known to be sound today, with the damage of earlier duties carried over, and the shorter governs.
    The chance of having lasted so far is the product of the two.

    Valid for one steel gear of a cylindrical pair: make a part of each. It must age by an hour meter.

    Traps: speed and teeth are this gear's own, but the torque for pitting is the pinion's. A load factor for contact
    credits the sharing between teeth, and understates the stress at the root. Turning a gear over gives it new
    flanks, but not new roots.
    """

    id = "gear"
    name = "Gear"
    description = "One gear of a pair: its life until the flanks pit or a tooth breaks."
    parameters = GearParameters

    def calculate(self, history: History[GearBasics]) -> Assessment:
        gear = history.parameters
        skipped = [check for check in (_PITTING, _BREAKAGE) if not check.is_asked_for(gear)]
        warnings = [
            Text("{name} is not assessed: give {loads}.", name=check.name, loads=Text(" or ").join(check.loads))
            for check in skipped
        ]
        modes = [_assess(check, history) for check in (_PITTING, _BREAKAGE) if check not in skipped]
        if not modes:
            return Assessment.unknown(Text(" ").join(warnings))
        given = dict(gear)
        if given["torque_nm"] and not (given["bending_stress_mpa"] or given["bending_load_factor"]):
            warnings.append(
                Text("load_factor serves for the roots too, where it may be too low: give bending_load_factor.")
            )
        return assemble(history, modes, warnings=warnings)


def _assess(check: _FailureMode, history: History[GearBasics]) -> Mode:
    try:
        data = check.data(history.parameters)
        fatigue = data.fatigue()
    except Refusal as refusal:
        return Mode(
            Forecast.unknown(
                check.name,
                Text("{refusal}.", refusal=Refusal(check.prefixed(refusal.name), check.prefixed(refusal.reason))),
            )
        )
    stresses = Text(
        "The mean endurance limit is {limit}, against a stress of {stress}.",
        limit=figure(data.endurance_limit, "MPa"),
        stress=figure(data.stress, "MPa"),
    )
    mode = project(check.name, history, check.clock)
    steps: list[Step] = [margin_step(check.name, fatigue, stresses), *mode.steps]
    return Mode(mode.forecast, steps, mode.warnings, mode.reliability_at_age)
