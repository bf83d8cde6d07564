import random
from datetime import timedelta
from decimal import Decimal

import numpy as np
import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from tests.outlook.test_chances import ahead, restate
from wearline import sdk
from wearline.assessments.models import Assessment
from wearline.outlook.fleet import Fleet
from wearline.outlook.models import OutlookRow
from wearline.outlook.outlook_rows import pack
from wearline.outlook.plans import Plan
from wearline.outlook.shutdowns import save_shutdown
from wearline.outlook.targets import Target
from wearline.outlook.track.upkeep import keep_up
from wearline.plant.changes.writing import changing
from wearline.plant.models import Asset, Change, Edit, Shutdown
from wearline.repairs import stock
from wearline.work.models import WorkOrder


def shut(site, days, name="Spring"):
    with changing(None, Change.Source.COMMAND) as change:
        return save_shutdown(change, site, name, ahead(days), ahead(days + 4))


def keep_spare(site, model, lead, cost, on_hand):
    with changing(None, Change.Source.COMMAND) as change:
        stock.book(change, stock.save_spare(change, site, model, lead, cost), "count", on_hand)


def foresee(plant, tag, first, last):
    """A life spread evenly between so many days from now, with its due date at 10 %."""
    one = plant.assessed(tag)
    ages = [one.age + (first + (last - first) * level) / 365.25 for level in sdk.PROBABILITIES]
    due = ahead(first + (last - first) // 10)
    restate(plant, tag, ages=ages, due_date=due, computed_due_date=due)


@pytest.fixture
def site(plant):
    """Parts due in 30, 130, 140 and 600 days, and shutdowns in 100 and 300."""
    site = plant.asset("SITE")
    spans = {"SOON": (20, 120), "NEXT": (110, 310), "BARE": (120, 320), "LATE": (500, 1500)}
    for tag in spans:
        plant.worn_part(tag, 900, parent="SITE", model="" if tag == "BARE" else "Liner")
    plant.part("UNREAD", parent="SITE", in_service=50)
    for tag, span in spans.items():
        foresee(plant, tag, *span)
    keep_spare(site, "Liner", 95, Decimal(1000), 1)
    shut(site, 100)
    shut(site, 300, "Autumn")
    return site


def spring():
    return Shutdown.objects.get(name="Spring")


def tags(response):
    return [row["one"].asset.tag for row in response.context["rows"]]


def test_the_next_shutdown_is_answered_at_once(plant, site):
    client = plant.client("viewer")
    page = client.get("/outlook/")
    assert "Replace 2 parts at this stop, for about 1,000\xa0EUR." in page.text
    assert "1 part falls due before it, for about 1,000\xa0EUR." in page.text
    assert "1 of these parts has no known cost" in page.text
    assert "1 whose life is unknown." in page.text
    assert page.context["rows"][0]["chance"] == pytest.approx(0.8, abs=0.011)
    lists = {name: tags(client.get("/outlook/", {"show": name})) for name in ("before", "at", "after", "unknown")}
    assert lists == {"before": ["SOON"], "at": ["NEXT", "BARE"], "after": ["LATE"], "unknown": ["UNREAD"]}
    assert page.context["can_wait"] == 1


def test_the_second_liner_must_be_ordered_now(plant, site):
    (need,) = Plan(plant.person("viewer"), Target.at(spring())).needs()
    assert (need.wanted, need.short, need.order_by, need.is_for_now) == (2, 1, ahead(5), True)


def test_a_long_lead_time_reaches_past_the_next_stop(plant, site):
    keep_spare(site, "Liner", 700, None, 2)
    (need,) = Plan(plant.person("viewer"), Target.at(spring())).needs()
    assert (need.wanted, need.needed_on, need.is_for_now) == (3, ahead(600), True)


def test_the_months_add_up_to_the_parts_that_wear_out_within_them(plant, site):
    months = Plan(plant.person("viewer"), Target.at(spring())).months()
    assert sum(month.parts.mean for month in months) == pytest.approx(3)
    assert sum(month.cost.mean for month in months) == pytest.approx(2000)
    assert sum(month.beyond_stock for month in months) == pytest.approx(2)
    assert all(month.cost.low <= month.cost.mean <= month.cost.high <= 2000 for month in months)


def test_an_alarm_with_no_forecast_is_due_now(plant, site):
    restate(plant, "UNREAD", status="urgent", computed_status="urgent", reason="Zone D.")
    assert "UNREAD" in tags(plant.client("viewer").get("/outlook/?show=before"))


def test_with_no_unit_cost_the_planned_replacements_of_that_model_give_it(plant):
    plant.asset("SITE")
    for tag in ("A", "B"):
        plant.part(tag, parent="SITE", model="Old", in_service=900)
    plant.repair("A", 800, action="replace", cost=Decimal(50))
    plant.asset("A", model="Liner", since=600)
    plant.repair("A", 600, action="replace", cost=Decimal(700))
    plant.repair("A", 400, kind="failure", action="replace", cost=Decimal(5000))
    for tag in ("A", "B"):
        plant.read(tag, {5: 5.0})
    plant.assess_stale()
    keep_up(replays=False)
    plan = Plan(plant.person("viewer"), Target.on(ahead(30)))
    assert plan.bill(plan.before) == (2, 700, 1)


def test_a_part_that_could_wait_counts_in_the_shutdown_that_it_is_ticked_into(plant, site):
    client, late = plant.client("manager"), Asset.objects.get(tag="LATE")
    page = client.post(f"/outlook/shutdowns/{spring().pk}/orders/", {"parts": [late.pk]}, follow=True)
    assert "Replace 3 parts at this stop, for about 2,000\xa0EUR." in page.text
    assert (page.context["can_wait"], page.context["needs"][0][0].wanted) == (0, 3)
    assert "LATE" in tags(client.get("/outlook/", {"show": "at"}))
    listed = client.get(f"/outlook/shutdowns/{spring().pk}/work/")
    assert [order.asset for order in listed.context["page"]] == [late]
    assert "0 of 1 done" in listed.text


def test_ticked_parts_become_the_shutdowns_orders_once(plant, site):
    client, url = plant.client("manager"), f"/outlook/shutdowns/{spring().pk}/orders/"
    ids = list(Asset.objects.filter(tag__in=["SOON", "NEXT"]).values_list("pk", flat=True))
    for _twice in range(2):
        page = client.post(url, {"parts": ids}, follow=True)
    assert sorted(spring().orders.values_list("asset__tag", "due_date")) == [("NEXT", ahead(100)), ("SOON", ahead(100))]
    assert "may not last until then: SOON." in page.text
    assert plant.client("technician").post(url, {"parts": ids}).status_code == 403

    edit = {"name": "Spring", "starts": ahead(90), "ends": ahead(95)}
    client.post(f"/outlook/shutdowns/{spring().pk}/", edit)
    assert set(spring().orders.values_list("due_date", flat=True)) == {ahead(90)}
    assert Edit.objects.filter(field="starts", before=str(ahead(100)), after=str(ahead(90))).exists()
    client.post(f"/outlook/shutdowns/{spring().pk}/remove/")
    assert WorkOrder.objects.open().get(asset__tag="SOON").due_date == ahead(30)


def test_a_shutdown_is_checked_and_made_once(plant):
    plant.asset("SITE")
    client = plant.client("engineer")
    form = {"site": "SITE", "name": "<b>May</b>", "starts": ahead(9), "ends": ahead(8)}
    assert "must not be before" in client.post("/outlook/shutdowns/new/", form).text
    assert "within 50 years" in client.post("/outlook/shutdowns/new/", form | {"ends": "9999-12-31"}).text
    for _twice in range(2):
        client.post("/outlook/shutdowns/new/", form | {"ends": ahead(9)})
    assert Shutdown.objects.count() == 1
    assert "&lt;b&gt;May" in client.get("/outlook/shutdowns/").text


def test_nothing_of_another_site_shows(plant, site):
    other = plant.asset("OTHER")
    plant.worn_part("MINE", 50, parent="OTHER")
    plant.assess_stale()
    client, own = plant.client("manager", "OTHER"), shut(other, 200, "Own")
    for url in ("/outlook/", f"/outlook/?until={ahead(400)}", "/outlook/shutdowns/", "/outlook/shutdowns/new/"):
        text = client.get(url).text
        assert not [word for word in ("SOON", "Spring<", "Liner", "SITE") if word in text]
    assert client.get(f"/outlook/?shutdown={spring().pk}").status_code == 404
    assert client.post(f"/outlook/shutdowns/{spring().pk}/remove/").status_code == 404
    client.post(f"/outlook/shutdowns/{own.pk}/orders/", {"parts": [Asset.objects.get(tag="SOON").pk]})
    assert not own.orders.exists()


def test_bad_questions_get_a_message(plant):
    client = plant.client("viewer")
    for query in ("until=soon", "until=", "until=0001-01-01", "until=9999-12-31", f"until={ahead(5)}&site=%00"):
        page = client.get(f"/outlook/?{query}")
        assert (page.status_code, 'class="fault"' in page.text) == (400, True)
    for query in ("shutdown=x", "shutdown=²", f"shutdown={10**30}"):
        assert client.get(f"/outlook/?{query}").status_code == 404
    assert "No part has been assessed" in client.get("/outlook/?show=x&page=-1").text


def test_the_number_of_queries_does_not_grow(plant, site):
    client = plant.client("manager")

    def queries():
        with CaptureQueriesContext(connection) as seen:
            client.get("/outlook/")
        return len(seen)

    few = queries()
    for number in range(6):
        plant.worn_part(f"P{number}", 150, parent="SITE", model=f"M{number}")
    plant.assess_stale()
    assert queries() == few


def test_kept_outlook_rows_equal_those_made_from_scratch_after_random_changes(plant):
    chance, names = random.Random(3), [f"P{number}" for number in range(4)]
    for tag in names:
        plant.worn_part(tag, chance.randrange(50, 900))
    for step in range(20):
        tag = chance.choice(names)
        chance.choice(
            [
                lambda tag=tag, step=step: plant.read(tag, {40 - step: chance.uniform(5.5, 8)}),
                lambda tag=tag, step=step: plant.repair(tag, 40 - step, action="replace"),
                lambda tag=tag: plant.asset(tag, criticality=chance.choice(["low", "high"])),
            ]
        )()
        if chance.random() < 0.5:
            plant.assess_stale()
    plant.asset("P0", retired=ahead(0) - timedelta(days=1))
    plant.assess_stale()
    kept = np.sort(Fleet.of(OutlookRow.objects.all()).records, order="asset")
    assert kept.tobytes() == pack(list(Assessment.objects.current().order_by("asset_id"))).tobytes()
