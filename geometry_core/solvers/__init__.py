"""Engines that propose the next line of algebra. A checker has the last word on each."""
