import pytest

from tests.exchange.sheets import readings, repairs
from wearline.exchange import notes
from wearline.plant.models import Asset

pytestmark = pytest.mark.usefixtures("yard")

HEAD = "asset,point,date,value\n"


def skipped(report):
    return [place.row for place, _message in report.skipped.in_order()]


def test_the_good_rows_are_stored_and_the_rest_listed(load):
    rows = [
        "MX-1-SEAL,gap,2026-01-01,1",
        "MX-1-SEAL,gap,soon,1",
        "NONE,gap,2026-01-01,1",
        "MX-1-SEAL,gap,2026-01-02,1,5",
    ]
    rows += ["MX-1-SEAL,gap,2026-01-01,1.2", "MX-1-SEAL,gap,2026-01-03,1.1"]
    report = load(HEAD + "\n".join(rows), skip_bad_rows=True)
    assert (skipped(report), readings("value"), report.counts["readings"].added) == ([3, 4, 5, 6], [1, 1.1], 2)


def test_a_row_goes_whole_and_takes_those_that_depend_on_it(load):
    assets = "tag,name,parent,longest_interval_days\nA,a,YARD,1.5\nB,b,A,\nC,c,YARD,\n"
    report = load(assets, "asset,kind,date\nB,failure,2026-01-01\nC,failure,2026-01-01\n", skip_bad_rows=True)
    assert set(Asset.objects.filter(tag__in="ABC").values_list("tag", flat=True)) == {"C"}
    assert (skipped(report), len(repairs("kind"))) == ([2, 3, 2], 1)


def test_in_a_wide_sheet_a_bad_value_goes_alone(load):
    load("asset,date,velocity,temp,other\nMX-1-BRG,2026-01-01,high,96,1\nMX-1-BRG,soon,2,50,1\n", skip_bad_rows=True)
    assert readings("value") == [96]


@pytest.mark.parametrize(
    "text",
    [
        HEAD + "NONE,gap,2026-01-01,1\n",
        HEAD + "MX-1-SEAL,gap,01/02/2026,1\nNONE,gap,01/02/2026,1\n",
        "asset,kind,start,Cost (k€)\nMX-1,planned,2026-01-01,5\n",
    ],
)
def test_it_does_not_pass_over_a_question_a_bad_heading_or_a_file_with_nothing_good(load, text):
    assert not load.refused(text, skip_bad_rows=True).is_sound


def test_one_cause_takes_a_few_lines_and_hides_no_other(load, monkeypatch):
    monkeypatch.setattr(notes, "MOST_NOTES", 50)
    text = (
        "asset,kind,date\n" + "".join(f"MX-1,Z{n % 12},2026-01-01\n" for n in range(300)) + "NONE,failure,2026-01-01\n"
    )
    lines = load.refused(text).problems.lines()
    assert lines[10] == "… and 290 more like it, in rows 12–301. Other values: “Z10”, “Z11”"
    assert (len(lines), "NONE" in lines[11]) == (12, True)
    assert load(text + "MX-1,failure,2026-01-01\n", skip_bad_rows=True).counts["repairs"].added == 1
