"""Spreadsheet files and the values in their cells. Knows no table and no model."""
