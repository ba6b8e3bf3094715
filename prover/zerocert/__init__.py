"""Decide whether an expression is identically zero, with a certificate."""
