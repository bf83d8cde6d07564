import json
import os
import re
import site
import subprocess
import sys
import venv
from importlib.util import find_spec
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
EXAMPLE = ROOT / "plugins" / "example"


def run(*command, **options):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, timeout=300, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.mark.parametrize("name", ["wearline_chain.py", "test_chain.py", "pyproject.toml"])
def test_the_guide_builds_the_example_line_for_line(name):
    guide = (ROOT / "docs" / "plugins.md").read_text("utf-8")
    steps = re.findall(rf'```\w+ title="{name}"\n(.*?)```', guide, re.DOTALL)
    assert list(filter(None, "".join(steps).splitlines())) == list(
        filter(None, (EXAMPLE / name).read_text("utf-8").splitlines())
    )


@pytest.mark.slow
def test_its_own_tests_pass_with_no_settings_of_ours(install):
    assert "2 passed" in run(sys.executable, "-m", "pytest", "-p", "no:cacheprovider", cwd=EXAMPLE, env=install().env)


@pytest.mark.slow
def test_installing_it_is_the_only_step_and_removing_it_loses_nothing(install, tmp_path):
    venv.create(tmp_path / "venv", with_pip=find_spec("pip") is None)
    python = tmp_path / "venv" / ("Scripts" if os.name == "nt" else "bin") / "python"
    packages = Path(run(python, "-c", "import site; print(site.getsitepackages()[-1])").strip())
    # The new environment sees Wearline and its dependencies where they already are.
    (packages / "beside.pth").write_text(
        "".join(f"import site; site.addsitedir({one!r})\n" for one in site.getsitepackages())
    )
    offline = ["--no-build-isolation", "--no-index"] if find_spec("hatchling") else []
    pip, env = [python, "-m", "pip", "--disable-pip-version-check"], install().env

    def wearline(*arguments):
        return run(python, "-P", "-c", "from wearline.cli.main import main; main()", *arguments, env=env, cwd=tmp_path)

    run(*pip, "install", "--no-deps", *offline, EXAMPLE)
    (tmp_path / "assets.csv").write_text(
        "tag,name,type,in_service,param.new_length_mm\nCH-1,Drive chain,roller-chain,2020-01-01,1000\n"
    )
    (tmp_path / "readings.csv").write_text("asset,point,date,value\nCH-1,length,2024-01-01,1010\n")
    wearline("import", "assets.csv", "readings.csv")
    (chain,) = json.loads(wearline("assess", "--as-of", "2024-01-01", "--json"))
    # A third of the allowed stretch took four years.
    assert (chain["type"], chain["status"], chain["residual_life_p50"]) == ("roller-chain", "ok", pytest.approx(8))

    run(*pip, "uninstall", "--yes", "wearline-chain")
    (orphan,) = json.loads(wearline("assess", "--json"))
    assert orphan["status"] == "unknown"
    assert "No installed plugin offers the part type “roller-chain”" in orphan["warnings"][0]

    run(*pip, "install", "--no-deps", *offline, EXAMPLE)
    assert json.loads(wearline("assess", "--as-of", "2024-01-01", "--json")) == [chain]
