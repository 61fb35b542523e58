from geometry_core.geometry.deduction.authoring.overlap import GeometryContent  # noqa: F401  # FORWARD
