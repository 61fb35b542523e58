"""Looks after the stored data: migrations, backups, a student's export and erasure, and expiry.

The commands that call these are in `tutor.cli`.
"""
