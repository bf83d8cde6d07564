from html import unescape

import pytest
from django.urls import reverse

from tests.workbench.posting import as_drawn
from wearline.registry.host import shared_host
from wearline.workbench import finding
from wearline.workbench.models import Calculation
from wearline.workbench.notes import read_notes
from wearline.workbench.sheets import output_sheet, rounded

BEARING = {"kind": "ball", "dynamic_rating_n": 30_000, "equivalent_load_n": 3000, "speed_rpm": 1000}
URL = "/workbench/methods/part.rolling-bearing/"


def text(response):
    return unescape(response.content.decode())


@pytest.fixture
def bearing(plant):
    plant.asset("A")
    plant.asset("B")
    part = plant.asset("A-1", BEARING, parent="A", type="rolling-bearing", in_service=500)
    plant.meter("A-1", {0: 4000})
    return part


def saved_form(client, **changes):
    form = client.get(URL, {"asset": "A-1"}).context["save_form"]
    return as_drawn(str(form)).dict() | {f"save-{name}": value for name, value in changes.items()}


@pytest.mark.parametrize(
    ("question", "method"),
    [
        ("How long will my bearing last?", "part.rolling-bearing"),
        ("how many spares", "life.spares"),
        ("resonance speeds", "drivetrain.torsional-modes"),
        ("life.fit", "life.fit"),
    ],
)
def test_a_method_is_found_by_its_question(question, method):
    assert finding.search(shared_host().catalogue.methods.values(), question)[0].id == method


def test_a_calculation_takes_its_inputs_from_an_asset(plant, bearing):
    worked = plant.client("viewer").get(URL, {"asset": "A-1"}).context["worked"]
    assert worked.outputs["l10_h"] == pytest.approx(10**3 * 1e6 / 60_000)
    assert worked.inputs["age_h"] == pytest.approx(4000, abs=10)


def test_readings_come_from_the_chosen_point(plant):
    plant.worn_part("W", days_left=400)
    plant.point("W", "lip", limit=1.0, initial=5.0)
    plant.read("W", {600: 4.0, 300: 3.2, 10: 2.5}, point="lip")
    page = plant.client("viewer").get("/workbench/methods/wear.trend/", {"asset": "W", "from": "lip"})
    inputs = page.context["worked"].inputs
    assert (inputs["values"], inputs["limit"], inputs["initial"]) == ([4.0, 3.2, 2.5], 1.0, 5.0)
    assert inputs["ages"][0] == pytest.approx(400 / 365.25, abs=0.01)
    assert "Ages and lives are in years" in text(page)


@pytest.mark.parametrize(
    ("change", "said"),
    [
        ({"speed_rpm": ""}, "This is required"),
        ({"speed_rpm": "fast"}, "“fast” is not a number"),
        ({"speed_rpm": "-5"}, "Speed, rpm: should be greater than 0"),
        ({"kind": "<script>"}, "Select a valid choice"),
    ],
)
def test_bad_input_is_named_and_kept(plant, change, said):
    page = plant.client("viewer").post(URL, BEARING | change)
    assert said in text(page)
    assert page.context["worked"] is None
    assert as_drawn(page)["dynamic_rating_n"] == "30000"


def test_a_result_is_saved_once_and_can_be_reopened_and_voided(plant, bearing):
    client = plant.client("engineer", "A")
    data = saved_form(client, title="<b>Check</b>")
    for _twice in range(2):
        page = client.post(f"{URL}save/", data, follow=True)
    saved = Calculation.objects.get()
    assert "16,670 h" in text(page)
    assert b"<b>Check" not in page.content
    tab = reverse("asset-calculations", args=[bearing.parent_id])
    assert "<b>Check</b>" in text(client.get(tab))
    assert client.get(URL, {"again": saved.pk}).context["worked"].inputs["speed_rpm"] == 1000
    client.post(reverse("calculation-void", args=[saved.pk]), {"reason": "Wrong load"})
    assert "<b>Check</b>" not in text(client.get(tab))
    assert "Wrong load" in text(client.get(saved.get_absolute_url()))


def test_other_sites_and_lesser_roles_are_kept_out(plant, bearing):
    owner, outsider = plant.client("engineer", "A"), plant.client("engineer", "B")
    data = saved_form(owner)
    assert "There is no asset" in text(outsider.post(f"{URL}save/", data))
    assert plant.client("viewer").post(f"{URL}save/", data).status_code == 403
    assert not Calculation.objects.exists()
    owner.post(f"{URL}save/", data)
    saved = Calculation.objects.get()
    assert "30000" not in text(outsider.get(URL, {"asset": "A-1"}))
    for url in (saved.get_absolute_url(), f"{URL}?again={saved.pk}", reverse("asset-calculations", args=[bearing.pk])):
        assert outsider.get(url).status_code == 404


@pytest.mark.parametrize("inputs", ["", "[", "[]", '{"kind": 1}', '{"speed_rpm": NaN}'])
def test_damaged_inputs_save_nothing(plant, bearing, inputs):
    client = plant.client("engineer")
    assert client.post(f"{URL}save/", saved_form(client, inputs=inputs)).status_code == 200
    assert not Calculation.objects.exists()


def test_the_tab_suggests_the_methods_that_suit_the_part(plant, bearing):
    page = plant.client("viewer").get(reverse("asset-calculations", args=[bearing.pk]))
    assert page.context["suggested"][0].id == "part.rolling-bearing"


@pytest.mark.parametrize(("value", "shown"), [(0.99999987, "0.99999987"), (0.912345, "0.9123"), (1756.84, "1,757")])
def test_a_chance_near_one_never_reads_as_certain(value, shown):
    assert rounded(value) == shown


def test_cut_sets_do_not_borrow_the_names_of_as_many_events():
    schema = shared_host().method_form("system.fault-tree").outputs
    inputs = {"events": [{"name": "a"}, {"name": "b"}]}
    [table] = output_sheet(schema, {"cut_sets": [["b"], ["a"]], "cut_set_probabilities": [0.2, 0.1]}, inputs).tables
    assert table.rows == [["1", "b", "0.2"], ["2", "a", "0.1"]]


def test_every_method_and_part_type_states_its_working_validity_and_traps():
    catalogue = shared_host().catalogue
    for one in (*catalogue.methods.values(), *catalogue.types.values()):
        notes = read_notes(one.notes)
        assert all([notes.working, notes.valid, notes.traps]), one.id


@pytest.mark.slow
def test_every_reference_page_names_every_input(plant):
    client, catalogue = plant.client("viewer"), shared_host().catalogue
    pages = {reverse("method-reference", args=[one.id]): one.input_names for one in catalogue.methods.values()}
    pages |= {reverse("type-reference", args=[one.id]): one.schema["properties"] for one in catalogue.types.values()}
    index = text(client.get(reverse("reference")))
    for url, names in pages.items():
        page = text(client.get(url))
        assert url in index
        assert all(f">{name}</code>" in page for name in names), url
        assert "Where it holds" in page
