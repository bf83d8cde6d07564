"""How common each way of wearing is taken to be, and what an engineer would say of it."""

from collections.abc import Callable
from dataclasses import dataclass

from training import curves
from training.draws import Draws


@dataclass(frozen=True)
class Family:
    name: str
    curve: Callable[[Draws], curves.Curve]
    hints: dict[str, float]
    """The family's weight under each shape hint."""
    life_scatter: tuple[float, float] = (0.05, 0.7)
    """The range of the standard deviation of ln(life) within a fleet."""
    nominal_known: float = 0.55
    """The share of fleets with an as-new value. Drift is mostly logged as change from new; capacity is not."""
    thickness: bool = False
    """Mostly read with a thickness gauge, which is coarse beside the margin."""
    signal: bool = False
    """A level that wanders with load and temperature."""
    idle: bool = False
    """Most units wear far more slowly than the design allowed for."""
    pure: bool = False
    """The engineer vouches for the curve, so only duty and gauge disturb it."""

    @property
    def weight(self) -> float:
        return sum(self.hints.values())


def _hints(auto: float, steady: float, accelerating: float) -> dict[str, float]:
    return {"auto": auto, "steady": steady, "accelerating": accelerating}


TRAINED = (
    Family("steady", curves.steady, _hints(7, 15, 1.2), (0.12, 0.7), 0.58, thickness=True),
    Family("idle", curves.steady, _hints(1.5, 13, 0.1), (0.4, 1.1), 0.65, thickness=True, idle=True),
    Family("running-in", curves.running_in, _hints(3.2, 4, 0.3), (0.12, 0.7), 0.65, thickness=True),
    Family("diffusion", curves.diffusion, _hints(8.3, 3, 0.7), (0.1, 0.8), 0.6),
    Family("logarithmic", curves.logarithmic, _hints(3.2, 1.9, 0.2), (0.1, 0.8), 0.7),
    Family("passivation", curves.passivation, _hints(1.3, 1, 0.2), (0.1, 0.7), 0.65, thickness=True),
    Family("three stages", curves.three_stages, _hints(5.4, 3.2, 1.2), nominal_known=0.5),
    Family("cutting edge", curves.cutting_edge, _hints(0.5, 4, 0.2), (0.05, 0.5), 0.9),
    Family("rising power", curves.rising_power, _hints(1.5, 0.2, 1.3)),
    Family("exponential", curves.exponential, _hints(1.7, 0.1, 2.2)),
    Family("Paris", curves.paris, _hints(1.2, 0.05, 2.7)),
    Family("knee", curves.knee, _hints(6.8, 0.4, 2), nominal_known=0.35),
    Family("improves first", curves.improves_first, _hints(3.6, 0.05, 1), nominal_known=0.25, signal=True),
    Family("onset", curves.onset, _hints(2.3, 0.05, 7.5), (0.35, 1.1), 0.25, signal=True),
    Family("S-shaped", curves.s_shaped, _hints(1.8, 0.5, 0.6)),
    Family("known to be linear", curves.straight, {"linear": 2.5}, (0.12, 0.9), thickness=True, pure=True),
    Family("known to be idle", curves.straight, {"linear": 0.7}, (0.4, 1.1), thickness=True, idle=True, pure=True),
    Family("known to be a power", curves.any_power, {"power": 2.5}, pure=True),
    Family("known to be exponential", curves.exponential, {"exponential": 3}, pure=True),
    Family("known to run in", curves.running_in, {"running-in": 3}, (0.12, 0.9), pure=True),
)

HELD_OUT = (
    Family("layers", curves.layers, _hints(1, 1, 0), thickness=True),
    Family("flaking", curves.flaking, _hints(1, 1, 0), thickness=True),
    Family("backlash", curves.backlash, _hints(1, 0, 1)),
)
"""Never trained on, and scored at the end."""
