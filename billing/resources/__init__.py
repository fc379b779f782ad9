"""The tables that this app imports and exports. Every module here is loaded."""
