from geometry_core.geometry.prover.plans import PlanStep  # noqa: F401  # FORWARD
