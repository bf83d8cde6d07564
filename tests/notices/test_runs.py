from datetime import UTC, datetime, time, timedelta

import pytest
import time_machine
from django.utils import timezone

from wearline.assessments.models import Assessment
from wearline.notices import runs, tasks
from wearline.notices.models import Run, Schedule


@pytest.mark.parametrize("day", [datetime(2027, 3, 28, tzinfo=UTC), datetime(2027, 10, 31, tzinfo=UTC)])
def test_a_run_at_half_past_two_comes_once_a_day_across_a_clock_change(plant, settings, day):
    settings.TIME_ZONE = "Europe/Berlin"
    with time_machine.travel(day - timedelta(hours=36)):
        Schedule.objects.create(site=plant.asset("S"), at=time(2, 30))
    for minutes in range(-26 * 60, 30 * 60, 20):
        with time_machine.travel(day + timedelta(minutes=minutes)):
            runs.start_due_runs()
    days = [(day + timedelta(days=step)).date() for step in (-1, 0, 1)]
    assert [timezone.localtime(run.started).date() for run in Run.objects.order_by("pk")] == days


def test_after_downtime_one_run_catches_up_and_records_what_got_worse(plant):
    plant.asset("S")
    plant.worn_part("WEARS", 250, parent="S")
    plant.worn_part("SOUND", 5000, parent="S")
    plant.assess_stale()
    tasks.keep_schedule()
    assert not Run.objects.exists()
    with time_machine.travel(timezone.now() + timedelta(days=240)):
        for step in (tasks.keep_schedule, tasks.keep_schedule, plant.assess_stale, tasks.keep_schedule):
            step()
        run = Run.objects.get()
        assert (run.parts, run.failed, bool(run.finished)) == (2, 0, True)
        assert list(run.changes.values_list("asset__tag", "before", "after")) == [("WEARS", "plan", "urgent")]
        assert "WEARS" in plant.client("viewer").get(f"/settings/runs/{run.pk}/").text


def test_each_site_keeps_its_own_schedule(plant):
    with time_machine.travel("2027-01-04 12:00"):
        weekly, _nightly = plant.asset("WEEKLY"), plant.asset("NIGHTLY")
        plant.client("admin").post("/settings/runs/schedule/", {"site": weekly.pk, "every": 168, "at": "05:00"})
    for day in range(5, 13):
        with time_machine.travel(f"2027-01-{day:02} 06:00"):
            runs.start_due_runs()
    assert [Run.objects.filter(site__tag=tag).count() for tag in ("WEEKLY", "NIGHTLY")] == [1, 8]


def test_a_new_plugin_version_reassesses_its_parts(plant):
    plant.worn_part("P", 250)
    present = plant.assessed("P").plugin_version
    tasks.look_around()
    assert not Run.objects.exists()
    Assessment.objects.update(plugin_version="wearline 0.0.1", fingerprint="")
    tasks.look_around()
    assert (plant.assessed("P").plugin_version, Run.objects.get().cause) == (present, "plugins")
