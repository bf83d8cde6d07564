"""In a browser: from a bad reading to a work order, a replacement, a new life and new indicators."""

from django.urls import reverse


def failures_shown(page, part):
    page.goto(reverse("asset-reliability", args=[part.pk]))
    return page.locator(".facts div:has(dt:text-is('Failures')) dd").first.inner_text()


def test_a_bad_reading_ends_in_a_new_part(page_for, plant):
    part = plant.worn_part("P", days_left=100)
    fitter = plant.person("technician")
    phone, desk = page_for(fitter, width=360), page_for(plant.person("manager"))
    assert plant.assessed("P").status == "plan"
    assert failures_shown(desk, part) == "0"

    phone.goto(reverse("inspect", args=[part.pk]))
    phone.locator("[data-value]").fill("5.95")
    phone.locator("[data-value]").blur()
    if (query := phone.get_by_label("I checked: it is right")).is_visible():
        query.check()
    with phone.expect_response(lambda response: response.request.method == "POST"):
        phone.get_by_role("button", name="Save", exact=True).click()
    assert plant.assessed("P").status == "at-limit"

    desk.goto(reverse("work"))
    desk.get_by_role("link", name="Replace or repair: P").click()
    desk.get_by_role("link", name="Plan and assign").click()
    desk.get_by_label("Assigned to").select_option(label=str(fitter))
    desk.get_by_label("Job steps").fill("Lock out\nFit the new part")
    desk.get_by_role("button", name="Save").click()
    desk.get_by_text("Planned", exact=True).wait_for()

    phone.goto(reverse("work"))
    phone.get_by_role("link", name="Replace or repair: P").click()
    phone.get_by_role("button", name="Start work").click()
    phone.get_by_role("button", name="Close the order").click()
    phone.get_by_label("Failure", exact=True).check()
    phone.get_by_label("Serial number of the part fitted").fill("N-2")
    phone.get_by_role("button", name="Close and log the repair").click()
    phone.get_by_role("link", name="See the repair").wait_for()

    renewed = plant.assessed("P")
    assert renewed.status in ("ok", "unknown")
    assert renewed.age < 1 / 365
    assert failures_shown(desk, part) == "1"
    assert not part.orders.open().exists()
