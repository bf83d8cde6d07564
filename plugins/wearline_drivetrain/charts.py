"""What the workbench draws for the `drivetrain` methods."""

import numpy as np

from wearline.sdk import Chart, Text, figure
from wearline.sdk._drawings import Drawer, marks, overlap, ranking, survival_curve, trace
from wearline_drivetrain.fatigue_life import DutyMixInputs, DutyMixOutputs, fatigue_life
from wearline_drivetrain.overload import OverloadInputs, OverloadOutputs
from wearline_drivetrain.rainflow import RainflowInputs, RainflowOutputs
from wearline_drivetrain.torsional_modes import TorsionalModesInputs, TorsionalModesOutputs

_MODES_DRAWN = 4
_ORDERS_DRAWN = 12
_BINS = 12


def _modes(given: TorsionalModesInputs, result: TorsionalModesOutputs) -> list[Chart]:
    masses = [Text("Mass {number}", number=number + 1) for number in range(len(given.masses))]
    modes = list(zip(result.natural_frequencies_hz, result.mode_shapes, strict=True))[:_MODES_DRAWN]
    shapes = Chart(
        title=Text("Mode shapes"),
        x_label="",
        y_label=Text("Relative amplitude"),
        traces=[
            trace(
                Text("Mode {number}, {hertz}", number=number, hertz=figure(hertz, "Hz")),
                masses,
                shape,
                kind="line+markers",
            )
            for number, (hertz, shape) in enumerate(modes, 1)
        ],
        marks=marks(("", 0.0)),
        caption=Text("The lowest modes. A shaft is twisted most where the line between its two masses is steepest."),
    )
    return [shapes, *_campbell(given, result)]


def _campbell(given: TorsionalModesInputs, result: TorsionalModesOutputs) -> list[Chart]:
    if not (top := given.max_speed_rpm) or not given.orders:
        return []
    rays = [
        trace(Text("Order {order:g}", order=order), [0, top], [0, order * top / 60], kind="dashed")
        for order in given.orders[:_ORDERS_DRAWN]
    ]
    frequencies, met = result.natural_frequencies_hz, result.resonances or []
    speeds, heights = [one.speed_rpm for one in met], [frequencies[one.mode - 1] for one in met]
    reach = max(1.2 * max(given.orders) * top / 60, *frequencies[:1], 0)
    lines = marks(
        *(
            (Text("Mode {number}", number=number), hertz)
            for number, hertz in enumerate(frequencies, 1)
            if hertz <= reach
        )
    )
    return [
        Chart(
            title=Text("Campbell diagram"),
            x_label=Text("Speed, rpm"),
            y_label=Text("Frequency, Hz"),
            traces=[*rays, trace(Text("Resonance"), speeds, heights, kind="markers", tone="caution")],
            marks=lines + marks((Text("Lowest speed"), given.min_speed_rpm or None), axis="x"),
            caption=Text(
                "The drive resonates where an order's line crosses a natural frequency within the working range."
            ),
        )
    ]


def _rainflow(given: RainflowInputs, result: RainflowOutputs) -> list[Chart]:
    ranges = np.array([cycle.range for cycle in result.cycles])
    if not ranges.size or not 0 < (top := ranges.max()) < np.inf:
        return []
    counts, edges = np.histogram(ranges / top, _BINS, (0, 1), weights=[cycle.count for cycle in result.cycles])
    return [
        Chart(
            title=Text("Rainflow histogram"),
            x_label=Text("Range of the cycle"),
            y_label=Text("Cycles"),
            traces=[trace(Text("Cycles"), (edges[:-1] + edges[1:]) / 2 * top, counts, kind="bars")],
            caption=Text("How many cycles there are of each size. The few largest usually do most of the damage."),
        )
    ]


def _overload(given: OverloadInputs, result: OverloadOutputs) -> list[Chart]:
    return [
        overlap(
            given.peak_load.law, given.strength.law, Text("Load or strength"), (Text("Peak load"), Text("Strength"))
        )
    ]


def _duties(given: DutyMixInputs, result: DutyMixOutputs) -> list[Chart]:
    shares = (
        (Text("Duty {number}", number=number), share) for number, share in enumerate(result.damage_shares or (), 1)
    )
    return [
        *survival_curve(fatigue_life, given, "horizon", result.residual_life, Text("Further running")),
        *ranking(Text("Where the damage comes from"), Text("Share of the damage"), shares),
    ]


CHARTS: dict[str, Drawer] = {
    "drivetrain.torsional-modes": _modes,
    "drivetrain.rainflow": _rainflow,
    "drivetrain.overload": _overload,
    "drivetrain.fatigue-life": _duties,
}
