"""The check of a line under Decompose, and its hints."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace

from geometry_core.algebra.common.interfaces import verdict
from geometry_core.algebra.common.lines import Names, TypedLine
from geometry_core.algebra.common.milestones import counted
from geometry_core.algebra.common.setting import AlgebraSetting
from geometry_core.algebra.varieties.line_parser import Case, read_cases, written
from geometry_core.cas.numbers import calculus
from geometry_core.cas.numbers.field import Poly
from geometry_core.cas.numbers.scalars import PastLimit, Undecided
from geometry_core.cas.numbers.univariate import NotPolynomial
from geometry_core.cas.polynomials import components, rings
from geometry_core.cas.polynomials.ideals import Piece, basis, product
from geometry_core.expressions.text_printer import write
from geometry_core.expressions.tree import ZERO, Relation, Sym, variables_of
from geometry_core.protocol.deadline import Deadline, OutOfTime
from geometry_core.protocol.errors import ReadError
from geometry_core.protocol.hints import Suggestion
from geometry_core.protocol.phrasing import listed
from geometry_core.protocol.verdicts import Displayed, Verdict

_MOST_WRITTEN = 45  # terms in one case


@dataclass(frozen=True)
class DecompositionState:
    names: Names
    cases: tuple[Case, ...]
    pieces: tuple[Piece, ...]  # one for each case
    seen: frozenset[object] = frozenset()
    is_complete: bool = False


class Decompose:
    skill = "decomposing varieties"

    def __init__(self, setting: AlgebraSetting) -> None:
        system = setting.world.system
        if (
            system.signature
            or system.matrix_size
            or setting.conditions
            or "real" in setting.over.lower()
        ):
            raise ReadError(
                "Decompose: is over the complex numbers, and its givens are definitions."
            )
        cases = read_cases(TypedLine(setting.entry.text, 0), setting.vocabulary)
        sides = (
            calculus.unfolded(r.left - r.right, system) for case in cases for r in case.relations
        )
        free = sorted(
            variables_of(*sides), key=lambda name: (name.rstrip("0123456789"), len(name), name)
        )
        order = (
            " ".join(entry.text for entry in setting.document.get("for", ()))
            .replace(",", " ")
            .replace("<", " ")
            .split()
        )
        if not free or (order and sorted(order) != sorted(free)):
            raise ReadError("Decompose: needs letters, and For: lists them all, the lowest first.")
        self._ring = rings.Letters((order or free)[::-1])
        known = setting.vocabulary.letters | set(free)
        names = Names(
            setting.world, replace(setting.vocabulary, letters=known, admits=lambda _: False)
        )
        self._splits: dict[object, components.Split | None] = {}
        self.start = DecompositionState(
            names, tuple(cases), self._pieces(cases, names, Deadline.after(3))
        )
        self.goal, self._milestones = written(cases), counted(setting)

    def _pieces(self, cases: list[Case], names: Names, deadline: Deadline) -> tuple[Piece, ...]:
        found = []
        for case in cases:
            zero, nonzero = list[Poly](), list[Poly]()
            for relation in case.relations:
                gap = calculus.unfolded(relation.left - relation.right, names.world.system)
                try:
                    top, divisors = self._ring.quotient(gap, deadline)
                except NotPolynomial:
                    raise ReadError(
                        "Here each side is a polynomial with rational coefficients, or a quotient "
                        "of two."
                    ) from None
                (zero if relation.sign == "=" else nonzero).append(top)
                nonzero += [poly for poly in divisors if not poly.is_constant()]
            piece = Piece(
                tuple(poly for poly in zero if poly != 0), product(nonzero, self._ring.context)
            )
            found.append(piece.closure(deadline) if case.is_closure else piece)
        return tuple(found)

    def read(self, state: DecompositionState, typed: TypedLine) -> Displayed:
        let = state.names.after_let(typed)
        return let[1] if let else written(read_cases(typed, state.names.vocabulary))

    def judge(
        self, state: DecompositionState, typed: TypedLine, deadline: Deadline
    ) -> tuple[Verdict, DecompositionState]:
        if let := state.names.after_let(typed):
            found = verdict("ok", "That letter now has that meaning.", let[1])
            return found, replace(state, names=let[0])
        cases = read_cases(typed, state.names.vocabulary)
        said, pieces = written(cases), self._pieces(cases, state.names, deadline)
        try:
            for own, others, wording, mistake in (
                (pieces, state.pieces, "meets your line but not the system", "gained-root"),
                (state.pieces, pieces, "meets the system but none of your cases", "lost-root"),
            ):
                if stray := next(
                    filter(None, (piece.outside(others, deadline) for piece in own)), None
                ):
                    return verdict(
                        "false", f"{self._example(stray, deadline)} {wording}.", said, mistake
                    ), state
        except PastLimit:
            raise Undecided from None
        after = DecompositionState(
            state.names, tuple(cases), pieces, state.seen | ({said.text} - {self.goal.text})
        )
        lack = "Whether its cases are irreducible could not be decided."
        with suppress(Undecided, PastLimit, OutOfTime):
            lack = self._lack(after, deadline)
        if not lack and (complaint := self._milestones.complaint(state.seen)):
            return verdict("unjustified", complaint, said, "no-working"), state
        message = (
            "Yes, those are the same zeros. "
            f"{lack or 'Each case is irreducible, and each is needed.'}"
        )
        return verdict("ok", message, said), replace(
            after, is_complete=state.is_complete or not lack
        )

    def _example(self, piece: Piece, deadline: Deadline) -> str:
        values: dict[int, int] = {}
        with suppress(OutOfTime, PastLimit):
            values = piece.example(deadline.part(0.5))
        said = listed(
            f"{write(Sym(self._ring.names[p]))} = {str(v).replace('-', '−')}"
            for p, v in values.items()
        )
        if len(values) == len(self._ring.names):
            return f"The point {said}"
        return f"A point with {said}" if values else "Some point"

    def _split(self, piece: Piece, deadline: Deadline) -> components.Split | None:
        if piece.key not in self._splits:
            self._splits[piece.key] = components.split(piece, deadline)
        return self._splits[piece.key]

    def _needless(self, pieces: tuple[Piece, ...], deadline: Deadline) -> int | None:
        for place, piece in reversed(list(enumerate(pieces))):
            others = (other for number, other in enumerate(pieces) if number != place)
            if piece.is_empty(deadline) or any(not piece.outside([o], deadline) for o in others):
                return place
        return None

    def _lack(self, state: DecompositionState, deadline: Deadline) -> str:
        if not all(piece.nonzero.is_constant() for piece in state.pieces):
            return "A case with ≠ is not a variety yet."
        if not state.names.are_original(*(r for case in state.cases for r in case.relations)):
            return "Write it in the problem's own letters to finish."
        if self._needless(state.pieces, deadline) is not None:
            return "One of the cases is not needed."
        return "A case can be split further." * any(self._split(p, deadline) for p in state.pieces)

    def _case(self, equations: list[Poly], nonzero: Poly | None = None) -> Case:
        ring = self._ring
        said = [
            Relation(ring.tree(ring.tidy(p), components.is_reducible(p)), "=", ZERO)
            for p in equations
        ]
        extra = (
            [] if nonzero is None else [Relation(ring.tree(ring.tidy(nonzero), True), "≠", ZERO)]
        )
        return Case((*said, *extra), nonzero is not None)

    def _tidied(self, equations: list[Poly], deadline: Deadline, kept: Poly | None = None) -> Case:
        """The shortest equations of a basis, or of those at hand, that have the same zeros."""
        one = self._ring.context.constant(1)
        lexical = basis(equations, deadline)[::-1]
        found = rings.distinct([*filter(None, [kept]), *lexical, *equations])
        found = found if sum(map(len, lexical)) <= 4 * _MOST_WRITTEN else equations
        for poly in sorted(found, key=lambda p: (-len(p), p in lexical, -p.total_degree())):
            others = [other for other in found if other is not poly]
            if poly is not kept and Piece(tuple(others), one).where(nonzero=poly).is_empty(
                deadline
            ):
                found = others
        return self._case(found)

    def steps(self, state: DecompositionState, deadline: Deadline) -> Iterator[Suggestion]:
        def line(place: int, new: list[Case]) -> str:
            return written([*state.cases[:place], *new, *state.cases[place + 1 :]]).text

        def named(place: int) -> str:
            return f"case {place + 1}" if state.cases[1:] else "the system"

        if not state.names.are_original(*(r for case in state.cases for r in case.relations)):
            cases = [
                self._case(list(p.equations), None if p.nonzero.is_constant() else p.nonzero)
                for p in state.pieces
            ]
            yield Suggestion(
                written(cases).text,
                "Your last line has letters of your own in it.",
                "Put back what they stand for.",
            )
        if (place := self._needless(state.pieces, deadline)) is not None:
            yield Suggestion(
                line(place, []),
                f"Look at {named(place)}.",
                "It has no zeros that another case lacks. Drop it.",
            )
        for place, piece in enumerate(state.pieces):
            for new, how in self._moves(state.cases[place], piece, deadline):
                yield Suggestion(line(place, new), f"Look at {named(place)}.", how)
        yield Suggestion(
            written(list(state.cases)).text,
            "Can any case be split?",
            "None can. Write the system as your answer.",
        )

    def _moves(
        self, case: Case, piece: Piece, deadline: Deadline
    ) -> Iterator[tuple[list[Case], str]]:
        ring, equations = self._ring, list(piece.equations)
        if not piece.nonzero.is_constant():
            yield (
                [replace(case, is_closure=True)],
                "Take its closure: the whole has every limit of its points.",
            )
            return
        if reducible := [poly for poly in equations if components.is_reducible(poly)]:
            poly = min(reducible, key=len)
            others = [other for other in equations if other is not poly]
            cases = [self._tidied([part, *others], deadline) for part in rings.factors(poly)]
            yield (
                cases,
                f"{write(ring.tree(poly, True))} is a product. Take each factor in turn, and tidy "
                "the rest.",
            )
        if (found := self._split(piece, deadline)) is None:
            return
        lexical = basis(equations, deadline)[::-1]
        if found.kind == "factors":
            how = "Combine the equations so as to remove letters, until you reach one that factors."
            yield [self._tidied([found.poly, *equations], deadline, found.poly)], how
            return
        chain = components.chain_of(lexical[::-1])[::-1]
        initials = rings.distinct(
            part for member in chain for part in rings.factors(rings.initial(member))
        )
        special = self._tidied([found.poly, *equations], deadline)
        how = (
            f"In triangular form, {write(ring.tree(ring.tidy(found.poly)))} divides a leading "
            "coefficient. "
            "Make one case where it is 0, and take the closure of the rest."
        )
        closed = piece.where(nonzero=found.poly).closure(deadline).equations
        if sum(map(len, closed)) <= _MOST_WRITTEN:
            yield [self._tidied(list(closed), deadline), special], how
        yield [self._case(chain, product(initials, ring.context)), special], how
        yield [self._case(equations, found.poly), special], how

    def outlook(self, state: DecompositionState) -> str:
        return (
            "The work is finished when each case is irreducible over the rationals, and none lies "
            "inside another."
        )
