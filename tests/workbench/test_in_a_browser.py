import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.support.plant import Plant
from wearline.registry.host import shared_host

PASTE = """(box, text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    box.dispatchEvent(new ClipboardEvent("paste", {clipboardData, bubbles: true, cancelable: true}));
}"""


@pytest.fixture
def page(page_for):
    return page_for(Plant().person("engineer"))


def press(page, element, words):
    with page.expect_navigation():
        page.locator(f'main {element}:text-is("{words}")').click()


def test_every_method_opens_loads_its_example_and_gives_a_result(page):
    # Drawing is tried below; fetching Plotly for each of these pages would only slow the test.
    network = page.context.new_cdp_session(page)
    network.send("Network.enable")
    network.send("Network.setBlockedURLs", {"urls": ["*/charts.js"]})
    page.goto("/workbench/")
    links = page.locator(".methods a").evaluate_all("links => links.map(link => link.href)")
    assert len(links) == len(shared_host().catalogue.methods)
    for link in links:
        page.goto(link)
        press(page, "a", "Load a worked example")
        example = page.locator("#result").inner_text()
        assert any(character.isdigit() for character in example), link
        if page.locator("[data-row], [data-when]").count():  # Scripts have a hand in what these forms send.
            press(page, "button", "Calculate")
            assert page.locator("#result").inner_text() == example, link


def test_logarithmic_axes_are_drawn(page):
    page.goto("/workbench/methods/turbine.sn-curve/")
    press(page, "a", "Load a worked example")
    expect(page.locator("figure.chart[data-drawn]")).to_have_count(1, timeout=60_000)
    assert page.locator(".plot").evaluate("plot => plot.layout.xaxis.type") == "log"


def test_a_diagram_is_pasted_built_drawn_and_printed(page):
    page.goto("/workbench/methods/system.block-diagram/")
    rows = "\r\n".join(f"{name}\texponential\t0,001" for name in "abc")
    page.locator('tbody [name="blocks.name"]').first.evaluate(PASTE, rows)
    kinds, names = page.locator('[name="structure.type"]'), page.locator('[name="structure._name"]:visible')
    kinds.first.select_option("k-of-n")
    page.locator('[name="structure.k"]').first.fill("2")
    for name in "abcd":
        page.get_by_role("button", name="Add a member").first.click()
        names.last.fill(name)
    page.get_by_role("button", name="Remove this member").last.click()
    page.get_by_label("Horizon").fill("100")
    press(page, "button", "Calculate")
    expect(page.locator(".headlines")).to_contain_text("0.9746")  # 3p² − 2p³, with p = exp(−0.1)
    expect(page.locator("figure.chart[data-drawn]")).to_have_count(2, timeout=60_000)
    assert not Axe().run(page).response["violations"]
    page.emulate_media(media="print")
    expect(page.get_by_text("K of n, k 2 (a; b; c)")).to_be_visible()
    expect(page.get_by_role("button", name="Calculate")).to_be_hidden()


def test_no_pasted_cell_goes_into_a_hidden_box(page):
    page.goto("/workbench/methods/life.fit/")
    first = page.locator('tbody [name="records.age"]').first
    first.evaluate(PASTE, "1200\tF\t2\n2300\tfailed\t3\n3100\t1\t1\n7000\tS\t10")
    expect(page.locator('tbody [name="records.count"]').last).to_have_value("10")
    page.locator('[name$="life_law"]').select_option("weibull")
    press(page, "button", "Calculate")
    expect(page.locator("#result")).to_contain_text("1,278")
    first.evaluate(PASTE, "1200\tF\t2\t0\t900")
    press(page, "button", "Calculate")
    expect(page.get_by_text("“900” falls under “Last good age”")).to_be_visible()


def test_the_asset_form_shows_only_the_fields_that_its_options_need(page):
    page.goto("/assets/new/")
    page.get_by_label("Part type").select_option("wearing-part")
    choice, exponent = page.locator('[name="param.early_estimate"]'), page.locator('[name="param.growth_exponent"]')
    expect(choice).to_be_visible()
    expect(exponent).to_be_hidden()
    choice.select_option("power-law")
    expect(exponent).to_be_editable()
    expect(exponent).to_be_visible()
    expect(page.locator('[name="param.wear_intensity"]')).to_be_hidden()
