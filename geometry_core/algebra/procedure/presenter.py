"""Shows a procedure under way: the entries that are wanted next, and its tables and plots."""

from contextlib import suppress

from geometry_core.algebra.common.display import display
from geometry_core.algebra.procedure.entry_parser import entry_label
from geometry_core.algebra.procedure.execution import AlgorithmRun
from geometry_core.algebra.procedure.runner import ProcedureRunner, ProcedureState
from geometry_core.algebra.procedure.worksheet import Slot, TableCell, TableRows
from geometry_core.cas.errors import Undecided
from geometry_core.expressions.tree import Condition, Grid, Node
from geometry_core.protocol.deadline import Deadline
from geometry_core.protocol.drawings import Drawing, Plot, Table
from geometry_core.protocol.verdicts import Displayed

_DRAWING_SECONDS = 3.0


class ProcedurePresenter:
    """Implements `Presenter` for the algorithm that a runner runs."""

    def __init__(self, runner: ProcedureRunner) -> None:
        self._runner = runner

    def __call__(self, state: ProcedureState, /) -> Drawing:
        run = self._runner.run_at(state.entries, Deadline.after(_DRAWING_SECONDS))
        sheet = run.sheet
        plots: list[Plot] = []
        if sheet.plot:
            # A formula that is too large to plot must not hide the tables.
            with suppress(Undecided):
                plots.append(sheet.plot())
        return Drawing(
            wanted=tuple((display(entry_label(ask.name)), ask.description) for ask in run.pending),
            tables=tuple(_table(run, caption, rows) for caption, rows in sheet.tables.items()),
            plots=tuple(plots),
            pictures=(sheet.picture,) if sheet.picture else (),
        )


def _table(run: AlgorithmRun, caption: str, rows: TableRows) -> Table:
    """The table with short rows padded, and with the cells of the pending entries marked."""
    pending_names = {ask.name for ask in run.pending}
    wanted = tuple(
        (row_index, column_index)
        for row_index, row in enumerate(rows)
        for column_index, cell in enumerate(row)
        if isinstance(cell, Slot) and cell.name in pending_names
    )
    width = max(map(len, rows))
    cells = []
    for row in rows:
        padding = [Displayed("")] * (width - len(row))
        cells.append((*(_show_cell(run, cell) for cell in row), *padding))
    return Table(caption, tuple(cells), wanted)


def _show_cell(run: AlgorithmRun, cell: TableCell) -> Displayed:
    if isinstance(cell, Slot):
        return _show_slot(run, cell)
    if isinstance(cell, str):
        return Displayed(cell)
    if isinstance(cell, Node | Condition):
        return display(cell)
    return display(run.sheet.to_tree(cell))


def _show_slot(run: AlgorithmRun, slot: Slot) -> Displayed:
    """What the student wrote or, in the first cell of an entry that is due, the entry's name."""
    if slot.name not in run.entries:
        is_due = any(ask.name == slot.name for ask in run.pending)
        is_first_cell = slot.position in (None, 0)
        return display(entry_label(slot.name)) if is_due and is_first_cell else Displayed("")
    written = run.entries[slot.name]
    if slot.position is not None and isinstance(written, Grid):
        members = [member for row in written.rows for member in row]
        return display(members[slot.position])
    return _show_cell(run, written)
