from geometry_core.geometry.deduction.coordinates import coordinates_of as coordinates  # noqa: F401  # FORWARD
