"""A number system, with what its letters and functions stand for."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

from geometry_core.cas.numbers.blades import QUATERNIONS, Signature, basis_blades, blade_name
from geometry_core.expressions.tree import EULER, UNIT, Call, Node
from geometry_core.expressions.vector_products import Grades, grade

REAL_KINDS = ("real", "integer")
SCALAR_KINDS = (*REAL_KINDS, "complex")
IDENTITY = Call("I", ())


@dataclass(frozen=True, eq=False)
class NumberSystem:
    is_complex: bool = False
    signature: Signature = ()
    has_ijk: bool = False  # the quaternions, as opposed to the same algebra in e1 and e2
    matrix_size: int = 0  # of I, and of the capital letters if they are matrices
    has_matrix_letters: bool = False
    divides_on_the_right: bool = False
    geometry: str = ""  # "vectors", "ring" or "conformal", where letters may be points
    has_infinitesimals: bool = False
    infinitesimal: str = ""  # the letter that is one, and is positive
    # Each is real, integer, complex, point, vector, unit vector, matrix, whole or unit.
    kinds: Mapping[str, str] = field(default_factory=dict)
    definitions: Mapping[str, Node] = field(default_factory=dict)  # of letters and of coordinates
    functions: Mapping[str, tuple[tuple[str, ...], Node]] = field(default_factory=dict)

    def kind(self, letter: str) -> str:
        if letter in self.kinds:
            return self.kinds[letter]
        if "." in letter:
            return "complex" if self.is_complex and not self.signature else "real"
        if self.geometry:
            return "point" if letter[0].isupper() else "real"
        if self.has_matrix_letters and letter[0].isupper():
            return "matrix"
        return "whole" if self.signature else "complex" if self.is_complex else "real"

    @cached_property
    def units(self) -> dict[int, Node]:
        """By blade."""
        if self.has_ijk:
            return {blade: Call(name, ()) for blade, name in enumerate("ijk", 1)}
        if self.geometry:
            return {blade: self._unit(blade) for blade in basis_blades(self.signature)[1:]}
        return {blade: Call(blade_name(blade), ()) for blade in basis_blades(self.signature)[1:]}

    def _unit(self, blade: int) -> Node:
        if blade.bit_count() == len(self.signature):
            return UNIT if self.geometry == "ring" else IDENTITY
        null, flat = divmod(blade, 1 << self.dimension)
        names = [blade_name(flat)] * bool(flat) + ["f"] * (null & 1) + ["f0"] * (null >> 1)
        parts = tuple(Call(name, ()) for name in names)
        return Call("wedge", parts) if parts[1:] else parts[0]

    @property
    def dimension(self) -> int:
        """Of the space of its vectors."""
        return len(self.signature) - 2 * (self.geometry == "conformal")

    @property
    def grades(self) -> Grades | None:
        return self._grade if self.geometry else None

    def _grade(self, name: str) -> int | None:
        if name.endswith("()"):
            return None if name[:-2] in self.functions else 0
        if name == "I":
            return len(self.signature)
        if name not in self.kinds and name in self.constants:
            own = (b.bit_count() for b, unit in self.units.items() if unit == self.constants[name])
            return next(own, 0)
        if name in self.definitions:
            return grade(self.definitions[name], self._grade)
        return {"real": 0, "integer": 0, "whole": None, "unit": None}.get(self.kind(name), 1)

    @cached_property
    def imaginary_unit(self) -> Node:
        """Among the quaternions it is h, since i is taken."""
        return Call("h", ()) if self.has_ijk else UNIT

    @cached_property
    def constants(self) -> dict[str, Node]:
        named = [EULER, *self.units.values()]
        named += [self.imaginary_unit] * self.is_complex + [IDENTITY] * bool(self.matrix_size)
        return {each.name: each for each in named if isinstance(each, Call) and not each.arguments}

    @property
    def operators(self) -> frozenset[str]:
        has_parts = self.signature and not self.geometry
        return frozenset("SVKTU" if self.has_ijk else "S" if has_parts else "")

    @property
    def vector_blades(self) -> list[int]:
        if self.signature == QUATERNIONS and self.has_ijk:
            return [1, 2, 3]
        return [1 << place for place in range(self.dimension)]
