from geometry_core.geometry.deduction.hints.goals import UnsettledGoal as NoSolution  # noqa: F401  # FORWARD
from geometry_core.geometry.deduction.hints.goals import as_unsolvable as unsolvable  # noqa: F401  # FORWARD
from geometry_core.geometry.deduction.hints.goals import goals_of  # noqa: F401  # FORWARD
