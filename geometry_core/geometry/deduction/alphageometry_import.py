from geometry_core.geometry.deduction.authoring.alphageometry_import import convert_alphageometry as proof_file  # noqa: F401  # FORWARD
