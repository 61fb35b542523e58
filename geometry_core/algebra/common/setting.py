"""The part of an algebra file that every task has: its number system, letters and givens."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from fractions import Fraction

from geometry_core.algebra.common import number_systems
from geometry_core.cas.decisions import sampling
from geometry_core.cas.decisions.assumptions import Assumptions, world_of
from geometry_core.cas.numbers import balls, calculus
from geometry_core.cas.numbers.number_system import NumberSystem
from geometry_core.cas.numbers.scalars import Senseless, Undecided
from geometry_core.documents.proof_file import ALGEBRA_TASKS, Document, Entry
from geometry_core.expressions import mathml_printer
from geometry_core.expressions.condition_parser import read_condition, spelt_out
from geometry_core.expressions.parser import Vocabulary, read_formula
from geometry_core.expressions.text_printer import write
from geometry_core.expressions.tree import (
    ZERO,
    Call,
    Condition,
    Node,
    Relation,
    Sym,
    parts_of,
    rational,
    relations,
    variables_of,
    walk,
)
from geometry_core.protocol.deadline import Deadline, OutOfTime
from geometry_core.protocol.errors import ReadError
from geometry_core.protocol.verdicts import Displayed

FUNCTION = re.compile(r"\s*([A-Za-z]\d*)\s*\(\s*([^\W\d_]\d*(?:\s*,\s*[^\W\d_]\d*)*)\s*\)\s*:?=")
_OPENING_SECONDS = 5.0
_MOST_GIVENS = 40


@dataclass(frozen=True)
class AlgebraSetting:
    document: Document
    task: str  # its heading
    entry: Entry  # what stands under that
    world: Assumptions
    vocabulary: Vocabulary
    givens: tuple[Displayed, ...]
    tolerance: Fraction | None
    over: str  # as written, and empty if it was not
    conditions: tuple[Condition, ...]  # the givens that define nothing

    @property
    def places(self) -> int:
        """Of decimals, for a rounded value to be well within the tolerance."""
        return len(str(round(1 / self.tolerance) - 1)) + 1 if self.tolerance else 0


def shown(*pieces: Node | Condition | str) -> Displayed:
    words = (piece.strip() if isinstance(piece, str) else write(piece) for piece in pieces)
    return Displayed(
        " ".join(words).replace(" ,", ",").replace(" :", ":"), math=mathml_printer.typeset(*pieces)
    )


@contextmanager
def at(entry: Entry) -> Iterator[None]:
    """Whatever goes wrong becomes a complaint about this line of the file."""
    try:
        yield
    except ReadError as error:
        raise entry.error(error) from None
    except Senseless as error:
        raise entry.error(ReadError(str(error))) from None
    except RecursionError:
        raise entry.error(ReadError("This is defined in terms of itself.")) from None
    except (Undecided, OutOfTime):
        raise entry.error(ReadError("This is too hard to work with. Say it more simply.")) from None


def open_setting(document: Document) -> AlgebraSetting:
    task, entry = _task(document)
    system = _system(document)
    entries = [part for given in document.get("given", []) for part in _parted(given)]
    if len(entries) > _MOST_GIVENS:
        raise ReadError(f"A problem of algebra may have {_MOST_GIVENS} givens at most.")
    declarations = {}
    for given in entries:
        with at(given):
            declarations[given] = number_systems.declared(given.text, system)
    kinds = {name: kind for found in declarations.values() for name, kind in found.items()}
    positive = [name for name in kinds if kinds[name] in ("positive", "infinitesimal", "counting")]
    conditions: list[Condition] = [Relation(Sym(name), ">", ZERO) for name in positive]
    small = [name for name in kinds if kinds[name] == "infinitesimal"]
    if len(small) != system.has_infinitesimals:
        raise ReadError(
            "Name one infinitesimal, as in “h is infinitesimal”, and define others by it."
        )
    kinds |= {name: "integer" if kinds[name] == "counting" else "real" for name in positive}
    system = replace(system, kinds=kinds, infinitesimal="".join(small))
    names = (
        frozenset(match[1] for given in entries if (match := FUNCTION.match(given.text)))
        - system.operators
    )
    words = Vocabulary(
        frozenset(kinds), system.constants, names, system.operators, grades=system.grades
    )
    givens = []
    for given in entries:
        with at(given):
            if declarations[given]:
                givens.append(Displayed(given.text))
                continue
            system, said, rest = _given(given.text, system, words)
            _check_standard(rest, system)
        conditions += rest
        givens.append(shown(said))
        words = replace(
            words, letters=words.letters | set(variables_of(said)), grades=system.grades
        )
    with at(entries[-1] if entries else entry):
        for name in (*system.definitions, *system.functions):
            calculus.unfolded(Call(name, ()) if name in system.functions else Sym(name), system)
        world = world_of(system, conditions, Deadline.after(_OPENING_SECONDS))
        _check_consistent(world)
    over = " ".join(part.text for part in document.get("over", ()))
    return AlgebraSetting(
        document,
        task,
        entry,
        world,
        words,
        tuple(givens),
        _tolerance(document),
        over,
        tuple(conditions),
    )


def plain_reals() -> AlgebraSetting:
    """The real numbers with no givens, for a calculation whose problem is stated as a figure."""
    system = NumberSystem()
    return AlgebraSetting(
        document={},
        task="",
        entry=Entry(0, 0, ""),
        world=world_of(system, [], Deadline.after(_OPENING_SECONDS)),
        vocabulary=Vocabulary(
            frozenset(), system.constants, frozenset(), system.operators, grades=system.grades
        ),
        givens=(),
        tolerance=None,
        over="",
        conditions=(),
    )


def _parted(given: Entry) -> list[Entry]:
    """At each semicolon, unless a matrix may hold it."""
    pieces = [] if "[" in given.text else list(re.finditer(r"[^;\s][^;]*", given.text))
    return [Entry(given.number, given.column + p.start(), p[0].rstrip()) for p in pieces] or [given]


def _task(document: Document) -> tuple[str, Entry]:
    tasks = [name for name in (*ALGEBRA_TASKS, "prove", "find") if name in document]
    if len(tasks) > 1:
        both = " and ".join(f"{name.capitalize()}:" for name in tasks[:2])
        raise ReadError(f"A problem has one task, and this has both {both}.")
    if not (entries := document[tasks[0]]):
        raise ReadError(f"Nothing stands after {tasks[0].capitalize()}:.")
    if stray := [name for name in ("without", "using", "with", "sketch") if name in document]:
        raise ReadError(f"{stray[0].title()}: is for problems of geometry only.")
    joint = " and " if tasks[0] in ("solve", "decompose") else " "
    whole = joint.join(entry.text.rstrip(",;") for entry in entries)
    return tasks[0], replace(entries[0], text=whole.removesuffix("."))


def _system(document: Document) -> NumberSystem:
    system = NumberSystem()
    for entry in document.get("over", ()):
        with at(entry):
            system = number_systems.system_named(entry.text)
    for entry in document.get("division", ()):
        if "right" not in entry.text.lower():
            raise entry.error(ReadError("Write “Division: on the right”, for b/a to mean ba⁻¹."))
        system = replace(system, divides_on_the_right=True)
    said = " ".join(e.text for name in ("given", *ALGEBRA_TASKS) for e in document.get(name, ()))
    first_row = re.search(r"\[\s*\[([^][]*)\]|\[([^][;]*);", said)
    if not system.matrix_size and (first_row or system.has_matrix_letters):
        # Identities of low degree that hold for 3 by 3 matrices hold for all.
        size = (first_row[1] or first_row[2]).count(",") + 1 if first_row else 3
        system = replace(system, matrix_size=size)
    return system


def _given(
    text: str, system: NumberSystem, words: Vocabulary
) -> tuple[NumberSystem, Condition, list[Condition]]:
    """The system with what the given defines, the given itself, and what else it says."""
    if (match := FUNCTION.match(text)) and match[1] in words.functions - set(system.functions):
        parameters = tuple(re.split(r"\s*,\s*", match[2]))
        inner = replace(words, letters=words.letters | set(parameters))
        body = read_formula(text, inner, match.end())
        functions = {**system.functions, match[1]: (parameters, body)}
        said = Relation(Call(match[1], tuple(map(Sym, parameters))), "=", body)
        return replace(system, functions=functions), said, []
    # "T = …" and "e = …" give those letters a meaning of their own.
    # Among Newton's quantities, so does "QR = …".
    own = re.match(r"\s*([A-Z]?[A-Za-z])\s*=", text)
    is_name = own and own[1] not in "ijk" and (len(own[1]) == 1 or system.has_infinitesimals)
    claims = {own[1]} if own and is_name else set()
    condition, rest = read_condition(text, replace(words, letters=words.letters | claims)), []
    for part in parts_of(spelt_out(condition), "and"):
        if name := _defined(part, system):
            assert isinstance(part, Relation)
            system = replace(system, definitions={**system.definitions, name: part.right})
        else:
            rest.append(part)
    return system, condition, rest


def _check_standard(conditions: list[Condition], system: NumberSystem) -> None:
    for part in (relation for condition in conditions for relation in relations(condition)):
        if system.infinitesimal in variables_of(
            calculus.unfolded(part.left - part.right, system)
        ) or (system.infinitesimal and part.sign == "≈"):
            small = system.infinitesimal
            raise ReadError(
                f"A given with {small} in it must be a definition, as in “y = x + c{small}”."
            )


def _defined(part: Condition, system: NumberSystem) -> str:
    if not (isinstance(part, Relation) and part.sign == "=" and isinstance(part.left, Sym)):
        return ""
    name = part.left.name
    uses_functions = any(getattr(n, "name", "").rstrip("'") in system.functions for n in walk(part))
    needs = variables_of(part.right if uses_functions else calculus.unfolded(part.right, system))
    return "" if name in system.definitions or name in needs else name


def _check_consistent(world: Assumptions) -> None:
    with balls.precision(balls.USUAL_BITS):
        if any(True for _ in sampling.points(world, 24)):
            return
    from geometry_core.cas.decisions import z3_encoding
    from geometry_core.cas.decisions.truth import Query

    deadline = Deadline.after(_OPENING_SECONDS)
    if not any(
        z3_encoding.satisfy(b.system, Query(world.conditions), deadline) for b in world.branches
    ):
        raise ReadError("The givens contradict each other.")


def _tolerance(document: Document) -> Fraction | None:
    for entry in document.get("tolerance", ()):
        with at(entry):
            value = rational(read_formula(entry.text.lstrip("±+-/ "), Vocabulary()))
            if value is None or not Fraction(1, 10**20) <= value <= 1:
                raise ReadError("A tolerance is a small decimal, such as 0.001.")
        return value
    return None
