from datetime import date

import pytest
from dateutil.relativedelta import relativedelta

from tests.conclusions.vessel import Vessel
from tests.support.plant import when
from wearline.maths import years


def written(day):
    return f"{day.day} {day:%B %Y}"


@pytest.mark.parametrize(
    ("start", "span", "end"),
    [
        (date(2023, 6, 1), 10, date(2033, 6, 1)),
        (date(2022, 6, 8), 2, date(2024, 6, 8)),
        (date(2024, 2, 29), 1, date(2025, 2, 28)),
        (date(2025, 1, 20), 0.25, date(2025, 4, 21)),
        (date(9990, 1, 1), 100, date.max),
    ],
)
def test_whole_years_end_on_their_anniversary(start, span, end):
    assert years.after(start, span) == end


def test_the_longest_interval_ends_on_its_anniversary(plant):
    plant.part("P", in_service="1993-06-01")
    plant.read("P", {f"{1993 + year}-06-01": 10 - year / 50 for year in range(0, 31, 3)})
    result = plant.assessed("P")
    assert result.next_inspection == date(2033, 6, 1)
    assert "ten years" in result.inspection_reason


def test_no_trend_does_not_shorten_a_codes_interval(plant):
    plant.asset("W", {"minimum_thickness_mm": 6}, type="pressure-wall", in_service="2003-06-01")
    plant.read("W", {"2013-06-01": 12, "2018-06-01": 12.02, "2023-06-01": 11.99}, "thickness")
    result = plant.assessed("W")
    assert result.next_inspection == date(2033, 6, 1)
    assert "API 510" in result.inspection_reason


def test_a_wall_and_its_conclusion_give_one_date_and_say_what_sets_it(plant):
    vessel = Vessel(plant)
    plant.asset("V-SHELL", longest_interval_days=400)
    conclusion = vessel.sign()
    by_code = when(100) + relativedelta(years=2)
    for page in (vessel.page(conclusion), vessel.client.get(vessel.shell.get_absolute_url()).text):
        assert f"by {written(when(-300))}" in page
        assert "That is the longest time between inspections that is set for this part." in page
        assert f"The inspection rules alone would allow until {written(by_code)}." in page
        assert "Measure by" not in page


def test_a_restored_point_that_is_not_yet_measured_counts_from_the_restore(plant):
    plant.worn_part("P", days_left=0)
    plant.repair("P", 1, 1, action="restore")
    result = plant.assessed("P")
    half_way = when(1) + (result.due_date - when(1)) / 2
    assert abs((result.next_inspection - half_way).days) <= 1
