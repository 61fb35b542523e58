"""The methods whose lines are formulas: a package for each kind of task."""
