"""What the workbench draws for the `fleet` methods."""

from wearline.sdk import Chart, Text
from wearline.sdk._drawings import Drawer, ranking, survival_curve
from wearline_fleet.accuracy import AccuracyInputs, AccuracyResult, accuracy_life


def _accuracy(given: AccuracyInputs, result: AccuracyResult) -> list[Chart]:
    shares = zip((source.name for source in given.sources), result.drift_shares or (), strict=False)
    return [
        *survival_curve(accuracy_life, given, "horizon_h", result.residual_life_h, Text("Further running, h")),
        *ranking(Text("Where the drift comes from"), Text("Share of the drift"), shares),
    ]


CHARTS: dict[str, Drawer] = {"fleet.accuracy-life": _accuracy}
