"""The same procedure with fresh numbers."""

from collections.abc import Callable
from contextlib import suppress
from random import Random

from geometry_core.algebra.common.setting import AlgebraSetting, open_setting
from geometry_core.algebra.procedure.algorithm import Algorithm
from geometry_core.cas.numbers.scalars import ENGINE_FAILURES
from geometry_core.documents.proof_file import Entry
from geometry_core.expressions.text_printer import write
from geometry_core.expressions.tree import Call, Node, Num, Pow, Sym, node, rebuilt
from geometry_core.protocol.deadline import Deadline, OutOfTime
from geometry_core.protocol.errors import ReadError

_TRIALS, _SECONDS = 60, 4.0
_SETTINGS = ("n", "m", "p")  # which count steps or name a field


def another(
    setting: AlgebraSetting,
    recipe: Algorithm,
    seed: int,
    length_of: Callable[[AlgebraSetting], int],
    usual: int,
) -> str | None:
    """Givens whose working is about as long as `usual`, or the nearest that were tried."""
    rng, deadline, found = Random(seed), Deadline.after(_SECONDS), []
    with suppress(OutOfTime):
        for _ in range(_TRIALS):
            deadline.check()
            lines = recipe.fresh(rng).split("; ") if recipe.fresh else _changed(setting, rng)
            with suppress(ReadError, *ENGINE_FAILURES):
                other = open_setting(
                    {**setting.document, "given": [Entry(1, 0, line) for line in lines]}
                )
                if other.givens != setting.givens:
                    excess = abs(length_of(other) - usual) - usual / 2 - 10
                    found.append((excess, "".join(f"  {given.text}\n" for given in other.givens)))
                    if excess <= 0:
                        break
    return min(found)[1] if found else None


def _changed(setting: AlgebraSetting, rng: Random) -> list[str]:
    def change(tree: Node) -> Node:
        match tree:
            case Pow(base, exponent):
                return Pow(change(base), exponent)
            case Num(value) if value and value.denominator == 1:
                return node(max(1, int(value) + rng.randint(-3, 3)))
        return rebuilt(tree, change)

    system = setting.world.system
    heads: dict[Node, Node] = {
        Call(name, tuple(map(Sym, names))): body for name, (names, body) in system.functions.items()
    }
    heads |= {Sym(name): body for name, body in system.definitions.items()}
    is_alone = len(heads) == 1
    bodies = {
        h: b if write(h) in _SETTINGS and isinstance(b, Num) and not is_alone else change(b)
        for h, b in heads.items()
    }
    if bodies == heads:
        # Nothing but ones: give one of them a factor.
        head = rng.choice(
            [head for head, body in heads.items() if not isinstance(body, Num)] or list(heads)
        )
        bodies[head] = _scaled(bodies[head], rng)
    kinds = [given.text for given in setting.givens if not given.math]
    return [*kinds, *(f"{write(head)} = {write(body)}" for head, body in bodies.items())]


def _scaled(tree: Node, rng: Random) -> Node:
    if isinstance(tree, Sym | Call | Pow):
        return rng.randint(1, 3) * tree
    return rebuilt(tree, lambda part: _scaled(part, rng))
