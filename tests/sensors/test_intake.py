from contextlib import suppress
from datetime import UTC, date, datetime, timedelta
from itertools import count

import pytest
from hypothesis import given
from hypothesis import strategies as st

from wearline.inspections.models import Reading
from wearline.plant.changes.writing import changing
from wearline.plant.models import Change, MeterReading
from wearline.sensors import intake
from wearline.sensors.feeds import map_topic
from wearline.sensors.intake import Message, take_in
from wearline.sensors.models import Receipt, Unusable
from wearline.sensors.payloads import Unreadable, read_payload
from wearline.sensors.unusable import MOST_TOPICS

NOON = datetime(2025, 3, 1, 12, tzinfo=UTC)
_arrivals = (NOON + timedelta(milliseconds=step) for step in count())


def message(topic, payload, **details):
    return Message(topic, payload.encode(), next(_arrivals), **details)


def values(model=Reading):
    return list(model.objects.live().order_by("at").values_list("value", flat=True))


@pytest.mark.parametrize(
    ("payload", "expected"),
    [
        (b" 7.25\r\n", (7.25, None, "")),
        (b'"-1e-3"', (-0.001, None, "")),
        (b'{"value": 7, "date": "2025-03-01", "unit": "in"}', (7, date(2025, 3, 1), "in")),
        (b'{"value": "7", "time": "2025-03-01T15:00:00+03:00", "rssi": -70}', (7, NOON, "")),
        (b'{"value": 7, "ts": 1740830400}', (7, NOON, "")),
        (b'{"value": 7, "timestamp": 1740830400000}', (7, NOON, "")),
    ],
)
def test_payloads(payload, expected):
    assert read_payload(payload) == expected


@pytest.mark.parametrize(
    "payload",
    [
        *(b"", b"7,25", b"nan", b"1e999", b"1_0", b"\xff", b"[7]", b"{", b'{"v": 7}', b'{"a":' * 5000, b"1" * 70_000),
        *(b'{"value": %s}' % value for value in (b"true", b"null", b"NaN", b"[7]")),
        *(b'{"value": 7, "date": %s}' % time for time in (b'"soon"', b"86400", b"1e30", b'"0001-01-01T00:00+05:00"')),
    ],
    ids=lambda payload: str(payload[:40]),
)
def test_payloads_that_are_not_guessed_at(payload):
    with pytest.raises(Unreadable):
        read_payload(payload)


@given(st.binary() | st.text().map(lambda text: f'{{"value": 1, "date": "{text}"}}'.encode()))
def test_no_payload_raises_anything_else(payload):
    with suppress(Unreadable):
        assert abs(read_payload(payload).value) < float("inf")


def test_automatic_topics_take_slashes_and_cyrillic(plant):
    plant.part("Цех 1/Н-2")
    plant.point("Цех 1/Н-2", "v, mm/s", limit=11)
    sent = {"WALL": "8", "v, mm/s": "3", "hours": "120"}
    assert take_in([message(f"wearline/Цех 1/Н-2/{name}", value) for name, value in sent.items()]) == []
    assert list(Reading.objects.order_by("at").values_list("point__name", "value")) == [("wall", 8), ("v, mm/s", 3)]
    assert MeterReading.objects.values_list("meter__name", "value", "change__source").get() == ("h", 120, "sensor")


def test_one_mapped_topic_feeds_several_points_in_their_own_units(plant):
    plant.part("P")
    plant.point("P", "heat", "°C", limit=90)
    with changing(None, Change.Source.COMMAND) as change:
        map_topic(change, "plc/7", "P", "wall", "data.t", "in")
        map_topic(change, "plc/7", "P", "heat", "temp")
    take_in([message("plc/7", '{"data": {"t": 0.25}, "temp": 40}')])
    assert dict(Reading.objects.values_list("point__name", "value")) == {"wall": 6.35, "heat": 40}


def test_bad_messages_are_counted_and_cost_the_good_ones_nothing(plant):
    plant.part("P")
    bad = ["oops", '{"value": 1, "date": "2999-01-01"}', '{"value": 1, "unit": "bar"}', "1e20"]
    take_in([message("wearline/P/wall", payload) for payload in ("9", *bad, "8")] + [message("wearline/Q/wall", "7")])
    take_in([message("wearline/P/wall", "7", is_retained=True), message("wearline/P/gap", "\x00<b>")])
    assert values() == [9, 8]
    assert set(Unusable.objects.values_list("topic", "count", "asset__tag")) == {
        ("wearline/P/wall", 5, "P"),
        ("wearline/P/gap", 1, "P"),
        ("wearline/Q/wall", 1, None),
    }


def test_a_redelivery_is_stored_once_even_with_no_time_of_its_own(plant):
    plant.part("P")
    take_in([message("wearline/P/wall", "9", packet_id=1), message("wearline/P/wall", "x", packet_id=2)])
    again = [(1, "9"), (2, "x"), (3, "9")]
    take_in([message("wearline/P/wall", text, packet_id=packet, is_redelivered=True) for packet, text in again])
    assert (values(), Unusable.objects.get().count) == ([9, 9], 1)


def test_the_later_of_two_values_for_one_time_holds(plant):
    plant.part("P")
    take_in([message("wearline/P/wall", f'{{"value": {value}, "ts": 1740830400}}') for value in (9, 9, 8)])
    assert values() == [8]


def test_a_meter_keeps_the_first_usable_reading_of_each_hour(plant):
    plant.asset("M")
    sent = [(0, -1)] + [(minutes, 100 + minutes / 60) for minutes in range(0, 150, 15)]
    messages = [message("wearline/M/h", f'{{"value": {v}, "ts": {NOON.timestamp() + 60 * m}}}') for m, v in sent]
    take_in(messages[:3])
    take_in(messages[3:])
    assert (values(MeterReading), Unusable.objects.get().count) == ([100, 101, 102], 1)


def test_counts_and_receipts_stay_in_bounded_space(plant, monkeypatch):
    monkeypatch.setattr(intake, "REMEMBERED", 100)
    plant.part("P")
    take_in([message("wearline/P/wall", "oops")])
    for batch in range(5):
        take_in([message(f"wearline/{batch}-{n}/x", "1", packet_id=n + 1) for n in range(70)])
    assert Unusable.objects.filter(asset=None).count() == MOST_TOPICS + 1
    assert sum(Unusable.objects.values_list("count", flat=True)) == 351
    assert (Unusable.objects.get(asset__tag="P").topic, Receipt.objects.count()) == ("wearline/P/wall", 2)
