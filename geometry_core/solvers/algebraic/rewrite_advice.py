"""What a hint says about a part of a formula that is to be changed."""

from typing import NamedTuple

from geometry_core.cas.normal_forms.forms import Forms
from geometry_core.expressions.text_printer import write
from geometry_core.expressions.tree import (
    Add,
    Call,
    Derivative,
    Div,
    Grid,
    Neg,
    Node,
    Pow,
    Sym,
    rational,
    terms_of,
    unsigned,
    variables_of,
    walk,
)
from geometry_core.protocol.hints import Suggestion

_OPERATORS = {
    "S": "S of a sum is the sum of the S parts, and scalars come out. S of a vector is 0.",
    "V": "V of a sum is the sum of the V parts, and scalars come out. V of a scalar is 0.",
    "K": "K keeps the scalar part and negates the vector part. It reverses a product.",
    "T": "The square of T(q) is q times K(q). The square of a vector a is −T(a)².",
    "U": "U(q) is q divided by T(q).",
    "sin": "Use an addition formula, or a value that you know.",
    "cos": "Use an addition formula, or a value that you know.",
    "Re": "Keep the terms without i.",
    "Im": "Keep what multiplies i.",
    "conj": "Keep the real part, and change the sign of the rest.",
    "norm": "Add the squares of its parts.",
    "det": "Expand the determinant along a row.",
    "sqrt": "Take squares out of the root. The root of a square is an absolute value.",
    "ln": "Use the laws of logarithms.",
    "log": "Use the laws of logarithms.",
}


class Move(NamedTuple):
    """A step, with its result still a tree."""

    tree: Node
    look: str
    how: str

    @property
    def step(self) -> Suggestion:
        return Suggestion(f"= {write(self.tree)}", self.look, self.how)


def about(changed: list[Node]) -> str:
    named = (
        write(changed[0]) if len(write(changed[0])) < 60 else "the longest part of your last line"
    )
    return f"Look at {named}." + " Other parts can be treated alike." * (len(changed) > 1)


def move(tree: Node, changed: list[Node], forms: Forms) -> Move:
    return Move(tree, about(changed), _advice(changed[0], forms))


def step(tree: Node, changed: list[Node], forms: Forms) -> Suggestion:
    return move(tree, changed, forms).step


def _advice(part: Node, forms: Forms) -> str:
    system = forms.system
    has_units = any(each in system.units.values() for each in walk(part))
    if isinstance(part, Sym) or getattr(part, "name", "").rstrip("'") in system.functions:
        return "Put in what it stands for."
    if isinstance(part, Derivative):
        return "Differentiate term by term, with the product rule and the chain rule."
    if isinstance(part, Call) and part.name == "sqrt" and not variables_of(part):
        return "Look for a square that can be taken out of the root."
    if isinstance(part, Call):
        return _OPERATORS.get(part.name, "Work out its value.")
    if isinstance(part, Neg):
        return "A minus before a bracket changes every sign inside it."
    if isinstance(part, Div) and rational(part.denominator):
        return "Divide each term by that number."
    if isinstance(part, Add) and any(
        getattr(p, "name", "") in ("sin", "cos", "tan") for p in walk(part)
    ):
        return "Collect like terms, with tan = sin/cos and sin² + cos² = 1."
    if isinstance(part, Add):
        is_fraction = any(
            isinstance(unsigned(term), Div) and variables_of(term) for term in terms_of(part)
        )
        return "Bring them over a common denominator." if is_fraction else "Collect like terms."
    if isinstance(part, Div) or (isinstance(part, Pow) and isinstance(part.exponent, Neg)):
        if any(isinstance(each, Grid) for each in walk(part)):
            return "The inverse is the matrix of cofactors, transposed, over the determinant."
        below = part.denominator if isinstance(part, Div) else part.base
        is_real = not variables_of(below) and not any(
            n in system.constants.values() for n in walk(below)
        )
        if is_real and not any(isinstance(each, Call) for each in walk(below)):
            return "Work out the number below the line, and divide by it."
        if not is_real and (system.signature or (system.is_complex and not variables_of(part))):
            return "Multiply above and below by the conjugate, to make the denominator real."
        return "Factor the top and the bottom, cancel what they share, and clear roots from below."
    if system.has_ijk and not forms.commutes(part):
        return (
            "Keep the order. For vectors, ab = S(ab) + V(ab), and V(a V(bc)) = c S(ab) − b S(ac)."
        )
    if has_units and system.has_ijk:
        return (
            "Multiply out in order: ij = k, jk = i and ki = j, but ji = −k, and each square is −1."
        )
    if has_units:
        return "Multiply out in order. Swapping two different generators changes the sign."
    if any(isinstance(each, Grid) for each in walk(part)):
        return "Each entry of a product is a row of the first matrix times a column of the second."
    if not variables_of(part):
        return "Work out the arithmetic: brackets and powers first, then products."
    return "Multiply out, and add the exponents of equal bases."
