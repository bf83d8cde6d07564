import random
import re
from contextlib import suppress
from datetime import date, datetime, timedelta
from decimal import Decimal
from html import unescape

import pytest
import time_machine
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from tests.exchange.samples import SAMPLES
from tests.reliability.reading import text_of
from wearline.exchange.imports.importing import import_files
from wearline.outbox.posting import remind
from wearline.plant.assets import set_state
from wearline.plant.changes.writing import Rejected, changing
from wearline.plant.models import Asset, Change
from wearline.reliability.dashboard import posting
from wearline.reliability.indicators import indicator_rows
from wearline.reliability.models import Loss, MonthlyTotals, Tally
from wearline.reliability.periods import Period
from wearline.repairs.log import void_repairs
from wearline.repairs.models import Repair
from wearline.work.models import WorkOrder

HALF_YEAR = {"first": "2026-01", "last": "2026-06"}


@pytest.fixture(autouse=True)
def clock():
    with time_machine.travel("2026-11-01T12:00Z", tick=False) as traveller:
        yield traveller


def settle(plant):
    plant.assess_stale()
    assert posting.catch_up()


def dashboard(client, **query):
    return client.get(reverse("reliability"), query)


def follow(client, response, *words):
    """The first link whose address holds all the words."""
    links = map(unescape, re.findall(r'href="([^"]+)"', response.text))
    return text_of(client.get(next(link for link in links if all(word in link for word in words))))


def test_a_sites_figures_are_the_totals_of_its_machines(plant):
    import_files(SAMPLES)
    settle(plant)
    hours = 2896 + 1810 + 4344 + 4344 + 4312
    text = text_of(dashboard(plant.client("viewer"), **HALF_YEAR))
    assert f"Availability {100 * hours / (hours + 24):.2f} %" in text
    assert f"MTBF {hours / 2:,.0f} h" in text
    assert "MTTR 9 h down from 10 h Failures 2 up from 1 Down for failures 24 h up from 4 h" in text
    assert "Most time lost to failures PU-4 Slurry pump 24 h" in text
    assert "CR-1 Cone crusher 1 18,400 EUR PU-4 Slurry pump 3,300 EUR" in text
    assert "Jobs 2 2 50 % Downtime 24 h 24 h 50 %" in text
    assert "Plugged 1 50 % 2 Vibration 1 100 %" in text


def test_the_figures_lead_to_their_records(plant):
    import_files(SAMPLES)
    with changing(None, Change.Source.COMMAND) as change:
        WorkOrder.objects.create(asset=plant.asset("PU-4"), title="Repack", due_date=date(2026, 5, 1), raised=change)
    settle(plant)
    client = plant.client("viewer")
    page = dashboard(client, **HALF_YEAR)
    assert "2 in all" in follow(client, page, "/repairs/?", "kind=failure", "from=2026-01-01")
    assert "Failure: Plugged" in follow(client, page, "mode=Plugged")
    assert "PU-4 Slurry pump 4,312 h 2" in follow(client, page, "/machines/")
    assert "PU-4-SLEEVE" in follow(client, page, "status=at-limit", "criticality=medium")
    assert "Repack" in follow(client, page, "/backlog/", "overdue")
    overdue = re.search(r"overdue for inspection (\d+)", text_of(page))[1]
    assert f"· {overdue} in all" in follow(client, page, "/parts/", "overdue")
    late = sum(order.due_date < date(2026, 11, 1) for order in WorkOrder.objects.exclude(due_date=None))
    # The worn sleeve and the urgent liner have raised an order each.
    assert f"open work orders 3 Of those, past their due date {late}" in text_of(page)


def two_sites(plant):
    for site in ("EAST", "WEST"):
        plant.asset(site)
        plant.asset(f"{site}-AREA", parent=site)
        plant.asset(f"{site}-PUMP", parent=f"{site}-AREA", in_service="2024-01-01", criticality="high")
        plant.part(f"{site}-RING", parent=f"{site}-PUMP")
        plant.repair(f"{site}-RING", "2026-02-01T00:00", "2026-02-01T05:00", "failure", failure_mode=f"{site} mode")
    plant.repair("EAST-PUMP", "2026-03-01T00:00", "2026-03-01T01:00", "failure")
    plant.part("LONE", in_service="2024-01-01")
    plant.repair("LONE", "2026-03-01T00:00", "2026-03-01T02:00", "failure")
    settle(plant)


def test_the_filter_and_the_persons_sites_narrow_every_panel(plant):
    two_sites(plant)
    everyone, east = plant.client("viewer"), plant.client("viewer", "EAST")
    for client, query, failures in [
        (everyone, {}, 4),
        (everyone, {"within": "WEST-AREA"}, 1),
        (everyone, {"within": "LONE"}, 1),
        (everyone, {"first": "2026-03", "last": "2026-03"}, 2),
        (east, {}, 2),
        (east, {"type": "wearing-part"}, 1),
        (plant.client("viewer", "EAST", "LONE"), {}, 3),
    ]:
        assert f" Failures {failures} " in text_of(dashboard(client, **query)).split("Month by month")[0]
    assert "High 0 0 0 0 1 Medium" in text_of(dashboard(east))
    for page in ("", "-repairs", "-machines", "-parts", "-backlog"):
        assert not re.search("WEST|LONE", east.get(reverse(f"reliability{page}")).text)
        assert east.get(reverse(f"reliability{page}"), {"within": "WEST"}).status_code == 404


@pytest.mark.parametrize("page", ["", "-repairs", "-machines", "-parts", "-backlog"])
def test_a_bad_filter_is_named(plant, page):
    query = {"first": "2026-06", "last": "2026-01", "from": "2026-06-01", "to": "2026-01-01", "type": "\0"}
    assert 'role="alert"' in plant.client("viewer").get(reverse(f"reliability{page}"), query).text


def test_the_queries_do_not_grow_with_the_plant(plant):
    two_sites(plant)
    client, counts = plant.client("viewer"), []
    for more in (1, 6):
        for number in range(more):
            plant.part(f"P{more}-{number}", parent="EAST-AREA", in_service="2025-01-01")
            plant.repair(f"P{more}-{number}", "2026-05-01T00:00", "2026-05-01T03:00", "failure", cost=Decimal(5))
        settle(plant)
        with CaptureQueriesContext(connection) as queries:
            dashboard(client)
        counts.append(len(queries))
    assert counts[0] == counts[1]


def stored():
    losses = Loss.objects.values_list("asset", "site", "kind", "month", "failures", "failure_seconds", "cents")
    return set(Tally.objects.values_list("place", "kind", "month", "name", "value")), sorted(losses)


def change_something(plant, chance):
    tags = list(Asset.objects.order_by("pk").values_list("tag", flat=True))
    tag, start = chance.choice(tags), datetime.fromisoformat("2025-06-01") + timedelta(hours=chance.randrange(11_000))
    end = chance.choice([None, *(start + timedelta(hours=hours) for hours in (1, 30, 900))])
    details = {"failure_mode": chance.choice("AB"), "cost": Decimal(chance.randrange(9999)) / 100}

    def void():
        with changing(None, Change.Source.COMMAND) as change:
            void_repairs(change, Repair.objects.filter(asset__tag=tag))

    def stand():
        with changing(None, Change.Source.COMMAND) as change:
            set_state(change, Asset.objects.get(tag=tag), chance.choice(["standby", "running"]), start.date())

    changes = [
        *[lambda: plant.repair(tag, start, end, chance.choice(["failure", "planned"]), **details)] * 4,
        lambda: plant.meter(tag, {start.date(): (start.date() - date(2024, 1, 1)).days * 9}),
        lambda: plant.asset(f"NEW-{len(tags)}", parent=tag, type=chance.choice(["", "wearing-part"])),
        lambda: plant.asset(tag, parent=chance.choice(tags)),
        lambda: plant.asset(tag, model=chance.choice(["", "M"]), criticality=chance.choice(["", "low"])),
        lambda: plant.asset(tag, retired=start.date()),
        lambda: plant.read("EAST-RING", {start.date(): chance.uniform(5, 10)}),
        void,
        stand,
    ]
    with suppress(Rejected):
        chance.choice(changes)()


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(3))
def test_the_roll_ups_equal_a_computation_from_scratch_after_a_random_run(plant, clock, seed):
    two_sites(plant)
    chance = random.Random(seed)
    for step in range(45):
        change_something(plant, chance)
        if chance.random() < 0.5:
            settle(plant)
        if step == 10:
            clock.shift(timedelta(days=35))
    settle(plant)
    kept = stored()
    for model in (MonthlyTotals, Loss, Tally):
        model.objects.all().delete()
    remind(posting.CONSUMER, Asset.objects.values_list("pk", flat=True))
    posting.catch_up()
    assert kept == stored()
    machines = Asset.objects.filter(monthly_totals__standing="machine")
    rows = indicator_rows(None, machines, Period.of_days(date(2025, 1, 1), date(2027, 1, 1)))
    tallies = Tally.objects.filter(place=0, kind="", name="operating_seconds", month__gte=2025 * 12)
    assert sum(one.value for one in tallies) / 3600 == pytest.approx(sum(row["operating_h"] for row in rows))
