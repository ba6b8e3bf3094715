"""Random claims. Nothing here knows whether one is true."""

import random
import re

# Many of these hold only on some branches. U and V stand for random expressions, A for a parameter.
RULES = """
log(U*V) == log(U) + log(V); log(U/V) == log(U) - log(V); log(1/U) == -log(U); log(exp(U)) == U
log(-U) == log(U) + I*pi; log(-U) == log(U) - I*pi; log(U**2) == 2*log(U); log(U**A) == A*log(U)
sqrt(U*V) == sqrt(U)*sqrt(V); sqrt(U**2) == U; sqrt(U**2) == -U; sqrt(1/U) == 1/sqrt(U); sqrt(-U) == I*sqrt(U)
(U**3)**(1/3) == U; (-U)**(1/3) == -U**(1/3); (U*V)**A == U**A*V**A; exp(U)**A == exp(A*U); (U**2)**A == U**(2*A)
U**A*U**(1 - A) == U; sqrt(exp(U)) == exp(U/2); sqrt(U - 1)*sqrt(U + 1) == sqrt(U**2 - 1)
sin(U + V) == sin(U)*cos(V) + cos(U)*sin(V); cos(2*U) == 1 - 2*sin(U)**2; tan(U/2) == sin(U)/(1 + cos(U))
cosh(U)**2 - sinh(U)**2 == 1; sec(U)**2 == 1 + tan(U)**2; coth(U) - csch(U) == tanh(U/2)
sqrt(1 - cos(U)**2) == sin(U); cos(U/2) == sqrt((1 + cos(U))/2); cot(U) + tan(U) == csc(U)*sec(U)
asin(sin(U)) == U; acos(cos(U)) == U; atan(tan(U)) == U; acosh(cosh(U)) == U; asinh(sinh(U)) == U
atanh(tanh(U)) == U; acot(cot(U)) == U; asech(sech(U)) == U; asin(U) + acos(U) == pi/2
atan(U) + atan(1/U) == pi/2; atan(U) + atan(V) == atan((U + V)/(1 - U*V)); acot(U) == pi/2 - atan(U)
asin(U) == atan(U/sqrt(1 - U**2)); acos(U) == 2*asin(sqrt((1 - U)/2)); acos(-U) == pi - acos(U)
acosh(U) == log(U + sqrt(U**2 - 1)); acosh(U) == I*acos(U); asinh(U) == log(U + sqrt(U**2 + 1))
atanh(U) == log((1 + U)/(1 - U))/2; acoth(U) == log((U + 1)/(U - 1))/2; asinh(I*U) == I*asin(U)
asech(U) == log((1 + sqrt(1 - U**2))/U); acsch(U) == log(1/U + sqrt(1 + U**2)/U); asec(U) + acsc(U) == pi/2
diff(acosh(x), x) == 1/sqrt(x**2 - 1); diff(asec(x), x) == 1/(x*sqrt(x**2 - 1)); diff(x**A, x) == A*x**(A - 1)
diff(asin(U), x) == diff(U, x)/sqrt(1 - U**2); diff(U*V, x) == diff(U, x)*V + U*diff(V, x)
erf(-U) == -erf(U); erf(sqrt(U**2)) == erf(U); erfi(U) == -I*erf(I*U); gamma(U + 1) == U*gamma(U)
gamma(U)*gamma(1 - U) == pi/sin(pi*U); LambertW(U*exp(U)) == U; log(LambertW(U)) == log(U) - LambertW(U)
Ci(-U) == Ci(U) + I*pi; Si(I*U) == I*Shi(U); Ei(U) == Chi(U) + Shi(U); expint(1, U) == -Ei(-U)
polylog(2, U) + polylog(2, -U) == polylog(2, U**2)/2; besselj(1/2, U) == sqrt(2/(pi*U))*sin(U)
polylog(2, U) + polylog(2, 1/U) == -pi**2/6 - log(-U)**2/2; besseli(A, I*U) == I**A*besselj(A, U)
besselj(A - 1, U) + besselj(A + 1, U) == 2*A*besselj(A, U)/U; hyper((A,), (), U) == (1 - U)**(-A)
U*hyper((1, 1), (2,), U) == -log(1 - U); uppergamma(A + 1, U) == A*uppergamma(A, U) + U**A*exp(-U)
"""
PATTERNS = [rule.strip() for rule in re.split("[;\n]", RULES) if rule.strip()]
LEAVES = ("x", "x", "x", "x", "t", "a*x", "x + t", "1 - x", "2*x + 1", "-x", "x/3 - 2", "I*x", "x + I")
SHAPES = ("({})**2", "1/({})", "1 + {}", "exp({})", "log({})", "sqrt({})", "sin({})", "atan({})", "t*({})")
ERRORS = ("x**7/10**20", "1/10**30", "(x - t)/10**9", "I*pi", "2*I*pi", "exp(-60)*x")
REALS = ("1/3", "2/7", "5/4", "7/3", "4", "9/2", "99/100", "1001/1000", "1/1000")
OFFSETS = ("1/10**12", "1/10**4", "1/5", "3/4", "7/4", "10/3")


def _expression(generator: random.Random) -> str:
    text = generator.choice(LEAVES)
    for _ in range(generator.choice((0, 0, 0, 1, 1, 2))):
        text = generator.choice(SHAPES).format(text)
    return f"({text})"


def _value(generator: random.Random) -> str:
    real = generator.choice(("", "-")) + generator.choice(REALS)
    sign, offset, kind = generator.choice("+-"), generator.choice(OFFSETS), generator.random()
    if kind < 0.55:
        return real
    return f"{real} {sign} I*{offset}" if kind < 0.9 else f"I*({real}) {sign} {offset}"


def random_claim(seed: int) -> tuple[str, dict[str, str]]:
    """A claim and its point."""
    generator = random.Random(seed)
    parts = {"U": _expression(generator), "V": _expression(generator)}
    parts["A"] = generator.choice(("a", "a", "(1/3)", "(a + 1/2)", "(-5/2)"))
    claim = re.sub(r"\b[UVA]\b", lambda found: parts[found[0]], generator.choice(PATTERNS))
    if generator.random() < 0.2:
        claim += f" + {generator.choice(ERRORS)}"
    return claim, {name: _value(generator) for name in sorted(set(re.findall(r"\b[xta]\b", claim)))}
