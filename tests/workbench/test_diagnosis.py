import pytest

from tests.support.plant import when
from wearline.core import plant_time
from wearline.plant.models import Asset, Change
from wearline.rounds.models import Finding, Inspection

URL = "/workbench/methods/diagnosis.bayes/"


def pump(plant, tag, site="A"):
    plant.asset(tag, parent=site, model="CP-80", in_service=2000)
    plant.asset(f"{tag}-B", parent=tag, name="Bearing", type="steady-parameter", in_service=2000)
    plant.point(f"{tag}-B", "temperature", "°C", limit=95.0, warning_level=80.0, direction="up")


def inspect(plant, tag, back, temperature, noisy=None):
    plant.read(f"{tag}-B", {back: temperature}, point="temperature")
    if noisy is not None:
        asset, change = Asset.objects.get(tag=tag), Change.objects.create(source="form")
        at = plant_time.instant(when(back))
        visit = Inspection.objects.create(key=f"{tag}{back}", change=change, asset=asset, at=at, date_only=True)
        Finding.objects.create(inspection=visit, asset=asset, name="Quiet", result="fail" if noisy else "pass")


@pytest.fixture
def fleet(plant):
    """Four sound cases, one of them hot; two before a seizure, both hot and one noisy; and three that tell nothing."""
    plant.asset("A")
    plant.asset("B")
    for tag, site in [("P1", "A"), ("P2", "A"), ("P3", "B")]:
        pump(plant, tag, site)
    for back, temperature in [(900, 60), (800, 85), (700, 62), (600, 61)]:
        inspect(plant, "P2", back, temperature, noisy=False)
    for back, noisy in [(500, True), (300, False)]:
        inspect(plant, "P2", back, 88, noisy)
        plant.repair("P2-B", back - 10, kind="failure", failure_mode="Seizure")
    inspect(plant, "P2", 200, 90, noisy=True)
    plant.repair("P2", 195, kind="failure")
    inspect(plant, "P2", 5, 60)
    inspect(plant, "P3", 400, 99, noisy=True)
    plant.repair("P3", 399, kind="failure", failure_mode="Secret")


def test_the_table_is_learnt_from_confirmed_faults_and_the_findings_are_the_last_inspections(plant, fleet):
    inspect(plant, "P1", 1, 86, noisy=True)
    page = plant.client("viewer", "A").get(URL, {"asset": "P1"})
    worked = page.context["worked"]
    assert [(state["name"], state["prior"]) for state in worked.inputs["states"]] == [
        ("Sound", 4),
        ("Bearing: Seizure", 2),
    ]
    sound, seizure = 4 * (2 / 6) * (1 / 6), 2 * (3 / 4) * (2 / 4)
    assert worked.outputs["fault_probability"] == pytest.approx(seizure / (sound + seizure), rel=1e-5)
    assert "Secret" not in page.text


def test_an_earlier_inspection_can_be_chosen_and_a_sign_not_sought_is_unknown(plant, fleet):
    inspect(plant, "P1", 3, 60)
    inspect(plant, "P1", 1, 86, noisy=True)
    page = plant.client("viewer").get(URL, {"asset": "P1", "from": when(3).isoformat()})
    assert [sign["observed"] for sign in page.context["worked"].inputs["signs"]] == ["absent", "unknown"]


def test_with_too_little_to_learn_from_it_says_so_and_gives_no_diagnosis(plant):
    plant.asset("A")
    pump(plant, "P1")
    client = plant.client("viewer")
    assert "no inspection" in client.get(URL, {"asset": "P1"}).text
    inspect(plant, "P1", 100, 60)
    inspect(plant, "P1", 1, 90)
    page = client.get(URL, {"asset": "P1"})
    assert page.context["worked"] is None
    assert "too little to tell" in page.text
