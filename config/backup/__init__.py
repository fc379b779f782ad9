"""One archive of all tables and files, which restores into SQLite and PostgreSQL alike."""
