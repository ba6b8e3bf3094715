"""Names that mean something in SymPy and nothing here.

Left alone they would be read as arbitrary functions or as variables, and a true identity would be "refuted".
"""

from collections.abc import Iterable

from .core.outcomes import GiveUp

_FUNCTIONS = """
And Derivative DiracDelta E1 Eq FallingFactorial Heaviside Integral KroneckerDelta LeviCivita Li Limit Max
Min Mod Or Piecewise Product Rational RisingFactorial Subs Sum Ynm Znm andre appellf1 arg assoc_laguerre
assoc_legendre bell bernoulli beta betainc betainc_regularized binomial catalan ceiling chebyshevt_root
chebyshevu_root conjugate digamma dirichlet_eta divisor_sigma erf2 erf2inv erfcinv erfinv euler exp_polar
factorial factorial2 ff fibonacci floor frac gcd genocchi harmonic hn1 hn2 im integrate jacobi_normalized jn
lcm lerchphi limit loggamma lucas marcumq mathieuc mathieucprime mathieus mathieusprime max meijerg min
mobius multigamma partition polar_lift primepi re real_root rf riemann_xi root round stieltjes subfactorial
sum summation totient tribonacci trigamma yn zeta
"""
FUNCTIONS = frozenset(_FUNCTIONS.split())
CONSTANTS = frozenset({"Catalan", "GoldenRatio", "TribonacciConstant", "nan", "zoo"})


def require_supported(arbitrary: Iterable[str], variables: Iterable[str]) -> None:
    for name in sorted(FUNCTIONS.intersection(arbitrary) | CONSTANTS.intersection(variables)):
        raise GiveUp(
            f"zerocert does not know {name}; if you mean something of your own, give it another name"
        )
