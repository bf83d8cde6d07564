"""What becomes of a signed conclusion."""

import csv
import shutil
import subprocess
from datetime import timedelta

import pytest
import time_machine
from django.urls import reverse
from django.utils import timezone

from tests.conclusions.vessel import SIGNATURE
from tests.support.made_up_language import made_up, speaking
from wearline.assessments.models import Assessment
from wearline.conclusions.models import Conclusion
from wearline.inspections.models import Reading
from wearline.maths import trend
from wearline.notices import tasks
from wearline.notices.models import Notice
from wearline.plant.models import Edit


def state(vessel):
    vessel.plant.assess_stale()
    return Conclusion.objects.get().state[0]


def test_it_says_how_its_band_was_made_and_keeps_its_figures_under_a_new_forecaster(plant, vessel):
    conclusion = vessel.sign()
    assert "A straight line at the overall rate" in vessel.page(conclusion)
    assert "small neural network" in vessel.page(conclusion)
    frozen = Conclusion.objects.values_list("document_json", "valid_until").get()
    Assessment.objects.update(plugin_version="wearline 0.0.1", fingerprint="")
    tasks.look_around()
    assert plant.assessed("V-SHELL").plugin_version.endswith(f"with forecaster {trend.REVISION}")
    assert Conclusion.objects.values_list("document_json", "valid_until").get() == frozen


def test_a_reading_that_shortens_the_life_flags_it_until_that_reading_is_voided(plant, vessel):
    conclusion = vessel.sign()
    plant.read("V-SHELL", {1: 11.99}, "thickness")
    assert state(vessel) == "In force"
    plant.read("V-SHELL", {0: 11.0}, "thickness")
    assert state(vessel) == "Contradicted"
    assert "V-SHELL: Its life now ends on" in vessel.page(conclusion)
    assert "1 needs an engineer" in vessel.client.get(reverse("conclusions")).text

    typo = Reading.objects.get(value=11.0)
    sent = {"value": 11, "date": typo.when, "reason": "Typo", "void": "yes"}
    vessel.client.post(reverse("reading-correct", args=[typo.pk]), sent)
    assert state(vessel) == "In force"
    assert Conclusion.objects.get().contradicted_on is None
    assert Edit.objects.filter(field="contradicted").count() == 2


def test_each_contradiction_is_told_at_once_and_shown_on_today_and_the_parts_page(plant, vessel):
    conclusion, told = vessel.sign(), Notice.objects.filter(text__contains="contradict").order_by("pk")
    pages = [reverse("today"), vessel.shell.get_absolute_url(), vessel.asset.get_absolute_url()]
    for value, endings in [(11.0, [""]), (10.9, [""]), (11.99, ["cleared"]), (11.0, ["cleared", ""])]:
        plant.read("V-SHELL", {0: value}, "thickness")
        plant.assess_stale()
        assert [one.ending for one in told.all()] == endings
        shown = {f"Report {conclusion} on" in vessel.client.get(page).text for page in pages}
        assert shown == {value < 11.5}
    plant.asset("ELSEWHERE")
    assert conclusion.number not in plant.client("admin", "ELSEWHERE").get(pages[0]).text


@pytest.mark.parametrize(
    ("kind", "fields", "words"),
    [
        ("finding", {"cracks": True}, "Rejected for cracks"),
        ("finding", {"shape_defects": True}, "special study"),
        ("service-change", {}, "no longer known"),
    ],
)
def test_a_finding_or_a_change_of_service_flags_it(vessel, kind, fields, words):
    vessel.sign()
    vessel.record(kind, 0, **fields)
    assert state(vessel) == "Contradicted"
    assert words in Conclusion.objects.get().contradictions[str(vessel.shell.pk)]


def test_a_replaced_part_flags_it(plant, vessel):
    vessel.sign()
    with time_machine.travel(timezone.now() + timedelta(days=20)):
        plant.repair("V-SHELL", 5, 4, action="replace")
        assert state(vessel) == "Contradicted"


def test_time_alone_contradicts_nothing_and_it_expires_after_its_last_day(plant, vessel):
    conclusion = vessel.sign()
    for days, expected in [(700, "In force"), (1361, "Expires soon"), (1362, "Expired")]:
        with time_machine.travel(conclusion.change.at + timedelta(days=days)):
            plant.asset("V-SHELL", {"max_interval_years": days})
            assert state(vessel) == expected


def test_an_engineer_signs_in_the_browser_and_it_prints_on_a4(vessel, page_for, tmp_path):
    if not shutil.which("pdftotext"):
        pytest.skip("pdftotext is not on the PATH")
    vessel.plant.assess_stale()
    page = page_for(vessel.client.user)
    page.goto(reverse("asset-conclusions", args=[vessel.asset.pk]))
    page.get_by_role("link", name="Draft a remaining-life report").click()
    page.get_by_label("How it was examined").fill("Outside.\nИ внутри.")
    page.get_by_role("button", name="Read the draft").click()
    page.get_by_label("Your full name").fill(SIGNATURE["name"])
    page.get_by_label("Qualification").fill(SIGNATURE["qualification"])
    page.get_by_label("I have read").check()
    page.get_by_role("button", name="Sign and issue").click()
    page.get_by_role("button", name="Print").wait_for()
    page.locator("figure.chart[data-drawn]").nth(1).wait_for()
    page.pdf(path=tmp_path / "printed.pdf", prefer_css_page_size=True)

    def read(*command):
        return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True).stdout

    assert "(A4)" in read("pdfinfo", "printed.pdf")
    text = read("pdftotext", "printed.pdf", "-")
    assert all(words in text for words in ("fit for further use", "И внутри.", "A. Signer", "Annex 1."))
    assert not any(words in text for words in ("Sign out", "Download", "Draft"))


def test_the_list_downloads_with_each_one_s_standing(plant, vessel):
    conclusion, address = vessel.sign(), reverse("download", args=["conclusions"])
    plant.asset("OTHER")

    def rows(client):
        return list(csv.DictReader(client.get(address).getvalue().decode("utf-8-sig").splitlines()))

    assert address in vessel.client.get(reverse("conclusions")).text
    assert [(row["standing"], row["valid_until"]) for row in rows(vessel.client)] == [
        ("In force", str(conclusion.valid_until))
    ]
    assert rows(plant.client("viewer", "OTHER")) == []


def test_it_keeps_the_language_in_which_it_was_signed(vessel):
    def title():
        return str(Conclusion.objects.get(is_latest=True).document.parts[0].tables[0].title)

    vessel.sign()
    english = title()
    with speaking():
        assert title() == english
        vessel.sign()
    assert title() == made_up(english) != english
