"""Every worked case in fixtures/methods, run through `wearline calc`."""

import json
from pathlib import Path

import pytest
from click.testing import CliRunner

from wearline.cli.calc import calc

FOLDER = Path(__file__).parents[2] / "fixtures" / "methods"
CASES = [case for file in sorted(FOLDER.glob("*.json")) for case in json.loads(file.read_text(encoding="utf-8"))]


def assert_matches(got, expected, where, tolerance):
    if isinstance(expected, dict):
        for key, value in expected.items():
            assert_matches(got[key], value, f"{where}.{key}", tolerance)
    elif isinstance(expected, list):
        for index, (one, other) in enumerate(zip(got, expected, strict=True)):
            assert_matches(one, other, f"{where}[{index}]", tolerance)
    elif isinstance(expected, int | float) and not isinstance(expected, bool):
        assert got == pytest.approx(expected, **tolerance), where
    else:
        assert got == expected, where


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case['method']}: {case['title']}")
def test_worked_example(case):
    result = CliRunner().invoke(calc, [case["method"]], input=json.dumps(case["inputs"]))
    if "refused" in case:
        assert result.exit_code == 2
        assert case["refused"] in result.stderr
    else:
        assert result.exit_code == 0, result.output
        tolerance = {"rel": case.get("rel_tol", 1e-3), "abs": case.get("abs_tol", 0)}
        assert_matches(json.loads(result.stdout), case["expected"], "outputs", tolerance)
