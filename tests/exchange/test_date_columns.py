"""The quick way through a column of times gives what reading each cell does."""

from datetime import datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st

from wearline.exchange.parsing import date_columns
from wearline.exchange.parsing.date_columns import DateColumn
from wearline.exchange.parsing.dates import read_date
from wearline.inspections.models import Reading

FORMATS = [
    *("%Y-%m-%d %H:%M", "%Y-%m-%dT%H:%M:%S.%fZ", "%Y-%m-%d %H:%M:%S+05:30", "%Y-%m-%d"),
    *("%d/%m/%Y %H:%M:%S", "%m/%d/%Y %H:%M", "%d.%m.%Y %H:%M", "%m/%d/%y %I:%M %p"),
]
MOMENTS = st.datetimes(datetime.fromisoformat("1990-01-01"), datetime.fromisoformat("2030-01-01"))


@given(st.lists(st.builds(format, MOMENTS, st.sampled_from(FORMATS)), max_size=6), st.sampled_from([0, 1]))
def test_it_agrees_with_reading_each_cell(cells, side):
    column = DateColumn(cells, range(len(cells)), read_date, None)
    contrary, expected = column.settle(side, None), [read_date(cell)[side] for cell in cells]
    assert column.values == expected
    assert contrary == [index for index, one in enumerate(expected) if one is None]


@pytest.mark.parametrize("most", [0, 100])
def test_a_long_sheet_that_forgets_its_spellings_reads_and_blames_the_same(plant, load, monkeypatch, most):
    monkeypatch.setattr(date_columns, "_MOST_SPELT_TIMES", most)
    plant.part("P-1")
    sheet = "asset,point,date,value\nP-1,wall,03/04/2025 08:00:01,9\nP-1,wall,04/25/2025 08:00:02,8\n"
    assert [one[:3] for one in load.problems(f"{sheet}P-1,wall,2025-02-30 08:00:03,7\n")] == [
        (4, "date", "2025-02-30 08:00:03")
    ]
    load(sheet)
    assert [f"{one.when:%F %T}" for one in Reading.objects.order_by("at")] == [
        "2025-03-04 08:00:01",
        "2025-04-25 08:00:02",
    ]
