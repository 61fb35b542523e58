"""What is known at some point of a proof, and whether it supplies the premise of a rule.

The written statements are the givens and the accepted lines. Unless checking is strict, what they
mean by definition is known too, without a line of its own: "M is the midpoint of AB" makes "AM =
MB" known. `Knowledge.support` is the main question.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import combinations
from math import prod
from operator import attrgetter
from typing import NamedTuple, TypeVar

from geometry_core.geometry.kernel import polynomials
from geometry_core.geometry.kernel.canonicalizer import Canonicalizer
from geometry_core.geometry.kernel.consequence import follows
from geometry_core.geometry.kernel.incidence import (
    INCIDENCE_KINDS,
    Incidence,
    implied_coplanarity,
    is_about_incidence,
    paths_among,
    paths_of,
)
from geometry_core.geometry.kernel.polynomials import Polynomial
from geometry_core.geometry.kernel.rule import Form, Rule
from geometry_core.geometry.kernel.rule_table import RuleTable
from geometry_core.geometry.kernel.signs import Signs
from geometry_core.geometry.semantics.figure import Figure
from geometry_core.geometry.terms.kinds import is_position
from geometry_core.geometry.terms.parts import is_shape
from geometry_core.geometry.terms.statements import (
    Atom,
    Equation,
    Fact,
    Inequality,
    Points,
    Quantity,
    is_constant,
    is_directed,
    length,
    rename,
)


class Known(NamedTuple):
    """A statement that is known, and where it comes from."""

    atom: Atom
    lines: frozenset[int] = frozenset()  # those that it comes from; none for a given
    is_given: bool = True  # givens, and the definitions of new points, need no citing
    by_definition: Rule | None = None  # set when it was never written


Support = list[Known]  # the known statements that together supply a premise
T = TypeVar("T")


class NumericEquation(NamedTuple):
    """A known equation that gives a value, such as AB = 5 or ∠ABC + ∠BCA = 90°."""

    measures: frozenset[Quantity]
    polynomial: Polynomial
    known: Known


def bind(pattern: Points, points: Points) -> dict[str, str] | None:
    """The substitution that turns the pattern into the points, or None if there is none."""
    binding = dict(zip(pattern, points, strict=True))
    return binding if tuple(binding[variable] for variable in pattern) == points else None


def _build_incidence(figure: Figure, known: Iterable[Known]) -> Incidence:
    return Incidence.of(paths_among((item.atom for item in known), figure.is_solid), figure)


@dataclass
class _Cache:
    """Results that stay valid for as long as the canonicalizer is the same."""

    incidences: dict[tuple[Known, ...], Incidence] = field(default_factory=dict)
    meanings: dict[Fact, list[tuple[Atom, Rule]]] = field(default_factory=dict)
    implied: dict[Known, list[Known]] = field(default_factory=dict)
    equal_radii: dict[tuple[Known, ...], list[Known]] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class Knowledge:
    """Immutable: `extended` and `citing` make new ones, which share its caches where they can."""

    canonicalizer: Canonicalizer
    written: tuple[Known, ...]
    strict: bool  # then definitions and shared sides must be written
    table: RuleTable
    _cache: _Cache = field(default_factory=_Cache, repr=False)

    @classmethod
    def build(
        cls, figure: Figure, written: Sequence[Known], strict: bool, table: RuleTable
    ) -> "Knowledge":
        canonicalizer = Canonicalizer(figure, _build_incidence(figure, written))
        return cls(canonicalizer, tuple(written), strict, table)

    @property
    def figure(self) -> Figure:
        return self.canonicalizer.figure

    def states_incidence(self, item: Known) -> bool:
        return is_about_incidence(item.atom, self.figure.is_solid)

    @property
    def restatements(self) -> list[Form]:
        """The forms by which a line may state what a rule's conclusion means, in its place."""
        rules = self.table.restating_if_strict if self.strict else self.table.restating
        forms = (form for rule in rules for form in rule.tacit if form.role == "means")
        return [form for form in forms if isinstance(form.conclusion, Equation)]

    def extended(self, more: Sequence[Known], figure: Figure | None = None) -> "Knowledge":
        """With more statements, and perhaps a figure with more points."""
        written = (*self.written, *more)
        if figure is not None and figure is not self.figure:
            return Knowledge.build(figure, written, self.strict, self.table)
        if any(map(self.states_incidence, more)):
            # More points on a line or a plane change the canonical forms. Circles do not.
            paths = paths_among((item.atom for item in written), self.figure.is_solid)
            known_incidence = self.canonicalizer.incidence
            if not all(path.kind == "circle" or known_incidence.has(path) for path in paths):
                return Knowledge.build(self.figure, written, self.strict, self.table)
        return replace(self, written=written)

    def citing(self, lines: Iterable[int]) -> "Knowledge":
        """Only the givens and these lines. Unless strict, every known name for a ray remains."""
        cited = set(lines)
        kept = tuple(item for item in self.written if item.is_given or item.lines <= cited)
        dropped = (item for item in self.written if not (item.is_given or item.lines <= cited))
        if self.strict and any(map(self.states_incidence, dropped)):
            return Knowledge.build(self.figure, kept, self.strict, self.table)
        return replace(self, written=kept)

    @cached_property
    def _incidence_facts(self) -> tuple[Known, ...]:
        return tuple(filter(self.states_incidence, self.written))

    @cached_property
    def incidence(self) -> Incidence:
        return self._incidence_of(self._incidence_facts)

    def _incidence_of(self, known: tuple[Known, ...]) -> Incidence:
        incidences = self._cache.incidences
        if known not in incidences:
            incidences[known] = _build_incidence(self.figure, known)
        return incidences[known]

    @cached_property
    def everything(self) -> list[Known]:
        """What is written, then what it means."""
        known = list(self.written)
        if self.strict:
            # Even then, a square is a rectangle and a rhombus, and they are parallelograms.
            return known + [
                Known(meant, item.lines, item.is_given, rule)
                for item in self.written
                if isinstance(item.atom, Fact) and is_shape(item.atom)
                for meant, rule in self.meanings(item.atom)
                if isinstance(meant, Fact) and is_shape(meant)
            ]
        implied, equal_radii = self._cache.implied, self._cache.equal_radii
        for item in self.written:
            if isinstance(item.atom, Fact):
                if item not in implied:
                    meant = self.meanings(item.atom)
                    implied[item] = [Known(a, item.lines, item.is_given, rule) for a, rule in meant]
                known += implied[item]
        circles = tuple(
            item
            for item in self._incidence_facts
            if any(path.kind not in ("line", "plane") for path in paths_of(item.atom))
        )
        if circles not in equal_radii:
            equal_radii[circles] = list(self._equal_radii(circles))
        return known + equal_radii[circles]

    def _equal_radii(self, among: tuple[Known, ...]) -> Iterator[Known]:
        for circle in self._incidence_of(among).circles:
            for centre in sorted(circle.centres):
                for a, b in combinations(sorted(circle.points), 2):
                    basis = self._incidence_basis(Fact("radii", (centre, a, b)), among) or []
                    lines = frozenset().union(*(item.lines for item in basis))
                    equal = Equation(length(centre, a), length(centre, b))
                    yield Known(equal, lines, all(k.is_given for k in basis), self.table.radii)

    def meanings(self, fact: Fact) -> list[tuple[Atom, Rule]]:
        """What the fact says by definition, and by which."""
        canonicalizer = self.canonicalizer
        if fact not in self._cache.meanings:
            by_key: dict[Hashable, tuple[Atom, Rule]] = {}
            for form in self.table.tacit_forms("means", fact.kind):
                for binding in self._bindings(form, form.premises[0], fact):
                    conditions = [rename(premise, binding) for premise in form.premises[1:]]
                    if all(
                        canonicalizer.incidence.covers(c) and self.figure.holds(c)
                        for c in conditions
                    ):
                        meant = rename(form.conclusion, binding)
                        by_key.setdefault(canonicalizer.key(meant), (meant, form.rule))
            for meant, _ in list(by_key.values()):
                if isinstance(meant, Fact):
                    for further, rule in self.meanings(meant):
                        by_key.setdefault(canonicalizer.key(further), (further, rule))
            self._cache.meanings[fact] = list(by_key.values())
        return self._cache.meanings[fact]

    def _bindings(self, form: Form, pattern: Atom, fact: Fact) -> Iterable[dict[str, str]]:
        """The substitutions that make the pattern say the fact, and meet the form's conditions."""
        assert isinstance(pattern, Fact)
        for points in self.canonicalizer.names_of_fact(fact, pattern.points):
            binding = bind(pattern.points, points)
            if binding and all(self.figure.holds(rename(c, binding)) for c in form.position):
                covers = self.canonicalizer.incidence.covers
                if not self.figure.is_solid or all(
                    covers(rename(coplanar, binding)) for coplanar in form.coplanarity
                ):
                    yield binding

    @cached_property
    def by_key(self) -> dict[Hashable, Known]:
        """One source for each statement: a given if possible, else a line, else what one means."""
        ranked = sorted(self.everything, key=_precedence, reverse=True)
        by_key = dict(
            zip(map(self.canonicalizer.key, map(attrgetter("atom"), ranked)), ranked, strict=True)
        )
        return dict(reversed(by_key.items()))

    @cached_property
    def equations(self) -> list[tuple[Equation, Known]]:
        """The known equations, but for those whose sides are identical."""
        return [
            (item.atom, item)
            for item in self.by_key.values()
            if isinstance(item.atom, Equation) and self.canonicalizer.polynomial(item.atom)
        ]

    @cached_property
    def inequalities(self) -> list[tuple[Polynomial, Known]]:
        """The known inequalities, each as the polynomial that it makes positive."""
        return [
            (excess, item)
            for item in self.by_key.values()
            if isinstance(item.atom, Inequality)
            and (excess := self.canonicalizer.excess(item.atom))
        ]

    @cached_property
    def has_directed(self) -> bool:
        return any(is_directed(equation) for equation, _ in self.equations)

    def numbers(self, lifted: bool) -> list[NumericEquation]:
        """The equations that give a value: to one quantity, or to an expression in several."""
        if lifted not in self._numbers:
            self._numbers[lifted] = []
            for equation, item in self.equations:
                polynomial = self.canonicalizer.polynomial(equation, lifted)
                measured = measures(polynomial)
                gives_value = is_constant(equation.left) or is_constant(equation.right)
                if polynomial and (len(measured) <= 1 or gives_value):
                    self._numbers[lifted].append(NumericEquation(measured, polynomial, item))
        return self._numbers[lifted]

    @cached_property
    def _numbers(self) -> dict[bool, list[NumericEquation]]:
        return {}

    def support(self, atom: Atom) -> Support | None:
        """The known facts by which the atom counts as a known premise, or None if it does not."""
        if isinstance(atom, Equation):
            return self._equation_support(atom)
        if is_position(atom):
            return self._in_one_plane(atom) if self.figure.holds(atom) else None
        if isinstance(atom, Fact) and atom.kind in INCIDENCE_KINDS:
            if not self.figure.holds(atom):
                return None
            if self.incidence.covers(atom):
                return self._incidence_basis(atom, self._incidence_facts)
            if atom.kind != "radii" or self._in_one_plane(atom) is None:
                return None
            return self._equal_distances(atom.points)
        if item := self.by_key.get(self.canonicalizer.key(atom)):
            return [item]
        return self._unfolded(atom) if isinstance(atom, Fact) else None

    def _in_one_plane(self, atom: Atom) -> Support | None:
        """Support for the coplanarity that the atom presupposes. A plane figure needs none."""
        if self.figure.is_solid and (coplanar := implied_coplanarity(atom)):
            return self.support(coplanar)
        return []

    def support_all(self, premises: Iterable[Atom]) -> Support | None:
        combined: Support = []
        for premise in premises:
            if (support := self.support(premise)) is None:
                return None
            combined += support
        return combined

    def _unfolded(self, fact: Fact) -> Support | None:
        # Even strict checking does not tell "⊥" from "= 90°".
        if self.strict and fact.kind != "perpendicular":
            return None
        for form in self.table.tacit_forms("unfolds", fact.kind):
            for binding in self._bindings(form, form.conclusion, fact):
                support = self.support_all(rename(premise, binding) for premise in form.premises)
                if support is not None:
                    return support
        return None

    def _incidence_basis(self, fact: Fact, among: Sequence[Known]) -> Support | None:
        """A minimal set of lines that, with the givens, imply a fact of incidence."""
        given = tuple(item for item in among if not item.lines)
        later = [item for item in among if item.lines]
        if self._incidence_of(given).covers(fact):
            return []
        return minimal_subset(later, lambda kept: self._incidence_of((*given, *kept)).covers(fact))

    def _equal_distances(self, points: Points) -> Support | None:
        """Points are on a circle when equations chain their distances from its centre."""
        centre, first, *others = map(self.canonicalizer.point, points)
        reached: dict[str, Support] = {first: []}
        frontier = [first]
        while frontier and not set(others) <= set(reached):
            near = frontier.pop(0)
            for far in self.figure.points:
                link = (centre, near, far)
                if far in reached or not self.figure.holds(Fact("radii", link)):
                    continue
                if self.incidence.covers(Fact("radii", link)):
                    support = self._incidence_basis(Fact("radii", link), self._incidence_facts)
                else:
                    support = self.support(Equation(length(centre, near), length(centre, far)))
                if support is not None:
                    reached[far] = reached[near] + support
                    frontier.append(far)
        if not set(others) <= set(reached):
            return None
        return [item for point in others for item in reached[point]]

    def _equation_support(self, equation: Equation) -> Support | None:
        if item := self.by_key.get(self.canonicalizer.key(equation)):
            return [item]
        if not self.canonicalizer.polynomial(equation):
            return None if self.strict and not is_directed(equation) else []
        if (support := self.from_numbers(equation, is_directed(equation))) is not None:
            return support
        if not self.has_directed:
            return None
        wanted = self.canonicalizer.polynomial(equation, lifted=True)
        if not wanted:
            return None
        for item in self._lifted_keys.get(polynomials.key_of(wanted), ()):
            if is_directed(item.atom):
                return [item]
        return None

    @cached_property
    def _lifted_keys(self) -> dict[Hashable, list[Known]]:
        by_key: dict[Hashable, list[Known]] = defaultdict(list)
        for equation, item in self.equations:
            by_key[polynomials.key_of(self.canonicalizer.polynomial(equation, lifted=True))].append(
                item
            )
        return by_key

    def from_numbers(self, equation: Equation, lifted: bool) -> Support | None:
        """The known values that make the equation plain arithmetic."""
        claim = self.canonicalizer.polynomial(equation, lifted)
        wanted = measures(claim)
        usable = [row for row in self.numbers(lifted) if row.measures <= wanted]
        # Else a directed premise would blur which ordinary angles the student has used.
        usable = [row for row in usable if not lifted or is_directed(row.known.atom)]
        if not wanted <= frozenset().union(*(row.measures for row in usable)):
            return None
        kept = minimal_subset(
            usable, lambda rows: self.implies([row.polynomial for row in rows], claim)
        )
        return None if kept is None else [row.known for row in kept]

    @cached_property
    def positive(self) -> "_PositiveUnknowns":
        """A variable is positive if it is known to be a multiple of a length or an angle."""
        variables: set[Quantity] = set()
        has_variables = self.figure.points != self.figure.system.names
        if has_variables:
            for equation, _ in self.equations:
                polynomial = self.canonicalizer.polynomial(equation)
                if _is_proportion(polynomial):
                    pair = polynomials.unknowns(polynomial)
                    if len(pair) == 2 and any(map(self.canonicalizer.is_positive, pair)):
                        variables |= pair
        return _PositiveUnknowns(self.canonicalizer, frozenset(variables))

    @cached_property
    def signs(self) -> Signs:
        """What all that is known shows to be positive, or to have a value."""
        if self.strict:
            # Such side conditions are no premises, so definitions need not be written out for them.
            return replace(self, strict=False).signs
        return Signs(self.canonicalizer, tuple(k.atom for k in self.by_key.values()), self.positive)

    def implies(self, equations: Sequence[Polynomial], claim: Polynomial) -> bool:
        """Does the claim follow from the equations, and the definitions of the radicals in them?"""
        definitions = []
        if radicals := self.canonicalizer.radicals:
            # The root of x is a number whose square is x, so to use it is to assume that x ≥ 0.
            in_claim = radicals.keys() & polynomials.unknowns(claim)
            if not all(self.signs.is_real(radical, equations) for radical in in_claim):
                return False
            used = set().union(*map(polynomials.unknowns, (claim, *equations)))
            definitions = [definition for name, definition in radicals.items() if name in used]
        return follows(claim, [*equations, *definitions], self.positive)


@dataclass(frozen=True)
class _PositiveUnknowns:
    canonicalizer: Canonicalizer
    variables: frozenset[Quantity]

    def __contains__(self, unknown: object) -> bool:
        return isinstance(unknown, Quantity) and (
            unknown in self.variables or self.canonicalizer.is_positive(unknown)
        )


def _is_proportion(polynomial: Polynomial) -> bool:
    """Has it the form a·x − b·y, with a and b of one sign?"""
    return (
        len(polynomial) == 2
        and all(len(monomial) == 1 and monomial[0][1] == 1 for monomial in polynomial)
        and prod(polynomial.values()) < 0
    )


def _precedence(item: Known) -> tuple[bool, bool, int]:
    return bool(item.lines), item.by_definition is not None, max(item.lines, default=0)


def measures(polynomial: Polynomial) -> frozenset[Quantity]:
    """The lengths, angles and areas in a polynomial."""
    unknowns = polynomials.unknowns(polynomial)
    return frozenset(unknown for unknown in unknowns if unknown.kind not in ("letter", "radical"))


def minimal_subset(items: list[T], suffices: Callable[[list[T]], bool]) -> list[T] | None:
    """Drop, last first, what is not needed. None if even all the items do not suffice."""
    if not suffices(items):
        return None
    for index in reversed(range(len(items))):
        if suffices(fewer := items[:index] + items[index + 1 :]):
            items = fewer
    return items
