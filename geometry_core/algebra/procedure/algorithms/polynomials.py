"""What the procedures on systems of polynomials share: their letters, and long entries."""

from collections.abc import Callable
from contextlib import suppress

from geometry_core.algebra.procedure.algorithm import MAX_WRITTEN_TERMS, Ask, ask_computed
from geometry_core.algebra.procedure.worksheet import Worksheet
from geometry_core.cas.flint_types import MPoly
from geometry_core.cas.numbers.calculus import expand_definitions
from geometry_core.cas.numbers.univariate import NotPolynomial
from geometry_core.cas.numbers.values import ExactValue
from geometry_core.cas.polynomials.named_ring import NamedRing
from geometry_core.expressions.tree import Sym, variables_of


class PolynomialSystem:
    """The letters that X lists come first, the last of them highest. The rest are parameters."""

    def __init__(self, sheet: Worksheet, *lists: str) -> None:
        self._sheet, named = sheet, sheet.trees("X")
        self.unknowns = [tree.name for tree in named if isinstance(tree, Sym)][::-1]
        used = variables_of(*(sheet.tree(name) for name in lists if sheet.has(name)))
        is_fit = len(set(self.unknowns) & set(used)) == len(named)
        sheet.require(is_fit, "X must list different letters of the polynomials")
        self.parameters = sorted(set(used) - set(self.unknowns), key=str.swapcase)
        self.ring = NamedRing([*self.unknowns, *self.parameters[::-1]])
        self._letters = [sheet.numbers.variable(name, "real") for name in self.ring.names]

    def listed(self, name: str) -> list[MPoly]:
        sheet = self._sheet
        with suppress(NotPolynomial):
            trees = sheet.trees(name) if sheet.has(name) else []
            found = [
                self.ring.from_scalar(sheet.evaluate(expand_definitions(tree, sheet.system)))
                for tree in trees
            ]
            if not any(poly.is_constant() for poly in found):
                return found
        sheet.require(False, f"{name} must list polynomials with rational coefficients")
        return []

    def text(self, poly: MPoly) -> str:
        return self._sheet.text(self.value(poly))

    def value(self, poly: MPoly) -> ExactValue:
        return self.ring.value(poly, self._letters)

    def ask(
        self,
        name: str,
        poly: MPoly,
        what: str,
        how: str,
        allows: Callable[[MPoly], bool] | None = None,
    ) -> Ask:
        """Any multiple by a number will do, unless `allows` says more."""
        if len(poly) > MAX_WRITTEN_TERMS:
            self._sheet.evaluate.variables[name] = self.value(poly)
            return ask_computed(name, len(poly), what, how)

        def is_allowed(value: ExactValue) -> bool:
            own = self.ring.from_scalar(value)
            is_multiple = (own == 0) == (poly == 0) and (
                own == 0 or own * poly.leading_coefficient() == poly * own.leading_coefficient()
            )
            return is_multiple or bool(allows and own != 0 and allows(own))

        return Ask(name, self.value(poly), what, how, is_allowed)


Polynomials = PolynomialSystem  # FORWARD
