"""What the procedures on systems of polynomials share: their letters, and long entries."""

from collections.abc import Callable
from contextlib import suppress

from geometry_core.algebra.procedure.algorithm import MOST_WRITTEN, Ask, computed
from geometry_core.algebra.procedure.worksheet import Worksheet
from geometry_core.cas.numbers.calculus import unfolded
from geometry_core.cas.numbers.field import Poly
from geometry_core.cas.numbers.scalars import Value
from geometry_core.cas.numbers.univariate import NotPolynomial
from geometry_core.cas.polynomials.rings import Letters
from geometry_core.expressions.tree import Sym, variables_of


class Polynomials:
    """The letters that X lists come first, the last of them highest. The rest are parameters."""

    def __init__(self, sheet: Worksheet, *lists: str) -> None:
        self._sheet, named = sheet, sheet.trees("X")
        self.unknowns = [tree.name for tree in named if isinstance(tree, Sym)][::-1]
        used = variables_of(*(sheet.tree(name) for name in lists if sheet.has(name)))
        is_fit = len(set(self.unknowns) & set(used)) == len(named)
        sheet.require(is_fit, "X must list different letters of the polynomials")
        self.parameters = sorted(set(used) - set(self.unknowns), key=str.swapcase)
        self.ring = Letters([*self.unknowns, *self.parameters[::-1]])
        self._letters = [sheet.numbers.letter(name, "real") for name in self.ring.names]

    def listed(self, name: str) -> list[Poly]:
        sheet = self._sheet
        with suppress(NotPolynomial):
            trees = sheet.trees(name) if sheet.has(name) else []
            found = [self.ring.of(sheet.evaluate(unfolded(tree, sheet.system))) for tree in trees]
            if not any(poly.is_constant() for poly in found):
                return found
        sheet.require(False, f"{name} must list polynomials with rational coefficients")
        return []

    def text(self, poly: Poly) -> str:
        return self._sheet.text(self.value(poly))

    def value(self, poly: Poly) -> Value:
        return self.ring.value(poly, self._letters)

    def ask(
        self,
        name: str,
        poly: Poly,
        what: str,
        how: str,
        allows: Callable[[Poly], bool] | None = None,
    ) -> Ask:
        """Any multiple by a number will do, unless `allows` says more."""
        if len(poly) > MOST_WRITTEN:
            self._sheet.evaluate.letters[name] = self.value(poly)
            return computed(name, len(poly), what, how)

        def is_allowed(value: Value) -> bool:
            own = self.ring.of(value)
            is_multiple = (own == 0) == (poly == 0) and (
                own == 0 or own * poly.leading_coefficient() == poly * own.leading_coefficient()
            )
            return is_multiple or bool(allows and own != 0 and allows(own))

        return Ask(name, self.value(poly), what, how, is_allowed)
