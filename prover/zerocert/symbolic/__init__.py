"""The way in from SymPy and out to it."""
