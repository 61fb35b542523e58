"""Proposes the steps of a calculation with vectors or multivectors, without coordinates.

Constructed objects are eliminated by their definitions, the last made first. Products are
rewritten by the laws of the algebra, and the given equations are used at the end.
"""

from collections.abc import Sequence
from contextlib import suppress

from geometry_core.cas.errors import ENGINE_FAILURES
from geometry_core.cas.normal_forms import noncommutative
from geometry_core.cas.normal_forms.expanded_form import has_brackets
from geometry_core.cas.normal_forms.forms import NormalForms, complexity
from geometry_core.cas.normal_forms.simplified_form import (
    calls_defined_function,
    simplify_outermost,
)
from geometry_core.cas.normal_forms.tree_rewriting import rewrite_innermost
from geometry_core.cas.numbers.calculus import expand_call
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
    map_children,
    parts_of,
    strip_minus,
    substitute_variables,
    variables_of,
    walk,
)
from geometry_core.expressions.vector_products import grade
from geometry_core.protocol.phrasing import listed
from geometry_core.solvers.algebraic.rewrite_advice import RewriteStep, where_to_look
from geometry_core.solvers.algebraic.simplification import first_normal_form

# A weight measures how much there is to read in a formula.
_MAX_LINE_WEIGHT = 110
_MAX_UNFOLDING_WEIGHT = 4 * _MAX_LINE_WEIGHT
_SHORT_DEFINITION_WEIGHT = 8
# An optional rewriting is made only if it leaves no more than this share of the weight.
_WORTHWHILE_SHARE = 0.8
_LINEARITY = "The product goes into each term of a sum, and numbers come to the front."


class VectorRewriter:
    def __init__(self, forms: NormalForms, givens: Sequence[Condition]) -> None:
        self._forms = forms
        self._system = forms.system
        conjuncts = (part for given in givens for part in parts_of(given, "and"))
        self._equations = [c for c in conjuncts if isinstance(c, Relation) and c.sign == "="]

    def next_step(self, tree: Node) -> RewriteStep | None:
        """The step of the first strategy that changes the line, if any does."""
        for strategy in (
            self._apply_functions,
            self._multiply_out_in_ring,
            self._tidy,
            self._eliminate_defined_names,
            self._use_givens,
        ):
            with suppress(*ENGINE_FAILURES):
                step = strategy(tree)
                if step and self._forms.structure_key(step.tree) != self._forms.structure_key(tree):
                    return step
        return None

    def _apply_functions(self, tree: Node) -> RewriteStep | None:
        rewritten = rewrite_innermost(tree, self._apply_function)
        if not rewritten.replaced:
            return None
        look = where_to_look(rewritten.replaced)
        return RewriteStep(rewritten.tree, look, "Put in what it stands for.")

    def _apply_function(self, tree: Node) -> Node | None:
        if isinstance(tree, Derivative):
            return simplify_outermost(self._forms, tree)
        if not (isinstance(tree, Call) and calls_defined_function(self._system, tree)):
            return None
        if tree.name in self._system.functions:
            parameters, body = self._system.functions[tree.name]
            if len(parameters) == len(tree.arguments):
                return substitute_variables(
                    body, dict(zip(parameters, tree.arguments, strict=True))
                )
        return expand_call(tree, self._system)

    def _defined_names(self, tree: Node) -> list[str]:
        """The defined names that the tree uses, the last defined first."""
        variables = variables_of(tree)
        return [name for name in reversed(list(self._system.definitions)) if name in variables]

    def _eliminate_defined_names(self, tree: Node) -> RewriteStep | None:
        """Replace the names on which no other name in the line depends, or one if that is long."""
        definitions = self._system.definitions
        names = self._defined_names(tree)
        if not names:
            return None
        still_needed = variables_of(*(definitions[name] for name in names))
        eliminated = [name for name in names if name not in still_needed] or names[:1]
        values = {name: self._shortest_value(definitions[name]) for name in eliminated}
        line = _substitute(tree, values)
        if complexity(line) > _MAX_LINE_WEIGHT:
            values = {eliminated[0]: values[eliminated[0]]}
            line = _substitute(tree, values)
        step = self._explain_elimination(line, values)
        if complexity(line) > _MAX_LINE_WEIGHT and (
            expanded := first_normal_form(self._forms, line)
        ):
            shorter = min(line, expanded, key=complexity)
            return RewriteStep(shorter, step.look, f"{step.how} Then multiply out.")
        return step

    def _explain_elimination(self, line: Node, values: dict[str, Node]) -> RewriteStep:
        names = list(reversed(values))
        objects = listed(write(Sym(name)) for name in names)
        if len(names) > 1:
            look = f"Of the objects in your last line, {objects} were made last."
            how = "Put in what they stand for."
        else:
            look = f"Of the objects in your last line, {objects} was made last."
            how = "Put in what it stands for."
        worked_out = [
            write(Relation(Sym(name), "=", values[name]))
            for name in names
            if values[name] != self._system.definitions[name]
        ]
        if worked_out:
            how += f" Worked out, {listed(worked_out)}."
        return RewriteStep(line, look, how)

    def _shortest_value(self, definition: Node) -> Node:
        """The definition, or its normal form in the free objects if that is much shorter."""
        if complexity(definition) <= _SHORT_DEFINITION_WEIGHT:
            return definition
        value = definition
        for name, meaning in reversed(list(self._system.definitions.items())):
            if name in variables_of(value) and complexity(value) < _MAX_UNFOLDING_WEIGHT:
                value = substitute_variables(value, {name: meaning})
        normal_form = first_normal_form(self._forms, value)
        if normal_form and complexity(normal_form) < _WORTHWHILE_SHARE * complexity(definition):
            return normal_form
        return definition

    def _multiply_out_in_ring(self, tree: Node) -> RewriteStep | None:
        """In the Euclid ring, brackets are first opened with nothing known but the ring's laws."""
        if self._system.geometry != "ring" or self._defined_names(tree):
            return None
        in_products = _to_geometric_products(tree)
        has_points = "point" in map(self._system.kind, variables_of(tree))
        has_bracketed_product = any(
            self._is_proper_product(part) and has_brackets(part)
            for part in walk(in_products if has_points else tree)
        )
        has_variable_divisor = any(
            isinstance(part, Div) and variables_of(part.denominator) for part in walk(tree)
        )
        if not has_bracketed_product or has_variable_divisor:
            return None
        line = noncommutative.expand_words(in_products, self._forms.evaluator())
        if complexity(line) > _MAX_LINE_WEIGHT:
            return None
        how = "Multiply out, keeping the order of the factors: XY need not be YX."
        return RewriteStep(line, "Open the brackets.", how)

    def _tidy(self, tree: Node) -> RewriteStep | None:
        """Normalise one layer. While names remain to be eliminated, only shorten the line."""
        if self._defined_names(tree):
            normal_form = first_normal_form(self._forms, tree)
            if normal_form is None or complexity(normal_form) > _WORTHWHILE_SHARE * complexity(
                tree
            ):
                return None
            return RewriteStep(normal_form, "Tidy your last line first.", self._law_for(tree))
        if self._system.geometry == "ring":
            return None
        line, replaced = rewrite_innermost(tree, self._normalise_subtree)
        if not replaced:
            return None
        if complexity(line) > _MAX_LINE_WEIGHT and (
            expanded := first_normal_form(self._forms, tree)
        ):
            line = min(line, expanded, key=complexity)
        return RewriteStep(line, where_to_look(replaced), self._law_for(replaced[0]))

    def _normalise_subtree(self, tree: Node) -> Node | None:
        """Its normal form, or None if that would only reorder it."""
        is_plain_negative = isinstance(tree, Neg) and not isinstance(tree.inner, Add | Neg)
        if not children(tree) or is_plain_negative:
            return None
        normal_form = first_normal_form(self._forms, tree)
        if normal_form is None or self._forms.structure_key(
            normal_form
        ) == self._forms.structure_key(tree):
            return None
        if isinstance(tree, Call) and set(children(strip_minus(normal_form))) == set(
            tree.arguments
        ):
            return None
        is_linear = isinstance(tree, Add | Div) or self._is_scalar_multiple(tree)
        gains_nothing = is_linear and complexity(normal_form) >= complexity(tree)
        return None if gains_nothing and not self._has_bracketed_vectors(tree) else normal_form

    def _has_bracketed_vectors(self, tree: Node) -> bool:
        return has_brackets(tree) and any(
            not self._is_scalar(operand) and (isinstance(operand, Add) or isinstance(tree, Add))
            for operand in map(strip_minus, children(tree))
        )

    def _use_givens(self, tree: Node) -> RewriteStep:
        """Reduce the line modulo the given equations, and name those that were needed."""
        algebra = self._forms.clifford
        value = algebra.expand(tree)
        zeros = {}
        for equation in self._equations:
            with suppress(*ENGINE_FAILURES):
                zeros[equation] = algebra.expand(
                    self._forms.expand_definitions(equation.left - equation.right)
                )
        reduced = algebra.reduce_by(value, zeros.values())
        if reduced == value:
            how = "Put the vectors of each product in order, and collect like terms."
            if self._system.geometry == "ring" and any(map(self._is_proper_product, walk(tree))):
                how = self._law_for(Mul((tree, tree)))
            return RewriteStep(algebra.to_tree(value), "Look at the whole line.", how)
        needed = []
        for equation in zeros:
            others = (zero for other, zero in zeros.items() if other != equation)
            if algebra.reduce_by(value, others) != reduced:
                needed.append(write(equation))
        how = f"Use {listed(needed)}." if needed else "Use the given equations."
        return RewriteStep(
            algebra.to_tree(reduced), "What do the givens say of these products?", how
        )

    def _is_scalar(self, tree: Node) -> bool:
        assert self._system.grades
        return grade(tree, self._system.grades) == 0

    def _is_scalar_multiple(self, tree: Node) -> bool:
        """Is it a product in which all factors but one at most are scalars?"""
        if not isinstance(tree, Mul):
            return False
        return len([factor for factor in tree.factors if not self._is_scalar(factor)]) <= 1

    def _is_proper_product(self, tree: Node) -> bool:
        return isinstance(tree, Mul | Pow) and not self._is_scalar_multiple(tree)

    def _law_for(self, tree: Node) -> str:
        """The law of the algebra that applies to the tree's outermost operation, in words."""
        operands = [strip_minus(child) for child in children(tree)]
        inner_functions = {operand.name for operand in operands if isinstance(operand, Call)}
        has_combination = any(isinstance(operand, Add | Mul | Div) for operand in operands)
        match tree:
            case Add() | Neg():
                return "Collect like terms."
            case Call("dot" | "wedge" | "cross" as name) if has_combination:
                return f"{_LINEARITY} {self._symmetry_law(name)}"
            case Call("dot") if "wedge" in inner_functions:
                return "Use a·(b∧c) = (a·b)c − (a·c)b: a term for each vector of the bracket."
            case Call("dot" | "wedge") if {"cross", "dual"} & inner_functions:
                return "Duality exchanges the two products: a·B~ = (a∧B)~, and a∧B~ = (a·B)~."
            case Call("cross") if "cross" in inner_functions:
                return "Use a×(b×c) = (a·c)b − (a·b)c."
            case Call("dot" | "wedge" | "cross" as name):
                return self._symmetry_law(name)
            case Call("dual"):
                return "The dual goes into each term. In space, (a∧b)~ is a×b."
            case Call("abs"):
                return "A length is the root of the square."
            case Div() | Pow(_, Neg()):
                return "Cancel what you can. A vector a has the inverse a/a²."
        return self._geometric_product_law(tree)

    def _geometric_product_law(self, tree: Node) -> str:
        if self._is_scalar_multiple(tree):
            return "Multiply out."
        law = "For vectors, ab = a·b + a∧b and ba = a·b − a∧b, and a² is a number."
        dimension = len(self._system.signature)
        pseudoscalar = self._system.units[(1 << dimension) - 1]
        if dimension == 2 and pseudoscalar in walk(tree):
            law += " A vector changes sign when it passes the right angle."
        return law

    def _symmetry_law(self, product_name: str) -> str:
        if product_name != "dot":
            return "Exchanging two vectors changes the sign, so a repeated vector gives 0."
        if self._system.geometry == "conformal":
            return "A point has A·A = 0 and f·A = −1."
        return "For vectors, b·a = a·b and a·a = a²."


def _substitute(tree: Node, values: dict[str, Node]) -> Node:
    """Unlike plain substitution, this flattens the sums and products that it makes."""
    replacements: dict[Node, Node] = {Sym(name): value for name, value in values.items()}
    return rewrite_innermost(
        tree, lambda subtree: replacements.get(subtree) if isinstance(subtree, Sym) else None
    ).tree


def _to_geometric_products(tree: Node) -> Node:
    """Write a·b as (ab + ba)/2, and a∧b as (ab − ba)/2, throughout."""
    tree = map_children(tree, _to_geometric_products)
    match tree:
        case Call("dot", (a, b)):
            return (Mul((a, b)) + Mul((b, a))) / 2
        case Call("wedge", (a, b)):
            return (Mul((a, b)) - Mul((b, a))) / 2
    return tree
