"""Prints thousands of like letters: Typst lays out each form once, and its blanks are filled in."""
