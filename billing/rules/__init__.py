"""The billing law, as pure functions."""
