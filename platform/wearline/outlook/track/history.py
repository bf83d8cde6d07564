"""How one part's own forecast has moved during its present life."""

from wearline.assessments.models import Assessment
from wearline.core import plant_time
from wearline.outlook.models import ServiceInterval
from wearline.outlook.track.backtests import BacktestForecast, backtests_of
from wearline.plant.models import Asset

MOST_STORED = 200


def forecasts_so_far(asset: Asset) -> list[BacktestForecast]:
    """One to a day, oldest first: those stored, and before them those replayed from imported records."""
    rows = Assessment.objects.filter(asset=asset).defer("answer_json", "warnings", "ages").order_by("-pk")
    stored = list(rows[:MOST_STORED])
    if not stored or not stored[0].is_current or stored[0].life_started is None:
        return []
    began = stored[0].life_started
    intervals = ServiceInterval.objects.filter(asset=asset, started_on__gte=plant_time.day_at(began.timestamp()))
    replayed = [backtest for interval in intervals for backtest in backtests_of(interval)]
    kept = [
        BacktestForecast.of(one, plant_time.day_at(one.made_at.timestamp()))
        for one in reversed(stored)
        if one.made_at >= began
    ]
    by_day = {backtest.day: backtest for backtest in (*replayed, *kept)}
    return [by_day[day] for day in sorted(by_day)]
