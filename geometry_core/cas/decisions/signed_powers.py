"""Powers such as (−2)ˣ, whose base may be negative while the exponent varies.

Such a power is |b|ᵘ where u is even, −|b|ᵘ where it is odd, and undefined at most other places. So
it is continuous on no interval, but each of those branches is, and they can be studied one by one.
"""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import product

from geometry_core.cas.decisions.sign_cases import constant_ball
from geometry_core.cas.errors import Undecided, Undefined
from geometry_core.cas.numbers import balls
from geometry_core.cas.numbers.calculus import DERIVED_FUNCTIONS
from geometry_core.expressions.tree import (
    ONE,
    ZERO,
    Call,
    Condition,
    Div,
    Neg,
    Node,
    Pow,
    call,
    variables_of,
    walk,
)

_MAX_POWERS = 4
_NO_VALUE = Div(ONE, ZERO)


def signed_powers(trees: Iterable[Node | Condition], unknown: str) -> dict[Node, Pow]:
    """Each such power as it is written, which may be as a root, and as a `Pow`.

    Raises `Undecided` if there are too many, or one is inside another.
    """
    powers = {
        part: power
        for tree in trees
        for part in walk(tree)
        if (power := _as_signed_power(part, unknown))
    }
    inner_parts = (inner for part in powers for inner in walk(part) if inner is not part)
    if len(powers) > _MAX_POWERS or any(inner in powers for inner in inner_parts):
        raise Undecided
    return powers


def branches(powers: dict[Node, Pow], with_undefined: bool = False) -> Iterator[dict[Node, Node]]:
    """Every way to replace each of the powers by one of its branches."""

    def choices(power: Pow) -> Sequence[Node]:
        magnitude = Pow(call("abs", power.base), power.exponent)
        defined = magnitude, Neg(magnitude)
        return (*defined, _NO_VALUE) if with_undefined else defined

    for chosen in product(*map(choices, powers.values())):
        yield dict(zip(powers, chosen, strict=True))


def _as_signed_power(tree: Node, unknown: str) -> Pow | None:
    if isinstance(tree, Call) and tree.name == "root":
        tree = DERIVED_FUNCTIONS["root"](*tree.arguments)
    if not isinstance(tree, Pow) or unknown not in variables_of(tree.exponent):
        return None
    return None if _is_positive_constant(tree.base) else tree


def _is_positive_constant(tree: Node) -> bool:
    with suppress(Undecided, Undefined), balls.precision(balls.DEFAULT_BITS):
        return balls.sign(constant_ball(False, tree)) > 0
    return False
