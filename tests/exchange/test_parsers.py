from contextlib import suppress
from datetime import UTC, date, datetime, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from wearline.exchange.files.cells import as_csv, guarded, unguarded
from wearline.exchange.parsing.dates import read_date, read_period, read_time
from wearline.exchange.parsing.durations import read_duration
from wearline.exchange.parsing.numbers import read_count, read_money, read_number, read_value

AMOUNTS = st.integers(0, 4).flatmap(lambda places: st.decimals(-(10**10), 10**10, places=places))
DAYS = st.dates(date(1950, 1, 1), date(2035, 12, 31))
TIMES = st.datetimes(datetime(1950, 1, 1), datetime(2035, 12, 31)).map(lambda t: t.replace(microsecond=0))  # noqa: DTZ001


@given(AMOUNTS, st.sampled_from(["", ",", " ", "'"]))
def test_a_decimal_point_with_any_grouping(amount, grouping):
    assert read_number(f"{amount:,f}".replace(",", grouping)).point == float(amount)


@given(AMOUNTS, st.sampled_from(["", ".", " ", "’"]))
def test_a_decimal_comma_with_any_grouping(amount, grouping):
    text = f"{amount:,f}"
    assert read_number(text.translate({ord(","): grouping, ord("."): ","})).comma == float(amount)


@given(st.floats(allow_nan=False, allow_infinity=False))
def test_an_exported_number_has_one_reading(value):
    assert {one for one in read_number(as_csv(value))[:2] if one is not None} == {value}


@pytest.mark.parametrize(
    "text",
    [
        "nan",
        "inf",
        "1e999",
        "1_000",
        "1,2,3",
        "1.2.3",
        "12 34",
        "<0.5",
        "3/8",
        "5-6",
        "about 5",
        "0x10",
        "--5",
        "９．７．２",
    ],
)
def test_what_is_no_number_is_refused(text):
    with pytest.raises(ValueError, match="not a number"):
        read_number(text)


@given(DAYS, st.sampled_from(["%Y-%m-%d", "%Y/%m/%d", "%Y%m%d", "%d %b %Y", "%d-%b-%y", "%B %d, %Y", "%a, %d %B %Y"]))
def test_dates_with_one_reading(day, spelling):
    assert read_date(day.strftime(spelling))[:2] == (day, day)


@given(DAYS, st.sampled_from("/.-"))
def test_day_and_month_are_read_both_ways(day, mark):
    assert read_date(f"{day.day}{mark}{day.month}{mark}{day.year}").day_first == day
    found = read_date(f"{day.month:02}{mark}{day.day:02}{mark}{day.year}")
    assert found.month_first == day
    assert (found.day_first is None) == (day.day > 12)


@given(TIMES, st.sampled_from(["%Y-%m-%dT%H:%M:%S", "%d.%m.%Y %H:%M:%S", "%d %b %Y %I:%M:%S %p"]))
def test_times(moment, spelling):
    assert read_date(moment.strftime(spelling)).day_first == moment


@given(DAYS)
def test_excel_date_numbers(day):
    serial = 45658 + (day - date(2025, 1, 1)).days  # Excel shows 45658 as 1 January 2025.
    assert read_date(str(serial)).day_first == read_date(float(serial)).day_first == day
    assert read_date(serial + 0.25).day_first == datetime.combine(day, datetime.min.time()) + timedelta(hours=6)


def test_zones_and_other_languages():
    assert read_date("2025-06-01T14:00+02:00").day_first == datetime(2025, 6, 1, 12, tzinfo=UTC)
    assert read_date("3 мая 2025 г.").day_first == read_date("3. Mai 2025").day_first == date(2025, 5, 3)


@pytest.mark.parametrize(
    "text", ["2025", "June 2025", "Jun-25", "31/02/2025", "13/13/2025", "2025-01-01 25:00", "9.72"]
)
def test_what_is_no_date_is_refused(text):
    with pytest.raises(ValueError, match="not a date"):
        read_date(text)


@given(st.text() | st.text("0123456789.,-+/: eTZapm٣３") | st.floats())
def test_any_cell_gives_a_value_or_a_message(cell):
    for read in (read_number, read_date):
        with suppress(ValueError):
            assert read(cell)[:2] != (None, None)


@given(st.text("'=+-@ \ta"))
def test_guarded_text_is_no_formula_and_comes_back(text):
    assert not guarded(text).lstrip().startswith(("=", "+", "-", "@"))
    assert unguarded(guarded(text)) == text


@given(
    st.integers(0, 500), st.integers(0, 59), st.sampled_from(["{}:{:02}", "{}:{:02}:00", "{}h {}m", "{} hrs {} mins"])
)
def test_a_duration_reads_the_same_however_it_is_spelt(hours, minutes, form):
    assert read_duration(form.format(hours, minutes)) == (pytest.approx(hours + minutes / 60),) * 2 + ("h",)


@given(st.integers(1, 10**9), st.sampled_from(["({})", "-${}", "$({})", "{}-", "{} CR", "-{}"]))
def test_a_credit_reads_the_same_however_it_is_spelt(cents, form):
    assert read_money(form.format(f"{cents / 100:,.2f}")).point == -cents / 100


@given(st.text("0123456789:.,-()$<* hmdCR", max_size=12))
def test_any_cell_is_read_or_refused_in_words(cell):
    for read in (read_duration, read_money, read_value, read_count, read_time, read_period):
        try:
            read(cell)
        except ValueError as error:
            assert str(error).startswith("This is"), read  # noqa: PT017
