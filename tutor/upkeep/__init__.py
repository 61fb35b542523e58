"""Looking after what is stored: upgrades, backups, one student's data, and expiry."""
