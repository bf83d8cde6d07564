import os
from datetime import timedelta
from pathlib import Path

import pytest
from django.template import Context, Template
from django.utils import timezone
from hypothesis import given
from hypothesis import strategies as st

from tests.outlook.reference import write_files
from tests.support.plant import when
from wearline.exchange.imports.importing import import_files
from wearline.outbox.models import Claim
from wearline.outlook.models import ServiceInterval, Tally
from wearline.outlook.track.backtests import backtests_of
from wearline.outlook.track.scoring import Score
from wearline.outlook.track.upkeep import keep_up
from wearline.repairs.models import Repair


def caught_up(plant, **options):
    plant.assess_stale()
    keep_up(**options)


def wear(plant, tag, life, born=1000, days=None, **values):
    """From 10 mm to the limit of 6 mm in `life` days, read every 60."""
    plant.part(tag, in_service=born, **values)
    plant.read(tag, {born - age: round(10 - 4 * age / life, 3) for age in range(60, days or life + 61, 60)})


def intervals(tag):
    found = ServiceInterval.objects.filter(asset__tag=tag).exclude(ending="running").order_by("started_on")
    return [(one.ending, (one.ended_on - one.started_on).days) for one in found]


def zones(**counts):
    return [counts.get(f"z{zone}", 0) for zone in range(16)]


def test_each_kind_of_ending(plant):
    wear(plant, "LIMIT", 400)
    plant.repair("LIMIT", 500, kind="failure", action="replace")
    for tag, kind, action in [("PULLED", "planned", "replace"), ("BROKE", "failure", "replace")]:
        wear(plant, tag, 900, days=300)
        plant.repair(tag, 690, kind=kind, action=action)
    wear(plant, "WELDED", 900, days=300)
    plant.repair("WELDED", 690, action="restore")
    plant.read("WELDED", {590: 7.0, 490: 5.0})
    wear(plant, "GONE", 900, days=300, retired=650)
    plant.part("SPENT", in_service=300)
    plant.read("SPENT", {300: 5.0, 200: 4.0})
    caught_up(plant, replays=False)
    assert intervals("LIMIT") == [("limit", pytest.approx(400, abs=1))]
    assert (intervals("PULLED"), intervals("BROKE")) == ([("removed", 310)], [("failure", 310)])
    assert intervals("WELDED") == [("removed", 310), ("limit", pytest.approx(150, abs=1))]
    assert (intervals("GONE"), intervals("SPENT")) == ([("removed", 350)], [])


def test_no_later_reading_leaks_into_an_earlier_forecast_not_even_a_siblings(plant):
    plant.asset("SITE")
    alike = {"parent": "SITE", "model": "Liner"}
    wear(plant, "A", 500, **alike)
    wear(plant, "B", 2000, days=250, **alike)
    wear(plant, "C", 2500, days=250, **alike)

    def forecasts():
        caught_up(plant)
        backtests = backtests_of(ServiceInterval.objects.get(asset__tag="A", ending="limit"))
        return {backtest.day: (backtest.status, backtest.p10, backtest.p50, backtest.p90) for backtest in backtests}

    before, cut = forecasts(), when(745)
    plant.read("B", {745: 8.0, 700: 7.0, 650: 6.5})
    plant.read("C", {745: 7.5, 690: 6.4})
    after_siblings = forecasts()
    plant.read("A", {745: 7.0})
    after_own = forecasts()
    earlier = [day for day in before if day < cut]
    assert len(earlier) >= 3
    assert all(before[day] == after_siblings[day] == after_own[day] for day in earlier)
    assert before != after_siblings != after_own, "the later forecasts did use them"


def test_a_voided_replacement_leaves_the_record(plant):
    wear(plant, "A", 5000, days=300)
    plant.repair("A", 690, kind="failure", action="replace")
    caught_up(plant)
    score = Score.total(Tally.objects.values_list("counts", flat=True))
    assert (score.worn_out, score.unwarned, score.verdict) == (1, 1, "few")
    repair = Repair.objects.get()
    Repair.objects.update(voided=repair.change)
    plant.read("A", {10: 9.2})
    caught_up(plant)
    assert not Tally.objects.exists()


def test_pages_show_a_life_to_its_own_site_only(plant):
    wear(plant, "SECRET", 400, model="<i>Liner")
    plant.asset("OTHER")
    caught_up(plant)
    interval, insider, outsider = ServiceInterval.objects.get(), plant.client("viewer"), plant.client("viewer", "OTHER")
    assert 200 < interval.warning_days < 400
    page = insider.get("/track-record/").text
    assert ("too few cases" in page, "&lt;i&gt;Liner" in page, "<i>" in page) == (True, True, False)
    assert "Reached its limit on" in insider.get(f"/track-record/{interval.pk}/").text
    assert "No life has ended yet" in outsider.get("/track-record/").text
    assert outsider.get(f"/track-record/{interval.pk}/").status_code == 404
    assert outsider.get("/track-record/?site=SECRET").status_code == 400
    assert outsider.get("/track-record/?model=%00").status_code == 400


def test_an_imported_part_shows_how_its_forecast_moved_on_the_first_day(plant):
    part = plant.worn_part("A", 100)
    card = Template("{% load outlook %}{% forecast_history asset %}")
    plant.assess_stale()
    assert not card.render(Context({"asset": part})).strip()
    keep_up()
    assert "How the forecast has moved" in card.render(Context({"asset": part}))
    assert not Tally.objects.exists()
    plant.repair("A", 0, action="replace")
    caught_up(plant, replays=False)
    assert not card.render(Context({"asset": part})).strip()


def test_a_second_worker_waits_until_a_dead_ones_turn_runs_out(plant):
    wear(plant, "A", 400)
    Claim.objects.create(pk="track-record", taken_until=timezone.now() + timedelta(minutes=1))
    caught_up(plant, replays=False)
    assert not ServiceInterval.objects.exists()
    Claim.objects.update(taken_until=timezone.now())
    keep_up(replays=False)
    assert ServiceInterval.objects.exists()


def test_censored_forecasts_count_as_in_a_life_table():
    # By hand: 2 of 20 - 4/2 end first; then 7 of the 14 that are left.
    score = Score(scored=16, ended_in=zones(z0=2, z7=7, z13=7), removed_in=zones(z0=4))
    assert (score.early, score.inside) == (pytest.approx(2 / 18), pytest.approx(16 / 18 / 2))


def test_no_share_is_claimed_beyond_where_all_were_removed():
    score = Score(scored=12, ended_in=zones(z5=12), removed_in=zones(z6=30))
    assert (score.early, score.inside, score.verdict) == (0, None, "few")


@given(*[st.lists(st.integers(0, 30), min_size=16, max_size=16)] * 2)
def test_shares_rise_and_censoring_never_lowers_them_below_the_plain_count(ended, removed):
    score = Score(scored=1, ended_in=ended, removed_in=removed)
    shares = [share for share in score.ended_by if share is not None]
    assert shares == sorted(shares)
    for zone, share in enumerate(shares):
        assert sum(ended[: zone + 1]) / score.forecasts - 1e-9 <= share <= 1


@pytest.mark.parametrize(
    ("early", "inside", "late", "verdict"),
    [
        (2, 16, 2, "sound"),
        (6, 13, 1, "bold"),
        (3, 1, 0, "bold"),
        (0, 9, 0, "few"),
        (0, 12, 8, "cautious"),
        (4, 12, 4, "narrow"),
    ],
)
def test_verdicts(early, inside, late, verdict):
    assert Score(scored=early + inside + late, ended_in=zones(z3=early, z4=inside, z12=late)).verdict == verdict


@pytest.mark.slow
def test_imported_lasers_end_when_the_data_say_and_mostly_inside_the_band(plant, tmp_path):
    if "WEARLINE_REFERENCE_DATA" not in os.environ:
        pytest.skip("WEARLINE_REFERENCE_DATA does not name the folder of recorded measurements")
    paths, lives = write_files(Path(os.environ["WEARLINE_REFERENCE_DATA"]) / "degradation", "gaas-laser", 24, tmp_path)
    import_files(paths)
    caught_up(plant)
    hours = {one.asset.tag: one.end_age * 365.25 * 24 for one in ServiceInterval.objects.filter(ending="limit")}
    assert hours == pytest.approx(lives, rel=1e-3)
    score = Score.total(Tally.objects.values_list("counts", flat=True))
    assert (score.inside > 0.75, score.early < 0.15, score.unwarned) == (True, True, 0)
