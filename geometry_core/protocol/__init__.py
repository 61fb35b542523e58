"""What every method shares: verdicts and other results, time budgets, errors and interfaces."""
