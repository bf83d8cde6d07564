"""A disk that is really full: a small file system that only this test's processes see."""

import shutil
import subprocess
import sys
from contextlib import suppress
from pathlib import Path
from urllib.error import HTTPError

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import OperationalError, connection, transaction

from tests.support.deployment import Person, call
from tests.support.processes import Installation, wait_for

SAMPLES = sorted((Path(__file__).parents[2] / "fixtures" / "samples").glob("*.csv"))
READING = {"asset": "PU-4-RING", "point": "clearance", "date": "2025-06-01", "value": 0.5}
SHEET = "asset,point,date,value\nPU-4-RING,clearance,2025-06-02,0.5\n"


@pytest.fixture
def wearline(tmp_path):
    """Its data folder and temporary files are on 16 MB, of which `wearline.disk` is the path from outside."""
    if not (shutil.which("unshare") and shutil.which("nsenter")):
        pytest.skip("unshare and nsenter are not on the PATH")
    script = 'mount -t tmpfs -o size=16m tmpfs "$0" && echo mounted && exec cat'
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "start_new_session": True}
    with subprocess.Popen(["unshare", "--map-root-user", "--mount", "sh", "-c", script, tmp_path], **pipes) as holder:
        if not holder.stdout.readline():
            pytest.skip("this system lets no file system be mounted")
        made = Installation(tmp_path, from_nothing=True, SECRET_KEY="only for tests")
        made.env["TMPDIR"], made.disk = str(tmp_path), Path(f"/proc/{holder.pid}/root{tmp_path}")
        made.launcher = ["nsenter", "--target", str(holder.pid), "--user", "--mount", "--preserve-credentials"]
        yield made
        made.close()


def pragma(wearline, statement):
    code = "import sqlite3, sys; print(sqlite3.connect(sys.argv[1], 60).execute(sys.argv[2]).fetchall(), end='')"
    database = wearline.home / "wearline.sqlite3"
    command = [*wearline.launcher, sys.executable, "-c", code, database, f"PRAGMA {statement}"]
    return subprocess.check_output(command, text=True)


def fill(folder, leaving=0):
    with (folder / "filler").open("wb", buffering=0) as filler:
        with suppress(OSError):
            while filler.write(bytes(2**20)):
                pass
        filler.truncate(filler.tell() - leaving)


@pytest.mark.slow
def test_a_full_disk_is_named_on_every_way_in_and_damages_nothing(wearline, tmp_path_factory):
    wearline.run("import", *SAMPLES)
    wearline.run("user", "add", "crew", "--role", "engineer")
    wearline.run("backup", wearline.home / "backup.zip")
    backup, before = (wearline.disk / "backup.zip").read_bytes(), wearline.run("export", "readings").stdout
    token, address = wearline.run("token", "crew").stdout.strip(), wearline.serve()
    person = Person(wearline, address, "crew")
    form = person.get("/tag/PU-4-RING").url + "inspect/"
    field = "point-" + person.get(form).text.split('name="point-')[1].split('"')[0].split("-")[0]
    previewed = person.preview(readings=SHEET)

    # A journal that has been used before has room inside it, even on a full disk.
    wait_for(lambda: pragma(wearline, "wal_checkpoint(TRUNCATE)") == "[(0, 0, 0)]")
    fill(wearline.disk)
    replies = [
        person.post(form, {field: "0.5", "unattended": ""}),
        person.upload(readings=SHEET + "\n"),
        person.upload(readings=SHEET + "\n" * 3_000_000),  # Too large to be kept in memory.
        person.post(previewed, {"store": ""}),
    ]
    assert [(reply.status_code, "disk is full" in reply.text) for reply in replies] == [(507, True)] * 4
    with pytest.raises(HTTPError, match="507") as refusal:
        call(f"{address}/api/v1/readings", token, [READING])
    assert b"disk is full" in refusal.value.read()

    fill(wearline.disk, leaving=2**20)
    rows = "".join(f"PU-4-RING,clearance,2025-06-01,0.5,{piece},{'x' * 1000}\n" for piece in range(3000))
    many = tmp_path_factory.mktemp("elsewhere") / "many.csv"
    many.write_text("asset,point,date,value,piece,note\n" + rows)
    assert "disk is full" in wearline.run("import", many, status=1).stderr

    (wearline.disk / "filler").unlink()
    assert wearline.run("export", "readings").stdout == before
    assert call(f"{address}/api/v1/readings", token, [READING])["added"] == 1
    assert "1 record was imported" in person.post(previewed, {"store": ""}).text
    assert pragma(wearline, "integrity_check") == "[('ok',)]"
    assert (wearline.disk / "backup.zip").read_bytes() == backup


@pytest.mark.slow
def test_a_backup_onto_a_full_disk_leaves_the_one_before(wearline, tmp_path_factory):
    wearline.env["WEARLINE_HOME"] = str(tmp_path_factory.mktemp("elsewhere"))
    wearline.run("backup", wearline.home / "backup.zip")
    before = (wearline.disk / "backup.zip").read_bytes()
    fill(wearline.disk, leaving=4096)
    assert "No space left" in wearline.run("backup", wearline.home / "backup.zip", status=2).stderr
    assert sorted(file.name for file in wearline.disk.iterdir()) == ["backup.zip", "filler"]
    assert (wearline.disk / "backup.zip").read_bytes() == before


def test_an_import_that_fills_the_database_says_so_on_its_page(plant, monkeypatch):
    def fill_up(*_arguments, **_options):
        with transaction.atomic(), connection.cursor() as cursor:
            if connection.vendor == "postgresql":
                cursor.execute("DO $$ BEGIN RAISE disk_full; END $$")
            raise OperationalError("database or disk is full")

    monkeypatch.setattr("wearline.exchange.imports.uploads.run_import", fill_up)
    sent = {"sheets": SimpleUploadedFile("walls.csv", SHEET.encode())}
    assert "disk is full" in plant.client("engineer").post("/exchange/", sent, follow=True).text
