from geometry_core.geometry.deduction.authoring.constraint_report import report_constraints as constraints  # noqa: F401  # FORWARD
