"""The parser and the text printer in algebra's conventions, and the hooks for other subjects."""

import math
import random

import pytest

from geometry_core.expressions.dialect import Dialect
from geometry_core.expressions.parser import Parser, read_formula
from geometry_core.expressions.scanner import Token
from geometry_core.expressions.text_printer import write
from geometry_core.expressions.tree import (
    Add,
    Call,
    Div,
    Mul,
    Neg,
    Num,
    Pow,
    Sym,
    call,
    to_node,
)
from geometry_core.expressions.vocabulary import Vocabulary
from geometry_core.protocol.errors import ReadError

# Side by side, these could spell "in", "or", "pi" and "norm".
VALUES = {name: 0.6 + index / 7 for index, name in enumerate("xinoprm")}
VOCABULARY = Vocabulary(letters=frozenset(VALUES))
FUNCTIONS = {"sin": math.sin, "abs": abs, "cbrt": math.cbrt}


def random_formula(rng, depth):
    if depth == 0:
        return rng.choice([Sym(rng.choice(list(VALUES))), to_node(rng.randrange(1, 20))])
    first, second = (random_formula(rng, rng.randrange(depth)) for _ in range(2))
    return rng.choice(
        [
            Add((first, second)),
            Add((first, Neg(second))),
            Neg(first),
            Mul((first, second)),
            Div(first, second),
            Pow(first, to_node(rng.choice([2, 3, -1]))),
            call(rng.choice(list(FUNCTIONS)), first),
        ]
    )


def value(tree):
    match tree:
        case Num(number):
            return float(number)
        case Sym(name):
            return VALUES[name]
        case Add(terms):
            return sum(map(value, terms))
        case Neg(inner):
            return -value(inner)
        case Mul(factors):
            return math.prod(map(value, factors))
        case Div(numerator, denominator):
            return value(numerator) / value(denominator)
        case Pow(base, exponent):
            return value(base) ** value(exponent)
        case Call(name, (argument,)):
            return FUNCTIONS[name](value(argument))


@pytest.mark.parametrize("seed", range(5))
def test_a_printed_formula_reads_back_with_its_value(seed):
    rng = random.Random(seed)
    compared = 0
    for _ in range(200):
        formula = random_formula(rng, 4)
        try:
            expected = value(formula)
        except ZeroDivisionError:
            continue
        text = write(formula)
        assert value(read_formula(text, VOCABULARY)) == pytest.approx(expected), text
        compared += 1
    assert compared > 180


@pytest.mark.parametrize(
    ("text", "readings"),
    [
        ("1/2x", "1/(2x) or (1/2)x"),
        ("x^1/2", "x^(1/2) or x¹/2"),
        ("√2x", "√(2x) or (√2)x"),
        ("sin x/2", "sin(x/2) or sin(x)/2"),
    ],
)
def test_text_with_two_readings_is_refused_with_both(text, readings):
    with pytest.raises(ReadError) as refusal:
        read_formula(text, VOCABULARY)
    assert refusal.value.message == f"“{text}” could mean {readings}. Add brackets."
    assert (refusal.value.span, refusal.value.mistake) == ((0, len(text)), "ambiguous")


def test_the_whole_grammar_applies_to_the_operands_of_a_dialect():
    words = [("function", "sin"), ("operand", "α"), ("/", "/"), ("|", "|"), ("operand", "AB")]
    words += [("|", "|"), ("end", "")]
    tokens = [Token(kind, text, text, at, at + 1) for at, (kind, text) in enumerate(words)]
    parser = Parser(tokens, Vocabulary(), dialect=Dialect(operand=lambda token: Sym(token.text)))
    assert parser.expression() == Div(call("sin", Sym("α")), call("abs", Sym("AB")))
    assert parser.next.kind == "end"
