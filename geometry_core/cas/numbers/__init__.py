"""Number systems. One evaluator serves balls, which can refute, and exact scalars, which prove."""
