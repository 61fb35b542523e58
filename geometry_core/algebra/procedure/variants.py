"""Makes "another like it": the same procedure on fresh givens, with about as much to write."""

from contextlib import suppress
from random import Random
from typing import NamedTuple

from geometry_core.algebra.common.setting import AlgebraSetting, open_setting
from geometry_core.algebra.procedure.algorithm import Algorithm
from geometry_core.algebra.procedure.setting import make_runner, run_trial
from geometry_core.cas.errors import ENGINE_FAILURES
from geometry_core.documents.proof_file import Entry
from geometry_core.expressions.text_printer import write
from geometry_core.expressions.tree import Call, Node, Num, Pow, Sym, map_children, to_node
from geometry_core.protocol.deadline import Deadline, OutOfTime
from geometry_core.protocol.errors import ReadError

_MAX_TRIALS = 60
_SEARCH_SECONDS = 4.0
# A variant's answers may be longer or shorter than the original's by this share of them, and by
# this many characters more.
_LENGTH_SHARE = 0.5
_LENGTH_ALLOWANCE = 10
_MAX_PERTURBATION = 3
# Numbers with these names count steps or name a field, so a variant keeps them.
_STRUCTURAL_GIVENS = ("n", "m", "p")
_KEPT_HEADERS = ("title", "over", "division", "tolerance", "procedure")


class _Candidate(NamedTuple):
    length_excess: float  # Positive if the length of its answers is outside what is allowed.
    givens: str


def make_variant(
    setting: AlgebraSetting, algorithm: Algorithm, answer_length: int, seed: int
) -> str | None:
    """The text of a file like this one, or None if the algorithm took none of the givens tried.

    Givens are drawn until their answers take about `answer_length` characters. If none do, the
    nearest are used.
    """
    rng = Random(seed)
    deadline = Deadline.after(_SEARCH_SECONDS)
    candidates = []
    with suppress(OutOfTime):
        for _ in range(_MAX_TRIALS):
            deadline.check()
            if algorithm.random_givens:
                givens = algorithm.random_givens(rng).split("; ")
            else:
                givens = _perturb_givens(setting, rng)
            if candidate := _try_givens(setting, algorithm, givens, answer_length):
                candidates.append(candidate)
                if candidate.length_excess <= 0:
                    break
    if not candidates:
        return None
    headers = "".join(
        f"{header.title()}: {entry.text}\n"
        for header in _KEPT_HEADERS
        for entry in setting.document.get(header, ())
    )
    return f"Given:\n{min(candidates).givens}{headers}"


def _try_givens(
    setting: AlgebraSetting, algorithm: Algorithm, givens: list[str], answer_length: int
) -> _Candidate | None:
    """None if the givens are the original ones, or if the algorithm cannot finish on them."""
    document = {**setting.document, "given": [Entry(1, 0, given) for given in givens]}
    try:
        variant = open_setting(document)
        if variant.givens == setting.givens:
            return None
        length = run_trial(make_runner(variant, algorithm))
    except (ReadError, *ENGINE_FAILURES):
        return None
    excess = abs(length - answer_length) - _LENGTH_SHARE * answer_length - _LENGTH_ALLOWANCE
    return _Candidate(excess, "".join(f"  {given.text}\n" for given in variant.givens))


def _perturb_givens(setting: AlgebraSetting, rng: Random) -> list[str]:
    """The givens, a line each, with the whole numbers in their definitions changed a little."""
    system = setting.assumptions.system
    definitions: dict[Node, Node] = {}
    for name, (parameters, body) in system.functions.items():
        definitions[Call(name, tuple(map(Sym, parameters)))] = body
    for name, body in system.definitions.items():
        definitions[Sym(name)] = body

    perturbed = {}
    for head, body in definitions.items():
        is_structural = write(head) in _STRUCTURAL_GIVENS and isinstance(body, Num)
        is_kept = is_structural and len(definitions) > 1
        perturbed[head] = body if is_kept else _perturb(body, rng)
    if perturbed == definitions:
        # No number changed, as happens when every coefficient is an unwritten 1.
        formulas = [head for head, body in definitions.items() if not isinstance(body, Num)]
        head = rng.choice(formulas or list(definitions))
        perturbed[head] = _insert_coefficients(perturbed[head], rng)

    declarations = [given.text for given in setting.givens if not given.math]
    return [*declarations, *(f"{write(head)} = {write(body)}" for head, body in perturbed.items())]


def _perturb(tree: Node, rng: Random) -> Node:
    """Change each whole number but zeros and exponents, so that the formula keeps its form."""
    match tree:
        case Pow(base, exponent):
            return Pow(_perturb(base, rng), exponent)
        case Num(value) if value and value.denominator == 1:
            return to_node(max(1, int(value) + rng.randint(-_MAX_PERTURBATION, _MAX_PERTURBATION)))
    return map_children(tree, lambda part: _perturb(part, rng))


def _insert_coefficients(tree: Node, rng: Random) -> Node:
    if isinstance(tree, Sym | Call | Pow):
        return rng.randint(1, 3) * tree
    return map_children(tree, lambda part: _insert_coefficients(part, rng))
