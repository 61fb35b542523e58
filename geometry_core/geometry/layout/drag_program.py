"""Records the arithmetic of a figure's tests, so that a page can repeat it while dragging."""

import cmath
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from geometry_core.geometry.layout import legibility
from geometry_core.geometry.layout.placement import plan
from geometry_core.geometry.semantics.constraint_system import rank, slopes_at
from geometry_core.geometry.semantics.evaluation import Arithmetic, Places, Value
from geometry_core.geometry.semantics.figure import Figure
from geometry_core.geometry.semantics.plane_meaning import Test, in_line, same_way
from geometry_core.geometry.terms.statements import Points

Instruction = tuple[str | int | float, ...]
_MOST_POSITION_TESTS = 600


class Tape:
    """A straight-line program, in which no step is repeated."""

    def __init__(self) -> None:
        self.steps: dict[Instruction, int] = {}

    def step(self, *instruction: str | int | float) -> "Register":
        return Register(self, self.steps.setdefault(instruction, len(self.steps)))

    def register(self, value: "Register | complex") -> "Register":
        if isinstance(value, Register):
            return value
        return self.step("const", float(value.real), float(value.imag))


def _binary(operation: str, reflected: bool = False) -> Callable[..., "Register"]:
    def apply(self: "Register", other: "Register | complex") -> "Register":
        numbers = (self.number, self.tape.register(other).number)
        return self.tape.step(operation, *(numbers[::-1] if reflected else numbers))

    return apply


def _unary(operation: str) -> Callable[..., "Register"]:
    return lambda self: self.tape.step(operation, self.number)


@dataclass(frozen=True)
class Register:
    tape: Tape
    number: int

    __add__, __radd__ = _binary("add"), _binary("add", reflected=True)
    __sub__, __rsub__ = _binary("sub"), _binary("sub", reflected=True)
    __mul__, __rmul__ = _binary("mul"), _binary("mul", reflected=True)
    __truediv__, __rtruediv__ = _binary("div"), _binary("div", reflected=True)
    __neg__, __abs__, conjugate = _unary("neg"), _unary("abs"), _unary("conj")
    real, imag = property(_unary("re")), property(_unary("im"))


_RECORDED = Arithmetic(
    float,
    lambda z: _unary("arg")(z) * (180 / math.pi),
    lambda value: _unary("sqrt")(value) if isinstance(value, Register) else math.sqrt(value),
    lambda angle: cmath.rect(1, math.radians(angle)),
)


@dataclass(frozen=True)
class Recording:
    steps: tuple[Instruction, ...]
    zero: tuple[int, ...]
    positive: tuple[int, ...]
    position: tuple[int, ...]
    freedom: dict[str, int]
    curves: tuple[tuple[int, ...], ...] = ()


def record(
    figure: Figure,
    drawn: set[frozenset[str]],
    curves: Sequence[Callable[[Value, Places], Value]] = (),
) -> Recording:
    """The position that is watched is that of each point against the `drawn` segments.

    Each of the `curves` is a function of a spot, which vanishes on a line or a circle.
    """
    tape, system = Tape(), figure.system
    inputs = {name: tape.step("input", name.removeprefix("=")) for name in system.names}
    at = Places(inputs, float(figure.places.size[0]), _RECORDED)

    def recorded(tests: tuple[Test, ...]) -> tuple[int, ...]:
        return tuple(tape.register(test(at)).number for test in tests)

    zero, positive = recorded(system.zero), recorded(system.positive)
    if figure.is_solid:
        return Recording(tuple(tape.steps), zero, positive, (), _freedoms(figure))
    position = tuple(
        (test(at) * sign).number for test, sign in _position(figure, drawn)[:_MOST_POSITION_TESTS]
    )
    with np.errstate(all="ignore"):
        freedom = {step.point: max(0, 2 - len(step.checks)) for step in plan(system)}
    probes = [tape.register(spot) for spot in (0, 1, -1, 1j)] if curves else []
    fits = tuple(tuple(curve(spot, at).number for spot in probes) for curve in curves)
    return Recording(tuple(tape.steps), zero, positive, position, freedom, fits)


def _freedoms(figure: Figure) -> dict[str, int]:
    """In space: can a point move at all while those before it stay? Then it is dragged freely."""
    system, slopes = figure.system, slopes_at(figure.system, figure.coordinates[0])
    count, total, found = len(figure.points), len(system.names), {}

    def motions(first: int) -> int:
        later = np.arange(first, count)
        columns = np.concatenate(
            [later, total + later, total - count + later, np.arange(count, total - count)]
        )
        return len(columns) - rank(slopes[:, columns])

    for place, name in enumerate(figure.points):
        found[name] = int(motions(place) > motions(place + 1))
    return found


def _position(figure: Figure, drawn: set[frozenset[str]]) -> list[tuple[Test, float]]:
    found = []
    shown = Places({name: spots[0] for name, spots in figure.places.items()})
    for ends in sorted(map(sorted, drawn)):
        for point in figure.points:
            names: Points = (*ends, point)
            if len(set(names)) < 3 or not all(figure.apart(end, point) for end in ends):
                continue
            tests = [Test(in_line, names)]
            if abs(tests[0](shown)) < legibility.FLAT:
                tests = [Test(same_way, names), Test(same_way, (ends[1], ends[0], point))]
            found += [(test, float(np.sign(test(shown)))) for test in tests]
    return found
