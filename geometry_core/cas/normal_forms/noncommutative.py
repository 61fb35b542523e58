"""Sums of products of things that need not commute, multiplied out and collected."""

from itertools import groupby

from geometry_core.cas.decisions.sign_cases import ExactEvaluator
from geometry_core.cas.errors import Undecided
from geometry_core.cas.numbers import to_tree
from geometry_core.cas.numbers.field import Scalar
from geometry_core.cas.numbers.number_system import IDENTITY, SCALAR_KINDS
from geometry_core.cas.numbers.to_tree import scalar_to_tree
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
    as_rational,
    product,
    total,
    variables_of,
)

Word = tuple[Node, ...]
Words = dict[Word, Scalar]
_MOST_WORDS = 200
_REVERSING = ("transpose", "K", "conj", "rev")


def expand_words(tree: Node, evaluate: ExactEvaluator) -> Node:
    empty = IDENTITY if evaluate.system.has_matrix_letters else ONE
    found = sorted(_Expander(evaluate).words(tree).items(), key=lambda w: (-len(w[0]), repr(w[0])))
    return total(
        to_tree.scale_tree(scalar_to_tree(size), _spelt(word) if word else empty)
        for word, size in found
    )


def _spelt(word: Word) -> Node:
    runs = ((atom, len(list(run))) for atom, run in groupby(word))
    return product(
        a.base**-n if isinstance(a, Pow) and a.exponent == -ONE else a**n for a, n in runs
    )


def _inverse(atom: Node) -> Node:
    return atom.base if isinstance(atom, Pow) and atom.exponent == -ONE else Pow(atom, -ONE)


class _Expander:
    def __init__(self, evaluate: ExactEvaluator) -> None:
        self._evaluate, self._system = evaluate, evaluate.system
        self._one = evaluate.numbers.field.one
        self._units = set(self._system.units.values())

    def words(self, tree: Node) -> Words:
        if all(self._system.kind(name) in SCALAR_KINDS for name in variables_of(tree)):
            return self._of_numbers(tree)
        match tree:
            case Add(terms):
                return _summed([pair for term in terms for pair in self.words(term).items()])
            case Neg(inner):
                return {word: -size for word, size in self.words(inner).items()}
            case Mul(factors):
                return self._product([self.words(factor) for factor in factors])
            case Div(top, bottom):
                return self._product([self.words(top), self.words(Pow(bottom, -ONE))])
            case Pow(base, exponent) if (n := as_rational(exponent)) and n % 1 == 0 and abs(n) < 13:
                repeated = self.words(base)
                if n < 0 and len(repeated) == 1:
                    repeated = {
                        tuple(map(_inverse, w[::-1])): 1 / size for w, size in repeated.items()
                    }
                elif n < 0:
                    repeated = {(_inverse(base),): self._one}
                return self._product([repeated] * abs(int(n)))
            case Call("inv", (argument,)):
                return self.words(Pow(argument, -ONE))
            case Call(name, (argument,)) if name in _REVERSING and not self._system.is_complex:
                return {_turned(name, word): size for word, size in self.words(argument).items()}
        return {(tree,): self._one}

    def _of_numbers(self, tree: Node) -> Words:
        value = self._evaluate(tree) if tree != IDENTITY else self._one
        if isinstance(value, Scalar):
            return _summed([((), value)])
        if not hasattr(value, "parts"):
            return {(tree,): self._one}
        return {(self._system.units[b],) if b else (): size for b, size in value.parts.items()}

    def _product(self, factors: list[Words]) -> Words:
        found: Words = {(): self._one}
        for factor in factors:
            pairs = ((a, b, m * n) for a, m in found.items() for b, n in factor.items())
            found = _summed(
                [(w, size * sign) for a, b, size in pairs for w, sign in self._joined(a, b)]
            )
        return found

    def _is_vector(self, atom: Node) -> bool:
        return isinstance(atom, Sym) and "vector" in self._system.kind(atom.name)

    def _square(self, vector: Node) -> Scalar:
        return self._evaluate.numbers.generator(vector**2, "opaque", lambda: vector**2)

    def _joined(self, first: Word, second: Word) -> list[tuple[Word, Scalar]]:
        while first and second and first[-1] == _inverse(second[0]):
            first, second = first[:-1], second[1:]
        if self._system.geometry and first and second and self._is_vector(a := second[0]):
            if first[-1] == a:
                is_unit = self._system.kind(getattr(a, "name", "")) == "unit vector"
                square = self._one if is_unit else self._square(a)
                return [(w, size * square) for w, size in self._joined(first[:-1], second[1:])]
            if (
                first[-1] == IMAGINARY_UNIT
            ):  # the right angle, which a vector passes with a change of sign
                passed = self._joined(first[:-1], (a,))
                return [
                    (w, -m * n)
                    for v, m in passed
                    for w, n in self._joined((*v, IMAGINARY_UNIT), second[1:])
                ]
        if first and second and {first[-1], second[0]} <= self._units:
            middle = self._of_numbers(Mul((first[-1], second[0])))
            return [((*first[:-1], *word, *second[1:]), size) for word, size in middle.items()]
        return [((*first, *second), self._one)]


def _turned(name: str, word: Word) -> Word:
    return tuple(
        atom.arguments[0] if isinstance(atom, Call) and atom.name == name else Call(name, (atom,))
        for atom in reversed(word)
    )


def _summed(pairs: list[tuple[Word, Scalar]]) -> Words:
    found: Words = {}
    for word, size in pairs:
        found[word] = found[word] + size if word in found else size
    if len(found) > _MOST_WORDS:
        raise Undecided
    return {word: size for word, size in found.items() if size != 0}


normal = expand_words  # FORWARD
