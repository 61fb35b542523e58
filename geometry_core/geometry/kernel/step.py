"""The check of one step of a proof: a `by_…` function for each kind of justification.

Each is given a claim and its proposed justification, and returns `Accepted` if that gives the
claim, and else None. Finding the justification is the business of `matching`.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

from geometry_core.geometry.kernel import polynomials
from geometry_core.geometry.kernel.consequence import is_linear, sign_of
from geometry_core.geometry.kernel.incidence import INCIDENCE_KINDS, paths_of
from geometry_core.geometry.kernel.knowledge import Knowledge, Known, measures, minimal_subset
from geometry_core.geometry.kernel.polynomials import Polynomial
from geometry_core.geometry.kernel.rule import NO_BARS, Form, Rule
from geometry_core.geometry.kernel.theorem import ProvedRule
from geometry_core.geometry.terms.kinds import POSITION_KINDS, may_repeat
from geometry_core.geometry.terms.parts import is_shape, pairs_apart
from geometry_core.geometry.terms.statements import (
    Atom,
    Equation,
    Fact,
    Inequality,
    Points,
    is_directed,
    points_of,
    quantities,
    rename,
)

MAX_COMBINED = 4  # the known statements that one step of algebra may use
_MAX_GUESSED_DENOMINATOR = 10_000
# The facts of position that the order of a convex shape's corners settles among those corners.
_FIXED_BY_CONVEXITY = POSITION_KINDS - {"nonparallel", "acute", "obtuse", "left_of"}


@dataclass(frozen=True)
class RuleInstance:
    """A form of a rule, with a point of the figure for each of its variables."""

    form: Form
    points: Points  # for the form's variables

    def at(self, atom: Atom) -> Atom:
        return rename(atom, dict(zip(self.form.variables, self.points, strict=True)))

    def points_for(self, variables: Points) -> Points:
        return tuple(self.points[self.form.variables.index(variable)] for variable in variables)

    @cached_property
    def premises(self) -> tuple[Atom, ...]:
        return tuple(map(self.at, self.form.premises))

    @cached_property
    def position(self) -> tuple[Atom, ...]:
        return tuple(map(self.at, self.form.position))

    @cached_property
    def conclusion(self) -> Atom:
        return self.at(self.form.conclusion)


@dataclass(frozen=True)
class Accepted:
    """A step that has passed its check, with all that it relied on."""

    claim: Atom
    rule: Rule
    premises: tuple[Atom, ...] = ()  # as the rule needs them
    used: tuple[Known, ...] = ()
    position: tuple[Atom, ...] = ()  # what was read from the figure


@dataclass(frozen=True)
class MissingPremises:
    """The instance would give the claim, but these premises are not known.

    With none missing, it is of an author's theorem whose proof fails in this position.
    """

    instance: RuleInstance
    missing: tuple[Atom, ...]


def by_rule(
    claim: Atom, instance: RuleInstance, knowledge: Knowledge, granted: Atom | None = None
) -> Accepted | MissingPremises | None:
    """The claim as the conclusion of an instance of a rule.

    None if the instance does not give the claim, or is degenerate in the figure. The premise
    `granted` need not be known, because the caller has just accepted it.
    """
    figure = knowledge.figure
    numbers = _concludes(instance.conclusion, claim, knowledge)
    if instance.form.repeats_one_quantity and isinstance(claim, Equation):
        is_about_it = {*map(knowledge.canonicalizer.unknown, quantities(claim))} == {
            knowledge.canonicalizer.unknown(quantities(instance.conclusion)[0])
        }
        numbers = knowledge.from_numbers(claim, lifted=False) if is_about_it else None
    if numbers is None or not figure.holds(claim) or not all(map(figure.holds, instance.position)):
        return None
    named = (atom for atom in (*instance.premises, instance.conclusion) if not may_repeat(atom))
    if not all(figure.apart(*pair) for atom in named for pair in pairs_apart(atom)):
        return None
    coplanarity = list(map(instance.at, instance.form.coplanarity)) if figure.is_solid else []
    if not all(map(figure.holds, coplanarity)):
        return None
    required = *instance.premises, *coplanarity
    supports = [[] if p == granted else knowledge.support(p) for p in required]
    missing = [p for p, s in zip(required, supports, strict=True) if s is None]
    if missing:
        return MissingPremises(instance, tuple(missing))
    conditions: list[Atom] = []
    if isinstance(rule := instance.form.rule, ProvedRule):
        if not rule.goes_through(figure, instance.points_for(rule.points), NO_BARS):
            return MissingPremises(instance, ())
        conditions = [instance.at(fact) for fact in rule.conditions_on_given_points]
    orders = [
        p for p in instance.premises if isinstance(p, Fact) and p.kind in ("between", "on_ray")
    ]
    used = [item for support in supports if support for item in support]
    return Accepted(
        claim,
        instance.form.rule,
        (*instance.premises, *(item.atom for item in numbers)),
        (*used, *numbers),
        (
            *instance.position,
            *conditions,
            *orders,
            *_ray_conditions([claim, *instance.premises], knowledge),
        ),
    )


def by_meaning(
    claim: Atom, shown: Accepted, meaning: RuleInstance, knowledge: Knowledge
) -> Accepted | None:
    """The claim as a restatement of a fact that has just been accepted."""
    if meaning.form not in knowledge.restatements or shown.claim != meaning.premises[0]:
        return None
    second = by_rule(claim, meaning, knowledge, granted=shown.claim)
    if not isinstance(second, Accepted):
        return None
    return Accepted(
        claim,
        shown.rule,
        shown.premises + second.premises[1:],
        shown.used + second.used,
        shown.position + second.position,
    )


def _concludes(conclusion: Atom, claim: Atom, knowledge: Knowledge) -> list[Known] | None:
    """The known numbers, often none, that turn the conclusion into the claim."""
    canonicalizer = knowledge.canonicalizer
    if isinstance(conclusion, Equation) and isinstance(claim, Equation):
        return _substitutions(conclusion, claim, knowledge)
    if canonicalizer.key(conclusion) == canonicalizer.key(claim):
        return []
    if isinstance(conclusion, Inequality) and isinstance(claim, Inequality):
        given, wanted = canonicalizer.excess(conclusion), canonicalizer.excess(claim)
        if given and wanted and is_linear(given) and is_linear(wanted):
            numbers = _substitutions(conclusion.border, claim.border, knowledge)
            if numbers is not None and _point_the_same_way(given, wanted, numbers, knowledge):
                return numbers
    if isinstance(conclusion, Fact) and isinstance(claim, Fact):
        if claim.kind in INCIDENCE_KINDS and conclusion.kind in INCIDENCE_KINDS:
            known = knowledge.incidence
            grown = replace(known, stated=(*known.stated, *paths_of(conclusion)))
            return [] if grown.covers(claim) and not known.covers(claim) else None
        if not knowledge.strict and conclusion.kind == "perpendicular_bisector":
            meant = (canonicalizer.key(atom) for atom, _ in knowledge.meanings(conclusion))
            return [] if canonicalizer.key(claim) in meant else None
    return None


def _point_the_same_way(
    given: Polynomial, wanted: Polynomial, numbers: Sequence[Known], knowledge: Knowledge
) -> bool:
    """Do the known numbers make `wanted` a positive multiple of `given`, and so positive with it?

    The multiplier is guessed from a common term or from the figure, and then checked exactly.
    """
    canonicalizer = knowledge.canonicalizer
    guesses = {wanted[term] / given[term] for term in wanted if term in given}
    before, after = (sum(polynomials.term_values(p, canonicalizer.values)) for p in (given, wanted))
    if before:
        guesses.add(Fraction(after / before).limit_denominator(_MAX_GUESSED_DENOMINATOR))
    equations = [item.atom for item in numbers if isinstance(item.atom, Equation)]
    rows = [canonicalizer.polynomial(equation) for equation in equations]
    return any(
        knowledge.implies(rows, polynomials.combine([(1, wanted), (-multiplier, given)]))
        for multiplier in guesses
        if multiplier > 0
    )


def _substitutions(
    conclusion: Equation, claim: Equation, knowledge: Knowledge
) -> list[Known] | None:
    """A minimal list of known values that turn one equation into the other, if any do."""
    canonicalizer, lifted = knowledge.canonicalizer, is_directed(claim)
    if is_directed(conclusion) and not lifted:
        return None
    given, wanted = (
        canonicalizer.polynomial(conclusion, lifted),
        canonicalizer.polynomial(claim, lifted),
    )
    if polynomials.key_of(given) == polynomials.key_of(wanted):
        return (
            []
            if wanted or lifted or canonicalizer.key(claim) == canonicalizer.key(conclusion)
            else None
        )
    # The values of the claim's own quantities are withheld, or they alone might give it.
    in_claim, in_conclusion = measures(wanted), measures(given)
    usable = [row for row in knowledge.numbers(lifted) if row.measures <= in_conclusion | in_claim]
    usable = [
        row
        for row in usable
        if not row.measures <= in_claim or (row.measures and row.measures.isdisjoint(in_conclusion))
    ]
    if not wanted or not given:
        return None
    kept = minimal_subset(
        usable, lambda rows: knowledge.implies([given, *(row.polynomial for row in rows)], wanted)
    )
    if kept is None or knowledge.implies([row.polynomial for row in kept], wanted):
        return None
    return [row.known for row in kept]


def by_algebra(claim: Equation, used: Sequence[Known], knowledge: Knowledge) -> Accepted | None:
    """The claim as an algebraic consequence of a few known equations."""
    equations = [item.atom for item in used if isinstance(item.atom, Equation)]
    known = {item for _, item in knowledge.equations}
    if len(used) > MAX_COMBINED or not known.issuperset(used) or not knowledge.figure.holds(claim):
        return None
    lifted = any(map(is_directed, (claim, *equations)))
    given = [knowledge.canonicalizer.polynomial(equation, lifted) for equation in equations]
    if not knowledge.implies(given, knowledge.canonicalizer.polynomial(claim, lifted)):
        return None
    return Accepted(
        claim,
        knowledge.table.algebra,
        tuple(equations),
        tuple(used),
        _ray_conditions([claim, *equations], knowledge),
    )


def by_adding(
    claim: Inequality, shares: Sequence[tuple[Known, Fraction]], knowledge: Knowledge
) -> Accepted | None:
    """The claim as a linear combination of known inequalities and equations.

    `shares` gives each its multiplier. What is left of the claim after subtracting them must be
    positive term by term, or be zero with at least one inequality used.
    """
    canonicalizer = knowledge.canonicalizer
    positive = {item: excess for excess, item in knowledge.inequalities}
    zero = {item: canonicalizer.polynomial(equation) for equation, item in knowledge.equations}
    are_usable = all(item in zero or (item in positive and share > 0) for item, share in shares)
    if (
        len(shares) > MAX_COMBINED
        or not are_usable
        or (excess := canonicalizer.excess(claim)) is None
    ):
        return None
    remainder = polynomials.combine(
        [(1, excess), *((-share, (zero | positive)[k]) for k, share in shares)]
    )
    if remainder:
        is_shown = sign_of(remainder, knowledge.positive) == 1
    else:
        is_shown = any(item in positive for item, _ in shares)
    if not is_shown or not knowledge.figure.holds(claim):
        return None
    used = tuple(item for item, _ in shares)
    premises = tuple(item.atom for item in used)
    return Accepted(
        claim,
        knowledge.table.algebra,
        premises,
        used,
        _ray_conditions([claim, *premises], knowledge),
    )


def by_restating(claim: Atom, rule: Rule, knowledge: Knowledge) -> Accepted | None:
    """The reasons that add nothing: a given, an earlier line, a shared side, a position."""
    if not knowledge.figure.holds(claim):
        return None
    table = knowledge.table
    kind = claim.kind if isinstance(claim, Fact) else ""
    if rule is table.reflexive:
        is_same = isinstance(claim, Equation) and not knowledge.canonicalizer.polynomial(claim)
        if isinstance(claim, Fact) and kind in ("congruent", "similar"):
            is_same = claim.points[:3] == claim.points[3:]
        return (
            Accepted(claim, rule, position=_ray_conditions([claim], knowledge)) if is_same else None
        )
    if rule is table.given:
        givens = [item for item in knowledge.written if item.is_given]
        if any(knowledge.states_incidence(item) for item in knowledge.written if not item.is_given):
            knowledge = Knowledge.build(knowledge.figure, givens, knowledge.strict, table)
        knowledge = knowledge.citing(())
    if isinstance(claim, Fact) and kind in POSITION_KINDS and rule is not table.figure:
        stating = [item for item in knowledge.written if _states_position(item, claim, knowledge)]
        support = stating[:1] if stating and knowledge.support(claim) is not None else None
    elif kind in POSITION_KINDS or kind in INCIDENCE_KINDS:
        if kind == "radii" and rule is table.figure:
            return None
        support = knowledge.support(claim)
    elif rule in (table.given, table.earlier):
        same = (
            item
            for item in knowledge.everything
            if knowledge.canonicalizer.says_same(item.atom, claim)
        )
        support = [first] if (first := next(same, None)) else None
    else:
        return None
    position = (claim,) if kind in (*POSITION_KINDS, "between", "on_ray") else ()
    return None if support is None else Accepted(claim, rule, (), tuple(support), position)


def _states_position(item: Known, claim: Fact, knowledge: Knowledge) -> bool:
    """Does the known statement say this fact of position, which holds in the figure?"""
    if knowledge.canonicalizer.key(item.atom) == knowledge.canonicalizer.key(claim):
        return True
    if not set(claim.points) <= set(points_of(item.atom)):
        return False
    if claim.kind in ("segment", "distinct"):
        return not item.lines  # Given points with different names are distinct.
    if not isinstance(item.atom, Fact):
        return False
    if is_shape(item.atom) or item.atom.kind == "solid":
        return claim.kind in _FIXED_BY_CONVEXITY
    # Other facts may presuppose a triangle, as "G is the centroid of △ABC" does.
    presupposed = (set(test.names) for test in knowledge.figure.meaning(item.atom).positive)
    return claim.kind in ("triangle", "noncollinear") and set(claim.points) in presupposed


def by_definition(claim: Atom, rule: Rule, knowledge: Knowledge) -> Accepted | None:
    """The claim as part of what a known fact means, such as the equal sides of a square."""
    if isinstance(claim, Fact) and claim.kind == "radii" and rule is knowledge.table.radii:
        support = knowledge.support(claim)
        return None if support is None else Accepted(claim, rule, used=tuple(support))
    subjects = [form.premises[0] for form in rule.tacit if form.role == "means"]
    kinds = {subject.kind for subject in subjects if isinstance(subject, Fact)}
    for item in knowledge.written:
        if isinstance(item.atom, Fact) and item.atom.kind in kinds:
            meant = (knowledge.canonicalizer.key(atom) for atom, _ in knowledge.meanings(item.atom))
            on_its_line = (
                isinstance(claim, Fact)
                and claim.kind in ("collinear", "between")
                and (paths_of(claim)[0] in paths_of(item.atom))
            )
            is_meant = on_its_line or knowledge.canonicalizer.key(claim) in meant
            if is_meant and knowledge.figure.holds(claim):
                return Accepted(claim, rule, (item.atom,), (item,))
    return None


def _ray_conditions(statements: Sequence[Atom], knowledge: Knowledge) -> tuple[Atom, ...]:
    """The facts of order that were used in giving these angles their canonical names."""
    angles = (q.points for s in statements for q in quantities(s) if q.kind == "angle")
    arms = {(vertex, end) for a, vertex, c in angles for end in (a, c)}
    named = (
        (vertex, end, knowledge.canonicalizer.ray(vertex, end)[0]) for vertex, end in sorted(arms)
    )
    return tuple(
        Fact("on_ray", (end, vertex, usual)) for vertex, end, usual in named if usual != end
    )
