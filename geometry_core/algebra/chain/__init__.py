"""Each line is an expression equal to the task's."""
