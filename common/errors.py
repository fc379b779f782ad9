class Refused(Exception):
    """An operation changed nothing. The text tells the user why, in their language."""
