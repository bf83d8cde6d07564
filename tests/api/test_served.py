"""The API as other programs meet it: on a real server."""

import subprocess
import sys
from pathlib import Path

import pytest

pytestmark = pytest.mark.slow

SAMPLES = Path(__file__).parents[2] / "fixtures" / "samples"
CHECKS = "not_a_server_error,status_code_conformance,content_type_conformance,response_schema_conformance,ignored_auth"
# Real names for half the cases, so that requests get past "no such asset" to the writers and the replies.
SETTINGS = """
[dictionaries.tags]
values = {tags}
[parameters]
"path.tag" = {{ dictionary = "tags", probability = 0.5 }}
"query.asset" = {{ dictionary = "tags", probability = 0.5 }}
"""


def test_schemathesis_finds_no_500_and_no_reply_off_its_schema(install, tmp_path):
    wearline = install()
    wearline.run("import", *SAMPLES.glob("*.csv"))
    wearline.run("user", "add", "robot", "--role", "admin")
    wearline.run("token", "nobody", status=2)
    [token] = wearline.run("token", "robot").stdout.splitlines()
    tags = [part["asset"] for part in wearline.json("assess")]
    (tmp_path / "schemathesis.toml").write_text(SETTINGS.format(tags=tags))
    command = [
        *(sys.executable, "-m", "schemathesis.cli", "run", f"{wearline.serve()}/api/v1/openapi.json"),
        *("--header", f"Authorization: Bearer {token}", "--checks", CHECKS, "--phases", "fuzzing"),
        *("--max-examples", "12", "--seed", "1", "--suppress-health-check", "all", "--request-timeout", "60"),
    ]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=600)
    assert done.returncode == 0, done.stdout + done.stderr


def test_the_docs_work_under_the_content_security_policy(plant, caller, transactional_db, live_server, open_page):
    plant.asset("NORTH")
    page = open_page(live_server.url)
    assert "script-src 'self';" in page.goto("/api/v1/docs").headers["content-security-policy"]
    page.get_by_role("button", name="Authorize", exact=True).click()
    page.locator("#auth-bearer-value").fill(caller("viewer").secret)
    page.get_by_role("button", name="Apply credentials").click()
    page.locator(".btn-done").click()
    page.get_by_text("List assets", exact=True).click()
    page.get_by_role("button", name="Try it out").click()
    page.get_by_role("button", name="Execute").click()
    page.get_by_text('"NORTH"').first.wait_for()
