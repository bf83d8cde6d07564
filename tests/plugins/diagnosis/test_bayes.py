import math
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from wearline.sdk import Refusal
from wearline_diagnosis.bayes import bayes


def run(priors, *signs, healthy=0, **inputs):
    states = [{"name": f"state {n}", "prior": prior, "healthy": n == healthy} for n, prior in enumerate(priors)]
    rows = [{"name": f"sign {n}", "probabilities": p, "observed": seen} for n, (p, seen) in enumerate(signs)]
    return bayes(bayes.inputs.parse({"states": states, "signs": rows, **inputs}))


def test_counts_serve_as_priors():
    result = run([990, 10], ([0.1, 0.9], "present"))
    assert (result.fault_probability, result.evidence_probability) == pytest.approx((9 / 108, 0.108))
    assert (result.most_likely, result.conclusive, result.warnings) == ("state 0", True, [])


def test_a_probability_exactly_on_the_threshold_is_firm():
    assert run([0.09, 0.01], ([0.7, 0.7], "absent")).conclusive


def test_the_first_wins_a_tie_that_binary_rounding_would_break():
    assert run([1, 1], ([0.3, 1], "present"), ([0, 0.7], "absent")).most_likely == "state 0"


def test_a_doubtful_diagnosis_names_the_leaders_and_what_to_check():
    doubt, no_healthy = run([2, 3], ([0.1, 0.9], None), healthy=None).warnings
    assert "state 1 (60 %), state 0 (40 %)" in doubt
    assert "sign 0" in doubt
    assert "healthy" in no_healthy


def test_small_probabilities_keep_their_digits():
    assert run([1, 1e-15]).fault_probability == pytest.approx(1e-15, rel=1e-9, abs=0)
    rare = [([1e-200, 2e-200], "present")] * 3
    assert run([1e308, 1e308], *rare).probabilities == pytest.approx([1 / 9, 8 / 9])


@pytest.mark.parametrize(
    ("priors", "signs", "name"),
    [
        ([1], [], "states"),
        ([0, 0], [], "states"),
        ([2, -1], [], "states"),
        ([1, 1], [([0.5], "unknown")], "signs"),
        ([1, 1], [([0.5, 1.1], "present")], "signs"),
        ([1, 0], [([1, 0.5], "absent")], "signs"),
    ],
)
def test_refusals(priors, signs, name):
    with pytest.raises(Refusal) as refusal:
        run(priors, *signs)
    assert refusal.value.name == name


chances = st.lists(st.floats(0, 1, exclude_min=True, exclude_max=True), min_size=3, max_size=3)


@given(
    st.lists(st.floats(1e-300, 1e300), min_size=3, max_size=3),
    st.lists(st.tuples(chances, st.sampled_from(["present", "absent"])), max_size=6),
)
def test_agrees_with_exact_fractions(priors, signs):
    weights = [
        Fraction(prior) * math.prod(abs((seen == "absent") - Fraction(str(row[state]))) for row, seen in signs)
        for state, prior in enumerate(priors)
    ]
    result = run(priors, *signs)
    assert result.probabilities == pytest.approx([float(weight / sum(weights)) for weight in weights])
    assert all(0 <= p <= 1 for p in (*result.probabilities, result.fault_probability, result.evidence_probability))
