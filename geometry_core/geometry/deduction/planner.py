from geometry_core.geometry.deduction.hints.planner import search_task as task_for  # noqa: F401  # FORWARD
from geometry_core.geometry.deduction.hints.planner import ProofPlanner as Planner  # noqa: F401  # FORWARD
