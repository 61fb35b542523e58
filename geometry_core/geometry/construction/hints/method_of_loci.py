"""Plans a construction by the method of loci: each wanted point is where two loci meet.

`layout.propagation` finds an order for the points, and for each point its loci, which it calls
guides. A guide may leave signs open, such as the side on which an angle is laid off. They are read
from the task's solved figure.
"""

import math
from collections.abc import Hashable, Sequence
from fractions import Fraction
from itertools import product

import numpy as np

from geometry_core.expressions.tree import Mul, Num
from geometry_core.geometry.construction.hints.builder import CannotConstruct
from geometry_core.geometry.construction.hints.classical_constructions import ClassicalBuilder
from geometry_core.geometry.construction.hints.locus_constructions import LocusConstructor
from geometry_core.geometry.construction.hints.locus_descriptions import describe_locus
from geometry_core.geometry.construction.hints.student_names import StudentNames
from geometry_core.geometry.layout import loci
from geometry_core.geometry.layout.guides import Guide, SignChooser
from geometry_core.geometry.layout.propagation import propagate
from geometry_core.geometry.matching.equation_shapes import Family, shape_of
from geometry_core.geometry.semantics.constraint_system import system_of
from geometry_core.geometry.semantics.evaluation import Places
from geometry_core.geometry.terms.kinds import corners, pick
from geometry_core.geometry.terms.statements import (
    Atom,
    Equation,
    Fact,
    Quantity,
    angle,
    atoms,
    length,
)

_INCIDENCE_TOLERANCE = 1e-7  # relative to the size of the figure
_MAX_RATIO_DENOMINATOR = 100


def construct_by_loci(builder: ClassicalBuilder) -> None:
    """Construct the wanted points. Success is signalled by the builder's `GoalReached`."""
    _LociPlanner(builder).run()


class _LociPlanner:
    def __init__(self, builder: ClassicalBuilder) -> None:
        self._builder = builder
        self._task = builder.state.task
        solved = self._task.solved
        # The first instance alone, which is the one shown.
        self._solution = Places(
            {name: z[:1] for name, z in solved.places.items()}, solved.sizes[:1]
        )
        self._names = StudentNames()
        self._constructor = LocusConstructor(builder, self._names, self._solution)

    def run(self) -> None:
        task = self._task
        conditions = atoms(task.given.problem.statements)
        for condition in task.conditions:
            conditions += _as_locus_conditions(condition)
        order = propagate(
            system_of(conditions).zero,
            task.given.figure.points,
            task.wanted,
            task.spare_freedoms,
            self._usable_guides,
        )
        for point, guides in order or ():
            self._names.add(point, self._construct_point(point, guides))

    def _construct_point(self, point: str, guides: Sequence[Guide]) -> str:
        """Put a wanted point on its guides, of which it has two at most. Returns its new name."""
        builder = self._builder
        if len(guides) == 2 and (existing := builder.point_at(self._task.solved.places[point])):
            return existing
        self._explain(point, guides)
        near = complex(self._solution[point][0])
        curves = [self._constructor.construct(g, self._solve_signs(point, g)) for g in guides]
        if len(curves) == 2:
            return builder.intersect(curves[0], curves[1], near)
        return builder.place_by_eye(curves[0] if curves else None, near, point)

    def _explain(self, point: str, guides: Sequence[Guide]) -> None:
        if not guides:
            self._builder.explain(f"Think about {point}. It may be anywhere.", "Place it by eye.")
            return
        loci_wanted = "a line or a circle" if len(guides) == 1 else "two lines or circles"
        descriptions = ", and on ".join(describe_locus(guide, self._names) for guide in guides)
        self._builder.explain(
            look=f"Think about {point}. It lies on {loci_wanted} that you can draw. Which?",
            how=f"{point} lies on {descriptions}.",
        )

    def _usable_guides(self, point: str, guides: list[Guide]) -> list[Guide]:
        """Those of a known kind that pass through the solution, each line or circle only once."""
        usable: list[Guide] = []
        seen: list[loci.LineOrCircle] = []
        for guide in guides:
            if not describe_locus(guide, self._names):
                continue
            try:
                locus = self._locus(guide, self._solve_signs(point, guide))
            except CannotConstruct:
                continue
            if not any(loci.are_same(locus, other).all() for other in seen):
                usable.append(guide)
                seen.append(locus)
        return usable

    def _solve_signs(self, point: str, guide: Guide) -> SignChooser:
        """The signs with which the guide passes through the solution, found by trying them all."""
        position = self._solution[point]
        # Evaluating the guide once shows which signs it asks for.
        open_signs: dict[Hashable, int] = {}
        guide(position, self._solution, lambda key: open_signs.setdefault(key, 1))
        tolerance = _INCIDENCE_TOLERANCE * self._solution.size
        for values in product((1, -1), repeat=len(open_signs)):
            signs = dict(zip(open_signs, values, strict=True)).__getitem__
            locus = self._locus(guide, signs)
            if locus.exact.all() and abs(loci.nearest(locus, position) - position) < tolerance:
                return signs
        raise CannotConstruct(point)

    def _locus(self, guide: Guide, signs: SignChooser) -> loci.LineOrCircle:
        return loci.fit_locus(
            lambda z: guide(z, self._solution, signs), np.zeros(1), self._solution.size
        )


def _as_locus_conditions(atom: Atom) -> list[Atom]:
    """Restate a condition in the lengths, angles and bisectors that propagation finds loci for."""
    match atom:
        case Fact("circumcentre", points):
            return [Fact("radii", points)]
        case Fact("orthocentre", points):
            return [Fact("perpendicular", altitude) for altitude in pick(points, "1023 2031")]
        case Fact("incentre", points):
            return [Fact("bisects", bisector) for bisector in pick(points, "0123 0231")]
        case Fact("centroid", points):
            return [Fact("halves", median) for median in pick(points, "1023 2031")]
        case Fact("reflection", (image, point, *mirror)):
            return [Equation(length(end, image), length(end, point)) for end in mirror]
        case Fact("similar", points):
            pairs = zip(corners(points[:3]), corners(points[3:]), strict=True)
            return [Equation(angle(*first), angle(*second)) for first, second in pairs]
        case Equation(Quantity("angle", (a, vertex, b)), Quantity("angle", (c, other_vertex, d))):
            if vertex != other_vertex:
                return [atom]
            shared_ends = {a, b} & {c, d}
            if len(shared_ends) == 1:
                first, last = sorted({a, b, c, d} - shared_ends)
                return [atom, Fact("bisects", (*shared_ends, first, vertex, last))]
        case Equation():
            return _as_multiples(atom) or [atom]
    return [atom]


def _as_multiples(equation: Equation) -> list[Atom]:
    """A rational ratio of two lengths, solved for each. It is empty for any other equation.

    For example, "AP : PB = 2 : 3" gives AP = (2/3)·PB and PB = (3/2)·AP.
    """
    # The shape of a ratio is linear in logarithms: w·log(AP) − w·log(PB) = constant.
    shape = shape_of(equation)
    if shape.family != Family.RATIOS or not abs(shape.constant) > 1e-9:
        return []
    kinds = [quantity.kind for quantity in shape.quantities]
    if kinds != ["length", "length"] or sum(shape.weights) != 0:
        return []
    value = math.exp(shape.constant / shape.weights[0])
    ratio = Fraction(value).limit_denominator(_MAX_RATIO_DENOMINATOR)
    if not math.isclose(ratio, value, rel_tol=1e-12):
        return []
    first, second = shape.quantities
    return [
        Equation(first, Mul((Num(ratio), second))),
        Equation(second, Mul((Num(1 / ratio), first))),
    ]
