from geometry_core.geometry.deduction.checking.checker import judge  # noqa: F401  # FORWARD
