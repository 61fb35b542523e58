"""What the procedures on systems of polynomials share: reading them, and asking for one."""

from collections.abc import Callable
from contextlib import suppress

from geometry_core.algebra.procedure.algorithm import MAX_WRITTEN_TERMS, Ask, ask_computed
from geometry_core.algebra.procedure.worksheet import Worksheet
from geometry_core.cas.errors import NotPolynomial
from geometry_core.cas.flint_types import IntegerMPoly
from geometry_core.cas.numbers.calculus import expand_definitions
from geometry_core.cas.numbers.field import Scalar
from geometry_core.cas.polynomials.named_ring import NamedRing
from geometry_core.expressions.tree import Node, Sym, variables_of


class PolynomialSystem:
    """Converts between a worksheet's values and polynomials with whole coefficients.

    The given X lists the unknowns, from the lowest to the highest. Every other variable is a
    parameter, and ranks below them.
    """

    def __init__(self, sheet: Worksheet, *list_names: str) -> None:
        """`list_names` are the givens that list polynomials. Raises `ReadError` if X is wrong."""
        self._sheet = sheet
        listed = sheet.given_trees("X")
        self.unknowns = [tree.name for tree in reversed(listed) if isinstance(tree, Sym)]
        trees = (sheet.given_tree(name) for name in list_names if sheet.is_given(name))
        occurring = set(variables_of(*trees))
        sheet.require(
            len(occurring.intersection(self.unknowns)) == len(listed),
            "X must list different letters of the polynomials",
        )
        self.parameters = sorted(occurring.difference(self.unknowns), key=str.swapcase)
        self.ring = NamedRing([*self.unknowns, *reversed(self.parameters)])
        self._variables = [sheet.numbers.variable(name, "real") for name in self.ring.names]

    def given_polynomials(self, name: str) -> list[IntegerMPoly]:
        """The polynomials that a given lists, or none if it is absent. May raise `ReadError`."""
        sheet = self._sheet
        if not sheet.is_given(name):
            return []
        trees = sheet.given_trees(name)
        polys = [poly for tree in trees if (poly := self._read_polynomial(tree)) is not None]
        sheet.require(
            len(polys) == len(trees) and not any(poly.is_constant() for poly in polys),
            f"{name} must list polynomials with rational coefficients",
        )
        return polys

    def _read_polynomial(self, tree: Node) -> IntegerMPoly | None:
        value = self._sheet.evaluate(expand_definitions(tree, self._sheet.system))
        if isinstance(value, Scalar):
            with suppress(NotPolynomial):
                return self.ring.from_scalar(value)
        return None

    def text(self, poly: IntegerMPoly) -> str:
        return self._sheet.text(self.value(poly))

    def value(self, poly: IntegerMPoly) -> Scalar:
        """The polynomial as a value of the worksheet."""
        return self.ring.to_scalar(poly, self._variables)

    def ask(
        self,
        name: str,
        poly: IntegerMPoly,
        description: str,
        hint: str,
        also_accepts: Callable[[IntegerMPoly], bool] | None = None,
    ) -> Ask:
        """Ask for a polynomial, up to a numerical factor. One too long to type is "computed"."""
        if len(poly) > MAX_WRITTEN_TERMS:
            # Later lines may still refer to it by name.
            self._sheet.evaluate.variables[name] = self.value(poly)
            return ask_computed(name, len(poly), description, hint)

        def is_right(value: Scalar) -> bool:
            answer = self.ring.from_scalar(value)
            if answer.is_zero():
                return poly.is_zero()
            if _are_proportional(answer, poly):
                return True
            return also_accepts is not None and also_accepts(answer)

        return Ask(name, self.value(poly), description, hint, is_right)


def _are_proportional(p: IntegerMPoly, q: IntegerMPoly) -> bool:
    """Whether each is a non-zero multiple of the other."""
    if p.is_zero() or q.is_zero():
        return False
    return p * q.leading_coefficient() == q * p.leading_coefficient()
