"""Whether two formulas are equal, and where a condition holds. Refuting comes first."""
