from datetime import date

import pytest

from tests.registry.conftest import install_plugin  # noqa: F401
from tests.reliability.reading import tab, text_of
from wearline.plant.models import Asset
from wearline.reliability.indicators import indicator_rows
from wearline.reliability.periods import Period

SOURCE = """
from wearline.sdk import Indicator, Measure, Report, hookimpl

def longest(log):
    hours = max((stop.duration_h or 0 for stop in log.stops), default=None)
    return Report(measures=[
        Measure(key="longest_stop_h", name="Longest stop", value=hours, unit="h"),
        Measure(key="failures", name="Our own count", value=99),
    ])

@hookimpl
def wearline_indicators():
    broken = Indicator(id="acme.broken", name="Broken", compute=lambda log: 1 / 0)
    return [broken, Indicator(id="acme.stops", name="Stops", compute=longest)]
"""


@pytest.mark.slow
def test_an_outsiders_measure_appears_and_spoils_nothing(plant, install_plugin):  # noqa: F811
    install_plugin("acme", SOURCE)
    plant.asset("P", in_service="2026-01-01")
    plant.repair("P", "2026-01-05T08:00", "2026-01-05T15:00", "failure")
    (row,) = indicator_rows(None, Asset.objects.all(), Period.of_days(date(2026, 1, 1), date(2026, 2, 1)))
    assert (row["longest_stop_h"], row["failures"], row["acme.stops.failures"]) == (7, 1, 99)
    text = text_of(tab(plant.client("viewer"), "P"))
    assert "Longest stop 7 h" in text
    assert "The indicator acme.broken failed" in text
