import hashlib

import pytest
from dateutil.relativedelta import relativedelta
from django.urls import reverse

from tests.conclusions.vessel import SIGNATURE, STATEMENT
from tests.support.plant import when
from wearline import __version__
from wearline.conclusions import drafting
from wearline.conclusions.models import Conclusion
from wearline.inspections.models import Entry
from wearline.people.managing import add_user


def test_the_least_life_is_granted_from_the_day_of_its_reading(vessel):
    conclusion = vessel.sign()
    assert (conclusion.number, conclusion.result, conclusion.valid_until) == ("V/1", "granted", when(100 - 1461))
    page = vessel.page(conclusion)
    for words in ("thickness: API 510 remaining life", "A. Signer", "does not replace", f"wearline {__version__}"):
        assert words in page


def test_the_cap_cuts_the_grant(vessel):
    conclusion = vessel.sign(cap_years="2")
    assert conclusion.valid_until == when(0) + relativedelta(years=2)
    assert "not a forecast of failure" in vessel.page(conclusion)


def test_a_part_that_ages_by_a_meter_counts_at_its_pace(plant, vessel):
    plant.meter("V", {465: 0, 100: 3650}, "h")
    pins = {"nominal_size_mm": 22, "wear_limit_mm": 7, "growth_exponent": 1}
    plant.asset("V-PINS", pins, parent="V", type="worn-set", in_service=465)
    for piece, size in enumerate([19.4, 19.5, 19.6]):
        plant.read("V-PINS", {100: size}, "size", piece=str(piece))
    conclusion = vessel.sign(condition="satisfactory", margins="satisfactory", grounds="Report 7")
    # Student's t for 90 % on two degrees of freedom is 1.886; the meter runs 10 h a day.
    hours = 3650 * 7 / (2.5 + 1.886 * 0.1 * (1 + 1 / 3) ** 0.5)
    assert (conclusion.valid_until - when(465)).days == pytest.approx(hours / 10, abs=1)


def test_an_unknown_life_is_never_unlimited(plant, vessel):
    plant.asset("V-HEAD", {"minimum_thickness_mm": 8}, parent="V", type="pressure-wall")
    plant.read("V-HEAD", {5: 11}, "thickness")
    plant.assess_stale()
    assert "The corrosion rate is not known" in vessel.client.get(vessel.url).text
    own = {"condition": "satisfactory", "margins": "satisfactory", "grounds": "x", "seen": "0"}
    vessel.client.post(vessel.url, STATEMENT | SIGNATURE | own)
    assert not Conclusion.objects.exists()

    vessel.record("finding", 1, cracks=True)
    conclusion = vessel.sign()
    assert (conclusion.result, conclusion.valid_until) == ("not-granted", None)
    assert None not in [one["residual_life_years"] for one in conclusion.document.method_inputs["mechanisms"]]


def test_a_wall_that_nobody_has_looked_at_cannot_be_signed_for(plant, vessel):
    vessel.client.post(reverse("entry-void", args=[Entry.objects.get().pk]), {"reason": "Wrong vessel"})
    review = vessel.review(condition="satisfactory", grounds="Trust me")
    assert "No inspection findings are recorded" in review.text
    assert "draft" not in review.context


def test_the_engineer_must_give_the_verdicts_that_the_records_lack(plant, vessel):
    plant.worn_part("V-LINER", 500, parent="V")
    assert set(vessel.review().context["form"].errors) == {"condition", "margins"}
    own = {"condition": "satisfactory", "margins": "satisfactory"}
    assert set(vessel.review(**own).context["form"].errors) == {"grounds"}
    assert vessel.sign(**own, grounds="Report 7").document.grant.governing == "V-LINER, wall"


def test_the_engineer_can_be_stricter_than_the_records_and_never_milder(vessel):
    assert vessel.sign(margins="rejected", grounds="Nozzle loads").result == "not-granted"
    vessel.record("finding", 1, shape_defects=True)
    assert vessel.sign(condition="satisfactory", grounds="Looks fine").result == "not-granted"


def test_a_life_that_has_run_out_unseen_is_exhausted(plant, vessel):
    plant.read("V-SHELL", {99: 10.05}, "thickness")
    conclusion = vessel.sign()
    assert (conclusion.result, conclusion.valid_until) == ("exhausted", None)
    assert "life is exhausted" in vessel.page(conclusion)


@pytest.mark.parametrize("is_reassessed", [True, False])
def test_signing_is_refused_if_the_records_changed_since_the_draft(plant, vessel, is_reassessed):
    review = vessel.review()
    plant.read("V-SHELL", {1: 11.9}, "thickness")
    if is_reassessed:
        plant.assess_stale()
    page = vessel.approve(review).text
    assert "records have changed" in page
    assert "Outside and inside." in page
    assert not Conclusion.objects.exists()


@pytest.mark.parametrize("change", [{"cap_years": "1"}, {"agreed": ""}, {"name": " "}, {"qualification": ""}])
def test_only_what_was_seen_is_signed_and_only_by_name(vessel, change):
    assert vessel.approve(vessel.review(), **change).status_code == 200
    assert not Conclusion.objects.exists()


def test_a_signer_cannot_borrow_the_name_of_another_account_or_signer(vessel, plant):
    add_user("vlind", "engineer", full_name="Vera Lind")
    assert "Somebody else goes by this name" in vessel.approve(vessel.review(), name="vera lind").text
    vessel.sign()
    vessel.client = plant.client("engineer", name="another")
    assert "Somebody else goes by this name" in vessel.approve(vessel.review(cap_years="1"), cap_years="1").text
    assert [one.signed_by for one in Conclusion.objects.all()] == ["A. Signer"]


def test_signing_twice_issues_one_and_a_later_one_supersedes_it(vessel):
    review = vessel.review()
    assert vessel.approve(review).url == vessel.approve(review).url
    first, second = Conclusion.objects.get(), vessel.sign(cap_years="1")
    assert [one.number for one in Conclusion.objects.standing()] == ["V/2"]
    assert "Superseded." in vessel.page(first)

    withdrawal = reverse("conclusion-withdraw", args=[second.pk])
    assert "required" in vessel.client.post(withdrawal, {"reason": " "}).text
    vessel.client.post(withdrawal, {"reason": "Gauge out of calibration"})
    assert "Gauge out of calibration" in vessel.page(second)
    assert not Conclusion.objects.standing().exists()


def test_it_is_frozen_with_its_inputs_and_charts(plant, vessel):
    conclusion = vessel.sign(examination="<script>gauge</script>")
    before = vessel.page(conclusion).partition('<header class="masthead">')[2]
    plant.read("V-SHELL", {1: 11.1}, "thickness")
    plant.asset("V-SHELL", {"minimum_thickness_mm": 7}, name="Renamed")
    assert vessel.page(conclusion).partition('<header class="masthead">')[2] == before
    assert "&lt;script&gt;gauge" in before
    assert before.count('<figure class="chart">') == 2

    record = vessel.client.get(reverse("conclusion-record", args=[conclusion.pk]))
    assert hashlib.sha256(record.content).hexdigest() in before
    inputs = record.json()["parts"][0]["inputs"]
    assert inputs["series"][0]["values"] == [12.07, 12.03, 12.0]
    assert (inputs["parameters"]["minimum_thickness_mm"], inputs["parameters"]["code"]) == (10, "api-510")


def test_it_covers_some_parts_and_not_too_many(plant, vessel, monkeypatch):
    empty = plant.asset("EMPTY", parent="SITE")
    plant.assess_stale()
    assert "no parts in service" in vessel.client.get(reverse("conclusion-draft", args=[empty.pk])).text
    monkeypatch.setattr(drafting, "MOST_PARTS", 0)
    assert "at most 0 parts" in vessel.client.get(vessel.url).text


def test_only_an_engineer_of_its_site_signs_and_another_site_sees_nothing(plant, vessel):
    conclusion = vessel.sign()
    plant.asset("OTHER")
    stranger, manager = plant.client("admin", "OTHER"), plant.client("manager")
    writes = [vessel.url, reverse("conclusion-withdraw", args=[conclusion.pk])]
    reads = [reverse(name, args=[conclusion.pk]) for name in ("conclusion", "conclusion-record")]
    reads.append(reverse("asset-conclusions", args=[vessel.shell.pk]))
    assert {stranger.get(url).status_code for url in reads + writes} == {404}
    assert {manager.post(url).status_code for url in writes} == {403}
    assert all("V/1" in manager.get(url).text for url in [*reads, reverse("conclusions")])
    assert "V/1" not in stranger.get(reverse("conclusions"), {"show": "all"}).text
