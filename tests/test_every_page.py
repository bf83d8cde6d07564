"""Every page in Chromium: no serious accessibility fault, sideways scrolling, clash of labels, console error or
outside request.
"""

import os
import re
from itertools import cycle

import pytest
from axe_playwright_python.sync_playwright import Axe

from tests.support.routes import addresses, fill_plant, page_routes
from wearline.outlook.track.upkeep import keep_up
from wearline.plant.models import Asset
from wearline.registry.host import shared_host

_DRAWN = "() => !document.querySelector('figure.chart:not([data-drawn])')"
_MOUSE_ONLY = """() => [...document.querySelectorAll('body *')].filter(one =>
    getComputedStyle(one).cursor === 'pointer' && one.checkVisibility()
    && !one.closest('a[href], button, summary, label, input, select, [tabindex="0"], figure.chart')
).map(one => ['mouse only', one.outerHTML.slice(0, 150)])"""
_LABELS_THAT_MEET = """() => [...document.querySelectorAll('figure.chart')].flatMap(chart => {
    const labels = [...chart.querySelectorAll('.annotation text')]
        .map(one => [one.textContent, one.getBoundingClientRect()]);
    const meet = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom - 1 && b.top < a.bottom - 1;
    return labels.flatMap(([text, box], place) =>
        labels.slice(0, place).filter(([, other]) => meet(box, other)).map(([under]) => [text, 'over', under]));
})"""
_SCROLLS_WHEN_OPEN = """() => {
    for (const details of document.querySelectorAll('main details')) details.open = true;
    return document.documentElement.scrollWidth > innerWidth;
}"""
_MACHINE_WORDS = re.compile(r"\b(?:null|nan|NaN|0\.\d+ years|at (?:wall|thickness))\b|\d -(?:[,.\t]|$)", re.MULTILINE)
_LOOKS = [(320, "light"), (1280, "dark"), (1280, "light"), (320, "dark")]


def faults_of(page, name):
    page.wait_for_function(_DRAWN, timeout=90_000)
    if folder := os.environ.get("WEARLINE_TEST_SCREENSHOTS"):
        page.screenshot(path=f"{folder}/{name}-{page.viewport_size['width']}.png", full_page=True)
    found = Axe().run(page).response["violations"]
    faults = [(one["id"], one["nodes"][0]["html"][:150]) for one in found if one["impact"] in ("serious", "critical")]
    faults += page.evaluate(_MOUSE_ONLY) + page.evaluate(_LABELS_THAT_MEET)
    if not name.startswith("api"):
        faults += _MACHINE_WORDS.findall(page.inner_text("body"))
    return faults + ["scrolls sideways"] * page.evaluate(_SCROLLS_WHEN_OPEN)


def visit(page, pages, subtests):
    """Light and dark take turns, which halves the time; every page is seen at both widths."""
    looks = cycle(_LOOKS)
    for name, url in pages.items():
        with subtests.test(name, url=url):
            for width, scheme in (next(looks), next(looks)):
                page.set_viewport_size({"width": width, "height": 800})
                page.emulate_media(color_scheme=scheme)
                assert page.goto(url).ok
                assert faults_of(page, name) == []


def is_a_page(client, url):
    response = client.get(url)
    return response.status_code == 200 and response.getvalue().lstrip().lower().startswith(b"<!doctype html")


@pytest.mark.slow
def test_an_empty_plant(plant, page_for, subtests):
    admin = plant.client("admin")
    page = page_for(admin.user)
    page.goto("/settings/")
    links = page.locator(".rail li a, main a").evaluate_all("links => links.map(link => link.pathname)")
    visit(page, {f"empty{link.replace('/', '-')}": link for link in [*links, "/sign-in/"]}, subtests)


@pytest.mark.slow
def test_the_demo_plant(plant, page_for, subtests):
    admin = plant.client("admin")
    fill_plant(admin)
    plant.assess_stale()
    keep_up()
    found = addresses(admin, [route for route in page_routes() if route.rights])
    pages = {route.name: urls[0] for route, urls in found if is_a_page(admin, urls[0])}
    types = dict(Asset.objects.order_by("-pk").values_list("type", "pk"))
    assert types.keys() >= shared_host().catalogue.types.keys(), "the demo has a part of each type"
    visit(page_for(admin.user), pages | {f"part-{name}": f"/assets/{pk}/" for name, pk in types.items()}, subtests)


def test_the_labels_of_marks_at_one_level_stay_apart_at_any_width(plant, page_for):
    part = plant.asset("FAN", type="vibration-point", in_service=300)
    plant.read("FAN", {200: 1.1, 100: 1.3, 1: 1.6}, "velocity")
    plant.assess_stale()
    page = page_for(plant.person("viewer"))
    page.goto(part.get_absolute_url())
    page.wait_for_function(_DRAWN, timeout=90_000)
    assert {"Zone C", "Alarm level"} <= set(page.locator(".annotation text").all_text_contents())
    assert page.evaluate(_LABELS_THAT_MEET) == []
    page.set_viewport_size({"width": 320, "height": 800})
    page.wait_for_function("() => [...document.querySelectorAll('.main-svg')].every(one => one.clientWidth < 320)")
    assert page.evaluate(_LABELS_THAT_MEET) == []
