"""The algebra in which a problem is set, and what its variables and functions stand for."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

from geometry_core.cas.numbers.blades import QUATERNIONS, Signature, basis_blades, blade_name
from geometry_core.expressions.tree import EULER, IMAGINARY_UNIT, Call, Node
from geometry_core.expressions.vector_products import Grades, grade

REAL_KINDS = ("real", "integer")
SCALAR_KINDS = (*REAL_KINDS, "complex")
IDENTITY = Call("I", ())  # the identity matrix, or in geometry the pseudoscalar

FunctionDefinition = tuple[tuple[str, ...], Node]  # the names of the parameters, and the body


@dataclass(frozen=True, eq=False)
class NumberSystem:
    """With no arguments, it is the real numbers."""

    is_complex: bool = False
    signature: Signature = ()  # of the Clifford algebra, if there is one
    has_ijk: bool = False  # the quaternions, as opposed to the same algebra written in e1 and e2
    matrix_size: int = 0  # of I, and of the capital letters if they are matrices
    is_size_open: bool = False  # The problem states no size, so `matrix_size` is only an example.
    has_matrix_letters: bool = False  # Capital letters are matrices.
    divides_on_the_right: bool = False  # p/q means pq⁻¹. Otherwise it is refused as ambiguous.
    geometry: str = ""  # "vectors", "ring" or "conformal"; in these, capital letters are points
    has_infinitesimals: bool = False
    infinitesimal: str = ""  # the variable that is a positive infinitesimal
    kinds: Mapping[str, str] = field(default_factory=dict)  # those declared; see `kind`
    definitions: Mapping[str, Node] = field(default_factory=dict)  # of variables and coordinates
    functions: Mapping[str, FunctionDefinition] = field(default_factory=dict)

    def kind(self, name: str) -> str:
        """What a variable ranges over, as declared or by default.

        It is real, integer, complex, point, vector, unit vector, matrix, whole (any element of the
        Clifford algebra) or unit (any of length 1). A name with a dot, like "q.0", is a coordinate.
        """
        if name in self.kinds:
            return self.kinds[name]
        if "." in name:
            return "complex" if self.is_complex and not self.signature else "real"
        if self.geometry:
            return "point" if name[0].isupper() else "real"
        if self.has_matrix_letters and name[0].isupper():
            return "matrix"
        if self.signature:
            return "whole"
        return "complex" if self.is_complex else "real"

    def are_scalars(self, names: list[str]) -> bool:
        """Whether all these variables are real or complex numbers, and so commute."""
        return all(self.kind(name) in SCALAR_KINDS for name in names)

    @cached_property
    def units(self) -> dict[int, Node]:
        """How each basis blade other than 1 is written."""
        if self.has_ijk:
            return {blade: Call(name, ()) for blade, name in enumerate("ijk", 1)}
        blades = basis_blades(self.signature)[1:]
        if self.geometry:
            return {blade: self._geometric_unit(blade) for blade in blades}
        return {blade: Call(blade_name(blade), ()) for blade in blades}

    def _geometric_unit(self, blade: int) -> Node:
        if blade.bit_count() == len(self.signature):
            return IMAGINARY_UNIT if self.geometry == "ring" else IDENTITY
        null_part, euclidean_part = divmod(blade, 1 << self.dimension)
        names = [blade_name(euclidean_part)] if euclidean_part else []
        if null_part & 0b01:
            names.append("f")
        if null_part & 0b10:
            names.append("f0")
        factors = tuple(Call(name, ()) for name in names)
        return Call("wedge", factors) if len(factors) > 1 else factors[0]

    @property
    def dimension(self) -> int:
        """The dimension of ordinary space. The conformal model has two more basis vectors."""
        return len(self.signature) - 2 if self.geometry == "conformal" else len(self.signature)

    @property
    def grades(self) -> Grades | None:
        """In geometry, the function that tells the parser and the printer the grade of a name."""
        return self._grade_of_name if self.geometry else None

    def _grade_of_name(self, name: str) -> int | None:
        """None if it may be of mixed grade. A function's name is given with "()" after it."""
        if name.endswith("()"):
            return None if name.removesuffix("()") in self.functions else 0
        if name == "I":
            return len(self.signature)
        if name not in self.kinds and name in self.constants:
            blades = (blade for blade, unit in self.units.items() if unit == self.constants[name])
            return next(blades, 0).bit_count()
        if name in self.definitions:
            return grade(self.definitions[name], self._grade_of_name)
        kind = self.kind(name)
        if kind in ("whole", "unit"):
            return None
        return 0 if kind in REAL_KINDS else 1

    @cached_property
    def imaginary_unit(self) -> Node:
        """The complex unit. Among the quaternions it is written h, since i is taken."""
        return Call("h", ()) if self.has_ijk else IMAGINARY_UNIT

    @cached_property
    def constants(self) -> dict[str, Node]:
        """The names that are constants in this system, and so cannot be variables."""
        trees = [EULER, *self.units.values()]
        if self.is_complex:
            trees.append(self.imaginary_unit)
        if self.matrix_size:
            trees.append(IDENTITY)
        return {tree.name: tree for tree in trees if isinstance(tree, Call) and not tree.arguments}

    @property
    def operators(self) -> frozenset[str]:
        """Those of Hamilton's operators that may be used, such as S for the scalar part."""
        if self.has_ijk:
            return frozenset("SVKTU")
        if self.signature and not self.geometry:
            return frozenset("S")
        return frozenset()

    @property
    def vector_blades(self) -> list[int]:
        """The blades that an ordinary vector is made of. For Hamilton they are i, j and k."""
        if self.signature == QUATERNIONS and self.has_ijk:
            return [1, 2, 3]
        return [1 << axis for axis in range(self.dimension)]
