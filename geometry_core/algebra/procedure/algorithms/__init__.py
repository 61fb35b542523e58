"""The procedures themselves, a subject to a file."""
