"""Random claims, and their truth as mpmath sees it."""
