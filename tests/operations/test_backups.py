import json
import sqlite3
import zipfile
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from datetime import timedelta
from pathlib import Path

import pytest
import time_machine
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.utils import timezone

from wearline.operations import archive, backup
from wearline.operations.restore import restore_backup
from wearline.plant import attachments
from wearline.plant.changes.writing import changing
from wearline.plant.models import Asset, Attachment, Change

SAMPLES = sorted((Path(__file__).parents[2] / "fixtures" / "samples").glob("*.csv"))
PHOTO = b"\x89PNG\r\n\x1a\n" + bytes(range(256))


def contents(path):
    with zipfile.ZipFile(path) as zipped:
        return {name: list(archive.read_table(zipped, name)) for name in archive.verify(zipped).tables}


def rewritten(path, change):
    with zipfile.ZipFile(path) as zipped:
        members = {name: zipped.read(name) for name in zipped.namelist()}
    manifest = json.loads(members["manifest.json"])
    change(manifest, members)
    with zipfile.ZipFile(path, "w") as zipped:
        for name, content in (members | {"manifest.json": json.dumps(manifest)}).items():
            zipped.writestr(name, content)


@pytest.fixture
def saved(transactional_db, plant, tmp_path):
    part = plant.worn_part("Насос/1", 20)
    plant.read("Насос/1", {1: 6.2})
    with changing(plant.person("engineer"), Change.Source.FORM) as change:
        attachments.attach(change, part, SimpleUploadedFile("photo.png", PHOTO))
    plant.assess_stale()
    backup.write_backup(tmp_path / "backup.zip")
    return tmp_path / "backup.zip"


def test_a_restore_brings_back_every_row_and_takes_new_ones(saved, plant, tmp_path):
    plant.asset("LATER")
    restore_backup(saved)
    backup.write_backup(tmp_path / "again.zip")
    assert contents(tmp_path / "again.zip") == contents(saved)
    assert bytes(Attachment.objects.get().content) == PHOTO
    plant.worn_part("NEW", 250)
    assert plant.assessed("NEW").status == "plan"


def test_a_damaged_or_newer_backup_is_refused_and_changes_nothing(saved, plant):
    plant.asset("LATER")
    whole = saved.read_bytes()
    damages = [
        ("damaged", lambda: saved.write_bytes(whole[: len(whole) // 2])),
        ("damaged", lambda: saved.write_bytes(whole[:900] + bytes(400) + whole[1300:])),
        ("checksum", lambda: rewritten(saved, lambda _manifest, files: files.update({"plant_asset.jsonl": b""}))),
        ("lacks a table", lambda: rewritten(saved, lambda manifest, _files: manifest["tables"].popitem())),
        ("newer", lambda: rewritten(saved, lambda manifest, _files: manifest.update(format=99))),
        ("newer", lambda: rewritten(saved, lambda manifest, _files: manifest["migrations"].append(["plant", "9999"]))),
    ]
    for words, damage in damages:
        saved.write_bytes(whole)
        damage()
        with pytest.raises(archive.Unusable, match=words):
            restore_backup(saved)
    assert Asset.objects.count() == 2


def test_a_restore_that_is_cut_off_leaves_what_was_there(saved, plant):
    plant.asset("LATER")
    with pytest.raises(ZeroDivisionError):
        restore_backup(saved, advance=lambda _rows: 1 / 0)
    assert Asset.objects.count() == 2


def test_a_backup_is_of_one_moment_and_holds_up_no_writer(transactional_db, plant, tmp_path):
    def write_elsewhere(_rows):
        tag = f"P{len(written)}"
        written.append(other.submit(plant.part, tag).result(timeout=60))

    written = []
    plant.part("FIRST")
    with ThreadPoolExecutor(1) as other:
        backup.write_backup(tmp_path / "busy.zip", write_elsewhere)
        other.submit(lambda: connection.close()).result()
    found = contents(tmp_path / "busy.zip")
    assert (len(written) > 10, len(found["plant_asset"]), len(found["inspections_point"])) == (True, 1, 1)


def test_an_embedded_database_is_backed_up_each_night_and_a_week_is_kept(transactional_db, plant, settings, tmp_path):
    settings.HOME = tmp_path
    plant.asset("S")
    for days in (0, 1, 1, *range(2, 10)):
        with time_machine.travel(timezone.now() + timedelta(days=days)):
            backup.back_up_nightly()
    assert len(list(tmp_path.glob("backups/nightly-*.zip"))) == (7 if connection.vendor == "sqlite" else 0)


def test_a_plant_moves_from_sqlite_to_postgresql(install, postgres_url, tmp_path):
    old, new = install(), install(DATABASE_URL=postgres_url)
    old.run("import", *SAMPLES)
    old.run("assess")
    old.run("backup", tmp_path / "old.zip")
    new.run("restore", tmp_path / "old.zip")
    new.run("backup", tmp_path / "new.zip")
    assert contents(tmp_path / "new.zip") == contents(tmp_path / "old.zip")
    assert "not empty" in new.run("restore", tmp_path / "old.zip", status=2).stderr
    new.run("restore", "--force", tmp_path / "old.zip")
    assert new.json("assess", "--as-of", "2026-10-01") == old.json("assess", "--as-of", "2026-10-01")


@pytest.mark.slow
def test_an_older_database_is_backed_up_before_its_upgrade_and_a_newer_one_is_refused(install):
    wearline = install()
    wearline.run("import", *SAMPLES)
    with closing(sqlite3.connect(wearline.home / "wearline.sqlite3", isolation_level=None)) as database:
        own_tables = "SELECT name FROM sqlite_master WHERE type = 'table' AND name LIKE 'operations%'"
        database.executescript(
            "".join(f"DROP TABLE {name};" for (name,) in database.execute(own_tables).fetchall())
            + "DELETE FROM django_migrations WHERE app = 'operations'"
        )
        expected = wearline.json("assess", "--as-of", "2026-10-01")
        (before,) = wearline.home.glob("backups/before-upgrade-*.zip")
        database.execute(
            "INSERT INTO django_migrations (app, name, applied) VALUES ('plant', '9999_later', '2030-01-01')"
        )
    assert "newer Wearline" in wearline.run("serve", "--port", 0, status=2).stderr
    other = install()
    other.run("restore", before)
    other.run("assess")
    assert other.json("assess", "--as-of", "2026-10-01") == expected
