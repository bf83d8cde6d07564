"""A part type's own entries in and out, and files that plugins read."""

import io
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.exchange.files import held
from tests.registry.conftest import install_plugin  # noqa: F401
from tests.support.plant import when
from wearline.exchange.exports.exporting import EXPORTS, Scope
from wearline.exchange.exports.spreadsheets import write_csv, write_xlsx
from wearline.exchange.imports.importing import import_files
from wearline.exchange.imports.undoing import undo_import
from wearline.exchange.models import Import
from wearline.exchange.reports import Refused
from wearline.inspections.entries.writing import EntryRow, record_entry, void_entry
from wearline.inspections.models import Entry, Reading
from wearline.plant.changes.writing import changing
from wearline.plant.models import Asset, Change
from wearline.sdk import Refusal
from wearline.work.rulings import make_ruling
from wearline_condition import universal_file

INSTRUMENTS = Path(__file__).parents[2] / "fixtures" / "instruments"
"""Made-up tones of 0.5 g at 100 Hz, each after a spectrum, written by pyuff."""
WALL = {"minimum_thickness_mm": 6, "nominal_thickness_mm": 10}


def record(*row, **more):
    with changing(None, Change.Source.FORM) as change:
        record_entry(change, EntryRow(*row, **more))


@pytest.fixture
def recorded(plant):
    plant.asset("FAN", type="vibration-point", in_service=100)
    tone = -np.sin(2 * np.pi * 50 * np.arange(1, 4501) / 4000)
    record("FAN", "waveform", when(3), {"sample_rate_hz": 4000, "acceleration_unit": "m/s2"}, tone)
    plant.asset("V", WALL, type="pressure-wall", in_service=2000)
    plant.read("V", {1000: 9.8, 10: 9.6}, "thickness")
    record("V", "finding", when(5), {"cracks": True, "pit_depth_mm": 1.125}, note="By the nozzle")
    record("V", "pit-survey", when(5), {"pit_depths_mm": [0.5, 0.8, 0.6, 0.9, 0.7], "patch_area_m2": 0.1})
    return plant


def exported(write, *more):
    file = io.BytesIO()
    write(file, *more, *EXPORTS["entries"](Scope()), *([] if more else ["utf-8"]))
    return file.getvalue()


def test_the_exports_lose_nothing_that_changes_an_assessment(recorded, round_trip):
    recorded.worn_part("LINER", 10)
    recorded.assess_stale()
    with changing(None, Change.Source.FORM, "Clamped") as change:
        make_ruling(change, Asset.objects.get(tag="LINER"), "override", when(-30), when(-200))

    def answers():
        found = {tag: recorded.assessed(tag) for tag in ("FAN", "V", "LINER")}
        return {tag: (one.status, one.due_date, one.next_inspection) for tag, one in found.items()}

    before, records = answers(), held()
    assert (before["V"][0], before["LINER"][0]) == ("at-limit", "plan")
    with round_trip() as again:
        assert not any(count.added or count.superseded for count in again.counts.values())
        assert answers() == before
        assert all(held()[kind] == records[kind] for kind in ("assets", "entries", "readings"))
        with changing(None, Change.Source.FORM) as change:
            void_entry(change, Entry.objects.get(kind="waveform"))
        assert not Reading.objects.live().filter(point__asset__tag="FAN").exists()


def test_samples_survive_a_workbook_and_a_missing_row_is_noticed(recorded, load):
    assert load(exported(write_xlsx, "entries")).counts["entries"].unchanged == 3
    lines = exported(write_csv).splitlines()
    assert [problem[1] for problem in load.problems(b"\n".join(lines[:2] + lines[3:]))] == ["first_sample"]
    assert [problem[1] for problem in load.problems(b"\n".join(lines[:5] + lines[6:]))] == ["sample_count"]


def test_a_sheet_is_checked_supersedes_its_own_entries_only_and_is_undone(plant, load):
    plant.asset("V", WALL, type="pressure-wall", in_service="2020-01-01")
    record("V", "finding", when("2026-01-05"), {"cracks": True})
    sheet = "Tag;Entry;Date;Cracks;Pit depth mm\nV;Inspection findings;2026-01-05;no;{}\n"

    def fields():
        return list(Entry.objects.live().order_by("pk").values_list("fields", flat=True))

    assert load.problems(sheet.format("-1"))[0][:2] == (2, "Pit depth mm")
    assert "finding" in load.problems("asset,entry,date\nV,oil-change,2026-01-05\n")[0][3]
    load(sheet.format("0,5"))
    assert load(sheet.format("0,7")).counts["entries"].superseded == 1
    assert fields() == [{"cracks": True}, {"cracks": False, "pit_depth_mm": 0.7}]
    for batch, left in zip(Import.objects.all(), ([{"cracks": False, "pit_depth_mm": 0.5}], []), strict=True):
        undo_import(batch, None)
        assert fields() == [{"cracks": True}, *left]


@pytest.mark.parametrize("name", ["waveform-text.uff", "waveform-binary.uff"])
def test_a_universal_file_gives_a_waveform_and_its_velocity(plant, name):
    plant.asset("FN-3-DE", type="vibration-point")
    before = held()
    assert [import_files([INSTRUMENTS / name]).counts["entries"].added for _twice in range(2)] == [1, 0]
    entry = Entry.objects.get()
    assert f"{entry.when:%F %R}" == "2026-03-05 09:30"
    assert entry.fields == {"sample_rate_hz": 12000, "acceleration_unit": "g"}
    assert np.frombuffer(entry.samples) == pytest.approx(0.5 * np.sin(2 * np.pi * np.arange(600) / 120), abs=1e-10)
    undo_import(Import.objects.last(), None)
    assert held() == before


def test_channels_that_share_a_name_are_kept_apart():
    one = (INSTRUMENTS / "waveform-text.uff").read_bytes()
    other = one.replace(b"FN-3-DE         1   1", b"FN-3-DE         1   3")
    assert [row["asset"] for row in universal_file.read(one + other)] == ["FN-3-DE 1X", "FN-3-DE 1Z"]


def test_a_universal_file_that_is_cut_short_is_refused(db, tmp_path):
    (tmp_path / "cut.UFF").write_bytes((INSTRUMENTS / "waveform-binary.uff").read_bytes()[:-100])
    with pytest.raises(Refused, match=r"Universal File Format.*cut short"):
        import_files([tmp_path / "cut.UFF"])


@given(
    st.sampled_from(sorted(INSTRUMENTS.glob("*.uff"))), st.integers(0, 1800), st.integers(0, 9), st.binary(max_size=9)
)
def test_any_damage_to_a_universal_file_is_read_or_refused(path, at, cut, noise):
    content = path.read_bytes()
    try:
        rows = universal_file.read(content[:at] + noise + content[at + cut :])
    except Refusal:
        return
    assert all(len(row["samples"].split()) == 600 for row in rows or ())


@pytest.mark.slow
def test_a_plugin_that_declines_or_fails_harms_no_other_file(plant, install_plugin, load):  # noqa: F811
    install_plugin(
        "gauge",
        "from wearline.sdk import *\n"
        "def read(content):\n"
        "    return [{'value': object()}] if content.startswith(b'GAUGE') else None\n"
        "@hookimpl\n"
        "def wearline_file_formats():\n"
        "    return [FileFormat(name='Gauge', suffixes=['.CSV'], read=read)]\n",
    )
    assert load("tag,name\nSITE,Site\n").counts["assets"].added == 1
    assert "“Gauge”: TypeError: a cell may be" in load.problems("GAUGE 1")[0][3]
