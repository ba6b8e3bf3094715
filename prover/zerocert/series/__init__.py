"""D-algebraic power series as Python objects."""

from .arithmetic import Series, SeriesError

__all__ = ["Series", "SeriesError"]
