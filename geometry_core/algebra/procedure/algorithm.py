"""A procedure is a generator: it asks for its next entries, and is sent the student's values."""

from collections.abc import Callable, Generator, Sequence
from dataclasses import dataclass
from random import Random
from typing import TYPE_CHECKING, Any, NamedTuple

from geometry_core.cas.numbers.scalars import Value
from geometry_core.expressions.tree import Condition, Node

if TYPE_CHECKING:
    from geometry_core.algebra.procedure.worksheet import Worksheet


MOST_WRITTEN = 14  # terms of a polynomial, beyond which it is `computed`


class Slip(NamedTuple):
    """What a common mistake would give."""

    value: Value
    advice: str
    mistake: str = "false"


@dataclass(frozen=True)
class Ask:
    """One entry. A float, or an array of them, is wanted to within the tolerance."""

    name: str
    value: Value  # one that is right; a list for a row, and a word for one of `words`
    what: str
    how: str
    allows: Callable[[Value], bool] | None = None  # the invariant, if other values would serve too
    slips: Sequence[Slip] = ()
    tree: Node | None = None  # how to write the value, if not in the usual way
    words: tuple[str, ...] = ()
    is_set: bool = False  # a row in any order
    objection: Callable[[Condition], str] | None = None  # for a condition: why it is not right


Asking = Generator[Ask | list[Ask], Any, Any]  # entries in a list may come in any order
Steps = Generator[Ask | list[Ask], Any, str]  # which end in a conclusion


@dataclass(frozen=True)
class Algorithm:
    name: str
    goal: str
    givens: str  # of an example, parted by semicolons
    steps: Callable[["Worksheet"], Steps]
    over: str = ""  # the number system, unless the file names one
    tolerance: str = ""  # likewise
    letters: str = ""  # that its entries bring in
    most_entries: int = 80
    fresh: Callable[[Random], str] | None = None  # givens, where changing a number will not do

    @property
    def example(self) -> str:
        return self.givens.replace("; ", "\n")


def recipe(
    name: str, goal: str, givens: str, **more: Any
) -> Callable[[Callable[["Worksheet"], Steps]], Algorithm]:
    return lambda steps: Algorithm(name, goal, givens, steps, **more)


def computed(name: str, terms: int, what: str, how: str) -> Ask:
    what += f". It has {terms:,} terms, so answer “computed” and Porism will work it out"
    return Ask(name, "computed", what, how, words=("computed",))


def yes_or_no(name: str, is_so: bool, what: str, how: str) -> Ask:
    return Ask(name, "yes" if is_so else "no", what, how, words=("yes", "no"))
