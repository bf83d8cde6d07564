from datetime import date

import pytest
import time_machine
from hypothesis import given
from hypothesis import strategies as st

from tests.exchange.samples import SAMPLES
from tests.reliability.reading import tab, text_of
from wearline.exchange.imports.importing import import_files
from wearline.plant.assets import set_state
from wearline.plant.changes.writing import changing
from wearline.plant.models import Asset, Change
from wearline.reliability.dashboard import posting
from wearline.reliability.indicators import indicator_rows
from wearline.reliability.periods import Period
from wearline.reliability.spans import Spans
from wearline.reliability.wording import shown
from wearline.repairs.log import void_repairs
from wearline.repairs.models import Repair

PU_4 = {
    "failures": 2,
    "failure_downtime_h": 24,
    "planned_downtime_h": 8,
    "operating_h": 4312,
    "mtbf_h": 2156,
    "mttr_h": 9,
    "availability": 4312 / 4336,
    "technical_utilisation": 4312 / 4344,
}


@pytest.fixture(autouse=True)
def _on_a_known_day():
    with time_machine.travel("2026-11-01T00:00Z", tick=False):
        yield


def figures(tag, start="2026-01-01", end="2026-02-01", *keys):
    period = Period.of_days(date.fromisoformat(start), date.fromisoformat(end))
    (row,) = indicator_rows(None, Asset.objects.filter(tag=tag), period)
    return tuple(row[key] for key in keys) if keys else row


def january(tag, *keys):
    return figures(tag, "2026-01-01", "2026-02-01", *keys)


def state(tag, *changes):
    with changing(None, Change.Source.COMMAND) as change:
        for name, day in changes:
            set_state(change, Asset.objects.get(tag=tag), name, date.fromisoformat(day))


@pytest.mark.slow
def test_the_command_gives_the_table_of_the_samples(install):
    wearline = install()
    wearline.run("import", *SAMPLES)
    rows = {row["asset"]: row for row in wearline.json("indicators", "--from", "2026-01-01", "--to", "2026-07-01")}
    assert {key: rows["PU-4"][key] for key in PU_4} == pytest.approx(PU_4)
    assert (rows["CR-1"]["operating_h"], rows["CR-1"]["planned_downtime_h"]) == (8736 - 5840, 16)
    assert (rows["CR-2"]["operating_h"], rows["CR-2"]["mtbf_h"]) == (4240 - 3650 + 1220, None)
    assert "--to" in wearline.run("indicators", "--from", "2026-01-01", "--to", "2026-01-01", status=2).stderr


def test_the_page_gives_the_same_table(plant):
    import_files(SAMPLES)
    text = text_of(tab(plant.client("viewer"), "PU-4", **{"from": "2026-01-01", "to": "2026-07-01"}))
    for words in ("Operating time 4,312 h", "MTBF 2,156 h", "MTTR 9 h", "Availability 99.45 %", "utilisation 99.26 %"):
        assert words in text
    assert "MTBF at least (90 %) 810.2 h" in text  # 2 × 4312/10.645, from a table of χ².
    assert "24 h run 98.35 %" in text


def test_an_unfinished_repair_runs_on_and_is_named_as_left_out(plant):
    plant.asset("P", in_service="2026-10-01")
    plant.repair("P", "2026-10-02T08:00", "2026-10-02T10:00", "failure")
    plant.repair("P", "2026-10-09T08:00", "2026-10-09T12:00", "failure")
    plant.repair("P", "2026-10-31T14:00", None, "failure")
    keys = ("failures", "mttr_h", "failure_downtime_h", "operating_h")
    assert figures("P", "2026-01-01", "2027-01-01", *keys) == (3, 3, 16, 31 * 24 - 16)
    text = text_of(tab(plant.client("viewer"), "P"))
    assert "3 h on average, from 2 repairs" in text
    assert "The repair of P that began on 2026-10-31 has no end" in text


def test_a_correction_and_a_voiding_change_the_figures(plant):
    plant.asset("P")
    plant.repair("P", "2026-01-05T08:00", "2026-01-05T18:00", "failure")
    plant.repair("P", "2026-01-05T08:00", "2026-01-05T09:30", "failure")
    assert january("P", "failures", "mttr_h", "failure_downtime_h") == (1, 1.5, 1.5)
    with changing(None, Change.Source.COMMAND) as change:
        void_repairs(change, Repair.objects.all())
    assert january("P", "failures", "mttr_h", "availability") == (0, None, 1)


@pytest.mark.parametrize("later", [{}, {"2026-01-26": 42_350}])
def test_an_impossible_jump_of_the_meter_counts_at_its_usual_pace(plant, later):
    plant.asset("P", model="Pump")
    plant.meter("P", {"2026-01-01": 4110, "2026-01-11": 4210, "2026-01-21": 42_300, **later})
    plant.repair("P", "2026-01-15T00:00", "2026-01-15T10:00", "failure")
    assert january("P", "operating_h", "availability") == pytest.approx((310, 310 / 320))
    assert "estimated from its other readings" in " ".join(january("P")["warnings"])
    assert figures("P", "2026-02-01", "2026-03-01", "operating_h") == pytest.approx((280,))
    plant.assess_stale()
    posting.catch_up()
    assert "MTBF 310 h" in text_of(plant.client("viewer").get("/reliability/?first=2026-01&last=2026-01"))


def test_a_meter_with_nothing_but_an_impossible_jump_is_not_used(plant):
    plant.asset("P")
    plant.meter("P", {"2026-01-11": 4210, "2026-01-12": 42_300})
    assert january("P", "operating_h") == (31 * 24,)
    assert "is not used until it is corrected" in " ".join(january("P")["warnings"])


def test_no_period_holds_more_hours_than_the_calendar(plant):
    plant.asset("P")
    plant.meter("P", {"2026-01-01": 4210, "2026-01-02": 4250})
    assert january("P", "operating_h") == (31 * 24,)


def test_overlapping_repairs_beneath_count_their_hours_once(plant):
    plant.asset("M")
    for tag, start, end, kind in [("A", 8, 12, "failure"), ("B", 10, 14, "failure"), ("C", 6, 16, "planned")]:
        plant.asset(tag, parent="M")
        plant.repair(tag, f"2026-01-05T{start:02}:00", f"2026-01-05T{end:02}:00", kind)
    assert january("M", "failures", "failure_downtime_h", "planned_downtime_h", "mttr_h") == (2, 6, 4, 4)


def test_a_repair_that_outlasts_the_period_is_cut_for_downtime_and_whole_for_mttr(plant):
    plant.asset("P")
    plant.repair("P", "2026-01-31T20:00", "2026-02-01T06:00", "failure")
    assert january("P", "failure_downtime_h", "mttr_h") == (4, 10)
    assert figures("P", "2026-02-01", "2026-03-01", "failures", "failure_downtime_h", "mttr_h") == (0, 6, None)


@pytest.mark.parametrize(
    ("dates", "days"),
    [
        ({"in_service": "2026-01-22"}, 10),
        ({"in_service": "2020-01-01", "records_from": "2026-01-27"}, 5),
        ({"retired": "2026-01-04"}, 3),
        ({"in_service": "2026-03-01"}, 0),
    ],
)
def test_only_hours_under_watch_count_for_a_machine_and_its_parts(plant, dates, days):
    plant.asset("M", **dates)
    plant.asset("M-PART", parent="M")
    for tag in ("M", "M-PART"):
        assert january(tag, "operating_h", "availability") == (24 * days, 1 if days else None)


def test_the_failure_that_retires_a_part_counts_and_does_not_run_on(plant):
    plant.asset("M")
    plant.asset("P", parent="M", retired="2026-01-10")
    plant.repair("P", "2026-01-10T09:00", None, "failure")
    assert january("P", "failures", "operating_h") == (1, 9 * 24)
    assert january("M", "failures", "failure_downtime_h") == (1, 0)


def test_a_machine_that_stood_for_repair_throughout_was_unavailable(plant):
    plant.asset("P")
    plant.repair("P", "2025-12-01T00:00", None, "failure")
    assert january("P", "operating_h", "failure_downtime_h", "availability", "mtbf_h") == (0, 744, 0, None)


def test_standing_by_and_mothballing_are_neither_running_nor_downtime(plant):
    plant.asset("M")
    plant.asset("P", parent="M")
    state("M", ("standby", "2026-01-03"), ("mothballed", "2026-01-10"), ("running", "2026-01-30"))
    assert january("P", "operating_h", "availability") == (4 * 24, 1)


def test_a_shared_meter_does_not_run_for_a_machine_that_stands_by(plant):
    plant.asset("LINE")
    plant.asset("SPARE", parent="LINE")
    plant.meter("LINE", {"2026-01-01": 1000, "2026-02-01": 1310})
    state("SPARE", ("standby", "2026-01-11"))
    assert (january("LINE", "operating_h"), january("SPARE", "operating_h")) == ((310,), pytest.approx((100,)))


def test_days_are_the_plants_and_a_change_of_the_clocks_counts(plant, settings):
    settings.TIME_ZONE = "Europe/Berlin"
    plant.asset("P")
    plant.repair("P", "2026-03-29T00:30", "2026-03-29T04:30", "failure")
    assert figures("P", "2026-03-29", "2026-03-30", "failures", "mttr_h", "operating_h") == (1, 3, 20)
    assert figures("P", "2026-10-25", "2026-10-26", "operating_h") == (25,)


def test_few_assets_and_many_give_the_same_rows_and_only_the_persons_own(plant):
    import_files(SAMPLES)
    plant.asset("OTHER")
    period = Period.of_days(date(2026, 1, 1), date(2026, 7, 1))
    rows = indicator_rows(plant.person("viewer", "NORTH"), Asset.objects.all(), period)
    assert len(rows) == 12
    assert rows == [figures(row["asset"], "2026-01-01", "2026-07-01") for row in rows]


@pytest.mark.parametrize(
    ("query", "message"),
    [
        ({"from": "2026-02-01", "to": "2026-01-01"}, "must end after it starts"),
        ({"from": "9999-12-31"}, "year must be between"),
        ({"to": "0001-01-01"}, "year must be between"),
        ({"from": "soon"}, "valid date"),
        ({"mission_h": "nan"}, "not a number"),
    ],
)
def test_a_bad_question_is_named(plant, query, message):
    plant.asset("P")
    assert message in text_of(tab(plant.client("viewer"), "P", **query))


@given(st.lists(st.tuples(st.integers(0, 40), st.integers(0, 40))), st.integers(0, 40))
def test_spans_measure_what_a_count_of_single_hours_does(spans, time):
    hours = {hour for low, high in spans for hour in range(max(low, 5), min(high, 35, time))}
    assert Spans(spans, 5, 35).before(time) == len(hours)


def test_a_share_below_one_is_never_shown_as_all():
    assert [shown(share, "%") for share in (0.999999, 1.0)] == ["99.99 %", "100 %"]
