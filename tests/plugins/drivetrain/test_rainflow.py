import math
from collections import Counter
from itertools import groupby, pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.plugins.turbine.running import after_knee, run
from wearline.sdk import Refusal
from wearline_drivetrain.rainflow import rainflow

CURVE = {"endurance_limit_mpa": 100, "knee_cycles": 1e6, "fatigue_exponent": 4, "duration_h": 1}
histories = st.lists(st.integers(-6, 6), min_size=2, max_size=80).filter(lambda values: len(set(values)) > 1)


def count_as_the_standard_words_it(history):
    values = [value for value, _ in groupby(history)]
    turns = [b for a, b, c in zip(values, values[1:], values[2:], strict=False) if (b - a) * (c - b) < 0]
    counts, stack = Counter(), []
    for point in [values[0], *turns, values[-1]]:
        stack.append(point)
        while len(stack) >= 3 and abs(stack[-1] - stack[-2]) >= abs(stack[-2] - stack[-3]):
            holds_the_start = len(stack) == 3
            counts[abs(stack[-2] - stack[-3]), (stack[-2] + stack[-3]) / 2] += 0.5 if holds_the_start else 1
            stack[-3:] = stack[-2:] if holds_the_start else stack[-1:]
    for a, b in pairwise(stack):
        counts[abs(a - b), (a + b) / 2] += 0.5
    return sorted((*key, count) for key, count in counts.items())


@given(histories)
def test_counting_in_sweeps_equals_counting_point_by_point(history):
    counted = [(cycle.range, cycle.mean, cycle.count) for cycle in run(rainflow, history=history).cycles]
    assert counted == count_as_the_standard_words_it(history)


@given(histories, st.integers(0, 80))
def test_a_repeating_block_closes_every_cycle_wherever_it_starts(history, shift):
    cycles = run(rainflow, history=history, residue="repeat").cycles
    assert all(cycle.count.is_integer() for cycle in cycles)
    assert run(rainflow, history=history[shift:] + history[:shift], residue="repeat").cycles == cycles


@given(histories, st.floats(1, 40), st.floats(1, 2), after_knee)
def test_more_stress_never_lengthens_the_life(history, scale, growth, form):
    def life(scale):
        inputs = {"stress_per_unit_mpa": scale, "after_knee": form, "tensile_strength_mpa": 600, "age_h": 100}
        return run(rainflow, history=history, **CURVE, **inputs).residual_life_h

    assert life(scale * growth) <= life(scale)


def test_with_every_cycle_dropped_only_spent_damage_ends_the_life():
    result = run(rainflow, history=[0, 1], min_range=2, **CURVE)
    assert (result.cycles, result.max_amplitude_mpa, result.residual_life_h) == ([], 0, math.inf)
    assert run(rainflow, history=[0, 1], min_range=2, damage_used=0.5, **CURVE).residual_life_h == 0


def test_a_long_record_with_its_own_scatter_draws_no_warning():
    assert run(rainflow, history=[0, 100] * 101, life_log_sd=0.5, **CURVE).warnings == []
    assert len(run(rainflow, history=[0, 100], **CURVE).warnings) == 2


@pytest.mark.parametrize(
    ("change", "name"),
    [
        *(({name: None}, name) for name in CURVE),
        ({"tensile_strength_mpa": 300}, "tensile_strength_mpa"),
        ({"age_h": 0, "damage_used": 0}, "age_h"),
        ({"exponent_after_knee": 3}, "exponent_after_knee"),
    ],
)
def test_refusals(change, name):
    with pytest.raises(Refusal, match=f"^{name}:"):
        run(rainflow, **{"history": [-300, 10], **CURVE, **change})
