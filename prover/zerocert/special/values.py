"""Ball values of the table's basic special functions, on the table's branches."""

from collections.abc import Callable

from flint import acb, arb


def _entire_ein(z: acb) -> acb:
    return z * (-z).hypgeom([1, 1], [2, 2])


VALUES: dict[str, Callable[..., acb]] = {
    "EulerGamma": lambda: acb(arb.const_euler()),
    "LambertW": lambda z: z.lambertw(),
    "besselk": lambda nu, z: z.bessel_k(nu),
    "bessely": lambda nu, z: z.bessel_y(nu),
    "elliptic_e": lambda phi, m: acb.elliptic_e_inc(phi, m),
    "elliptic_f": lambda phi, m: acb.elliptic_f(phi, m),
    "elliptic_pi": lambda n, phi, m: acb.elliptic_pi_inc(n, phi, m),
    "entire_Ein": _entire_ein,
    "erf": lambda z: z.erf(),
    "polygamma": lambda n, z: z.polygamma(n),
    "polylog": lambda s, z: z.polylog(s),
    "reciprocal_gamma": lambda z: z.rgamma(),
    "regularized_0F1": lambda b, z: z.hypgeom_0f1(b, regularized=True),
    "uppergamma": lambda a, z: z.gamma_upper(a),
}
