"""The tasks that a chain can have: where each starts, what counts as equal, and when it ends."""

import re
from abc import ABC, abstractmethod
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from geometry_core.algebra.chain.line_parser import read_chain_line
from geometry_core.algebra.common.counterexamples import describe_counterexample
from geometry_core.algebra.common.display import display
from geometry_core.algebra.common.setting import AlgebraSetting
from geometry_core.algebra.common.typed_line import TypedLine
from geometry_core.cas.decisions import equality
from geometry_core.cas.decisions.assumptions import Assumptions
from geometry_core.cas.errors import ENGINE_FAILURES
from geometry_core.cas.normal_forms import padding
from geometry_core.cas.normal_forms.arithmetic import has_arithmetic
from geometry_core.cas.normal_forms.expanded_form import has_brackets, is_expanded
from geometry_core.cas.normal_forms.factored_form import CoefficientField, FactorisationTest
from geometry_core.cas.normal_forms.forms import NormalForms
from geometry_core.cas.normal_forms.partial_fraction_form import PartialFractionTest
from geometry_core.cas.normal_forms.simplified_form import is_simplified
from geometry_core.cas.numbers import calculus, to_tree
from geometry_core.cas.numbers.factorisation import factorise
from geometry_core.cas.numbers.number_system import NumberSystem
from geometry_core.expressions.text_printer import write
from geometry_core.expressions.tree import (
    Call,
    Derivative,
    Div,
    Integral,
    Node,
    Sym,
    as_rational,
    map_children,
    strip_minus,
    terms_of,
    variables_of,
    walk,
)
from geometry_core.expressions.vocabulary import Vocabulary
from geometry_core.protocol.deadline import Deadline
from geometry_core.protocol.errors import ReadError

# Without a For: heading, the main variable is the first of these that occurs.
_USUAL_VARIABLES = "xtyzu"
# The letters that may name a constant of integration, in the order in which hints use them.
INTEGRATION_CONSTANTS = "CKck"
_ARITHMETIC_LEFT = "Now work out the numbers."


class Comparand(NamedTuple):
    """What stands for an expression in a test of equality."""

    tree: Node
    must_be_defined: tuple[Node, ...] = ()


class ChainTask(ABC):
    """A task's expression, with the rules for its lines. By default, lines are simply equal.

    Making a task raises `ReadError` if the text under its heading does not suit it.
    """

    skill: str

    def __init__(self, setting: AlgebraSetting) -> None:
        self.setting = setting
        self.forms = NormalForms(setting.assumptions, by_words=setting.task == "expand")
        self.members = read_chain_line(TypedLine(setting.entry.text, 0), setting.vocabulary).members
        if len(self.members) > 1 and setting.task != "show":
            raise ReadError("This task takes an expression, with no “=” in it.")
        self.start = self.members[0]
        self.variables = variables_of(*self.members)
        self.main_variable = _main_variable(setting, self.start)
        self.goal = display(self.start)

    @abstractmethod
    def remaining_work(self, line: Node) -> str:
        """What keeps a right line from being the answer, or "" if nothing does."""

    @property
    def domain(self) -> Node:
        """A formula that has a value just where the task has."""
        return _strip_integrals(self.start)

    def without_padding(self, line: Node) -> Node:
        """What the line amounts to as a line of working."""
        return padding.without_padding(self.forms, line, self.start, None)

    def admits_variable(self, name: str) -> bool:
        """May a line bring in this variable without a Let?"""
        return False

    def vocabulary_for(self, typed: TypedLine, vocabulary: Vocabulary) -> Vocabulary:
        return vocabulary

    def comparand(self, tree: Node, other: Node, system: NumberSystem) -> Comparand:
        """What stands for `tree` when it is compared with `other`."""
        return Comparand(tree)

    @property
    def start_comparand(self) -> Node:
        """The task's expression, or for an integral its integrand."""
        return self.comparand(self.start, self.start, self.setting.system).tree

    def restates_start(self, tree: Node, assumptions: Assumptions, deadline: Deadline) -> bool:
        """Does it seem to be the task's expression in another form? This proves nothing."""
        if not variables_of(self.start):
            return False
        return equality.seems_equal(assumptions, self.start, tree, deadline)

    def approval(self, previous: Node, line: Node) -> str:
        """The message for a right line. It warns if a factor has been cancelled."""
        if cancelled := self._cancelled_divisors(previous, line):
            warning = f"It holds where {min(cancelled)} ≠ 0, since that has been cancelled."
            return f"Yes, that is equal. {warning}"
        return "Yes, that is equal."

    def rejection(self, refuted: "RefutedLine") -> str:
        """The message for a wrong line."""
        if refuted.is_remark:
            return refuted.describe("the right side", "the left side")
        return refuted.describe("your line", "the expression")

    def _cancelled_divisors(self, previous: Node, line: Node) -> set[str]:
        if any(isinstance(part, Div) and variables_of(part.denominator) for part in walk(previous)):
            with suppress(*ENGINE_FAILURES):
                if self.forms.commutes(previous):
                    return self._divisors(previous) - self._divisors(line)
        return set()

    def _divisors(self, tree: Node) -> set[str]:
        """The irreducible polynomials that the tree divides by, as text."""
        evaluate = self.forms.evaluator()
        evaluate(tree)  # the evaluator records what it divides by
        field = evaluate.numbers.field
        return {
            write(to_tree.poly_to_tree(field, factor))
            for divisor in evaluate.numbers.divisors
            for factor, _ in factorise(field, divisor).factors
            if not field.from_poly(factor).is_constant
        }


class RefutedLine(NamedTuple):
    """What is known of a wrong line, for its message."""

    counterexample: equality.Counterexample
    system: NumberSystem
    advice: str
    is_remark: bool  # an equation beside the chain, and not a link of it
    by_derivatives: bool  # the counterexample is to the equality of the derivatives

    def describe(self, subject: str, reference: str) -> str:
        evidence = describe_counterexample(self.counterexample, self.system, subject, reference)
        return f"{evidence} {self.advice}" if self.advice else evidence


class SimplifyTask(ChainTask):
    skill = "simplifying"

    def remaining_work(self, line: Node) -> str:
        return "" if is_simplified(self.forms, line) else "It can be simplified further."


class EvaluateTask(SimplifyTask):
    skill = "evaluating"

    def remaining_work(self, line: Node) -> str:
        if self.setting.tolerance:
            return "" if as_rational(line) is not None else "Give it as a decimal to finish."
        return super().remaining_work(line)


class ExpandTask(ChainTask):
    skill = "expanding"

    def remaining_work(self, line: Node) -> str:
        if is_expanded(self.forms, line):
            return ""
        if has_brackets(line):
            return "There are still brackets."
        return "Now tidy it, and collect like terms."


class FactorTask(ChainTask):
    skill = "factoring"

    def __init__(self, setting: AlgebraSetting) -> None:
        super().__init__(setting)
        if setting.system.signature or setting.system.matrix_size:
            raise ReadError("Factor: is for real and complex numbers.")
        over: CoefficientField = "rationals"
        if setting.system.is_complex:
            over = "complex"
        elif "real" in setting.over.lower():
            over = "reals"
        self.test = FactorisationTest(self.forms, over)

    def remaining_work(self, line: Node) -> str:
        return "" if self.test.is_finished(line) else "It is not fully factored yet."


class PartialFractionsTask(ChainTask):
    """New capital letters in a line are undetermined coefficients."""

    skill = "partial fractions"

    def __init__(self, setting: AlgebraSetting) -> None:
        super().__init__(setting)
        generators = self.forms.evaluator().scalar(self.start).generators
        if not all(g.is_constant or isinstance(g.tree, Sym) for g in generators):
            raise ReadError("Partial fractions are of one polynomial over another.")

    def admits_variable(self, name: str) -> bool:
        return name[0].isupper()

    def remaining_work(self, line: Node) -> str:
        test = PartialFractionTest(self.forms, self.main_variable)
        return "" if test.is_finished(line) else "It can be split further."


class DifferentiateTask(ChainTask):
    skill = "differentiating"

    def __init__(self, setting: AlgebraSetting) -> None:
        super().__init__(setting)
        if not isinstance(self.start, Derivative):
            self.start = Derivative(self.start, self.main_variable)

    def rejection(self, refuted: RefutedLine) -> str:
        if refuted.is_remark:
            return super().rejection(refuted)
        return refuted.describe("your line", "the derivative")

    def remaining_work(self, line: Node) -> str:
        for part in walk(line):
            if isinstance(part, Derivative) or (isinstance(part, Call) and part.name.endswith("'")):
                return "A derivative is still to be worked out."
        return _ARITHMETIC_LEFT if has_arithmetic(line) else ""


class ShowTask(ChainTask):
    """An identity. The chain starts at its left side, and ends at its right side as written."""

    skill = "showing identities"

    def __init__(self, setting: AlgebraSetting) -> None:
        super().__init__(setting)
        if len(self.members) != 2:
            raise ReadError("Show: takes one equation, as in (a + b)² = a² + 2ab + b².")
        self.end = self.members[1]
        self.goal = display(self.start, "=", self.end)

    def without_padding(self, line: Node) -> Node:
        return padding.without_padding(self.forms, line, self.start, self.end)

    def remaining_work(self, line: Node) -> str:
        is_right_side = self.forms.structure_key(line) == self.forms.structure_key(self.end)
        return "" if is_right_side else "Go on towards the right side."


class IntegrateTask(ChainTask):
    """An indefinite integral. Where one is involved, lines are compared by their derivatives."""

    skill = "integrating"

    def __init__(self, setting: AlgebraSetting) -> None:
        text = setting.entry.text
        if re.search(r"[\s)]d[a-z]$", text) and not re.match(r"∫|int", text):  # as in "x² dx"
            setting = replace(setting, entry=replace(setting.entry, text=f"∫ {text}"))
        super().__init__(setting)
        if isinstance(self.start, Integral):
            self.main_variable = self.start.variable
        else:
            self.start = Integral(self.start, self.main_variable)
        self.goal = display(self.start)
        self.variables.append(self.main_variable)

    def admits_variable(self, name: str) -> bool:
        return name[0] in INTEGRATION_CONSTANTS

    def vocabulary_for(self, typed: TypedLine, vocabulary: Vocabulary) -> Vocabulary:
        """In a line such as "du = 2x dx", each differential is read as a derivative."""
        if re.search(r"∫|int|/\s*d", typed.body):
            return vocabulary
        differentials = {
            f"d{name}": Derivative(Sym(name), self.main_variable) for name in vocabulary.letters
        }
        return replace(vocabulary, constants={**vocabulary.constants, **differentials})

    def comparand(self, tree: Node, other: Node, system: NumberSystem) -> Comparand:
        if not _has_integral(tree) and not _has_integral(other):
            return Comparand(tree)
        expanded = calculus.expand_definitions(tree, system)
        derivative = calculus.limit_size(calculus.derivative(expanded, self.main_variable))
        if _has_integral(derivative):
            raise ReadError("An integral may be added, or multiplied by a constant, but no more.")
        # ln x has the derivative of ln|x| wherever it has a value, which is not everywhere.
        return Comparand(derivative, (_strip_integrals(expanded),))

    def restates_start(self, tree: Node, assumptions: Assumptions, deadline: Deadline) -> bool:
        if not _has_integral(tree):
            return False
        integrand = self.comparand(self.start, tree, assumptions.system).tree
        derivative = self.comparand(tree, self.start, assumptions.system).tree
        return equality.seems_equal(assumptions, integrand, derivative, deadline)

    def approval(self, previous: Node, line: Node) -> str:
        return "Yes, its derivative is right."

    def rejection(self, refuted: RefutedLine) -> str:
        subject = "the right side" if refuted.is_remark else "your line"
        reference = "the left side"
        if refuted.by_derivatives and refuted.counterexample.actual is not None:
            subject = f"the derivative of {subject}"
            reference = "that of the left side"
        message = refuted.describe(subject, reference if refuted.is_remark else "the integrand")
        if "logarithm" in refuted.counterexample.reason:
            message += " The integral of 1/x is ln|x|, with bars."
        return message

    def remaining_work(self, line: Node) -> str:
        parts = list(walk(line))
        if any(isinstance(part, Integral | Derivative) for part in parts):
            return "An integral is still left."
        for term in map(strip_minus, terms_of(line)):
            if not isinstance(term, Sym) or term.name in self.variables:
                continue
            if self.admits_variable(term.name) and parts.count(term) == 1:
                return _ARITHMETIC_LEFT if has_arithmetic(line) else ""
        return "Add the constant: + C."


_TASK_BY_HEADING: dict[str, type[ChainTask]] = {
    "simplify": SimplifyTask,
    "evaluate": EvaluateTask,
    "expand": ExpandTask,
    "factor": FactorTask,
    "partial fractions": PartialFractionsTask,
    "differentiate": DifferentiateTask,
    "show": ShowTask,
    "integrate": IntegrateTask,
}


def open_task(setting: AlgebraSetting) -> ChainTask:
    return _TASK_BY_HEADING[setting.task](setting)


def _main_variable(setting: AlgebraSetting, expression: Node) -> str:
    """The variable to differentiate, integrate or split by."""
    variables = variables_of(calculus.expand_definitions(expression, setting.system))
    if entries := setting.document.get("for"):
        return entries[0].text
    return min(variables, key=lambda name: (_USUAL_VARIABLES + name).index(name), default="x")


def _has_integral(tree: Node) -> bool:
    return any(isinstance(part, Integral) for part in walk(tree))


def _strip_integrals(tree: Node) -> Node:
    """Replace each integral by its integrand."""
    if isinstance(tree, Integral):
        return _strip_integrals(tree.body)
    return map_children(tree, _strip_integrals)
