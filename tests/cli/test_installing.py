"""Wearline as a user gets it: installed outside the checkout, with its own dependencies only."""

import os
import subprocess
import sys
import urllib.request
from pathlib import Path

import pytest

from tests.support.processes import stop

ROOT = Path(__file__).parents[2]
CLEAN = {name: value for name, value in os.environ.items() if not name.startswith(("PYTHON", "DJANGO", "WEARLINE"))}


def pip(*arguments, python=sys.executable):
    subprocess.run([python, "-m", "pip", "-q", *arguments], check=True, env=CLEAN)


def pages_of_the_demo(venv, folder):
    command, env = [venv / "bin" / "wearline", "demo", "--port", "0"], CLEAN | {"WEARLINE_HOME": str(folder)}
    server = subprocess.Popen(command, cwd=venv, env=env, stdout=subprocess.PIPE, text=True, start_new_session=True)
    try:
        address, link = (server.stdout.readline().split()[-1] for _line in range(2))
        visitor = urllib.request.build_opener(urllib.request.HTTPCookieProcessor(), urllib.request.ProxyHandler({}))
        paths = ["tag/CR-1-MANTLE", "wearline.css", "static/ui/charts.js", "static/django_htmx/htmx-2.min.js"]
        return [visitor.open(url).read().decode() for url in (link, *(address + path for path in paths))]
    finally:
        stop(server)


@pytest.mark.slow
def test_the_demo_works_from_a_wheel_and_from_a_git_url(tmp_path):
    venv = tmp_path / "venv"
    subprocess.run([sys.executable, "-m", "venv", venv], check=True, env=CLEAN)
    pip("wheel", "--no-deps", "--wheel-dir", tmp_path, ROOT)
    from_wheel, from_git = [*tmp_path.glob("*.whl")], ["--force-reinstall", "--no-deps", f"git+{ROOT.as_uri()}"]
    for place, source in enumerate((from_wheel, from_git)):
        pip("install", *source, python=venv / "bin" / "python")
        today, part, stylesheet, *_scripts = pages_of_the_demo(venv, tmp_path / f"home-{place}")
        assert ("Wear line" in today, "Reaches 30 mm" in part, ".wear-line" in stylesheet) == (True, True, True)
        assert not (tmp_path / f"home-{place}" / "wearline.sqlite3").exists()
