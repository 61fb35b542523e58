"""A rule whose forms are written in the students' language, and parsed when first needed."""

from dataclasses import KW_ONLY, dataclass
from functools import cache, cached_property

from geometry_core.geometry.kernel.rule import Form, Role, Rule
from geometry_core.geometry.reading.scope import Scope
from geometry_core.geometry.reading.statement_reader import read_statement
from geometry_core.geometry.reading.tokens import tokenize
from geometry_core.geometry.terms.kinds import is_position
from geometry_core.geometry.terms.parts import planes_of
from geometry_core.geometry.terms.statements import Atom, Fact, Points, atoms, quantities


@dataclass(frozen=True, eq=False)
class WrittenRule(Rule):
    """Each text reads "premise; premise => conclusion; conclusion", with one form per conclusion.

    For example, "AB = AC; triangle ABC => ∠ABC = ∠ACB". A premise about position, such as
    "triangle ABC", is read from the figure. So is the condition, always implied, that no angle or
    area named is degenerate. `kernel.rule.Role` says how each group of texts is used.

    A text may end in the names of other rules, in square brackets and with semicolons between.
    It then says what those rules say, and is barred with any of them.
    """

    steps: tuple[str, ...] = ()  # the first is pictured in the rule book
    _: KW_ONLY
    variants: tuple[str, ...] = ()
    directed: tuple[str, ...] = ()
    means: tuple[str, ...] = ()
    unfolds: tuple[str, ...] = ()

    @cached_property
    def forms(self) -> tuple[Form, ...]:
        return (*self.for_prover, *self._parse("variant", self.variants))

    @cached_property
    def for_prover(self) -> tuple[Form, ...]:
        return (
            *self._parse("step", self.steps),
            *self.tacit,
            *self._parse("directed", self.directed),
        )

    @cached_property
    def tacit(self) -> tuple[Form, ...]:
        return (*self._parse("means", self.means), *self._parse("unfolds", self.unfolds))

    def _parse(self, role: Role, texts: tuple[str, ...]) -> list[Form]:
        forms = []
        for text in texts:
            inference, _, names = text.removesuffix("]").partition(" [")
            parents = tuple(names.split("; ")) if names else ()
            hypotheses, conclusions = (_parse_atoms(side) for side in inference.split("=>"))
            premises = [atom for atom in hypotheses if not is_position(atom)]
            position = [atom for atom in hypotheses if isinstance(atom, Fact) and is_position(atom)]
            for conclusion in conclusions:
                implied = _nondegeneracy_conditions([*premises, conclusion])
                conditions = (*position, *implied)
                forms.append(Form(self, role, tuple(premises), conditions, conclusion, parents))
        return forms


def _parse_atoms(text: str) -> list[Atom]:
    parts = [part.strip() for part in text.split(";")]
    return [atom for part in parts if part for atom in _parse_statement(part)]


@cache
def _parse_statement(text: str) -> list[Atom]:
    return atoms(read_statement(tokenize(text), Scope(stating_givens=True)))


def _nondegeneracy_conditions(statements: list[Atom]) -> list[Fact]:
    """That the three points of each angle, triangular area and plane named are not collinear.

    A straight angle is exempt if one of the statements puts its points in line.
    """
    straight = [set(s.points) for s in statements if isinstance(s, Fact) and s.kind == "between"]
    named = [quantity for statement in statements for quantity in quantities(statement)]
    triples: dict[frozenset[str], Points] = {
        frozenset(points): points
        for kind, points in named
        if kind in ("angle", "area") and len(points) == 3 and set(points) not in straight
    }
    for quantity in named:
        triples |= {frozenset(plane): plane for plane in planes_of(quantity)}
    return [Fact("noncollinear", points) for points in triples.values()]
