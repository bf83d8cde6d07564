import math
import uuid

import pytest
from django.urls import reverse
from django.utils import timezone
from hypothesis import given
from hypothesis import strategies as st
from playwright.sync_api import expect

from tests.reliability.reading import text_of
from wearline import sdk
from wearline.assessments.models import Assessment
from wearline.plant.models import Asset, Edit
from wearline.reliability.chances import chance_of_lasting
from wearline.reliability.diagrams.solving import solve
from wearline.reliability.diagrams.structure import load
from wearline.reliability.models import Diagram
from wearline.sdk import _wire

DAYS = 365
YEARS = DAYS / 365.25
LIVES = {"A": 2, "B": 4, "C": 20}
A, B, C = (math.exp(-YEARS / life) for life in LIVES.values())


class Editor:
    def __init__(self, plant, kind):
        self.client = plant.client("engineer")
        form = {"kind": kind, "name": "Duty", "token": uuid.uuid4()}
        for _again in range(2):
            self.client.post(reverse("diagram-new", args=[Asset.objects.get(tag="LINE").pk]), form)
        self.diagram = Diagram.objects.get()
        self.top = self.diagram.nodes.get(parent=None)

    def box(self, tag):
        return self.diagram.nodes.filter(asset__tag=tag).first()

    def send(self, node, action, version=None, **fields):
        self.diagram.refresh_from_db()
        data = {f"{action}-{name}": value for name, value in fields.items()}
        data |= {"action": action, "version": self.diagram.version if version is None else version}
        return self.client.post(f"{reverse('diagram-edit', args=[self.diagram.pk])}?box={node.pk}", data)

    def group(self, rule, *tags, k=1):
        self.send(self.top, "group", rule=rule)
        group = self.diagram.nodes.latest("pk")
        self.send(group, "revise", rule=rule, k=k, switch_reliability=1, parent=self.top.pk)
        for tag in tags:
            self.send(self.box(tag), "revise", parent=group.pk)
        return group

    def solved(self):
        return solve(self.diagram, load(self.diagram), DAYS)


@pytest.fixture
def line(plant):
    plant.asset("LINE")
    for tag, life in LIVES.items():
        law = {"life_law": "exponential", "mean_life": life}
        plant.asset(tag, law, parent="LINE", type="ageing-part", in_service=100)
    plant.assess_stale()
    return plant


@pytest.mark.parametrize(
    ("kind", "rule", "tags", "expected"),
    [
        ("blocks", "series", "AB", A * B * C),
        ("blocks", "parallel", "AB", (A + B - A * B) * C),
        ("blocks", "k-of-n", "ABC", A * B + A * C + B * C - 2 * A * B * C),
        ("blocks", "standby", "AB", (2 * B - A) * C),
        ("tree", "and", "AB", (A + B - A * B) * C),
        ("tree", "at-least", "ABC", A * B + A * C + B * C - 2 * A * B * C),
    ],
)
def test_the_whole_follows_from_its_parts_assessments(line, kind, rule, tags, expected):
    editor = Editor(line, kind)
    editor.group(rule, *tags, k=2)
    solution = editor.solved()
    assert (solution.low, solution.high) == pytest.approx((expected, expected), rel=1e-3)
    assert solution.weakest is not None


def test_the_weakest_link_is_the_one_that_matters_most(line):
    line.asset("C", {"mean_life": 7})
    line.assess_stale()
    editor = Editor(line, "blocks")
    assert editor.solved().weakest.name == "A"
    editor.group("parallel", "A", "B")
    assert "The weakest link is C." in text_of(editor.client.get(editor.diagram.get_absolute_url()))


@pytest.mark.parametrize(("kind", "rule"), [("blocks", "parallel"), ("blocks", "standby"), ("tree", "and")])
@pytest.mark.parametrize("poor", ["A", "B"])
def test_the_weakest_of_a_pair_is_the_one_likelier_to_fail(line, kind, rule, poor):
    for tag in "AB":  # Chances of 1 % and 88 % over a year
        line.asset(tag, {"mean_life": 0.217 if tag == poor else 7.8})
    line.assess_stale()
    editor = Editor(line, kind)
    editor.group(rule, "A", "B")
    editor.diagram.nodes.update(switch_reliability=0.95)
    line.asset("C", {"mean_life": 500})
    line.assess_stale()
    assert editor.solved().weakest.name == poor


def test_a_part_drawn_twice_is_one_part(line):
    editor = Editor(line, "blocks")
    editor.send(editor.group("parallel", "B"), "assets", picked=Asset.objects.get(tag="A").pk)
    assert editor.solved().low == pytest.approx(A * C, rel=1e-3)


@pytest.mark.parametrize("kind", ["blocks", "tree"])
def test_an_unknown_part_never_counts_as_sound(line, kind):
    line.part("UNREAD", parent="LINE")
    line.assess_stale()
    editor = Editor(line, kind)
    solution = editor.solved()
    assert (solution.low, solution.high) == (0, pytest.approx(A * B * C, rel=1e-3))
    assert "do not count as sound, and may be weaker still: UNREAD" in text_of(
        editor.client.get(editor.diagram.get_absolute_url())
    )


def test_a_part_at_its_limit_has_failed(line):
    line.part("WORN", parent="LINE", in_service=100)
    line.read("WORN", {1: 5.0})
    line.assess_stale()
    solution = Editor(line, "blocks").solved()
    assert (solution.high, solution.weakest.name) == (0, "WORN")


def test_a_tree_takes_outside_events_and_lists_its_cut_sets(line):
    editor = Editor(line, "tree")
    editor.group("and", "A", "B")
    editor.send(editor.top, "event", name="<b>Power cut", per_year="0,5")
    solution = editor.solved()
    assert solution.low == pytest.approx((A + B - A * B) * C * math.exp(-0.5 * YEARS), rel=1e-3)
    assert [names for names, _chance in solution.cut_sets] == [["<b>Power cut"], ["A", "B"], ["C"]]
    assert "<b>" not in editor.client.get(editor.diagram.get_absolute_url()).text


def test_edits_that_make_no_sense_are_refused_or_explained(line):
    line.asset("ELSEWHERE")
    editor = Editor(line, "blocks")
    group = editor.group("k-of-n", "A", k=2)
    assert "fewer members" in editor.solved().problem
    before = editor.diagram.nodes.count()
    assert "has changed since" in editor.send(editor.top, "group", version=0, rule="parallel").text
    assert "Only a group" in editor.send(editor.box("A"), "group", rule="parallel").text
    assert "valid choice" in editor.send(group, "assets", picked=Asset.objects.get(tag="ELSEWHERE").pk).text
    assert (
        "valid choice" in editor.send(group, "revise", rule="series", k=1, switch_reliability=1, parent=group.pk).text
    )
    assert editor.diagram.nodes.count() == before


def test_edits_are_kept_in_the_timeline_until_the_diagram_goes(line):
    editor = Editor(line, "blocks")
    editor.send(editor.box("C"), "earlier")
    editor.send(editor.box("A"), "remove")
    editor.send(editor.top, "remove")
    trail = Edit.objects.filter(field="diagram").order_by("pk").values_list("after", flat=True)
    assert list(trail) == ["Duty [series: A, B, C]", "Duty [series: A, C, B]", "Duty [series: C, B]", ""]
    assert not Diagram.objects.exists()


def test_only_engineers_of_the_site_edit_and_what_moved_away_is_not_named(line):
    line.asset("FAR")
    editor = Editor(line, "blocks")
    page, edit = editor.diagram.get_absolute_url(), reverse("diagram-edit", args=[editor.diagram.pk])
    outsider, viewer = line.client("engineer", "FAR"), line.client("viewer", "LINE")
    assert [outsider.get(page).status_code, outsider.post(edit).status_code] == [404, 404]
    assert viewer.post(edit).status_code == 403
    line.asset("A", parent="FAR", tag="SECRET")
    assert "SECRET" not in viewer.get(page).text
    assert editor.solved().low == 0


def chance(forecast, years):
    now, answer = timezone.now(), _wire.encode(sdk.Assessment(forecasts=[forecast]))
    assessment = Assessment(basis=forecast.basis, age=1, age_per_year=1, checked_at=now, answer_json=answer)
    return chance_of_lasting(assessment, now, years)


def test_a_single_figure_gives_a_range_and_says_so():
    assert chance(sdk.Forecast.safe("Shaft", 5), 2)[:2] == pytest.approx((0.9**0.5, 1))
    assert chance(sdk.Forecast.safe("Shaft", 5), 8)[:2] == (0, 1)
    assert chance(sdk.Forecast.median("Shaft", 5), 8)[:2] == pytest.approx((0, 0.25))
    assert "no distribution" in chance(sdk.Forecast.median("Shaft", 5), 2).why


@given(st.lists(st.floats(0, 50) | st.just(math.inf), min_size=15, max_size=15), st.floats(0, 60), st.floats(0, 60))
def test_a_longer_horizon_is_never_likelier(ages, one, other):
    forecast = sdk.Forecast.distribution("Wear", sorted(ages))
    near, far = chance(forecast, min(one, other)), chance(forecast, max(one, other))
    assert 0 <= far.low <= far.high <= 1
    assert far.low <= near.low + 1e-12


def test_a_diagram_is_drawn_with_the_controls_on_the_page(line, page_for):
    page = page_for(line.person("engineer"))
    page.goto(reverse("asset-reliability", args=[Asset.objects.get(tag="LINE").pk]))
    page.get_by_role("link", name="New diagram").click()
    page.get_by_label("Name", exact=True).fill("Duty")
    page.get_by_role("button", name="Start drawing").click()
    page.get_by_text("Another group").click()
    page.locator("[name=group-name]").fill("Pair")
    page.get_by_role("button", name="Add the group").click()
    for tag in "AB":
        page.locator("svg .box", has=page.get_by_text(tag, exact=True)).click()
        expect(page.get_by_role("heading", name=tag, exact=True)).to_be_visible()
        page.get_by_label("In the group").select_option(index=1)
        with page.expect_navigation():
            page.get_by_role("button", name="Save").click()
    page.get_by_role("link", name="Done").click()
    page.get_by_label("Horizon, days").fill(str(DAYS))
    page.get_by_role("button", name="Show").click()
    expect(page.locator(".answer")).to_contain_text(f"is {100 * (A + B - A * B) * C:.0f} %")


def test_the_cheapest_age_for_a_change_is_no_failure(line):
    law = {"life_law": "weibull", "mean_life": 2, "life_cv": 0.3}
    chances = []
    for tag, costs in [("PLAIN", {}), ("COSTED", {"planned_cost": 1, "failure_cost": 50})]:
        line.asset(tag, law | costs, type="ageing-part", in_service=100)
        chances.append(chance_of_lasting(line.assessed(tag), timezone.now(), 1).low)
    assert chances[1] == pytest.approx(chances[0]) != 0
