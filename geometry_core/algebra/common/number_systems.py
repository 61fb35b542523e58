"""The `Over:` of a file, and the givens that say what kind of thing a letter is."""

import re

from geometry_core.cas.numbers.hypercomplex import QUATERNIONS
from geometry_core.cas.numbers.number_system import NumberSystem
from geometry_core.expressions.tokenizer import GREEK
from geometry_core.protocol.errors import ReadError
from geometry_core.protocol.phrasing import listed, quote

SYSTEMS = (
    *("reals", "complex numbers", "hyperreals", "quaternions", "biquaternions", "2×2 matrices"),
    *(
        "Cl(3, 1)",
        "the plane",
        "space",
        "the Euclid ring",
        "the conformal plane",
        "conformal space",
    ),
)
_GEOMETRIES = {
    "plane": ("vectors", (1, 1)),
    "space": ("vectors", (1, 1, 1)),
    "euclid ring": ("ring", (1, 1)),
    "conformal plane": ("conformal", (1, 1, 0, 0)),
    "conformal space": ("conformal", (1, 1, 1, 0, 0)),
}
_MOST_GENERATORS = 6
_CLIFFORD = re.compile(r"(?:cl|clifford(?: algebra)?)(?: cl)? ?\((\d)(?:, ?(\d))?(?:, ?(\d))?\)")
_MATRICES = re.compile(r"(?:([1-6]) ?(?:×|x|by) ?\1 )?(real |complex )?matrices")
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
_KIND = "|".join(sorted(_KINDS, key=len, reverse=True))
_DECLARATION = re.compile(
    rf"(?P<names>{_NAMES})\s+(?:(?:is|are)\s+)?(?:an?\s+)?(?P<kind>{_KIND})s?"
    rf"|(?P<sort>{_KIND})s?\s+(?P<them>{_NAMES})"
)


def system_named(text: str) -> NumberSystem:
    plain = " ".join(text.lower().rstrip(".").split()).removeprefix("the ")
    if plain in ("", "reals", "real numbers", "real", "r", "ℝ", "rationals", "rational numbers"):
        return NumberSystem()
    if plain in ("complex numbers", "complexes", "complex", "c", "ℂ"):
        return NumberSystem(is_complex=True)
    if plain in ("quaternions", "h", "ℍ", "biquaternions"):
        return NumberSystem(plain == "biquaternions", QUATERNIONS, has_ijk=True)
    if plain in ("hyperreals", "hyperreal numbers"):
        return NumberSystem(has_infinitesimals=True)
    if plain in _GEOMETRIES:
        geometry, signature = _GEOMETRIES[plain]
        return NumberSystem(signature=signature, divides_on_the_right=True, geometry=geometry)
    if match := _MATRICES.fullmatch(plain):
        return NumberSystem(
            match[2] == "complex ", matrix_size=int(match[1] or 0), has_matrix_letters=True
        )
    if match := _CLIFFORD.fullmatch(plain):
        plus, minus, null = (int(count or 0) for count in match.groups())
        if not 0 < plus + minus + null <= _MOST_GENERATORS:
            raise ReadError(f"A Clifford algebra may have from 1 to {_MOST_GENERATORS} generators.")
        return NumberSystem(signature=(1,) * plus + (-1,) * minus + (0,) * null)
    raise ReadError(f"{quote(text)} is not a number system. Write {listed(SYSTEMS, 'or')}.")


def declared(text: str, system: NumberSystem) -> dict[str, str]:
    """Empty unless the text is like "a, b are vectors". "positive" and "counting" are kinds."""
    if len(text) > 200 or not (match := _DECLARATION.fullmatch(text.strip().rstrip("."))):
        return {}
    word = match["kind"] or match["sort"]
    kind = _KINDS[word]
    needs = {
        "complex": system.is_complex,
        "point": system.geometry,
        "infinitesimal": system.has_infinitesimals,
        **dict.fromkeys(("vector", "unit vector", "unit", "whole"), system.signature),
    }
    if not needs.get(kind, True):
        raise ReadError(f"There is no {word} in this number system. Name another under Over:.")
    names = re.split(r"\s*(?:,\s*and|,|\band\b)\s*", match["names"] or match["them"])
    plain = (
        name.replace("_", "").translate(str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")) for name in names
    )
    stems = (re.findall(r"(\D+)(\d*)", name)[0] for name in plain)
    return {GREEK.get(stem, stem) + index: kind for stem, index in stems}
