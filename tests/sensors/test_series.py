"""Dense series are thinned, and nothing else is."""

import math
import statistics
from datetime import UTC, datetime, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from wearline.assessments.history.part_records import AsOf, load_records
from wearline.inspections import windows
from wearline.inspections.models import Point, Reading
from wearline.inspections.readings import ReadingRow, record_readings, void_readings
from wearline.plant.changes.writing import changing
from wearline.plant.models import Change
from wearline.registry.host import shared_host

START = datetime(2025, 3, 1, tzinfo=UTC)
SHORT, LONG = 300, 4000


@pytest.fixture(autouse=True)
def part(plant):
    plant.asset("M", in_service="2020-01-01")
    return plant.part("P", parent="M", in_service="2020-01-01")


def at(seconds):
    return START + timedelta(seconds=seconds)


def stream(values, source=Change.Source.API, **details):
    """`values` are by seconds from the start."""
    with changing(None, source) as change:
        record_readings(change, [ReadingRow("P", "wall", at(s), value, **details) for s, value in values.items()])


def samples(until=None):
    pk = Point.objects.get(name="wall").asset_id
    ((_point, found),) = load_records([pk], AsOf(at(0), until), shared_host().catalogue)[pk].points
    return [(one.at - START.timestamp(), one.value) for one in found]


@pytest.mark.parametrize("count", [SHORT, LONG])
def test_a_stream_is_thinned_to_medians_on_its_path_and_kept_whole(count):
    stream({s: 0.0 if s % 17 == 0 else 9 - s / count for s in range(count)})
    found = samples()
    assert 20 < len(found) < 400
    assert [value for _s, value in found] == pytest.approx([9 - s / count for s, _value in found], abs=0.13)
    assert (found[-1][0], Reading.objects.count()) == (count - 1, count)
    assert found[0][0] < count / 20


def test_the_last_sample_is_the_median_of_the_last_minute():
    values = {s: 8 + math.sin(s) for s in range(LONG)}
    stream(values)
    assert samples()[-1] == (LONG - 1, statistics.median(list(values.values())[-61:]))


@pytest.mark.parametrize(("count", "step", "source"), [(3, 1, "sensor"), (30, 3600, "import"), (LONG, 1, "api")])
def test_one_spike_is_not_at_limit_but_a_lasting_fall_is(plant, count, step, source):
    stream({s * step: 9.0 for s in range(count - 1)} | {(count - 1) * step: 1.0}, source)
    assert plant.assessed("P").status != "at-limit"
    stream({(count + s) * step: 5.0 for s in range(3 if step > 1 else 40)}, source)
    assert plant.assessed("P").status == "at-limit"


@pytest.mark.parametrize("count", [SHORT, LONG])
def test_what_a_person_measured_amid_a_stream_stays_as_it_is(plant, count):
    stream({2 * s + 1: 9.0 for s in range(count)})
    stream({102: 7.2}, inspector="A. Fitter")
    for piece, value in enumerate([7.3, 7.4, 7.5]):
        stream({104: value}, piece=str(piece))
    plant.read("P", {"2025-03-01": 7.0})
    stream({-86_400 * days: 9.5 for days in (30, 60, 90)})
    by_hand = [(0, 7.0), (102, 7.2), (104, 7.3), (104, 7.4), (104, 7.5)]
    assert [one for one in samples() if one[1] != 9] == [(-86_400 * days, 9.5) for days in (90, 60, 30)] + by_hand


@pytest.mark.parametrize(("count", "step"), [(6, 60), (LONG, 8 * 3600)])
def test_a_few_close_readings_or_a_long_shift_log_are_not_a_stream(count, step):
    values = {(s - count) * step: 9 - s / count for s in range(count)}
    stream(values, Change.Source.IMPORT)
    assert samples() == list(values.items())


def test_a_lone_reading_long_after_the_stream_counts_by_itself(plant):
    stream(dict.fromkeys(range(LONG), 9.0) | {86_400: 5.0})
    assert samples()[-1] == (86_400, 5.0)


@pytest.mark.parametrize("count", [SHORT, LONG])
def test_a_void_a_back_fill_and_a_look_back_show_at_once(count):
    stream({s: 9.0 if s < count * 0.75 else 7.0 for s in range(count)})
    assert samples()[-1][1] == 7
    looking_back = samples(at(count * 0.75))
    with changing(None, Change.Source.COMMAND) as change:
        void_readings(change, Reading.objects.filter(value=7))
    assert samples() == looking_back
    assert {value for _s, value in looking_back} == {9}
    stream(dict.fromkeys(range(-count, 0), 9.5))
    assert samples()[0][1] == 9.5


@pytest.mark.parametrize("count", [SHORT, LONG])
@pytest.mark.parametrize(("asset", "action"), [("P", "replace"), ("M", "replace"), ("P", "restore")])
@pytest.mark.parametrize("share", [0.4137, 0.99])
def test_no_window_straddles_a_renewal(plant, count, asset, action, share):
    cut = int(count * share) - 0.5
    stream({s: 5.0 if s < cut else 10.0 for s in range(count)})
    plant.repair(asset, at(cut), action=action)
    assert {(s > cut, value) for s, value in samples()} == {(False, 5), (True, 10)}


def test_a_renewal_dated_by_its_day_gives_no_flood_of_warnings(plant):
    stream({60 * minute: 6.5 if minute < 2000 else 10.0 for minute in range(LONG)})
    plant.repair("P", "2025-03-02", action="replace")
    assert {(s // 86_400, value) for s, value in samples()} == {(0, 6.5), (2, 10)}
    assert not [warning for warning in plant.assessed("P").warnings if "during a renewal" in warning]


def test_the_start_of_each_shift_does_not_stand_for_the_shift(monkeypatch):
    monkeypatch.setattr("wearline.inspections.downsampling._WINDOWS_NOW", 4)
    shifts = {day * 86_400 + 300 * s: 7.0 if s < 5 else 9.0 for day in range(60) for s in range(70)}
    stream(shifts)
    assert {value for s, value in samples() if s < 55 * 86_400} == {9}


@given(
    steps=st.lists(st.sampled_from([0.001, 1, 60, 5000, 6000]), max_size=120),
    cuts=st.lists(st.floats(0, 20_000), max_size=3),
    from_sensor=st.booleans(),
)
def test_every_sample_is_a_reading_from_its_own_side_of_each_break(steps, cuts, from_sensor):
    times = [sum(steps[:place]) for place in range(len(steps))]
    breaks = windows.merged((cut, cut) for cut in cuts)
    found = windows.thin([windows.Raw(time, time, from_sensor) for time in times], breaks)
    assert [one.at for one in found[-1:]] == times[-1:]
    assert all(one.value in times for one in found)
    assert all((one.at > cut) == (one.value > cut) for one in found for cut in cuts)
