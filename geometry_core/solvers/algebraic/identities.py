"""Proposes the steps of proving an identity by meeting in the middle.

Both sides are rewritten towards their normal form. The hints take the left side down to it, and
then climb the right side's steps backwards.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress

from geometry_core.cas.normal_forms.expanded_form import has_brackets
from geometry_core.cas.normal_forms.forms import NormalForms, complexity
from geometry_core.cas.normal_forms.padding import without_padding
from geometry_core.cas.normal_forms.simplified_form import (
    calls_defined_function,
    simplify_outermost,
)
from geometry_core.cas.normal_forms.tree_rewriting import Rewritten, rewrite_innermost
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
    structure_key,
    walk,
)
from geometry_core.protocol.deadline import Deadline, OutOfTime
from geometry_core.protocol.hints import Suggestion
from geometry_core.solvers.algebraic.rewrite_advice import RewriteStep, explain_rewrite
from geometry_core.solvers.algebraic.simplification import first_normal_form
from geometry_core.solvers.algebraic.vector_rewrites import VectorRewriter

_MAX_STEPS_PER_SIDE = 12
_MAX_LINE_CHARACTERS = 600
_PREPARATION_SECONDS = 4


class IdentitySolver:
    """Hints for left = right. The right side's steps are worked out once, when it is made."""

    def __init__(
        self, forms: NormalForms, givens: Sequence[Condition], left: Node, right: Node
    ) -> None:
        self._forms = forms
        self._vector_rewriter = VectorRewriter(forms, givens) if forms.system.geometry else None
        forms.deadline = Deadline.after(_PREPARATION_SECONDS)
        self._right_steps = self._steps_from(right, _MAX_STEPS_PER_SIDE)
        self._right_lines = [right, *(step.tree for step in self._right_steps)]
        steps = [*self._steps_from(left, 1), *self._right_steps]
        ends = {forms.structure_key(left), forms.structure_key(right)}
        self.has_intermediate_line = any(
            forms.structure_key(without_padding(forms, step.tree, left, right)) not in ends
            for step in steps
        )

    def steps(self, last: Node, lines_written: int) -> Iterator[Suggestion]:
        """Possible lines to follow `last`, the best first."""
        shapes = [self._forms.structure_key(line) for line in self._right_lines]
        last_shape = self._forms.structure_key(last)
        if last_shape in shapes:
            position = shapes.index(last_shape)
        else:
            position = len(shapes)
            # After many lines the rewriting is not leading to the right side, so jump there.
            if lines_written < 2 * _MAX_STEPS_PER_SIDE and (step := self._next_step(last)):
                yield step.suggestion
        for index in reversed(range(position)):
            yield self._backward_step(index, is_adjacent=index == position - 1).suggestion
        if step := self._next_step(last):
            yield step.suggestion
        if self._right_steps:
            yield self._right_steps[0].suggestion

    def _backward_step(self, index: int, is_adjacent: bool) -> RewriteStep:
        """The step to the line that is `index` rewritings away from the right side."""
        if index == 0:
            look = "Compare your line with the right side."
        else:
            look = "Work the right side out a little, and compare."
        if is_adjacent and index < len(self._right_steps):
            how = f"{self._right_steps[index].how} Here, do that backwards."
        elif self._vector_rewriter:
            how = "No rule of rewriting joins the two. In coordinates, they agree."
        else:
            how = "They agree term by term, by the givens or by components."
        return RewriteStep(self._right_lines[index], look, how)

    def _next_step(self, tree: Node) -> RewriteStep | None:
        if self._vector_rewriter:
            step = self._vector_rewriter.next_step(tree)
        else:
            rewritten = _normalise_one_layer(self._forms, tree)
            step = explain_rewrite(self._forms, rewritten) if rewritten.replaced else None
        return step if step and len(write(step.tree)) <= _MAX_LINE_CHARACTERS else None

    def _steps_from(self, tree: Node, max_steps: int) -> list[RewriteStep]:
        """Successive steps, until none is left, a line recurs or the time is up."""
        steps: list[RewriteStep] = []
        seen = set()
        with suppress(OutOfTime):
            while len(steps) < max_steps and (step := self._next_step(tree)):
                tree = step.tree
                if self._forms.structure_key(tree) in seen:
                    break
                seen.add(self._forms.structure_key(tree))
                steps.append(step)
        return steps


def _normalise_one_layer(forms: NormalForms, tree: Node) -> Rewritten:
    """Bring the innermost subtrees to their normal forms, whether or not those are shorter."""
    # Tait's operators are worked out whole: S(ab) is a normal form, though ab by itself is not.
    ids_inside_operators = {
        id(inner)
        for subtree in walk(tree)
        if isinstance(subtree, Call) and subtree.name in forms.system.operators
        for inner in walk(subtree.arguments[0])
    }

    def rule(subtree: Node) -> Node | None:
        if isinstance(subtree, Sym | Derivative) or calls_defined_function(forms.system, subtree):
            return simplify_outermost(forms, subtree)
        is_call_other_than_v = isinstance(subtree, Call) and subtree.name != "V"
        if id(subtree) in ids_inside_operators and not is_call_other_than_v:
            return None
        return _normalise_subtree(forms, subtree, is_whole_line=subtree is tree)

    return rewrite_innermost(tree, rule)


def _normalise_subtree(forms: NormalForms, tree: Node, is_whole_line: bool) -> Node | None:
    """Its normal form as a sum, or None if that is not worth a step."""
    if isinstance(tree, Grid | Neg) or not children(tree):
        return None
    normal_forms = forms.of(tree)
    if not normal_forms or structure_key(tree) == structure_key(normal_forms[0]):
        return None
    if first_step := _split_first_product(forms, tree):
        return first_step
    expanded = normal_forms[0]
    # A factored term has to be multiplied out before it can be collected with its neighbours.
    must_expand = isinstance(tree, Mul | Pow) and not is_whole_line and has_brackets(tree)
    if not must_expand and structure_key(tree) in map(structure_key, normal_forms):
        return None
    stays_one_term = isinstance(tree, Mul | Div | Pow) and not isinstance(expanded, Add | Grid)
    if stays_one_term and not is_whole_line and complexity(expanded) >= complexity(tree):
        return None
    return expanded


def _split_first_product(forms: NormalForms, tree: Node) -> Node | None:
    """V(abc) becomes V((S(ab) + V(ab))c), and likewise under S. But S(abc) is basic, and stays."""
    match tree:
        case Call("S", (Mul((Sym(), Sym(), Sym())),)):
            return None
        case Call("S" | "V" as operator, (Mul((first, second, *rest)),)) if rest:
            pair = first_normal_form(forms, first * second)
            if isinstance(pair, Add):
                return call(operator, product([pair, *rest]))
    return None
