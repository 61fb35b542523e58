"""The steps by which the two sides of an identity come to a usual form, and so meet."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

from geometry_core.cas.normal_forms.forms import Forms, weight
from geometry_core.expressions.text_printer import write
from geometry_core.expressions.tree import (
    Add,
    Call,
    Condition,
    Derivative,
    Div,
    Grid,
    Mul,
    Neg,
    Node,
    Pow,
    Sym,
    call,
    children,
    product,
    shape,
    walk,
)
from geometry_core.protocol.deadline import Deadline, OutOfTime
from geometry_core.protocol.hints import Suggestion
from geometry_core.solvers.algebraic import rewrite_advice
from geometry_core.solvers.algebraic.expansion import has_brackets
from geometry_core.solvers.algebraic.rewrite_advice import Move
from geometry_core.solvers.algebraic.simplification import innermost, simpler
from geometry_core.solvers.algebraic.vector_rewrites import Rewriter

_LONGEST_ROUTE = 12
_LONGEST_LINE = 600


class Route:
    def __init__(self, forms: Forms, givens: Sequence[Condition], start: Node, end: Node) -> None:
        self._forms, self._end = forms, end
        self._rewriter = Rewriter(forms, givens) if forms.system.geometry else None
        forms.deadline = Deadline.after(4)
        self._back = self._moves(end)  # from the right side down to its usual form
        between = {self._forms.shape(move.tree) for move in (*self._moves(start, 1), *self._back)}
        self.has_steps = bool(between - {self._forms.shape(start), self._forms.shape(end)})

    @property
    def lines(self) -> list[Node]:
        return [self._end, *(move.tree for move in self._back)]

    def move(self, tree: Node) -> Move | None:
        if self._rewriter:
            found = self._rewriter.move(tree)
        else:
            better, changed = reduced(self._forms, tree)
            found = rewrite_advice.move(better, changed, self._forms) if changed else None
        return found if found and len(write(found.tree)) <= _LONGEST_LINE else None

    def _moves(self, tree: Node, most: int = _LONGEST_ROUTE) -> list[Move]:
        found: list[Move] = []
        with suppress(OutOfTime):
            while len(found) < most and (move := self.move(tree)):
                if any(
                    self._forms.shape(move.tree) == self._forms.shape(other.tree) for other in found
                ):
                    break
                found.append(move)
                tree = move.tree
        return found

    def steps(self, tree: Node, seen: frozenset[object]) -> Iterator[Suggestion]:
        lines = self.lines
        place = next(
            (
                n
                for n, line in enumerate(lines)
                if self._forms.shape(line) == self._forms.shape(tree)
            ),
            len(lines),
        )
        if place == len(lines) and len(seen) < 2 * _LONGEST_ROUTE and (move := self.move(tree)):
            yield move.step
        for number in reversed(range(place)):
            look = (
                "Compare your line with the right side."
                if not number
                else "Work the right side out a little, and compare."
            )
            how = "They agree term by term, by the givens or by components."
            if number < len(self._back) and number == place - 1:
                how = self._back[number].how + " Here, do that backwards."
            elif self._rewriter:
                how = "No rule of rewriting joins the two. In coordinates, they agree."
            yield Suggestion(f"= {write(lines[number])}", look, how)
        yield from (move.step for move in (self.move(tree), *self._back[:1]) if move)


def _first_product(forms: Forms, tree: Node) -> Node | None:
    """V(abc) as V((S(ab) + V(ab))c)."""
    match tree:
        case Call("S" | "V" as name, (Mul((first, second, *rest)),)) if rest:
            if (
                name == "V"
                or rest[1:]
                or not all(isinstance(f, Sym) for f in (first, second, *rest))
            ):
                return next(
                    (
                        call(name, product([both, *rest]))
                        for both in forms.of(first * second)[:1]
                        if isinstance(both, Add)
                    ),
                    None,
                )
    return None


def reduced(forms: Forms, tree: Node) -> tuple[Node, list[Node]]:
    """A layer nearer to the usual form, whether or not that is shorter."""
    # S(ab) is as plain as can be, though ab by itself is not.
    operated = (
        part.arguments[0]
        for part in walk(tree)
        if isinstance(part, Call) and part.name in forms.system.operators
    )
    within = {id(part) for argument in operated for part in walk(argument)}

    def change(part: Node) -> Node | None:
        if (
            isinstance(part, Sym | Derivative)
            or getattr(part, "name", "").rstrip("'") in forms.system.functions
        ):
            return simpler(forms, part)
        if id(part) in within and not (isinstance(part, Call) and part.name != "V"):
            return None
        if isinstance(part, Grid | Neg) or not children(part) or not (usual := forms.of(part)):
            return None
        if begun := _first_product(forms, part) if shape(part) != shape(usual[0]) else None:
            return begun
        if isinstance(part, Mul | Pow) and part is not tree and has_brackets(part):
            usual = usual[:1]
        is_part_of_a_sum = isinstance(part, Mul | Div | Pow) and not isinstance(
            usual[0], Add | Grid
        )
        if shape(part) in map(shape, usual) or (
            is_part_of_a_sum and part is not tree and weight(usual[0]) >= weight(part)
        ):
            return None
        return usual[0]

    return innermost(tree, change)
