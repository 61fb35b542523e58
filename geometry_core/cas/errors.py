"""The ways in which exact algebra can fail, and the messages that pupils read when it does."""

# Each of these completes a sentence such as "This has no value, because …".
DIVISION_BY_ZERO = "it divides by zero"
NEGATIVE_ROOT = "it takes an even root of a negative number"
BAD_LOGARITHM = "it takes the logarithm of a number that is not positive"
BAD_POWER = "a number that is not positive has no such power"
BAD_SINE = "no angle has that sine or cosine"
BAD_FACTORIAL = "only 0, 1, 2 and so on have factorials"

TOO_LARGE = "This number or expansion is too large to work out."


class Undefined(Exception):
    """The formula has no value at this point. The message says why, as in "it divides by zero"."""


class IllFormed(Exception):
    """The formula has no value anywhere, as when matrices of different shapes are added.

    The message is a whole sentence for the pupil.
    """


class LimitExceeded(IllFormed):
    """A number, a degree or an expansion is larger than we are prepared to compute."""


class Undecided(Exception):
    """The algorithm cannot answer the question. This says nothing about what the answer is."""


class NotPolynomial(Undecided):
    """An algorithm for polynomials was given something else."""


class TooManyGenerators(Undecided):
    """The field has no variable left for another generator. A larger field may succeed."""


class InfeasibleSigns(Exception):
    """The signs assumed so far cannot occur: they would make a sum of squares negative."""


# What a caller catches when it only tries a computation, and can do without the result.
ENGINE_FAILURES = (Undecided, Undefined, IllFormed, InfeasibleSigns, RecursionError)
