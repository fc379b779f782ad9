"""Who gets in, and what browsers and logs are told."""
