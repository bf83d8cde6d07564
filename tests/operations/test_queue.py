"""What reaches the workers and when, and that long work holds up no reading. No beat runs unless a test starts one."""

import os
import signal
import subprocess
import time
from contextlib import closing
from pathlib import Path

import pytest
from redis import Redis

from tests.support.deployment import Deployment, sheet_of
from tests.support.processes import wait_for

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("queue")]

HELD_WRITE = """
from datetime import date
from django.db import transaction
from wearline.inspections.readings import ReadingRow, record_readings
from wearline.plant.changes.writing import changing

with transaction.atomic():
    with changing(None, "command") as change:
        record_readings(change, [ReadingRow("{tag}", "wall", date(2024, 1, 1), 5.0)])
    print("held", flush=True)
    transaction.set_rollback(input() == "roll back")
"""
IMPATIENT_WORKER = """
from wearline.core import background, periodic
periodic.app.conf.broker_transport_options["visibility_timeout"] = 2
background.run_worker(1)
"""
WORKER_WITH_A_BACKLOG = """
from wearline.core import background, periodic

@periodic.periodic_task("busy", every=60)
def busy(): print("busy", flush=True)

@periodic.periodic_task("last", every=60)
def last(): print("last", flush=True)

for name in ["busy"] * 50 + ["last"]:
    periodic._send(name)
background.run_worker(1)
"""


@pytest.fixture(scope="module")
def running(tmp_path_factory):
    with closing(Deployment(tmp_path_factory.mktemp("deployment"))) as made:
        made.start()
        made.wearline.run("assess")
        yield made


@pytest.fixture
def broker(running):
    with Redis.from_url(running.redis.url) as client:
        client.flushall()
        yield client


@pytest.fixture
def deployment(running, broker):
    yield running
    running.stop_workers()


def start_python(deployment, code, **options):
    wearline = deployment.wearline
    process = subprocess.Popen(wearline.python(code), env=wearline.env, text=True, start_new_session=True, **options)
    wearline.processes.append(process)
    return process


def hold_a_write(deployment, tag):
    writer = start_python(deployment, HELD_WRITE.format(tag=tag), stdin=subprocess.PIPE, stdout=subprocess.PIPE)
    assert writer.stdout.readline() == "held\n"
    return writer


def id_of(deployment, tag):
    return deployment.postgres.query(f"SELECT id FROM plant_asset WHERE tag = '{tag}'")[0][0]


def statuses(deployment, tag):
    """Of every assessment that the part has had."""
    found = f"SELECT status FROM assessments_assessment WHERE asset_id = {id_of(deployment, tag)} ORDER BY id"
    return [status for (status,) in deployment.postgres.query(found)]


def inspect(deployment, tag, value):
    """As a technician does, on the form, for the part's first point."""
    part = id_of(deployment, tag)
    [(point,)] = deployment.postgres.query(f"SELECT min(id) FROM inspections_point WHERE asset_id = {part}")
    fields = {f"point-{point}": value, "unattended": ""}
    reply = deployment.person.post(f"/assets/{part}/inspect/", fields, headers={"Accept": "application/json"})
    assert reply.json().get("stored"), reply.text


def until_assessed(deployment, tag):
    wait_for(lambda: not deployment.api(f"assets/{tag}/assessment")["stale"])
    return deployment.api(f"assets/{tag}/assessment")["status"]


def test_a_reading_that_is_rolled_back_queues_nothing(deployment, broker):
    writer = hold_a_write(deployment, "P0")
    writer.communicate("roll back\n")  # A process sends what it has queued before it ends.
    assert (writer.returncode, broker.llen("wearline"), broker.llen("wearline.express")) == (0, 0, 0)
    assert not deployment.api("assets/P0/assessment")["stale"]


def test_the_first_forecast_after_a_held_transaction_includes_its_reading(deployment, broker):
    writer = hold_a_write(deployment, "P1")
    time.sleep(2)
    assert (broker.llen("wearline"), broker.llen("wearline.express")) == (0, 0)
    deployment.wearline.start("worker")
    inspect(deployment, "P2", 9)
    until_assessed(deployment, "P2")  # The worker has looked while the transaction was open.
    writer.communicate("commit\n")
    until_assessed(deployment, "P1")
    assert statuses(deployment, "P1") == ["unknown", "at-limit"]


def test_a_job_sent_twice_that_outwaits_its_visibility_makes_one_forecast_and_one_notice(deployment, broker):
    writer = hold_a_write(deployment, "P3")
    writer.communicate("commit\n")
    assert broker.delete("wearline", "wearline.express") == 2
    workers = [start_python(deployment, IMPATIENT_WORKER) for _ in range(2)]
    wait_for(lambda: sum(client["cmd"] == "brpop" for client in broker.client_list()) == 4)
    deployment.enqueue("wearline.sweep", "wearline.sweep", task_id="the same job", countdown=6)
    until_assessed(deployment, "P3")
    wait_for(lambda: not broker.exists("wearline", "unacked"))
    for worker in workers:
        worker.terminate()  # It finishes what it has begun.
    assert [worker.wait(180) for worker in workers] == [0, 0]
    assert statuses(deployment, "P3") == ["unknown", "at-limit"]
    assert deployment.count(f"notices_notice WHERE asset_id = {id_of(deployment, 'P3')}") == 1


def test_twenty_recomputations_outlive_their_messages_and_the_page_says_that_they_wait(deployment, broker):
    tags = [f"W{number}" for number in range(20)]
    deployment.add_parts(tags)
    deployment.wearline.run("assess")
    for tag in tags:
        deployment.api("readings", [{"asset": tag, "point": "wall", "date": "2024-06-01", "value": 5}])
    wait_for(lambda: broker.llen("wearline"))
    deployment.redis.stop()
    deployment.redis.start()
    assert all(deployment.api(f"assets/{tag}/assessment")["stale"] for tag in tags)
    deployment.postgres.query("UPDATE plant_stalemark SET since = since - interval '3 minutes'")
    page = deployment.person.get("/tag/W1").text
    assert ("Waiting to be reassessed" in page, "The worker has stalled" in page) == (True, True)

    broker.flushall()  # A last enqueue may have been on its way.
    deployment.wearline.start("worker")
    deployment.wearline.start("beat")
    assert [until_assessed(deployment, tag) for tag in tags] == ["at-limit"] * 20
    page = deployment.person.get("/tag/W1").text
    assert ("Waiting to be reassessed" in page, "The worker has stalled" in page) == (False, False)


def test_an_import_that_fills_the_only_worker_holds_up_no_reading_even_of_its_own_parts(deployment):
    deployment.add_parts(["BOTH", "HELD"])
    deployment.api("assets", [{"tag": "FAN", "parent": "S", "type": "vibration-point", "in_service": "2020-01-01"}])
    deployment.wearline.start("worker", "--concurrency", 1)
    page = deployment.person.preview(
        assets="tag,name\nS,Renamed site\nBOTH,Renamed part\nFAN,Renamed fan\n",
        points="asset,point,unit,limit\nBOTH,wall,mm,5.5\n",
        suggested="asset,point,date,value\nFAN,velocity,2021-01-01,1.5\nHELD,wall,2021-01-01,9\n",
        readings=sheet_of("BOTH", 300, "sheet"),
    )
    deployment.settle()
    with deployment.holding_imports_of("HELD") as until_it_waits:
        deployment.person.post(page, {"store": ""})
        until_it_waits()
        inspect(deployment, "BOTH", 5)
        assert until_assessed(deployment, "BOTH") == "at-limit"
        waveform = {"date": "2024-01-01", "field.sample_rate_hz": 4000, "field.acceleration_unit": "m/s2"}
        samples = {"samples": ("tone.csv", "\n".join(["0", "1", "0", "-1"] * 2000))}
        deployment.person.post(
            f"/assets/{id_of(deployment, 'FAN')}/entries/new/?kind=waveform", waveform, files=samples
        )
        assert deployment.count("inspections_entry") == 1
        until_assessed(deployment, "FAN")
        assert deployment.count("inspections_reading WHERE inspector = 'sheet'") == 0
    wait_for(lambda: "were imported" in deployment.person.get(page).text)
    assert deployment.count("inspections_reading WHERE inspector = 'sheet'") == 300


def test_a_full_reassessment_that_fills_the_only_worker_holds_up_no_reading(deployment):
    deployment.api("assets", [{"tag": "T"}])
    deployment.add_parts(["T1"], site="T")
    deployment.wearline.start("worker", "--concurrency", 1)
    deployment.settle()
    site = id_of(deployment, "T")
    with deployment.postgres.holding(f"SELECT 1 FROM assessments_rollup WHERE asset_id = {site} FOR UPDATE") as waits:
        code = f"from wearline.assessments.engine.whole_plant import mark_everything; mark_everything([{site}])"
        run = start_python(deployment, code)
        assert run.wait(180) == 0
        waits()
        inspect(deployment, "P4", 5)
        assert until_assessed(deployment, "P4") == "at-limit"
        assert deployment.api("assets/T1/assessment")["stale"]
    deployment.settle()


def test_a_backlog_of_messages_for_one_task_brings_one_run_and_holds_up_no_other(deployment, broker):
    worker = start_python(deployment, WORKER_WITH_A_BACKLOG, stdout=subprocess.PIPE)
    assert [worker.stdout.readline() for _ in range(2)] == ["busy\n", "last\n"]
    worker.terminate()
    assert worker.wait(180) == 0


def children_of(process):
    return set(map(int, Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text().split()))


def consumers(broker):
    """The connections on which a process waits for a message."""
    return {client["id"] for client in broker.client_list() if client["cmd"] == "brpop"}


def test_a_worker_goes_on_with_every_kind_of_work_whichever_of_its_processes_is_killed(deployment, broker):
    worker = deployment.wearline.start("worker")
    wait_for(lambda: len(consumers(broker)) == 3)
    for number, child in enumerate(children_of(worker)):
        deployment.settle()
        before = consumers(broker)
        os.kill(child, signal.SIGKILL)
        wait_for(lambda before=before: len(now := consumers(broker)) == 3 and now != before)
        tag = f"P{10 + number}"
        inspect(deployment, tag, 5)
        assert until_assessed(deployment, tag) == "at-limit"
        deployment.person.preview(readings=sheet_of(tag, 300, "sheet"))  # Returns once a worker has checked it.
    assert (number, worker.poll(), len(children_of(worker))) == (2, None, 3)
    worker.terminate()
    assert worker.wait(180) == 0
    wait_for(lambda: not consumers(broker))


def test_a_killed_worker_leaves_no_process_behind(deployment, broker):
    worker = deployment.wearline.start("worker")
    wait_for(lambda: len(consumers(broker)) == 3)
    worker.kill()
    wait_for(lambda: not consumers(broker))


def test_a_worker_whose_processes_cannot_start_ends_and_says_so(deployment):
    code = "from wearline.core import supervisor; supervisor.supervise({'mail': lambda: 1 / 0})"
    worker = start_python(deployment, code, stderr=subprocess.PIPE)
    assert "The process for mail keeps failing" in worker.communicate(timeout=180)[1]
    assert worker.returncode == 1
