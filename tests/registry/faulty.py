"""A plugin whose parts misbehave as their tags say."""

import os
import sys
import time

from wearline.sdk import Assessment, Forecast, Inputs, PartType, hookimpl

_MISDEEDS = {
    "RAISES": lambda: 1 / 0,
    "HANGS": lambda: time.sleep(120),
    "DIES": lambda: os._exit(9),
    "EXITS": lambda: sys.exit(1),
    "NONSENSE": lambda: {"life": 3},
    "NAN": lambda: Assessment(forecasts=[Forecast.safe("wear", float("nan"))]),
}


class Moody(PartType):
    id = "moody"
    name = "Moody part"
    parameters = Inputs

    def assess_one(self, history):
        print("Plugins may print.")
        return _MISDEEDS.get(history.tag, lambda: Assessment(forecasts=[Forecast.safe("wear", 50)]))()


@hookimpl
def wearline_part_types():
    return [Moody()]


@hookimpl
def wearline_status_changed(change):
    with open(os.environ["MOODY_LOG"], "a") as log:  # noqa: PTH123
        log.write(f"{change.tag} {change.before} {change.after}\n")
    raise RuntimeError("A listener's failure changes nothing.")
