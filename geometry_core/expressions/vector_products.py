"""The dot, wedge and cross products in formulas, and the grade that a formula is seen to have.

The grade of a scalar is 0, of a vector 1, of a bivector 2, and so on. Knowing which factors are
scalars lets the parser give "2a·3b" one reading, and lets scalars commute with everything.
"""

from collections.abc import Callable, Sequence

from geometry_core.expressions.tree import (
    Add,
    Call,
    Div,
    Mul,
    Neg,
    Node,
    Num,
    Pow,
    Sym,
    as_rational,
    factors_of,
    map_children,
    product,
)

# These operations are `Call` nodes, here with the symbols that they are printed as.
INFIX = {"dot": "·", "wedge": "∧", "cross": "×"}
POSTFIX = {"dual": "~", "reverse": "†"}

# Gives the grade of a name, or None if that is mixed or unknown. The pseudoscalar "I" has the
# dimension of the space as its grade, and "f()" stands for the value of f at scalar arguments.
Grades = Callable[[str], int | None]


def is_infix(tree: Node) -> bool:
    return isinstance(tree, Call) and tree.name in INFIX


def apply_infix(
    left: Sequence[Node], name: str, right: Sequence[Node], open_infix: str, grades: Grades
) -> Node | None:
    """The product `name` of two runs of factors, with the scalars in front: 2a·3b is 2·3·(a·b).

    `open_infix` names the product, if any, that the left side ends in without brackets. Returns
    None if brackets are needed to show which product comes first, as in ab·c and a∧b·c. Only the
    wedge product is associative, so only it may be chained.
    """
    scalars = [factor for factor in (*left, *right) if grade(factor, grades) == 0]
    before = [factor for factor in left if factor not in scalars]
    after = [factor for factor in right if factor not in scalars]
    extends_wedge = open_infix == name == "wedge" and len(before) == 1
    if open_infix and not extends_wedge:
        return None
    if not before or not after:
        return Mul((*left, *right))
    if len(before) > 1 or len(after) > 1:
        return None
    operands = before
    if extends_wedge:
        if not (isinstance(before[0], Call) and before[0].name == "wedge"):
            return None
        operands = list(before[0].arguments)
    applied = Call(name, (*operands, *after))
    return Mul((*scalars, applied)) if scalars else applied


def grade(tree: Node, grades: Grades) -> int | None:
    """The grade of the formula if its form alone shows that, and otherwise None."""
    match tree:
        case Num():
            return 0
        case Sym(name) | Call(name, ()):
            return grades(name)
        case Neg(inner) | Call("reverse" | "rev" | "inv", (inner,)):
            return grade(inner, grades)
        case Add(terms):
            term_grades = {grade(term, grades) for term in terms}
            return term_grades.pop() if len(term_grades) == 1 else None
        case Mul(factors):
            return _grade_of_product(factors, grades)
        case Div(numerator, denominator):
            return _grade_of_product((numerator, denominator), grades)
        case Pow(base, exponent):
            return _grade_of_power(base, exponent, grades)
        case Call(name, arguments):
            return _grade_of_call(name, arguments, grades)
    return None


def bind_noncommuting(tree: Node, grades: Grades | None) -> Node:
    """Wrap the factors that are not scalars in one call, so that `structure_key` keeps their order.

    With no grades, all factors commute and the tree is returned as it is.
    """
    if grades is None:
        return tree
    tree = map_children(tree, lambda child: bind_noncommuting(child, grades))
    if not isinstance(tree, Mul):
        return tree
    factors = [inner for factor in tree.factors for inner in factors_of(factor)]
    scalars = [factor for factor in factors if grade(factor, grades) == 0]
    others = tuple(factor for factor in factors if factor not in scalars)
    return product([*scalars, Call("*", others)]) if len(others) > 1 else tree


def _grade_of_product(factors: Sequence[Node], grades: Grades) -> int | None:
    """A geometric product has one grade if all its factors but one are scalars or pseudoscalars."""
    dimension = grades("I")
    if dimension is None:
        return None
    product_grade = 0
    for factor in factors:
        factor_grade = grade(factor, grades)
        if factor_grade is None:
            return None
        if product_grade not in (0, dimension) and factor_grade not in (0, dimension):
            return None
        product_grade = abs(product_grade - factor_grade)
    return product_grade


def _grade_of_power(base: Node, exponent: Node, grades: Grades) -> int | None:
    base_grade = grade(base, grades)
    if base_grade == 0:
        return 0
    power = as_rational(exponent)
    if base_grade == 1 and power and power.denominator == 1:
        return power.numerator % 2  # The square of a vector is a scalar.
    return None


def _grade_of_call(name: str, arguments: Sequence[Node], grades: Grades) -> int | None:
    """The grade of a function's value, from the grades of its arguments."""
    if name in ("abs", "norm"):
        return 0
    if name in ("cross", "point"):
        return 1
    argument_grades = [grade(argument, grades) for argument in arguments]
    known = [each for each in argument_grades if each is not None]
    dimension = grades("I")
    if len(known) < len(arguments) or dimension is None:
        return None
    if name == "wedge":
        return sum(known)
    if name == "dot":
        return abs(known[0] - known[1])
    if name == "dual":
        return dimension - known[0]
    return None if any(known) else grades(f"{name}()")
