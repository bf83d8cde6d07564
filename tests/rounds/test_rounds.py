import pytest
from django.core.exceptions import PermissionDenied
from django.test import Client
from django.urls import reverse

from tests.support.plant import when
from wearline.inspections.models import Point
from wearline.plant.changes.writing import Rejected, changing
from wearline.plant.models import Asset, Change, Edit
from wearline.rounds.models import Round
from wearline.rounds.progress import progress_of
from wearline.rounds.routes import MAX_STOPS, arrange_stops, create_round
from wearline.work.models import WorkOrder


@pytest.fixture
def site(plant):
    site = plant.asset("SITE")
    for tag, days_left in (("A", 100), ("B", 900)):
        plant.worn_part(tag, days_left, parent="SITE")
    return site


def make(site, checks=(), every_days=7, name="Walls", by=None):
    with changing(by, Change.Source.COMMAND) as change:
        return create_round(change, site, name, Point.objects.filter(asset__site=site), checks, every_days)


def walk(client, round, fields):
    response = client.post(reverse("round-walk", args=[round.pk]), fields | {"unattended": "yes"})
    assert response.status_code == 302


def wall(tag):
    return f"point-{Point.objects.get(asset__tag=tag).pk}"


def progress():
    return progress_of(Round.objects.all())[0]


def test_a_round_walked_in_two_goes_is_next_due_from_its_oldest_answer(plant, site):
    round, client = make(site), plant.client("technician")
    assert (progress().due, progress().answered, progress().stops) == (when(0), 0, 2)
    walk(client, round, {wall("A"): "6.4", "date": when(3).isoformat()})
    assert (progress().due, progress().answered) == (when(0), 1)
    assert "1 of 2 done" in client.get(reverse("rounds")).text
    assert "Done on this round" in client.get(reverse("round-walk", args=[round.pk])).text
    walk(client, round, {f"{wall('B')}-skip": "running"})
    assert (progress().due, progress().answered, progress().skipped) == (when(-4), 0, 1)


def test_an_old_entry_that_arrives_late_is_no_progress(plant, site):
    round, client = make(site), plant.client("technician")
    walk(client, round, {wall("A"): "6.4", wall("B"): "8"})
    walk(client, round, {wall("A"): "6.5", "date": when(20).isoformat()})
    assert (progress().due, progress().answered) == (when(-7), 0)


def test_a_reading_taken_from_a_label_counts_in_the_round(plant, site):
    make(site)
    plant.client("technician").post(reverse("inspect", args=[site.pk]), {wall("B"): "7.9"})
    assert progress().answered == 1


def test_with_no_interval_the_first_part_to_need_measuring_sets_the_date(plant, site):
    make(site, ["Guard in place"], every_days=None)
    first = plant.assessed("A").next_inspection
    assert when(0) < first < plant.assessed("B").next_inspection
    assert progress().due == first


def test_a_part_never_measured_makes_such_a_round_due_now(plant, site):
    plant.part("C", parent="SITE")
    make(site, every_days=None)
    plant.assess_stale()
    assert progress().due <= when(0)


def test_a_retired_part_does_not_hold_a_round_open(plant, site):
    round = make(site)
    plant.asset("B", retired=1)
    walk(plant.client("technician"), round, {wall("A"): "6.4"})
    assert (progress().stops, progress().due) == (1, when(-7))


def test_only_a_failed_check_raises_a_request_even_if_its_stop_was_removed_meanwhile(plant, site):
    round = make(site, ["Lit", (Asset.objects.get(tag="A"), "Guard in place")])
    lit, guard = round.stops.filter(point=None)
    with changing(None, Change.Source.COMMAND) as change:
        arrange_stops(change, round, [], removed=[guard.pk])
    answers = {f"check-{lit.pk}": "pass", f"check-{guard.pk}": "fail", f"check-{guard.pk}-remark": "Two bolts gone"}
    walk(plant.client("technician"), round, answers)
    order = WorkOrder.objects.get()
    assert (order.asset.tag, order.title, order.details) == ("A", "Failed check: Guard in place", "Two bolts gone")


def test_an_engineer_makes_extends_and_orders_a_round(plant, site):
    client, new = plant.client("engineer"), {"name": "Walls", "tag": "SITE", "every_days": "14"}
    edit = client.post(reverse("round-new"), new).url
    assert "already has a round" in client.post(reverse("round-new"), new).text
    for _twice in range(2):
        client.post(edit, {"add": "", "tag": "B", "question": "Dry"})
    a, b, dry = Round.objects.get().stops.all()
    client.post(edit, {"name": "Walls", f"place-{dry.pk}": "1", f"remove-{b.pk}": "on"})
    assert list(Round.objects.get().stops.filter(is_removed=False)) == [dry, a]
    assert Edit.objects.get(field="stops").after == "B Dry; A wall"
    assert "Dry" in client.get(Round.objects.get().get_absolute_url()).text


def test_a_round_keeps_to_its_site_its_size_and_engineers(plant, site):
    with pytest.raises(Rejected, match="not on this round's site"):
        make(site, [(plant.asset("OTHER"), "Lit")])
    with pytest.raises(Rejected, match="at most 500"):
        make(site, [str(number) for number in range(MAX_STOPS)])
    with pytest.raises(PermissionDenied):
        make(site, by=plant.person("technician"))
    assert not Round.objects.exists()


def test_nothing_of_another_site_shows(plant, site):
    round = make(site, name="Secret walk")
    walk(plant.client("technician"), round, {wall("A"): "6.4"})
    plant.asset("OTHER")
    client = plant.client("engineer", "OTHER")
    assert "Secret" not in client.get(reverse("rounds")).text
    pages = dict.fromkeys(("round", "round-edit", "round-walk"), round.pk)
    pages |= {"labels": site.pk, "asset-inspections": site.pk, "inspection": round.inspections.get().pk}
    assert {client.get(reverse(name, args=[pk])).status_code for name, pk in pages.items()} == {404}
    assert client.get(reverse("scan"), {"tag": "A"}).status_code == 404


def test_a_label_opens_the_form_after_a_rename(plant, settings):
    settings.PUBLIC_URL = "http://wear.example"
    part, client = plant.part("P/1 & ../ü?"), plant.client("technician")
    (label,) = client.get(reverse("labels", args=[part.pk])).context["labels"]
    assert label.link == "http://wear.example/scan/?tag=P%2F1+%26+..%2F%C3%BC%3F"
    plant.asset(part.tag, tag="P-2")
    path = label.link.removeprefix(settings.PUBLIC_URL)
    assert client.get(path).url == reverse("inspect", args=[part.pk])
    assert plant.client("viewer").get(path).url == part.get_absolute_url()


def test_the_app_is_installable_and_its_public_pages_name_nobody(plant):
    manifest = Client().get(reverse("manifest")).json()
    assert (manifest["display"], manifest["start_url"]) == ("standalone", reverse("rounds"))
    assert [Client().get(icon["src"]).status_code for icon in manifest["icons"]] == [200, 200]
    client = plant.client("technician")
    assert client.user.username not in client.get(reverse("no-signal")).text


def test_the_list_downloads_with_each_round_s_progress(plant, site):
    client = plant.client("technician")
    walk(client, make(site), {wall("A"): "6.4"})
    plant.asset("OTHER")

    def lines(client):
        return client.get(reverse("download", args=["rounds"])).getvalue().decode("utf-8-sig").splitlines()[1:]

    assert reverse("download", args=["rounds"]) in client.get(reverse("rounds")).text
    assert lines(client) == [f"Walls,SITE,7,{when(0)},2,1,0"]
    assert lines(plant.client("viewer", "OTHER")) == []
