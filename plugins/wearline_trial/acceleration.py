"""How much a harsher regime shortens a life."""

import math
from typing import Literal, Self

from pydantic import Field, model_validator

from wearline.maths.arithmetic import power
from wearline.sdk import Inputs, Outputs, Refusal, Text, all_or_none, figure, method

ABSOLUTE_ZERO_C = -273.15
POWER_RULE_FROM_C = 80
MECHANISM_MAY_CHANGE_ABOVE = 10

_STRESS = ("service_stress", "test_stress", "stress_exponent")
_TEMPERATURES = ("service_temperature_c", "test_temperature_c")


class AccelerationInputs(Inputs):
    service_stress: float | None = Field(
        None,
        gt=0,
        description="Stress or pressure in service, in any unit. Give all three stress inputs, or none.",
        json_schema_extra={"section": "Stress"},
    )
    test_stress: float | None = Field(
        None, gt=0, description="Stress or pressure on test, in the same unit.", json_schema_extra={"section": "Stress"}
    )
    stress_exponent: float | None = Field(
        None,
        gt=0,
        description="Life falls as this power of the stress: about 6 for tempered steel in bending and for line "
        "contact, 9 to 12 for hardened steel, 1 to 2 for poorly lubricated wear, 3 for lubricated wear.",
        json_schema_extra={"section": "Stress"},
    )
    service_temperature_c: float | None = Field(
        None,
        gt=ABSOLUTE_ZERO_C,
        description="Temperature in service. Leave both temperatures empty if it is not raised.",
        json_schema_extra={"section": "Temperature"},
    )
    test_temperature_c: float | None = Field(
        None, gt=ABSOLUTE_ZERO_C, description="Temperature on test.", json_schema_extra={"section": "Temperature"}
    )
    temperature_rule: Literal["halving", "power"] = Field(
        "halving",
        description="Life halves with each fixed rise or, near 100 °C only, falls as a power of the temperature.",
        json_schema_extra={"section": "Temperature"},
    )
    halving_step_c: float = Field(
        10,
        gt=0,
        description="The rise that halves life: 10 for insulation, 9 to 10 for organic lubricants, 12 to 20 for "
        "inorganic ones.",
        json_schema_extra={"section": "Temperature", "when": {"temperature_rule": ["halving"]}},
    )
    temperature_exponent: float = Field(
        7,
        gt=0,
        description="The power of the temperature: about 7 for insulation and organic lubricants, 4 to 6 for "
        "inorganic ones.",
        json_schema_extra={"section": "Temperature", "when": {"temperature_rule": ["power"]}},
    )
    speed_ratio: float = Field(
        1,
        gt=0,
        description="Cycles or sliding distance per hour on test, divided by that in service.",
        json_schema_extra={"section": "Running"},
    )
    damaging_share: float = Field(
        1,
        gt=0,
        le=1,
        description="The share of service time spent in the regime that does the damage, which the rig runs non-stop.",
        json_schema_extra={"section": "Running"},
    )
    service_time: float | None = Field(
        None, gt=0, description="A time in service, to turn into test time.", json_schema_extra={"section": "Running"}
    )
    test_time: float | None = Field(
        None, gt=0, description="A time on test, to turn into service time.", json_schema_extra={"section": "Running"}
    )

    @model_validator(mode="after")
    def _check(self) -> Self:
        for group in (_STRESS, _TEMPERATURES):
            all_or_none(self, *group)
        if self.temperature_rule == "power":
            for name in _TEMPERATURES:
                if (temperature := getattr(self, name)) is not None and temperature < POWER_RULE_FROM_C:
                    raise Refusal(
                        name, Text("is below {value} °C, where only the halving rule holds", value=POWER_RULE_FROM_C)
                    )
        return self


class AccelerationOutputs(Outputs):
    stress_factor: float = Field(description="How many times faster the stress on test uses up life.")
    temperature_factor: float = Field(description="How many times faster the temperature on test uses up life.")
    acceleration_factor: float = Field(description="The service time that one unit of test time stands for.")
    required_test_time: float | None = Field(description="The test time that stands for the given service time.")
    equivalent_service_time: float | None = Field(description="The service time that the given test time stands for.")


@method("trial.acceleration", answers="How much a harsher regime shortens life")
def acceleration(given: AccelerationInputs) -> AccelerationOutputs:
    """One hour on test uses up as much life as K hours in service:

        K = Ks · Kt · speed ratio / damaging share
        Ks = (test stress / service stress)^m
        Kt = 2^((test temperature − service temperature) / halving step), by the halving rule
        Kt = (test temperature / service temperature)^p, both in °C, by the power rule

    A factor whose inputs are left out is 1. Test time is service time divided by K.

    Valid for one failure mode at a time, and only while the harsher regime breaks the part in the same way, which is
    doubtful once K passes 10. For fatigue, both stresses must be above the endurance limit.

    Traps: the exponent belongs to stress, not to force, and the stress in a line contact rises only as the square root
    of the load. The power rule is a fit to results near 100 °C. It takes °C and not kelvin, is refused below 80 °C,
    and well above 100 °C it understates the life used: 3.6 from 150 to 180 °C, where halving gives 8.
    """
    stress, temperature = _stress_factor(given), _temperature_factor(given)
    factor = stress * temperature * given.speed_ratio / given.damaging_share
    if math.isnan(factor):
        raise Refusal("stress_exponent", Text("and the temperatures give factors too extreme to combine"))
    warnings = []
    if factor > MECHANISM_MAY_CHANGE_ABOVE:
        size = Text("of {factor}", factor=figure(factor)) if math.isfinite(factor) else Text("this large")
        warnings.append(
            Text("At an acceleration {size} the part may fail in a different way than in the normal regime.", size=size)
        )
    if factor < 1:
        warnings.append(
            Text("The test is milder than service, so it takes longer than the service time it stands for.")
        )
    return AccelerationOutputs(
        stress_factor=stress,
        temperature_factor=temperature,
        acceleration_factor=factor,
        required_test_time=given.service_time / factor if given.service_time and factor else None,
        equivalent_service_time=given.test_time * factor if given.test_time else None,
        warnings=warnings,
    )


def _stress_factor(given: AccelerationInputs) -> float:
    if given.service_stress is None or given.test_stress is None or given.stress_exponent is None:
        return 1.0
    return power(given.test_stress / given.service_stress, given.stress_exponent)


def _temperature_factor(given: AccelerationInputs) -> float:
    service, test = given.service_temperature_c, given.test_temperature_c
    if service is None or test is None:
        return 1.0
    if given.temperature_rule == "power":
        return power(test / service, given.temperature_exponent)
    return power(2, (test - service) / given.halving_step_c)
