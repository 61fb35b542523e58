"""The lines that would finish a construction, by global propagation or the author's solution."""

import math
from collections.abc import Callable, Hashable, Iterator
from contextlib import suppress
from fractions import Fraction
from functools import partial
from itertools import product

import numpy as np

from geometry_core.expressions.tree import Call, Mul, Num
from geometry_core.geometry.construction.classical_constructions import (
    Builder,
    Finished,
    Move,
    Stuck,
)
from geometry_core.geometry.construction.curves import ANY, PROTRACTOR, Curve
from geometry_core.geometry.construction.state import ConstructionState
from geometry_core.geometry.layout import loci
from geometry_core.geometry.layout.guides import (
    Arc,
    Bisector,
    Guide,
    Heading,
    Ring,
    Scaled,
    Shifted,
    Stated,
    Toss,
    Turn,
)
from geometry_core.geometry.layout.propagation import propagate
from geometry_core.geometry.matching.equation_shapes import RATIOS, shape_of
from geometry_core.geometry.reading.printer import write
from geometry_core.geometry.semantics import plane_meaning
from geometry_core.geometry.semantics.constraint_system import system_of
from geometry_core.geometry.semantics.evaluation import Places, linear_form
from geometry_core.geometry.terms.kinds import corners, pick
from geometry_core.geometry.terms.statements import (
    Atom,
    Equation,
    Expression,
    Fact,
    Points,
    Quantity,
    angle,
    atoms,
    degrees,
    is_constant,
    length,
    points_of,
    rename,
)
from geometry_core.protocol.deadline import Deadline
from geometry_core.protocol.phrasing import listed

Angles = list[tuple[Points, int]]  # of the figure, each with its sign


def planned(
    work: ConstructionState, model: ConstructionState | None, deadline: Deadline
) -> list[Move] | None:
    for follow in ([partial(_follow, model)] if model else []) + [lambda b: _Planner(b).run()]:
        builder = Builder(work, deadline)
        try:
            with np.errstate(all="ignore"):
                follow(builder)
        except Finished:
            return builder.needed_moves
        except Stuck:
            continue
    return None


def _follow(model: ConstructionState, builder: Builder) -> None:
    names: dict[str, str] = {}
    needed = model.ancestors(dict(model.roles).values())
    for mark in (mark for mark in model.marks if mark.name in needed):
        own = [Curve(rename(curve.atom, names)) for curve in mark.curves]
        if not mark.is_by_eye and (old := builder.found(model.figure.places[mark.name])):
            names[mark.name] = old
            continue
        builder.look = "The next point is where two lines or circles meet. Which could you draw?"
        builder.how = f"It lies on {listed(curve.description for curve in own)}."
        if mark.is_by_eye:
            builder.look = "You need one more point to work from. It can be placed by eye."
            builder.how = builder.how if own else "Any point will do, away from the others."
            path = builder.draw(own[0]) if own else None
            names[mark.name] = builder.anywhere(path, model.spot(mark.name), mark.name)
        elif own:
            first, second = map(builder.draw, own)
            names[mark.name] = builder.meet(first, second, model.spot(mark.name))
        else:
            _, a, b = points_of(rename(mark.definition[0], names))
            builder.look, builder.how = "A midpoint would help.", f"Halve {a}{b}."
            names[mark.name] = builder.midpoint(a, b)


def _plainer(atom: Atom) -> list[Atom]:
    """In the lengths, angles and bisectors that loci come from."""
    match atom:
        case Fact("circumcentre", (o, a, b, c)):
            return [Fact("radii", (o, a, b, c))]
        case Fact("orthocentre", points):
            return [Fact("perpendicular", four) for four in pick(points, "1023 2031")]
        case Fact("incentre", points):
            return [Fact("bisects", four) for four in pick(points, "0123 0231")]
        case Fact("centroid", points):
            return [Fact("halves", four) for four in pick(points, "1023 2031")]
        case Fact("reflection", (x, point, *ends)):
            return [Equation(length(end, x), length(end, point)) for end in ends]
        case Fact("similar", points):
            both = zip(corners(points[:3]), corners(points[3:]), strict=True)
            return [Equation(angle(*first), angle(*second)) for first, second in both]
        case Equation(Quantity("angle", one), Quantity("angle", other)) if one[1] == other[1]:
            if len(shared := {*one[::2]} & {*other[::2]}) == 1:
                a, c = sorted({*one[::2], *other[::2]} - shared)
                return [atom, Fact("bisects", (*shared, a, one[1], c))]
        case Equation() if (shape := shape_of(atom)).family == RATIOS and abs(shape.level) > 1e-9:
            ratio = Fraction(math.exp(shape.level / shape.weights[0])).limit_denominator(100)
            is_exact = math.isclose(ratio, math.exp(shape.level / shape.weights[0]), rel_tol=1e-12)
            if (
                is_exact
                and [q.kind for q in shape.quantities] == ["length"] * 2
                and not sum(shape.weights)
            ):
                first, second = shape.quantities
                return [
                    Equation(first, _times(ratio, second)),
                    Equation(second, _times(1 / ratio, first)),
                ]
    return [atom]


def _times(factor: Fraction, quantity: Quantity) -> Expression:
    return Mul((Num(factor), quantity))


class _Planner:
    def __init__(self, builder: Builder) -> None:
        self._builder, self._task = builder, builder.work.task
        solved = self._task.solved
        self._at = Places(
            {name: z[:1] for name, z in solved.places.items()}, solved.places.size[:1]
        )
        self._names: dict[str, str] = {}

    def run(self) -> None:
        task, builder = self._task, self._builder
        said = [
            *atoms(task.given.problem.statements),
            *(a for c in task.conditions for a in _plainer(c)),
        ]
        order = propagate(
            system_of(said).zero, task.given.figure.points, task.wanted, task.spare, self._distinct
        )
        for point, guides in order or ():
            near, loci_named = complex(self._at[point][0]), [self._said(guide) for guide in guides]
            if len(guides) == 2 and (old := builder.found(task.solved.places[point])):
                self._names[point] = old
                continue
            count = (
                "may be anywhere",
                "lies on a line or a circle that you can draw",
                "lies on two lines or circles that you can draw",
            )[len(guides)]
            builder.look = f"Think about {point}. It {count}." + " Which?" * bool(guides)
            builder.how = (
                f"{point} lies on {', and on '.join(loci_named)}." if guides else "Place it by eye."
            )
            curves = [self._curve(guide, self._toss(point, guide)) for guide in guides]
            if len(curves) == 2:
                self._names[point] = builder.meet(curves[0], curves[1], near)
            else:
                self._names[point] = builder.anywhere(next(iter(curves), None), near, point)

    def _toss(self, point: str, guide: Guide) -> Toss:
        """The signs with which the guide passes through the solution."""
        keys: dict[Hashable, int] = {}
        guide(self._at[point], self._at, lambda key: keys.setdefault(key, 1))
        for signs in product((1, -1), repeat=len(keys)):
            toss = dict(zip(keys, signs, strict=True)).__getitem__
            path = self._locus(guide, toss)
            if (
                path.exact.all()
                and abs(loci.nearest(path, self._at[point]) - self._at[point])
                < 1e-7 * self._at.size
            ):
                return toss
        raise Stuck(point)

    def _locus(self, guide: Guide, toss: Toss) -> loci.Locus:
        return loci.fitted(partial(guide, at=self._at, toss=toss), np.zeros(1), self._at.size)

    def _distinct(self, point: str, guides: list[Guide]) -> list[Guide]:
        kept: list[tuple[Guide, loci.Locus]] = []
        for guide in filter(self._said, guides):
            with suppress(Stuck):
                path = self._locus(guide, self._toss(point, guide))
                kept += [(guide, path)] * (not any(loci.alike(path, old).all() for _, old in kept))
        return [guide for guide, _ in kept]

    def _own(self, *points: str) -> Points:
        return tuple(self._names.get(point, point) for point in points)

    def _said(self, guide: Guide) -> str:
        """Empty for one that cannot be built."""
        match guide:
            case Heading(through, base, turns):
                start, line, sizes = (
                    self._own(through)[0],
                    "".join(self._own(*base)),
                    [self._size(t) for t in turns],
                )
                if not turns:
                    return (
                        f"the line {line}"
                        if through in base
                        else f"the parallel to {line} through {start}"
                    )
                if sizes == ["90°"]:
                    return f"the perpendicular to {line} through {start}"
                chain = f"whose direction comes from {line} by turns of {listed(sizes)}"
                return f"a line through {start} " + (
                    chain if sizes[1:] else f"that makes {sizes[0]} with {line}"
                )
            case Ring(centre, radius):
                return (
                    f"the circle with centre {self._own(centre)[0]} and radius "
                    f"{write(self._renamed(radius))}"
                )
            case Bisector(ends):
                return f"the perpendicular bisector of {''.join(self._own(*ends))}"
            case Arc(ends, turns):
                chord, sizes = "".join(self._own(*ends)), [self._size(turn) for turn in turns]
                return (
                    f"the circle with diameter {chord}"
                    if sizes == ["90°"]
                    else f"a circle from which {chord} is seen at {listed(sizes)}"
                )
            case Scaled(other, inner, centre, factor) if self._said(inner):
                change = {0.5: "halved towards", 2.0: "doubled away from", -1.0: "reflected in"}[
                    factor
                ]
                return f"the locus of {other} ({self._said(inner)}) {change} {self._own(centre)[0]}"
            case Shifted(other, inner, _, distance) if self._said(inner):
                return (
                    f"the locus of {other} ({self._said(inner)}) shifted by "
                    f"{write(self._renamed(distance))}"
                )
            case Stated(point, test):
                return next((text for text, _ in self._stated(point, test)), "")
        return ""

    def _size(self, turn: Turn) -> str:
        return write(self._renamed(turn.size))

    def _renamed(self, size: Expression) -> Expression:
        renamed = rename(Equation(size, size), self._names)
        assert isinstance(renamed, Equation)
        return renamed.left

    def _stated(
        self, point: str, test: plane_meaning.Test
    ) -> Iterator[tuple[str, Callable[[], Curve]]]:
        build, names = self._builder, self._own(*(name for name in test.names if name != point))
        if test.function is plane_meaning.bisects and test.names[0] == point:
            yield f"the bisector of ∠{''.join(names)}", partial(build.angle_bisector, *names)
        elif test.function is plane_meaning.on_a_circle:
            yield f"the circle through {listed(names)}", partial(self._circumcircle, *names)
        elif test.function is plane_meaning.halves and test.names[1] == point and len(names) == 3:
            yield (
                f"the line from {names[0]} to the midpoint of {''.join(names[1:])}",
                lambda: build.line(names[0], build.midpoint(*names[1:])),
            )
        match test.source:
            case Equation(
                Quantity("length", one),
                Mul((Num(ratio), Quantity("length", other))),
            ) if point in one and point in other:
                a, b = self._own(*({*one} - {point}), *({*other} - {point}))
                text = (
                    f"the circle of points whose distances from {a} and {b} are as "
                    f"{ratio.numerator} to {ratio.denominator}"
                )
                yield text, partial(self._apollonius, a, b, ratio)

    def _circumcircle(self, a: str, b: str, c: str) -> Curve:
        build = self._builder
        return build.at_once(Curve(Fact("concyclic", (a, b, c, ANY)))) or build.circle(
            build.meet(build.bisector(a, b), build.bisector(a, c), 0), a
        )

    def _apollonius(self, a: str, b: str, ratio: Fraction) -> Curve:
        inner, outer = (self._builder.divided(a, b, ratio / (ratio + sign)) for sign in (1, -1))
        return self._builder.circle(self._builder.midpoint(inner, outer), inner)

    def _angles(self, turns: tuple[Turn, ...], toss: Toss) -> tuple[float, Angles]:
        fixed, copied = 0.0, Angles()
        for turn in turns:
            size, sign = self._renamed(turn.size), turn.sign(toss)
            if is_constant(size):
                fixed += sign * self._task.solved.value(size)
            elif isinstance(size, Quantity) and size.kind == "angle":
                copied.append((size.points, sign))
            else:
                raise Stuck(size)
        return fixed, copied

    def _heading(self, start: str, base: Points, fixed: float, copied: Angles) -> Curve:
        build, fixed = self._builder, round(fixed, 9) % 180
        if not copied and fixed in (0, 90):
            if fixed:
                return build.perpendicular(start, *base)
            return (
                build.line(*base)
                if start in build.points_on(Curve.line(*base))
                else build.parallel(start, *base)
            )
        if not copied:
            size = degrees(Fraction(fixed).limit_denominator(10**6))
            if drawn := build.at_once(
                Curve(Equation(Quantity("directed", (*base, start, ANY)), size))
            ):
                return drawn
        is_in_line = start in build.points_on(Curve.line(*base))
        end = base[base[0] == start] if is_in_line else build.shifted(start, *base)
        for corner, sign in copied:
            end = build.turned_as(start, end, corner, sign)
        if copied and fixed and (fixed == 90 or self._task.allows(PROTRACTOR)):
            return self._heading(start, (start, end), fixed, [])
        return build.line(start, build.turned(start, end, fixed - 180 * (fixed > 90)))

    def _segment(self, size: Expression) -> Expression:
        """Something for a compass to take: a length of the figure, or a number."""
        build = self._builder
        if is_constant(size) or (isinstance(size, Quantity) and size.kind == "length"):
            return size
        match size:
            case Call("sqrt", (Mul((Quantity("length", (a, b)), Quantity("length") as other)),)):
                end = build.laid_off(b, a, other, -1)
                around = build.circle(build.midpoint(a, end), a)
                return length(b, build.meet(build.perpendicular(b, a, b), around, 1e3 * (1 + 1j)))
        terms = sorted((linear_form(size) or {}).items(), key=lambda term: term[1] < 0)
        if not terms or any(quantity.kind != "length" for quantity, _ in terms):
            raise Stuck(size)
        (start, end), *others = (
            (
                q.points[0],
                build.divided(
                    q.points[0], q.points[1], Fraction(abs(weight)).limit_denominator(100)
                ),
            )
            for q, weight in terms
        )
        for ends, (_, weight) in zip(others, terms[1:], strict=True):
            end = build.laid_off(end, start, length(*ends), -1 if weight > 0 else 1)
        return length(start, end)

    def _curve(self, guide: Guide, toss: Toss) -> Curve:
        build = self._builder
        match guide:
            case Heading(through, base, turns):
                return self._heading(
                    self._own(through)[0], self._own(*base), *self._angles(turns, toss)
                )
            case Ring(centre, radius):
                return build.compass(self._own(centre)[0], self._segment(self._renamed(radius)))
            case Bisector(ends):
                return build.bisector(*self._own(*ends))
            case Arc(ends, turns):
                (a, b), (fixed, copied) = self._own(*ends), self._angles(turns, toss)
                if not copied and round(fixed, 9) % 180 == 90:
                    return build.circle(build.midpoint(a, b), a)
                # The radius to an end of the chord makes 90° less that angle with the chord.
                spoke = self._heading(
                    a, (a, b), 90 - fixed, [(corner, -sign) for corner, sign in copied]
                )
                return build.circle(build.meet(spoke, build.bisector(a, b), 0), a)
            case Scaled(_, inner, centre, factor):
                (fixed_point,) = self._own(centre)
                return self._image(
                    self._curve(inner, toss),
                    lambda p: build.divided(fixed_point, p, Fraction(factor)),
                )
            case Shifted(_, inner, heading, distance):
                base = self._own(*heading.base)
                along = self._heading(base[0], base, *self._angles(heading.turns, toss))
                around = build.compass(base[0], self._segment(self._renamed(distance)))
                end = build.meet(along, around, build.at(base[0])[0] + guide.shift(self._at, toss))
                return self._image(
                    self._curve(inner, toss), lambda p: build.shifted(p, base[0], end)
                )
        assert isinstance(guide, Stated)
        return next(self._stated(guide.point, guide.test))[1]()

    def _image(self, curve: Curve, moved: Callable[[str], str]) -> Curve:
        build = self._builder
        on, others = build.points_on(curve), build.work.figure.points
        if curve.centre:
            other = next(point for point in others if point != curve.centre)
            through = (
                on[0] if on else build.meet(curve, build.line(curve.centre, other), build.at(other))
            )
            return build.circle(moved(curve.centre), moved(through))
        if curve.is_round or not on:
            raise Stuck(curve.label)
        other = next(point for point in others if point != on[0])
        second = on[1] if on[1:] else build.meet(curve, build.circle(on[0], other), build.at(other))
        return build.line(moved(on[0]), moved(second))
