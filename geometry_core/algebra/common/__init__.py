"""What Chain, Solve and Procedure share: the file, the life of a line, hints and plots."""
