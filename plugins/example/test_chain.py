import pytest
from wearline_chain import Nameplate, RollerChain

from wearline import sdk
from wearline.sdk.testing import check_part_type, make_history, make_series


def chain(length_mm: float) -> sdk.History[Nameplate]:
    series = make_series("length", "mm", [(2, length_mm)], direction="up")
    return make_history(Nameplate(new_length_mm=1000), series, age=2)


def test_a_third_of_the_stretch_in_two_years_gives_six() -> None:
    (forecast,) = RollerChain().assess_one(chain(1010)).forecasts
    assert forecast.age_at(0.5) == pytest.approx(6)


def test_it_copes_with_the_awkward_cases() -> None:
    check_part_type(RollerChain(), chain(1010), past_limit=chain(1035))
