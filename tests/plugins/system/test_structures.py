import math
from functools import reduce
from itertools import combinations, product

import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from wearline.sdk import Refusal
from wearline_system.block_diagram import block_diagram
from wearline_system.fault_tree import fault_tree

pytestmark = pytest.mark.filterwarnings("error")

NAMES = "abcde"


def run(method, **inputs):
    return method(method.inputs.parse(inputs))


def group(kind, *members, **details):
    return {"type": kind, "of": list(members), **details}


def trees(kind):
    def vote(members):
        return st.integers(1, len(members)).map(lambda k: group(kind, *members, k=k))

    return st.recursive(
        st.sampled_from(NAMES), lambda inner: st.lists(inner, min_size=1, max_size=4).flatmap(vote), max_leaves=12
    )


def holds(node, true):
    return node in true if isinstance(node, str) else sum(holds(one, true) for one in node["of"]) >= node["k"]


def over_every_state(node, chances):
    return sum(
        math.prod(chances[name] if on else 1 - chances[name] for name, on in zip(NAMES, state, strict=True))
        for state in product([False, True], repeat=len(NAMES))
        if holds(node, {name for name, on in zip(NAMES, state, strict=True) if on})
    )


chances = st.fixed_dictionaries(dict.fromkeys(NAMES, st.floats(0, 1)))


@given(trees("k-of-n"), chances)
def test_a_block_diagram_agrees_with_trying_every_state(structure, chances):
    blocks = [{"name": name, "reliability": chance} for name, chance in chances.items()]
    result = run(block_diagram, blocks=blocks, structure=structure)
    assert result.reliability == pytest.approx(over_every_state(structure, chances))
    for name, importance in result.importance.items():
        sound, failed = (over_every_state(structure, {**chances, name: state}) for state in (1, 0))
        assert importance == pytest.approx(sound - failed, abs=1e-12)


@given(trees("at-least"), chances)
def test_a_fault_tree_agrees_with_trying_every_state(top, chances):
    result = run(fault_tree, events=[{"name": name, "probability": q} for name, q in chances.items()], top=top)
    enough = [set(names) for size in range(1, 6) for names in combinations(NAMES, size) if holds(top, names)]
    assert result.cut_sets == [sorted(one) for one in enough if not any(other < one for other in enough)]
    assert result.probability == pytest.approx(over_every_state(top, chances))


def events(count, probability=0.01):
    return [{"name": f"e{number}", "probability": probability} for number in range(count)]


def test_tiny_chances_keep_their_digits():
    top = group("or", group("and", "e0", "e1"), "big")
    result = run(fault_tree, events=[*events(2, 1e-20), {"name": "big", "probability": 0.5}], top=top)
    assert result.importance["e0"] == pytest.approx(0.5e-20, rel=1e-9, abs=0)


def test_ten_thousand_cut_sets():
    top = group("and", *(group("or", *(f"e{10 * row + n}" for n in range(10))) for row in range(4)))
    result = run(fault_tree, events=events(40), top=top)
    assert (len(result.cut_sets), result.probability) == (10_000, pytest.approx((1 - 0.99**10) ** 4))


def test_a_tree_deeper_than_the_call_stack():
    result = run(fault_tree, events=events(3000, 1e-4), top=group("or", *(f"e{n}" for n in range(3000))))
    assert result.probability == pytest.approx(1 - (1 - 1e-4) ** 3000)


def test_too_many_cut_sets_are_refused_and_not_cut_short():
    with pytest.raises(Refusal, match=r"^top: is too large"):
        run(fault_tree, events=events(40), top=group("at-least", *(f"e{n}" for n in range(40)), k=20))


def test_forty_repeated_blocks_in_an_awkward_order():
    blocks = [{"name": f"{side}{n}", "reliability": 0.2} for side in "ab" for n in range(40)]
    pairs = group("parallel", *(group("series", f"a{n}", f"b{n}") for n in range(40)))
    structure = group("series", group("parallel", *(f"a{n}" for n in range(40))), pairs)
    assert run(block_diagram, blocks=blocks, structure=structure).reliability == pytest.approx(1 - 0.96**40)


def steady(rate, names=NAMES):
    return [{"name": name, "distribution": {"kind": "exponential", "rate": rate}} for name in names]


@pytest.mark.parametrize("horizon", [1e-4, 2, 30])
def test_cold_standby_follows_the_gamma_law_even_when_nested(horizon):
    structure = group("standby", "a", group("standby", "b", "c"))
    result, law = run(block_diagram, blocks=steady(1, "abc"), structure=structure, horizon=horizon), stats.gamma(3)
    got = result.reliability, result.failure_probability, result.mean_residual_life, result.residual_life_cv
    assert got == pytest.approx((law.sf(horizon), law.cdf(horizon), 3, 3**-0.5), rel=1e-4, abs=0)
    assert result.residual_life == pytest.approx(law.ppf(0.1), rel=1e-4)


@pytest.mark.parametrize(("scale", "shape"), [(1e-9, 0.5), (1e9, 2), (1, 500)])
def test_like_weibull_blocks_in_series_are_weibull(scale, shape):
    blocks = [{"name": name, "distribution": {"kind": "weibull", "scale": scale, "shape": shape}} for name in NAMES]
    result = run(block_diagram, blocks=blocks, structure=group("series", *NAMES), horizon=1)
    law = stats.weibull_min(shape, scale=scale / 5 ** (1 / shape))
    got = result.mean_residual_life, result.residual_life_cv, result.residual_life
    assert got == pytest.approx((law.mean(), law.std() / law.mean(), law.ppf(0.1)), rel=1e-4, abs=0)


def test_an_unused_block_is_ignored_whatever_it_holds():
    blocks = [{"name": "x", "reliability": 0.9}, {**steady(1)[0], "age": 1000}]
    result = run(block_diagram, blocks=blocks, structure="x")
    assert (result.reliability, result.importance) == (0.9, {"x": 1})
    assert result.warnings[0].endswith("ignored: a.")


FIXED = [{"name": "a", "reliability": 0.9}, {"name": "b", "reliability": 0.8}, {"name": "c", "reliability": 0}]


@pytest.mark.parametrize(
    ("blocks", "structure", "name"),
    [
        (FIXED, group("bridge", "a"), "structure"),
        (FIXED, group("series"), "structure"),
        (FIXED, group("k-of-n", "a", "b"), "structure"),
        (FIXED, group("series", "a", group("standby", "a", "b")), "structure"),
        (FIXED, group("standby", "a", "c"), "blocks"),
        (FIXED, group("standby", "a", "b", idle_rate=0.1), "horizon"),
        (FIXED, reduce(lambda inner, _: group("standby", inner), range(7), "a"), "structure"),
        (FIXED * 2, "a", "blocks"),
        ([{"name": "a"}], "a", "blocks"),
        (steady(1), "a", "horizon"),
    ],
)
def test_refusals_name_the_input(blocks, structure, name):
    with pytest.raises(Refusal, match=f"^{name}: "):
        run(block_diagram, blocks=blocks, structure=structure)


def test_a_life_beyond_the_range_of_numbers_is_null():
    result = run(block_diagram, blocks=steady(1e-305, "a"), structure="a", horizon=1)
    assert (result.mean_residual_life, result.residual_life_cv) == (None, None)
