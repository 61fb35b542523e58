"""The check of one step. Nothing becomes known except through an `Accepted` made here."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

from geometry_core.geometry.kernel import polynomials
from geometry_core.geometry.kernel.consequence import is_linear, sign_of
from geometry_core.geometry.kernel.incidence import INCIDENCE_KINDS, paths_of
from geometry_core.geometry.kernel.knowledge import Knowledge, Known, know, measures, pare
from geometry_core.geometry.kernel.rule import Form, Rule
from geometry_core.geometry.kernel.theorem import ProvedRule
from geometry_core.geometry.rules import RULES
from geometry_core.geometry.rules.basics import ALGEBRA, EARLIER, FIGURE, GIVEN, REFLEXIVE
from geometry_core.geometry.terms.kinds import POSITION_KINDS, may_repeat
from geometry_core.geometry.terms.parts import pairs_apart
from geometry_core.geometry.terms.statements import (
    Atom,
    Equation,
    Fact,
    Inequality,
    Points,
    is_directed,
    quantities,
    rename,
)

MOST_COMBINED = 4


@dataclass(frozen=True)
class Instance:
    form: Form
    points: Points  # for the form's variables

    def at(self, atom: Atom) -> Atom:
        return rename(atom, dict(zip(self.form.variables, self.points, strict=True)))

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
    claim: Atom
    rule: Rule
    premises: tuple[Atom, ...] = ()  # as the rule needs them
    used: tuple[Known, ...] = ()
    position: tuple[Atom, ...] = ()  # what was read from the figure


@dataclass(frozen=True)
class Lacking:
    """The instance would give the claim, but these premises are not known.

    With none missing, it is of an author's theorem whose proof fails in this position.
    """

    instance: Instance
    missing: tuple[Atom, ...]


def by_rule(
    claim: Atom, instance: Instance, knowledge: Knowledge, granted: Atom | None = None
) -> Accepted | Lacking | None:
    figure = knowledge.figure
    numbers = _concludes(instance.conclusion, claim, knowledge)
    if instance.form.is_spelling and isinstance(claim, Equation):
        is_about_it = {*map(knowledge.naming.unknown, quantities(claim))} == {
            knowledge.naming.unknown(quantities(instance.conclusion)[0])
        }
        numbers = knowledge.from_numbers(claim, lifted=False) if is_about_it else None
    if numbers is None or not figure.holds(claim) or not all(map(figure.holds, instance.position)):
        return None
    named = (atom for atom in (*instance.premises, instance.conclusion) if not may_repeat(atom))
    if not all(figure.apart(*pair) for atom in named for pair in pairs_apart(atom)):
        return None
    flat = list(map(instance.at, instance.form.flat if figure.is_solid else ()))
    if not all(map(figure.holds, flat)):
        return None
    needs = *instance.premises, *flat
    supports = [[] if p == granted else knowledge.support(p) for p in needs]
    missing = [p for p, s in zip(needs, supports, strict=True) if s is None]
    if missing:
        return Lacking(instance, tuple(missing))
    conditions: list[Atom] = []
    if isinstance(rule := instance.form.rule, ProvedRule):
        names = dict(zip(instance.form.variables, instance.points, strict=True))
        if not rule.goes_through(figure, tuple(names[point] for point in rule.points)):
            return Lacking(instance, ())
        conditions = [instance.at(fact) for fact in rule.own_conditions]
    orders = [
        p for p in instance.premises if isinstance(p, Fact) and p.kind in ("between", "on_ray")
    ]
    return Accepted(
        claim,
        instance.form.rule,
        (*instance.premises, *(item.atom for item in numbers)),
        (*(item for support in supports for item in support or ()), *numbers),
        (*instance.position, *conditions, *orders, *_rays([claim, *instance.premises], knowledge)),
    )


def restatements(strict: bool) -> list[Form]:
    """A rule that shows one of these facts also shows what it means: a right angle, or halves."""
    names = ("perpendicular", "midpoint", "angle bisector")[: 1 if strict else 3]
    forms = (form for name in names for form in RULES[f"definition of {name}"].tacit)
    return [f for f in forms if f.role == "means" and isinstance(f.conclusion, Equation)]


def by_meaning(
    claim: Atom, shown: Accepted, meaning: Instance, knowledge: Knowledge
) -> Accepted | None:
    """The claim as a restatement of a fact that has just been accepted."""
    if meaning.form not in restatements(knowledge.strict) or shown.claim != meaning.premises[0]:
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
    naming = knowledge.naming
    if isinstance(conclusion, Equation) and isinstance(claim, Equation):
        return _substitutions(conclusion, claim, knowledge)
    if naming.key(conclusion) == naming.key(claim):
        return []
    if isinstance(conclusion, Inequality) and isinstance(claim, Inequality):
        # Both are true in the figure, so if their borders are one, so are their sides.
        excesses = [naming.excess(each) for each in (conclusion, claim)]
        if all(excess and is_linear(excess) for excess in excesses):
            return _substitutions(conclusion.border, claim.border, knowledge)
    if isinstance(conclusion, Fact) and isinstance(claim, Fact):
        if claim.kind in INCIDENCE_KINDS and conclusion.kind in INCIDENCE_KINDS:
            known = knowledge.incidence
            grown = replace(known, stated=(*known.stated, *paths_of(conclusion)))
            return [] if grown.covers(claim) and not known.covers(claim) else None
        if not knowledge.strict and conclusion.kind == "perpendicular_bisector":
            meant = (naming.key(atom) for atom, _ in knowledge.meanings(conclusion))
            return [] if naming.key(claim) in meant else None
    return None


def _substitutions(
    conclusion: Equation, claim: Equation, knowledge: Knowledge
) -> list[Known] | None:
    naming, lifted = knowledge.naming, is_directed(claim)
    if is_directed(conclusion) and not lifted:
        return None
    given, wanted = naming.polynomial(conclusion, lifted), naming.polynomial(claim, lifted)
    if polynomials.key_of(given) == polynomials.key_of(wanted):
        return [] if wanted or lifted or naming.key(claim) == naming.key(conclusion) else None
    # The values of the claim's own quantities are withheld, or they alone might give it.
    own, theirs = measures(wanted), measures(given)
    usable = [row for row in knowledge.numbers(lifted) if row[0] <= theirs | own]
    usable = [row for row in usable if not row[0] <= own or (row[0] and row[0].isdisjoint(theirs))]
    if not wanted or not given:
        return None
    kept = pare(usable, lambda rows: knowledge.implies([given, *(r[1] for r in rows)], wanted))
    if kept is None or knowledge.implies([row[1] for row in kept], wanted):
        return None
    return [row[2] for row in kept]


def by_algebra(claim: Equation, used: Sequence[Known], knowledge: Knowledge) -> Accepted | None:
    equations = [item.atom for item in used if isinstance(item.atom, Equation)]
    known = {item for _, item in knowledge.equations}
    if len(used) > MOST_COMBINED or not known.issuperset(used) or not knowledge.figure.holds(claim):
        return None
    lifted = any(map(is_directed, (claim, *equations)))
    given = [knowledge.naming.polynomial(equation, lifted) for equation in equations]
    if not knowledge.implies(given, knowledge.naming.polynomial(claim, lifted)):
        return None
    return Accepted(
        claim, ALGEBRA, tuple(equations), tuple(used), _rays([claim, *equations], knowledge)
    )


def by_adding(
    claim: Inequality, shares: Sequence[tuple[Known, Fraction]], knowledge: Knowledge
) -> Accepted | None:
    """Less these multiples of known facts, what the claim says is positive must plainly be so."""
    naming = knowledge.naming
    positive = {item: excess for excess, item in knowledge.inequalities}
    zero = {item: naming.polynomial(equation) for equation, item in knowledge.equations}
    are_fit = all(item in zero or (item in positive and share > 0) for item, share in shares)
    if len(shares) > MOST_COMBINED or not are_fit or (excess := naming.excess(claim)) is None:
        return None
    rest = polynomials.combine(
        [(1, excess), *((-share, (zero | positive)[k]) for k, share in shares)]
    )
    is_shown = (
        sign_of(rest, knowledge.positive) == 1 if rest else any(k in positive for k, _ in shares)
    )
    if not is_shown or not knowledge.figure.holds(claim):
        return None
    used = tuple(item for item, _ in shares)
    premises = tuple(item.atom for item in used)
    return Accepted(claim, ALGEBRA, premises, used, _rays([claim, *premises], knowledge))


def by_restating(claim: Atom, rule: Rule, knowledge: Knowledge) -> Accepted | None:
    """The reasons that add nothing: a given, an earlier line, a shared side, a position."""
    if not knowledge.figure.holds(claim):
        return None
    kind = claim.kind if isinstance(claim, Fact) else ""
    if rule is REFLEXIVE:
        is_same = isinstance(claim, Equation) and not knowledge.naming.polynomial(claim)
        if isinstance(claim, Fact) and kind in ("congruent", "similar"):
            is_same = claim.points[:3] == claim.points[3:]
        return Accepted(claim, rule, position=_rays([claim], knowledge)) if is_same else None
    if rule is GIVEN:
        givens = [item for item in knowledge.written if item.is_given]
        if any(knowledge.is_placing(item) for item in knowledge.written if not item.is_given):
            knowledge = know(knowledge.figure, givens, knowledge.strict)
        knowledge = knowledge.citing(())
    if kind in POSITION_KINDS or kind in INCIDENCE_KINDS:
        support = knowledge.support(claim) if kind != "radii" or rule is not FIGURE else None
    elif rule in (GIVEN, EARLIER):
        same = (
            item for item in knowledge.everything if knowledge.naming.says_same(item.atom, claim)
        )
        support = [first] if (first := next(same, None)) else None
    else:
        return None
    position = (claim,) if kind in (*POSITION_KINDS, "between", "on_ray") else ()
    return None if support is None else Accepted(claim, rule, (), tuple(support), position)


def by_definition(claim: Atom, rule: Rule, knowledge: Knowledge) -> Accepted | None:
    """The claim as part of what a known fact means, such as the equal sides of a square."""
    if isinstance(claim, Fact) and claim.kind == "radii" and rule is RULES["radii"]:
        support = knowledge.support(claim)
        return None if support is None else Accepted(claim, rule, used=tuple(support))
    subjects = [form.premises[0] for form in rule.tacit if form.role == "means"]
    kinds = {subject.kind for subject in subjects if isinstance(subject, Fact)}
    for item in knowledge.written:
        if isinstance(item.atom, Fact) and item.atom.kind in kinds:
            meant = (knowledge.naming.key(atom) for atom, _ in knowledge.meanings(item.atom))
            on_its_line = (
                isinstance(claim, Fact)
                and claim.kind in ("collinear", "between")
                and (paths_of(claim)[0] in paths_of(item.atom))
            )
            if (on_its_line or knowledge.naming.key(claim) in meant) and knowledge.figure.holds(
                claim
            ):
                return Accepted(claim, rule, (item.atom,), (item,))
    return None


def _rays(statements: Sequence[Atom], knowledge: Knowledge) -> tuple[Atom, ...]:
    """The orders of points by which these angles have other names."""
    angles = (q.points for s in statements for q in quantities(s) if q.kind == "angle")
    arms = {(vertex, end) for a, vertex, c in angles for end in (a, c)}
    named = ((vertex, end, knowledge.naming.ray(vertex, end)[0]) for vertex, end in sorted(arms))
    return tuple(
        Fact("on_ray", (end, vertex, usual)) for vertex, end, usual in named if usual != end
    )
