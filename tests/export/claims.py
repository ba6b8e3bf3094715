"""Claims for the export, each with the statement that it should get.

A claim is written `claim; where...; assume...; @x=1`.
"""

import re
from functools import cache

import zerocert


def decided(line):
    claim, *parts = (part.strip() for part in line.split(";"))
    result = zerocert.prove(
        claim,
        at=dict(part[1:].split("=") for part in parts if part[0] == "@"),
        where=[part for part in parts if "==" in part],
        assume=[part for part in parts if "<" in part or ">" in part],
    )
    assert result.certificate, result.reason
    return result


@cache
def exported(line):
    return zerocert.to_coq(decided(line))


def formula(theorem):
    return re.sub(r"\s+", " ", theorem.statement.split(":", 1)[1]).strip(" .")


def _throughout(binders, hypotheses, rest):
    interval = "forall x : R, low < x < high ->"
    return f"forall {binders}, low < 0 < high -> ({interval} {hypotheses}) -> " + rest.replace(
        "ALL", interval
    )


STATEMENTS = {
    # For all values, or under the conditions for the claim to have a meaning.
    "sin(x)**2 + cos(x)**2 == 1; @x=0": "forall x : R, sin x ^ 2 + cos x ^ 2 = 1",
    "x/x == 1; @x=0": "forall x : R, x <> 0 -> x / x = 1",
    "tan(x/2) == sin(x)/(1 + cos(x))": "forall x : R, 1 + cos x <> 0 -> tan (x / 2) = sin x / (1 + cos x)",
    "asinh(sinh(x)) == x": "forall x : R, arcsinh (sinh x) = x",
    "2**x*3**x == 6**x": "forall x : R, Rpower 2 x * Rpower 3 x = Rpower 6 x",
    "asin(x) + acos(x) == pi/2": "forall x : R, 0 < 1 - x ^ 2 -> asin x + acos x = PI / 2",
    "sqrt(x**2) == -x; @x=-1": "forall x : R, 0 < - x -> sqrt (x ^ 2) = - x",
    "atan(x) + atan(y) == atan((x + y)/(1 - x*y)); @x=0; @y=0": (
        "forall x y : R, 0 < 1 - x * y -> atan x + atan y = atan ((x + y) / (1 - x * y))"
    ),
    # Bounds, from which the other conditions follow.
    "sqrt((x - y)**2) == x - y; x > y": "forall x y : R, y < x -> sqrt ((x - y) ^ 2) = x - y",
    "acos(cos(x)) == x; 0 < x < pi": "forall x : R, 0 < x -> x < PI -> acos (cos x) = x",
    "atan(tan(x)) == x; -1 < x < 1": "forall x : R, -1 < x -> x < 1 -> atan (tan x) = x",
    "Abs(cos(x)) == -cos(x); 2 < x < 4": "forall x : R, 2 < x -> x < 4 -> Rabs (cos x) = - cos x",
    "Abs(sin(x)) == -sin(x); -2 < x < -1": "forall x : R, -2 < x -> x < -1 -> Rabs (sin x) = - sin x",
    "Abs(atan(x)*sinh(x)) == atan(x)*sinh(x); x < 0": (
        "forall x : R, x < 0 -> Rabs (atan x * sinh x) = atan x * sinh x"
    ),
    "Abs(atan(x)*log(x)) == atan(x)*log(x); x > 1": (
        "forall x : R, 1 < x -> Rabs (atan x * ln x) = atan x * ln x"
    ),
    "Abs(log(x)) == -log(x); 0 < x < 1": "forall x : R, 0 < x -> x < 1 -> Rabs (ln x) = - ln x",
    "acosh(cosh(x)) == x; x > 0": "forall x : R, 0 < x -> acosh (cosh x) = x",
    "atan2(y, x) == atan(y/x); x > 0": "forall x y : R, 0 < x -> atan2 y x = atan (y / x)",
    # Constants.
    "4*atan(1/5) - atan(1/239) == pi/4": "4 * atan (1 / 5) - atan (1 / 239) = PI / 4",
    "cos(pi/5) == (1 + sqrt(5))/4": "cos (PI / 5) = (1 + sqrt 5) / 4",
    "sqrt(5 + 2*sqrt(6)) == sqrt(2) + sqrt(3)": "sqrt (5 + 2 * sqrt 6) = sqrt 2 + sqrt 3",
    "cbrt(sqrt(5) + 2) - cbrt(sqrt(5) - 2) == 1": (
        "Rpower (sqrt 5 + 2) (1 / 3) - Rpower (sqrt 5 - 2) (1 / 3) = 1"
    ),
    # Derivatives.
    "diff(log(2*x + b)/2, x) == 1/(2*x + b)": (
        "forall x b : R, 0 < 2 * x + b -> is_derive (fun x : R => ln (2 * x + b) / 2) x (1 / (2 * x + b))"
    ),
    "diff(x**x, x) == x**x*(log(x) + 1)": (
        "forall x : R, 0 < x -> is_derive (fun x : R => Rpower x x) x (Rpower x x * (ln x + 1))"
    ),
    "diff(sin(x), x, 2) == -sin(x)": (
        "forall x : R, is_derive (fun x : R => Derive (fun x : R => sin x) x) x (- sin x)"
    ),
    "diff(log(f(x)), x) == f'(x)/f(x)": (
        "forall (f : R -> R) (x : R), 0 < f x -> ex_derive f x -> "
        "is_derive (fun x : R => ln (f x)) x (Derive f x / f x)"
    ),
    "f(x) + f(y) == f(y) + f(x)": "forall (f : R -> R) (x y : R), f x + f y = f y + f x",
    # Refutations.
    "pi == 22/7": "PI <> 22 / 7",
    "sin(x)/x == 1; @x=0": "exists x : R, x = 1 / 16 /\\ x <> 0 /\\ sin x / x <> 1",
    "sqrt(x + y) == sqrt(x) + sqrt(y); @x=1; @y=2": (
        "exists x y : R, x = 1 /\\ y = 2 /\\ 0 < x /\\ 0 < y /\\ sqrt (x + y) <> sqrt x + sqrt y"
    ),
    "diff(sin(x), x) == -cos(x); @x=1": (
        "exists x : R, x = 1 /\\ ~ is_derive (fun x : R => sin x) x (- cos x)"
    ),
    # Functions that equations define.
    "y == c*exp(a*x); y' == a*y; y(0) == c": _throughout(
        "(y : R -> R) (a c low high : R)", "is_derive y x (a * y x)", "y 0 = c -> ALL y x = c * exp (a * x)"
    ),
    "y == tan(x); y' == 1 + y**2; y == x + O(x**2)": _throughout(
        "(y : R -> R) (low high : R)",
        "is_derive y x (1 + y x ^ 2) /\\ cos x <> 0",
        "y 0 = 0 -> ALL y x = tan x",
    ),
    "y == sin(x); y'' == -y; y(0) == 0; y'(0) == 1": _throughout(
        "(y : R -> R) (low high : R)",
        "ex_derive y x /\\ is_derive (Derive y) x (- y x)",
        "y 0 = 0 -> Derive y 0 = 1 -> ALL y x = sin x",
    ),
    "y == exp(x) + x**10; y' == y; y(0) == 1": _throughout(
        "(y : R -> R) (low high : R)", "is_derive y x (y x)", "y 0 = 1 -> ~ (ALL y x = exp x + x ^ 10)"
    ),
    # Names that mean something to Coq.
    "ln*log(fun**R) == R*ln*log(fun); fun > 0": (
        "forall R_ fun_ ln_ : R, 0 < fun_ -> ln_ * ln (Rpower fun_ R_) = R_ * ln_ * ln fun_"
    ),
    "R + R_ == R_ + R": "forall R__ R_ : R, R__ + R_ = R_ + R__",
}

# These need only compile.
OTHERS = [
    "0 == 0",
    "-x**2*2**-1 + 0.25*(-2)**3 == -(x*x)/2 - 2",
    "sqrt(x**2) == x",
    "log(x*y) == log(x) + log(y)",
    "asin(1) + acos(-1) + sqrt(0) + Abs(0) == 3*pi/2",
    "sec(x)*csc(x) == tan(x) + cot(x)",
    "sech(x)*csch(x) == coth(x) - tanh(x)",
    "diff(acot(x) + acoth(x), x) == 2/(1 - x**4); @x=2",
    "asec(x) + acsc(x) == pi/2; @x=2",
    "diff(asech(x) + acsch(x) + atanh(x), x) == 1/(1 - x**2) - 1/(x*sqrt(1 - x**2)) - 1/(x*sqrt(1 + x**2)); @x=1/2",
    "sign(x)*x*sinc(x)*log(8, 2) == 3*sign(x)*sin(x); @x=pi/3",
    "sqrt((1 - cos(x))/2) == sin(x/2); 0 < x < 2*pi",
    "sqrt(x**2) == x; x >= 0",
    "asin(3*x - 4*x**3) + 2*asin(y) == 3*asin(x) + asin(2*y*sqrt(1 - y**2)); @x=0; @y=0",
    "5*atan(x) == atan((5*x - 10*x**3 + x**5)/(1 - 10*x**2 + 5*x**4)); @x=0",
    "exp(pi*sqrt(163)) == 262537412640768744",
    "y'' + y == 0; y == a*sin(x) + b*cos(x)",
    "y(2*t) == y(t)**2; y' == y; y(0) == 1",
    "y == log(x); x*y' == 1; y(1) == 0; x > 0",
    "w' == exp(-w)/(1 + w); w*exp(w) == x; w(0) == 0",
    "y'**2/2 - cos(y) == -1/2; y'' == -sin(y); y(0) == 0; y'(0) == 1",
    "(y - exp(x) + x**12)*(2 + x**20) == 0; y' == y; y(0) == 1",
    "S + O1 + R == 1; S' == -b*S*O1; O1' == b*S*O1 - g*O1; R' == g*O1; S(0) == 9/10; O1(0) == 1/10; R(0) == 0",
    "low == exp(high*x + x0); low' == high*low; low(0) == exp(x0)",
    "diff(True(x)*S(x), x) == True'(x)*S(x) + True(x)*S'(x)",
    "sqrt(forall + exists + match + end + Type + is + of + mod + Derive + Identity + nil + O) == 1",
]
