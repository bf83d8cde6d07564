"""A made-up plant that version 0.1.0 backed up, in which parts had been moved and serial numbers used on two sites."""

import pytest

from tests.release.store import FIXTURES


@pytest.mark.parametrize("database", ["embedded", pytest.param("postgres_url", marks=pytest.mark.slow)])
def test_earlier_moves_serial_numbers_and_limits_keep_their_meaning(install, request, database):
    wearline = install(**({} if database == "embedded" else {"DATABASE_URL": request.getfixturevalue(database)}))
    wearline.run("restore", FIXTURES / "upgrades" / "0.1.0-moved-parts.zip")
    rows = {row["asset"]: row for row in wearline.json("assess", "--as-of", "2026-10-01")}
    days = {tag: round(rows[tag]["age"] * 365.25) for tag in ("LINER", "A1", "A2")}
    # The liner was renewed with its first machine. A1's number was given by a technician, and A2's by an admin.
    assert days == {"LINER": 638, "A1": 365, "A2": 151 + 365}
    assert rows["SORTED"]["age"] > 39_840
    assert rows["LIMITS"]["status"] != "at-limit"
    moved = [line for line in wearline.run("export", "assets").stdout.splitlines() if line.startswith("LINER,")]
    assert [(line.split(",")[2], "2026-09-02" in line) for line in moved] == [("M2", False), ("M3", True)]
