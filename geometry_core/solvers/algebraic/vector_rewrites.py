"""The steps of a proof in vectors: put in each constructed object, rewrite, and use the givens."""

from collections.abc import Sequence
from contextlib import suppress

from geometry_core.cas.normal_forms import noncommutative
from geometry_core.cas.normal_forms.forms import Forms, weight
from geometry_core.cas.numbers.calculus import applied
from geometry_core.cas.numbers.scalars import ENGINE_FAILURES
from geometry_core.expressions.text_printer import write
from geometry_core.expressions.tree import (
    Add,
    Call,
    Condition,
    Derivative,
    Div,
    Mul,
    Neg,
    Node,
    Pow,
    Relation,
    Sym,
    children,
    parts_of,
    rebuilt,
    substituted,
    unsigned,
    variables_of,
    walk,
)
from geometry_core.expressions.vector_products import grade
from geometry_core.protocol.phrasing import listed
from geometry_core.solvers.algebraic.expansion import has_brackets
from geometry_core.solvers.algebraic.rewrite_advice import Move, about
from geometry_core.solvers.algebraic.simplification import innermost, simpler

_LONGEST = 110  # in weight, for a line that is worth writing on the way
_SHORT = 8
_LINEAR = "The product goes into each term of a sum, and numbers come to the front."


class Rewriter:
    def __init__(self, forms: Forms, givens: Sequence[Condition]) -> None:
        self._forms, self._system = forms, forms.system
        parts = (part for given in givens for part in parts_of(given, "and"))
        self._equations = [p for p in parts if isinstance(p, Relation) and p.sign == "="]

    def move(self, tree: Node) -> Move | None:
        for find in (self._applied, self._multiplied, self._tidied, self._put_in, self._given):
            with suppress(*ENGINE_FAILURES):
                if (found := find(tree)) and self._forms.shape(found.tree) != self._forms.shape(
                    tree
                ):
                    return found
        return None

    def _applied(self, tree: Node) -> Move | None:
        def change(part: Node) -> Node | None:
            if isinstance(part, Call) and part.name.rstrip("'") in self._system.functions:
                own = self._system.functions[part.name.rstrip("'")]
                is_plain = part.name in self._system.functions and len(own[0]) == len(
                    part.arguments
                )
                return (
                    substituted(own[1], dict(zip(own[0], part.arguments, strict=True)))
                    if is_plain
                    else applied(part, self._system)
                )
            return simpler(self._forms, part) if isinstance(part, Derivative) else None

        after, changed = innermost(tree, change)
        return Move(after, about(changed), "Put in what it stands for.") if changed else None

    def _defined(self, tree: Node) -> list[str]:
        """The last made first."""
        return [name for name in [*self._system.definitions][::-1] if name in variables_of(tree)]

    def _put_in(self, tree: Node) -> Move | None:
        definitions = self._system.definitions
        if not (names := self._defined(tree)):
            return None
        # Those that nothing else here is made from can go together.
        later = {name for own in names for name in variables_of(definitions[own])}
        going = [name for name in names if name not in later] or names[:1]
        values = {name: self._worked_out(definitions[name]) for name in going}
        if weight(after := _put(tree, values)) > _LONGEST:
            going = going[:1]
            after = _put(tree, {going[0]: values[going[0]]})
        named, verb = (
            listed(write(Sym(name)) for name in going[::-1]),
            "were" if going[1:] else "was",
        )
        how = f"Put in what {'they stand' if going[1:] else 'it stands'} for."
        if worked := [name for name in going if values[name] != definitions[name]]:
            said = (write(Relation(Sym(name), "=", values[name])) for name in worked[::-1])
            how += f" Worked out, {listed(said)}."
        if weight(after) > _LONGEST and (usual := self._forms.of(after)):
            after, how = min(after, usual[0], key=weight), f"{how} Then multiply out."
        return Move(after, f"Of the objects in your last line, {named} {verb} made last.", how)

    def _worked_out(self, definition: Node) -> Node:
        """In the free objects, if that is shorter."""
        found = definition
        for name in [*self._system.definitions][::-1]:
            if name in variables_of(found) and weight(found) < 4 * _LONGEST:
                found = substituted(found, {name: self._system.definitions[name]})
        usual = self._forms.of(found) if weight(definition) > _SHORT else []
        return usual[0] if usual and weight(usual[0]) < 0.8 * weight(definition) else definition

    def _multiplied(self, tree: Node) -> Move | None:
        """In the Euclid ring, brackets are first opened with nothing known but the ring's laws."""
        if self._system.geometry != "ring" or self._defined(tree):
            return None
        opened = _as_products(tree)
        has_points = "point" in map(self._system.kind, variables_of(tree))
        is_product = any(
            isinstance(part, Mul | Pow) and not self._is_scaled(part) and has_brackets(part)
            for part in walk(opened if has_points else tree)
        )
        if not is_product or any(
            isinstance(part, Div) and variables_of(part.denominator) for part in walk(tree)
        ):
            return None
        after = noncommutative.normal(opened, self._forms.exactly())
        how = "Multiply out, keeping the order of the factors: XY need not be YX."
        return Move(after, "Open the brackets.", how) if weight(after) <= _LONGEST else None

    def _is_scaled(self, part: Node) -> bool:
        """Is it only a number times something?"""
        factors = part.factors if isinstance(part, Mul) else ()
        return bool(factors) and sum(self._grade(factor) != 0 for factor in factors) < 2

    def _tidied(self, tree: Node) -> Move | None:
        """Before a substitution, only what makes the line shorter is worth doing."""
        if self._defined(tree):
            usual = self._forms.of(tree)
            if not usual or weight(usual[0]) > 0.8 * weight(tree):
                return None
            return Move(usual[0], "Tidy your last line first.", self._rule(tree))
        if self._system.geometry == "ring":
            return None
        after, changed = innermost(tree, self._change)
        if changed and weight(after) > _LONGEST and (usual := self._forms.of(tree)):
            after = min(after, usual[0], key=weight)
        return Move(after, about(changed), self._rule(changed[0])) if changed else None

    def _change(self, part: Node) -> Node | None:
        if not children(part) or (isinstance(part, Neg) and not isinstance(part.inner, Add | Neg)):
            return None
        if not (usual := self._forms.of(part)) or self._forms.shape(usual[0]) == self._forms.shape(
            part
        ):
            return None
        is_scaled = isinstance(part, Mul | Div) and (isinstance(part, Div) or self._is_scaled(part))
        is_idle = (isinstance(part, Add) or is_scaled) and weight(usual[0]) >= weight(part)
        inner = (unsigned(each) for each in children(part))
        is_bracketed = has_brackets(part) and any(
            self._grade(each) != 0 and (isinstance(each, Add) or isinstance(part, Add))
            for each in inner
        )
        is_reordered = isinstance(part, Call) and set(children(unsigned(usual[0]))) == {
            *part.arguments
        }
        return None if (is_idle and not is_bracketed) or is_reordered else usual[0]

    def _given(self, tree: Node) -> Move | None:
        graded = self._forms.graded
        own = graded.of(tree)
        zeros = {}
        for equation in self._equations:
            with suppress(*ENGINE_FAILURES):
                zeros[equation] = graded.of(self._forms.unfolded(equation.left - equation.right))
        if (after := graded.using(own, zeros.values())) == own:
            usual = graded.spelt(own)
            is_sum = self._system.geometry != "ring" or not any(
                isinstance(part, Mul | Pow) and not self._is_scaled(part) for part in walk(tree)
            )
            how = "Put the vectors of each product in order, and collect like terms."
            return Move(
                usual, "Look at the whole line.", how if is_sum else self._rule(Mul((tree, tree)))
            )
        needed = [
            write(equation)
            for equation in zeros
            if graded.using(own, (zero for e, zero in zeros.items() if e != equation)) != after
        ]
        how = f"Use {listed(needed)}." if needed else "Use the given equations."
        return Move(graded.spelt(after), "What do the givens say of these products?", how)

    def _grade(self, tree: Node) -> int | None:
        assert self._system.grades
        return grade(tree, self._system.grades)

    def _rule(self, part: Node) -> str:
        operands = list(map(unsigned, children(part)))
        names = [getattr(each, "name", "") for each in operands if isinstance(each, Call)]
        has_sum = any(isinstance(each, Add | Mul | Div) for each in operands)
        match part:
            case Add() | Neg():
                return "Collect like terms."
            case Call("dot" | "wedge" | "cross") if has_sum:
                return f"{_LINEAR} {self._swapping(part.name)}"
            case Call("dot") if "wedge" in names:
                return "Use a·(b∧c) = (a·b)c − (a·c)b: a term for each vector of the bracket."
            case Call("dot" | "wedge") if {"cross", "dual"} & set(names):
                return "Duality exchanges the two products: a·B~ = (a∧B)~, and a∧B~ = (a·B)~."
            case Call("cross") if "cross" in names:
                return "Use a×(b×c) = (a·c)b − (a·b)c."
            case Call("dot" | "wedge" | "cross"):
                return self._swapping(part.name)
            case Call("dual"):
                return "The dual goes into each term. In space, (a∧b)~ is a×b."
            case Call("abs"):
                return "A length is the root of the square."
            case Div() | Pow(_, Neg()):
                return "Cancel what you can. A vector a has the inverse a/a²."
        if self._is_scaled(part):
            return "Multiply out."
        turning = {2: " A vector changes sign when it passes the right angle."}
        top = self._system.units[(1 << len(self._system.signature)) - 1]
        return "For vectors, ab = a·b + a∧b and ba = a·b − a∧b, and a² is a number." + turning.get(
            len(self._system.signature) * (top in walk(part)), ""
        )

    def _swapping(self, name: str) -> str:
        if name != "dot":
            return "Exchanging two vectors changes the sign, so a repeated vector gives 0."
        if self._system.geometry == "conformal":
            return "A point has A·A = 0 and f·A = −1."
        return "For vectors, b·a = a·b and a·a = a²."


def _put(tree: Node, values: dict[str, Node]) -> Node:
    return innermost(tree, lambda part: values.get(part.name) if isinstance(part, Sym) else None)[0]


def _as_products(tree: Node) -> Node:
    tree = rebuilt(tree, _as_products)
    if isinstance(tree, Call) and tree.name in ("dot", "wedge") and len(tree.arguments) == 2:
        a, b = tree.arguments
        return (Mul((a, b)) + (Mul((b, a)) if tree.name == "dot" else Neg(Mul((b, a))))) / 2
    return tree
