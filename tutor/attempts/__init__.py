"""A student's work: the catalogue with their progress, the workspace, and all that they did."""
