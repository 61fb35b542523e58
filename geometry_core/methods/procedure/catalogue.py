"""All the procedures, by name."""

import difflib
import re

from geometry_core.algebra.numbers.system import System
from geometry_core.language.document import Document, Entry
from geometry_core.language.errors import ReadError, quote
from geometry_core.methods.procedure.recipe import Recipe
from geometry_core.methods.procedure.recipes import (
    approximating,
    brackets,
    constraints,
    constructible,
    curves,
    dividing,
    eliminating,
    formulas,
    horner,
    infinitesimals,
    integrals,
    inverses,
    locating,
    parametric,
    quaternion_equations,
    quaternion_zeros,
    sign_lists,
    singular_values,
    symmetric,
    triangular,
)
from geometry_core.methods.working.setting import at

_MODULES = (
    *(horner, dividing, symmetric, locating, formulas, eliminating, approximating, integrals),
    *(singular_values, inverses, curves, quaternion_zeros, quaternion_equations),
    *(sign_lists, parametric, triangular, infinitesimals, constraints, constructible, brackets),
)
_FOR_QUATERNIONS_TOO = (horner.scheme, dividing.division, dividing.euclid, inverses.clifford)


def _key(name: str) -> str:
    return re.sub(r"['’]s\b|\b(?:the|method|scheme|of)\b|\W", "", name.casefold().replace("é", "e"))


RECIPES = {
    _key(each.name): each
    for module in _MODULES
    for each in vars(module).values()
    if isinstance(each, Recipe)
}


def recipe_named(name: str) -> Recipe:
    key = _key(name)
    starting = [each for own, each in RECIPES.items() if own.startswith(key)]
    if key in RECIPES or len(starting) == 1:
        return RECIPES.get(key) or starting[0]
    (nearest,) = difflib.get_close_matches(key, RECIPES, 1, 0)
    raise ReadError(
        f"{quote(name)} is not a procedure. Did you mean "
        f"“{(starting or [RECIPES[nearest]])[0].name}”?"
    )


def suits(recipe: Recipe, system: System) -> bool:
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
