"""From options to a function of the coupling, or to a series."""

from fractions import Fraction

from precision_fapt.analytic.functions import Function, OwnFunction, Power
from precision_fapt.errors import InputError
from precision_fapt.observables.higgs import PAPER_MHAT, higgs_width
from precision_fapt.observables.vector import vector_correlator
from precision_fapt.options.reading import Options, Reader, reader
from precision_fapt.options.schemes import any_scale, euclidean_point, global_scheme, real, real_point, scheme
from precision_fapt.resummation.expansion import Expansion
from precision_fapt.resummation.families import HIGGS_MODEL, VECTOR_MODEL
from precision_fapt.resummation.series import Series

_ZERO, _ONE = Fraction(0), Fraction(1)


@reader("norm")
def norm(options: Options) -> str:
    is_global = options.get("nf") == "global"
    if options.state("norm", "alpha_s" if is_global else "a") == "a" and is_global:
        raise InputError("a = β_f α_s jumps at each threshold; take the norm alpha_s or alpha_s/pi")
    return options.get("norm")


@reader("nu", "nu1", "norm")
def power(options: Options) -> Power:
    """x^ν (1 + c_1 a)^ν1."""
    return Power(options.state("nu", _ONE), options.state("nu1", _ZERO), norm.read(options))


@reader("f", *power.names)
def function(options: Options) -> Function:
    """The caller's function, or else the power."""
    plain = power.read(options)
    if options.get("f") is None:
        return plain
    if (plain.nu, plain.nu1) != (1, 0):
        raise InputError("give f, or nu and nu1, not both")
    return OwnFunction(options.get("f"), plain.norm)


@reader("order")
def order(options: Options) -> int | None:
    """None stands for all orders."""
    return None if options.state("order", "all") == "all" else options.get("order")


@reader("route")
def by_paper(options: Options) -> bool:
    return options.get("route") == "paper"


def _known(options: Options) -> bool:
    return options.state("coefficients", "model") == "known"


@reader(*real_point.names, *scheme.names, *power.names, "space", "model", "d0", "d1")
def general_sum(options: Options) -> Expansion:
    found = scheme.read(options)
    series = Series(
        options.state("space", "euclidean"),
        power.read(options),
        found.flavours,
        options.state("model", HIGGS_MODEL),
        options.state("d0", _ONE),
        options.state("d1", _ONE),
    )
    return Expansion(
        series, found, (euclidean_point if series.space == "euclidean" else real_point).read(options)
    )


@reader("mh", "mhat", "model", "coefficients", *global_scheme.names)
def width(options: Options) -> Expansion:
    mh, found = options.need("mh"), global_scheme.read(options)
    mhat = options.as_in_paper("mhat", PAPER_MHAT)
    return higgs_width(found, mh, mhat, options.state("model", HIGGS_MODEL), _known(options))


def _vector(space: str) -> Reader:
    def read(options: Options) -> Expansion:
        where, model = any_scale.read(options), options.state("model", VECTOR_MODEL)
        return vector_correlator(
            space,
            global_scheme.read(options),
            where if space == "euclidean" else real(where),
            model,
            _known(options),
        )

    return Reader((*any_scale.names, "model", "coefficients", *global_scheme.names), read)


adler, r_ratio = _vector("euclidean"), _vector("minkowski")
