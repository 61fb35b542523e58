"""The variables and functions that a line of algebra may use, and the `Let` lines that add more."""

import re
from dataclasses import dataclass, replace
from typing import NamedTuple

from geometry_core.algebra.common.display import display
from geometry_core.algebra.common.givens import FUNCTION_DEFINITION
from geometry_core.algebra.common.typed_line import TypedLine
from geometry_core.cas.decisions.assumptions import Assumptions
from geometry_core.cas.decisions.isolation import isolate
from geometry_core.cas.numbers.calculus import expand_definitions
from geometry_core.expressions.parser import read_formula
from geometry_core.expressions.tokenizer import tokenize
from geometry_core.expressions.tree import Call, Condition, Node, Relation, Sym, variables_of, walk
from geometry_core.expressions.vocabulary import Vocabulary
from geometry_core.protocol.errors import ReadError, Span
from geometry_core.protocol.verdicts import Displayed

_LET = re.compile(r"(?i)(?:let|put|set)\s+")


class LetLine(NamedTuple):
    scope: "NameScope"  # for the lines that follow
    reading: Displayed


class _LeftSide(NamedTuple):
    """The "u =" or "f(x, y) =" of a `Let` line."""

    name: str
    parameters: tuple[str, ...]
    name_span: Span
    end: int  # the index just after the "="


@dataclass(frozen=True)
class NameScope:
    assumptions: Assumptions  # the givens and the definitions, which say what the names stand for
    vocabulary: Vocabulary
    introduced: frozenset[str] = frozenset()  # the names that the student has brought in

    def after_let(self, typed: TypedLine) -> LetLine | None:
        """Read a `Let` line, or return None if the line is of another kind.

        It may define a variable ("Let u = x²") or a function ("Let f(t) = t²"), or substitute for
        an old variable ("Put x = 2 sin t"). Raises `ReadError` if it does none of these.
        """
        keyword = _LET.match(typed.text, typed.start)
        if not keyword:
            return None
        vocabulary = self.vocabulary
        left = self._read_left_side(typed, keyword.end())
        is_old_variable = left.name in vocabulary.letters and not left.parameters
        if is_old_variable and (substitution := self._read_substitution(left, typed.text)):
            return substitution
        if left.name in vocabulary.names | vocabulary.operators:
            message = f"{left.name} has a meaning already. Put the new letter alone on the left."
            raise ReadError(message, left.name_span, "reused-name")
        with_parameters = replace(vocabulary, letters=vocabulary.letters | set(left.parameters))
        body = read_formula(typed.text, with_parameters, left.end)
        defined: Node
        if left.parameters:
            defined = Call(left.name, tuple(map(Sym, left.parameters)))
            scope = self._with_function(left.name, left.parameters, body)
        else:
            defined = Sym(left.name)
            scope = self._with_variable(left.name, body)
        # The new name may be a vector, which the parser has to know.
        graded = replace(scope.vocabulary, grades=scope.assumptions.system.grades)
        reading = display("Let ", Relation(defined, "=", body))
        return LetLine(replace(scope, vocabulary=graded), reading)

    def are_original(self, *trees: Node | Condition) -> bool:
        """Whether these use only the problem's names, and none that the student has brought in."""
        parts = (part for tree in trees for part in walk(tree))
        names = (part.name.rstrip("'") for part in parts if isinstance(part, Sym | Call))
        return self.introduced.isdisjoint(names)

    def _read_left_side(self, typed: TypedLine, start: int) -> _LeftSide:
        if match := FUNCTION_DEFINITION.match(typed.text, start):
            parameters = tuple(re.split(r"\s*,\s*", match[2]))
            return _LeftSide(match[1], parameters, match.span(1), match.end())
        has_vectors = self.vocabulary.grades is not None
        name, *rest = tokenize(typed.text, self.vocabulary.names, start, has_vectors)
        if name.kind == "name" and rest[0].kind == "=":
            return _LeftSide(name.text, (), name.span, rest[0].end)
        message = "Bring in one letter at a time, as in “Let u = x²”."
        if name.text == "d":
            message += " For parts, name v and not dv."
        raise ReadError(message, typed.span)

    def _read_substitution(self, left: _LeftSide, text: str) -> LetLine | None:
        """Putting x = 2 sin t defines t, as the principal value arcsin(x/2).

        Returns None unless the right side has just one new variable, and can be solved for it.
        """
        body = read_formula(text, replace(self.vocabulary, admits=lambda _: True), left.end)
        variables = variables_of(body)
        new_variables = [name for name in variables if name not in self.vocabulary.letters]
        if len(new_variables) != 1 or left.name in variables:
            return None
        value = isolate(body, new_variables[0], Sym(left.name))
        if not value:
            return None
        reading = display("Let ", Relation(Sym(left.name), "=", body))
        return LetLine(self._with_variable(new_variables[0], value), reading)

    def _with_variable(self, name: str, value: Node) -> "NameScope":
        definitions = {name: expand_definitions(value, self.assumptions.system)}
        return NameScope(
            self.assumptions.with_definitions(definitions=definitions),
            replace(self.vocabulary, letters=self.vocabulary.letters | {name}),
            self.introduced | {name},
        )

    def _with_function(self, name: str, parameters: tuple[str, ...], body: Node) -> "NameScope":
        return NameScope(
            self.assumptions.with_definitions(functions={name: (parameters, body)}),
            replace(self.vocabulary, functions=self.vocabulary.functions | {name}),
            self.introduced | {name},
        )
