"""Nothing is stored under another name or time, or as another number, than it was typed."""

from datetime import timedelta

import pytest
from django.contrib.sessions.models import Session
from django.urls import reverse
from django.utils import timezone
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.rounds.bench import typed
from tests.support.plant import when
from tests.workbench.posting import as_drawn
from wearline.plant.models import MeterReading
from wearline.rounds.answers import Answer
from wearline.rounds.items import INCH, Item
from wearline.rounds.models import Finding
from wearline.rounds.person import cookie_name


def test_each_line_has_the_time_at_which_it_was_typed_and_is_judged_by_it(bench):
    first, later = timezone.now() - timedelta(days=3), timezone.now()
    fields = {"moment": first.isoformat(), bench.wall: "7.34"}
    fields |= {f"{bench.wall}-at": first.isoformat(), f"{bench.hours}-at": later.isoformat()}
    # 4,150 h would have been right three days ago, but the meter read 4,210 h yesterday.
    assert "less than it last read" in bench.send(fields | {bench.hours: "4150"})["queries"][bench.hours]
    saved = bench.send(fields | {bench.hours: "4225"})
    assert (typed().get().at, MeterReading.objects.get(value=4225).at) == (first, later)
    assert [finding.when for finding in Finding.objects.all()] == [first, later]
    assert f"<small>{later.day} {later:%b %Y, %H:%M}</small>" in bench.client.get(saved["next"]).text


def test_a_time_given_by_hand_holds_for_every_line(bench):
    now = timezone.now().isoformat()
    assert bench.send({"moment": now, "date": when(2), bench.wall: "7.34", f"{bench.wall}-at": now})["stored"]
    assert typed().get().when == when(2)


@pytest.mark.parametrize("stamp", ["", "soon", "0001-01-01T00:00Z", "9999-12-31T23:59-12:00"])
def test_a_line_with_no_usable_time_takes_that_of_the_form(bench, stamp):
    moment = timezone.now() - timedelta(hours=2)
    assert bench.send({"moment": moment.isoformat(), bench.wall: "7.34", f"{bench.wall}-at": stamp})["stored"]
    assert typed().get().at == moment


def test_a_line_dated_in_the_future_is_refused(bench):
    key = f"defect-{bench.pump.pk}"
    fields = {"moment": timezone.now().isoformat(), key: "Leak", f"{key}-at": f"{when(-2)}T10:00Z"}
    assert "in the future" in bench.send(fields)["faults"][key]


@pytest.mark.parametrize("inches", ["0.288582677165354", "0.288582677"], ids=["exact", "as 0.1.0 queued it"])
def test_a_value_whose_units_were_switched_is_stored_and_shown_as_first_typed(bench, inches):
    saved = bench.send({bench.wall: inches, "units": "inch", "author": bench.client.user.pk, "unattended": "yes"})
    assert typed().get().value == 7.33
    assert "7.33&nbsp;mm" in bench.client.get(saved["next"]).text


@settings(derandomize=True, deadline=None)
@given(st.integers(1, 999_999), st.sampled_from([9, 15]))
def test_switching_units_changes_no_value(thousandths, digits):
    item, number = Item("point", 1, None, unit="mm"), thousandths / 1000
    switched = Answer(item, Finding.Result.MEASURED, [float(f"{number / 25.4:.{digits}g}")], system=INCH)
    first = switched.as_first_typed()
    assert item.stored(first.values[0], first.system) == number
    as_typed = Answer(item, Finding.Result.MEASURED, [number], system=INCH)
    assert as_typed.as_first_typed() == as_typed


def test_a_form_opened_by_another_person_is_refused_and_keeps_its_values(plant, bench):
    page = bench.client.get(bench.url)
    assert f"Recording as <b>{bench.client.user}</b>" in page.text
    refused = plant.client("engineer").post(bench.url, as_drawn(page).dict() | {bench.wall: "7.3"})
    assert "typed under another name" in refused.text
    assert not typed().exists()
    own = refused.text.partition('<form id="defect-report"')[0]
    bench.client.post(bench.url, as_drawn(own).dict())
    assert (typed().get().value, typed().get().change.by) == (7.3, bench.client.user)


def test_the_cookie_follows_who_is_signed_in_and_a_sign_out_left_in_it_ends_the_session(plant, bench):
    client, name, person = bench.client, cookie_name(), bench.client.user
    assert client.get(bench.url).cookies[name].value == str(person.pk)
    assert name not in client.get(bench.url).cookies

    client.cookies[name] = f"leaving-{person.pk}"
    assert client.post(bench.url, {bench.wall: "7.3"}).url.startswith("/sign-in/")
    assert (client.cookies[name].value, Session.objects.count(), typed().count()) == ("nobody", 0, 0)

    client.force_login(other := plant.person("engineer"))
    client.cookies[name] = f"leaving-{person.pk}"
    assert client.get(bench.url).cookies[name].value == str(other.pk)
    Session.objects.all().delete()
    assert client.get(reverse("phone-session")).cookies[name]["max-age"] == 0
