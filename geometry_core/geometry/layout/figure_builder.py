from geometry_core.geometry.layout.conflicts import conflicting_givens as conflict  # noqa: F401  # FORWARD
from geometry_core.geometry.layout.plane_figure import stand_upright as upright  # noqa: F401  # FORWARD
from geometry_core.geometry.layout.plane_solver import is_possible_in_plane as is_possible  # noqa: F401  # FORWARD
from geometry_core.geometry.layout.plane_solver import solve_in_plane  # FORWARD
from geometry_core.geometry.reading.seeds import seed_of  # noqa: F401  # FORWARD

solutions = lambda system, sketch, rng, fussy, many=0: solve_in_plane(system, sketch, rng, fussy, many)  # fmt: skip  # noqa: E731, E501  # FORWARD
