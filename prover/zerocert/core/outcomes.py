"""The ways in which a search for a proof ends early."""


class GiveUp(Exception):
    """This route found no proof. The message says why, in words for the user."""


class LooksNonzero(GiveUp):
    """A term that was to be proved zero appears not to be."""


class OutOfClass(GiveUp):
    """The method that was asked for does not apply to this claim."""


class BadClaim(Exception):
    """The claim has no meaning. The message names the cause."""


class BadPoint(BadClaim):
    """The claim is not analytic at this point, though it may be at another."""


class NeedsPrecision(Exception):
    """The kernel's enclosures are too wide to show what the numbers suggest."""
