"""The differential algebra that the zero tests of Shackell and van der Hoeven share.

- `tower`: a term as a polynomial in generators, each with a rational derivative.
- `division`: pseudo-division by a triangular set, with its cofactors.
- `ideals`: Gröbner bases, for the chain of ideals.
- `germs`: the generators' series in ball arithmetic, which guide the search.
- `equations`: from Ritt identities to a `separation` step.
- `method`: the way from a term to its tower, and a tally of the work.
- `linearising`: the valuations and exponents in a root separation bound.
- `induction`: the induction over the tower, of which each test supplies one step.
"""
