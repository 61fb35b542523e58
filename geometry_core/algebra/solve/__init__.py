"""Each line is a condition with the same solutions as the task's."""
