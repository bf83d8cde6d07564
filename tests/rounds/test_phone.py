"""The phone's pages in a real browser, 360 px wide."""

from axe_playwright_python.sync_playwright import Axe
from django.contrib.sessions.models import Session
from django.urls import reverse
from playwright.sync_api import expect

from tests.rounds.phone import PNG, stored
from tests.support.plant import when
from tests.support.processes import wait_for
from wearline.plant.models import Attachment
from wearline.rounds.models import Inspection
from wearline.work.models import WorkOrder


def test_a_round_done_with_no_signal_survives_reloads_and_is_stored_once(phone):
    page = phone.page
    page.goto(reverse("rounds"))
    phone.sees("Works with no signal")
    phone.signal(False)
    page.reload()
    page.get_by_role("link", name="Start").tap()
    page.wait_for_selector("#sheet[data-ready]")
    assert page.evaluate("fetch('/rounds/').then(() => 'reached', () => 'cut off')") == "cut off"

    phone.wall(0).tap()  # From here on a point is its digits and one tap, on Next.
    for digits in ("7,3", "7.28"):
        page.keyboard.type(digits)
        page.keyboard.press("Enter")
    page.get_by_label("Photos").set_input_files({"name": "wall.png", "mimeType": "image/png", "buffer": PNG})
    phone.sees("wall.png")
    page.reload()
    expect(phone.wall(1)).to_have_value("7.28")
    phone.sees("2 of 4 done")

    phone.wall(2).tap()
    page.keyboard.type("73.1")
    page.keyboard.press("Enter")
    phone.sees("much better than last time")
    phone.wall(2).fill("7.31")
    page.get_by_label("Fail").tap()
    phone.save()
    phone.sees("No signal. Nothing is lost")

    page.close()
    phone.page = page = phone.context.new_page()
    page.goto(reverse("today"))
    phone.sees("That page is not kept on this phone")
    expect(page.locator("#outbox")).to_contain_text("B wall: 7.28 mm")
    phone.open(f"{reverse('scan')}?tag=B")
    phone.sees("Waiting on this phone")
    phone.sees("4 of 4 done")
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    assert stored() == []

    phone.signal(True)
    page.reload()  # This may come before, during or after the sending, which starts as the signal returns.
    wait_for(stored)
    expect(page.get_by_text("Waiting on this phone")).to_be_hidden()
    assert stored() == [("A", 7.3, "ada"), ("B", 7.28, "ada"), ("C", 7.31, "ada")]
    assert bytes(Attachment.objects.get().content) == PNG
    assert WorkOrder.objects.get().title == "Failed check: Guard in place"
    phone.round.refresh_from_db()
    assert phone.round.finished_at == Inspection.objects.get().at


def test_an_entry_whose_answer_was_lost_is_sent_again_and_stored_once(phone):
    def lose_the_answer(route):
        route.fetch()
        route.abort()

    phone.open()
    phone.sees("Works with no signal")
    phone.context.route("**/walk/", lose_the_answer, times=1)
    phone.page.get_by_role("button", name="Leak").tap()
    phone.sees("No signal. Nothing is lost")
    assert WorkOrder.objects.count() == 1
    phone.page.get_by_role("button", name="Send now").dispatch_event("click")
    phone.sees("Everything that was waiting has been sent")
    assert WorkOrder.objects.get().title == "Defect: Leak"


def test_an_entry_outlasts_a_sign_in_and_waits_for_its_own_author(plant, phone):
    phone.open()
    phone.wall(0).fill("7.3")
    # A request still on its way would learn of the ending first, and close the form before Save.
    phone.sees("Works with no signal")
    phone.page.evaluate("navigator.serviceWorker.ready")
    Session.objects.all().delete()
    phone.save()
    phone.sees("Your sign-in has ended")

    phone.sign_in(plant.person("technician", name="ben"))
    phone.sees("waits for its author to sign in: ada")
    assert "7.3" not in phone.page.locator("#outbox").text_content()
    assert stored() == []

    phone.page.goto("about:blank")  # An answer still on its way would bring the old cookies back.
    phone.context.clear_cookies()
    phone.sign_in(phone.person)
    phone.sees("Everything that was waiting has been sent")
    assert stored() == [("A", 7.3, "ada")]


def test_a_signed_out_phone_s_asking_sets_no_cookie_that_would_spoil_an_open_sign_in_form(plant, client):
    answer = client.get(reverse("phone-session"))
    assert (answer.json()["user"], answer.json()["token"], dict(answer.cookies)) == (None, None, {})


def test_without_https_a_refused_entry_stays_with_its_reason_and_can_be_mended(phone):
    phone.context.add_init_script("delete Navigator.prototype.serviceWorker; delete Crypto.prototype.randomUUID")
    page = phone.page
    phone.open()
    phone.context.set_offline(True)
    phone.wall(0).fill("7.3")
    page.get_by_label("Date", exact=True).fill("2999-01-01")
    phone.save()
    phone.sees("No signal. Nothing is lost")
    phone.context.set_offline(False)
    phone.sees("is in the future")

    page.goto(reverse("rounds"))
    phone.sees("This address has no HTTPS")
    page.get_by_role("link", name="Correct").tap()
    page.wait_for_selector("#sheet[data-ready]")
    expect(phone.wall(0)).to_have_value("7.3")
    page.get_by_label("Date", exact=True).fill(when(2).isoformat())
    phone.save()
    phone.sees("Inspection saved")
    expect(page.get_by_text("Waiting on this phone")).to_be_hidden()
    assert stored() == [("A", 7.3, "ada")]


def test_units_switch_on_the_form_and_a_queried_value_can_be_confirmed(phone):
    page = phone.page
    phone.open()
    phone.wall(0).fill("7.366")
    page.get_by_label("Inch").tap()
    expect(phone.wall(0)).to_have_value("0.29")
    phone.sees("Limit 0.23622 in")
    page.set_viewport_size({"width": 320, "height": 800})
    assert page.evaluate("document.documentElement.scrollWidth") == 320
    phone.wall(1).fill("0.2")
    phone.save()
    phone.sees("much lower than expected")
    assert Axe().run(page).violations_count == 0
    page.get_by_label("I checked").filter(visible=True).tap()
    phone.save()
    phone.sees("Inspection saved")
    assert stored() == [("A", 7.366, "ada"), ("B", 5.08, "ada")]


def test_a_back_dated_entry_is_sent_from_whichever_page_is_opened_next(phone):
    phone.open()
    phone.wall(0).fill("7.3")
    phone.page.get_by_label("Date", exact=True).fill(when(2).isoformat())
    expect(phone.page.get_by_label("Time", exact=True)).to_have_value("")
    phone.signal(False)
    phone.save()
    phone.sees("No signal. Nothing is lost")
    phone.page.close()
    phone.signal(True)
    phone.page = phone.context.new_page()
    assert stored() == []
    phone.page.goto(reverse("spares"))
    phone.sees("Everything that was waiting has been sent")
    assert stored() == [("A", 7.3, "ada")]
