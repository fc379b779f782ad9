"""Bank files, payments, matching and balances."""
