import random
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import pytest
import time_machine
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from tests.support.plant import when
from wearline.assessments.engine import claims, priors, reassessing, whole_plant, worker
from wearline.assessments.engine.assessing import assess_parts
from wearline.assessments.engine.storing import store
from wearline.assessments.history import part_batches
from wearline.assessments.history.part_records import AsOf
from wearline.assessments.models import Assessment, Prior, RollUp
from wearline.inspections.readings import ReadingRow, record_readings
from wearline.notices.models import Notice
from wearline.plant.changes.writing import changing
from wearline.plant.models import Asset, Change, StaleMark
from wearline.plant.models.marks import STALE
from wearline.registry.process import PluginError
from wearline.work.models import WorkOrder


def stale_tags():
    return set(StaleMark.objects.filter(STALE).values_list("asset__tag", flat=True))


def claim_and_assess():
    seen = claims.claim(StaleMark.objects.all(), 10)
    return seen, assess_parts(worker.worker_host(), list(seen), AsOf.present())


def test_a_reading_that_arrives_during_an_assessment_leaves_the_part_stale(plant):
    plant.worn_part("P", 2000)
    work = claim_and_assess()
    plant.read("P", {0: 5.0})
    store(*work)
    assert stale_tags() == {"P"}
    assert plant.assessed("P").status == "at-limit"


def test_a_dead_workers_claim_expires_and_its_late_answer_is_dropped(plant):
    plant.worn_part("P", 2000)
    late = claim_and_assess()
    plant.read("P", {0: 5.0})
    plant.assess_stale()
    assert stale_tags() == {"P"}
    with time_machine.travel(timezone.now() + timedelta(seconds=60)):
        plant.assess_stale()
    assert store(*late) == []
    assert (stale_tags(), Assessment.objects.get().status) == (set(), "at-limit")


def test_only_a_committed_reading_marks_its_part_and_nudges_the_worker(plant, django_capture_on_commit_callbacks):
    plant.part("P")
    plant.assess_stale()

    def save(then):
        with changing(None, Change.Source.API) as change:
            record_readings(change, [ReadingRow("P", "wall", when(0), 9.0)])
            then()

    with django_capture_on_commit_callbacks() as enqueues, pytest.raises(ZeroDivisionError):
        save(then=lambda: 1 / 0)
    assert (enqueues, stale_tags()) == ([], set())
    with django_capture_on_commit_callbacks() as enqueues:
        save(then=lambda: None)
    assert ([enqueue.args for enqueue in enqueues], stale_tags()) == (
        [("wearline.express",), ("wearline.sweep",)],
        {"P"},
    )


def test_a_reading_marks_its_own_part_and_a_meter_those_beneath(plant):
    plant.asset("M")
    for tag in "AB":
        plant.worn_part(tag, 500, parent="M", model="X")
    plant.assess_stale()
    plant.read("A", {0: 7.0})
    assert stale_tags() == {"A"}
    plant.meter("M", {0: 10})
    assert stale_tags() == {"M", "A", "B"}


def test_siblings_teach_only_on_their_site_until_sites_are_pooled(plant):
    for site in ("S1", "S2"):
        plant.asset(site)
        plant.part(f"{site}-NEW", parent=site, model="X", in_service=10)
    for number in range(4):
        plant.worn_part(f"OLD-{number}", -10 - number, parent="S1", model="X")
        plant.repair(f"OLD-{number}", 0, kind="failure", action="replace")
    assert plant.assessed("S1-NEW").ages[7] == pytest.approx(990 / 365.25, rel=0.2)
    assert plant.assessed("S2-NEW").status == "unknown"
    for site in ("S1", "S2"):
        plant.asset(site, sibling_pool="north")
    assert plant.assessed("S2-NEW").status == "ok"
    assert Prior.objects.count() == 1


def test_a_look_back_uses_no_later_record_and_stores_nothing(plant):
    plant.asset("S")
    for tag in "AB":
        plant.part(tag, parent="S", model="X", in_service="2020-01-01")
        plant.read(tag, {"2021-01-01": 9.5, "2022-01-01T15:00": 9.0})
    before = plant.as_of("2022-01-01")
    plant.read("B", {"2022-01-02": 6.5})
    plant.repair("B", "2022-01-02T10:00", kind="failure", action="replace")
    assert plant.as_of("2022-01-01") == before != plant.as_of("2021-12-31")
    assert not Assessment.objects.exists()
    assert not Prior.objects.exists()


def test_unknown_never_rolls_up_as_ok(plant):
    machine = plant.asset("M")
    plant.worn_part("A", 2000, parent="M")
    plant.part("B", parent="M")
    due = plant.assessed("A").due_date
    assert (machine.roll_up.status, machine.roll_up.due_date) == ("unknown", due)
    assert "is not known, and may be shorter" in plant.client("viewer").get(machine.get_absolute_url()).text


def test_roll_ups_equal_a_count_from_scratch_after_random_changes(plant):
    chance, machines, parts = random.Random(3), ["S1", "S2", "M1", "M2", "M3"], [f"P{n}" for n in range(8)]
    for tag in machines:
        plant.asset(tag, parent="" if tag.startswith("S") else "S1")
    for tag in parts:
        plant.worn_part(tag, chance.choice([20, 250, 2000]), parent=chance.choice(machines))
    moves = [
        lambda: plant.read(chance.choice(parts), {0: chance.uniform(5, 10)}),
        lambda: plant.repair(chance.choice(parts + machines[2:]), chance.randrange(900), action="replace"),
        lambda: plant.asset(chance.choice(parts), parent=chance.choice(machines)),
        lambda: plant.asset(chance.choice(machines[2:]), parent=chance.choice(machines[:2])),
        lambda: plant.asset(chance.choice(parts + machines[2:]), retired=chance.choice([1, None, None])),
        plant.assess_stale,
    ]
    for _step in range(60):
        chance.choice(moves)()
    plant.assess_stale()
    afresh = assess_parts(worker.worker_host(), Asset.objects.values_list("pk", flat=True), AsOf.present())
    for row in RollUp.objects.all():
        beneath = [one for one in afresh if row.pk in (one.asset_id, *one.asset.ancestor_ids)]
        assert +Counter(row.counts) == Counter(one.status for one in beneath)
        assert row.due_date == min((one.due_date for one in beneath if one.due_date), default=None)


def test_a_batch_takes_the_same_queries_whatever_its_size(plant):
    plant.asset("S", in_service=1000)
    plant.meter("S", {1: 9000})
    ids = [plant.worn_part(f"P{n}", 500, parent="S", model="X", age_by="h").pk for n in range(6)]
    plant.assess_stale()
    counts = []
    for batch in (ids[:1], ids):
        with CaptureQueriesContext(connection) as queries:
            assess_parts(worker.worker_host(), batch, AsOf.present())
        counts.append(len(queries))
    assert counts[0] == counts[1]


def test_a_worker_that_looks_during_a_long_transaction_misses_nothing(transactional_db, plant):
    plant.worn_part("P", 2000)
    plant.assess_stale()
    with ThreadPoolExecutor(1) as worker:
        with changing(None, Change.Source.API) as change:
            record_readings(change, [ReadingRow("P", "wall", when(0), 5.0)])
            assert worker.submit(plant.assessed, "P").result(60).status == "ok"
        assert worker.submit(plant.assessed, "P").result(60).status == "at-limit"
        worker.submit(lambda: connection.close()).result()


def test_a_retired_part_raises_no_alarm_and_still_teaches(plant):
    plant.asset("S")
    for number in range(3):
        plant.worn_part(f"OLD-{number}", -10 - number, parent="S", model="X", retired=0)
    plant.part("NEW", parent="S", model="X", in_service=10)
    assert plant.assessed("NEW").status == "ok"
    assert (Assessment.objects.current().count(), Notice.objects.count(), WorkOrder.objects.count()) == (1, 0, 0)


def siblings_to_relearn(plant):
    plant.asset("S")
    for tag in "ABC":
        plant.worn_part(tag, 500, parent="S", model="X")
    plant.assess_stale()
    Prior.objects.all().delete()
    whole_plant.mark_everything()


def test_relearning_assesses_each_part_once_and_as_it_would_be_afresh(plant, monkeypatch):
    siblings_to_relearn(plant)
    stored = []

    def note(seen, results, *rest):
        stored.extend(results)
        return store(seen, results, *rest)

    monkeypatch.setattr(reassessing, "store", note)
    plant.assess_stale()
    afresh = assess_parts(worker.worker_host(), [one.asset_id for one in stored], AsOf.present())
    assert sorted(one.asset.tag for one in stored) == ["A", "B", "C"]
    assert {(one.asset_id, one.prior_version, one.due_date) for one in stored} == {
        (one.asset_id, Prior.objects.get().version, one.due_date) for one in afresh
    }


def test_a_reading_that_arrives_while_siblings_are_learnt_is_not_missed(plant, monkeypatch):
    siblings_to_relearn(plant)
    learn = priors.learn

    def learn_while_a_reading_arrives(*arguments):
        monkeypatch.undo()
        plant.read("B", {0: 5.0})
        return learn(*arguments)

    monkeypatch.setattr(priors, "learn", learn_while_a_reading_arrives)
    assert (plant.assessed("B").status, stale_tags()) == ("at-limit", set())


def test_records_that_break_relearning_cost_only_their_own_part(plant, monkeypatch):
    siblings_to_relearn(plant)
    history_of = part_batches.history_of

    def fail_on_b(life, *rest, **options):
        return 1 / 0 if life.part.asset.tag == "B" else history_of(life, *rest, **options)

    monkeypatch.setattr(part_batches, "history_of", fail_on_b)
    assert [plant.assessed(tag).status for tag in "ABC"] == ["ok", "error", "ok"]
    assert (stale_tags(), Prior.objects.count()) == (set(), 0)


@pytest.mark.parametrize("breaking", ["plugin", "platform"])
def test_a_prior_that_cannot_be_relearnt_stays_in_force_and_an_admin_is_told(plant, monkeypatch, breaking):
    siblings_to_relearn(plant)
    good, admin = plant.assessed("A"), plant.client("admin")
    with monkeypatch.context() as patch:
        failing = {"plugin": lambda _type, groups: [PluginError("out of memory")] * len(groups), "platform": None}
        patch.setattr(worker.worker_host(), "learn", failing[breaking])
        plant.reassess()
    kept = plant.assessed("A")
    assert (kept.prior_version, kept.due_date) == (Prior.objects.get().version, good.due_date)
    assert "Learning from similar parts" in admin.get("/").text
    assert "Learning from similar parts" not in plant.client("engineer").get("/").text
    plant.reassess()
    assert "Learning from similar parts" not in admin.get("/").text


def test_an_answer_that_siblings_move_keeps_the_earlier_row(plant):
    plant.asset("S")
    plant.part("NEW", parent="S", model="X", in_service=10)
    for tag, days_left in [("A", -10), ("B", -20), ("C", -30)]:
        plant.worn_part(tag, days_left, parent="S", model="X", retired=0)
    first = plant.assessed("NEW")
    whole_plant.mark_everything()
    assert plant.assessed("NEW").made_at == first.made_at
    plant.worn_part("D", -300, parent="S", model="X", retired=0)
    second = plant.assessed("NEW")
    assert (second.fingerprint, abs((second.due_date - first.due_date).days) > 45) == (first.fingerprint, True)
    kept = Assessment.objects.filter(asset__tag="NEW").order_by("made_at").values_list("made_at", "due_date")
    assert list(kept)[-2:] == [(first.made_at, first.due_date), (second.checked_at, second.due_date)]


def test_small_moves_of_an_answer_add_up_to_a_new_row(plant):
    plant.worn_part("P", 1000)
    left = plant.assessed("P").due_date - when(0)
    rows = []
    for share in (0.98, 0.96):
        whole_plant.mark_everything()
        seen, (result,) = claim_and_assess()
        result.computed_due_date = when(0) + left * share
        store(seen, [result])
        rows.append(Assessment.objects.count())
    assert rows == [1, 2]
