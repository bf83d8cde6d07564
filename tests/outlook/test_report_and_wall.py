from datetime import datetime, time, timedelta
from decimal import Decimal

import pytest

from wearline.core import plant_time
from wearline.reliability.dashboard.posting import catch_up


@pytest.fixture
def sites(plant):
    stopped = datetime.combine(plant_time.today().replace(day=1) - timedelta(days=10), time(8))
    for site, hours in (("EAST", 5), ("WEST", 7)):
        plant.asset(site)
        plant.asset(f"{site}-PUMP", parent=site, in_service=1000)
        plant.worn_part(f"{site}-RING", 10, parent=f"{site}-PUMP")
        plant.repair(f"{site}-PUMP", stopped, stopped + timedelta(hours=hours), "failure", cost=Decimal(hours * 111))
    plant.assess_stale()
    catch_up()


def test_the_report_tells_of_last_month_and_what_lies_ahead_on_ones_own_sites(plant, sites):
    client = plant.client("viewer", "EAST")
    text = client.get("/report/").text
    assert all(words in text for words in ("5 h", "555\xa0EUR", "EAST-RING", "1 part falls due before"))
    assert not [words for words in ("WEST", "777") if words in text]
    assert "555\xa0EUR" not in client.get(f"/report/?month={plant_time.today():%Y-%m}&site=EAST").text
    assert [client.get(f"/report/?{query}").status_code for query in ("site=WEST", "month=1999-13")] == [400, 400]


def test_the_wall_has_no_menu_and_refreshes_only_for_news(plant, sites):
    client = plant.client("viewer")
    page = client.get("/wall/?site=EAST")
    assert ("EAST-RING" in page.text, "WEST" in page.text, 'id="menu"' in page.text) == (True, False, False)
    poll = f"/wall/?site=EAST&v={page.context['freshness'].version}"
    assert client.get(poll, headers={"HX-Request": "true"}).status_code == 204
    plant.read("EAST-RING", {0: 5.0})
    plant.assess_stale()
    assert client.get(poll, headers={"HX-Request": "true"}).context["counts"]["at-limit"] == 1
