"""Finds which givens are to blame when no figure can be drawn."""

from collections.abc import Callable, Sequence

from geometry_core.geometry.terms.statements import Atom, Statement, atoms

_MAX_TRIES = 40


def conflicting_givens(
    givens: Sequence[Sequence[Statement]], can_be_met: Callable[[list[Atom]], bool]
) -> list[int]:
    """The indices of a few givens that cannot be met together, when all of them cannot.

    This is delta debugging: drop ever smaller chunks of the givens, so long as the rest still
    conflict. The number of tries is bounded, so the result may not be minimal.
    """
    kept = list(range(len(givens)))
    chunk = max(1, len(kept) // 2)
    tries = 0
    while chunk:
        for start in reversed(range(0, len(kept), chunk)):
            rest = kept[:start] + kept[start + chunk :]
            if rest and tries < _MAX_TRIES:
                tries += 1
                if not can_be_met(atoms(statement for i in rest for statement in givens[i])):
                    kept = rest
        chunk //= 2
    return kept
