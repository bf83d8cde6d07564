"""Collects the made-up rows, and stores them in bulk."""

import random
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from typing import Any

from wearline.core import plant_time
from wearline.inspections.points import PointRow, save_points
from wearline.inspections.readings import ReadingRow, record_readings
from wearline.plant.assets import AssetRow, save_assets
from wearline.plant.meters import MeterRow, record_meter_readings
from wearline.plant.models import Change
from wearline.repairs.log import RepairRow, record_repairs


def ago(days: float) -> date:
    return plant_time.today() - timedelta(days=round(days))


@dataclass
class Sketch:
    """Times are given as days ago."""

    chance: random.Random = field(default_factory=lambda: random.Random(7))
    assets: list[AssetRow] = field(default_factory=list)
    points: list[PointRow] = field(default_factory=list)
    meters: list[MeterRow] = field(default_factory=list)
    readings: list[ReadingRow] = field(default_factory=list)
    repairs: list[RepairRow] = field(default_factory=list)

    def asset(
        self, tag: str, name: str, parent: str, days: float | None = None, parameters: Any = None, **values: Any
    ) -> str:
        values |= {"name": name, "parent": parent, "in_service": None if days is None else ago(days)}
        self.assets.append(AssetRow(tag, values, parameters or {}))
        return tag

    def point(self, tag: str, name: str, unit: str, **limits: Any) -> None:
        self.points.append(PointRow(tag, name, unit, limits))

    def meter(self, tag: str, days: int, per_day: float, name: str = "h") -> None:
        for back in range(5, days, 45):
            self.meters.append(MeterRow(tag, name, ago(back), round((days - back) * per_day)))

    def measure(
        self, tag: str, point: str, days: Iterable[int], value: Callable[[int], float], error: float, digits: int = 2
    ) -> None:
        for back in days:
            reading = round(value(back) + self.chance.gauss(0, error), digits)
            self.readings.append(ReadingRow(tag, point, ago(back), reading))

    def repair(self, tag: str, days: float, kind: str, hours: float, cost: float, **details: Any) -> None:
        start = datetime.combine(ago(days), time(self.chance.randrange(6, 15)))
        end = start + timedelta(minutes=round(hours * 4) * 15)
        self.repairs.append(RepairRow(tag, kind, start, end, cost=Decimal(round(cost, -1)), **details))

    def store(self, change: Change) -> None:
        save_assets(change, self.assets)
        save_points(change, self.points)
        record_meter_readings(change, self.meters)
        record_repairs(change, self.repairs)
        record_readings(change, self.readings)
