"""Classes: who teaches them, who is in them, and how students get there."""
