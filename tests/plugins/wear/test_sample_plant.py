"""The made-up sample plant on 1 October 2026, whose lives can be worked out by hand."""

import csv
from dataclasses import replace
from datetime import date
from pathlib import Path

import pytest

from wearline.sdk import Siblings
from wearline.sdk.testing import make_history, make_series
from wearline_wear.wearing_part import WearingPart

SAMPLES = Path(__file__).parents[3] / "fixtures" / "samples"
TODAY, NEW_PLANT, LINER_CHANGED = date(2026, 10, 1), date(2025, 1, 1), date(2026, 1, 2)
PART = WearingPart()


def rows(name, tag):
    with (SAMPLES / name).open(encoding="utf-8") as file:
        return [row for row in csv.DictReader(file) if row["asset"] == tag]


def life(tag, fitted=NEW_PLANT, *, until=TODAY, hours_a_day=None, **details):
    def age(day):
        return (day - fitted).days * (hours_a_day or 1 / 365.25)

    def series(point):
        taken = [row for row in rows("readings.csv", tag) if row["point"] == point["point"]]
        dated = [(date.fromisoformat(row["date"]), float(row["value"])) for row in taken]
        readings = [(age(day), value) for day, value in dated if fitted <= day <= until]
        levels = {name: float(point[name]) for name in ("limit", "initial")}
        return make_series(point["point"], point["unit"], readings, **levels)

    if hours_a_day:
        details |= {"age_unit": "h", "age_per_year": hours_a_day * 365.25}
    return make_history(PART.parameters(), *map(series, rows("points.csv", tag)), age=age(until), **details)


def left(history, probability):
    return PART.assess([history])[0].governing.age_at(probability) - history.age


def test_the_liners_with_what_the_replaced_one_teaches():
    group = [
        life("CR-1-LINER", LINER_CHANGED, hours_a_day=16),
        life("CR-2-LINER", hours_a_day=10),
        life("CR-1-LINER", until=LINER_CHANGED, hours_a_day=16, ended="suspension"),
    ]
    (lesson,) = PART.learn([group])
    first, second, _ = (
        replace(history, siblings=Siblings(shared=lesson.shared, own=own))
        for history, own in zip(group, lesson.own, strict=True)
    )
    assert left(first, 0.5) == pytest.approx(1650, rel=0.05)
    assert 30 * 16 < left(first, 0.1) < 365 * 16
    assert left(second, 0.5) == pytest.approx(290, rel=0.1)
    assert 0 < left(second, 0.1) < 30 * 10


def test_the_thinnest_side_of_the_tank_governs():
    shell = life("TK-7-SHELL", date(2012, 6, 1))
    assert PART.assess([shell])[0].governing.point == "south"
    assert left(shell, 0.5) == pytest.approx(5.7, rel=0.06)
    assert left(shell, 0.1) > 1


def test_the_level_fan_shows_no_trend():
    fan = life("FN-3-DE")
    assert PART.assess([fan])[0].governing.no_trend
    assert left(fan, 0.5) > 3


def test_the_sleeve_has_no_life_left():
    assert left(life("PU-4-SLEEVE"), 0.9) <= 0


def test_the_unmeasured_ring_is_unknown():
    (answer,) = PART.assess([life("PU-4-RING")])
    assert answer.governing is None
    assert "clearance" in answer.forecasts[0].missing
