"""Untrusted search. What it proposes counts only once the kernel has accepted it."""
