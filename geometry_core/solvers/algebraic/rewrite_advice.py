"""The words of a hint for a rewriting step: where to look, and which technique to use."""

from typing import NamedTuple

from geometry_core.cas.normal_forms.forms import NormalForms
from geometry_core.cas.normal_forms.simplified_form import calls_defined_function
from geometry_core.cas.normal_forms.tree_rewriting import Rewritten
from geometry_core.cas.numbers.number_system import NumberSystem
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
    as_rational,
    strip_minus,
    variables_of,
    walk,
)
from geometry_core.protocol.hints import Suggestion

_MAX_QUOTED_CHARACTERS = 59
_ADVICE_BY_FUNCTION = {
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


class RewriteStep(NamedTuple):
    """A proposed next line of a chain, with the line still a tree."""

    tree: Node
    look: str
    how: str

    @property
    def suggestion(self) -> Suggestion:
        return Suggestion(f"= {write(self.tree)}", self.look, self.how)


def explain_rewrite(forms: NormalForms, rewritten: Rewritten) -> RewriteStep:
    """Word a hint about the first subtree that was replaced. There must be one."""
    replaced = rewritten.replaced
    return RewriteStep(rewritten.tree, where_to_look(replaced), _technique(forms, replaced[0]))


def where_to_look(replaced: list[Node]) -> str:
    quoted = write(replaced[0])
    if len(quoted) > _MAX_QUOTED_CHARACTERS:
        quoted = "the longest part of your last line"
    if len(replaced) > 1:
        return f"Look at {quoted}. Other parts can be treated alike."
    return f"Look at {quoted}."


def _technique(forms: NormalForms, tree: Node) -> str:
    """How to simplify the tree, judged by its outermost operation."""
    if isinstance(tree, Sym) or calls_defined_function(forms.system, tree):
        return "Put in what it stands for."
    match tree:
        case Derivative():
            return "Differentiate term by term, with the product rule and the chain rule."
        case Call("sqrt") if not variables_of(tree):
            return "Look for a square that can be taken out of the root."
        case Call(name):
            return _ADVICE_BY_FUNCTION.get(name, "Work out its value.")
        case Neg():
            return "A minus before a bracket changes every sign inside it."
        case Add():
            return _sum_technique(tree)
        case Div(_, divisor) if as_rational(divisor):
            return "Divide each term by that number."
        case Div(_, divisor) | Pow(divisor, Neg()):
            return _quotient_technique(forms.system, tree, divisor)
    return _product_technique(forms, tree)


def _sum_technique(tree: Add) -> str:
    if any(isinstance(part, Call) and part.name in ("sin", "cos", "tan") for part in walk(tree)):
        return "Collect like terms, with tan = sin/cos and sin² + cos² = 1."
    if any(isinstance(strip_minus(term), Div) and variables_of(term) for term in tree.terms):
        return "Bring them over a common denominator."
    return "Collect like terms."


def _quotient_technique(system: NumberSystem, tree: Node, divisor: Node) -> str:
    if _has_matrix(tree):
        return "The inverse is the matrix of cofactors, transposed, over the determinant."
    has_constant = any(part in system.constants.values() for part in walk(divisor))
    if not variables_of(divisor) and not has_constant:
        if not any(isinstance(part, Call) for part in walk(divisor)):
            return "Work out the number below the line, and divide by it."
    elif system.signature or (system.is_complex and not variables_of(tree)):
        return "Multiply above and below by the conjugate, to make the denominator real."
    return "Factor the top and the bottom, cancel what they share, and clear roots from below."


def _product_technique(forms: NormalForms, tree: Node) -> str:
    """For a product or a power, in whichever algebra it is."""
    system = forms.system
    has_units = any(part in system.units.values() for part in walk(tree))
    if system.has_ijk and not forms.commutes(tree):
        return (
            "Keep the order. For vectors, ab = S(ab) + V(ab), and V(a V(bc)) = c S(ab) − b S(ac)."
        )
    if has_units and system.has_ijk:
        return (
            "Multiply out in order: ij = k, jk = i and ki = j, but ji = −k, and each square is −1."
        )
    if has_units:
        return "Multiply out in order. Swapping two different generators changes the sign."
    if _has_matrix(tree):
        return "Each entry of a product is a row of the first matrix times a column of the second."
    if not variables_of(tree):
        return "Work out the arithmetic: brackets and powers first, then products."
    return "Multiply out, and add the exponents of equal bases."


def _has_matrix(tree: Node) -> bool:
    return any(isinstance(part, Grid) for part in walk(tree))
