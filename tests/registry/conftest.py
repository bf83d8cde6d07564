import html
import os
from pathlib import Path

import pytest
from django.utils.html import strip_tags

from wearline.registry.host import close_hosts

FAULTY = Path(__file__).with_name("faulty.py").read_text()


def fragment_text(response):
    return " ".join(html.unescape(strip_tags(response.text.replace("<", " <"))).split())


@pytest.fixture
def install_plugin(tmp_path, monkeypatch):
    """Puts a module, by default faulty.py, where the plugin process finds it by entry point."""
    monkeypatch.setenv("PYTHONPATH", os.pathsep.join([str(tmp_path), os.environ.get("PYTHONPATH", "")]))
    monkeypatch.setenv("MOODY_LOG", str(tmp_path / "changes.log"))

    def install(name, source=FAULTY):
        (tmp_path / f"{name}.py").write_text(source)
        info = tmp_path / f"{name}-1.0.dist-info"
        info.mkdir()
        (info / "METADATA").write_text(f"Metadata-Version: 2.1\nName: {name}\nVersion: 1.0\n")
        (info / "entry_points.txt").write_text(f"[wearline]\n{name} = {name}\n")
        close_hosts()

    yield install
    close_hosts()
