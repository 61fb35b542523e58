"""How a procedure is written: as a generator that asks the student for one entry after another.

The generator reads its givens from a `Worksheet` and yields an `Ask` for each entry. It is resumed
only once the entry has been accepted, and is sent the student's own value. So where several values
would serve, the work goes on from the one that the student chose. It returns a closing sentence.

    @procedure("Stationary point", "Find where the slope of f is zero.", "f = x^2 - 6x + 1")
    def stationary_point(sheet: Worksheet) -> Steps:
        f = sheet.given_rational_polynomial("f", min_degree=2, max_degree=2)
        slope: Scalar = yield Ask("g", sheet.ring.derivative(f), "the slope", "Differentiate f.")
        constant, leading = sheet.ring.coefficients(slope)
        yield Ask("x1", -constant / leading, "the zero of g", "Solve g = 0.")
        return "The graph of f turns there."

A generator must be deterministic, because an earlier state is reached by running it again from the
start. With the example's givens, and with the value of each `Ask` for an answer, it must end.
"""

from collections.abc import Callable, Generator, Sequence
from dataclasses import dataclass
from random import Random
from typing import Any, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from geometry_core.algebra.procedure.worksheet import ExactInput, Worksheet
from geometry_core.cas.numbers.field import Scalar
from geometry_core.cas.numbers.values import (
    ExactMultivector,
)
from geometry_core.expressions.tree import Condition, Node

# Nobody is asked to type a polynomial with more terms than this. See `ask_computed`.
MAX_WRITTEN_TERMS = 14
DEFAULT_MAX_ENTRIES = 80

FloatArray = NDArray[np.float64]
Rounded = float | FloatArray
EntryValue = ExactInput | Rounded | str | Condition


class Slip(NamedTuple):
    """The value that a common mistake would give, and what to tell a student who writes it."""

    value: EntryValue
    advice: str
    mistake: str = "false"  # The slug under which the teacher's dashboards count it.


@dataclass(frozen=True)
class Ask:
    """A request for one entry. The type of `value` says what kind of answer is wanted.

    | `value`                  | The student writes          | The algorithm is sent       |
    |--------------------------|-----------------------------|-----------------------------|
    | int, Fraction or Scalar  | an exact formula            | a Scalar                    |
    | Multivector or Matrix    | an exact formula            | a Multivector or a Matrix   |
    | list                     | a row, such as (2, 5, 24)   | a list                      |
    | float or array of floats | decimals, to the tolerance  | a float or an array         |
    | str                      | one of `choices`            | that word                   |
    | Condition                | a condition                 | that Condition              |
    """

    name: str  # What the student calls the entry, such as "b1". Later lines may use it.
    value: EntryValue  # One right answer, which is the one that hints give.
    description: str  # Completes both "Next is b1: …" and "That is not …".
    hint: str  # How to work the entry out, without giving it away.
    # The test that right answers pass, if not only `value` is right. Its argument has the type in
    # the table's last column, which depends on that of `value` in a way that Python cannot state.
    invariant: Callable[[Any], bool] | None = None
    slips: Sequence[Slip] = ()
    written_as: Node | None = None  # How hints write `value`, if not in its normal form.
    choices: tuple[str, ...] = ()  # For a word: all that may be answered.
    is_set: bool = False  # For a row: its members may come in any order.
    # For a condition, which must have this: the reason why an answer is wrong, if it is.
    objection: Callable[[Condition], str | None] | None = None


NumberT = TypeVar("NumberT", Scalar, ExactMultivector)
ResultT = TypeVar("ResultT")
# A part of an algorithm, to be called with `yield from`. To yield a list of asks lets the student
# answer them in any order, and the algorithm is then sent a list of the answers in the asks' order.
# What is sent has a different type at each `yield`, so annotate the variable that receives it.
Asking = Generator[Ask | list[Ask], Any, ResultT]
# A whole algorithm, which returns the sentence that is shown with its last entry.
Steps = Asking[str]


@dataclass(frozen=True)
class Algorithm:
    """A procedure: its steps, and what the editor and the checker must know about it."""

    name: str  # What follows "Procedure:" in a file. It is stored as a skill, so it never changes.
    goal: str  # The task, as the student reads it.
    example_givens: str  # Separated by semicolons. The editor and error messages show them.
    steps: Callable[[Worksheet], Steps]
    over: str = ""  # The number system for a file with no "Over:". Empty means the reals.
    tolerance: str = ""  # The tolerance for a file with no "Tolerance:".
    variables: tuple[str, ...] = ()  # Those that entries may hold besides the givens' variables.
    allows_quaternions: bool = False  # Whether a file may choose them, though `over` does not.
    allows_clifford_algebras: bool = False
    max_entries: int = DEFAULT_MAX_ENTRIES
    # Draws the givens of a variant. Without it, the whole numbers in the givens are perturbed.
    random_givens: Callable[[Random], str] | None = None

    @property
    def example(self) -> str:
        """The example's givens, one to a line."""
        return self.example_givens.replace("; ", "\n")


def procedure(
    name: str,
    goal: str,
    example_givens: str,
    *,
    over: str = "",
    tolerance: str = "",
    variables: tuple[str, ...] = (),
    allows_quaternions: bool = False,
    allows_clifford_algebras: bool = False,
    random_givens: Callable[[Random], str] | None = None,
) -> Callable[[Callable[[Worksheet], Steps]], Algorithm]:
    """A decorator that turns a generator function into an `Algorithm` with these fields."""
    return lambda steps: Algorithm(
        name,
        goal,
        example_givens,
        steps,
        over=over,
        tolerance=tolerance,
        variables=variables,
        allows_quaternions=allows_quaternions,
        allows_clifford_algebras=allows_clifford_algebras,
        random_givens=random_givens,
    )


def ask_computed(name: str, term_count: int, description: str, hint: str) -> Ask:
    """An entry that is too long to type, for which the student answers "computed"."""
    description += (
        f". It has {term_count:,} terms, so answer “computed” and Porism will work it out"
    )
    return Ask(name, "computed", description, hint, choices=("computed",))


def ask_yes_or_no(name: str, is_yes: bool, description: str, hint: str) -> Ask:
    return Ask(name, "yes" if is_yes else "no", description, hint, choices=("yes", "no"))


def ask_in_any_order(
    sheet: Worksheet,
    prefix: str,
    values: Sequence[NumberT],
    description: str,
    hint: str,
    first_number: int = 1,
) -> Asking[list[NumberT]]:
    """Ask for all the values, and return them in the order in which the student gave them.

    With the prefix "x" the entries are x1, x2 and so on. Each may be any value not yet given.
    """
    remaining = list(values)
    answered = []

    def index_of(answer: NumberT) -> int | None:
        matches = (n for n, value in enumerate(remaining) if sheet.are_equal(answer, value))
        return next(matches, None)

    for number in range(first_number, first_number + len(values)):
        answer: NumberT = yield Ask(
            f"{prefix}{number}",
            remaining[0],
            description if number == first_number else f"{description}, not yet written",
            hint,
            invariant=lambda answer: index_of(answer) is not None,
        )
        answered.append(remaining.pop(index_of(answer) or 0))
    return answered
