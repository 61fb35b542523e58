from geometry_core.geometry.deduction.authoring.discoveries import explore  # noqa: F401  # FORWARD
