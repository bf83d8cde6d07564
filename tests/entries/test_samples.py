import io

import pytest
from django.core.exceptions import ValidationError
from hypothesis import given
from hypothesis import strategies as st

from wearline.inspections.entries import samples
from wearline.inspections.entries.samples import read_samples


def read(text, encoding="utf-8"):
    return read_samples(io.BytesIO(text.encode(encoding))).tolist()


@pytest.mark.parametrize(
    "text",
    [
        "0.5\n-1.25\n2\n",
        "acceleration\r\n0.5\r\n\r\n-1.25\r\n2",
        "Acceleration, g\n0,5\n-1,25\n2,0\n",
        'a\n"0,5"\n"−1,25"\n2\n',
        "Sensor 4\nRate: 12000\n\n5e-1\r-1.25E+0\r+2\r",
        "t,a\n0,0.5\n0.001,-1.25\n0.002,2\n",
        "t, a\n0, 0.5\n1, -1.25\n2, 2\n",
        "t;a;\n0;0,5;\n0,001;-1,25;\n0,002;2;\n;;\n",
        '"t","a"\n"0,0","0,5"\n"0,1","-1,25"\n"0,2","2"\n',
        't,a\n0,"0,5"\n"0,1","-1,25"\n"0,2",2\n',
        "0\t0.5\n1\t-1.25\n2\t2\n",
        "  0,000   0,5\n  0,001  -1,25\n  0,002   2\n",
        "0.5,0\n-1.25,1\n2,2\n",
        "2026-03-01 10:00:00.001,0.5\n2026-03-01 10:00:00.002,-1.25\n2026-03-01 10:00:00.003,2\n",
        "10:00:00.001 0.5\n10:00:00.002 -1.25\n10:00:00.003 2\n",
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_files_are_read_as_they_are_saved(text, encoding):
    assert read(text, encoding) == [0.5, -1.25, 2]


def test_a_comma_between_whole_numbers_is_decimal_unless_a_count_stands_before_it():
    assert read("0,12\n0,7\n1,3\n") == [0.12, 0.7, 1.3]
    assert read("0,12\n1,7\n2,3\n") == [12, 7, 3]


def test_a_header_in_an_old_code_page_is_skipped():
    assert read("Ускорение\n1\n2\n", "cp1251") == [1, 2]


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("", "holds no numbers"),
        ("only\nwords\n", "holds no numbers"),
        ("words\n" * 60, "“words” is not a number"),
        ("a\n1\noops\n3\n", "Line 3: “oops” is not a number"),
        ("NaN\n1\n", "Line 1: “NaN” is not a number"),
        ("1\n1e999\n", "Line 2"),
        ("1\n1_000\n", "Line 2"),
        ("0;1\n1;\n2;3\n", "Line 2, “1”, does not have the same columns"),
        ("0,1.5,2\n1,2.5,3\n", "3 columns"),
        ("3;1\n1;4\n2;0\n", "neither rises"),
        ("PK\3\4\0\0", "not a text file"),
        ("1.5," * 1000, "one sample on each line"),
    ],
)
def test_what_cannot_be_read_is_refused_with_the_reason(text, reason):
    with pytest.raises(ValidationError, match=reason):
        read(text)


def test_the_limits_are_exact(monkeypatch):
    monkeypatch.setattr(samples, "MAX_SAMPLES", 4)
    assert read("t;a\n" + "".join(f"{time};7\n" for time in range(4))) == [7] * 4
    with pytest.raises(ValidationError, match="limit of 4 samples"):
        read("7\n" * 5)
    monkeypatch.setattr(samples, "MAX_MEGABYTES", 1)
    with pytest.raises(ValidationError, match="limit of 1 MB"):
        read(" " * (2**20 + 1))


@given(st.lists(st.floats(allow_nan=False, allow_infinity=False), min_size=2), st.sampled_from(".,"))
def test_any_numbers_beside_a_time_come_back_exactly(values, mark):
    assert read("\n".join(f"{time};{value!r}".replace(".", mark) for time, value in enumerate(values))) == values


@given(st.binary() | st.text('0123456789,;.-e:" \t\n').map(str.encode))
def test_any_bytes_give_finite_numbers_or_a_refusal(content):
    try:
        values = read_samples(io.BytesIO(content))
    except ValidationError:
        return
    assert len(values)
    assert abs(values).max() < float("inf")
