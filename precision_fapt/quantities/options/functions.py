"""The readers of a function of the coupling, and those of a series that several families of quantities share."""

from fractions import Fraction

from precision_fapt.errors import InputError
from precision_fapt.physics.analytic.derivative import derivative
from precision_fapt.physics.analytic.functions import Function, Power
from precision_fapt.physics.analytic.own_function import OwnFunction
from precision_fapt.physics.observables.correlator import Correlator
from precision_fapt.quantities.options.reading import GivenOptions, reader


@reader("norm")
def norm(options: GivenOptions) -> str:
    """Which multiple of the coupling the variable x is. With thresholds it is α_s by default."""
    if options.get("nf") != "global":
        return options.assume("norm")
    if options.assume("norm", "alpha_s") == "a":
        raise InputError("a = β_f α_s jumps at each threshold; take the norm alpha_s or alpha_s/pi")
    return options.get("norm")


@reader("nu", "nu1", "log", "norm")
def power(options: GivenOptions) -> Power:
    """x^ν (1 + c_1 a)^ν1 ln^K x. A heading shows the logarithm only if it was asked for."""
    nu, nu1 = options.assume("nu"), options.assume("nu1")
    return Power(nu, nu1, norm.read(options), log=options.get_or_default("log"))


@reader("derivative")
def derivative_order(options: GivenOptions) -> int:
    """The order of the derivative in L. It is read after the scheme, which must be one that has derivatives."""
    order = options.get_or_default("derivative")
    if order and options.get("nf") == "global":
        raise InputError("derivative needs a fixed n_f, and is not supported with thresholds; give nf 3 to 6")
    if order and (solution := options.get_or_default("solution")) != "exact":
        raise InputError(f"derivative needs the exact solution of the β function, not {solution}")
    return order


@reader("f", *power.names, *derivative_order.names)
def function(options: GivenOptions) -> Function:
    """The caller's function, or else the power or its derivative."""
    plain = power.read(options)
    order = derivative_order.read(options)
    if options.get("f") is None:
        return derivative(plain, order)
    if order:
        raise InputError("derivative is not supported for a function f of your own")
    if plain.nu != 1 or plain.nu1 != 0:
        raise InputError("give f, or nu and nu1, not both")
    if plain.log:
        raise InputError("give f or log, not both; write the logarithm into f")
    return OwnFunction(options.get("f"), plain.norm)


@reader("order")
def order(options: GivenOptions) -> int | None:
    """The last order that is kept, or None for all orders."""
    last = options.assume("order")
    return None if last == "all" else last


def whole_series(options: GivenOptions) -> tuple[Fraction, ...]:
    """The caller's d̃_n, which must have no gaps. Without a series there are none."""
    series = options.get("series", ())
    if None in series:
        raise InputError("only a fit can skip a coefficient of the series")
    return series


def own_coefficients(options: GivenOptions) -> tuple[Fraction, ...]:
    """The caller's d_n = d_1 d̃_n. Without a series there are none."""
    series = whole_series(options)
    if not series and options.get("d1") is not None:
        raise InputError("d1 has no effect without series")
    return tuple(options.assume("d1", trailing=True) * d for d in series)


@reader("channel", "series", "d1")
def correlator(options: GivenOptions) -> Correlator:
    """The Adler function of a channel, or one with the caller's coefficients, which is a vector one by default."""
    own = own_coefficients(options)
    return Correlator(options.assume("channel", "vector") if own else options.need("channel"), own)
