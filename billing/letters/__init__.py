"""Print runs, e-mail, notices of new prices and letterheads."""
