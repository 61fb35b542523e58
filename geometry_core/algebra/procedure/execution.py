"""One pass through a procedure, and the test of a value against an entry."""

from contextlib import suppress

import numpy as np

from geometry_core.algebra.procedure.algorithm import Algorithm, Ask, Slip
from geometry_core.algebra.procedure.worksheet import Worksheet
from geometry_core.cas.numbers.evaluation import coordinates
from geometry_core.cas.numbers.hypercomplex import Multivector
from geometry_core.cas.numbers.matrices import Matrix
from geometry_core.cas.numbers.scalars import Undefined, Value
from geometry_core.cas.numbers.univariate import NotPolynomial
from geometry_core.expressions.tree import ONE, Condition, Grid, Node, decimal, total

Written = Node | Condition | str


class Run:
    def __init__(self, recipe: Algorithm, sheet: Worksheet, places: int) -> None:
        self.sheet, self._places = sheet, places
        self._most = recipe.most_entries
        self.found: dict[str, Written] = {}
        self.open: list[Ask] = []
        self.conclusion = ""
        self._steps = recipe.steps(sheet)
        self._values: dict[str, Value] = {}
        self._advance(None)

    def _advance(self, sent: Value) -> None:
        try:
            self._asked = self._steps.send(sent)
        except StopIteration as end:
            self._asked, self.conclusion = [], end.value
        self.open = list(self._asked) if isinstance(self._asked, list) else [self._asked]
        self.sheet.require(
            len(self.found) <= self._most, f"the working may have {self._most} entries at most"
        )

    def enter(self, ask: Ask, written: Written) -> None:
        """Of a value that has been accepted."""
        value = self._values[ask.name] = self.value_of(ask, written)
        self.found[ask.name] = written
        self.open = [other for other in self.open if other is not ask]
        if (
            isinstance(written, Node)
            and not self.sheet.has(ask.name)
            and ask.name not in self.sheet.system.kinds
        ):
            self.sheet.evaluate.letters[ask.name] = self.sheet.evaluate(written)
        if not self.open:
            self._advance(
                [self._values[each.name] for each in self._asked]
                if isinstance(self._asked, list)
                else value
            )

    def written(self, ask: Ask) -> Written:
        """The entry as a hint gives it."""
        if ask.tree or ask.words or ask.objection:
            return ask.tree or ask.value
        if not _is_rounded(ask):
            return self.sheet.spelt(ask.value)
        if not np.ndim(ask.value):
            return decimal(ask.value, self._places)
        rows = tuple(
            tuple(decimal(cell, self._places) for cell in row)
            for row in np.atleast_2d(ask.value).tolist()
        )
        if self.sheet.system.has_ijk:
            return total(
                size * unit
                for size, unit in zip(
                    rows[0], (ONE, *self.sheet.system.units.values()), strict=True
                )
            )
        return Grid(rows, len(rows) == 1)

    def value_of(self, ask: Ask, written: Written) -> Value:
        """Of the same kind as the entry's own, or None if it is of another."""
        if not isinstance(written, Node):
            return written
        sheet = self.sheet
        value, own = sheet.evaluate(written), sheet.exact(ask.value)
        if _is_rounded(ask):
            return self._floats(value, np.shape(own))
        if not isinstance(own, Matrix):
            return None if isinstance(value, Matrix) else self._like(value, own)
        value = value if isinstance(value, Matrix) else sheet.grid([[value]])
        value = value.transpose() if own.size[0] == 1 == value.size[1] else value
        cells = value.mapped(lambda cell: self._like(cell, own.rows[0][0]))
        if value.size != own.size or any(cell is None for cell in cells.cells):
            return None
        return cells.cells if isinstance(ask.value, list) else cells

    def _like(self, value: Value, own: Value) -> Value:
        if isinstance(own, Multivector):
            return self.sheet.lifted(value)
        return None if isinstance(value := self.sheet.plain(value), Multivector) else value

    def _floats(self, value: Value, shape: tuple[int, ...]) -> Value:
        sheet = self.sheet
        is_quaternion = sheet.system.has_ijk and shape == (4,) and not isinstance(value, Matrix)
        parts = (
            [sheet.lifted(value)[blade] for blade in range(4)]
            if is_quaternion
            else coordinates(value)
        )
        is_misshapen = len(shape) == 2 and getattr(value, "size", (1, 1)) != shape
        if (
            is_misshapen
            or len(parts) != np.prod(shape)
            or not all(p.is_constant and p.is_real for p in parts)
        ):
            return None
        found = np.reshape([sheet.near(part).real for part in parts], shape)
        return found if shape else float(found)

    def accepts(self, ask: Ask, value: Value) -> bool:
        if value is None:
            return False
        if ask.allows:
            with suppress(NotPolynomial, Undefined):
                return bool(ask.allows(value))
            return False
        if ask.is_set:
            return all(any(self.sheet.same(own, other) for other in value) for own in ask.value)
        return self.agree(ask, value, ask.value)

    def agree(self, ask: Ask, first: Value, second: Value) -> bool:
        if ask.words or first is None or second is None:
            return isinstance(first, str) and first == second
        if _is_rounded(ask):
            return bool(np.max(abs(first - second)) <= self.sheet.tolerance * (1 + 1e-6))
        return self.sheet.same(first, second)

    def slip(self, ask: Ask, value: Value) -> Slip:
        """Why a value is not accepted, without giving the right one away."""
        if value is None:
            return Slip(None, self._shape(ask))
        if known := next((slip for slip in ask.slips if self.agree(ask, value, slip.value)), None):
            return known
        if ask.words:
            return Slip(None, "")
        if not isinstance(value, list) and self.agree(ask, -value, ask.value):
            return Slip(None, "Check your signs.", "sign")
        if _is_rounded(ask):
            is_close = np.max(abs(value - ask.value)) < 30 * self.sheet.tolerance
            return (
                Slip(None, "It is close, but not within the tolerance.", "rounded")
                if is_close
                else Slip(None, "")
            )
        if isinstance(value, list | Matrix) and not ask.allows and not ask.is_set:
            own, other = self.sheet.exact(ask.value), self.sheet.exact(value)
            place = next(
                n
                for n, pair in enumerate(zip(own.cells, other.cells, strict=True))
                if not self.sheet.same(*pair)
            )
            row, column = divmod(place, own.size[1])
            where = (
                f"row {row + 1}, column {column + 1}" if own.size[0] > 1 else f"place {column + 1}"
            )
            return Slip(None, f"The first fault is in {where}.")
        return Slip(None, "")

    def _shape(self, ask: Ask) -> str:
        size = (
            np.shape(ask.value)
            if _is_rounded(ask)
            else getattr(self.sheet.exact(ask.value), "size", ())
        )
        if len(size) == 2 and size[0] > 1:
            return f"It should be a matrix of {size[0]} rows and {size[1]} columns."
        return f"It should have {size[-1]} parts." if size and not ask.is_set else ""


def _is_rounded(ask: Ask) -> bool:
    return isinstance(ask.value, float | np.ndarray)
