"""The outbox: each consumer has its own progress, and a failure holds up as little as it can."""

import threading
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from datetime import timedelta

import pytest
import time_machine
from django.db import OperationalError, connection, transaction
from django.utils import timezone

from tests.operations.test_watching import gauges
from tests.support.derived import drain, failures, rebuild
from wearline.assessments.engine import whole_plant, worker
from wearline.assessments.models import Assessment
from wearline.notices.models import Notice
from wearline.outbox import consumers, delivering
from wearline.outbox.consumers import REGISTERED, Consumer, Topic
from wearline.outbox.models import Claim, Entry
from wearline.outbox.posting import post, remind
from wearline.outlook.models import OutlookRow
from wearline.plant.models import Asset
from wearline.reliability.models import Tally
from wearline.work.models import WorkOrder


def later(**wait):
    return time_machine.travel(timezone.now() + timedelta(**wait))


@pytest.fixture
def listener(monkeypatch):
    """Registers a consumer that refuses the ids in `bad`, and notes the others."""

    def listen(bad=(), error=ValueError, **options):
        heard = []

        def follow(ids):
            if any(pk in bad for pk in ids):
                raise error("Made to fail")
            heard.extend(ids)

        monkeypatch.setitem(consumers.REGISTERED, "test", Consumer("test", "Test", Topic.SPARES, follow, **options))
        return heard

    return listen


def break_for(monkeypatch, name, asset):
    """The consumer does its work, and then fails if the asset was among it."""
    consumer = REGISTERED[name]

    def follow(ids):
        consumer.follow(ids)
        if asset.pk in ids:
            raise ZeroDivisionError("Made to fail")

    monkeypatch.setitem(REGISTERED, name, replace(consumer, follow=follow))


def tags(model):
    return sorted(model.objects.values_list("asset__tag", flat=True))


def test_a_consumer_that_fails_on_one_part_holds_up_nothing_else(plant, monkeypatch):
    plant.asset("S"), plant.asset("OTHER")
    parts = [plant.worn_part(tag, 5000, parent="S") for tag in "ABC"]
    plant.assess_stale()
    break_for(monkeypatch, "orders", parts[1])
    for tag in "ABC":
        plant.read(tag, {0: 5.0})
    worker.assess_stale()
    assert [one.status for one in Assessment.objects.current()] == ["at-limit"] * 3
    assert (tags(WorkOrder), tags(Notice)) == (["A", "C"], ["A", "B", "C"])
    assert [gauges()[f'wearline_outbox_failing{{consumer="{name}"}}'] for name in ("orders", "notices")] == [1, 0]
    people = [("admin",), ("admin", "S"), ("admin", "OTHER"), ("manager",)]
    assert ["Made to fail" in plant.client(*who).get("/work/").text for who in people] == [True, True, False, False]
    monkeypatch.undo()
    with later(seconds=3):
        plant.assess_stale()
    assert (tags(WorkOrder), tags(Notice)) == (["A", "B", "C"], ["A", "B", "C"])
    assert gauges()['wearline_outbox_waiting{consumer="orders"}'] == 0


def test_the_express_worker_brings_a_fresh_readings_order_and_notice(plant):
    plant.worn_part("P", 5000)
    plant.assess_stale()
    plant.read("P", {0: 5.0})
    worker.assess_fresh()
    assert (tags(WorkOrder), tags(Notice)) == (["P"], ["P"])


def test_reassessing_by_command_leaves_consumers_caught_up_and_the_outbox_small(plant):
    plant.worn_part("P", -30)
    for _run in range(5):
        list(whole_plant.reassess_now())
    assert (tags(WorkOrder), tags(Notice), tags(OutlookRow)) == (["P"], ["P"], ["P"])
    assert sorted(Entry.objects.values_list("consumer", flat=True)) == ["totals", "track-record"]


@pytest.mark.parametrize("is_lengthy", [False, True])
def test_what_keeps_failing_is_held_once_and_tried_ever_less_often(db, listener, is_lengthy):
    bad = {7}
    heard = listener(bad, is_lengthy=is_lengthy)
    waits = []
    for _night in range(7):
        post(Topic.SPARES, range(20))
        delivering.work_off("test") if is_lengthy else delivering.deliver()
        waits.append(round((Entry.objects.held().get().next_try - timezone.now()).total_seconds(), -1))
    assert (set(heard), waits[2:]) == (set(range(20)) - {7}, [60, 300, 900, 900, 900])
    remind("test", [7])
    assert not delivering.is_due("test")
    bad.clear()
    post(Topic.SPARES, [7])
    delivering.work_off("test") if is_lengthy else delivering.deliver()
    assert failures() == []


def test_many_failures_starve_no_sound_item(db, listener):
    bad = set(range(0, 300, 2))
    heard = listener(bad)
    post(Topic.SPARES, range(300))
    for minutes in range(0, 400, 20):
        with later(minutes=minutes):
            delivering.deliver()
    assert sorted(heard) == list(range(1, 300, 2))
    assert sorted(pk for _name, items, _error in failures() for pk in items) == sorted(bad)


def test_a_locked_database_is_no_items_fault(db, listener):
    listener({3}, OperationalError)
    post(Topic.SPARES, range(10))
    delivering.deliver()
    assert [items for _name, items, _error in failures()] == [list(range(10))]


def test_a_worker_that_dies_in_mid_batch_loses_and_repeats_nothing(plant, monkeypatch):
    plant.worn_part("P", -30)
    notices = REGISTERED["notices"]

    def die(ids):
        notices.follow(ids)
        raise SystemExit

    monkeypatch.setitem(REGISTERED, "notices", replace(notices, follow=die))
    with pytest.raises(SystemExit):
        worker.assess_stale()
    monkeypatch.undo()
    assert tags(Notice) == []
    plant.assess_stale()
    assert tags(Notice) == ["P"]


def test_a_dead_workers_lease_runs_out(db, listener):
    heard = listener(is_lengthy=True)
    post(Topic.SPARES, [1])
    Claim.objects.create(pk="test", taken_until=timezone.now() + timedelta(minutes=1))
    assert (delivering.work_off("test"), heard) == (False, [])
    with later(minutes=2):
        delivering.work_off("test")
    assert heard == [1]


def in_a_thread(work):
    def run(*_number):
        try:
            return work()
        finally:
            connection.close()

    return run


@pytest.mark.parametrize("is_lengthy", [False, True])
def test_two_workers_at_once_deliver_each_item_once(transactional_db, listener, is_lengthy):
    heard = listener(batch=5, is_lengthy=is_lengthy)
    post(Topic.SPARES, range(100))
    work = in_a_thread(lambda: delivering.work_off("test") if is_lengthy else delivering.deliver())
    with ThreadPoolExecutor(2) as pool:
        list(pool.map(work, range(2)))
    assert sorted(heard) == list(range(100))


def test_an_entry_that_commits_after_a_later_one_is_not_passed_over(transactional_db, listener):
    heard, posted, served = listener(), threading.Event(), threading.Event()

    @transaction.atomic
    def slow_writer():
        post(Topic.SPARES, [1])
        posted.set()
        if connection.vendor == "postgresql":  # SQLite has one writer at a time.
            served.wait(60)

    with ThreadPoolExecutor(1) as pool:
        writing = pool.submit(in_a_thread(slow_writer))
        posted.wait(60)
        post(Topic.SPARES, [2])
        delivering.deliver()
        served.set()
        writing.result()
    delivering.deliver()
    assert sorted(heard) == [1, 2]


def totals():
    return sorted(Tally.objects.values_list("place", "kind", "month", "name", "value"))


def test_totals_kept_up_step_by_step_equal_those_rebuilt(plant):
    with time_machine.travel(timezone.now(), tick=False):
        plant.asset("S")
        plant.asset("M", parent="S", in_service=1000)
        plant.worn_part("P", 15, parent="M")
        stray = plant.asset("STRAY", parent="M", type="wearing-part", in_service=100)
        drain()
        plant.repair("P", 20, 19, kind="failure")
        stray.edits.all().delete()
        Asset.objects.filter(pk=stray.pk).delete()
        drain()
        kept = totals()
        rebuild()
    assert kept == totals() != []
