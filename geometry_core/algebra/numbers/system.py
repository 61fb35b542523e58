"""A number system, with what its letters and functions stand for."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

from geometry_core.algebra.numbers.hypercomplex import QUATERNIONS, Signature, blade_name, blades
from geometry_core.language.formulas.tree import EULER, UNIT, Call, Node

REAL_KINDS = ("real", "integer")
SCALAR_KINDS = (*REAL_KINDS, "complex")
IDENTITY = Call("I", ())


@dataclass(frozen=True, eq=False)
class System:
    is_complex: bool = False
    signature: Signature = ()
    has_ijk: bool = False  # the quaternions, as opposed to the same algebra in e1 and e2
    matrix_size: int = 0  # of I, and of the capital letters if they are matrices
    has_matrix_letters: bool = False
    divides_on_the_right: bool = False
    # Each is real, integer, complex, vector, unit vector, matrix, or a multivector: whole or unit.
    kinds: Mapping[str, str] = field(default_factory=dict)
    definitions: Mapping[str, Node] = field(default_factory=dict)  # of letters and of coordinates
    functions: Mapping[str, tuple[tuple[str, ...], Node]] = field(default_factory=dict)

    def kind(self, letter: str) -> str:
        if letter in self.kinds:
            return self.kinds[letter]
        if "." in letter:
            return "complex" if self.is_complex and not self.signature else "real"
        if self.has_matrix_letters and letter[0].isupper():
            return "matrix"
        return "whole" if self.signature else "complex" if self.is_complex else "real"

    @cached_property
    def units(self) -> dict[int, Node]:
        """By blade."""
        if self.has_ijk:
            return {blade: Call(name, ()) for blade, name in enumerate("ijk", 1)}
        return {blade: Call(blade_name(blade), ()) for blade in blades(self.signature)[1:]}

    @cached_property
    def imaginary_unit(self) -> Node:
        """Among the quaternions it is h, since i is taken."""
        return Call("h", ()) if self.has_ijk else UNIT

    @cached_property
    def constants(self) -> dict[str, Node]:
        named = [EULER, *self.units.values()]
        named += [self.imaginary_unit] * self.is_complex + [IDENTITY] * bool(self.matrix_size)
        return {each.name: each for each in named if isinstance(each, Call)}

    @property
    def operators(self) -> frozenset[str]:
        return frozenset("SVKTU" if self.has_ijk else "S" if self.signature else "")

    @property
    def vector_blades(self) -> list[int]:
        if self.signature == QUATERNIONS and self.has_ijk:
            return [1, 2, 3]
        return [1 << place for place in range(len(self.signature))]
