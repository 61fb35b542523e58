"""A theorem that an author has proved, made into a rule that other proofs may cite."""

import zlib
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

from geometry_core.geometry.kernel.rule import Bars, Form, Rule
from geometry_core.geometry.semantics.figure import Figure
from geometry_core.geometry.terms.kinds import is_position
from geometry_core.geometry.terms.statements import Atom, Fact, Points, points_of


@dataclass(frozen=True, eq=False, kw_only=True)
class ProvedRule(Rule):
    """Its givens are the premises, and each of its conclusions makes one form.

    Its proof may have read facts of position from its own figure, so it applies only where that
    proof still `goes_through`.
    """

    points: Points
    givens: tuple[Atom, ...]
    conclusions: tuple[Atom, ...]
    conditions: tuple[Fact, ...]  # of position: those read by the proof that the givens leave open
    figure: Figure  # in which it was proved
    # Is the proof still complete, under those bars, when `points` are put at these points of that
    # figure? In another position the same words may stand for another rule.
    goes_through: Callable[[Figure, Points, Bars], bool]

    @cached_property
    def slug(self) -> str:
        return f"theorem-{zlib.crc32(self.name.encode()):08x}"

    @cached_property
    def conditions_on_given_points(self) -> tuple[Fact, ...]:
        """The conditions that name no auxiliary point of the proof."""
        return tuple(c for c in self.conditions if set(points_of(c)) <= set(self.points))

    @cached_property
    def forms(self) -> tuple[Form, ...]:
        return self._forms(())

    @cached_property
    def for_prover(self) -> tuple[Form, ...]:
        return self._forms(self.conditions_on_given_points)

    def _forms(self, conditions: tuple[Fact, ...]) -> tuple[Form, ...]:
        premises = tuple(given for given in self.givens if not is_position(given))
        position = (
            *(given for given in self.givens if isinstance(given, Fact) and is_position(given)),
            *conditions,
            *(Fact("distinct", pair) for pair in combinations(self.points, 2)),
        )
        return tuple(
            Form(self, "step", premises, position, conclusion) for conclusion in self.conclusions
        )
