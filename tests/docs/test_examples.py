"""The manual's examples, run as they are printed."""

import json
import os
import shlex
import shutil
import subprocess
from datetime import UTC, datetime

import pytest

from tests.docs.manual import ROOT, blocks, commands, statements, text_of
from tests.exchange.files import SAMPLE_ROWS, Loader, as_csv, as_xlsx
from tests.exchange.samples import SAMPLES
from tests.registry.conftest import fragment_text, install_plugin  # noqa: F401
from tests.reliability.reading import tab
from tests.reliability.reading import text_of as page_text
from tests.support.api import Caller
from tests.support.processes import WEARLINE
from tests.workbench.posting import as_drawn
from wearline.exchange.imports.importing import import_files
from wearline.inspections.models import Reading
from wearline.notices.models import Delivery, Webhook
from wearline.registry.host import shared_host
from wearline.sensors.intake import Message, take_in

SERVER = "http://127.0.0.1:8000"
NOT_RUN = {"serve", "demo", "worker", "beat", "mqtt", "restore"}
"""They run for ever or need an installation of their own. Their own tests run them, and test_names.py parses these."""


def only(kind, page):
    (block,) = [block for block in blocks(kind) if block.page == page]
    return block.text


def test_every_block_is_of_a_kind_that_is_checked():
    for block in blocks():
        if block.title:  # tests/example_plugin compares these with the files, and installs those.
            assert (block.page, (ROOT / "plugins/example" / block.title).is_file()) == ("docs/plugins.md", True)
        elif block.kind == "json":
            assert block.page in ("docs/access.md", "docs/api.md"), f"Nothing checks {block}"
        else:
            assert block.kind in ("sh", "csv", "python", "text"), f"Nothing checks {block}"


def can_run(statement):
    def is_ours(words):
        if words[0] == "curl":
            return all(word.startswith(f"{SERVER}/") for word in words if "://" in word) and SERVER in statement
        return words[0] == "echo" or (words[0] == "wearline" and words[1] not in NOT_RUN)

    return "WEARLINE_" not in statement and all(map(is_ours, commands(statement)))


@pytest.mark.slow
@pytest.mark.skipif(not (shutil.which("bash") and shutil.which("curl")), reason="bash or curl is not on the PATH")
def test_the_commands_run_on_the_sample_plant(install, tmp_path, subtests):
    wearline = install()
    shutil.copytree(ROOT / "fixtures", tmp_path / "fixtures")
    (tmp_path / "plant.xlsx").write_bytes(as_xlsx({kind: SAMPLE_ROWS[kind] for kind in ("assets", "points")}))
    (tmp_path / "readings-2025.csv").write_bytes(as_csv(SAMPLE_ROWS["readings"]))
    address, printed = wearline.serve(), {}
    tools = f"""set -eo pipefail
        wearline() {{ {shlex.join(WEARLINE)} "$@"; }}
        curl() {{ command curl -q --silent --show-error --fail --noproxy '*' "$@"; }}"""
    for block in blocks("sh"):
        if script := "\n".join(filter(can_run, statements(block))).replace(SERVER, address):
            with subtests.test(str(block)):
                command = ["bash", "-c", f"{tools}{os.linesep}{script}"]
                done = subprocess.run(command, cwd=tmp_path, env=wearline.env, capture_output=True, timeout=600)
                assert done.returncode == 0, done.stderr.decode()
                printed[block.page] = printed.get(block.page, "") + done.stdout.decode()

    assert "PU-4-SLEEVE  at-limit" in printed["README.md"]
    assert '"added":1' in printed["docs/api.md"]
    assert json.loads(printed["docs/forecast.md"])["residual_life_p50"] == pytest.approx(14, rel=0.1)
    law = json.loads(printed["docs/life-laws.md"])["distribution"]
    assert f"shape of {law['shape']:.2f} and a scale of {round(law['scale'], -2):,.0f}" in text_of("docs/life-laws.md")


@pytest.fixture
def samples(db):
    import_files(SAMPLES)


@pytest.mark.parametrize("block", blocks("csv"), ids=str)
def test_a_sheet_loads_into_the_sample_plant(samples, tmp_path, block):
    report = Loader(tmp_path)(block.text)
    assert sum(count.added for count in report.counts.values()) >= len(block.text.splitlines()) - 1
    assert report.warnings.lines() == []


def test_the_sensors_message_is_stored(samples):
    (words,) = [one for one in commands(only("sh", "docs/sensors.md").splitlines()[-1]) if one[0] == "mosquitto_pub"]
    topic, payload = (words[words.index(flag) + 1] for flag in ("-t", "-m"))
    take_in([Message(topic, payload.encode(), datetime.now(UTC))])
    assert Reading.objects.latest("pk").value == float(payload)


def test_the_apis_error_is_word_for_word(samples, plant):
    good = {"asset": "PU-4-RING", "point": "clearance", "date": "2026-05-01", "value": 0.55}
    reply = Caller(plant.person("technician")).post("readings", [good, good | {"point": "gap"}], 422)
    assert reply == json.loads(only("json", "docs/api.md"))


def test_a_webhooks_message_has_the_keys_shown(plant):
    Webhook.objects.create(url="http://127.0.0.1/never-sent", on_status=True, on_orders=False)
    plant.worn_part("P", 10)
    plant.assess_stale()
    sent, shown = json.loads(Delivery.objects.get().body), json.loads(only("json", "docs/access.md"))
    assert (sent.keys(), sent["event"]) == (shown.keys(), shown["event"])
    assert shown["data"].keys() <= sent["data"].keys()


@pytest.mark.slow
def test_the_guides_modules_work_as_plugins(plant, install_plugin, tmp_path):  # noqa: F811
    snippets = [block.text for block in blocks("python") if not block.title]
    for number, snippet in enumerate(snippets):
        install_plugin(f"snippet_{number}", snippet)
    assert list(shared_host().catalogue.failures) == []
    client = plant.client("engineer")

    (answer,) = shared_host().run("chain.stretch", [{"new_length_mm": 1000, "length_mm": 1020}])
    assert answer["stretch"] == pytest.approx(0.02)
    assert "0.02" in page_text(client.get("/workbench/methods/chain.stretch/", {"example": "A worn chain"}))

    client.post("/templates/elevator/", as_drawn(client.get("/templates/elevator/")) | {"tag": "EL-1"})
    plant.read("EL-1-CH", {0: 3.5}, "stretch")
    assert plant.assessed("EL-1-CH").status == "at-limit"

    plant.repair("EL-1", "2026-01-05T08:00", "2026-01-05T15:00", "failure")
    assert "Longest stop 7 h" in page_text(tab(client, "EL-1"))

    plant.part("TK-1")
    (tmp_path / "gauge.dat").write_text("ACME-UT TK-1 2026-01-05\nwall=8.25\n")
    import_files([tmp_path / "gauge.dat"])
    assert Reading.objects.get(point__asset__tag="TK-1").value == 8.25

    plant.asset("ROPE", {"rated_life_h": 8000, "load_share": 2}, type="hoist-rope", in_service=100)
    plant.meter("ROPE", {100: 0, 0: 250})
    assert plant.assessed("ROPE").answer.governing.age_at(0.5) == pytest.approx(8000 / 2**3)

    young = plant.part("YOUNG", in_service=183)
    (panel,) = shared_host().catalogue.panels_for("wearing-part")
    assert "Warranty left 1.5 years" in fragment_text(client.get(f"/assets/{young.pk}/panels/{panel.plugin}/warranty/"))
