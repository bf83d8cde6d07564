"""drivetrain.torsional-modes"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray
from pydantic import BaseModel, Field, PositiveFloat

from wearline.sdk import Count, Inputs, Outputs, Refusal, Text, method

GROUND = 0

_TIE = 1e-6
_ROUNDING = 1e-9
_WIDEST_FREQUENCY_RATIO = 1e11


class Mass(Inputs):
    inertia_kg_m2: float = Field(gt=0, description="Polar moment of inertia about its own axis.")
    speed_ratio: float = Field(1, gt=0, description="Its speed over that of the reference shaft.")


class Shaft(Inputs):
    first: Count = Field(ge=0, description="The number of the mass at one end, or 0 for the fixed ground.")
    second: Count = Field(ge=0, description="The number of the mass at the other end, or 0.")
    stiffness_nm_rad: float = Field(gt=0, description="Torque for each radian of twist.")
    speed_ratio: float = Field(1, gt=0, description="Its speed over that of the reference shaft.")


class TorsionalModesInputs(Inputs):
    masses: list[Mass] = Field(min_length=1, max_length=100, description="The rotating masses, numbered from 1.")
    shafts: list[Shaft] = Field(min_length=1, max_length=5000, description="The shafts and couplings between them.")
    min_speed_rpm: float = Field(0, ge=0, description="The lowest working speed of the reference shaft.")
    max_speed_rpm: float | None = Field(None, ge=0, description="The highest. Give it to find the resonances.")
    orders: list[PositiveFloat] = Field(
        [1], min_length=1, max_length=200, description="Excitations in one turn of the reference shaft."
    )
    excited_mass: Count = Field(1, ge=1, description="The mass on which the exciting torque acts.")
    observed_mass: Count | None = Field(None, ge=1, description="The mass whose vibration matters; the last if blank.")
    baseline_activity: float | None = Field(None, gt=0, description="The vibro-activity of a design to compare with.")


class Resonance(BaseModel):
    speed_rpm: float = Field(description="The speed of the reference shaft.")
    mode: int = Field(description="The mode excited, counted from 1.")
    order: float = Field(description="The order that excites it.")


class TorsionalModesOutputs(Outputs):
    rigid_modes: int = Field(description="1 if the drive can turn freely as a whole, otherwise 0.")
    natural_frequencies_hz: list[float] = Field(description="From the lowest up, without the rigid mode.")
    mode_shapes: list[list[float]] = Field(description="For each mode, each mass's amplitude; the largest is +1.")
    resonances: list[Resonance] | None = Field(None, description="The resonant speeds within the working range.")
    vibro_activity: float | None = Field(
        None, description="How strongly those modes carry torque to the observed mass."
    )
    activity_ratio: float | None = Field(None, description="That over the baseline; under 1 is better.")


@method("drivetrain.torsional-modes", answers="Natural frequencies and resonant speeds")
def torsional_modes(given: TorsionalModesInputs) -> TorsionalModesOutputs:
    """Every inertia and stiffness is referred to the reference shaft by the square of its speed ratio. With J the
    inertias and K the stiffness matrix, the modes solve K·φ = ω²·J·φ.

        frequency = ω / 2π        resonant speed = 60 × frequency / order
        vibro-activity = Σ |φ at the excited mass × φ at the observed mass|

    The sum is over the modes that resonate within the range, each once, scaled so that φᵀJφ = 1.

    Valid for rigid masses on light, linear shafts, in a chain, a tree or a loop. Damping and backlash are left out,
    so it finds where the resonances are and not how high.

    Traps: vibro-activity is defined in several ways; compare only figures from this method with the same reference
    shaft. Amplitudes are referred to that shaft too: a mass's own is its speed ratio times as large.
    """
    count = len(given.masses)
    observed = given.observed_mass or count
    for name, number in (("excited_mass", given.excited_mass), ("observed_mass", observed)):
        if number > count:
            raise Refusal(name, Text("should be a mass from 1 to {count}", count=count))
    if given.max_speed_rpm is not None and given.min_speed_rpm > given.max_speed_rpm:
        raise Refusal("min_speed_rpm", Text("should not be above max_speed_rpm"))
    _check_connections(given.shafts, count)
    rigid = int(all(GROUND not in (shaft.first, shaft.second) for shaft in given.shafts))
    frequencies, shapes = _modes(given, count - rigid)

    result = TorsionalModesOutputs(
        rigid_modes=rigid,
        natural_frequencies_hz=frequencies.tolist(),
        mode_shapes=[_largest_as_one(shape) for shape in shapes],
    )
    if (np.diff(frequencies) <= _TIE * frequencies[1:]).any():
        result.warnings.append(Text("Two frequencies coincide, so any blend of their shapes is a mode as well."))
    if given.max_speed_rpm is not None:
        result.resonances = _resonances(result.natural_frequencies_hz, given, given.max_speed_rpm)
        excited = shapes[sorted({resonance.mode - 1 for resonance in result.resonances})].tolist()
        result.vibro_activity = sum(
            (abs(shape[given.excited_mass - 1] * shape[observed - 1]) for shape in excited), 0.0
        )
        if given.baseline_activity is not None:
            result.activity_ratio = result.vibro_activity / given.baseline_activity
    return result


def _check_connections(shafts: Sequence[Shaft], count: int) -> None:
    neighbours: list[set[int]] = [set() for _ in range(count + 1)]
    for row, shaft in enumerate(shafts, 1):
        if shaft.first == shaft.second:
            raise Refusal("shafts", Text("item {row}: both ends are at the same place", row=row))
        if max(shaft.first, shaft.second) > count:
            raise Refusal(
                "shafts", Text("item {row}: the masses are numbered only from 1 to {count}", row=row, count=count)
            )
        neighbours[shaft.first].add(shaft.second)
        neighbours[shaft.second].add(shaft.first)
    reached, frontier = {1}, {1}
    while frontier:
        frontier = {other for mass in frontier for other in neighbours[mass]} - reached
        reached |= frontier
    if loose := set(range(1, count + 1)) - reached:
        raise Refusal("shafts", Text("nothing connects mass {loose} with mass 1", loose=min(loose)))


def _modes(given: TorsionalModesInputs, flexible: int) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Rising frequencies, and their shapes scaled to φᵀJφ = 1.

    K = BᵀB, so the ω are the singular values of B/√J. That keeps twice the digits of an eigenvalue routine when a soft
    coupling meets a stiff gear mesh.
    """
    twists = np.zeros((len(given.shafts), len(given.masses) + 1))
    for row, shaft in zip(twists, given.shafts, strict=True):
        root = shaft.stiffness_nm_rad**0.5 * shaft.speed_ratio
        row[shaft.first], row[shaft.second] = root, -root
    root_inertias = np.array([mass.inertia_kg_m2**0.5 * mass.speed_ratio for mass in given.masses])
    if not 1e-150 < root_inertias.min() <= root_inertias.max() < 1e150:
        raise Refusal("masses", Text("are too large or too small to compute with"))
    if np.abs(twists).max() > 1e150:
        raise Refusal("shafts", Text("are too stiff to compute with"))
    _, omegas, vectors = np.linalg.svd(twists[:, 1:] / root_inertias, full_matrices=False)
    omegas, vectors = omegas[:flexible][::-1], vectors[:flexible][::-1]
    if omegas[0] <= omegas[-1] / _WIDEST_FREQUENCY_RATIO:
        raise Refusal("shafts", Text("and masses differ too widely to resolve the lowest frequency"))
    return omegas / (2 * np.pi), vectors / root_inertias


def _largest_as_one(shape: NDArray[np.float64]) -> list[float]:
    sizes = np.abs(shape)
    first_largest = np.argmax(sizes >= sizes.max() * (1 - _TIE))
    return [float(amplitude) for amplitude in shape / shape[first_largest]]


def _resonances(frequencies: Sequence[float], given: TorsionalModesInputs, max_speed_rpm: float) -> list[Resonance]:
    found = [
        Resonance(speed_rpm=speed, mode=mode, order=order)
        for mode, frequency in enumerate(frequencies, 1)
        for order in given.orders
        if given.min_speed_rpm <= (speed := 60 * frequency / order) * (1 + _ROUNDING)
        and speed * (1 - _ROUNDING) <= max_speed_rpm
    ]
    return sorted(found, key=lambda resonance: resonance.speed_rpm)
