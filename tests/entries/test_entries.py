import math

import numpy as np
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.template import Context, Template
from django.urls import reverse

from tests.support.plant import when
from wearline.inspections.models import Entry, Point, Reading
from wearline.plant.models import Asset

WAVEFORM = {"field.sample_rate_hz": "4000", "field.acceleration_unit": "m/s2"}


def tone(amplitude=1.0):
    """Two seconds at 50 Hz."""
    values = amplitude * np.sin(2 * np.pi * 50 * np.arange(8000) / 4000)
    return SimpleUploadedFile("tone.csv", "\n".join(map(str, values)).encode())


def add(client, part, kind, days_ago=3, **fields):
    return client.post(f"{reverse('entry-new', args=[part.pk])}?kind={kind}", {"date": when(days_ago), **fields})


@pytest.fixture
def fan(plant):
    return plant.asset("FAN", type="vibration-point", in_service=100)


@pytest.fixture
def wall(plant):
    plant.asset("V", {"minimum_thickness_mm": 6, "nominal_thickness_mm": 10}, type="pressure-wall", in_service=2000)
    plant.read("V", {1000: 9.8, 10: 9.6}, "thickness")
    return plant.asset("V")


def test_a_waveform_yields_a_reading_under_its_date_and_takes_it_along_when_voided(plant, fan):
    client = plant.client("technician")
    plant.read("FAN", {3: 1.9}, "velocity")
    assert add(client, fan, "waveform", samples=tone(), **WAVEFORM).status_code == 302
    derived = Reading.objects.live().exclude(piece="").get()
    assert derived.when == when(3)
    assert derived.value == pytest.approx(1000 / (2 * math.pi * 50 * math.sqrt(2)), rel=1e-3)

    client.post(reverse("entry-void", args=[Entry.objects.get().pk]), {"reason": "Loose sensor"})
    assert not Entry.objects.live().exists()
    assert [one.value for one in Reading.objects.live()] == [1.9]
    assert "Loose sensor" in client.get(reverse("asset-entries", args=[fan.pk])).text


def test_a_correction_keeps_the_samples_and_works_the_reading_out_again(plant, fan):
    client = plant.client("technician")
    add(client, fan, "waveform", samples=tone(), **WAVEFORM)
    old, before = Entry.objects.get(), Reading.objects.get().value
    sent = WAVEFORM | {"field.acceleration_unit": "g", "date": when(4), "reason": "It was in g"}
    for _twice in range(2):
        client.post(reverse("entry-correct", args=[old.pk]), sent)
    reading = Reading.objects.live().get()
    assert (reading.when, reading.value) == (when(4), pytest.approx(9.80665 * before, rel=1e-3))
    assert Entry.objects.live().get().samples == old.samples


def test_a_refused_correction_leaves_the_entry_standing(plant, fan):
    client = plant.client("engineer")
    add(client, fan, "waveform", samples=tone(), **WAVEFORM)
    sent = WAVEFORM | {"date": when(3), "reason": "x", "samples": tone(0)}
    assert (
        "All the samples are equal" in client.post(reverse("entry-correct", args=[Entry.objects.get().pk]), sent).text
    )
    assert (Entry.objects.live().count(), Reading.objects.live().count()) == (1, 1)


def test_a_form_sent_twice_records_once(plant, fan, wall):
    client = plant.client("technician")
    for _twice in range(2):
        add(client, fan, "waveform", samples=tone(), **WAVEFORM)
        add(client, wall, "finding")
    assert Entry.objects.count() == 2
    add(client, fan, "waveform", samples=tone(2), **WAVEFORM)
    assert Entry.objects.count() == 3


def test_a_reading_with_no_point_to_go_to_is_mentioned(plant, fan):
    plant.point("FAN", "horizontal", "mm/s")
    assert not Point.objects.filter(name="velocity").exists()
    client = plant.client("technician")
    page = client.get(add(client, fan, "waveform", samples=tone(), **WAVEFORM).url).text
    assert "Its reading of 2.25 mm/s was not kept" in page


def test_a_blank_finding_is_a_clean_one_and_a_crack_ends_the_life(plant, wall):
    client = plant.client("technician")
    add(client, wall, "finding")
    assert plant.assessed("V").answer.checks[0].verdict == "satisfactory"
    add(client, wall, "finding", 1, **{"field.cracks": "True"})
    assert plant.assessed("V").status == "at-limit"


@pytest.mark.parametrize(
    ("kind", "sent", "reason"),
    [
        ("finding", {"days_ago": -2}, "is in the future"),
        ("finding", {"days_ago": 3000}, "before the asset went into service"),
        ("finding", {"field.pitted_area_fraction": "40"}, "less than or equal to 1"),
        ("pit-survey", {"field.patch_area_m2": "1"}, "required"),
        ("pit-survey", {"field.patch_area_m2": "1", "field.pit_depths_mm": "1 deep 2"}, "not a number"),
        ("service-change", {"field.service": "a\0b"}, "Null characters"),
    ],
)
def test_a_bad_entry_is_refused_with_its_reason(plant, wall, kind, sent, reason):
    assert reason in add(plant.client("technician"), wall, kind, **sent).text
    assert not Entry.objects.exists()


def test_only_its_author_or_an_engineer_of_its_site_may_change_an_entry(plant, wall):
    plant.asset("ELSEWHERE")
    add(plant.client("technician"), wall, "finding")
    pk, sent = Entry.objects.get().pk, {"reason": "x", "date": when(1)}
    stranger, colleague = plant.client("engineer", "ELSEWHERE"), plant.client("technician", "V")
    for name in ("entry-correct", "entry-void"):
        assert stranger.post(reverse(name, args=[pk]), sent).status_code == 404
        assert colleague.post(reverse(name, args=[pk]), sent).status_code == 403
    assert stranger.get(reverse("asset-entries", args=[wall.pk])).status_code == 404
    assert add(plant.client("viewer"), wall, "finding").status_code == 403
    assert Entry.objects.live().count() == Entry.objects.count() == 1


def test_the_panel_shows_text_as_text_and_buttons_only_to_those_who_record(plant, wall):
    client = plant.client("technician")
    add(client, wall, "finding", note="<b>rust</b>")
    panel = Template("{% load entries %}{% entries_panel asset %}")
    assert "&lt;b&gt;rust" in panel.render(Context({"asset": wall, "user": client.user}))
    assert "kind=pit-survey" in panel.render(Context({"asset": wall, "user": client.user}))
    assert "kind=" not in panel.render(Context({"asset": wall, "user": plant.person("viewer")}))
    assert not panel.render(Context({"asset": plant.part("P"), "user": client.user})).strip()


def test_a_part_whose_plugin_has_gone_keeps_its_entries_and_says_what_is_missing(plant, wall):
    client = plant.client("engineer")
    add(client, wall, "finding", **{"field.pit_depth_mm": "0,75"})
    Asset.objects.filter(pk=wall.pk).update(type="kiln-shell")
    plant.assess_stale()
    page = client.get(wall.get_absolute_url()).text
    assert "No installed plugin offers the part type “kiln-shell”" in page
    assert "9.6 mm" in page
    assert "Pit depth, mm: 0.75" in client.get(reverse("asset-entries", args=[wall.pk])).text
    assert add(client, wall, "finding").url == reverse("asset-entries", args=[wall.pk])
    assert Entry.objects.live().count() == 1
