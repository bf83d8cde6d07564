"""Two tabs, two people, a lost signal and a failing storage, in a real browser."""

from datetime import timedelta

from django.contrib.sessions.models import Session
from django.urls import reverse
from django.utils import timezone
from playwright.sync_api import expect

from tests.rounds.bench import typed
from tests.rounds.phone import PNG, stored
from tests.support.processes import wait_for
from wearline.plant.models import Attachment
from wearline.rounds.views import offline
from wearline.work.models import WorkOrder

FAILING_STORAGE = """
const opened = [], open = indexedDB.open.bind(indexedDB);
indexedDB.open = (...given) => {
  if (window.isBroken) throw new DOMException("Connection to Indexed Database server lost", "UnknownError");
  const request = open(...given);
  request.addEventListener("success", () => opened.push(request.result));
  return request;
};
window.closeStorage = (isBroken) => Object.assign(window, { isBroken }) && opened.forEach((one) => one.close());
"""
KEEP_AS_RELEASED = """(entries) => new Promise((done) => {
  indexedDB.open("wearline", 1).onsuccess = ({ target }) => {
    const writing = target.result.transaction("entries", "readwrite");
    entries.forEach((entry) => writing.objectStore("entries").put(entry));
    writing.oncomplete = () => done();
  };
})"""


def test_two_tabs_of_one_form_each_keep_their_values(phone):
    phone.open()
    first = phone.page
    phone.wall(0).fill("7.3")
    second = phone.page = phone.context.new_page()
    phone.open()
    phone.wall(1).fill("7.31")
    phone.sees("A wall: 7.3 mm")

    phone.page = first
    phone.save()
    phone.sees("Inspection saved")
    phone.page = second
    phone.open()
    expect(phone.wall(1)).to_have_value("7.31")
    phone.page = first
    phone.open()
    first.get_by_role("link", name="B wall: 7.31 mm").tap()
    expect(second.get_by_text("carried on in another tab")).to_be_visible()
    first.close()

    phone.page = second
    phone.open()
    expect(phone.wall(1)).to_have_value("7.31")
    phone.save()
    phone.sees("Inspection saved")
    assert stored() == [("A", 7.3, "ada"), ("B", 7.31, "ada")]


def test_signing_out_with_no_signal_closes_every_page_and_loses_nothing(plant, phone):
    phone.open()
    phone.sees("Recording as ada")
    phone.sees("Works with no signal")
    phone.signal(False)
    phone.wall(0).fill("7.3")
    phone.save()
    phone.sees("No signal. Nothing is lost")
    phone.wall(1).fill("7.31")
    left_open, url = phone.page, phone.page.url
    phone.page = phone.context.new_page()
    phone.open()
    phone.sees("Works with no signal")  # So the script that signs out has run.
    phone.page.get_by_role("button", name="Not you?").tap()
    expect(left_open.get_by_text("You are signed out")).to_be_visible()
    phone.page.goto(url)
    phone.sees("You are signed out")
    expect(phone.wall(0)).to_be_hidden()
    expect(phone.page.get_by_text("Menu", exact=True)).to_be_hidden()
    assert "7.3" not in phone.page.locator("#outbox").text_content()

    phone.signal(True)
    wait_for(lambda: not Session.objects.exists())
    phone.sign_in(plant.person("technician", name="ben"))
    expect(left_open.get_by_text("Somebody else has signed in")).to_be_visible()
    expect(left_open.locator("#sheet")).to_be_hidden()
    left_open.close()
    phone.open()
    expect(phone.wall(1)).to_have_value("")
    phone.wall(2).fill("7.32")
    phone.save()
    phone.sees("Inspection saved")
    phone.page.get_by_role("button", name="Menu").tap()
    phone.page.get_by_role("button", name="Sign out").tap()
    phone.page.wait_for_url("**/sign-in/")

    phone.sign_in(phone.person)
    phone.sees("Everything that was waiting has been sent")
    phone.open()
    expect(phone.wall(1)).to_have_value("7.31")
    assert stored() == [("A", 7.3, "ada"), ("C", 7.32, "ben")]

    phone.sees("Works with no signal")
    phone.signal(False)
    phone.context.clear_cookies()  # As when her sign-in runs out.
    phone.page.goto(url)
    phone.sees("Your sign-in has ended")
    phone.page.get_by_role("button", name="That is me").tap()
    expect(phone.wall(1)).to_be_visible()


def test_stops_keep_their_own_times_their_digits_and_their_count(phone):
    page, start = phone.page, timezone.now().replace(microsecond=0) - timedelta(hours=20)
    page.goto(reverse("rounds"))
    phone.sees("Works with no signal")
    phone.signal(False)
    phone.open()
    page.evaluate("async (time) => (await import('/static/rounds/clock.js')).setBy(time)", start.timestamp() * 1000)
    phone.wall(0).fill("7,33")
    page.get_by_label("Inch").tap()
    expect(phone.wall(0)).to_have_value("0.28858")
    phone.signal(True)
    phone.open()
    phone.sees("Works with no signal")
    page.evaluate("async () => void (await (await import('/static/rounds/sending.js')).askSession())")
    expect(phone.wall(0)).to_have_value("0.28858")
    phone.wall(1).fill("0.288")
    phone.save()
    phone.sees("Inspection saved")
    first, second = typed()
    assert (first.value, second.value) == (7.33, 7.3152)
    assert start <= first.at < start + timedelta(hours=1) < start + timedelta(hours=19) < second.at

    phone.signal(False)
    for url in (reverse("round-walk", args=[phone.round.pk]), reverse("rounds")):
        page.goto(url)
        phone.sees("2 of 4 done")


def test_a_closed_storage_is_reopened_and_a_broken_one_loses_nothing(phone):
    phone.context.add_init_script(FAILING_STORAGE)
    page = phone.page
    phone.open()
    page.evaluate("closeStorage(false)")
    page.get_by_label("Photos").set_input_files({"name": "leak.png", "mimeType": "image/png", "buffer": PNG})
    page.get_by_role("button", name="Leak").tap()
    phone.sees("Everything that was waiting has been sent")
    assert (WorkOrder.objects.get().title, Attachment.objects.get().name) == ("Defect: Leak", "leak.png")

    page.evaluate("closeStorage(true)")
    phone.signal(False)
    phone.wall(0).fill("7.3")
    phone.sees("cannot keep what you type")
    page.get_by_role("button", name="Noise").tap()
    phone.sees("Nothing was saved")
    phone.save()
    expect(page.locator("[data-general]")).to_contain_text("Nothing was saved")
    phone.signal(True)
    page.get_by_role("button", name="Noise").tap()
    wait_for(lambda: WorkOrder.objects.count() == 2)
    phone.save()
    phone.sees("Inspection saved")
    assert stored() == [("A", 7.3, "ada")]


def test_what_the_scripts_of_0_1_0_left_on_a_phone_arrives(phone):
    phone.open()
    url, author = reverse("round-walk", args=[phone.round.pk]), str(phone.person.pk)
    moment = timezone.now() - timedelta(hours=3)
    keys = [stop.key for stop in phone.round.stops.exclude(point=None)]

    def entry(name, state, key):
        shown = [["date", f"{moment:%Y-%m-%d}"], ["date_time", f"{moment:%H:%M}"]]
        fields = [["key", name], ["moment", moment.isoformat()], ["units", "metric"], [key, "7,3"], *shown]
        details = {"author": author, "authorName": "ada", "url": url, "title": "Walls", "time": 1, "photos": []}
        return {"id": name, "state": state, "fields": fields, "lines": [{"key": key, "text": "7,3 mm"}], **details}

    left = [entry("1-2-3-4", "waiting", keys[0]), entry(f"draft {author} {url}", "draft", keys[1])]
    phone.page.evaluate(KEEP_AS_RELEASED, left)
    phone.open()
    expect(phone.wall(1)).to_have_value("7,3")
    phone.save()
    phone.sees("Inspection saved")
    assert stored() == [("A", 7.3, "ada"), ("B", 7.3, "ada")]
    assert {reading.at for reading in typed()} == {moment}


def test_a_new_version_fetches_the_kept_pages_anew(plant, phone, monkeypatch):
    phone.open()
    phone.sees("Works with no signal")
    phone.page.goto(reverse("spares"))
    plant.asset("B", name="Renamed since")
    script = offline._worker_script().replace('"version": "', '"version": "next-')
    monkeypatch.setattr(offline, "_worker_script", lambda: script)
    phone.page.evaluate("""() => new Promise(async (done) => {
      navigator.serviceWorker.oncontrollerchange = () => done();
      (await navigator.serviceWorker.ready).update();
    })""")
    phone.signal(False)
    phone.open(f"{reverse('scan')}?tag=B")
    phone.sees("Renamed since")
