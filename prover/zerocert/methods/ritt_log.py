"""Van der Hoeven's test through logarithmic series.

"A new zero-test for formal power series" (2002), and ZeroTest* of "Computing with D-algebraic power series".
The reduction is that of `ritt`. But Q need only have a root near f among series with logarithms, where no
exponent of Q is an obstacle. So the test finds no root of Q's indicial polynomial, whatever its parameters.
"""

from .ritt import Ritt
from .towers.division import Polynomial, initial, leader
from .towers.linearising import Linearisation


class Logarithmic(Ritt):
    name = "ritt-log"

    def final_test(self, member: Polynomial) -> int | None:
        """Q has a root in f + o((x − x0)**k) if its Newton degree there is positive.

        That root solves the equation if the initial and the separant have Newton degree 0 there, and it is
        f if k is beyond the equation's own exponents. The σ of ZeroTest* is an upper bound on the least such k.
        """
        germs, z = self.germs, leader(member)
        linear = Linearisation(germs, z)
        k = max(*linear.of_equation(), linear.least_shift)
        for part in (initial(member, z), member.derivative(z)):
            while germs.valuation(part, linear.shifts(k)) < germs.valuation(part):
                k += 1
        order = germs.valuation(member, linear.shifts(k))
        return order if germs.vanishes_to(member, order) else None
