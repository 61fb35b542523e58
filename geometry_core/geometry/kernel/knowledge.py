"""What has been given or shown, and what that is taken to mean without a line of its own."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property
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
    flat_part,
    is_about_incidence,
    paths_among,
    paths_of,
)
from geometry_core.geometry.kernel.polynomials import Polynomial
from geometry_core.geometry.kernel.rule import Form, Role, Rule
from geometry_core.geometry.rules import RULES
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
    atom: Atom
    lines: frozenset[int] = frozenset()  # those that it comes from; none for a given
    is_given: bool = True  # givens, and the definitions of new points, need no citing
    by_definition: Rule | None = None  # set when it was never written


Support = list[Known]
T = TypeVar("T")


@cache
def _tacit_forms(role: Role, kind: str) -> list[Form]:
    forms = (form for rule in RULES.values() for form in rule.tacit if form.role == role)
    return [
        form
        for form in forms
        if isinstance(subject := form.premises[0] if role == "means" else form.conclusion, Fact)
        and subject.kind == kind
    ]


def bind(pattern: Points, points: Points) -> dict[str, str] | None:
    binding = dict(zip(pattern, points, strict=True))
    return binding if tuple(binding[letter] for letter in pattern) == points else None


def _incidence(figure: Figure, known: Iterable[Known]) -> Incidence:
    return Incidence.of(paths_among((item.atom for item in known), figure.is_solid), figure)


def know(figure: Figure, written: Sequence[Known], strict: bool) -> "Knowledge":
    return Knowledge(Canonicalizer(figure, _incidence(figure, written)), tuple(written), strict)


@dataclass(frozen=True, eq=False)
class Knowledge:
    naming: Canonicalizer
    written: tuple[Known, ...]
    strict: bool  # then definitions and shared sides must be written

    @property
    def figure(self) -> Figure:
        return self.naming.figure

    def is_placing(self, item: Known) -> bool:
        return is_about_incidence(item.atom, self.figure.is_solid)

    def extended(self, more: Sequence[Known], figure: Figure | None = None) -> "Knowledge":
        written = (*self.written, *more)
        if figure not in (None, self.figure):
            return know(figure or self.figure, written, self.strict)
        adds_paths = any(map(self.is_placing, more))
        paths = paths_among((k.atom for k in written), self.figure.is_solid) if adds_paths else ()
        keeps_names = all(
            path.kind == "circle" or self.naming.incidence.has(path) for path in paths
        )
        return (
            replace(self, written=written)
            if keeps_names
            else know(self.figure, written, self.strict)
        )

    def citing(self, lines: Iterable[int]) -> "Knowledge":
        """Only the givens and these lines. Unless strict, every known name for a ray remains."""
        cited = set(lines)
        kept = tuple(item for item in self.written if item.is_given or item.lines <= cited)
        dropped = (item for item in self.written if not (item.is_given or item.lines <= cited))
        if self.strict and any(map(self.is_placing, dropped)):
            return know(self.figure, kept, self.strict)
        return replace(self, written=kept)

    @cached_property
    def _placing(self) -> tuple[Known, ...]:
        return tuple(filter(self.is_placing, self.written))

    @cached_property
    def incidence(self) -> Incidence:
        return self._incidence_of(self._placing)

    def _incidence_of(self, known: tuple[Known, ...]) -> Incidence:
        memory = self.naming.memory
        if ("incidence", known) not in memory:
            memory["incidence", known] = _incidence(self.figure, known)
        return memory["incidence", known]

    @cached_property
    def everything(self) -> list[Known]:
        """What is written, then what it means."""
        found = list(self.written)
        if self.strict:
            # Even then, a square is a rectangle and a rhombus, and they are parallelograms.
            return found + [
                Known(meant, item.lines, item.is_given, rule)
                for item in self.written
                if isinstance(item.atom, Fact) and is_shape(item.atom)
                for meant, rule in self.meanings(item.atom)
                if isinstance(meant, Fact) and is_shape(meant)
            ]
        memory = self.naming.memory
        for item in self.written:
            if isinstance(item.atom, Fact):
                if item not in memory:
                    meant = self.meanings(item.atom)
                    memory[item] = [Known(a, item.lines, item.is_given, rule) for a, rule in meant]
                found += memory[item]
        circles = tuple(
            i
            for i in self._placing
            if any(p.kind not in ("line", "plane") for p in paths_of(i.atom))
        )
        if ("radii", circles) not in memory:
            memory["radii", circles] = list(self._equal_radii(circles))
        return found + memory["radii", circles]

    def _equal_radii(self, among: tuple[Known, ...]) -> Iterator[Known]:
        for circle in self._incidence_of(among).circles:
            for centre in sorted(circle.centres):
                for a, b in combinations(sorted(circle.points), 2):
                    basis = self._incidence_basis(Fact("radii", (centre, a, b)), among) or []
                    lines = frozenset().union(*(item.lines for item in basis))
                    equal = Equation(length(centre, a), length(centre, b))
                    yield Known(equal, lines, all(k.is_given for k in basis), RULES["radii"])

    def meanings(self, fact: Fact) -> list[tuple[Atom, Rule]]:
        """What the fact says by definition, and by which."""
        naming = self.naming
        if fact not in naming.memory:
            found: dict[Hashable, tuple[Atom, Rule]] = {}
            for form in _tacit_forms("means", fact.kind):
                for binding in self._bindings(form, form.premises[0], fact):
                    conditions = [rename(premise, binding) for premise in form.premises[1:]]
                    if all(naming.incidence.covers(c) and self.figure.holds(c) for c in conditions):
                        meant = rename(form.conclusion, binding)
                        found.setdefault(naming.key(meant), (meant, form.rule))
            for meant, _ in list(found.values()):
                for further in self.meanings(meant) if isinstance(meant, Fact) else ():
                    found.setdefault(naming.key(further[0]), further)
            naming.memory[fact] = list(found.values())
        return naming.memory[fact]

    def _bindings(self, form: Form, pattern: Atom, fact: Fact) -> Iterable[dict[str, str]]:
        assert isinstance(pattern, Fact)
        for spelling in self.naming.spellings(fact, pattern.points):
            binding = bind(pattern.points, spelling)
            if binding and all(self.figure.holds(rename(c, binding)) for c in form.position):
                flat = form.flat if self.figure.is_solid else ()
                if all(self.naming.incidence.covers(rename(fact, binding)) for fact in flat):
                    yield binding

    @cached_property
    def by_key(self) -> dict[Hashable, Known]:
        """Givens come first, then what a line says outright, then what one means."""
        ranked = sorted(self.everything, key=_rank, reverse=True)
        found = dict(
            zip(map(self.naming.key, map(attrgetter("atom"), ranked)), ranked, strict=True)
        )
        return dict(reversed(found.items()))

    @cached_property
    def equations(self) -> list[tuple[Equation, Known]]:
        found = ((item.atom, item) for item in self.by_key.values())
        return [(a, k) for a, k in found if isinstance(a, Equation) and self.naming.polynomial(a)]

    @cached_property
    def inequalities(self) -> list[tuple[Polynomial, Known]]:
        """Each as what it makes positive."""
        found = ((k.atom, k) for k in self.by_key.values())
        return [
            (own, k)
            for a, k in found
            if isinstance(a, Inequality) and (own := self.naming.excess(a))
        ]

    @cached_property
    def has_directed(self) -> bool:
        return any(is_directed(equation) for equation, _ in self.equations)

    def numbers(self, lifted: bool) -> list[tuple[frozenset[Quantity], Polynomial, Known]]:
        """The equations that give a value: to one quantity, or to an expression in several."""
        if lifted not in self._numbers:
            self._numbers[lifted] = []
            for equation, item in self.equations:
                polynomial = self.naming.polynomial(equation, lifted)
                measured = measures(polynomial)
                gives_value = is_constant(equation.left) or is_constant(equation.right)
                if polynomial and (len(measured) <= 1 or gives_value):
                    self._numbers[lifted].append((measured, polynomial, item))
        return self._numbers[lifted]

    @cached_property
    def _numbers(self) -> dict[bool, list[tuple[frozenset[Quantity], Polynomial, Known]]]:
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
                return self._incidence_basis(atom, self._placing)
            if atom.kind != "radii" or self._in_one_plane(atom) is None:
                return None
            return self._equal_distances(atom.points)
        if item := self.by_key.get(self.naming.key(atom)):
            return [item]
        return self._unfolded(atom) if isinstance(atom, Fact) else None

    def _in_one_plane(self, atom: Atom) -> Support | None:
        return self.support(flat) if self.figure.is_solid and (flat := flat_part(atom)) else []

    def support_all(self, premises: Iterable[Atom]) -> Support | None:
        found: Support = []
        for premise in premises:
            if (support := self.support(premise)) is None:
                return None
            found += support
        return found

    def _unfolded(self, fact: Fact) -> Support | None:
        # Even strict checking does not tell "⊥" from "= 90°".
        if self.strict and fact.kind != "perpendicular":
            return None
        for form in _tacit_forms("unfolds", fact.kind):
            for binding in self._bindings(form, form.conclusion, fact):
                support = self.support_all(rename(premise, binding) for premise in form.premises)
                if support is not None:
                    return support
        return None

    def _incidence_basis(self, fact: Fact, among: Sequence[Known]) -> Support | None:
        given = tuple(item for item in among if not item.lines)
        later = [item for item in among if item.lines]
        if self._incidence_of(given).covers(fact):
            return []
        return pare(later, lambda kept: self._incidence_of((*given, *kept)).covers(fact))

    def _equal_distances(self, points: Points) -> Support | None:
        """Points are on a circle when equations chain their distances from its centre."""
        centre, first, *others = map(self.naming.point, points)
        reached: dict[str, Support] = {first: []}
        frontier = [first]
        while frontier and not set(others) <= set(reached):
            near = frontier.pop(0)
            for far in self.figure.points:
                link = (centre, near, far)
                if far in reached or not self.figure.holds(Fact("radii", link)):
                    continue
                if self.incidence.covers(Fact("radii", link)):
                    support = self._incidence_basis(Fact("radii", link), self._placing)
                else:
                    support = self.support(Equation(length(centre, near), length(centre, far)))
                if support is not None:
                    reached[far] = reached[near] + support
                    frontier.append(far)
        if not set(others) <= set(reached):
            return None
        return [item for point in others for item in reached[point]]

    def _equation_support(self, equation: Equation) -> Support | None:
        if item := self.by_key.get(self.naming.key(equation)):
            return [item]
        if not self.naming.polynomial(equation):
            return None if self.strict and not is_directed(equation) else []
        if (support := self.from_numbers(equation, is_directed(equation))) is not None:
            return support
        if not self.has_directed:
            return None
        wanted = self.naming.polynomial(equation, lifted=True)
        for item in self._lifted_keys.get(polynomials.key_of(wanted), ()) if wanted else ():
            if is_directed(item.atom):
                return [item]
        return None

    @cached_property
    def _lifted_keys(self) -> dict[Hashable, list[Known]]:
        found: dict[Hashable, list[Known]] = defaultdict(list)
        for equation, item in self.equations:
            found[polynomials.key_of(self.naming.polynomial(equation, lifted=True))].append(item)
        return found

    def from_numbers(self, equation: Equation, lifted: bool) -> Support | None:
        """The known values that make the equation plain arithmetic."""
        claim = self.naming.polynomial(equation, lifted)
        wanted = measures(claim)
        usable = [row for row in self.numbers(lifted) if row[0] <= wanted]
        # Else a directed premise would blur which ordinary angles the student has used.
        usable = [row for row in usable if not lifted or is_directed(row[2].atom)]
        if not wanted <= frozenset().union(*(row[0] for row in usable)):
            return None
        kept = pare(usable, lambda rows: self.implies([row[1] for row in rows], claim))
        return None if kept is None else [row[2] for row in kept]

    @cached_property
    def positive(self) -> "_Positive":
        """A letter is positive if it is known to be a multiple of a length or an angle."""
        letters: set[Quantity] = set()
        for equation, _ in self.equations if self.figure.points != self.figure.system.names else ():
            terms = self.naming.polynomial(equation)
            if (
                len(terms) == 2
                and all(len(m) == 1 == m[0][1] for m in terms)
                and prod(terms.values()) < 0
            ):
                named = polynomials.unknowns(terms)
                letters |= (
                    named if len(named) == 2 and any(map(self.naming.is_positive, named)) else set()
                )
        return _Positive(self.naming, frozenset(letters))

    def implies(self, equations: Sequence[Polynomial], claim: Polynomial) -> bool:
        naming = self.naming
        used = (
            set().union(*map(polynomials.unknowns, (claim, *equations))) if naming.radicals else ()
        )
        radicals = [definition for name, definition in naming.radicals.items() if name in used]
        return follows(claim, [*equations, *radicals], self.positive)


@dataclass(frozen=True)
class _Positive:
    naming: Canonicalizer
    letters: frozenset[Quantity]

    def __contains__(self, unknown: object) -> bool:
        return isinstance(unknown, Quantity) and (
            unknown in self.letters or self.naming.is_positive(unknown)
        )


def _rank(item: Known) -> tuple[bool, bool, int]:
    return bool(item.lines), item.by_definition is not None, max(item.lines, default=0)


def measures(polynomial: Polynomial) -> frozenset[Quantity]:
    """The lengths, angles and areas in a polynomial."""
    found = polynomials.unknowns(polynomial)
    return frozenset(unknown for unknown in found if unknown.kind not in ("letter", "radical"))


def pare(items: list[T], suffices: Callable[[list[T]], bool]) -> list[T] | None:
    """Drop, last first, what is not needed. None if even all the items do not suffice."""
    if not suffices(items):
        return None
    for place in reversed(range(len(items))):
        if suffices(fewer := items[:place] + items[place + 1 :]):
            items = fewer
    return items
