"""Reads a published decision into a draft, in pure steps: text, tokens, tables, facts."""
