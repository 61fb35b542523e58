"""The tables, plots and next entries of a procedure under way."""

from contextlib import suppress

from geometry_core.algebra.common.setting import shown
from geometry_core.algebra.procedure.entries import label
from geometry_core.algebra.procedure.execution import Run
from geometry_core.algebra.procedure.worksheet import Slot
from geometry_core.cas.numbers.scalars import Undecided, Value
from geometry_core.expressions.tree import Condition, Grid, Node
from geometry_core.protocol.drawings import Drawing, Plot, Table
from geometry_core.protocol.verdicts import Displayed


def drawing(run: Run) -> Drawing:
    sheet = run.sheet
    plots: list[Plot] = []
    with suppress(Undecided):
        plots += [sheet.plot()] if sheet.plot else []
    return Drawing(
        wanted=tuple((shown(label(ask.name)), ask.what) for ask in run.open),
        tables=tuple(_table(run, caption, rows) for caption, rows in sheet.tables.items()),
        plots=tuple(plots),
        pictures=(sheet.picture,) if sheet.picture else (),
    )


def _table(run: Run, caption: str, rows: list[list[Value]]) -> Table:
    names = [ask.name for ask in run.open]
    cells = ((r, c, cell) for r, row in enumerate(rows) for c, cell in enumerate(row))
    wanted = tuple((r, c) for r, c, cell in cells if isinstance(cell, Slot) and cell.name in names)
    width = max(map(len, rows))
    padded = ([*row, *[""] * (width - len(row))] for row in rows)
    return Table(
        caption, tuple(tuple(_cell(run, cell, names) for cell in row) for row in padded), wanted
    )


def _cell(run: Run, cell: Value, names: list[str]) -> Displayed:
    if isinstance(cell, Slot) and cell.name not in run.found:
        return shown(label(cell.name)) if cell.name in names and not cell.place else Displayed("")
    if isinstance(cell, Slot):
        found = run.found[cell.name]
        is_part = cell.place is not None and isinstance(found, Grid)
        cell = (
            [c for row in getattr(found, "rows", ()) for c in row][cell.place or 0]
            if is_part
            else found
        )
    if isinstance(cell, str):
        return Displayed(cell)
    return shown(cell if isinstance(cell, Node | Condition) else run.sheet.spelt(cell))
