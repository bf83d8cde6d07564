import json
import logging
import subprocess

from django.test import Client

from wearline.config.logs import JsonLines


def gauges():
    lines = Client().get("/metrics").text.splitlines()
    return {name: float(value) for name, value in (line.split() for line in lines if not line.startswith("#"))}


def test_the_metrics_follow_the_work(plant):
    plant.worn_part("P", 250)
    assert (gauges()["wearline_stale_parts"], gauges()["wearline_oldest_stale_seconds"] > 0) == (1, True)
    plant.assess_stale()
    assert gauges()["wearline_stale_parts"] == 0
    assert gauges()['wearline_plugin_assessments_total{type="wearing-part"}'] == 1
    assert gauges()['wearline_plugin_seconds_total{type="wearing-part"}'] > 0


def test_the_metrics_are_for_this_host_or_the_holder_of_the_token(db, settings):
    assert Client().get("/metrics", REMOTE_ADDR="192.0.2.7").status_code == 403
    assert Client().get("/metrics", headers={"X-Forwarded-For": "192.0.2.7"}).status_code == 403
    settings.METRICS_TOKEN = "secret"
    statuses = [Client().get("/metrics", headers={"Authorization": f"Bearer {t}"}).status_code for t in ("x", "secret")]
    assert statuses == [403, 200]


def test_a_log_entry_is_one_line_of_json():
    line = JsonLines().format(logging.makeLogRecord({"msg": "tag %s", "args": ("a\nb",), "levelname": "ERROR"}))
    assert ("\n" in line, json.loads(line)["message"]) == (False, "tag a\nb")


def test_djangos_deployment_check_is_clean(install):
    wearline = install(URL="https://wearline.plant.example")
    check = "call_command('check', deploy=True, fail_level='WARNING')"
    command = wearline.python(f"from django.core.management import call_command; {check}")
    done = subprocess.run(command, env=wearline.env, capture_output=True, text=True)
    assert "no issues (0 silenced)" in done.stdout, done.stderr
