import csv
import io
import json
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
SAMPLES = sorted((ROOT / "fixtures" / "samples").glob("*.csv"))

# Worked out by hand from the wear rates and meter readings in the files: status, age, median residual life.
BY_HAND = {
    "PU-4-SLEEVE": ("at-limit", 1.747, 0),
    "CR-2-LINER": ("urgent", 6380, 290),
    "CR-1-LINER": ("plan", 4340, 1650),
    "TK-7-SHELL": ("ok", 14.3, 5.7),
}


def test_the_sample_plant_gives_the_answers_worked_out_by_hand(install):
    wearline = install()
    wearline.run("import", *reversed(SAMPLES))
    rows = {row["asset"]: row for row in wearline.json("assess", "--as-of", "2026-10-01")}
    assert list(rows) == [*BY_HAND, "FN-3-DE", "PU-4-RING"]
    for tag, (status, age, median) in BY_HAND.items():
        assert (rows[tag]["status"], rows[tag]["age"]) == (status, pytest.approx(age, rel=0.005))
        assert rows[tag]["residual_life_p50"] == pytest.approx(median, rel=0.1)
    assert rows["TK-7-SHELL"]["governing"] == "south"
    assert (rows["FN-3-DE"]["status"], (rows["FN-3-DE"]["residual_life_p50"] or 99) > 2) == ("ok", True)
    assert (rows["PU-4-RING"]["status"], rows["PU-4-RING"]["residual_life_p50"]) == ("unknown", None)
    assert "PU-4-SLEEVE  at-limit" in wearline.run("assess").stdout
    assert len(list(csv.DictReader(io.StringIO(wearline.run("export", "readings").stdout)))) == 52


def test_an_account_is_added_once_and_only_for_a_site_that_exists(install):
    wearline = install()
    assert wearline.run("user", "add", "pat", "--role", "engineer").stdout.startswith("http://127.0.0.1:8000/password/")
    assert "already exists" in wearline.run("user", "add", "pat", "--role", "viewer", status=2).stderr
    assert "no site 'X'" in wearline.run("user", "add", "sam", "--role", "viewer", "--site", "X", status=2).stderr
    assert (wearline.home / "secret-key").stat().st_mode & 0o077 == 0


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("TIME_ZONE", "Mars/Olympus"),
        ("DATABASE_URL", "mysql://x/y"),
        ("BROKER_URL", "amqp://x"),
        ("LEASE_SECONDS", "0"),
    ],
)
def test_a_bad_setting_is_named(install, name, value):
    assert f"WEARLINE_{name}" in install(**{name: value}).run("assess", status=2).stderr


def test_calc_needs_no_database_and_names_the_bad_item(install):
    wearline = install(from_nothing=True)
    good = {"ages": [1, 2, 3], "values": [9, 8, 7], "limit": 4, "initial": 10}
    (answer,) = json.loads(wearline.run("calc", "wear.trend", stdin=json.dumps([good])).stdout)
    assert answer["residual_life_p50"] == pytest.approx(3, rel=0.1)
    refusal = wearline.run("calc", "wear.trend", "-", stdin=json.dumps([good, good | {"limit": "x"}]), status=2)
    assert ("item 2 of the list: limit" in refusal.stderr, refusal.stdout) == (True, "")
    assert not wearline.home.exists()


def test_help_imports_neither_django_nor_the_maths():
    code = "import sys, wearline.cli.main; print(*{'django', 'numpy', 'scipy'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-P", "-c", code], text=True).strip() == ""


def test_the_source_root_does_not_hide_the_standard_librarys_platform():
    code = "import platform; print(platform.python_implementation())"
    assert subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True).strip() == "CPython"
