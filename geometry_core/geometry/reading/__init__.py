"""Text to typed statements and back: the only place that reads what people type."""
