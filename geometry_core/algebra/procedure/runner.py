"""Brings an algorithm to any state of an attempt, for the checker, the hinter and the presenter.

A state is immutable, and holds only the entries that have been written. A generator can be neither
copied nor rewound, so a state is reached by feeding its entries to a new one. The latest run is
kept, which saves that replay in the usual case, where the next request is for the same state or a
later one.
"""

from dataclasses import dataclass, replace
from fractions import Fraction

from geometry_core.algebra.common.name_scope import NameScope
from geometry_core.algebra.procedure.algorithm import Algorithm
from geometry_core.algebra.procedure.answers import WrittenAnswer
from geometry_core.algebra.procedure.execution import AlgorithmRun
from geometry_core.algebra.procedure.worksheet import Worksheet
from geometry_core.cas.decisions.assumptions import Assumptions, SolutionBranch
from geometry_core.cas.numbers.number_system import NumberSystem
from geometry_core.expressions.tree import IMAGINARY_UNIT
from geometry_core.expressions.vocabulary import Vocabulary
from geometry_core.protocol.deadline import Deadline

# Each accepted entry's name and answer, in the order of writing.
Entries = tuple[tuple[str, WrittenAnswer], ...]


@dataclass(frozen=True)
class ProcedureState:
    names: NameScope
    entries: Entries = ()
    is_complete: bool = False


@dataclass(frozen=True)
class ProcedureInput:
    """What an algorithm is run on."""

    assumptions: Assumptions  # The number system, with the givens' definitions and conditions.
    vocabulary: Vocabulary  # The names that the givens bring in.
    variable: str = "x"  # The main variable.
    tolerance: Fraction | None = None
    decimal_places: int = 0  # To which hints round.


def _no_givens() -> ProcedureInput:
    reals = NumberSystem()
    vocabulary = Vocabulary(
        frozenset(), reals.constants, frozenset(), reals.operators, grades=reals.grades
    )
    return ProcedureInput(Assumptions(reals, (SolutionBranch(reals),), ()), vocabulary)


class ProcedureRunner:
    """Runs one algorithm on one input.

    Without an input the algorithm works over the real numbers with no givens. That suits one which
    carries its own data, as Wu's method does.
    """

    def __init__(self, algorithm: Algorithm, given: ProcedureInput | None = None) -> None:
        self.algorithm = algorithm
        self._input = given or _no_givens()
        system, vocabulary = self._input.assumptions.system, self._input.vocabulary
        undefined_names = vocabulary.letters - set(system.definitions)
        # The variables that may stand in an answer that is fully worked out.
        self.variables = frozenset({*undefined_names, self._input.variable, *algorithm.variables})
        self._system = replace(system, kinds=dict.fromkeys(self.variables, "real"))
        self._vocabulary = replace(
            vocabulary,
            letters=vocabulary.letters | self.variables,
            constants={"i": IMAGINARY_UNIT, **vocabulary.constants},
            admits=lambda _: False,
        )
        self.start = ProcedureState(NameScope(self._input.assumptions, self._vocabulary))
        self._kept_run: AlgorithmRun | None = None

    def run_at(self, entries: Entries, deadline: Deadline) -> AlgorithmRun:
        """A run that has just these entries, for a caller that will not enter more."""
        run = self.take_run(entries, deadline)
        self.keep_run(run)
        return run

    def take_run(self, entries: Entries, deadline: Deadline) -> AlgorithmRun:
        """A run that has just these entries, and that the caller may change.

        It is used again only if the caller hands it to `keep_run`. So a run that an exception has
        left half-way through a step is dropped.
        """
        run = self._kept_run
        self._kept_run = None
        if run is None or tuple(run.entries.items()) != entries[: len(run.entries)]:
            run = self._new_run(deadline)
        run.sheet.field.deadline = deadline
        for name, written in entries[len(run.entries) :]:
            run.enter(next(ask for ask in run.pending if ask.name == name), written)
        return run

    def keep_run(self, run: AlgorithmRun) -> None:
        self._kept_run = run

    def run_ahead(
        self, entries: Entries, deadline: Deadline, until: str | None = None
    ) -> AlgorithmRun:
        """Go on from these entries as the hints would: to the end, or until that entry is next."""
        run = self.take_run(entries, deadline)
        while run.pending and all(ask.name != until for ask in run.pending):
            deadline.check()
            run.enter(run.pending[0], run.model_answer(run.pending[0]))
        return run

    def vocabulary(self, run: AlgorithmRun) -> Vocabulary:
        """The names that the next line may use, which include those of the earlier entries."""
        entry_names = {name for name in run.entries if name in run.sheet.evaluate.variables}
        new_names = entry_names - self._vocabulary.operators - self._vocabulary.names
        return replace(self._vocabulary, letters=self._vocabulary.letters | new_names)

    def _new_run(self, deadline: Deadline) -> AlgorithmRun:
        sheet = Worksheet(
            self._system,
            self._input.variable,
            float(self._input.tolerance or 0),
            self._input.assumptions.conditions,
            self.algorithm.example_givens,
        )
        sheet.field.deadline = deadline
        return AlgorithmRun(self.algorithm, sheet, self._input.decimal_places)
