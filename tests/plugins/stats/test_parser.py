import ast
import math
import operator
import re

import pytest
from hypothesis import assume, example, given, settings
from hypothesis import strategies as st

from wearline.sdk import Refusal
from wearline_stats.parser import MAX_CHARACTERS, MAX_DEPTH, parse

VALUES = {"x": 1.5, "load_2": -0.25, "E": 3.0}
OF_ONE = {"sqrt": math.sqrt, "exp": math.exp, "ln": math.log, "log10": math.log10, "abs": abs}
OF_ONE |= {"sin": math.sin, "cos": math.cos, "tan": math.tan}
OPERATORS = {ast.Add: operator.add, ast.Sub: operator.sub, ast.Mult: operator.mul, ast.Div: operator.truediv}
OPERATORS |= {ast.Pow: math.pow, ast.USub: operator.neg, ast.UAdd: operator.pos}

ATOMS = [*VALUES, "pi", "2", "3.", "0.5", ".25", "1.6e-1", "1E+0"]
INFIXES = ["+", "-", "*", "/", "^", "**"]
TOKENS = [*ATOMS, *INFIXES, "(", ")", ",", "sqrt", "min"]
FORMULAS = st.recursive(
    st.sampled_from(ATOMS),
    lambda inner: st.one_of(
        st.builds("{} {} {}".format, inner, st.sampled_from(INFIXES), inner),
        st.builds("{} {} {} {} {}".format, inner, st.sampled_from(INFIXES), inner, st.sampled_from(INFIXES), inner),
        st.builds("{} {}".format, st.sampled_from("+-"), inner),
        st.builds("{} ( {} )".format, st.sampled_from(["", *OF_ONE]), inner),
        st.builds("{} ( {} , {} , {} )".format, st.sampled_from(["min", "max"]), inner, inner, inner),
    ),
    max_leaves=12,
).filter(lambda text: len(text) < MAX_CHARACTERS)


def value_of(text):
    return float(parse(text, VALUES).evaluate(VALUES))


def by_python_grammar(node):
    """Python has the same precedence, so its syntax tree is an independent reading."""
    match node:
        case ast.Constant(number):
            return float(number)
        case ast.Name(name):
            return {**VALUES, "pi": math.pi}[name]
        case ast.UnaryOp(sign, operand):
            return OPERATORS[type(sign)](by_python_grammar(operand))
        case ast.BinOp(left, infix, right):
            return OPERATORS[type(infix)](by_python_grammar(left), by_python_grammar(right))
        case ast.Call(ast.Name(name), arguments):
            return {**OF_ONE, "min": min, "max": max}[name](*map(by_python_grammar, arguments))


def reason_for(text):
    with pytest.raises(Refusal) as caught:
        parse(text, VALUES)
    assert caught.value.name == "formula"
    return caught.value.reason


@settings(max_examples=150)
@given(FORMULAS)
def test_reads_as_python_would(text):
    try:
        expected = by_python_grammar(ast.parse(text.replace("^", "**").strip(), mode="eval").body)
    except OverflowError:
        assume(False)
    except (ValueError, ZeroDivisionError):
        assert math.isnan(value_of(text))
    else:
        assert value_of(text) == pytest.approx(expected, rel=1e-9, abs=1e-12)


@given(FORMULAS)
def test_spaces_and_outer_brackets_change_nothing(text):
    assert value_of(f"({text.replace(' ', '')})") == pytest.approx(value_of(text), nan_ok=True)


@settings(max_examples=200)
@given(st.text(max_size=40) | st.lists(st.sampled_from(TOKENS), max_size=8).map(" ".join))
@example("")
def test_any_text_is_read_or_refused_with_its_place(text):
    try:
        formula = parse(text, VALUES)
    except Refusal as refusal:
        place = int(re.match(r"at character (\d+):", refusal.reason)[1])
    else:
        assert formula.evaluate(VALUES).shape == ()
        return
    assert 1 <= place <= len(text) + 1


@given(FORMULAS, st.characters().filter(lambda one: not re.fullmatch(r"[-+*/^(),._ A-Za-z0-9]", one)), st.data())
def test_a_foreign_character_is_refused_anywhere(text, character, data):
    cut = data.draw(st.integers(0, len(text)))
    assert reason_for(text[:cut] + character + text[cut:])


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("-x^2", -2.25),
        ("2^3^2", 512),
        ("8/4/2", 1),
        ("2^-1", 0.5),
        ("2^-1^2*3", 1.5),
        ("007", 7),
        ("1/(1+exp(999))", 0),
    ],
)
def test_known_values(text, expected):
    assert value_of(text) == expected


@pytest.mark.parametrize("text", ["min(x, 1/0)", "sqrt(-1)^0", "1^ln(-1)", "exp(ln(0))", "1/0^-1", "(-8)^(1/3)"])
def test_an_undefined_step_cannot_be_hidden(text):
    assert math.isnan(value_of(text))


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("2x", "character 2: expected an operator"),
        ("x(2)", "character 2: expected an operator"),
        ("x.real", "character 2: '.' cannot"),
        ("x[0]", "character 2: '[' cannot"),
        ("x // 2", "character 4: expected a number"),
        ("x * * 2", "character 5: expected a number"),
        ("1_000", "character 2: '_' cannot"),
        ("٢", "character 1: '٢' cannot"),
        ("X", "X is not one of the variables"),
        ("inf", "inf is not one of the variables"),
        ("round(x)", "round is not a function"),
        ("log(x)", "ln or log10"),
        ("sqrt x", "expected '(' after sqrt"),
        ("sqrt(x, 2)", "one argument"),
        ("min(x)", "two or more"),
        ("min(x, 2,)", "character 10"),
        ("(x, 2)", "character 3"),
        ("(x", "found the end"),
        ("1e999", "too large"),
    ],
)
def test_refusals_say_what_and_where(text, reason):
    assert reason in reason_for(text)


@pytest.mark.parametrize("opening", ["(", "abs(", "max(0,"])
def test_depth_limit(opening):
    assert value_of(opening * MAX_DEPTH + "x" + ")" * MAX_DEPTH) == 1.5
    assert "30 deep" in reason_for(opening * (MAX_DEPTH + 1) + "x" + ")" * (MAX_DEPTH + 1))


def test_the_longest_formulas_are_read_and_longer_ones_refused():
    assert value_of("-" * 499 + "x") == -1.5
    assert value_of("1^" * 249 + "x") == 1
    assert value_of("+(x)" * 125) == 187.5
    assert value_of("9^" * 249 + "9") == math.inf
    assert "limit is 500" in reason_for("-" * 500 + "x")
