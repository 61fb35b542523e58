"""A problem under Solve, the reading of its lines, and the state of the work on it."""

import re
from dataclasses import dataclass, replace

from geometry_core.algebra.common.display import display
from geometry_core.algebra.common.milestones import LineKeys
from geometry_core.algebra.common.name_scope import NameScope
from geometry_core.algebra.common.setting import AlgebraSetting
from geometry_core.algebra.common.typed_line import TypedLine
from geometry_core.algebra.solve.witness_search import WitnessSearch, is_trigonometric
from geometry_core.cas.decisions import equality
from geometry_core.cas.decisions.truth import UNORDERED, is_inequality
from geometry_core.cas.numbers import balls, calculus
from geometry_core.cas.numbers.number_system import REAL_KINDS, NumberSystem
from geometry_core.expressions.condition_parser import expand_plus_minus, read_condition
from geometry_core.expressions.tree import (
    Call,
    Condition,
    Node,
    Relation,
    Sym,
    children,
    join_conditions,
    map_sides,
    relations,
    substitute_variables,
    variables_of,
)
from geometry_core.expressions.vocabulary import Vocabulary
from geometry_core.protocol.deadline import Deadline
from geometry_core.protocol.errors import ReadError

_OPENING_SECONDS = 3
_INTEGER_INDICES = ("n", "k", "m")  # as in x = 2πn
_REAL_VALUED_FUNCTIONS = ("abs", "Re", "Im", "S", "T", "norm")
# The end of a task such as "ax = b for x".
_FOR_UNKNOWNS = re.compile(r",?\s+for\s+([^\W\d_]\d*(?:\s*(?:,|and)\s*[^\W\d_]\d*)*)$")
# The end of a line such as "x = 2πn, where n is an integer".
_INDEX_DECLARATION = re.compile(
    r"(?i)[,;]?\s*\(?(?:where |for (?:any |some |all )?)?"
    r"(?:[nkm] ?(?:∈|in) ?[ℤZ]|[nkm] (?:is )?(?:an |any )?integer|integers? [nkm])\)?$"
)


@dataclass(frozen=True)
class SolveState:
    names: NameScope
    # The last line, or at first the problem, in the form in which it is decided: with ± and
    # definitions expanded, rounded values made exact, and general solutions instantiated.
    last: Condition
    written: Condition  # the same, as it was written
    seen: LineKeys = frozenset()  # of the lines other than the problem itself
    is_periodic: bool = True  # `last` repeats with the problem's period, if that has one
    is_complete: bool = False


class SolveTask:
    def __init__(self, setting: AlgebraSetting) -> None:
        self.setting = setting
        text, named_unknowns = setting.entry.text, setting.text_under("for")
        if match := _FOR_UNKNOWNS.search(text):
            text, named_unknowns = text[: match.start()], match[1]
        written = read_condition(text, setting.vocabulary)
        self.problem = expand_condition(written, setting.system)
        self.givens = [expand_condition(given, setting.system) for given in setting.conditions]
        variables = variables_of(self.problem, *self.givens)
        if named_unknowns:
            self.unknowns = _read_unknowns(named_unknowns, variables)
        else:
            self.unknowns = _guess_unknowns(self.problem)
        self.search = WitnessSearch(setting.system, sorted(variables), self.problem, self.givens)
        # Lines may then be general solutions, with an integer index.
        self.allows_indices = is_trigonometric(self.problem) and len(variables) == 1
        vocabulary = setting.line_vocabulary(variables_of(written), self._admits_variable)
        self.start = SolveState(NameScope(setting.assumptions, vocabulary), self.problem, written)
        self.check_well_formed(self.problem, Deadline.after(_OPENING_SECONDS))
        if len(self.unknowns) == len(variables):
            self.goal = display(written)
        else:
            self.goal = display(written, f"  for {', '.join(self.unknowns)}")

    @property
    def problem_with_givens(self) -> Condition:
        return join_conditions("and", [self.problem, *self.givens])

    def read_line(self, typed: TypedLine, vocabulary: Vocabulary) -> Condition:
        """Numbered solutions, as in "x₁ = 2 and x₂ = 3", are read as "x = 2 or x = 3"."""
        if typed.body.startswith("="):
            message = "Write a whole equation or inequality, with both its sides."
            raise ReadError(message, typed.span)
        text = _INDEX_DECLARATION.sub("", typed.text) if self.allows_indices else typed.text
        written = read_condition(text, vocabulary, typed.start)
        numbered = {
            name: Sym(self.unknowns[0])
            for name in variables_of(written)
            if name not in vocabulary.letters and self._is_numbered_unknown(name)
        }
        if not numbered:
            return written
        return join_conditions(
            "or", relations(map_sides(written, lambda s: substitute_variables(s, numbered)))
        )

    def check_well_formed(self, condition: Condition, deadline: Deadline) -> None:
        """Raise `ReadError` or `IllFormed` for a relation that has no meaning.

        Examples are an inequality between complex numbers, and a matrix equal to a number.
        """
        without_conditions = replace(self.setting.assumptions, conditions=())
        for relation in relations(condition):
            if is_inequality(relation) and not self._may_be_real(relation):
                raise ReadError(UNORDERED)
            # One evaluation is enough to raise the error, and its result is of no interest.
            both_sides = relation.left, relation.right
            equality.compare_at_samples(
                without_conditions, both_sides, 1, balls.DEFAULT_BITS, deadline
            )

    def _may_be_real(self, relation: Relation) -> bool:
        return self._has_real_operands(relation.left) and self._has_real_operands(relation.right)

    def _has_real_operands(self, tree: Node) -> bool:
        """Is each variable real, or inside a function such as |z| whose values are?"""
        if isinstance(tree, Sym):
            return self.setting.system.kind(tree.name) in REAL_KINDS
        if isinstance(tree, Call) and tree.name in _REAL_VALUED_FUNCTIONS:
            return True
        return all(map(self._has_real_operands, children(tree)))

    def _admits_variable(self, name: str) -> bool:
        return (self.allows_indices and name in _INTEGER_INDICES) or self._is_numbered_unknown(name)

    def _is_numbered_unknown(self, name: str) -> bool:
        """True of x₁ and x₂, if x is the only unknown."""
        stem = name.rstrip("0123456789")
        return stem != name and self.unknowns == [stem]


def expand_condition(condition: Condition, system: NumberSystem) -> Condition:
    """Write out each ± as two cases, and each defined name as what it stands for."""
    return map_sides(
        expand_plus_minus(condition), lambda side: calculus.expand_definitions(side, system)
    )


def _read_unknowns(text: str, variables: list[str]) -> list[str]:
    unknowns = [name for name in re.split(r"\s*(?:,|\band\b)\s*", text.strip()) if name]
    for name in unknowns:
        if name not in variables:
            raise ReadError(f"{name} is not a letter of the problem, so it cannot be solved for.")
    return unknowns


def _guess_unknowns(problem: Condition) -> list[str]:
    """All the variables, unless they outnumber the relations and some are named x, y or z."""
    variables = variables_of(problem)
    if not variables:
        raise ReadError("There is no unknown to solve for.")
    usual = [name for name in variables if name[0] in "xyzXYZ"]
    if usual and len(variables) > len(relations(problem)):
        return sorted(usual)
    return sorted(variables)
