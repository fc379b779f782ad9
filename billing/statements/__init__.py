"""Drafts, issue, corrections and the printed statement."""
