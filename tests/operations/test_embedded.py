import resource
import sqlite3
import subprocess
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from datetime import date, timedelta
from pathlib import Path

import pytest

from tests.support.deployment import call
from tests.support.processes import WEARLINE, wait_for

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


def test_a_disk_that_fills_gives_a_clear_error_and_damages_nothing(install, tmp_path):
    wearline = install()
    wearline.run("import", *SAMPLES)
    before, database = wearline.run("export", "readings").stdout, wearline.home / "wearline.sqlite3"
    rows = (f"PU-4-RING,clearance,2025-06-01,0.5,{piece},{'x' * 500}\n" for piece in range(10_000))
    (tmp_path / "many.csv").write_text("asset,point,date,value,piece,note\n" + "".join(rows))

    def run_with_room_for(size, *arguments):
        limit = {"preexec_fn": lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))}
        return subprocess.run([*WEARLINE, *arguments], env=wearline.env, capture_output=True, text=True, **limit)

    importing = run_with_room_for(database.stat().st_size + 100_000, "import", tmp_path / "many.csv")
    assert (importing.returncode, "disk" in importing.stderr, "Traceback" in importing.stderr) == (1, True, False)
    with closing(sqlite3.connect(database)) as connection:
        assert connection.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
    assert wearline.run("export", "readings").stdout == before
