"""What the workbench draws for the `turbine` methods."""

from wearline.maths import distributions, sn_curve
from wearline.sdk import Chart, Text
from wearline.sdk._drawings import Drawer, overlap, ranking, sn_chart, trace
from wearline_turbine.creep_life import CreepLifeInputs, CreepLifeOutputs
from wearline_turbine.curve_fit import CurveFitInputs, CurveFitOutputs
from wearline_turbine.failure_probability import FailureProbabilityInputs, FailureProbabilityOutputs
from wearline_turbine.fatigue_life import FatigueLifeInputs, FatigueLifeOutputs


def _fitted_curve(given: CurveFitInputs, result: CurveFitOutputs) -> list[Chart]:
    tests = given.specimens
    points = trace(
        Text("Specimens"), (one.cycles for one in tests), (one.amplitude_mpa for one in tests), kind="markers"
    )
    curve = sn_curve.Curve.of(given.knee_cycles, result.fatigue_exponent, "same-slope")
    return [sn_chart(curve, result.endurance_limit_mpa, points)]


def _blocks(given: FatigueLifeInputs, result: FatigueLifeOutputs) -> list[Chart]:
    damage = ((Text("Block {number}", number=number), share) for number, share in enumerate(result.block_damage, 1))
    charts = ranking(Text("Where the damage comes from"), Text("Damage"), damage)
    if not (given.endurance_limit_mpa and given.fatigue_exponent and given.knee_cycles):
        return charts
    run = [block for block in given.blocks if block.cycles and block.amplitude_mpa]
    name = Text("Cycles run, before any mean stress")
    points = trace(name, (one.cycles for one in run), (one.amplitude_mpa for one in run), kind="markers")
    curve = sn_curve.Curve.of(given.knee_cycles, given.fatigue_exponent, given.after_knee, given.exponent_after_knee)
    return [sn_chart(curve, given.endurance_limit_mpa, points), *charts]


def _regimes(given: CreepLifeInputs, result: CreepLifeOutputs) -> list[Chart]:
    damage = ((Text("Regime {number}", number=number), share) for number, share in enumerate(result.regime_damage, 1))
    return ranking(Text("Where the damage comes from"), Text("Damage"), damage)


def _scatter(given: FailureProbabilityInputs, result: FailureProbabilityOutputs) -> list[Chart]:
    """Only for two independent normal laws of plain stress: the picture would mislead for the other models."""
    if given.model != "normal" or given.correlation or given.shear_mean_mpa:
        return []
    if not (given.stress_sd_mpa and given.strength_sd_mpa):
        return []
    stress = distributions.Normal(given.stress_mean_mpa, given.stress_sd_mpa)
    return [overlap(stress, distributions.Normal(given.strength_mean_mpa, given.strength_sd_mpa), "MPa")]


CHARTS: dict[str, Drawer] = {
    "turbine.sn-curve": _fitted_curve,
    "turbine.fatigue-life": _blocks,
    "turbine.creep-life": _regimes,
    "turbine.failure-probability": _scatter,
}
