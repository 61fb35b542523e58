"""The tasks that a chain can have: where each starts, when it is finished, and its engine."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

from geometry_core.algebra.chain.line_parser import read_links
from geometry_core.algebra.common.lines import Names, TypedLine
from geometry_core.algebra.common.setting import AlgebraSetting, shown
from geometry_core.cas.decisions import equality, sampling
from geometry_core.cas.decisions.assumptions import Assumptions
from geometry_core.cas.normal_forms.forms import Forms
from geometry_core.cas.numbers import balls, calculus, to_tree
from geometry_core.cas.numbers.evaluation import coordinates
from geometry_core.cas.numbers.scalars import ENGINE_FAILURES
from geometry_core.expressions.parser import Vocabulary
from geometry_core.expressions.text_printer import write
from geometry_core.expressions.tree import (
    Derivative,
    Div,
    Integral,
    Node,
    Sym,
    decimal,
    rational,
    rebuilt,
    terms_of,
    unsigned,
    variables_of,
    walk,
)
from geometry_core.protocol.deadline import Deadline
from geometry_core.protocol.errors import ReadError
from geometry_core.protocol.hints import Suggestion
from geometry_core.solvers.algebraic import expansion, factorisation, identities, simplification
from geometry_core.solvers.algebraic.vector_rewrites import Rewriter
from geometry_core.solvers.integration import steps as integrating

NO_CONSTANTS = (
    "No values of those constants make this equal. Divide first if the top is not of lower degree "
    "than the bottom. Each power of a repeated factor needs a fraction, and a quadratic needs Ax "
    "+ B."
)


def is_within(tree: Node, value: Node, tolerance: Fraction, world: Assumptions) -> bool:
    with balls.precision(balls.USUAL_BITS):
        for _, evaluate in sampling.points(world, 1):
            gaps = coordinates(evaluate.difference(tree, value))
            return all(not abs(gap) > balls.ball(tolerance).real for gap in gaps)
    return False


class ChainTask:
    """By itself, this is Simplify."""

    skill = "simplifying"
    outlook = "The work is finished when nothing is left to collect, cancel or take out of a root."
    praise = "Yes, that is equal."
    restoring = "Put back what they stand for."
    has_templates = False
    least_steps = 0
    end: Node | None = None

    def __init__(self, setting: AlgebraSetting) -> None:
        self.setting, self.forms = setting, Forms(setting.world, setting.task == "expand")
        self.members = read_links(TypedLine(setting.entry.text, 0), setting.vocabulary).members
        if len(self.members) > 1 and setting.task != "show":
            raise ReadError("This task takes an expression, with no “=” in it.")
        self.start, self.letters = self.members[0], variables_of(*self.members)
        free = variables_of(calculus.unfolded(self.start, setting.world.system))
        named = [entry.text for entry in setting.document.get("for", ())]
        self.letter = next(iter(named or sorted(free, key=lambda n: ("xtyzu" + n).index(n))), "x")
        self.goal = shown(self.start)

    @property
    def domain(self) -> Node:
        """A formula that has a value just where the task has."""
        return _opened(self.start)

    def admits(self, letter: str) -> bool:
        return False

    def words(self, typed: TypedLine, vocabulary: Vocabulary) -> Vocabulary:
        return vocabulary

    def compared(
        self, tree: Node, world: Assumptions, other: Node | None = None
    ) -> tuple[Node, list[Node]]:
        """What must be equal, and what else must have a value."""
        return tree, []

    def is_start(self, tree: Node, world: Assumptions, deadline: Deadline) -> bool:
        return bool(variables_of(self.start)) and equality.seems_equal(
            world, self.start, tree, deadline
        )

    def wording(self, is_own: bool, is_derived: bool, has_no_value: bool) -> tuple[str, str]:
        return ("your line", "the expression") if is_own else ("the right side", "the left side")

    def warning(self, found: equality.Refutation) -> str:
        return ""

    def restored(self, tree: Node, names: Names) -> Node:
        return calculus.unfolded(tree, names.world.system)

    def lack(self, tree: Node) -> str:
        """What keeps the line from being the last."""
        return "" if simplification.is_simple(self.forms, tree) else "It can be simplified further."

    def steps(self, tree: Node, seen: frozenset[object]) -> Iterator[Suggestion]:
        if self.forms.system.geometry:
            move = Rewriter(self.forms, self.setting.conditions).move(tree)
            yield from [move.step] if move else []
        yield from simplification.simplified(self.forms, tree)

    def remark(self, before: Node, after: Node) -> str:
        """On a factor that has been cancelled."""
        if not any(
            isinstance(part, Div) and variables_of(part.denominator) for part in walk(before)
        ):
            return ""
        with suppress(*ENGINE_FAILURES):
            if self.forms.commutes(before) and (
                lost := self._divisors(before) - self._divisors(after)
            ):
                return f"It holds where {min(lost)} ≠ 0, since that has been cancelled."
        return ""

    def _divisors(self, tree: Node) -> set[str]:
        evaluate = self.forms.exactly()
        evaluate(tree)
        field = evaluate.numbers.field
        parts = (
            f for poly in evaluate.numbers.divisors for f, _ in to_tree.factors(field, poly)[1]
        )
        return {write(to_tree.polynomial(field, f)) for f in parts if not field.of(f).is_constant}


class Evaluate(ChainTask):
    skill = "evaluating"
    outlook = "The work is finished when the line is one number, as simple as it can be."

    def lack(self, tree: Node) -> str:
        if self.setting.tolerance:
            return "" if rational(tree) is not None else "Give it as a decimal to finish."
        return super().lack(tree)

    def steps(self, tree: Node, seen: frozenset[object]) -> Iterator[Suggestion]:
        yield from super().steps(tree, seen) if super().lack(tree) else ()
        with balls.precision(balls.USUAL_BITS):
            points = sampling.points(self.setting.world, int(bool(self.setting.tolerance)))
            values = [balls.midpoint(evaluate(tree)).real for _, evaluate in points]
        for value in values:
            line = f"≈ {write(decimal(value, self.setting.places))}"
            yield Suggestion(
                line, "The exact work is done.", "Use a calculator, and round at the end."
            )


class Expand(ChainTask):
    skill = "expanding"
    outlook = "The work is finished when no brackets are left and like terms are collected."

    def lack(self, tree: Node) -> str:
        if expansion.is_expanded(self.forms, tree):
            return ""
        return (
            "There are still brackets."
            if expansion.has_brackets(tree)
            else "Now tidy it, and collect like terms."
        )

    def steps(self, tree: Node, seen: frozenset[object]) -> Iterator[Suggestion]:
        return expansion.expanded(self.forms, tree)


class Factor(ChainTask):
    skill = "factoring"
    outlook = "The work is finished when the line is a product whose factors cannot be split."

    def __init__(self, setting: AlgebraSetting) -> None:
        super().__init__(setting)
        if setting.world.system.signature or setting.world.system.matrix_size:
            raise ReadError("Factor: is for real and complex numbers.")
        over = (
            "complex"
            if setting.world.system.is_complex
            else "reals"
            if "real" in setting.over.lower()
            else "rationals"
        )
        self._engine = factorisation.Factoring(self.forms, over)

    def lack(self, tree: Node) -> str:
        return "" if self._engine.is_finished(tree) else "It is not fully factored yet."

    def steps(self, tree: Node, seen: frozenset[object]) -> Iterator[Suggestion]:
        return self._engine.steps(tree)


class PartialFractions(ChainTask):
    skill = "partial fractions"
    outlook = (
        "The work is finished when each fraction is over a power of one irreducible factor, with "
        "a top of lower degree than that factor."
    )
    has_templates = True

    def __init__(self, setting: AlgebraSetting) -> None:
        super().__init__(setting)
        evaluate = self.forms.exactly()
        value = factorisation.scalar(evaluate, self.start)
        if any(not (g.is_constant or isinstance(g.tree, Sym)) for g in value.generators):
            raise ReadError("Partial fractions are of one polynomial over another.")
        self._engine = factorisation.Splitting(self.forms, self.letter)

    def admits(self, letter: str) -> bool:
        return letter[0].isupper()

    def lack(self, tree: Node) -> str:
        return "" if self._engine.is_finished(tree) else "It can be split further."

    def steps(self, tree: Node, seen: frozenset[object]) -> Iterator[Suggestion]:
        return self._engine.steps(tree)


class Differentiate(ChainTask):
    skill = "differentiating"
    outlook = "The work is finished when no d/dx is left."

    def __init__(self, setting: AlgebraSetting) -> None:
        super().__init__(setting)
        self.start = (
            self.start
            if isinstance(self.start, Derivative)
            else Derivative(self.start, self.letter)
        )

    def wording(self, is_own: bool, is_derived: bool, has_no_value: bool) -> tuple[str, str]:
        return ("your line", "the derivative") if is_own else super().wording(False, False, False)

    def lack(self, tree: Node) -> str:
        is_open = any(
            isinstance(p, Derivative) or getattr(p, "name", "").endswith("'") for p in walk(tree)
        )
        return "A derivative is still to be worked out." * is_open

    def steps(self, tree: Node, seen: frozenset[object]) -> Iterator[Suggestion]:
        for found in super().steps(tree, seen):
            yield from (
                replace(found, line=f"= {write(usual)}") for usual in self.forms.of(tree)[:1]
            )
            yield found


class Show(ChainTask):
    skill = "showing identities"
    outlook = (
        "Work from the left side to the right. You may also work the right side back to meet it."
    )

    def __init__(self, setting: AlgebraSetting) -> None:
        super().__init__(setting)
        if len(self.members) != 2:
            raise ReadError("Show: takes one equation, as in (a + b)² = a² + 2ab + b².")
        self.end, self.goal = self.members[1], shown(self.members[0], "=", self.members[1])
        self._route = identities.Route(self.forms, setting.conditions, self.start, self.end)
        self.least_steps = int(self._route.has_steps)

    def lack(self, tree: Node) -> str:
        return (
            ""
            if self.end and self.forms.shape(tree) == self.forms.shape(self.end)
            else "Go on towards the right side."
        )

    def steps(self, tree: Node, seen: frozenset[object]) -> Iterator[Suggestion]:
        return self._route.steps(tree, seen)


class Integrate(ChainTask):
    skill = "integrating"
    outlook = "The work is finished when no ∫ is left, and the line ends in + C."
    praise = "Yes, its derivative is right."

    def __init__(self, setting: AlgebraSetting) -> None:
        text = setting.entry.text
        if re.search(r"[\s)]d[a-z]$", text) and not re.match(r"∫|int", text):
            setting = replace(setting, entry=replace(setting.entry, text=f"∫ {text}"))
        super().__init__(setting)
        if not isinstance(self.start, Integral):
            self.start = Integral(self.start, self.letter)
        self.letter, self.goal = self.start.variable, shown(self.start)
        self.letters = [*self.letters, self.letter]

    def admits(self, letter: str) -> bool:
        return letter[0] in "CcKk"

    def words(self, typed: TypedLine, vocabulary: Vocabulary) -> Vocabulary:
        """In "du = 2x dx", each differential is read as a derivative."""
        if re.search(r"∫|int|/\s*d", typed.body):
            return vocabulary
        differentials = {
            f"d{name}": Derivative(Sym(name), self.letter) for name in vocabulary.letters
        }
        return replace(vocabulary, constants={**vocabulary.constants, **differentials})

    def compared(
        self, tree: Node, world: Assumptions, other: Node | None = None
    ) -> tuple[Node, list[Node]]:
        both = (part for each in (tree, other or self.start) for part in walk(each))
        if not any(isinstance(part, Integral) for part in both):
            return tree, []
        whole = calculus.unfolded(tree, world.system)
        found = calculus.bounded(calculus.derivative(whole, self.letter))
        if any(isinstance(part, Integral) for part in walk(found)):
            raise ReadError("An integral may be added, or multiplied by a constant, but no more.")
        return found, [_opened(whole)]

    def is_start(self, tree: Node, world: Assumptions, deadline: Deadline) -> bool:
        if not any(isinstance(part, Integral) for part in walk(tree)):
            return False
        first, second = (self.compared(each, world)[0] for each in (self.start, tree))
        return equality.seems_equal(world, first, second, deadline)

    def wording(self, is_own: bool, is_derived: bool, has_no_value: bool) -> tuple[str, str]:
        subject, other = super().wording(is_own, is_derived, has_no_value)
        if is_derived and not has_no_value:
            subject, other = f"the derivative of {subject}", f"that of {other}"
        return subject, "the integrand" if is_own else other

    def warning(self, found: equality.Refutation) -> str:
        return "The integral of 1/x is ln|x|, with bars." * ("logarithm" in found.why)

    def remark(self, before: Node, after: Node) -> str:
        return ""

    def lack(self, tree: Node) -> str:
        if any(isinstance(part, Integral | Derivative) for part in walk(tree)):
            return "An integral is still left."
        ends = [t for t in map(unsigned, terms_of(tree)) if list(walk(tree)).count(t) == 1]
        is_free = any(
            isinstance(t, Sym) and t.name not in self.letters and self.admits(t.name) for t in ends
        )
        return "" if is_free else "Add the constant: + C."

    def steps(self, tree: Node, seen: frozenset[object]) -> Iterator[Suggestion]:
        constant = next(name for name in "CKck" if name not in self.letters)
        return integrating(
            self.forms, calculus.unfolded(tree, self.forms.system), self.letter, constant
        )


def _opened(tree: Node) -> Node:
    return _opened(tree.body) if isinstance(tree, Integral) else rebuilt(tree, _opened)


_TASKS = {
    "simplify": ChainTask,
    "evaluate": Evaluate,
    "expand": Expand,
    "factor": Factor,
    "partial fractions": PartialFractions,
    "differentiate": Differentiate,
    "show": Show,
    "integrate": Integrate,
}


def task_of(setting: AlgebraSetting) -> ChainTask:
    return _TASKS[setting.task](setting)
