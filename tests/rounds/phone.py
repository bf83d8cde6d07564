"""A technician's phone, for the tests in a browser."""

import base64
import re

from django.urls import reverse
from playwright.sync_api import expect

from wearline.inspections.models import Point, Reading
from wearline.plant.changes.writing import changing
from wearline.plant.models import Change
from wearline.rounds.routes import create_round

PNG = base64.b64decode(
    "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg=="
)
expect.set_options(timeout=30_000)


class Phone:
    """A technician's phone, and a round of three walls that last read 7.34 mm, and one check."""

    def __init__(self, plant, page_for):
        self.site = plant.asset("SITE")
        for tag in "ABC":
            plant.worn_part(tag, 500, parent="SITE")
        with changing(None, Change.Source.COMMAND) as change:
            self.round = create_round(change, self.site, "Walls", Point.objects.all(), ["Guard in place"], 7)
        self.person = plant.person("technician", name="ada")
        self.page = page_for(self.person, width=360, has_touch=True, is_mobile=True)
        self.context = self.page.context

    def open(self, url=None):
        self.page.goto(url or reverse("round-walk", args=[self.round.pk]))
        self.page.wait_for_selector("#sheet[data-ready]")

    def signal(self, is_on):
        self.context.set_offline(not is_on)
        # The switch above does not reach the service worker's own requests.
        if is_on:
            self.context.unroute("**/*")
        else:
            self.context.route("**/*", lambda route: route.abort())

    def wall(self, place):
        return self.page.get_by_label("wall").nth(place)

    def save(self):
        self.page.get_by_role("button", name="Save").tap()

    def sees(self, words):
        expect(self.page.get_by_text(words).filter(visible=True).first).to_be_visible()

    def sign_in(self, person):
        person.set_password("a long password")
        person.save()
        self.page.goto(f"{reverse('sign-in')}?next={reverse('rounds')}")
        self.page.locator("[name=username]").fill(person.username)
        self.page.locator("[name=password]").fill("a long password")
        self.page.keyboard.press("Enter")
        self.page.wait_for_url(re.compile(r"\d/rounds/$"))


def stored():
    typed = Reading.objects.filter(change__source=Change.Source.FORM).order_by("point")
    return list(typed.values_list("point__asset__tag", "value", "change__by__username"))
