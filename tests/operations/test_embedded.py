import shutil
from concurrent.futures import ThreadPoolExecutor
from datetime import date, timedelta
from pathlib import Path

import pytest

from tests.support.deployment import call
from tests.support.processes import wait_for

pytestmark = pytest.mark.slow

SAMPLES = sorted((Path(__file__).parents[2] / "fixtures" / "samples").glob("*.csv"))


def test_twenty_people_write_at_once(install):
    wearline = install()
    wearline.run("import", *SAMPLES)
    wearline.run("user", "add", "crew", "--role", "technician")
    token, api = wearline.run("token", "crew").stdout.strip(), f"{wearline.serve()}/api/v1"

    def write(number):
        reading = {"asset": "PU-4-RING", "point": "clearance", "value": 0.4 + number / 1000}
        return call(f"{api}/readings", token, [reading | {"date": str(date(2025, 2, 1) + timedelta(number))}])

    with ThreadPoolExecutor(20) as people:
        assert sum(reply["added"] for reply in people.map(write, range(200))) == 200
    wait_for(lambda: not call(f"{api}/assets/PU-4-RING/assessment", token)["stale"])


def test_a_damaged_database_says_how_to_get_the_plant_back(install, tmp_path):
    wearline = install()
    wearline.run("import", *SAMPLES)
    wearline.run("backup", tmp_path / "backup.zip")
    before, database = wearline.run("export", "readings").stdout, wearline.home / "wearline.sqlite3"
    database.write_bytes(database.read_bytes()[:8192])
    refusal = wearline.run("restore", "--force", tmp_path / "backup.zip", status=1).stderr
    assert ("is damaged" in refusal, f"Move {database}*" in refusal) == (True, True)
    for file in wearline.home.glob("wearline.sqlite3*"):
        file.unlink()
    wearline.run("restore", tmp_path / "backup.zip")
    assert wearline.run("export", "readings").stdout == before


def test_once_stopped_the_database_is_whole_in_its_one_file(install):
    wearline, copy = install(), install()
    wearline.run("import", *SAMPLES)
    wearline.run("user", "add", "crew", "--role", "technician")
    token = wearline.run("token", "crew").stdout.strip()
    reading = {"asset": "PU-4-RING", "point": "clearance", "date": "2025-06-01", "value": 0.54321}
    api = f"{wearline.serve()}/api/v1"
    call(f"{api}/readings", token, [reading])
    wait_for(lambda: not call(f"{api}/assets/PU-4-RING/assessment", token)["stale"])
    wearline.processes[-1].terminate()
    wearline.processes[-1].wait(180)
    copy.home.mkdir(exist_ok=True)
    shutil.copy(wearline.home / "wearline.sqlite3", copy.home)
    assert "0.54321" in copy.run("export", "readings").stdout
