import uuid
from datetime import timedelta

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import transaction
from django.template import Context, Template
from django.urls import reverse
from django.utils import timezone

from tests.support.forms import Tab
from wearline.exchange.exports.blanks import TEMPLATES
from wearline.exchange.exports.downloads import LISTS
from wearline.exchange.imports import progress, uploads
from wearline.exchange.models import FilePiece, Import
from wearline.inspections.models import Point, Reading
from wearline.plant.models import Asset
from wearline.repairs.models import Repair

SHEET = "asset,point,date,value\nP-1,wall,2025-01-01,9\n"


@pytest.fixture
def engineer(plant):
    plant.part("P-1")
    return plant.client("engineer")


def upload(client, text, token=None):
    data = {"sheets": SimpleUploadedFile("walls.csv", text.encode()), "token": token or uuid.uuid4()}
    return client.post(reverse("exchange"), data).url


def body(response):
    return b"".join(response.streaming_content)


def test_a_preview_stores_nothing_and_forms_sent_twice_work_once(engineer):
    token = uuid.uuid4()
    url = upload(engineer, SHEET, token)
    assert upload(engineer, SHEET, token) == url
    assert "1 record is ready to import" in engineer.get(url).text
    assert not Reading.objects.exists()
    engineer.post(url, {"store": ""})
    assert "1 record was imported" in engineer.post(url, {"store": ""}, follow=True).text
    assert not FilePiece.objects.exists()
    assert "was undone" in engineer.post(f"{url}undo/", follow=True).text
    assert not Reading.objects.live().exists()


def test_a_question_is_answered_on_the_page(engineer):
    url = upload(engineer, SHEET.replace("2025-01-01", "03/04/2025"))
    assert "3 April 2025" in engineer.get(url).text
    assert "2025-03-04" in engineer.post(url, {"answer-0": "month-first"}, follow=True).text
    engineer.post(url, {"answer-0": "day-first", "store": ""})
    assert not Reading.objects.exists(), "a changed answer is previewed first"


def test_a_mapping_is_remembered(engineer, load):
    sheet = "Kit,Spot,When,Gauge said\nP-1,wall,2025-0{}-01,9\n"
    url = upload(engineer, sheet.format(1))
    assert "Some headings are new" in engineer.get(url).text
    roles = {f"role-0-{n}": role for n, role in enumerate(["asset", "point", "date", "value"])}
    engineer.post(url, {"kind-0": "readings", **roles})
    engineer.post(url, {"store": ""})
    assert "1 record is ready" in engineer.get(upload(engineer, sheet.format(2))).text
    assert load(sheet.format(3)).counts["readings"].added == 1


def previewed(client, text):
    return Tab(client, upload(client, text), holding="kind-0")


def test_values_codes_and_answers_are_given_on_the_page_and_remembered(engineer, load):
    sheet = "Order type,Date,Downtime\nZ1,03/0{0}/2025,30\nZ1,04/0{0}/2025,60\nZ9,05/0{0}/2025,5\n"
    tab = previewed(engineer, sheet.format(4))
    for step in ({"given-0-asset": "P-1"}, {"answer-0": "min"}, {"answer-1": "day-first"}):
        tab.save(**step)
    assert "codes of its own" in tab.text
    tab.save(**{"code-0-0-0": "failure", "code-0-0-1": "skip"})
    assert "2025-04-04T01:00" in tab.text
    tab.save(store="")
    tab = previewed(engineer, sheet.format(5))
    assert "answers that you gave before" in tab.text
    tab.save(store="")
    assert [(one.start.month, one.hours) for one in Repair.objects.order_by("start")] == [
        (4, 0.5),
        (4, 1),
        (5, 0.5),
        (5, 1),
    ]
    assert "asset" in load.problems(sheet.format(6))[0][3], "a tag is never lent to somebody else's file"


def test_a_doubtful_kind_is_chosen_and_its_renames_are_shown_first(engineer, plant):
    plant.asset("P-1", name="Shell")
    tab = previewed(engineer, "Equipment,Description,Area\nP-1,Tank shell,West\n")
    tab.save(**{"answer-0": "assets"})
    assert "P-1: name “Shell” becomes “Tank shell”." in tab.text
    assert Asset.objects.get(tag="P-1").name == "Shell"


def test_another_kind_has_its_columns_told_afresh(engineer):
    tab = previewed(engineer, "Machine,Date,Hours\nP-1,2025-01-01,300\n")
    tab.save(**{"kind-0": "repairs"})
    tab.save(**{"answer-0": "planned", "answer-1": "duration_h"})
    tab.save(store="")
    assert Repair.objects.get().hours == 300


def test_rows_are_skipped_by_the_codes_of_any_column(engineer):
    tab = previewed(engineer, "asset,point,date,value,Valid\nP-1,wall,2025-01-01,9,y\nP-1,wall,2025-01-02,1,n\n")
    tab.save(**{"list-0": "Valid"})
    tab.save(**{"code-0-0-1": "skip"})
    tab.save(store="")
    assert Reading.objects.get().value == 9


def test_bad_rows_are_left_out_downloaded_corrected_and_imported(engineer, load):
    tab = previewed(engineer, SHEET + "P-1,wall,2025-02-01,thin\n")
    tab.save(skip="yes")
    tab.save(store="")
    assert "Left out (1)" in tab.text
    rows = body(engineer.get(f"{tab.url}bad-rows/0/")).decode("utf-8-sig")
    assert rows.splitlines()[1] == "Row 3. value: This is not a number.,P-1,wall,2025-02-01,thin"
    assert not load(rows.replace("thin", "8")).warnings
    assert Reading.objects.count() == 2


def test_new_parts_take_their_own_limit_then_the_sheets_then_the_common_one(plant):
    client = plant.client("engineer")
    rows = "".join(f"{tag},2025-01-01,9,{limit}\n" for tag, limit in zip("ABCD", ["", "5", "", ""], strict=True))
    url = upload(client, f"Equipment,Date,Thickness (mm),Limit\n{rows}")
    assert "A limit is required" in client.post(url, {"parent": "MINE", "make": ""}, follow=True).text
    client.post(url, {"parent": "MINE", "unit-0-limit": "6,5", "point-0-limit": "4"})
    client.post(url, {"store": ""})
    assert list(Point.objects.values_list("asset__tag", "limit")) == [("A", 4), ("B", 5), ("C", 6.5), ("D", 6.5)]
    assert set(Point.objects.values_list("asset__parent__tag", "name", "unit")) == {("MINE", "Thickness", "mm")}


def test_a_large_upload_runs_as_a_periodic_task_and_outlives_a_dead_worker(engineer, monkeypatch):
    monkeypatch.setattr(uploads, "LARGEST_IN_REQUEST", 10)
    url = upload(engineer, SHEET)
    assert "Waiting for the worker" in engineer.get(url).text
    uploads.run_owed()
    engineer.post(url, {"store": ""})
    Import.objects.update(claim=uuid.uuid4(), claimed_until=timezone.now() + timedelta(minutes=1))
    uploads.run_owed()
    assert not Reading.objects.exists()
    Import.objects.update(claimed_until=timezone.now())
    uploads.run_owed()
    assert Reading.objects.count() == 1


def test_progress_outlives_the_transaction_that_it_is_told_from(transactional_db):
    batch = Import.objects.create(claim=uuid.uuid4())
    with progress.reporting(batch) as tell:
        with transaction.atomic():
            tell(40)
            transaction.set_rollback(True)
        assert progress.percent_done(Import.objects.get()) == 40


def test_uploads_that_nobody_went_on_with_are_cleared(engineer):
    upload(engineer, SHEET)
    Import.objects.update(changed_at=timezone.now() - timedelta(days=8))
    uploads.run_owed()
    assert not FilePiece.objects.exists()


@pytest.mark.parametrize("role", ["viewer", "technician"])
def test_only_engineers_and_managers_import(engineer, plant, role):
    client, url = plant.client(role), upload(engineer, SHEET)
    assert client.get(reverse("exchange")).status_code == 200
    assert client.post(reverse("exchange"), {"sheets": SimpleUploadedFile("a.csv", b"a")}).status_code == 403
    assert client.post(url, {"store": ""}).status_code == 403


def test_a_manager_imports_no_readings(engineer, plant):
    client = plant.client("manager")
    url = upload(client, SHEET)
    assert "engineers may import" in client.post(url, {"store": ""}, follow=True).text
    assert not Reading.objects.exists()
    assert client.post(upload(engineer, SHEET), {"store": ""}).status_code == 404


def test_nothing_of_another_site_shows_or_changes(samples, load):
    samples.asset("SOUTH")
    samples.part("S-1", parent="SOUTH")
    samples.assess_stale()
    client = samples.client("engineer", "SOUTH")
    for kind in LISTS:
        assert b"CR-" not in body(client.get(reverse("download", args=[kind])))
    north = Asset.objects.get(tag="NORTH")
    assert client.get(reverse("download", args=["assets"]), {"within": north.pk}).status_code == 404
    assert client.get(Import.objects.get().get_absolute_url()).status_code == 404
    foreign = "asset,point,date,value\nTK-7-SHELL,north,2025-01-01,9\n"
    assert "There is no asset" in load.problems(foreign, by=client.user)[0][3]
    client.user.grants.create(role="technician", site=north)
    both = type(client.user).objects.get(pk=client.user.pk)
    assert "engineers" in load.problems(foreign, by=both)[0][3]


def test_lists_download_for_one_branch(samples):
    samples.assess_stale()
    client, fan = samples.client("viewer"), Asset.objects.get(tag="FN-3")
    links = Template('{% load exchange %}{% downloads "assessments" asset %}').render(Context({"asset": fan}))
    lines = body(client.get(links.split('"')[3])).decode("utf-8-sig").splitlines()
    assert [line.split(",")[0] for line in lines] == ["asset", "FN-3-DE"]
    for kind in LISTS:
        assert body(client.get(reverse("download", args=[kind]), {"format": "xlsx"})).startswith(b"PK")


def test_each_template_is_recognised_as_its_kind(engineer, load):
    report = load(*(body(engineer.get(reverse("import-template", args=[kind]))) for kind in TEMPLATES))
    assert [sheet.kind for sheet in report.sheets] == list(TEMPLATES)


def test_a_newcomer_gets_from_one_sheet_to_a_forecast(plant, page_for):
    sheet = "Equipment;Inspection date;North (mm)\n" + "".join(f"TK-1;15.06.202{n};{9 - n},5\n" for n in range(4))
    page = page_for(plant.person("engineer"), width=360)
    page.goto(reverse("exchange"))
    page.get_by_label("Files").set_input_files({"name": "tank.csv", "mimeType": "text/csv", "buffer": sheet.encode()})
    page.get_by_role("button", name="Preview").click()
    page.get_by_label("Limit: TK-1, North").fill("2")
    page.get_by_role("button", name="Preview with these limits").click()
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    page.get_by_role("button", name="Import", exact=True).click()
    page.get_by_text("7 records were imported").wait_for()
    assert plant.assessed("TK-1").p50_date.year == 2027  # 6.5 mm in mid-2023, less 1 mm a year.
