"""Reads the name of a number system under Over:, and declarations such as "a, b are vectors"."""

import re

from geometry_core.cas.numbers.blades import QUATERNIONS
from geometry_core.cas.numbers.number_system import NumberSystem
from geometry_core.expressions.tokenizer import GREEK
from geometry_core.protocol.errors import ReadError
from geometry_core.protocol.phrasing import listed, quote

# One way to name each kind of system, to offer to authors.
SYSTEM_NAMES = (
    "reals",
    "complex numbers",
    "hyperreals",
    "quaternions",
    "biquaternions",
    "2×2 matrices",
    "Cl(3, 1)",
    "the plane",
    "space",
    "the Euclid ring",
    "the conformal plane",
    "conformal space",
)
# For each geometric algebra, its model of geometry and the squares of its generators.
_GEOMETRIES = {
    "plane": ("vectors", (1, 1)),
    "space": ("vectors", (1, 1, 1)),
    "euclid ring": ("ring", (1, 1)),
    "conformal plane": ("conformal", (1, 1, 0, 0)),
    "conformal space": ("conformal", (1, 1, 1, 0, 0)),
}
_MAX_GENERATORS = 6
_CLIFFORD = re.compile(r"(?:cl|clifford(?: algebra)?)(?: cl)? ?\((\d)(?:, ?(\d))?(?:, ?(\d))?\)")
_MATRICES = re.compile(r"(?:(?P<size>[1-6]) ?(?:×|x|by) ?\1 )?(?P<field>real |complex )?matrices")

# From the noun in a declaration to a kind of `NumberSystem.kinds`, in which "whole" is any element
# of the algebra and "unit" is one of norm 1. The kinds "positive", "counting" and "infinitesimal"
# exist only here: they stand for another kind together with the condition of being positive.
_KINDS = {
    "real": "real",
    "real number": "real",
    "scalar": "real",
    "integer": "integer",
    "whole number": "integer",
    "complex": "complex",
    "complex number": "complex",
    "point": "point",
    "infinitesimal": "infinitesimal",
    "vector": "vector",
    "unit vector": "unit vector",
    "quaternion": "whole",
    "multivector": "whole",
    "unit quaternion": "unit",
    "versor": "unit",
    "positive": "positive",
    "positive number": "positive",
    "positive real": "positive",
    "positive real number": "positive",
    **dict.fromkeys(("positive integer", "positive whole number", "natural number"), "counting"),
}
_NAME = rf"(?:{'|'.join(GREEK)}|[A-Z][A-Za-z]\b|[^\W\d_])_?[\d₀-₉]*"
_NAMES = rf"{_NAME}(?:\s*(?:,|and|, and)\s*{_NAME})*"
_NOUN = "|".join(sorted(_KINDS, key=len, reverse=True))
# "a, b are vectors", or "vectors a, b".
_DECLARATIONS = (
    re.compile(rf"(?P<names>{_NAMES})\s+(?:(?:is|are)\s+)?(?:an?\s+)?(?P<noun>{_NOUN})s?"),
    re.compile(rf"(?P<noun>{_NOUN})s?\s+(?P<names>{_NAMES})"),
)
_BETWEEN_NAMES = re.compile(r"\s*(?:,\s*and|,|\band\b)\s*")
_MAX_DECLARATION_CHARACTERS = 200
_PLAIN_INDEX = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789", "_")


def read_system_name(text: str) -> NumberSystem:
    """The system that the text under Over: names. Raises `ReadError` if there is none."""
    name = " ".join(text.lower().rstrip(".").split()).removeprefix("the ")
    if name in ("", "reals", "real numbers", "real", "r", "ℝ", "rationals", "rational numbers"):
        return NumberSystem()
    if name in ("complex numbers", "complexes", "complex", "c", "ℂ"):
        return NumberSystem(is_complex=True)
    if name in ("quaternions", "h", "ℍ", "biquaternions"):
        return NumberSystem(is_complex=name == "biquaternions", signature=QUATERNIONS, has_ijk=True)
    if name in ("hyperreals", "hyperreal numbers"):
        return NumberSystem(has_infinitesimals=True)
    if name in _GEOMETRIES:
        geometry, signature = _GEOMETRIES[name]
        return NumberSystem(signature=signature, divides_on_the_right=True, geometry=geometry)
    if match := _MATRICES.fullmatch(name):
        is_complex = match["field"] == "complex "
        size = int(match["size"] or 0)
        return NumberSystem(is_complex=is_complex, matrix_size=size, has_matrix_letters=True)
    if match := _CLIFFORD.fullmatch(name):
        positive, negative, null = (int(count or 0) for count in match.groups())
        if not 0 < positive + negative + null <= _MAX_GENERATORS:
            raise ReadError(f"A Clifford algebra may have from 1 to {_MAX_GENERATORS} generators.")
        return NumberSystem(signature=(1,) * positive + (-1,) * negative + (0,) * null)
    raise ReadError(f"{quote(text)} is not a number system. Write {listed(SYSTEM_NAMES, 'or')}.")


def read_declaration(text: str, system: NumberSystem) -> dict[str, str]:
    """The kind of each variable that the given declares, and nothing if it is no declaration.

    Raises `ReadError` if the number system has no such things.
    """
    if len(text) > _MAX_DECLARATION_CHARACTERS:
        return {}
    for pattern in _DECLARATIONS:
        if match := pattern.fullmatch(text.strip().rstrip(".")):
            noun = match["noun"]
            if not _has_kind(system, _KINDS[noun]):
                raise ReadError(
                    f"There is no {noun} in this number system. Name another under Over:."
                )
            names = _BETWEEN_NAMES.split(match["names"])
            return {_canonical_name(name): _KINDS[noun] for name in names}
    return {}


def _has_kind(system: NumberSystem, kind: str) -> bool:
    match kind:
        case "complex":
            return system.is_complex
        case "point":
            return bool(system.geometry)
        case "infinitesimal":
            return system.has_infinitesimals
        case "vector" | "unit vector" | "unit" | "whole":
            return bool(system.signature)
    return True


def _canonical_name(name: str) -> str:
    """As the tokenizer would give it: "alpha_1" and "α₁" are both "α1"."""
    stem, index = re.findall(r"(\D+)(\d*)", name.translate(_PLAIN_INDEX))[0]
    return f"{GREEK.get(stem, stem)}{index}"
