import pytest

from tests.exchange.files import SAMPLE_ROWS, as_xlsx, typed
from tests.exchange.samples import SAMPLES

pytestmark = pytest.mark.slow


def answers(installation):
    assessed = installation.json("assess", "--as-of", "2026-10-01")
    return assessed, installation.json("indicators", "--from", "2026-01-01", "--to", "2026-07-01")


def test_a_workbook_and_its_export_give_the_same_answers_as_the_samples(install, tmp_path):
    clean, from_workbook, from_export = install(), install(), install()
    clean.run("import", *SAMPLES)
    workbook = tmp_path / "plant.xlsx"
    workbook.write_bytes(as_xlsx({kind: [list(map(typed, row)) for row in rows] for kind, rows in SAMPLE_ROWS.items()}))
    from_workbook.run("import", workbook)
    for kind in SAMPLE_ROWS:
        (tmp_path / f"{kind}.csv").write_text(from_workbook.run("export", kind).stdout)
    from_export.run("import", *tmp_path.glob("*.csv"))
    assert answers(from_workbook) == answers(from_export) == answers(clean)


def test_bad_input_exits_2_and_names_the_place_and_the_flag(install, tmp_path):
    (tmp_path / "a.csv").write_text("tag,name,in_service,age_at_start\nA,a,03/04/2025,\nB,b,,old\n")
    done = install().run("import", tmp_path / "a.csv", status=2)
    assert "--dates day-first (3 April 2025)" in done.stderr
    assert "a.csv, row 3, column “age_at_start”, value “old”: This is not a number." in done.stderr
    assert not done.stdout


def test_the_flags_for_a_plants_own_log(install, tmp_path):
    wearline, log, names = install(), tmp_path / "log.csv", tmp_path / "names.csv"
    log.write_text("Order type,Date\nPM01,2025-01-01\nPM02,2025-01-02\nPM03,2025-01-03\nPM01,soon\n")
    given = ["import", log, "--as", "repairs", "--set", "asset=A", "--set", "parent=SITE"]
    assert "--map kind:PM01=failure" in wearline.run(*given, status=2).stderr
    codes = ["--map", "kind:PM01=failure", "--map", "kind:PM03=skip", "--map", "kind:*=planned"]
    done = wearline.run(*given, *codes, "--skip-bad-rows")
    assert "repairs: 2 added" in done.stdout
    assert "Skipped: " in done.stderr
    assert "row 5" in done.stderr
    names.write_text("tag,name\nA,Fan\n")
    assert "Replaced: A: name “A” becomes “Fan”." in wearline.run("import", names).stderr
