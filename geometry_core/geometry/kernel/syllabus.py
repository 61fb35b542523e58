from geometry_core.geometry.rules.syllabus import allowed_rules  # noqa: F401  # FORWARD
