"""The two ways in which a request can be turned down."""


class InputError(ValueError):
    """The request is malformed, out of range, or asks for something that does not exist."""


class PrecisionError(ArithmeticError):
    """The requested digits could not be reached; the message says what was."""
