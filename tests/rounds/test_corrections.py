"""A correction changes only what was edited, on every form, and is offered only to those who may make it."""

from datetime import UTC, date, datetime
from decimal import Decimal

import pytest
from django.urls import reverse

from tests.workbench.posting import as_drawn
from wearline.inspections.entries.writing import EntryRow, record_entry
from wearline.inspections.models import Entry, Reading
from wearline.plant.changes.writing import changing
from wearline.plant.models import Change, MeterReading
from wearline.repairs.models import Repair

LONG = 7.0999999046325684
FIRST_HALF = datetime(2025, 10, 26, 0, 50, 41, 250_000, UTC)  # 02:50 in Berlin, before the clocks go back
SECOND_HALF = datetime(2025, 10, 26, 1, 10, 15, 123_456, UTC)  # 02:10, after
NOTE = " Two\r\nlines "


@pytest.fixture
def engineer(plant, settings):
    settings.TIME_ZONE = "Europe/Berlin"
    return plant.client("engineer")


def correct(client, route, record, page=None, **edits):
    url = reverse(route, args=[record.pk])
    return client.post(url, as_drawn(page or client.get(url)).dict() | {"reason": "A slip"} | edits)


def four_records(plant, when, by=None):
    """One of each kind, by the route that corrects it."""
    plant.asset("OIL", type="oil-system", parameters={"oil_volume_l": 40})
    plant.point("OIL", "wall", limit=6.0, initial=10.0)
    plant.read("OIL", {when: LONG}, note=NOTE, by=by)
    with changing(by, Change.Source.API) as change:
        record_entry(change, EntryRow("OIL", "top-up", when, {"volume_l": LONG}, note=NOTE))
    plant.meter("OIL", {when: LONG})
    plant.repair("OIL", when, SECOND_HALF, cost=Decimal("123456789.12"), note=NOTE)
    return {"reading-correct": Reading, "entry-correct": Entry, "meter-correct": MeterReading, "repair-correct": Repair}


def columns(model):
    (row,) = model.objects.live().values()
    return {name: value for name, value in row.items() if name not in ("id", "change_id")}


@pytest.mark.parametrize("when", [FIRST_HALF, SECOND_HALF, date(2025, 10, 26), datetime(2025, 6, 30, 22, tzinfo=UTC)])
def test_a_form_sent_back_as_it_was_shown_changes_nothing(plant, engineer, when):
    for route, model in four_records(plant, when).items():
        before = columns(model)
        assert correct(engineer, route, model.objects.get()).status_code == 302
        assert (model.objects.count(), columns(model)) == (2, before)


def test_another_day_keeps_the_time_and_another_time_is_taken_as_typed(plant, engineer):
    plant.part("P")
    plant.read("P", {SECOND_HALF: 9.0})
    correct(engineer, "reading-correct", Reading.objects.get(), date="2025-11-02")
    assert Reading.objects.live().get().at == SECOND_HALF.replace(month=11, day=2)
    correct(engineer, "reading-correct", Reading.objects.live().get(), date_time="09:30")
    assert Reading.objects.live().get().at == datetime(2025, 11, 2, 8, 30, tzinfo=UTC)


def test_a_corrected_piece_stays_in_its_set_and_one_moved_away_can_rejoin_it(plant, engineer):
    part = plant.asset("HAMMERS", type="worn-set", in_service="2025-06-01")
    point = part.points.get()
    plant.point("HAMMERS", point.name, limit=46.0, direction="down")
    key, pieces = f"point-{point.pk}", "48,1 47,9 4,59 48,3 48,0"
    sent = {key: pieces, f"{key}-sure": pieces, "moment": "2025-12-31T10:05:41.5Z"}
    engineer.post(reverse("inspect", args=[part.pk]), sent)
    live = Reading.objects.live().order_by("piece")

    correct(engineer, "reading-correct", live.get(piece="3"), value="45,9")
    assert [one.value for one in live.all()] == [48.1, 47.9, 45.9, 48.3, 48.0]
    assert len({one.at for one in live.all()}) == 1
    assert plant.assessed("HAMMERS").status == "at-limit"

    for time, sets in (("08:00", 2), ("11:05", 1)):
        correct(engineer, "reading-correct", live.get(piece="3"), date_time=time)
        assert len({one.at for one in live.all()}) == sets


def test_a_correction_is_in_the_person_s_unit_and_an_untouched_value_is_not_converted(plant, engineer):
    plant.part("P")
    plant.read("P", {3: 8.41})
    engineer.user.prefers_inches = True
    engineer.user.save()
    page = engineer.get(reverse("reading-correct", args=[Reading.objects.get().pk]))
    assert "wall, in" in page.text
    assert as_drawn(page)["value"] == "0.331102"
    correct(engineer, "reading-correct", Reading.objects.get(), note="Looked again")
    assert Reading.objects.live().get().value == 8.41

    engineer.user.prefers_inches = False  # In another tab, while the form is open.
    engineer.user.save()
    correct(engineer, "reading-correct", Reading.objects.live().get(), page, value="0,33")
    assert Reading.objects.live().get().value == 8.382


def test_a_surprising_correction_is_queried_and_confirmed_for_that_value_only(plant, engineer):
    plant.worn_part("P", 500)
    last = Reading.objects.latest("at")
    assert "much better than last time" in correct(engineer, "reading-correct", last, value="73").text
    queried = correct(engineer, "reading-correct", last, value="0.73", sure="73")
    assert "much lower than expected" in queried.text
    assert "sure" not in as_drawn(queried)
    assert Reading.objects.live().latest("at") == last
    correct(engineer, "reading-correct", last, value="0,73", sure="0.73")
    assert Reading.objects.live().latest("at").value == 0.73


def test_a_technician_is_offered_correct_exactly_where_it_is_allowed(plant):
    ada = plant.client("technician")
    kinds = four_records(plant, FIRST_HALF, by=ada.user)
    asset, repair = Entry.objects.get().asset_id, Repair.objects.get()
    lists = [reverse(name, args=[asset]) for name in ("asset-readings", "asset-entries", "asset-meters")]
    shown = "".join(ada.get(url).text for url in [*lists, repair.get_absolute_url()])
    urls = [reverse(route, args=[model.objects.get().pk]) for route, model in kinds.items()]
    assert [f'"{url}"' in shown for url in urls] == [True, True, False, False]
    assert [ada.get(url).status_code for url in urls] == [200, 200, 403, 403]
    assert ada.get(reverse("repair-void", args=[repair.pk])).status_code == 403
