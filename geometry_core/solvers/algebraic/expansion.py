"""Proposes the steps of multiplying out an expression and collecting its like terms."""

from collections.abc import Iterator

from geometry_core.cas.normal_forms.expanded_form import expanded_normal_form, is_expandable_call
from geometry_core.cas.normal_forms.forms import NormalForms
from geometry_core.cas.normal_forms.simplified_form import collect_like_terms, simplify_outermost
from geometry_core.cas.normal_forms.tree_rewriting import Rewritten, rewrite_innermost
from geometry_core.expressions.tree import Call, Derivative, Mul, Node, Pow, Sym
from geometry_core.protocol.hints import Suggestion
from geometry_core.solvers.algebraic.rewrite_advice import RewriteStep, explain_rewrite
from geometry_core.solvers.algebraic.simplification import (
    first_normal_form,
    multiply_out,
    simplification_steps,
)


def expansion_steps(forms: NormalForms, tree: Node) -> Iterator[Suggestion]:
    """First the innermost brackets multiplied out, then the whole expansion, then any tidying."""
    rewritten = _expand_one_layer(forms, tree)
    if rewritten.replaced:
        yield _explain_expansion(forms, rewritten).suggestion
    if expansion := expanded_normal_form(forms, tree):
        look = "Which terms have the same letters, to the same powers?"
        yield RewriteStep(expansion, look, "Collect like terms.").suggestion
    yield from simplification_steps(forms, tree)


def _expand_one_layer(forms: NormalForms, tree: Node) -> Rewritten:
    def rule(subtree: Node) -> Node | None:
        if is_expandable_call(forms, subtree):
            return first_normal_form(forms, subtree)
        match subtree:
            case Call("conj" | "norm") if forms.commutes(subtree):
                return first_normal_form(forms, subtree)
            case Sym() | Derivative() | Call():
                return simplify_outermost(forms, subtree)
        if expanded := multiply_out(forms, subtree):
            return expanded
        # The outermost sum is collected all at once, in a step of its own.
        return None if subtree is tree else collect_like_terms(forms, subtree)

    return rewrite_innermost(tree, rule)


def _explain_expansion(forms: NormalForms, rewritten: Rewritten) -> RewriteStep:
    step = explain_rewrite(forms, rewritten)
    if not forms.system.signature:
        match rewritten.replaced[0]:
            case Pow():
                return step._replace(how="A power is a product: write its factors out.")
            case Mul():
                how = "Multiply each term of one bracket by each term of the other, in order."
                return step._replace(how=how)
    return step
