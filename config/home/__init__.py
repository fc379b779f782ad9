"""The home page: what is due, for the role of whoever opens it."""
