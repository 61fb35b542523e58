"""Geometry's quantities as leaves of the shared tree, through the shared parser and printers."""

import random
from fractions import Fraction
from xml.etree import ElementTree

import pytest

from geometry_core.expressions import mathml_printer
from geometry_core.expressions.parser import read_formula
from geometry_core.expressions.signed_parts import signed_product, signed_sum
from geometry_core.expressions.tree import Div, Mul, Num, Pow, call, to_node
from geometry_core.expressions.vocabulary import Vocabulary
from geometry_core.geometry.reading.equations import read_expression, read_relations
from geometry_core.geometry.reading.printer import GEOMETRY_NOTATION, write
from geometry_core.geometry.reading.scope import Scope
from geometry_core.geometry.reading.tokens import tokenize
from geometry_core.geometry.terms.statements import Quantity, angle, degrees, length, quantities
from geometry_core.protocol.errors import ReadError

POINTS = tuple("ABCDEF")
SCOPE = Scope(points=POINTS, letters=("y",))
# The number of points in each kind of quantity. Lengths and angles may not be added together.
METRIC = {
    **{"length": 2, "area": 3, "volume": 4},
    **{"line_distance": 3, "point_plane_distance": 4, "line_line_distance": 4},
}
ANGULAR = {"angle": 3, "line_angle": 4, "line_plane_angle": 5, "plane_angle": 6, "dihedral": 4}


def read(text):
    return read_expression(tokenize(text), SCOPE)


def random_leaf(rng, kinds):
    kind = rng.choice(list(kinds))
    quantity = Quantity(kind, tuple(rng.sample(POINTS, kinds[kind])))
    number = Num(Fraction(rng.randrange(1, 400), rng.choice([1, 1, 4, 10])))
    constant = degrees(number.value) if kinds is ANGULAR else number
    return rng.choice([quantity, quantity, quantity, Quantity("letter", ("y",)), number, constant])


def random_expression(rng, kinds, depth):
    if depth == 0:
        return random_leaf(rng, kinds)
    first, *others = (random_expression(rng, kinds, rng.randrange(depth)) for _ in range(3))
    signed = [(rng.choice([1, -1]), other) for other in others[: rng.randint(1, 2)]]
    return rng.choice(
        [
            signed_sum([(rng.choice([1, -1]), first), *signed]),
            signed_sum([(-1, first)]),
            signed_product([(1, first), *signed]),
            Pow(first, to_node(2)) if quantities(first) else first,
            call("sqrt", first) if quantities(first) else call("sqrt", rng.randrange(2, 50)),
        ]
    )


def random_expressions(seed, kinds):
    rng = random.Random(seed)
    return [random_expression(rng, kinds, 3) for _ in range(200)]


@pytest.mark.parametrize("kinds", [METRIC, ANGULAR], ids=["metric", "angular"])
@pytest.mark.parametrize("seed", range(3))
def test_a_printed_expression_reads_back_as_the_same_tree(seed, kinds):
    for expression in random_expressions(seed, kinds):
        assert read(write(expression)) == expression, write(expression)


@pytest.mark.parametrize("kinds", [METRIC, ANGULAR], ids=["metric", "angular"])
def test_mathml_is_well_formed_and_has_each_quantity_in_order(kinds):
    for expression in random_expressions(0, kinds):
        markup = mathml_printer.inline(expression, notation=GEOMETRY_NOTATION)
        identifiers = [each.text for each in ElementTree.fromstring(f"<p>{markup}</p>").iter("mi")]
        assert identifiers == [write(quantity) for quantity in quantities(expression)]


@pytest.mark.parametrize(
    ("text", "markup"),
    [
        ("AB/CD", "<mfrac><mi>AB</mi><mi>CD</mi></mfrac>"),
        ("AB·CD", "<mrow><mi>AB</mi><mo>·</mo><mi>CD</mi></mrow>"),
        ("2∡ABC", "<mrow><mn>2</mn><mo>&#x2062;</mo><mi>∡ABC</mi></mrow>"),
        ("AB²", "<msup><mi>AB</mi><mn>2</mn></msup>"),
        ("0°20'", '<mrow><mfrac><mn>1</mn><mn>3</mn></mfrac><mo lspace="0">°</mo></mrow>'),
    ],
)
def test_quantities_are_typeset(text, markup):
    assert mathml_printer.inline(read(text), notation=GEOMETRY_NOTATION) == f"<math>{markup}</math>"


@pytest.mark.parametrize(
    "text",
    ["AB/2·CD", "(AB/2)·CD", "2AB/3", "(2AB)/3", "AB − CD", "AB + (−CD)", "2∡(AB, CD) − ∡ABC"],
)
def test_the_brackets_that_were_written_are_shown(text):
    assert write(read(text)) == text


def test_a_quantity_is_a_node_and_still_compares_as_a_tuple():
    side, corner = length("A", "B"), angle("A", "B", "C")
    assert 2 * side / length("C", "D") == read("2AB/CD")
    assert hash(side) == hash(("length", ("A", "B")))
    assert sorted([side, corner]) == [corner, side]


def test_a_fraction_of_numbers_ends_before_a_length_but_not_before_a_variable():
    assert read("1/2AB") == Mul((Div(to_node(1), to_node(2)), length("A", "B")))
    with pytest.raises(ReadError, match="could mean"):
        read_formula("1/2x", Vocabulary())


@pytest.mark.parametrize(
    ("text", "marked", "words"),
    [
        ("AB = 2·−CD", "−", "“-” is out of place"),
        ("AB^2^3 = 1", "^", "“^” is out of place"),
        ("AB^y = 1", "^", "whole number from 1 to 12"),
        ("AB = CD +", "+", "Something is missing after “+”"),
        ("AB ≤ CD", "≤", "The sign ≤ is not used here"),
        ("AB = sin 30°", "sin", "cannot be part of an equation"),
        ("AB = 2̂", "̂", "cannot be part of an equation"),
    ],
)
def test_what_geometry_cannot_judge_is_refused_in_its_own_words(text, marked, words):
    with pytest.raises(ReadError) as refusal:
        read_relations(tokenize(text), SCOPE)
    assert words in refusal.value.message
    assert text[slice(*refusal.value.span)] == marked


@pytest.mark.parametrize(
    "text",
    [
        "2/" * 900 + "AB",
        "(" * 5 + ("2/" * 190 + "2)/") * 5 + "AB",
        "√" * 49 + ("(" + "√" * 49) * 30,
    ],
    ids=["quotients", "bracketed quotients", "roots"],
)
def test_a_very_deep_expression_is_refused_as_past_a_limit(text):
    with pytest.raises(ReadError) as refusal:
        read(text)
    assert refusal.value.mistake == "limit"


def test_signs_and_brackets_nested_to_the_limit_are_read():
    assert quantities(read("−(" * 50 + "AB" + ")" * 50)) == (length("A", "B"),)
