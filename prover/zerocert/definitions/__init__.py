"""Functions that `where` defines: ordering them, showing that each has one solution, and expanding it."""
