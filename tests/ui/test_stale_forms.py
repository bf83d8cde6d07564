"""Two tabs on one form: both changes are kept, or the second person is shown the first's."""

import threading
import uuid
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import connection
from django.http import QueryDict
from django.urls import reverse

from tests.support.forms import Tab
from tests.support.plant import when
from wearline.accounts.models import User
from wearline.asset_pages.forms import AssetForm
from wearline.demo.build import build_plant
from wearline.inspections.models import Point, Reading
from wearline.notices.models import Schedule, Webhook
from wearline.plant import tree
from wearline.plant.assets import AssetRow, save_assets
from wearline.plant.changes.writing import changing
from wearline.plant.models import Asset, Change, Horizon, MeterReading, Position, Shutdown
from wearline.reliability.diagrams import editing
from wearline.repairs import stock
from wearline.repairs.models import Repair
from wearline.rounds.models import Stop
from wearline.rounds.routes import create_round
from wearline.ui.stale_forms import EditForm
from wearline.work import orders
from wearline.work.models import Plan, WorkOrder
from wearline.work.plans import add_plan


class Office:
    """Two admins, and one of each thing that can be edited."""

    def __init__(self, plant):
        self.plant, self.site = plant, plant.asset("S")
        self.part = plant.part("P", parent="S", model="Liner", in_service=400)
        self.vera, self.omar = plant.client("admin"), plant.client("admin", name="omar")
        User.objects.filter(pk=self.vera.user.pk).update(full_name="Vera Lind")

    def tabs(self, url, **options):
        return Tab(self.vera, url, **options), Tab(self.omar, url, **options)

    def write(self, writer, *arguments, **values):
        with changing(None, Change.Source.COMMAND) as change:
            return writer(change, *arguments, **values)

    def asset(self):
        return reverse("asset-edit", args=[self.part.pk])

    def point(self):
        return reverse("point-edit", args=[Point.objects.get().pk])

    def order(self, route="order-edit"):
        order = self.write(orders.request_work, self.part, "Reline")
        self.write(orders.update_order, order, steps="Isolate\nOpen\nReline")
        return reverse(route, args=[order.pk])

    def plan(self):
        plan = self.write(add_plan, self.part, title="Grease", every=3, unit="months", lead_days=7)
        return reverse("plan-edit", args=[plan.pk])

    def spare(self):
        return reverse("spare-edit", args=[self.write(stock.save_spare, self.site, "Liner", 10, None, 0.95).pk])

    def repair(self, route="repair-correct", end=8):
        self.plant.repair("P", 9, end)
        return reverse(route, args=[Repair.objects.get().pk])

    def reading(self):
        self.plant.read("P", {5: 9.0})
        return reverse("reading-correct", args=[Reading.objects.get().pk])

    def meter_reading(self):
        self.plant.meter("P", {5: 100})
        return reverse("meter-correct", args=[MeterReading.objects.get().pk])

    def round(self):
        return reverse("round-edit", args=[self.write(create_round, self.site, "Daily", Point.objects.all()).pk])

    def person(self):
        return reverse("person", args=[self.plant.person("viewer", "S").pk])

    def webhook(self):
        return reverse("webhook", args=[Webhook.objects.create(url="http://127.0.0.1/first").pk])

    def shutdown(self):
        shutdown = Shutdown.objects.create(site=self.site, name="Spring", starts=when(-30), ends=when(-40))
        return reverse("shutdown-edit", args=[shutdown.pk])

    def diagram(self):
        return reverse("diagram-edit", args=[self.write(editing.create, self.site, "blocks", "Runs", uuid.uuid4()).pk])

    def rating(self):
        url = reverse("fmeca-rate", args=[self.part.pk])
        assert Tab(self.vera, url).save(mode="Wear", severity=3)
        return f"{url}?mode=Wear"


@pytest.fixture
def office(plant):
    return Office(plant)


# Each form, with a field and two values for it, another field and its value, and what else a save needs.
WHY = {"reason": "A slip"}
FORMS = {
    "asset": ("name", "Feed liner", "Bowl liner", "duty", Asset.Duty.values[0], {}),
    "point": ("limit", "5", "7", "warning_level", "8", {}),
    "order": ("title", "Reline east", "Reline west", "details", "Bring a hoist", {}),
    "plan": ("lead_days", "14", "21", "permit", "Lock out", {}),
    "spare": ("lead_time_days", "20", "30", "confidence", "90", {}),
    "repair": ("note", "Bolts sheared", "Bolts loose", "cost", "120.00", WHY),
    "reading": ("note", "Cold", "Hot", "value", "9.1", WHY),
    "meter_reading": ("value", "110", "120", "date", str(when(6)), WHY),
    "round": ("every_days", "7", "14", "name", "Weekly", {}),
    "person": ("full_name", "Ana Ruiz", "Ana Roos", "email", "ana@example.com", {}),
    "webhook": ("url", "http://127.0.0.1/second", "http://127.0.0.1/third", "on_orders", None, {}),
    "shutdown": ("ends", str(when(-41)), str(when(-42)), "name", "Easter", {}),
    "diagram": ("revise-name", "Crushes", "Screens", "revise-switch_reliability", "0.9", {"action": "revise"}),
    "rating": ("severity", "7", "9", "effect", "Stops the line", {}),
}
RECORDS = {"repair": Repair, "reading": Reading, "meter_reading": MeterReading}


def reopened(office, kind, url):
    if kind in RECORDS:
        url = url.replace("/".join(filter(str.isdecimal, url.split("/"))), str(RECORDS[kind].objects.live().get().pk))
    return Tab(office.vera, url)


@pytest.mark.parametrize("kind", FORMS)
def test_changes_to_different_fields_are_both_kept(office, kind):
    name, value, _other, second, its_value, needed = FORMS[kind]
    url = getattr(office, kind)()
    first, later = office.tabs(url)
    assert first.save(**{name: value}, **needed)
    assert later.save(**{second: its_value}, **needed)
    now = reopened(office, kind, url)
    assert (now[name], now[second]) == (value, its_value or "")


@pytest.mark.parametrize("kind", FORMS)
def test_two_changes_to_one_field_store_nothing_until_the_second_person_has_seen_the_first(office, kind):
    name, value, other, second, its_value, needed = FORMS[kind]
    url = getattr(office, kind)()
    first, later = office.tabs(url)
    assert first.save(**{name: value}, **needed)
    changes = Change.objects.count()
    assert not later.save(**{name: other, second: its_value}, **needed)
    assert Change.objects.count() == changes
    assert ("Changed by Vera Lind" in later.text, f"It is now “{value}”" in later.text) == (True, True)
    assert (later[name], later[second]) == (other, its_value or "")
    assert later.save(**needed)
    now = reopened(office, kind, url)
    assert (now[name], now[second]) == (other, its_value or "")


def test_the_same_value_however_it_is_written_is_no_conflict(office):
    first, later = office.tabs(office.point())
    assert first.save(limit="5.5")
    assert later.save(limit="5,50")
    assert Point.objects.get().limit == 5.5


def test_a_third_change_while_a_conflict_is_on_show_is_shown_too(office):
    first, later = office.tabs(office.asset())
    first.save(name="One")
    assert not later.save(name="Two")
    office.plant.asset("P", name="Three")
    assert not later.save()
    assert "Changed by the command line" in later.text
    assert later.save()


def test_a_slip_in_the_form_does_not_make_it_forget_the_other_change(office):
    first, later = office.tabs(office.point())
    first.save(limit="5")
    assert not later.save(warning_level="eight")
    assert later.save(warning_level="8")
    assert Point.objects.values_list("limit", "warning_level").get() == (5, 8)


@pytest.mark.parametrize("guard", [None, "damaged"])
def test_a_page_that_does_not_say_what_it_showed_saves_all_that_it_sends(office, guard):
    first, later = office.tabs(office.asset())
    first.save(name="One")
    assert later.save(serial="7", as_shown=guard)
    assert Asset.objects.values_list("name", "serial").get(tag="P") == (office.part.name, "7")


def test_a_number_and_its_unit_are_not_merged(office):
    first, later = office.tabs(office.plan())
    first.save(every="6")
    assert not later.save(unit="weeks")
    assert "It is now “6”" in later.text
    assert Plan.objects.values_list("every", "unit").get() == (6, "months")


def test_another_persons_change_of_type_is_kept_and_typing_that_no_longer_fits_is_named(office):
    bearing = office.plant.asset("B", parent="S", type="rolling-bearing")
    renaming, filling = office.tabs(reverse("asset-edit", args=[bearing.pk]))
    name = next(name for name in filling.values if name.startswith("param."))
    office.plant.asset("B", type="wearing-part")
    assert renaming.save(name="Bush")
    assert Asset.objects.values_list("name", "type").get(tag="B") == ("Bush", "wearing-part")
    assert not filling.save(**{name: "4321"})
    assert "You had typed: 4321" in filling.text


def test_ticks_are_merged_one_by_one_unless_the_list_has_changed(office):
    url = office.order("order")
    (first, later), third = office.tabs(url), Tab(office.omar, url)
    assert first.save(steps_done=["0"])
    assert later.save(steps_done=["2"])
    assert WorkOrder.objects.get().steps_done == [0, 2]
    office.write(orders.update_order, WorkOrder.objects.get(), steps="Isolate\nTest for gas\nOpen\nReline")
    assert not third.save(steps_done=["1"])
    assert WorkOrder.objects.get().steps_done == [0, 3]


def test_a_form_that_chooses_what_it_overwrites_warns_of_a_newer_value(office):
    first, later = office.tabs(reverse("horizons"))
    elsewhere = Tab(office.omar, reverse("horizons"))
    assert first.save(urgent_days="10")
    assert elsewhere.save(model="Liner", plan_days="100")
    assert not later.save(plan_days="200")
    assert "urgent within 10 days, plan within 365" in later.text
    assert later.save(urgent_days="10")
    assert Horizon.objects.values_list("urgent_days", "plan_days").get(model="") == (10, 200)
    first, later = office.tabs(reverse("schedule"))
    assert (first.save(at="03:00"), later.save(at="04:00")) == (True, False)
    assert Schedule.objects.get().at.hour == 3


def test_two_people_who_drop_a_point_do_not_bring_it_back(office):
    for tab in office.tabs(office.point()):
        assert 'name="drop" value="drop"' in tab.text
        tab.save(drop="drop")
    assert Point.objects.get().is_dropped


@pytest.mark.parametrize("kind", ["reading", "meter_reading"])
def test_correcting_what_was_voided_says_so_and_keeps_what_was_typed(office, kind):
    url = getattr(office, kind)()
    first, later = office.tabs(url)
    assert first.save(void="yes", reason="Wrong part")
    assert not later.save(value="8.5", **WHY)
    assert ("voided already, by Vera Lind" in later.text, "Wrong part" in later.text) == (True, True)
    assert (later["value"], RECORDS[kind].objects.live().count()) == ("8.5", 0)
    assert "voided already" in office.omar.get(url, follow=True).text


def test_two_corrections_of_one_move_conflict(office):
    office.plant.asset("M", parent="S")
    office.plant.asset("P", parent="M", since=50)
    moves = Position.objects.live().exclude(since=None)
    first, later = office.tabs(reverse("move-correct", args=[moves.get().pk]))
    assert first.save(date=str(when(40)), **WHY)
    assert not later.save(date=str(when(30)), **WHY)
    assert later.save()
    assert moves.get().when == when(30)


def test_nobody_voids_a_correction_that_they_have_not_seen(office):
    first, later = office.tabs(office.reading())
    first.save(value="9.1", **WHY)
    assert not later.save(void="yes", **WHY)
    assert Reading.objects.live().get().value == 9.1


def test_finishing_a_repair_keeps_a_correction_made_meanwhile_and_is_done_once(office):
    first, later = office.tabs(office.repair("repair-finish", end=None))
    Tab(office.vera, reverse("repair-correct", args=[Repair.objects.get().pk])).save(note="Seized", **WHY)
    assert first.save(cost="50")
    assert not later.save(cost="60")
    assert ("Vera Lind" in later.text, later["cost"]) == (True, "60")
    assert Repair.objects.live().values_list("note", "cost").get() == ("Seized", 50)


def test_closing_or_editing_a_closed_order_says_who_closed_it(office):
    first, later = office.tabs(office.order("order-close"))
    others = [Tab(office.omar, reverse(name, args=[WorkOrder.objects.get().pk])) for name in ("order-edit", "order")]
    assert first.save(note="Relined")
    assert not later.save(note="Patched")
    assert later["note"] == "Patched"
    others[0].save(title="Reline twice")
    others[1].save(labour_hours="3")
    assert all("marked done by Vera Lind" in tab.text for tab in (later, *others))
    assert (Repair.objects.get().note, WorkOrder.objects.get().title) == ("Relined", "Reline")


def test_a_request_that_was_planned_meanwhile_gives_its_author_back_what_they_typed(office):
    fitter = office.plant.client("technician")
    with changing(fitter.user, Change.Source.FORM) as change:
        order = orders.request_work(change, office.part, "Reline")
    tab = Tab(fitter, reverse("order-edit", args=[order.pk]))
    office.write(orders.update_order, order, assignee=office.vera.user)
    tab.save(details="Two bolts have sheared")
    assert ("only a planner can" in tab.text, "You had typed: Two bolts have sheared" in tab.text) == (True, True)


def test_a_rounds_walking_order_is_merged_stop_by_stop(office):
    for name in ("east", "west"):
        office.plant.point("P", name, limit=6)
    first, later = office.tabs(office.round())
    wall, east, west = Stop.objects.order_by("position").values_list("pk", flat=True)
    assert first.save(**{f"place-{west}": "1"})
    assert later.save(name="Weekly")
    assert list(Stop.objects.order_by("position").values_list("pk", flat=True)) == [west, wall, east]


@pytest.mark.parametrize(
    ("url", "one", "other"),
    [("/settings/account/", {"full_name": "V. Lind"}, "prefers_inches"), ("/notifications/choices/", {}, "by_mail")],
)
def test_ones_own_settings_in_two_tabs(office, url, one, other):
    first, later = Tab(office.vera, url), Tab(office.vera, url)
    flipped = None if first[other] else "on"
    assert first.save(**{other: flipped})
    assert later.save(**one)
    assert Tab(office.vera, url)[other] == (flipped or "")


def test_every_part_types_form_counts_as_untouched_as_a_browser_sends_it(office, page_for):
    """Scripts have a hand in what nameplate fields send, and any difference would read as an edit."""
    build_plant(office.vera.user)
    page = page_for(office.omar.user)
    for part in {one.type: one for one in Asset.objects.exclude(type="")}.values():
        page.goto(reverse("asset-edit", args=[part.pk]))
        sent = QueryDict(page.locator("main form").evaluate("form => `${new URLSearchParams(new FormData(form))}`"))
        form = AssetForm(sent, part, {})
        assert form.is_valid(), form.errors
        assert [name for name, sides in form._merged.items() if sides] == [], part.type


def at_once(*jobs):
    def run(job):
        try:
            return job()
        finally:
            connection.close()

    with ThreadPoolExecutor(len(jobs)) as pool:
        return list(pool.map(run, jobs))


@pytest.mark.parametrize("kind", ["asset", "order", "reading", "webhook"])
def test_two_saves_at_the_same_instant_take_turns(transactional_db, office, kind, monkeypatch):
    name, value, _other, second, its_value, needed = FORMS[kind]
    url = getattr(office, kind)()
    first, later = office.tabs(url)
    both_have_read, clean = threading.Barrier(2), EditForm.full_clean

    def clean_and_wait(form):
        clean(form)
        if form.is_bound:
            with pytest.raises(threading.BrokenBarrierError):
                both_have_read.wait(0.5)

    monkeypatch.setattr(EditForm, "full_clean", clean_and_wait)
    saves = (lambda: first.save(**{name: value}, **needed), lambda: later.save(**{second: its_value}, **needed))
    assert at_once(*saves) == [True, True]
    now = reopened(office, kind, url)
    assert (now[name], now[second]) == (value, its_value or "")


def test_a_save_waits_for_an_import_that_is_under_way_and_keeps_its_changes(transactional_db, office, monkeypatch):
    tab, has_written, is_sent = Tab(office.omar, office.asset()), threading.Event(), threading.Event()

    def long_import():
        with changing(None, Change.Source.IMPORT) as change:
            save_assets(change, [AssetRow("P", {"name": "Imported"})])
            monkeypatch.setattr(tree, "lock", lambda lock=tree.lock: (is_sent.set(), lock()))
            has_written.set()
            is_sent.wait(1)  # On SQLite the save is held up before it gets that far.

    assert at_once(long_import, lambda: has_written.wait(60) and tab.save(serial="7"))[1]
    assert Asset.objects.values_list("name", "serial").get(tag="P") == ("Imported", "7")


def test_what_a_real_browser_sends_is_merged(office, page_for):
    order = office.order()
    page = page_for(office.omar.user, width=360)
    page.goto(order)
    Tab(office.vera, order).save(title="Reline east", steps="Isolate\r\nDrain")
    page.get_by_label("What needs doing").fill("Reline west")
    page.get_by_role("button", name="Save").click()
    assert "It is now “Reline east”" in page.locator(".fault").inner_text()
    page.get_by_role("button", name="Save").click()
    page.wait_for_url(WorkOrder.objects.get().get_absolute_url())
    assert WorkOrder.objects.values_list("title", "steps").get() == ("Reline west", "Isolate\nDrain")
