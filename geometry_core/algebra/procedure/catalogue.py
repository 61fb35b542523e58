"""All the procedures, by name."""

import difflib
import re

from geometry_core.algebra.common.setting import at
from geometry_core.algebra.procedure.algorithm import Algorithm
from geometry_core.algebra.procedure.algorithms import (
    brackets,
    characteristic_sets,
    constraints,
    constructible,
    curves,
    division,
    horner,
    infinitesimals,
    integrals,
    inverses,
    parametric,
    quaternion_equations,
    quaternion_zeros,
    radical_solutions,
    resultants,
    root_approximation,
    root_location,
    sign_lists,
    singular_values,
    symmetric,
)
from geometry_core.cas.numbers.number_system import NumberSystem
from geometry_core.documents.proof_file import Document, Entry
from geometry_core.protocol.errors import ReadError
from geometry_core.protocol.phrasing import quote

_MODULES = (
    *(
        horner,
        division,
        symmetric,
        root_location,
        radical_solutions,
        resultants,
        root_approximation,
        integrals,
    ),
    *(singular_values, inverses, curves, quaternion_zeros, quaternion_equations),
    *(
        sign_lists,
        parametric,
        characteristic_sets,
        infinitesimals,
        constraints,
        constructible,
        brackets,
    ),
)
_FOR_QUATERNIONS_TOO = (horner.scheme, division.division, division.euclid, inverses.clifford)


def _key(name: str) -> str:
    return re.sub(r"['’]s\b|\b(?:the|method|scheme|of)\b|\W", "", name.casefold().replace("é", "e"))


ALGORITHMS = {
    _key(each.name): each
    for module in _MODULES
    for each in vars(module).values()
    if isinstance(each, Algorithm)
}


def recipe_named(name: str) -> Algorithm:
    key = _key(name)
    starting = [each for own, each in ALGORITHMS.items() if own.startswith(key)]
    if key in ALGORITHMS or len(starting) == 1:
        return ALGORITHMS.get(key) or starting[0]
    (nearest,) = difflib.get_close_matches(key, ALGORITHMS, 1, 0)
    raise ReadError(
        f"{quote(name)} is not a procedure. Did you mean "
        f"“{(starting or [ALGORITHMS[nearest]])[0].name}”?"
    )


def suits(recipe: Algorithm, system: NumberSystem) -> bool:
    if system.geometry or system.has_infinitesimals != (recipe.over == "hyperreals"):
        return False
    if recipe is inverses.clifford or not system.signature:
        return recipe.over != "quaternions"
    return (
        system.has_ijk
        and not system.is_complex
        and (recipe.over == "quaternions" or recipe in _FOR_QUATERNIONS_TOO)
    )


def completed(document: Document) -> Document:
    """With the number system and the tolerance that its procedure takes, unless it has its own."""
    if not (said := document["procedure"]):
        return document
    with at(said[0]):
        recipe = recipe_named(" ".join(entry.text for entry in said))
    usual = {"over": recipe.over, "tolerance": recipe.tolerance}
    return {
        name: [Entry(said[0].number, 0, text)] for name, text in usual.items() if text
    } | document
