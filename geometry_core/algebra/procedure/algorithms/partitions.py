"""Partitions of an integer, and their conjugates."""

from collections.abc import Iterator

from geometry_core.algebra.procedure.algorithm import Ask, Slip, Steps, procedure
from geometry_core.algebra.procedure.worksheet import Worksheet

_MAX_INTEGER = 8


@procedure(
    "Conjugate partitions", "Count the partitions of n, and pair each with its conjugate.", "n = 5"
)
def conjugate_partitions(sheet: Worksheet) -> Steps:
    """Conjugation of partitions, by transposing their Ferrers diagrams.

    Givens: a positive integer n.
    Entries:
        p: the number of partitions of n.
        ck: the parts of a partition's conjugate, the largest first. Each pair is asked once.
    """
    n = sheet.given_count("n", default=5, maximum=_MAX_INTEGER)
    partitions = list(_partitions(n, max_part=n))
    composition_count = 2 ** (n - 1)
    yield Ask(
        "p",
        len(partitions),
        f"the number of ways to write {n} as a sum of positive whole numbers",
        "List them with their parts from largest to smallest, so that none is counted twice.",
        slips=[Slip(composition_count, "The order of the parts does not count.")],
    )
    one_of_each_pair = [parts for parts in partitions if parts >= _conjugate(parts)]
    for k, parts in enumerate(one_of_each_pair, 1):
        yield Ask(
            f"c{k}",
            _conjugate(parts),
            f"the list of parts of the conjugate of {' + '.join(map(str, parts))}",
            "Draw each part as a row of dots, and count the dots in each column.",
        )
    self_conjugate = [parts for parts in partitions if parts == _conjugate(parts)]
    return (
        f"The number of partitions of {n} that are their own conjugates is {len(self_conjugate)}."
    )


def _partitions(n: int, max_part: int) -> Iterator[list[int]]:
    """In decreasing lexicographic order, each with its largest part first."""
    if n == 0:
        yield []
    for first in range(min(n, max_part), 0, -1):
        for rest in _partitions(n - first, first):
            yield [first, *rest]


def _conjugate(parts: list[int]) -> list[int]:
    """The column lengths of the Ferrers diagram: [3, 1] gives [2, 1, 1]."""
    return [sum(part > column for part in parts) for column in range(parts[0])]
