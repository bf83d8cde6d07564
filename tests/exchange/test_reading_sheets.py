from datetime import date, datetime

import pytest

from tests.exchange.files import as_ods, as_xls, as_xlsx
from wearline.inspections.models import Point, Reading
from wearline.plant.models import Asset, MeterReading
from wearline.repairs.models import Repair

HEAD = "asset,point,date,value\n"


@pytest.fixture(autouse=True)
def part(plant):
    plant.part("P-1")


def values():
    return list(Reading.objects.live().order_by("point", "at").values_list("value", flat=True))


def test_a_decimal_comma_is_read_and_a_lone_1_250_asks(load):
    load("tag;date;mm\nP-1;2025-01-01;7,25\n")
    doubtful = "tag;date;mm\nP-1;2025-02-01;1,250\n"
    (question,) = load.refused(doubtful).open_questions
    assert question.text == "Is this 1250 or 1.25?"
    assert "row 2" in question.place
    load(doubtful, decimal="comma")
    assert values() == [7.25, 1.25]


def test_three_decimals_in_a_plain_file_ask_nothing_unless_they_look_like_thousands(load):
    load(HEAD + "P-1,wall,2025-01-01,10\nP-1,wall,2025-02-01,9.125\n")
    assert values() == [10, 9.125]
    assert load.refused("asset,meter,date,value\nP-1,h,2025-01-01,944\nP-1,h,2025-02-01,1.440\n").open_questions


def test_one_clear_date_settles_the_rest_and_beats_the_flag(load):
    load(HEAD + "P-1,wall,03/04/2025,9\nP-1,wall,04/25/2025,8\n", dates="day-first")
    assert Reading.objects.get(value=9).when == date(2025, 3, 4)


def test_dates_in_both_orders_are_not_guessed(load):
    sheet = HEAD + "P-1,wall,03/04/2025,9\nP-1,wall,04/25/2025,8\nP-1,wall,26/04/2025,7\n"
    assert load.refused(sheet).open_questions
    assert [problem[:3] for problem in load.problems(sheet, dates="day-first")] == [(3, "date", "04/25/2025")]


def test_every_bad_row_is_listed_with_its_row_column_and_value(load):
    rows = ["P-1,wall,2025-01-01,9", "P-1,wall,soon,9", "", "P-9,wall,2025-01-02,9", "P-1,rim,2025-01-03,9"]
    rows += ["P-1,wall,2025-01-04,thin", "P-1,wall,2999-01-01,9", "P-1,wall,2025-01-01,8", "P-1,wall,2025-01-09,9,5"]
    assert [problem[:3] for problem in load.problems(HEAD + "\n".join(rows))] == [
        (3, "date", "soon"),
        (5, "asset", "P-9"),
        (6, "point", "rim"),
        (7, "value", "thin"),
        (8, "date", "2999-01-01"),
        (9, "value", "8"),
        (10, "E", "5"),
    ]


def test_a_wrong_word_shows_the_allowed_ones(load):
    rows = "".join(f"P-1,{kind},2025-01-0{n}\n" for n, kind in enumerate(["Breakdown", "PLANNED", "scraped"], 1))
    assert load.problems("asset,kind,start\n" + rows) == [
        (4, "kind", "scraped", "“scraped” is not allowed. Use one of: failure, planned.")
    ]


def test_rows_that_depend_on_a_bad_asset_are_not_blamed_too(load):
    assets = "tag,name,parent,type,criticality\nM,Mill,,,extreme\nM-1,Liner,M,wearing-part,\n"
    problems = load.problems(HEAD + "M-1,a,2025-01-01,5\n", "asset,point,limit\nM-1,a,1\n", assets)
    assert [problem[:3] for problem in problems] == [(2, "criticality", "extreme")]


def test_readings_not_taken_are_left_out_and_counted(load):
    report = load(HEAD + "".join(f"P-1,wall,2025-01-0{n},{v}\n" for n, v in enumerate(["n/a", "-", "—", "", "9"], 1)))
    assert values() == [9]
    assert report.warnings.lines()[0].endswith("n/a: 4.")


def test_points_as_columns_with_units_in_their_headings(load, plant):
    plant.point("P-1", "Fan in", "°C", limit=90)
    load('Equipment,Date,"Wall, in",Fan in,Remarks\nP-1,2025-01-01,0.375,41,ok\nP-1,2025-02-01,n/a,43,\n')
    assert values() == [9.525, 41, 43]


def test_dates_as_columns(load):
    load(as_xlsx({"a": [["Tag no.", "CML", date(2024, 3, 4), "June 1, 2025"], ["p-1", "WALL", 9.5, 9.25]]}))
    assert [(one.when, one.value) for one in Reading.objects.order_by("at")] == [
        (date(2024, 3, 4), 9.5),
        (date(2025, 6, 1), 9.25),
    ]
    assert load.refused("asset,point,03/04/2025,05/06/2025\nP-1,wall,9,8\n").open_questions


@pytest.mark.parametrize(
    "sheet",
    [
        'asset,CML,date,"Thickness, in"\nP-1,wall,2025-01-01,0.25\n',
        "asset,point,date,value,unit\nP-1,wall,2025-01-01,250,mils\n",
        HEAD + "P-1,wall,2025-01-01,0.25 in\n",
        HEAD + ",,,(in)\nP-1,wall,2025-01-01,0.25\n",
    ],
)
def test_units_are_converted_wherever_they_stand(load, sheet):
    load(sheet)
    assert values() == [6.35]


@pytest.mark.parametrize("currency", ["$", "(€)", "EUR"])
def test_a_row_of_units_may_name_the_currency(load, currency):
    load(f"asset,kind,start,cost\n,,,{currency}\nP-1,planned,2025-01-01,650\n")
    assert Repair.objects.get().cost == 650


def test_full_width_digits_and_marks(load):
    load("asset,point,date,time,value\nP-1,wall,２０２５／０１／３１,１４：３０,９．７２　ｍｍ\n")
    reading = Reading.objects.get()
    assert (reading.at.isoformat(), reading.value) == ("2025-01-31T14:30:00+00:00", 9.72)


@pytest.mark.parametrize(
    ("sheet", "cause"),
    [
        ("asset,point,date,value (in),unit\nP-1,wall,2025-01-01,0.25,mm\n", "row's unit is mm"),
        (HEAD + "P-1,wall,2025-01-01,5 kg\n", "cannot be converted"),
        ("asset,kind,start,Cost (k€)\nP-1,planned,2025-01-01,5\n", "no unit"),
        ("asset,point,date,value,Value\nP-1,wall,2025-01-01,9,8\n", "More than one column"),
        (HEAD + 'P-1,wall,2025-01-01,"9\nP-1,wall,2025-01-02,8\n', "Row 2 has a quotation mark"),
        ("asset,point,value\nP-1,wall,9\n", "needs a column for: date"),
        ("asset,date,value,reset\nP-1,2025-01-01,9,\n", "needs a column for: meter"),
        ("asset,unit,limit,initial\nP-1,mm,6,10\n", "points needs a column for: point"),
        ("tag;mm\nP-1;7,25\n", "needs a tag, a date and a value"),
        ("", "empty"),
        (b"PK\x03\x04 cut short", "damaged"),
        (b"%PDF-1.7 \xff\xfe", "not a spreadsheet"),
        ("<html><table></table></html>", "web page"),
    ],
)
def test_the_cause_is_named(load, sheet, cause):
    assert cause in load.problems(sheet)[0][3]


def test_a_separate_time_column_and_a_column_of_hours(load):
    load("Machine,Date,Time,Running hours\nP-1,2025-01-01,2:30 pm,120\n")
    one = MeterReading.objects.get()
    assert (one.meter.name, one.value, one.when.replace(tzinfo=None)) == (
        "h",
        120,
        datetime.fromisoformat("2025-01-01T14:30"),
    )


def test_an_unknown_heading_can_be_named(load):
    sheet = "asset,point,When,value\nP-1,wall,2025-01-01,9\n"
    load.refused(sheet)
    load(sheet, headings={"when": "date"})
    assert values() == [9]


@pytest.mark.parametrize(("name", "page"), [("Côté entraînement", "cp1252"), ("Дробилка конусная", "cp1251")])
def test_western_and_cyrillic_code_pages(load, name, page):
    report = load(f"tag;name\nX;{name}\n".encode(page))
    assert Asset.objects.get(tag="X").name == name
    assert page in report.warnings.lines()[0]


def test_known_tags_tell_the_code_page(load, plant):
    plant.part("Н-1")
    load((HEAD + "Н-1,wall,2025-01-01,9\n").encode("koi8-r"))
    assert Reading.objects.get().point.asset.tag == "Н-1"


@pytest.mark.parametrize(("name", "page"), [("破碎机衬板", "gbk"), ("Łożysko", "cp1250"), ("Дробилка", "cp866")])
def test_other_code_pages_ask(load, name, page):
    sheet = f"tag;name\nX;{name}\n".encode(page)
    assert load.refused(sheet).open_questions[0].choices[page] == name
    load(sheet, encoding=page)
    assert Asset.objects.get(tag="X").name == name


@pytest.mark.parametrize("save", [as_xlsx, as_xls, as_ods])
def test_a_workbook_keeps_its_row_numbers_and_numeric_tags(load, plant, save):
    plant.part("123")
    rows = [[""], [""], ["", "asset", "date", "value"], ["", 123.0, "2025-01-01", 9.0], ["", 123.0, "2025-01-02", "x"]]
    ((place, _message),) = load.refused(save({"Walls": rows})).problems.in_order()
    assert place[1:] == ("Walls", 5, "value", "x")


def test_errors_and_formulas_with_no_result_are_not_blanks(load):
    rows = [["asset", "date", "value"], ["P-1", "2025-01-01", "#DIV/0!"], ["P-1", "2025-01-02", "=4+5"]]
    assert [problem[:3] for problem in load.problems(as_xlsx({"a": rows}))] == [
        (2, "value", "#DIV/0!"),
        (3, "value", "#UNCALCULATED!"),
    ]


def test_merged_tags_reach_down_and_hidden_sheets_are_left_out(load):
    rows = [["asset", "date", "value"], ["P-1", "2025-01-01", 9], ["", "2025-02-01", 8]]

    def prepare(book):
        book["a"].merge_cells("A2:A3")
        book["old"].sheet_state = "hidden"

    report = load(as_xlsx({"a": rows, "old": [rows[0], ["P-1", "2020-01-01", 7]]}, prepare))
    assert values() == [9, 8]
    assert "hidden" in report.warnings.lines()[0]


def test_parameters_are_typed_by_the_schema_and_extra_columns_are_custom_fields(load):
    load("tag;type;param.Code;param.nominal_thickness_mm;Cost centre\nV;Pressure Wall;API-653;12,5;0042\n")
    vessel = Asset.objects.matching("0042").get()
    assert vessel.parameters == {"code": "api-653", "nominal_thickness_mm": 12.5}
    assert vessel.custom == {"Cost centre": "0042"}
    assert load.problems("tag,param.nominal_thickness_mm\nV,-3\n")[0][:3] == (2, "param.nominal_thickness_mm", "-3")


def test_a_blank_leaves_a_stored_value_and_none_removes_it(load, plant):
    plant.read("P-1", {"2025-01-01": 9}, note="pitted")
    plant.repair("P-1", "2025-03-01T08:00", "2025-03-01T18:00", action="replace", cause="wear")
    report = load(
        "asset,point,date,value,note\nP-1,wall,2025-01-01,9,\n",
        "asset,kind,start,end,action,cause,cost\nP-1,planned,2025-03-01T08:00,,,,50\n",
        "asset,point,limit,initial\nP-1,wall,,(none)\n",
        "tag,name,type\nP-1,Shell,\n",
    )
    repair, point = Repair.objects.live().get(), Point.objects.get()
    assert (report.counts["readings"].unchanged, report.counts["repairs"].superseded) == (1, 1)
    assert (repair.action, repair.cause, repair.end.hour, repair.cost) == ("replace", "wear", 18, 50)
    assert (point.limit, point.initial, point.asset.type) == (6, None, "wearing-part")


def test_a_corrected_end_supersedes_and_is_reported(load, plant):
    plant.repair("P-1", "2025-03-01T08:00", "2025-03-01T18:00")
    report = load("asset,kind,start,end\nP-1,planned,2025-03-01T08:00,2025-03-01T09:30\n")
    repair = Repair.objects.live().get()
    assert (repair.end - repair.start).total_seconds() == 1.5 * 3600
    assert "row 2" in report.overwrites.lines()[0]
    assert "end “2025-03-01 18:00” becomes “2025-03-01 09:30”" in report.overwrites.lines()[0]


@pytest.mark.parametrize("slipped", ["93", "0.93"])
def test_a_slipped_decimal_point_is_stored_with_a_warning(load, slipped):
    report = load(HEAD + "".join(f"P-1,wall,2025-0{n}-01,{v}\n" for n, v in enumerate(["9.5", slipped, "9.1", "5"], 1)))
    assert [place.row for place, _message in report.warnings.in_order()] == [3]
    assert len(values()) == 4


def test_the_same_file_twice_adds_nothing_even_in_the_hour_that_repeats(load, settings):
    settings.TIME_ZONE = "Europe/Berlin"
    sheets = HEAD + "P-1,wall,2025-10-26T02:30,9\n", "asset,meter,date,value\nP-1,h,2025-10-26T02:30,9\n"
    load(*sheets)
    assert [count.unchanged for count in load(*sheets).counts.values()] == [1, 1]


def test_a_dry_run_counts_and_stores_nothing(load):
    assert load(HEAD + "P-1,wall,2025-01-01,9\n", dry_run=True).counts["readings"].added == 1
    assert values() == []
