"""The picture beside a chain: the vectors of its problem, or the graph of its expression."""

from geometry_core.algebra.chain.state import ChainState
from geometry_core.algebra.chain.tasks import ChainTask
from geometry_core.algebra.common import graphs
from geometry_core.algebra.common.vector_plots import draw_vectors
from geometry_core.cas.numbers import calculus
from geometry_core.expressions.text_printer import write
from geometry_core.expressions.tree import variables_of
from geometry_core.protocol.drawings import Drawing

_MAX_CAPTION_FORMULA_CHARACTERS = 80


def draw_chain(task: ChainTask, state: ChainState) -> Drawing:
    """All the lines are equal, so the picture is the same in every state."""
    system = task.setting.system
    if system.geometry:
        return draw_vectors(task.setting, [task.start, *task.members[1:]])
    expression = calculus.expand_definitions(task.start_comparand, system)
    is_real = not (system.signature or system.matrix_size or system.is_complex)
    if not is_real or len(variables_of(expression)) != 1:
        return Drawing()
    caption = f"The graph of {write(expression)[:_MAX_CAPTION_FORMULA_CHARACTERS]}."
    function = graphs.plottable_function(expression, system)
    return Drawing(plots=(graphs.plot_graphs(caption, [function], graphs.DEFAULT_X_RANGE),))
