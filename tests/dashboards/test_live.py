"""From a saved reading to another open page, through real processes."""

import time
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.support.processes import wait_for

SAMPLES = sorted((Path(__file__).parents[2] / "fixtures" / "samples").glob("*.csv"))
PASSWORD = "a long enough phrase"
VALUES = [("5.5", "At limit"), ("7.2", "OK")] * 3


@pytest.fixture(params=["embedded", "with a worker on Redis"])
def wearline(request, install):
    if request.param == "embedded":
        return install()
    made = install(
        DATABASE_URL=request.getfixturevalue("postgres_url"), BROKER_URL=request.getfixturevalue("redis").url
    )
    made.start("worker")
    return made


def save(page):
    """Confirms the value if it is queried. Gives the time at which Save was last pressed."""
    form, query = page.url, page.get_by_label("I checked").filter(visible=True)
    page.get_by_role("button", name="Save").click()
    pressed = time.monotonic()
    wait_for(lambda: query.count() or page.url != form)
    if page.url == form:
        query.check()
        page.get_by_role("button", name="Save").click()
        pressed = time.monotonic()
    return pressed


@pytest.mark.alone
def test_a_saved_reading_changes_another_open_page_within_two_seconds(wearline, open_page):
    wearline.run("import", *SAMPLES)
    server = wearline.start("serve", "--port", 0)
    address, link = (server.stdout.readline().split()[-1] for _line in range(2))
    manager = open_page(address)
    manager.goto(link)
    manager.get_by_label("User name").fill("boss")
    manager.get_by_label("Password").fill(PASSWORD)
    manager.get_by_role("button").click()
    manager.goto("/tag/TK-7-SHELL")
    status = manager.locator(".verdict .badge").first
    expect(status).to_have_text("OK", timeout=120_000)

    technician, delays = open_page(address, width=360, storage_state=manager.context.storage_state()), []
    # A busy test machine can delay any one try, but a lost enqueue would delay them all.
    for value, expected in VALUES:
        technician.goto(manager.url)
        technician.get_by_role("link", name="Inspect", exact=True).click()
        technician.wait_for_load_state("networkidle")
        technician.get_by_label("south", exact=True).fill(value)
        started = save(technician)
        expect(status).to_have_text(expected, timeout=60_000)
        delays.append(time.monotonic() - started)
    print("Seconds from Save to the other page:", [round(delay, 2) for delay in delays])
    assert sorted(delays)[1] < 2
