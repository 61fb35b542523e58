"""Conditions in several unknowns, as questions for z3. A complex number is two real ones."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import z3

from geometry_core.cas.decisions import semialgebraic
from geometry_core.cas.decisions.truth import Query, is_inequality, ordered_part
from geometry_core.cas.errors import DIVISION_BY_ZERO, LimitExceeded, Undecided, Undefined
from geometry_core.cas.numbers.domain import power_by_squaring
from geometry_core.cas.numbers.evaluation import Evaluator, coordinates
from geometry_core.cas.numbers.number_system import NumberSystem
from geometry_core.expressions.tree import Condition, Junction, Relation, RootOf
from geometry_core.protocol.deadline import Deadline

Part = Any  # a Fraction, or a real term of z3
_MOST_POWER = 60
_PI = "3.14159265358979323846"


def _is(part: Part, number: int) -> bool:
    return isinstance(part, Fraction | int) and part == number


def _lifted(part: Part) -> Any:
    return z3.RealVal(str(part)) if isinstance(part, Fraction | int) else part


def _times(a: Part, b: Part) -> Part:
    if _is(a, 0) or _is(b, 1) or _is(b, 0) or _is(a, 1):
        return a if _is(a, 0) or _is(b, 1) else b
    return a * b if isinstance(a, Fraction) and isinstance(b, Fraction) else _lifted(a) * _lifted(b)


def _plus(a: Part, b: Part) -> Part:
    if _is(a, 0) or _is(b, 0):
        return b if _is(a, 0) else a
    return a + b if isinstance(a, Fraction) and isinstance(b, Fraction) else _lifted(a) + _lifted(b)


@dataclass(frozen=True, eq=False)
class Term:
    """(real + i·imaginary) / denominator."""

    real: Part
    imaginary: Part = Fraction(0)
    denominator: Part = Fraction(1)

    def __add__(self, other: Any) -> Any:
        if not isinstance(other, Term):
            return NotImplemented
        mine, theirs = (self.real, self.imaginary), (other.real, other.imaginary)
        parts = (
            _plus(_times(a, other.denominator), _times(b, self.denominator))
            for a, b in zip(mine, theirs, strict=True)
        )
        return Term(*parts, _times(self.denominator, other.denominator))  # type: ignore[call-arg]

    def __mul__(self, other: Any) -> Any:
        if not isinstance(other, Term):
            return NotImplemented
        real = _plus(_times(self.real, other.real), -_times(self.imaginary, other.imaginary))
        imaginary = _plus(_times(self.real, other.imaginary), _times(self.imaginary, other.real))
        return Term(real, imaginary, _times(self.denominator, other.denominator))

    def __neg__(self) -> "Term":
        return Term(-self.real, -self.imaginary, self.denominator)

    def __sub__(self, other: Any) -> Any:
        return self + -other

    @property
    def signed(self) -> Any:
        """A term with the sign of the real part."""
        return _lifted(_times(self.real, self.denominator))

    @property
    def vanishes(self) -> Any:
        return z3.And(_lifted(self.real) == 0, _lifted(self.imaginary) == 0)


class Terms:
    """Scalars. `facts` define the helper variables, and `needs` say where there is a value."""

    def __init__(self, is_complex: bool) -> None:
        self.is_complex = is_complex
        self.facts: list[Any] = []
        self.needs: list[Any] = []
        self.letters: dict[str, Term] = {}
        self.is_loose = False  # some function is known only by its name
        self._graph = [(self.number(0), self.number(1))]
        self._made: dict[object, Any] = {}

    def _helper(self, name: str, x: Term) -> tuple[Any, bool]:
        parts = (
            z3.simplify(_lifted(p), som=True, sort_sums=True)
            for p in (x.real, x.imaginary, x.denominator)
        )
        key = name, *(part.sexpr() for part in parts)
        is_new = key not in self._made
        return self._made.setdefault(key, z3.Real(f"!{len(self._made)}")), is_new

    def number(self, value: Fraction | int) -> Term:
        return Term(Fraction(value))

    def variable(self, name: str, kind: str) -> Term:
        self.is_loose |= kind == "integer"
        imaginary = z3.Real(f"{name}'") if kind == "complex" else Fraction(0)
        return self.letters.setdefault(name, Term(z3.Real(name), imaginary))

    letter = variable  # FORWARD

    def constant(self, name: str) -> Term:
        if name == "i":
            return Term(Fraction(0), Fraction(1))
        pi = z3.Real("!pi")
        self.facts += [pi > z3.RealVal(_PI), pi < z3.RealVal(f"{_PI}9")]
        return Term(pi)

    def rational(self, x: Term) -> Fraction | None:
        is_plain = isinstance(x.real, Fraction) and isinstance(x.denominator, Fraction)
        return x.real / x.denominator if is_plain and _is(x.imaginary, 0) else None

    def is_zero(self, x: Term) -> bool:
        return _is(x.real, 0) and _is(x.imaginary, 0)

    def inverse(self, x: Term) -> Term:
        if self.is_zero(x):
            raise Undefined(DIVISION_BY_ZERO)
        if value := self.rational(x):
            return Term(1 / value)
        self.needs.append(z3.Not(x.vanishes))
        if _is(x.imaginary, 0):
            return Term(x.denominator, denominator=x.real)
        norm = _plus(_times(x.real, x.real), _times(x.imaginary, x.imaginary))
        return Term(_times(x.real, x.denominator), -_times(x.imaginary, x.denominator), norm)

    def power(self, x: Term, exponent: int) -> Term:
        if exponent > _MOST_POWER:
            raise Undecided
        return power_by_squaring(x, exponent, self.number(1))

    def root(self, x: Term, index: int, is_norm: bool = False) -> Term:
        is_real = is_norm or _is(x.imaginary, 0)
        may_turn = self.is_complex and not is_norm and index % 2 == 0
        if not is_real or (may_turn and index > 2):
            return self._complex_root(x, index)
        root, is_new = self._helper(f"root {index}", x)
        size = (
            z3.If(x.signed >= 0, _lifted(x.real), -_lifted(x.real)) if may_turn else _lifted(x.real)
        )
        defined = root**index * _lifted(x.denominator) == size
        if index % 2:
            self.facts += [z3.Implies(_lifted(x.denominator) != 0, defined)] * is_new
            return Term(root)
        has_value = z3.And(_lifted(x.denominator) != 0, may_turn or x.signed >= 0)
        self.facts += [root >= 0, z3.Implies(has_value, defined)] * is_new
        self.needs.append(has_value)
        if may_turn:
            return Term(z3.If(x.signed >= 0, root, 0), z3.If(x.signed >= 0, 0, root))
        return Term(root)

    def _complex_root(self, x: Term, index: int) -> Term:
        if index > 2:
            raise Undecided
        (real, is_new), (imaginary, _) = self._helper("re", x), self._helper("im", x)
        root = Term(real, imaginary)
        is_principal = z3.Or(real > 0, z3.And(real == 0, imaginary >= 0))
        defined = z3.Implies(_lifted(x.denominator) != 0, (root * root - x).vanishes)
        self.facts += [is_principal, defined] * is_new
        return root

    def conjugate(self, x: Term) -> Term:
        return Term(x.real, -x.imaginary, x.denominator)

    def function(self, name: str, x: Term) -> Term:
        if name == "abs" and not _is(x.imaginary, 0):
            square = x * self.conjugate(x)
            return self.root(Term(square.real, denominator=square.denominator), 2, is_norm=True)
        if name == "abs":
            return Term(
                z3.If(x.signed >= 0, _lifted(x.real), -_lifted(x.real)), denominator=x.denominator
            )
        if self.is_complex or name == "factorial":
            raise Undecided
        value, is_new = self._helper(name, x)
        self.is_loose = True
        if is_new and name in ("exp", "ln"):
            self._add_to_graph(*((x, Term(value)) if name == "exp" else (Term(value), x)))
        self.facts += {"exp": [value > 0], "sin": [value**2 <= 1], "cos": [value**2 <= 1]}.get(
            name, []
        )
        bounded = (self.number(1) - x * x).signed >= 0
        self.needs += {"ln": [x.signed > 0], "arcsin": [bounded]}.get(name, [])
        return Term(value)

    def _add_to_graph(self, x: Term, y: Term) -> None:
        """Of y = eˣ, which rises."""
        for a, b in self._graph:
            is_on = z3.And(
                y.signed > 0, b.signed > 0, *(_lifted(t.denominator) != 0 for t in (x, a))
            )
            run, rise = (x - a).signed, (y - b).signed
            self.facts.append(
                z3.Implies(is_on, z3.And((run > 0) == (rise > 0), (run < 0) == (rise < 0)))
            )
        self._graph.append((x, y))

    def root_of(self, tree: RootOf, coefficients: list[Term]) -> Term:
        raise Undecided


def satisfy(
    system: NumberSystem, query: Query, deadline: Deadline
) -> tuple[dict[str, complex | Fraction], bool] | None:
    """None if no values meet the query. Else some that do, and whether they surely do."""
    numbers = Terms(system.is_complex)
    wanted = [formula(condition, system, numbers) for condition in query.holding]
    wanted += [z3.Not(formula(condition, system, numbers)) for condition in query.failing]
    if (model := semialgebraic.model_of([*numbers.facts, *wanted], deadline)) is None:
        return None
    values: dict[str, complex | Fraction] = {}
    for name, term in numbers.letters.items():
        (real, _), (imaginary, _) = (
            semialgebraic.value_in(model, _lifted(p)) for p in (term.real, term.imaginary)
        )
        values[name] = complex(real, imaginary) if imaginary else real
    return values, not numbers.is_loose


def formula(condition: Condition, system: NumberSystem, numbers: Terms) -> Any:
    if isinstance(condition, Junction):
        parts = [formula(part, system, numbers) for part in condition.parts]
        return z3.And(parts) if condition.word == "and" else z3.Or(parts)
    numbers.needs = []
    try:
        return z3.And(_relation(condition, Evaluator(system, numbers)), *numbers.needs)
    except Undefined:
        return z3.BoolVal(False)
    except LimitExceeded:
        raise Undecided from None


def _relation(relation: Relation, evaluate: Evaluator) -> Any:
    if not is_inequality(relation):
        parts = coordinates(evaluate.difference(relation.left, relation.right))
        is_equal = z3.And([part.vanishes for part in parts])
        return z3.Not(is_equal) if relation.sign == "≠" else is_equal
    gap = ordered_part(relation, evaluate)
    size = gap.signed if relation.sign in ">≥" else -gap.signed
    return z3.And(_lifted(gap.imaginary) == 0, size > 0 if relation.sign in "<>" else size >= 0)
