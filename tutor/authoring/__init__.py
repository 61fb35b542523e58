"""The editor, and exercises as files."""
