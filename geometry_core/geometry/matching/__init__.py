"""Search for the rule instance or linear combination that justifies a line."""
