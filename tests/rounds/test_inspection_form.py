from datetime import date, datetime, timedelta

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from django.utils import timezone

from tests.rounds.bench import typed
from tests.support.plant import when
from wearline.plant.models import Attachment, MeterReading
from wearline.rounds.models import Finding, Inspection
from wearline.work.models import WorkOrder


def test_the_form_shows_last_value_limit_and_inherited_meter(bench):
    page = bench.client.get(reverse("inspect", args=[bench.part.pk])).text
    assert "<b>7.336 mm</b>" in page
    assert "Limit <b>6 mm</b>" in page
    assert "<b>4,210 h</b>" in page


def test_a_plain_post_stores_reading_meter_and_gauge_under_the_persons_name(bench):
    given = {bench.wall: "7,3", bench.hours: "4222", "gauge": "UT-2", "calibrated": when(10).isoformat()}
    response = bench.client.post(bench.url, given, follow=True)
    reading = typed().get()
    assert (reading.value, reading.inspector) == (7.3, str(bench.client.user))
    assert reading.note == f"Gauge UT-2, calibrated {when(10)}."
    assert timezone.now() - reading.at < timedelta(minutes=1)
    assert MeterReading.objects.latest("at").value == 4222
    assert "Inspection saved" in response.text


def test_the_same_entry_sent_again_does_its_work_once(bench):
    for extra in ({}, {}, {"unattended": "yes"}):
        photo = SimpleUploadedFile("leak.jpg", b"\xff\xd8\xff photo")
        given = {"key": "a", bench.wall: "7.3", f"defect-{bench.part.pk}": "Leak", "photos": photo}
        assert bench.send(given | extra)["stored"]
    assert [model.objects.count() for model in (Inspection, WorkOrder, Attachment)] == [1, 1, 1]
    assert typed().count() == 1


def test_a_form_changed_after_going_back_is_not_taken_for_a_repeat(bench):
    bench.send({"key": "a", bench.wall: "7.3"})
    bench.send({"key": "a", bench.hours: "4222"})
    assert MeterReading.objects.filter(value=4222).exists()


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({"wall": "nan"}, "not a number"),
        ({"wall": "1e99", "sure": "1e99"}, "outside the range"),
        ({"wall": "7,250"}, "could mean two things"),
        ({"wall": "7.3\x00"}, "Null characters"),
        ({"wall": "7.3", "date": "2999-01-01"}, "in the future"),
        ({"wall": "7.3", "date": "0001-01-01"}, "too long ago"),
        ({"wall": "7.3", "date": "1990-01-01"}, "before the asset went into service"),
        ({"wall": "7.3", "skip": "no-access"}, "Clear one"),
        ({"wall": "7.3", "gauge": "UT", "calibrated": "2999-01-01"}, "in the future"),
        ({"wall": "7.3", "point-999999": "5"}, "no longer exists"),
        ({}, "Nothing has been filled in"),
    ],
)
def test_bad_input_names_its_cause_and_stores_nothing(bench, given, cause):
    names = {"wall": bench.wall, "sure": f"{bench.wall}-sure", "skip": f"{bench.wall}-skip"}
    fields = {names.get(name, name): value for name, value in given.items()}
    assert cause in " ".join(bench.send(fields)["faults"].values())
    assert cause in bench.client.post(bench.url, fields).text
    assert not Inspection.objects.exists()
    assert not typed().exists()


def test_a_file_that_is_no_photo_is_refused_with_the_readings(bench):
    answer = bench.send({bench.wall: "7.3", "photos": SimpleUploadedFile("x.jpg", b"<html>")})
    assert "x.jpg is not a JPEG" in answer["faults"]["photos"]
    assert not typed().exists()


def test_a_slip_is_queried_and_can_be_confirmed_for_that_value_only(bench):
    assert "much better" in bench.send({bench.wall: "73"})["queries"][bench.wall]
    assert "much lower" in bench.client.post(bench.url, {bench.wall: "0.73", f"{bench.wall}-sure": "73"}).text
    assert not typed().exists()
    assert bench.send({bench.wall: "0.73", f"{bench.wall}-sure": "0.73"})["stored"]
    assert Finding.objects.get().was_queried


def test_an_impossible_jump_of_hours_is_queried(bench):
    assert "digit too many" in bench.send({bench.hours: "42300"})["queries"][bench.hours]
    assert bench.send({bench.hours: "4230"})["stored"]


def test_an_entry_sent_later_is_stored_with_a_warning(bench):
    answer = bench.send({bench.wall: "73"}, unattended="yes")
    assert "CASING wall was stored as typed" in bench.client.get(answer["next"]).text


@pytest.mark.parametrize("action", ["replace", "restore"])
def test_a_renewed_part_is_expected_to_be_as_new(plant, bench, action):
    plant.repair("CASING", f"{when(1)}T10:00", action=action)
    assert bench.send({bench.wall: "9.98"})["stored"]


def test_an_old_reading_is_judged_by_the_history_of_its_day(bench):
    assert bench.send({bench.wall: "9.5", "date": when(820).isoformat()})["stored"]
    assert typed().get().when == when(820)


def test_inches_are_converted_and_remembered(bench):
    assert bench.send({bench.wall: "0.2875", "units": "inch"})["stored"]
    assert typed().get().value == 7.3025
    assert 'value="inch" checked' in bench.client.get(bench.url).text


def test_the_exact_moment_tells_the_two_halves_of_a_repeated_hour_apart(plant, settings):
    settings.TIME_ZONE = "Europe/Berlin"
    part = plant.part("P")
    given = {"date": "2025-10-26", "date_time": "02:30", "moment": "2025-10-26T01:30:15Z"}
    plant.client("technician").post(reverse("inspect", args=[part.pk]), {f"point-{part.points.get().pk}": "9"} | given)
    assert typed().get().at == datetime.fromisoformat("2025-10-26T01:30:15Z")


def test_a_set_takes_a_list_and_a_dash_keeps_the_numbering(plant):
    part = plant.asset("HAMMERS", type="worn-set")
    fields = {f"point-{part.points.get().pk}": "20,5 19.8, -\r\n21;20"}
    plant.client("technician").post(reverse("inspect", args=[part.pk]), fields)
    assert list(typed().values_list("piece", "value")) == [("1", 20.5), ("2", 19.8), ("4", 21), ("5", 20)]


def test_not_taken_keeps_its_reason_and_stores_no_reading(bench):
    answer = bench.send({f"{bench.wall}-skip": "no-access", f"{bench.wall}-remark": "<b>Scaffold</b> gone"})
    assert "No access: &lt;b&gt;Scaffold&lt;/b&gt; gone" in bench.client.get(answer["next"]).text
    assert not typed().exists()


def test_an_entry_is_never_stored_under_another_name(bench):
    assert bench.send({bench.wall: "7.3", "author": "999"}) == {"waits": True}
    assert not typed().exists()


def test_other_sites_and_viewers_are_kept_out(plant, bench):
    other = plant.part("ELSEWHERE")
    assert bench.client.get(reverse("inspect", args=[other.pk])).status_code == 404
    assert "ELSEWHERE" not in str(bench.send({f"point-{other.points.get().pk}": "9"})["faults"])
    assert plant.client("viewer").post(bench.url, {bench.wall: "7.3"}).status_code == 403
    assert Client().post(bench.url, {bench.wall: "7.3"}).url.startswith("/sign-in/")
    assert not typed().exists()


def test_what_is_retired_or_filled_from_uploads_is_not_offered(plant, bench):
    plant.asset("OLD", parent="SITE", retired=date(2020, 1, 1))
    plant.asset("OLD-DRIVE", parent="OLD")
    plant.part("OLD-LINER", parent="OLD-DRIVE")
    assert plant.asset("SHAFT", parent="PUMP", type="fatigue-part").points.get().name == "damage rate"
    page = bench.client.get(reverse("inspect", args=[bench.pump.site_id])).text
    assert "CASING" in page
    assert "OLD-LINER" not in page
    assert "damage rate" not in page


def test_a_site_is_paged_in_a_fixed_number_of_queries(plant, bench):
    url = reverse("inspect", args=[bench.pump.site_id])

    def queries():
        with CaptureQueriesContext(connection) as made:
            bench.client.get(url)
        return len(made)

    few = queries()
    last = [plant.part(f"Z-{number:02}", parent="PUMP") for number in range(26)][-1]
    assert queries() == few
    assert "Z-25" not in bench.client.get(url).text
    assert f'name="point-{last.points.get().pk}"' in bench.client.get(url, {"page": 2}).text
    assert "On to the next page" in bench.client.post(url, {bench.wall: "7.3"}, follow=True).text


@pytest.mark.parametrize(("time", "stored"), [("14:05", ("00:00", True)), ("09:30", ("09:30", False))])
def test_a_back_dated_entry_keeps_a_time_only_if_somebody_typed_it(bench, time, stored):
    given = {"date": when(3).isoformat(), "date_time": time, "moment": f"{when(1)}T14:05:41Z"}
    assert bench.send({bench.wall: "7.34"} | given)["stored"]
    reading = typed().get()
    assert (reading.at.date(), f"{reading.at:%H:%M}", reading.date_only) == (when(3), *stored)
