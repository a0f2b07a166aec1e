"""From options to a function of the coupling, or to a series."""

import warnings
from fractions import Fraction

from precision_fapt.analytic.functions import Function, OwnFunction, Power
from precision_fapt.errors import DoubtfulInput, InputError
from precision_fapt.observables.higgs import PAPER_MHAT, higgs_width
from precision_fapt.observables.schemes import Correlator
from precision_fapt.observables.vector import vector_correlator
from precision_fapt.options.reading import Options, Reader, reader
from precision_fapt.options.schemes import (
    any_scale,
    euclidean_point,
    global_scheme,
    mass,
    real,
    real_point,
    scheme,
)
from precision_fapt.qcd.adler_coefficients import KnownMoments
from precision_fapt.resummation.expansion import Expansion
from precision_fapt.resummation.families import HIGGS_MODEL, VECTOR_MODEL
from precision_fapt.resummation.models import Model
from precision_fapt.resummation.own_series import OwnSeries
from precision_fapt.resummation.series import Moments, Series

_ZERO, _ONE = Fraction(0), Fraction(1)
_SOURCES = ("model", "series", "family")
#: In GeV. The b quark's m̂ is near 8, and its m̄ below 5.
_LEAST_MHAT = 6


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


def _whole_series(options: Options) -> tuple[Fraction, ...]:
    if None in (series := options.get("series", ())):
        raise InputError("only a fit can skip a coefficient of the series")
    return series


def _coefficients(
    options: Options, model: Model, known: KnownMoments | None = None
) -> tuple[Model, Moments | None]:
    """The model, and what stands in for its d̃_n."""
    if options.which("series", "model") == options.which("series", "coefficients") == "series":
        return model, OwnSeries(_whole_series(options), options.get("family"))
    if options.get("family"):
        raise InputError("family has no effect without series")
    is_known = known is not None and options.state("coefficients", "model") == "known"
    return options.state("model", model), known if is_known else None


@reader("channel", "series", "d1")
def correlator(options: Options) -> Correlator:
    if not (series := _whole_series(options)):
        if options.get("d1") is not None:
            raise InputError("d1 has no effect without series")
        return Correlator(options.need("channel"))
    return Correlator(options.state("channel", "vector"), tuple(options.get("d1", _ONE) * d for d in series))


@reader("n")
def coefficient_order(options: Options) -> int:
    """By default the one after a caller's series."""
    return options.state("n", len(options.get("series")) + 1) if options.get("series") else options.need("n")


@reader(*real_point.names, *scheme.names, *power.names, "space", *_SOURCES, "d0", "d1")
def general_sum(options: Options) -> Expansion:
    found, (model, moments) = scheme.read(options), _coefficients(options, HIGGS_MODEL)
    series = Series(
        options.state("space", "euclidean"),
        power.read(options),
        found.flavours,
        model,
        options.state("d0", _ONE),
        options.state("d1", _ONE),
    )
    return Expansion(
        series,
        found,
        (euclidean_point if series.space == "euclidean" else real_point).read(options),
        moments=moments,
    )


@reader("mh", "mhat", "mass", "mass_at", *_SOURCES, "coefficients", *global_scheme.names)
def width(options: Options) -> Expansion:
    mh, found = options.need("mh"), global_scheme.read(options)
    sources = _coefficients(options, HIGGS_MODEL, KnownMoments("scalar", 5))
    if options.which("mhat", "mass") == "mass":
        return higgs_width(found, mh, mass.read(options), *sources)
    if options.get("mass_at"):
        raise InputError("mass_at has no effect without mass")
    if options.get("mhat") is None and options.get("loops") not in PAPER_MHAT:
        raise InputError("give mass, such as 4.18, or mhat: the paper has a value at one and two loops only")
    if (mhat := options.as_in_paper("mhat", PAPER_MHAT)) < _LEAST_MHAT:
        warnings.warn(
            "mhat is the invariant mass, about 8 GeV for the b quark; for a running mass such as 4.18, give mass",
            DoubtfulInput,
            stacklevel=1,
        )
    return higgs_width(found, mh, mhat, *sources)


def _vector(space: str) -> Reader:
    def read(options: Options) -> Expansion:
        where = any_scale.read(options)
        return vector_correlator(
            space,
            global_scheme.read(options),
            where if space == "euclidean" else real(where),
            *_coefficients(options, VECTOR_MODEL, KnownMoments("vector", 4)),
        )

    return Reader((*any_scale.names, *_SOURCES, "coefficients", *global_scheme.names), read)


adler, r_ratio = _vector("euclidean"), _vector("minkowski")
