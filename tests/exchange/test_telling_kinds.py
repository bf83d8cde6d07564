"""A sheet is never taken for another kind on a guess, and what a person says is obeyed."""

import pytest

from tests.exchange.sheets import asked, log, readings, repairs, sheet
from wearline.plant.models import Asset, MeterReading

pytestmark = pytest.mark.usefixtures("yard")


def test_a_job_log_is_repairs_and_renames_nothing(load):
    assert asked(load.refused(log("job-log"))) == ["--set kind=failure|planned"]
    load(log("job-log"), given={"kind": "failure"})
    assert repairs("note") == ["Gland leaking badly", "Belt snapped"]
    assert Asset.objects.get(tag="BL-2").name == "Roots blower"


@pytest.mark.parametrize(
    "text",
    [
        "Equipment,Description,Fixed by\nBL-2,Belt snapped,fitter 2\n",
        "Equipment,Description,Model,Date\nBL-2,Belt snapped,R7,2026-02-05\n",
        "Equipment,Description\nNEW,Belt snapped\nNEW,Noisy\n",
        "Equipment,Type,Date,Hours\nMX-1,Z1,2026-02-02,3.5\n",
        "Equipment,Date,Hours,Fault\nMX-1,2026-02-02,350,Seized\n",
        "Equipment,Date,Running hours\n"
        + "".join(f"MX-1,2026-02-0{n},{h}\n" for n, h in enumerate([8, 2, 9, 3, 7], 1)),
        sheet("surveys/cml-register.xlsx"),
        sheet("oil-lab.csv"),
    ],
    ids=range(8),
)
def test_a_doubtful_sheet_is_asked_about(load, text):
    assert asked(load.refused(text))[0].startswith("--as ")


@pytest.mark.parametrize("name", ["surveys/contractor-return.xlsx", "historian.csv", "logs/logger-with-no-tag.csv"])
def test_a_sheet_that_names_no_asset_is_refused(load, name):
    assert "needs a column for: asset" in load.problems(sheet(name))[0][3]


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("tag,name,Date,Cost,Description\nBL-2,Blower,2026-02-05,5,Red\n", "assets"),
        ("Equipment,Description\nBL-2,Blower\n", "assets"),
        ("Equipment,Description,Parent,Created,Cost\nBL-2,Blower,YARD,2024-02-05,5\n", "assets"),
        ("Machine,Type,Date,Running hours\nMX-1,Mixer,2026-02-02,50\n", "meters"),
        ("Machine,Date,Hours,Notes\nMX-1,2026-02-02,1250,ok\n", "meters"),
        ("Equipment,Date,Type,temp,Description\nMX-1-BRG,2026-02-02,Route,51,Warm\n", "readings"),
        ("asset,point,date,value,Direction,Mode\nMX-1-BRG,velocity,2026-02-02,2,axial,idle\n", "readings"),
        ("Machine,Date,Breakdown minutes,Reason\nMX-1,2026-02-02,45,Jam\n", "repairs"),
        ('"datetime","machineID","failure"\n2026-01-05 06:00:00,MX-1,"comp4"\n', "repairs"),
    ],
)
def test_a_clear_sheet_is_not(load, text, kind):
    assert list(load(text).counts) == [kind]


def test_a_point_that_the_plant_has_outweighs_its_name(load, plant):
    plant.point("MX-1-BRG", "Duration", "s", limit=60, initial=20)
    assert list(load("asset,date,Duration\nMX-1-BRG,2026-02-02,31\n").counts) == ["readings"]


def test_the_kind_and_the_columns_that_a_person_gives_are_obeyed(load):
    hours = "Equipment,Code,Date,Hours\nMX-1,failure,2026-02-02,350\n"
    load(hours, headings={"Code": "kind", "Hours": "duration_h"})
    assert repairs("hours") == [350]
    load(log("breakdown-hours"), kind="meters")
    assert MeterReading.objects.count() == 2


def test_every_rename_is_listed(load):
    report = load(log("job-log"), kind="assets")
    assert report.overwrites.lines() == [
        "MX-1: name “Paddle mixer” becomes “Gland leaking badly”.",
        "BL-2: name “Roots blower” becomes “Belt snapped”.",
    ]


def test_a_value_for_all_rows_goes_to_the_sheets_that_lack_it(load):
    load(log("logger-with-no-tag"), "asset,point,date,value\nMX-1-SEAL,gap,2026-02-02,1\n", given={"asset": "MX-1-BRG"})
    assert readings("point__name", "value") == [
        ("gap", 1),
        ("velocity", 2.1),
        ("velocity", 2.2),
        ("temp", 51),
        ("temp", 52),
    ]


@pytest.mark.parametrize("flags", [{"given": {"kind": "planned", "meter": "h"}}, {"codes": {"state": {"x": "skip"}}}])
def test_a_flag_that_changes_nothing_is_refused(load, flags):
    assert "no sheet here" in load.problems(log("no-end"), **flags)[0][3]


def test_a_plants_own_codes(load):
    assert [problem[2] for problem in load.problems(log("own-type-codes"))] == ["ZC1", "ZP2"]
    load(log("own-type-codes"), codes={"kind": {"zc1": "failure", "ZP2": "skip"}})
    assert repairs("kind") == ["failure"] * 3 + ["planned", "failure", "planned"]


def test_all_other_codes_and_codes_under_any_heading(load):
    text = "Unit,Order type,Date,Crew\nM,Z1,2026-02-01,a\nM,Z2,2026-02-02,a\nM,CM,2026-02-03,a\nM,Z1,2026-02-04,test\n"
    report = load(
        text, codes={"kind": {"Z1": "failure", "*": "planned"}, "asset": {"M": "MX-1"}, "crew": {"test": "skip"}}
    )
    assert repairs("kind") == ["failure", "planned", "planned"]
    assert "“CM” was read as “planned”" in " ".join(report.warnings.lines())


def test_unknown_assets_can_be_made_under_a_parent(load):
    text = "Machine ID,Failure date\n7,2026-02-01\n8,2026-02-02\n"
    assert load.refused(text).missing_assets == ["7", "8"]
    load(text, given={"parent": "YARD"})
    assert [asset.parent.tag for asset in repairs("asset")] == ["YARD", "YARD"]


def test_an_odometer_is_asked_for_its_unit_until_it_is_known(load):
    assert asked(load.refused(log("odometer-in-miles"))) == ["--set unit=km|mi"]
    load(log("odometer-in-miles"), given={"unit": "mi"})
    assert MeterReading.objects.earliest("at").value == pytest.approx(51200 * 1.609344)
    assert load.refused(log("odometer-in-miles")).open_questions
    assert load("asset,date,odometer\nBL-2,2026-03-01,90000\n").counts["meters"].added == 1
