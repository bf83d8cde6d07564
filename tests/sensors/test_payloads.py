import json
from datetime import UTC, date, datetime

import pytest

from wearline.sensors.payloads import Unreadable, read_payload

NINE = datetime(2026, 12, 20, 9, tzinfo=UTC)
SECONDS = 1_797_757_200


def read(key="", **fields):
    return read_payload(json.dumps(fields).encode(), key)


@pytest.mark.parametrize(
    "times",
    [
        {"date": "2026-12-20", "time": "09:00:00Z"},
        {"Date": "2026-12-20", "TIME": "10:00+01:00"},
        {"Time": "2026-12-20T09:00:00Z"},
        {"Timestamp": SECONDS},
        {"time": "10:00:00", "ts": SECONDS},
        {"date": "2026-12-20", "ts": SECONDS * 1000},
        {"ts": SECONDS * 10**6},
        {"ts": str(SECONDS * 10**9)},
    ],
)
def test_the_senders_time_is_kept(times):
    assert read(value=9.4, **times)[:2] == (9.4, NINE)


def test_a_date_and_a_clock_with_no_zone_are_the_plants_time():
    assert read(value=1, date="2026-12-20", time="9:00").when == NINE.replace(tzinfo=None)
    assert read(value=1, date="2026-12-20").when == date(2026, 12, 20)


@pytest.mark.parametrize("times", [{"time": "09:00:00"}, {"ts": 86_400}, {"date": "2026-12-20", "time": "nine"}])
def test_half_a_time_is_refused(times):
    with pytest.raises(Unreadable, match="time"):
        read(value=1, **times)


def test_a_key_reaches_into_arrays_and_finds_the_time_beside_the_value():
    values = [{"v": 1}, {"v": 2.5, "ts": SECONDS}]
    assert read("values.1.v", values=values)[:2] == (2.5, NINE)
    for key in ("values.2.v", "values.-1.v", "values.v"):
        with pytest.raises(Unreadable, match="has no"):
            read(key, values=values)
