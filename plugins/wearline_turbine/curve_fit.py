"""turbine.sn-curve"""

import math

import numpy as np
from pydantic import Field
from scipy.special import ndtri

from wearline.maths import least_squares, sn_curve
from wearline.maths.arithmetic import exp
from wearline.sdk import Inputs, Outputs, Refusal, Text, figure, method
from wearline_turbine import fields


class Specimen(Inputs):
    amplitude_mpa: float = Field(gt=0, description="The stress amplitude of the test.")
    cycles: float = Field(gt=0, description="The cycles at which it broke.")


class CurveFitInputs(Inputs):
    specimens: list[Specimen] = Field(
        min_length=3, max_length=fields.MAX_ROWS, description="Broken specimens, from at least two amplitudes."
    )
    knee_cycles: float = Field(1e7, gt=0, description="The life at which to quote the endurance limit.")
    survival: float = Field(0.9, ge=0.5, le=0.9999, description="The share of parts for the lower endurance limit.")


class CurveFitOutputs(Outputs):
    fatigue_exponent: float = Field(description="m in stress^m × cycles = constant.")
    life_log_sd: float = Field(description="The sd of the natural logarithm of life about the line.")
    endurance_limit_mpa: float = Field(description="The median strength at the knee.")
    intercept_mpa: float = Field(description="Where the line meets one cycle. It is not the tensile strength.")
    endurance_log_sd: float = Field(description="The sd of the natural logarithm of the endurance limit.")
    endurance_at_survival_mpa: float = Field(description="The endurance limit that the required share exceeds.")
    endurance_sd_mpa: float = Field(description="The sd of a normal law with the same 10 to 90 % spread.")


@method("turbine.sn-curve", answers="Fatigue curve and its scatter from tests")
def fit_curve(given: CurveFitInputs) -> CurveFitOutputs:
    """A least-squares line ln(cycles) = A − m × ln(amplitude), with residual sd s on n − 2 degrees of freedom.

        endurance limit = exp((A − ln knee cycles) / m)        intercept = exp(A / m)
        endurance limit at the survival = endurance limit × exp(−z(survival) × s / m)

    The endurance limit's sd is the distance between its 10 % and 90 % points over 2 × 1.2816.

    Valid for specimens that broke between 10,000 cycles and the knee. Run-outs cannot be used, and the scatter is
    taken to be the same at every amplitude, though it usually widens toward the knee.

    Traps: life is regressed on stress; the reverse fit gives another and wrong slope. The intercept is only a
    constant of the line, and usually lies far above the tensile strength.
    """
    lives = [specimen.cycles for specimen in given.specimens]
    log_stresses, log_lives = np.log([specimen.amplitude_mpa for specimen in given.specimens]), np.log(lives)
    if np.ptp(log_stresses) == 0:
        raise Refusal("specimens", Text("should be tested at two amplitudes or more"))
    intercept, slope = least_squares.line(log_stresses, log_lives)
    exponent = -slope
    if round(exponent, 9) <= 0:
        raise Refusal("specimens", Text("their lives do not fall as the amplitude rises"))
    sd = math.sqrt(np.square(log_lives - intercept - slope * log_stresses).sum() / (len(lives) - 2))
    log_limit = (intercept - math.log(given.knee_cycles)) / exponent
    decile_score = float(ndtri(0.9))
    decile = decile_score * sd / exponent
    return CurveFitOutputs(
        fatigue_exponent=exponent,
        life_log_sd=sd,
        endurance_limit_mpa=exp(log_limit),
        intercept_mpa=exp(intercept / exponent),
        endurance_log_sd=sd / exponent,
        endurance_at_survival_mpa=exp(log_limit - float(ndtri(given.survival)) * sd / exponent),
        endurance_sd_mpa=exp(log_limit + decile) * -math.expm1(-2 * decile) / (2 * decile_score) if decile else 0.0,
        warnings=_cautions(exponent, lives, given.knee_cycles),
    )


def _cautions(exponent: float, lives: list[float], knee_cycles: float) -> list[str]:
    cautions: list[str] = []
    if not 4 <= round(exponent, 9) <= 20:
        cautions.append(Text("The exponent, {exponent}, is outside the usual 4 to 20.", exponent=figure(exponent)))
    if min(lives) < sn_curve.LOW_CYCLE_LIMIT:
        cautions.append(Text("A life under 10,000 cycles belongs to the low-cycle branch, not to this line."))
    if max(lives) > knee_cycles:
        cautions.append(Text("A life beyond the knee belongs to the branch after it, not to this line."))
    if knee_cycles > 10 * max(lives):
        cautions.append(
            Text("The knee is over ten times the longest life, so the endurance limit is far extrapolated.")
        )
    return cautions
