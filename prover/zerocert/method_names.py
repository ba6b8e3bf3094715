"""The names of the methods, which the command line needs before it has imported any."""

METHODS = (
    "auto",
    "elementary",
    "linear",
    "triangular",
    "shackell-ideal",
    "shackell-gcd",
    "shackell-elimination",
    "shackell-induction",
    "ritt",
    "ritt-log",
)
