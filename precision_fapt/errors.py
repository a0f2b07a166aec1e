"""The ways in which a request can be turned down."""


class InputError(ValueError):
    """The request is malformed, out of range, or asks for something that does not exist."""


class SingularPoint(InputError):
    """The request is sound, but the quantity has no value at this point, as on the Landau cut."""


class PrecisionError(ArithmeticError):
    """The requested digits could not be reached; the message says what was."""
