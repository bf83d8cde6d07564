"""A newcomer on an empty installation, by keyboard alone: from the printed link to a shutdown's finished job."""

from datetime import UTC, datetime, timedelta

import pytest
from playwright.sync_api import expect

from tests.support.processes import wait_for

TODAY = datetime.now(UTC).date()


class Newcomer:
    def __init__(self, page):
        self.page = page

    def reach(self, control):
        control = control.first
        control.wait_for(state="attached")
        for _press in range(150):
            if control.evaluate("one => one === document.activeElement"):
                return control
            self.page.keyboard.press("Tab")
        raise AssertionError(f"Tab never reaches {control}")

    def press(self, role, name):
        self.reach(self.page.get_by_role(role, name=name))
        with self.page.expect_navigation():
            self.page.keyboard.press("Enter")

    def type(self, answers):
        for label, text in answers.items():
            self.reach(self.page.locator("main").get_by_label(label)).fill(str(text))

    def until_it_reads(self, words):
        wait_for(lambda: words in self.page.locator("main").inner_text() or not self.page.reload())


def sheet_of_clearances():
    days_and_values = {720: "0,42", 540: "0,51", 360: "0,63", 180: "0,71"}
    rows = [f"P-1-RING;{TODAY - timedelta(days):%d %b %Y};{value}" for days, value in days_and_values.items()]
    text = "\n".join(["Equipment;Inspection date;Clearance, mm", *rows])
    return {"name": "ring.csv", "mimeType": "text/csv", "buffer": text.encode()}


@pytest.mark.slow
def test_from_an_empty_plant_to_a_finished_job(install, open_page):
    server = install(from_nothing=True).start("serve", "--port", 0)
    address, link = (server.stdout.readline().split()[-1] for _line in range(2))
    page = open_page(address)
    desk = Newcomer(page)
    page.goto(link)
    desk.type({"User name": "boss", "Password": "a long enough phrase"})
    desk.press("button", "Create it and sign in")

    desk.press("link", "Add a machine from a template")
    desk.press("link", "Centrifugal pump")
    desk.reach(page.get_by_label("Tag", exact=True)).fill("P-1")
    desk.type({"In service since": TODAY - timedelta(1080), "Its meter reads today": 20_000})
    desk.press("button", "Make the machine")
    desk.type({"Clearance as new": "0,3", "Clearance at its limit": "0,8"})
    desk.press("button", "Save")

    desk.press("link", "Import and export")
    desk.reach(page.get_by_label("Files")).set_input_files(sheet_of_clearances())
    desk.press("button", "Preview")
    desk.press("button", "Import")
    desk.until_it_reads("4 records were imported")

    phone = Newcomer(open_page(address, width=360, storage_state=page.context.storage_state()))
    phone.page.goto("/rounds/")
    phone.press("link", "Start")
    phone.page.wait_for_load_state("networkidle")
    phone.reach(phone.page.get_by_label("clearance", exact=True)).fill("0,79")
    phone.press("button", "Save")
    expect(phone.page.locator("main")).to_contain_text("0.79")

    desk.press("link", "Work")
    desk.until_it_reads("Replace or repair: Wear ring")
    desk.press("link", "Outlook")
    desk.press("link", "Shutdowns")
    desk.press("link", "Add a shutdown")
    desk.type({"Name": "Overhaul", "First day": TODAY + timedelta(14), "Last day": TODAY + timedelta(18)})
    desk.press("button", "Save")
    desk.reach(page.get_by_role("checkbox", name="P-1-RING")).check()
    desk.press("button", "Make work orders for the ticked parts")

    desk.press("link", "Work")
    desk.press("link", "Replace or repair: Wear ring")
    expect(page.locator("main")).to_contain_text("Overhaul")
    desk.press("link", "Close the order")
    desk.press("button", "Close and log the repair")
    desk.press("link", "Repair log")
    expect(page.locator("main")).to_contain_text("P-1-RING")
