from geometry_core.geometry.deduction.presentation.rule_book import rule_book  # noqa: F401  # FORWARD
