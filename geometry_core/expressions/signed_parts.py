"""Sums and products as flat lists of parts, each with a sign.

A term has the sign 1 if it is added and -1 if it is subtracted. A factor has 1 if it multiplies
and -1 if it divides. Building and taking apart are inverses: nothing is reordered or simplified,
and a `Group` is put in, or taken off, where brackets would otherwise be lost.
"""

from collections.abc import Sequence

from geometry_core.expressions.tree import Add, Div, Group, Mul, Neg, Node, map_children, terms_of

SignedPart = tuple[int, Node]


def signed_terms(tree: Node) -> list[SignedPart]:
    """The terms of a sum: a − b gives (1, a) and (-1, b). Anything else is a single term."""
    terms: list[SignedPart] = []
    for term in terms_of(tree):
        if isinstance(term, Neg):
            terms.append((-1, term.inner))
        else:
            terms.append((1, ungroup(term)))
    return terms


def signed_factors(tree: Node) -> list[SignedPart]:
    """The factors of a product from left to right: a/b·c gives (1, a), (-1, b) and (1, c)."""
    later: list[SignedPart] = []
    while isinstance(tree, (Mul, Div)):
        if isinstance(tree, Div):
            later = [(-1, tree.denominator), *later]
            tree = tree.numerator
        else:
            later = [(1, factor) for factor in tree.factors[1:]] + later
            tree = tree.factors[0]
    return [(1, ungroup(tree)), *later]


def signed_sum(terms: Sequence[SignedPart]) -> Node:
    """The sum of one or more terms."""
    if len(terms) == 1:
        sign, term = terms[0]
        return term if sign > 0 else Neg(term)
    parts: list[Node] = []
    for sign, term in terms:
        if sign < 0:
            parts.append(Neg(term))
        elif isinstance(term, Neg):
            parts.append(Group(term))
        else:
            parts.append(term)
    return Add(tuple(parts))


def signed_product(factors: Sequence[SignedPart]) -> Node:
    """The product of one or more factors, of which the first must multiply."""
    (_, product), *others = factors
    if others and isinstance(product, Mul | Div):
        product = Group(product)
    for sign, factor in others:
        if sign < 0:
            product = Div(product, factor)
        elif isinstance(product, Mul):
            product = Mul((*product.factors, factor))
        else:
            product = Mul((product, factor))
    return product


def ungroup(tree: Node) -> Node:
    """The tree without the brackets round it, if it has any."""
    return tree.inner if isinstance(tree, Group) else tree


def drop_needless_groups(tree: Node) -> Node:
    """Keep only the brackets that the shape of the tree does not show: (a/b) becomes a/b."""
    tree = ungroup(tree)
    if isinstance(tree, Add | Neg):
        return signed_sum([(sign, drop_needless_groups(t)) for sign, t in signed_terms(tree)])
    if isinstance(tree, Mul | Div):
        return signed_product([(sign, drop_needless_groups(f)) for sign, f in signed_factors(tree)])
    return map_children(tree, drop_needless_groups)
