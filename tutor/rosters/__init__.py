"""Class lists as schools save them, read into names. Nothing here knows of the database."""
