from geometry_core.geometry.kernel.construction import freedoms_taken_in_space as conditions_of  # noqa: F401  # FORWARD
from geometry_core.geometry.layout.solid_figure import draw_solid_figure  # FORWARD
from geometry_core.geometry.layout.solid_figure import is_possible_in_space as is_possible  # noqa: F401  # FORWARD
from geometry_core.geometry.reading.seeds import seed_of  # FORWARD
from geometry_core.geometry.semantics.solid import Solid  # noqa: F401  # FORWARD
from geometry_core.geometry.semantics.solid import solid_system_of as system_of  # noqa: F401  # FORWARD

draw_solid = lambda s, *a: draw_solid_figure(s, seed_of(s), *a)  # noqa: E731  # FORWARD
