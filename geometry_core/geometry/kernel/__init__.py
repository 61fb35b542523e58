"""The trusted part: the rules, what is known, and the check of one step. It never searches."""
