"""A problem may bring in any letter, and still no word in it is read as a product."""

import pytest

from geometry_core.expressions.condition_parser import read_condition
from geometry_core.expressions.parser import read_formula
from geometry_core.expressions.text_printer import write
from geometry_core.expressions.vocabulary import Vocabulary
from geometry_core.protocol.errors import ReadError


@pytest.mark.parametrize(
    ("text", "word"),
    [
        ("Solve 5y - 1 = 9", "Solve"),
        ("solve 5y - 1 = 9", "solve"),
        ("SOLVE 5y - 1 = 9", "SOLVE"),
        ("Expand (a + d)^n = 1", "Expand"),
        ("Find x if 2x = 4", "Find"),
        ("If 2x = 4", "If"),
        ("2x = 4 if x > 0", "if"),
        ("y = x^2 at -1", "at"),
        ("y = x^2 wrt x", "wrt"),
        ("y = 1/4 of 60", "of"),
        ("x plus 3 = 5", "plus"),
        ("2 times x = 5", "times"),
        ("x squared = 9", "squared"),
        ("x = two", "two"),
        ("y = 3apples", "apples"),
        ("y = 17 mod 5", "mod"),
        ("y = floor(x/2)", "floor"),
        ("y = 2erf(x + 1)", "erf"),
        ("y = foo(2x)", "foo"),
        ("y = Si(x)", "Si"),
        ("y = sinc(2x)", "sinc"),
        ("y = arctg(x)", "arctg"),
        ("y = f(x)", "f"),
    ],
)
def test_a_word_is_refused_and_marked(text, word):
    with pytest.raises(ReadError) as refusal:
        read_condition(text, Vocabulary())
    assert text[slice(*refusal.value.span)] == word


@pytest.mark.parametrize(
    "text",
    [
        *("u + at", "ut + 1/2 at^2", "ax + by", "at - 3", "nRT/V", "mgh", "Prt/100", "2 pi rh"),
        *("abc(a + b + c)", "12abxy/(3ab)", "3xy(x - y)", "cab - bca", "ABAB", "kx(1 - x)"),
        *(
            "xsinx + sinxcosx",
            "xln(x)",
            "rcostheta",
            "4pir^2",
            "a(b)",
            "bpap",
            "∫ xy dx",
            "xe^x(x + 1)",
        ),
    ],
)
def test_a_product_is_read(text):
    formula = read_formula(text, Vocabulary())
    assert read_formula(write(formula), Vocabulary()) == formula
