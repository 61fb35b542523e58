"""Records a figure's constraints as a straight-line program, which the browser runs in dragging.

The residual functions of `semantics` are called on `Register` objects, whose arithmetic appends
instructions to a tape. So the page needs no second copy of what the statements mean.
"""

import cmath
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from geometry_core.geometry.layout.placement import plan_placement
from geometry_core.geometry.semantics.constraint_system import DEGENERATE
from geometry_core.geometry.semantics.constraints import Constraint
from geometry_core.geometry.semantics.evaluation import Arithmetic, Places
from geometry_core.geometry.semantics.figure import Figure
from geometry_core.geometry.semantics.jacobian import jacobian_at, rank
from geometry_core.geometry.semantics.plane_meaning import in_line, same_direction

# ("input", name), ("const", real, imaginary), or an operation and the numbers of its operands. An
# instruction's number is its index in the program.
Instruction = tuple[str | int | float, ...]

_MAX_POSITION_CONSTRAINTS = 600
_CURVE_PROBES = (0, 1, -1, 1j)  # a curve's values here give its equation, as in `loci.fit_locus`


class Tape:
    """A straight-line program, in which no instruction is repeated."""

    def __init__(self) -> None:
        self.instructions: dict[Instruction, int] = {}

    def emit(self, *instruction: str | int | float) -> "Register":
        return Register(self, self.instructions.setdefault(instruction, len(self.instructions)))

    def register(self, value: "Register | complex") -> "Register":
        """The value itself if it is a register, and otherwise one that holds that constant."""
        if isinstance(value, Register):
            return value
        return self.emit("const", float(value.real), float(value.imag))


@dataclass(frozen=True)
class Register:
    """The result of an instruction. It is `ComplexLike`."""

    tape: Tape
    number: int

    def apply(self, operation: str) -> "Register":
        return self.tape.emit(operation, self.number)

    def _combine(
        self, operation: str, left: "Register | complex", right: "Register | complex"
    ) -> "Register":
        tape = self.tape
        return tape.emit(operation, tape.register(left).number, tape.register(right).number)

    @property
    def real(self) -> "Register":
        return self.apply("re")

    @property
    def imag(self) -> "Register":
        return self.apply("im")

    def conjugate(self) -> "Register":
        return self.apply("conj")

    def __abs__(self) -> "Register":
        return self.apply("abs")

    def __neg__(self) -> "Register":
        return self.apply("neg")

    def __add__(self, other: "Register | complex") -> "Register":
        return self._combine("add", self, other)

    def __radd__(self, other: complex) -> "Register":
        return self._combine("add", other, self)

    def __sub__(self, other: "Register | complex") -> "Register":
        return self._combine("sub", self, other)

    def __rsub__(self, other: complex) -> "Register":
        return self._combine("sub", other, self)

    def __mul__(self, other: "Register | complex") -> "Register":
        return self._combine("mul", self, other)

    def __rmul__(self, other: complex) -> "Register":
        return self._combine("mul", other, self)

    def __truediv__(self, other: "Register | complex") -> "Register":
        return self._combine("div", self, other)

    def __rtruediv__(self, other: complex) -> "Register":
        return self._combine("div", other, self)


# Constants stay Python numbers until they meet a register.
_RECORDING: Arithmetic = Arithmetic(
    number=float,
    degrees=lambda z: z.apply("arg") * (180 / math.pi),
    sqrt=lambda value: value.apply("sqrt") if isinstance(value, Register) else math.sqrt(value),
    rotation=lambda angle: cmath.rect(1, math.radians(angle)),
)


@dataclass(frozen=True)
class Recording:
    """A program, and the numbers of the instructions whose results the page needs."""

    steps: tuple[Instruction, ...]
    zero: tuple[int, ...]  # these are zero where the givens hold
    positive: tuple[int, ...]  # and these are positive
    position: tuple[int, ...]  # these are positive until a drag leaves the figure's position
    freedom: dict[str, int]  # the degrees of freedom of each point; with none it cannot be dragged
    curves: tuple[tuple[int, ...], ...] = ()  # each curve's values at the probes


def record(
    figure: Figure,
    drawn: set[frozenset[str]],
    curves: Sequence[Callable[[Register, Places[Register]], Register]] = (),
) -> Recording:
    """The program for dragging the figure.

    The position that it watches is that of each point relative to the `drawn` segments. Each of
    the `curves` is a function of a point that is zero on a line or circle that the page draws.
    """
    tape, system = Tape(), figure.system
    inputs = {name: tape.emit("input", name.removeprefix("=")) for name in system.names}
    at = Places(inputs, float(figure.sizes[0]), _RECORDING)
    zero = tuple(tape.register(constraint(at)).number for constraint in system.zero)
    positive = tuple(tape.register(constraint(at)).number for constraint in system.positive)
    if figure.is_solid:
        return Recording(tuple(tape.instructions), zero, positive, (), _freedoms_in_space(figure))

    watched = _position_constraints(figure, drawn)[:_MAX_POSITION_CONSTRAINTS]
    position = tuple((constraint(at) * sign).number for constraint, sign in watched)
    with np.errstate(all="ignore"):
        freedom = {step.point: max(0, 2 - len(step.checks)) for step in plan_placement(system)}
    probes = list(map(tape.register, _CURVE_PROBES)) if curves else []
    curve_values = tuple(tuple(curve(probe, at).number for probe in probes) for curve in curves)
    return Recording(tuple(tape.instructions), zero, positive, position, freedom, curve_values)


def _freedoms_in_space(figure: Figure) -> dict[str, int]:
    """1 for each point that can move while those before it stay still, and 0 for the others."""
    jacobian = jacobian_at(figure.system, figure.coordinates[0])
    point_count, name_count = len(figure.points), len(figure.system.names)
    variables = np.arange(point_count, name_count - point_count)

    def freedoms_from(first: int) -> int:
        """Those of the variables and of the points from this index on."""
        x = np.arange(first, point_count)
        y, z = x + name_count, x + name_count - point_count
        columns = np.concatenate([x, y, z, variables])
        return len(columns) - rank(jacobian[:, columns])

    return {
        name: int(freedoms_from(index) > freedoms_from(index + 1))
        for index, name in enumerate(figure.points)
    }


def _position_constraints(
    figure: Figure, drawn: set[frozenset[str]]
) -> list[tuple[Constraint, float]]:
    """Each point's side of each segment, or its order along it, with the sign that it has now."""
    shown = Places({name: instances[0] for name, instances in figure.places.items()})
    watched = []
    for ends in sorted(map(sorted, drawn)):
        for point in figure.points:
            if len({*ends, point}) < 3 or not all(figure.apart(end, point) for end in ends):
                continue
            a, b = ends
            constraints = [Constraint(in_line, (a, b, point))]
            if abs(constraints[0](shown)) < DEGENERATE:
                constraints = [
                    Constraint(same_direction, (a, b, point)),
                    Constraint(same_direction, (b, a, point)),
                ]
            watched += [(c, float(np.sign(c(shown)))) for c in constraints]
    return watched
