import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from wearline.sdk import Refusal
from wearline_system.common_load import CommonLoadInputs, common_load
from wearline_system.correlated_series import CorrelatedInputs
from wearline_system.fmeca import FmecaInputs, fmeca
from wearline_system.repairable_line import LineInputs, repairable_line


def under_load(mean, count=1, strength=2):
    element = {"name": "link", "strength": {"kind": "normal", "mean": strength, "sd": 0.1}, "count": count}
    load = {"kind": "normal", "mean": mean, "sd": 0.1}
    return common_load(CommonLoadInputs.parse({"load": load, "elements": [element]}))


def test_one_element_has_the_normal_margin_far_into_the_tail():
    result = under_load(1)
    assert result.failure_probability == pytest.approx(stats.norm.sf(1 / 0.02**0.5), rel=1e-4, abs=0)
    assert result.warnings


def test_a_negative_strength_is_given_as_zero():
    assert under_load(1, strength=0.05).strength_at_survival == 0


@given(load=st.floats(0, 3), more=st.floats(0, 1), count=st.integers(1, 100))
def test_more_load_never_helps_and_sharing_it_never_harms(load, more, count):
    result = under_load(load, count)
    assert result.reliability >= max(under_load(load + more, count).reliability, result.independent_reliability) - 1e-12


def test_a_stage_agrees_with_its_markov_chain():
    stage = {"name": "fans", "mtbf_h": 100, "mttr_h": 20, "units": 4, "required": 2, "idle_factor": 0.5, "crews": 2}
    moves = np.diag([0.03, 0.025, 0.02], 1) + np.diag([0.05, 0.1, 0.1], -1)
    moves -= np.diag(moves.sum(axis=1))
    settled = np.linalg.solve(np.vstack([moves.T[:3], np.ones(4)]), [0, 0, 0, 1])
    (result,) = repairable_line(LineInputs.parse({"stages": [stage]})).stages
    assert (result.availability, result.mtbf_h) == pytest.approx(
        (1 - settled[3], (1 - settled[3]) / (settled[3] * 0.1))
    )
    assert result.first_failure_h == pytest.approx(np.linalg.solve(-moves[:3, :3], np.ones(3))[0])


def test_the_coupling_matrix_must_be_square():
    with pytest.raises(Refusal, match=r"^conditional_failure: "):
        CorrelatedInputs.parse({"reliabilities": [0.9, 0.8], "conditional_failure": [[1, 0.5], [1]]})


@pytest.mark.parametrize("second", [{"share": 0.6}, {"item_rate": 2}])
def test_an_items_modes_must_fit_together(second):
    mode = {"item": "seal", "mode": "leak", "item_rate": 1, "share": 0.5, "severity": 3}
    with pytest.raises(Refusal, match=r"^modes: "):
        fmeca(FmecaInputs.parse({"horizon": 1, "modes": [mode, {**mode, **second}]}))
