"""What a class is set, when, and on what terms."""
