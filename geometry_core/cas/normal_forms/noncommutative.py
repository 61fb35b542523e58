"""Multiplying out products whose factors need not commute: (A + B)² is A² + AB + BA + B².

An expression becomes a linear combination of words. A word is a sequence of atoms, and an atom is
a variable, a unit such as i, an inverse, or anything else that cannot be multiplied out.
"""

from itertools import groupby

from geometry_core.cas.decisions.sign_cases import ExactEvaluator
from geometry_core.cas.errors import Undecided
from geometry_core.cas.normal_forms.linear_combinations import collect, expandable_exponent
from geometry_core.cas.numbers.field import Scalar
from geometry_core.cas.numbers.matrices import Matrix
from geometry_core.cas.numbers.number_system import IDENTITY
from geometry_core.cas.numbers.to_tree import scalar_to_tree, scale_tree
from geometry_core.expressions.tree import (
    IMAGINARY_UNIT,
    ONE,
    Add,
    Call,
    Div,
    Mul,
    Neg,
    Node,
    Pow,
    Sym,
    product,
    total,
    variables_of,
)

_Word = tuple[Node, ...]
_WordSum = dict[_Word, Scalar]

_MAX_WORDS = 200
_ORDER_REVERSING = ("transpose", "K", "conj", "rev")  # Each has f(ab) = f(b)f(a) and f(f(a)) = a.


def expand_words(tree: Node, evaluate: ExactEvaluator) -> Node:
    """Multiply out and collect, with the longest words first. Raises `Undecided` if too long."""
    empty_word = IDENTITY if evaluate.system.has_matrix_letters else ONE
    words = _WordExpander(evaluate).expand(tree)
    return total(
        scale_tree(scalar_to_tree(words[word]), _word_to_tree(word) if word else empty_word)
        for word in sorted(words, key=lambda word: (-len(word), repr(word)))
    )


class _WordExpander:
    def __init__(self, evaluate: ExactEvaluator) -> None:
        self._evaluate = evaluate
        self._system = evaluate.system
        self._one = evaluate.numbers.field.one
        self._units = set(self._system.units.values())

    def expand(self, tree: Node) -> _WordSum:
        """The tree as a sum of words. What has no rule here becomes a single atom."""
        if self._system.are_scalars(variables_of(tree)):
            return self._expand_by_evaluation(tree)
        match tree:
            case Add(terms):
                return _collect([pair for term in terms for pair in self.expand(term).items()])
            case Neg(inner):
                return {word: -coefficient for word, coefficient in self.expand(inner).items()}
            case Mul(factors):
                return self._multiply([self.expand(factor) for factor in factors])
            case Div(numerator, denominator):
                return self._multiply([self.expand(numerator), self.expand(Pow(denominator, -ONE))])
            case Pow(base, exponent) if n := expandable_exponent(exponent):
                factor = self.expand(base) if n > 0 else self._expand_inverse(base)
                return self._multiply([factor] * abs(n))
            case Call("inv", (argument,)):
                return self.expand(Pow(argument, -ONE))
            case Call(name, (argument,)) if (
                name in _ORDER_REVERSING and not self._system.is_complex
            ):
                return {_reverse_word(name, word): c for word, c in self.expand(argument).items()}
        return {(tree,): self._one}

    def _expand_inverse(self, tree: Node) -> _WordSum:
        """(ab)⁻¹ is b⁻¹a⁻¹, but the inverse of a sum is an atom."""
        words = self.expand(tree)
        if len(words) != 1:
            return {(_invert_atom(tree),): self._one}
        ((word, coefficient),) = words.items()
        return {tuple(map(_invert_atom, reversed(word))): 1 / coefficient}

    def _expand_by_evaluation(self, tree: Node) -> _WordSum:
        """Expand a tree whose variables are all scalars. It may still hold units or matrices."""
        value = self._one if tree == IDENTITY else self._evaluate(tree)
        if isinstance(value, Scalar):
            return _collect([((), value)])
        if isinstance(value, Matrix):
            return {(tree,): self._one}
        units = self._system.units
        return {(units[blade],) if blade else (): part for blade, part in value.parts.items()}

    def _multiply(self, factors: list[_WordSum]) -> _WordSum:
        result: _WordSum = {(): self._one}
        for factor in factors:
            terms = []
            for left, a in result.items():
                for right, b in factor.items():
                    coefficient = a * b
                    terms += [(word, coefficient * c) for word, c in self._concatenate(left, right)]
            result = _collect(terms)
        return result

    def _concatenate(self, left: _Word, right: _Word) -> list[tuple[_Word, Scalar]]:
        """The product of two words, simplified where they meet."""
        while left and right and left[-1] == _invert_atom(right[0]):
            left, right = left[:-1], right[1:]
        if not (left and right):
            return [((*left, *right), self._one)]
        before, last = left[:-1], left[-1]
        first, after = right[0], right[1:]
        if self._system.geometry and isinstance(first, Sym) and self._is_vector(first):
            if last == first:
                square = self._square(first)
                return [(word, c * square) for word, c in self._concatenate(before, after)]
            if last == IMAGINARY_UNIT:
                # In the plane, i is the unit bivector, and it anticommutes with every vector.
                return [
                    (word, -a * b)
                    for start, a in self._concatenate(before, (first,))
                    for word, b in self._concatenate((*start, IMAGINARY_UNIT), after)
                ]
        if {last, first} <= self._units:
            middle = self._expand_by_evaluation(Mul((last, first)))
            return [((*before, *word, *after), c) for word, c in middle.items()]
        return [((*left, *right), self._one)]

    def _is_vector(self, variable: Sym) -> bool:
        return self._system.kind(variable.name) in ("vector", "unit vector")

    def _square(self, vector: Sym) -> Scalar:
        """The square of a vector is a scalar, so it becomes a generator of the coefficients."""
        if self._system.kind(vector.name) == "unit vector":
            return self._one
        return self._evaluate.numbers.generator(vector**2, "opaque", lambda: vector**2)


def _collect(terms: list[tuple[_Word, Scalar]]) -> _WordSum:
    if len(terms) > _MAX_WORDS and len({word for word, _ in terms}) > _MAX_WORDS:
        raise Undecided
    return collect(terms)


def _invert_atom(atom: Node) -> Node:
    return atom.base if isinstance(atom, Pow) and atom.exponent == -ONE else Pow(atom, -ONE)


def _reverse_word(function: str, word: _Word) -> _Word:
    """Apply one of `_ORDER_REVERSING` to a word."""

    def apply(atom: Node) -> Node:
        if isinstance(atom, Call) and atom.name == function:
            return atom.arguments[0]
        return Call(function, (atom,))

    return tuple(map(apply, reversed(word)))


def _word_to_tree(word: _Word) -> Node:
    """Write a word, with each run of one atom as a power."""
    factors = []
    for atom, run in groupby(word):
        length = len(list(run))
        if isinstance(atom, Pow) and atom.exponent == -ONE:
            factors.append(atom.base**-length)
        else:
            factors.append(atom**length)
    return product(factors)
